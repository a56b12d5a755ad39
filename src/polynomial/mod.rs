//! Algorithms on polynomials.

pub mod algebra;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
mod big_terms;
pub mod element;
pub mod footprint;
pub mod newton;
pub mod product;
mod recurrence;
mod word_terms;
