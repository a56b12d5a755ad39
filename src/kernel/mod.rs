//! One transform schedule over several arithmetics.

pub mod arithmetic;
pub mod cache;
pub mod columns;
pub mod combine;
pub mod complete;
pub mod fields;
pub mod group;
pub mod product;
pub mod rows;
pub mod schedule;
#[cfg(test)]
mod tests;
pub mod twiddles;
