//! Safe forms of the FLINT and GMP functions that are raced. Each allocates its result, as ours do.

mod integer;
mod limbs;
pub mod nmod;

pub use integer::{Fmpz, Mpz, fmpz_poly_mul};
pub use limbs::{flint_mul, gmp_mul};

pub fn set_flint_threads(threads: i32) {
    // SAFETY: no FLINT call is running.
    unsafe { flint3_sys::flint_set_num_threads(threads) }
}
