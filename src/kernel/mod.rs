//! The loops that run on vectors: one schedule of butterflies, generic over several arithmetics.
//!
//! `twiddles` defines the tree of nodes that a transform walks, and `schedule` the order of its passes. On those stand
//! the engine's kernel (`product`, `columns`, `combine`) and the kernel of a public plan (`complete`, `group`, `overlap`,
//! `blocks`, `pointwise`).

pub mod arithmetic;
pub mod blocks;
pub mod cache;
pub mod columns;
pub mod combine;
pub mod complete;
pub mod digit_layout;
pub mod group;
pub mod linear;
pub mod overlap;
pub mod pointwise;
pub mod product;
pub mod reduce;
pub mod schedule;
pub mod sums;
#[cfg(test)]
mod tests;
pub mod truncated;
pub mod twiddles;
