//! Calls that once went wrong. Those that took too much memory are in `tests/memory.rs`.

use crate::support::*;
use cyclotome::{Context, Error, limbs, poly, poly::Part};
use num_bigint::BigInt;

#[test]
fn the_middle_of_a_square_is_that_of_a_product_by_a_copy() {
    for len in (1..=300).chain([1000, 4097]) {
        let (words, wide) = (vec![1i64; len], vec![1i128; len]);
        assert_eq!(poly::mul_middle(&words, &words), Ok(vec![len as i64]));
        assert_eq!(poly::mul_middle_mod(&words, &words, 998_244_353), [len as i64]);
        assert_eq!(poly::mul_middle(&wide, &wide), Ok(vec![len as i128]));
        let ones = big(&words);
        assert_eq!(poly::mul_middle(&ones, &ones), Ok(big(&[len])));
    }
}

#[test]
fn a_negacyclic_product_of_unsigned_terms_can_be_negative() {
    let x = [0u32, 1];
    assert_eq!(poly::mul_negacyclic::<_, u64>(&x, &x, 2), Err(Error::Overflow { index: 0, output: "u64" }));
    assert_eq!(poly::mul_negacyclic::<_, i64>(&x, &x, 2), Ok(vec![-1, 0]));
}

/// Multiplying the huge term by every other one would take a quarter of an hour.
#[test]
fn a_low_product_pays_only_for_its_own_terms() {
    let len = 100_000;
    let (threes, huge) = (big(&vec![3; len]), integer(&mut rng(1), 64 * len));
    let mut expected: Vec<_> = (1..=len).map(|pairs| BigInt::from(9 * pairs)).collect();
    expected[len - 1] += 3 * (&huge - 3);
    let uneven = [&threes[1..], &[huge]].concat();
    assert!(poly::mul_low(&threes, &uneven, len) == Ok(expected));
}

#[test]
fn the_length_that_a_factor_is_prepared_for_is_a_hint() {
    let rng = &mut rng(2);
    for (len, hint) in [(1, usize::MAX), (3000, usize::MAX), (3000, usize::MAX / 2), (3000, 0)] {
        let (factor, other) = (words(rng, len), words(rng, 4000));
        assert_product_by_residues(&factor, &other, &limbs::Prepared::new(&factor, hint).mul(&other));
    }
}

#[test]
fn a_modulus_below_one_is_an_error() {
    let (mut context, refusal) = (Context::new(), Some(Error::ModulusNotPositive));
    for modulus in [0, -1, i64::MIN] {
        assert_eq!(context.poly_mul_mod(&[1], &[1], modulus).err(), refusal);
        assert_eq!(context.poly_mul_part_mod(&[], &[], Part::Low(0), modulus).err(), refusal);
        assert_eq!(context.poly_mul_mod(&big(&[1]), &big(&[1]), BigInt::from(modulus) << 100).err(), refusal);
    }
}

/// A node of two of the longest blocks was taller than a strip of columns, and lost its top layer.
#[test]
fn columns_of_long_blocks_take_every_layer() {
    for (len, width) in [(512, 3), (512, 21), (1024, 3), (2048, 13)] {
        let plan = cyclotome::ntt::Plan::<u32>::incomplete(len, 256, 17).unwrap();
        let mut column: Vec<u32> = (0..len as u32).map(|i| i * i / 7 % 17).collect();
        let repeated = |column: &[u32]| column.iter().flat_map(|&word| vec![word; width]).collect::<Vec<_>>();
        let (original, mut matrix) = (repeated(&column), repeated(&column));
        plan.forward(&mut column);
        plan.forward_columns(&mut matrix, width).unwrap();
        assert!(matrix == repeated(&column));
        plan.inverse_columns(&mut matrix, width).unwrap();
        assert!(matrix == original);
    }
}
