//! Rules about the library's source text, which need no feature of the library.

mod contest;
mod layers;

#[path = "../../src/bin/cyclotome/bundle/mod.rs"]
mod cutter;
