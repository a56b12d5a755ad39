//! The Rust peers behind plain functions, so that their generic code is compiled here, for this processor.

pub mod fields;
pub mod lattices;

pub use ac_library::ModInt998244353;
pub use dashu_int::UBig;
pub use malachite_nz::natural::Natural;
pub use tfhe_ntt::{prime32, prime64};

#[inline(never)]
pub fn dashu_mul(a: &UBig, b: &UBig) -> UBig {
    if std::ptr::eq(a, b) { a.sqr() } else { a * b }
}

#[inline(never)]
pub fn malachite_mul(a: &Natural, b: &Natural) -> Natural {
    a * b
}

#[inline(never)]
pub fn cpntt_998244353(a: &[u32], b: &[u32]) -> Vec<u32> {
    cpntt::convolution::convolution::<cpntt::Mod998244353>(a.to_vec(), b.to_vec())
}

#[inline(never)]
pub fn acl_998244353(a: &[ModInt998244353], b: &[ModInt998244353]) -> Vec<ModInt998244353> {
    ac_library::convolution(a, b)
}

/// Defines a negacyclic product in place: two forward transforms, a pointwise product and an inverse.
macro_rules! tfhe_product {
    ($name:ident, $plan:ty, $word:ty) => {
        #[inline(never)]
        pub fn $name(plan: &$plan, a: &mut [$word], b: &mut [$word]) {
            plan.fwd(a);
            plan.fwd(b);
            plan.mul_assign_normalize(a, b);
            plan.inv(a);
        }
    };
}
tfhe_product!(tfhe_product32, prime32::Plan, u32);
tfhe_product!(tfhe_product64, prime64::Plan, u64);

/// The eight operations of an `f64` butterfly and nothing else, as a limit for whole transforms.
#[inline(never)]
pub fn bare_butterflies(low: &mut [f64; 512], high: &mut [f64; 512], [w, companion, prime]: [f64; 3]) {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    for (x, y) in low.iter_mut().zip(high) {
        let (quotient, product) = (y.mul_add(companion, ROUNDER) - ROUNDER, *y * w);
        let rest = quotient.mul_add(-prime, product) + y.mul_add(w, -product);
        (*x, *y) = (*x + rest, *x - rest);
    }
}
