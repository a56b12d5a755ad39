#![cfg_attr(feature = "num-bigint", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "num-bigint"), doc = "Exact multiplication by number-theoretic transforms.")]
#![cfg_attr(not(test), no_std)]
// Other targets have no use for the code on IFMA, and some none for the `f64` arithmetic.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code, unused_imports, unused_variables))]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod arch;
mod backend;
pub mod crt;
pub mod decimal;
mod engine;
mod error;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod int;
mod kernel;
pub mod limbs;
mod natural;
pub mod ntt;
mod number;
pub mod poly;
mod polynomial;
pub mod prime;
pub mod series;
mod system;
mod thresholds;
mod transform;
mod word;

pub use backend::Backend;
pub use engine::context::{Context, release_scratch};
pub use error::Error;
pub use number::{Coefficient, Primitive, Word};

/// The walk through a transform runs as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/transforms.md")]
struct TransformsGuide;

// The generator is written against the public interface, and so names this crate as its users do.
#[cfg(all(test, feature = "parallel", feature = "num-bigint"))]
extern crate self as cyclotome;
#[cfg(all(test, feature = "parallel", feature = "num-bigint"))]
#[path = "../tests/generator/mod.rs"]
mod generator;
#[cfg(all(test, feature = "parallel", feature = "num-bigint"))]
mod tests;
