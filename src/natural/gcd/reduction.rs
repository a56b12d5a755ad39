//! The state that every method of the greatest common divisor works on.
//!
//! The scheme is that of Möller, "On Schönhage's algorithm and subquadratic integer gcd computation". A step takes a
//! multiple of one value from the other, and leaves both positive. So the first values are always `M` times the present
//! ones, for a matrix `M` of natural numbers with determinant 1. No step is ever undone, and no sign is tracked.

use crate::Error;
use crate::natural::overwrite;
use crate::system::memory;
use crate::word::slices;
use alloc::{vec, vec::Vec};

/// Two numbers in equally many limbs, as many as the greater needs.
pub struct Pair(pub [Vec<u64>; 2]);

impl Pair {
    pub fn new(first: &[u64], second: &[u64]) -> Result<Self, Error> {
        let (first, second) = (slices::trimmed(first), slices::trimmed(second));
        let len = first.len().max(second.len());
        let mut pair = [memory::zeros(len)?, memory::zeros(len)?];
        overwrite(&mut pair[0], first);
        overwrite(&mut pair[1], second);
        Ok(Self(pair))
    }

    pub fn len(&self) -> usize {
        self.0[0].len()
    }

    pub fn trimmed(&self) -> [&[u64]; 2] {
        self.0.each_ref().map(|number| slices::trimmed(number))
    }

    /// Restores the common length after either number has changed.
    pub fn even_out(&mut self) -> Result<(), Error> {
        let len = slices::trimmed(&self.0[0]).len().max(slices::trimmed(&self.0[1]).len());
        for number in &mut self.0 {
            memory::resize(number, len)?;
        }
        Ok(())
    }
}

pub struct Reduction {
    pub values: Pair,
    /// The rows of `M` that are wanted: none for a divisor alone, the second for a cofactor, both for a half-gcd.
    pub rows: Vec<Pair>,
}

impl Reduction {
    /// Starts a reduction that keeps all of `M`.
    pub fn with_matrix(values: Pair) -> Result<Self, Error> {
        Ok(Self { values, rows: vec![Pair::new(&[1], &[])?, Pair::new(&[], &[1])?] })
    }
}
