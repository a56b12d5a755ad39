// The first definition of a link counts, so these replace the README's own, which lead to files.
#![doc = include_str!("guide/links.md")]
#![doc = concat!("[plot]: data:image/svg+xml;base64,", include_str!("guide/plot.base64"))]
#![doc = ""]
// The README's examples need num-bigint.
#![cfg_attr(any(feature = "num-bigint", not(doctest)), doc = include_str!("../README.md"))]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(not(test), no_std)]
// Other targets have no use for the code on IFMA, and some none for the `f64` arithmetic.
#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, unused_imports, unused_variables)
)]

#[cfg(not(target_has_atomic = "ptr"))]
compile_error!("cyclotome needs atomic pointers, to share its tables, and this target has none");

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod arch;
mod backend;
pub mod crt;
pub mod decimal;
mod engine;
mod error;
#[cfg(all(doc, not(doctest)))]
pub mod guide;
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
pub mod ring;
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
#[allow(dead_code, unused_imports, reason = "the plans run among the integration tests")]
#[path = "../tests/generator/mod.rs"]
mod generator;
#[cfg(all(test, feature = "parallel", feature = "num-bigint"))]
mod tests;
