//! The cases of `tests/generator`, with the fuzzer's bytes as their choices.

#![no_main]

#[allow(dead_code, unused_imports, reason = "seeds and routes are for the library's own tests")]
#[path = "../../generator/mod.rs"]
mod generator;

use generator::{Draws, Runner};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(report) = Runner::new(&()).check(Draws::from_bytes(bytes)) {
        panic!("{report}");
    }
});
