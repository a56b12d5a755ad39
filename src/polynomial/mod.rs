//! Algorithms on polynomials.

pub mod convolver;
// bundle: series
pub mod newton;
