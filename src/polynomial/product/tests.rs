//! Forced routes, at the few sizes where their conditions matter.

use crate::Context;
use std::vec::Vec;

fn forcing(route: &'static str) -> Context {
    let mut context = Context::new();
    context.preferred_route = Some(route);
    context
}

/// A part of 64k + 1 terms leaves its operand in place, as a square does. Yet the two are different runs of terms.
#[test]
fn the_parts_of_a_square_are_no_squares() {
    for len in [129, 130, 257, 258, 514] {
        let a: Vec<i64> = (0..len).map(|i| i * i % 1000).collect();
        let expected = forcing("schoolbook").poly_mul::<i64, i64>(&a, &a);
        assert_eq!(forcing("transforms in parts").poly_mul(&a, &a), expected);
    }
}

#[test]
fn a_slot_fits_the_coefficient_that_it_is_read_into() {
    for bits in 60..=66 {
        let (x, y) = ((1i128 << bits) - 1, 1 - (1i128 << 63));
        let expected = [1, 2, 3, 2, 1].map(|pairs| x.wrapping_mul(y).wrapping_mul(pairs));
        assert_eq!(forcing("Kronecker").poly_mul_wrapping(&[x; 3], &[y; 3]), Ok(expected.to_vec()));
    }
}
