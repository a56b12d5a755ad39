//! Decides which crate compiles the code that only some programs call.
//!
//! A function marked `#[cfg_attr(on_demand, inline)]` is compiled by a crate that calls it, and by no other. That more
//! than halves a release build. In a debug build the library compiles everything itself, so that a dependent can
//! optimise all of it with `[profile.dev.package.cyclotome]`, and so that tests and examples share one copy.
//!
//! Every function on the way from a public one to marked code must be marked or generic, or the library compiles that code
//! after all. `.ci/package` checks the size of what the library compiles.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(on_demand)");
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        println!("cargo::rustc-cfg=on_demand");
    }
}
