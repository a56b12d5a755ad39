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
pub mod float;
// bundle: omit
pub mod group;
// bundle: omit
pub mod montgomery;
pub mod product;
pub mod schedule;
pub mod shoup;
// bundle: omit
#[cfg(test)]
mod tests;
pub mod twiddles;
