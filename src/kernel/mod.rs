//! One transform schedule over several arithmetics.

pub mod arithmetic;
pub mod cache;
pub mod columns;
pub mod combine;
pub mod complete;
pub mod digit_layout;
pub mod group;
pub mod overlap;
pub mod product;
pub mod schedule;
#[cfg(test)]
mod tests;
pub mod twiddles;
