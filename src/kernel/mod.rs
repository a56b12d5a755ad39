//! One transform schedule over several arithmetics.

pub mod arithmetic;
// bundle: omit
pub mod cache;
pub mod columns;
// bundle: omit
pub mod combine;
// bundle: omit
pub mod complete;
// bundle: omit
pub mod group;
pub mod product;
pub mod schedule;
// bundle: omit
#[cfg(test)]
mod tests;
pub mod twiddles;
