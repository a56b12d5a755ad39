//! Algorithms on polynomials.

pub mod convolver;
pub mod newton;
pub mod product;
pub mod provider;
