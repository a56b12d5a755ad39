//! Products by transforms modulo several primes: plan, pack, forward, multiply, inverse, reconstruct, emit.
//!
//! Integers, digits and polynomials differ only in their `Source` and `Sink`. docs/architecture.md has a glossary, and
//! follows one product through these files.

pub mod array;
pub mod array_ends;
mod array_product;
pub mod context;
pub mod ends;
mod flat;
pub mod kept;
pub mod layout;
mod parking;
pub mod parts;
pub mod pipeline;
pub mod planner;
pub mod primes;
pub mod reconstruct;
pub mod scheme;
mod stages;
#[cfg(test)]
pub mod tests;
