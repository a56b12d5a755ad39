//! The library against independent slow implementations, through its public interface.

mod algebra;
mod arithmetic;
mod bounds;
mod crt;
mod faults;
mod generated;
#[allow(dead_code, unused_imports, reason = "the library's own tests run the products")]
#[path = "../generator/mod.rs"]
mod generator;
mod int;
mod interface;
mod lattices;
mod limbs;
mod limits;
mod modular;
mod ntt;
mod poly;
mod poly_mod;
mod prime;
mod series;
mod short;
mod support;
mod vectors;
mod wide;
