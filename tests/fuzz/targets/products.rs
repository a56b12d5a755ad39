//! The cases of `tests/generator`, with the fuzzer's bytes as their choices.

#![no_main]

#[allow(dead_code, unused_imports, reason = "seeds and routes are for the library's own tests")]
#[path = "../../generator/mod.rs"]
mod generator;

use generator::{Draws, PLANS, PRODUCTS, Runner};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((first, choices)) = bytes.split_first() else { return };
    let family = if first % 6 == 0 { &PLANS } else { &PRODUCTS };
    if let Err(report) = Runner::new(&(), family).check(Draws::from_bytes(choices)) {
        panic!("{report}");
    }
});
