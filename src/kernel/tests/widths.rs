//! The schedule on vectors of 512 bits.

use crate::arch::emulated::emulated;
use crate::arch::lanes::Lanes;
use crate::engine::primes::{BUILT_IN, SMALL};
use crate::kernel::arithmetic::madd::Madd;
use crate::kernel::arithmetic::{LeafArithmetic, PlainArithmetic, WordOf};
use crate::kernel::complete::{Points, ValueForm, new_transform};
use crate::kernel::product::{Partner, new_kernel};
use crate::kernel::schedule::Nodes;
use crate::kernel::truncated::Scale;
use crate::kernel::{arithmetic::float::Float, arithmetic::shoup::Shoup, twiddles::MAX_RUN};
use crate::word::{Modulus, Unsigned};
use std::{ops::Range, vec, vec::Vec};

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
    kernel.join_pieces(&mut data.chunks_mut(row).collect::<Vec<_>>(), &planes, len, 1);
    kernel.forward_columns(&mut data.chunks_mut(row).collect::<Vec<_>>(), terms.div_ceil(row), 0..rows);
    kernel.multiply(&mut data[..rows * row], Partner::Same, Nodes { first: 0, len: row });
    let scale = Scale { factor: kernel.normalizer(len), plain: true };
    kernel.inverse_columns(&mut data.chunks_mut(row).collect::<Vec<_>>(), rows, scale);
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
    transform.forward(&mut data, nodes, 1, ValueForm::Plain);
    let values = data.clone();
    transform.mul(&mut data, &values);
    transform.inverse(&mut data, nodes, 1, ValueForm::Plain);
    transform.scale(&mut data, ValueForm::Plain);
    assert_eq!(data[..expected.len()], expected);
    check_far_nodes(arithmetic);
}

/// Only in the longest transforms does a node that is split on its own have its twiddle beyond the table.
fn check_far_nodes<A: PlainArithmetic<Field = Modulus, Lanes: Lanes<Word: Unsigned>>>(arithmetic: A) {
    let (prime, len, count) = (arithmetic.modulus(), 64 * A::LANES, 4 * MAX_RUN);
    let (order, terms) = (len * count, (0..len as u64).map(|i| prime.pow(i + 2, 5)).collect::<Vec<_>>());
    let root = crate::prime::root_of_unity(order as u64, prime.value).unwrap();
    for shift in [None, Some(7)] {
        let shifts = shift.map(|shift| [shift, prime.inverse(shift)]);
        let points = Points { root, order, scale: prime.inverse_of_order(order as u64), shift: shifts };
        let transform = new_transform(arithmetic, points, MAX_RUN);
        for node in [MAX_RUN - 1, MAX_RUN, count - 3] {
            let mut data: Vec<WordOf<A>> = terms.iter().copied().map(Unsigned::truncate).collect();
            let (parent, mut quarters) = (points.top_node() * count + node, data.chunks_mut(len / 4));
            transform.split([(); 4].map(|()| quarters.next().unwrap()), parent);
            transform.forward(&mut data, Nodes { first: 4 * parent, len: len / 4 }, 1, ValueForm::Plain);
            for i in [0, len / 3, len - 1] {
                let exponent = (node * len + i).reverse_bits() >> (usize::BITS - order.ilog2());
                let point = prime.mul(shift.unwrap_or(1), prime.pow(root, exponent as u64));
                let value = terms.iter().rfold(0, |value, &term| prime.add(prime.mul(value, point), term));
                assert_eq!(data[i], Unsigned::truncate(value), "value {i} of node {node}, shifted by {shift:?}");
            }
        }
    }
}

#[test]
fn sixteen_lanes_of_32_bits() {
    check(Shoup::<_, true>::new(emulated::<u32, 16>(), SMALL));
}

#[test]
fn eight_float_lanes() {
    check(Float::new(emulated::<u64, 8>(), BUILT_IN[0]));
}

#[test]
fn eight_lanes_of_52_bits() {
    BUILT_IN.into_iter().for_each(|prime| drop(check_leaves(Madd::new(emulated::<u64, 8>(), prime))));
}

/// Every range of rows that a truncated transform is asked for equals those rows of the whole one.
#[test]
fn any_range_of_rows() {
    let (row, rows) = (64, 32);
    let kernel = new_kernel(Shoup::<_, true>::new(emulated::<u32, 16>(), SMALL), row * rows);
    let planes: Vec<u32> = (0..(row * rows) as u64).map(|i| SMALL.pow(i + 2, 5) as u32).collect();
    // Squaring and scaling bring lazy residues to their least values.
    let squared = |wanted: Range<usize>| {
        let mut data = vec![0; planes.len()];
        kernel.join_pieces(&mut data.chunks_mut(row).collect::<Vec<_>>(), &planes, planes.len(), 1);
        kernel.forward_columns(&mut data.chunks_mut(row).collect::<Vec<_>>(), rows, wanted.clone());
        let data = &mut data[wanted.start * row..wanted.end * row];
        kernel.multiply(data, Partner::Same, Nodes { first: wanted.start, len: row });
        kernel.scale(data, kernel.normalizer(row));
        data.to_vec()
    };
    let whole = squared(0..rows);
    for (start, end) in (0..rows).flat_map(|start| (start + 1..=rows).map(move |end| (start, end))) {
        assert!(squared(start..end) == whole[start * row..end * row], "rows {start} to {end}");
    }
}
