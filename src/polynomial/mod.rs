//! Algorithms on polynomials.

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
mod big_terms;
pub mod convolver;
pub mod footprint;
pub mod newton;
pub mod product;
pub mod provider;
mod recurrence;
pub mod term;
