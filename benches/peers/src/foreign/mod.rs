//! Safe forms of the FLINT and GMP functions that are raced. Each allocates its result, as ours do.

mod integer;
mod limbs;
pub mod nmod;
pub mod nmod_poly;

pub use integer::{Fmpz, Mpz, fmpz_poly_mul, small_fmpz_poly_mul};
pub use limbs::{flint_mul, gmp_mul};

#[cfg(feature = "link")]
use {flint3_sys as _, gmp_mpfr_sys as _};

unsafe extern "C" {
    fn flint_set_num_threads(threads: i32);
    fn mpn_mul_default_mpn_ctx();
}

/// A FLINT without its fast transform is no peer, and fails to link here.
#[used]
static FAST_TRANSFORM: unsafe extern "C" fn() = mpn_mul_default_mpn_ctx;

pub fn set_flint_threads(threads: i32) {
    // SAFETY: no FLINT call is running.
    unsafe { flint_set_num_threads(threads) }
}
