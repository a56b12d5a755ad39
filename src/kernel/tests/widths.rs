//! The schedule on vectors of 512 bits.

use crate::arch::emulated::emulated;
use crate::arch::lanes::Lanes;
use crate::engine::primes::{NARROW, WIDE};
use crate::kernel::arithmetic::madd::Madd;
use crate::kernel::arithmetic::{LeafArithmetic, PlainArithmetic, WordOf};
use crate::kernel::complete::{Points, new_transform};
use crate::kernel::product::{Partner, new_kernel};
use crate::kernel::{arithmetic::float::Float, arithmetic::shoup::Shoup, schedule::Nodes};
use crate::word::Unsigned;
use std::{vec, vec::Vec};

const LEN: usize = 1024;

/// Squares a polynomial of equal terms, by leaves and truncated columns. Returns its words, and those of the square.
fn check_leaves<A: LeafArithmetic<Lanes: Lanes<Word: Unsigned>>>(arithmetic: A) -> [Vec<WordOf<A>>; 2] {
    let (prime, (len, row, terms)) = (arithmetic.modulus(), (LEN, 64, 300));
    let term = prime.value / 2;
    let expected = (1..2 * terms).map(|k| prime.mul(prime.mul(term, term), k.min(2 * terms - k) as u64));
    let expected: Vec<WordOf<A>> = expected.map(Unsigned::truncate).collect();

    let (kernel, mut data) = (new_kernel(arithmetic, len), vec![WordOf::<A>::default(); len]);
    let (planes, rows) =
        ([vec![WordOf::<A>::truncate(term); terms], data[terms..].to_vec()].concat(), (2 * terms).div_ceil(row));
    kernel.lift(&mut data.chunks_mut(row).collect::<Vec<_>>(), &planes, len, 1);
    kernel.forward_columns(&mut data.chunks_mut(row).collect::<Vec<_>>(), terms.div_ceil(row), 0..rows);
    kernel.multiply(&mut data[..rows * row], Partner::Same, Nodes { first: 0, len: row });
    kernel.inverse_columns(&mut data.chunks_mut(row).collect::<Vec<_>>(), rows);
    kernel.scale(&mut data[..rows * row], kernel.normalizer(len));
    assert_eq!(data[..expected.len()], expected);
    [planes, expected]
}

/// The same, and then by a complete transform.
fn check<A: LeafArithmetic<Lanes: Lanes<Word: Unsigned>> + PlainArithmetic>(arithmetic: A) {
    let (prime, len, [planes, expected]) = (arithmetic.modulus(), LEN, check_leaves(arithmetic));
    let root = crate::prime::root_of_unity(len as u64, prime.value).unwrap();
    let (transform, nodes) = (
        new_transform(
            arithmetic,
            Points { root, order: len, scale: prime.inverse_of_order(len as u64), shift: None },
            256,
        ),
        Nodes { first: 0, len },
    );
    let mut data = planes;
    transform.accept(&mut data);
    transform.forward(&mut data, nodes, 1);
    let values = data.clone();
    transform.mul(&mut data, &values);
    transform.inverse(&mut data, nodes, 1);
    transform.scale(&mut data);
    assert_eq!(data[..expected.len()], expected);
}

#[test]
fn sixteen_narrow_lanes() {
    check(Shoup::<_, true>::new(emulated::<u32, 16>(), NARROW));
}

#[test]
fn eight_float_lanes() {
    check(Float::new(emulated::<u64, 8>(), WIDE[0]));
}

#[test]
fn eight_lanes_of_52_bits() {
    WIDE.into_iter().for_each(|prime| drop(check_leaves(Madd::new(emulated::<u64, 8>(), prime))));
}
