//! Algorithms on polynomials.

pub mod convolver;
pub mod newton;
