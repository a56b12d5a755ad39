//! Products of limbs.

unsafe extern "C" {
    fn __gmpn_mul(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64) -> u64;
    fn __gmpn_sqr(out: *mut u64, a: *const u64, len: i64);
    fn _flint_mpn_mul(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64) -> u64;
    fn _flint_mpn_sqr(out: *mut u64, a: *const u64, len: i64) -> u64;
    /// FLINT's unrolled products, which its inline `flint_mpn_mul` uses up to 16 limbs on processors with ADX.
    static flint_mpn_mul_func_tab: [[Option<unsafe extern "C" fn(*mut u64, *const u64, *const u64) -> u64>; 17]; 17];
}

/// Runs `multiply` on room for the product of nonempty operands, the longer first.
fn product(a: &[u64], b: &[u64], multiply: impl FnOnce(*mut u64)) -> Vec<u64> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let mut out = Vec::with_capacity(a.len() + b.len());
    multiply(out.as_mut_ptr());
    // SAFETY: every caller's `multiply` writes all the limbs.
    unsafe { out.set_len(a.len() + b.len()) };
    out
}

fn has_adx() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("adx");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

pub fn flint_mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    // SAFETY: `product` checks the lengths, and gives room for the result.
    product(a, b, |out| unsafe {
        if std::ptr::eq(a, b) && a.len() > 14 {
            _flint_mpn_sqr(out, a.as_ptr(), a.len() as i64);
        } else if a.len() <= 16 && has_adx() {
            flint_mpn_mul_func_tab[a.len()][b.len()].unwrap()(out, a.as_ptr(), b.as_ptr());
        } else {
            _flint_mpn_mul(out, a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64);
        }
    })
}

pub fn gmp_mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    // SAFETY: `product` checks the lengths, and gives room for the result.
    product(a, b, |out| unsafe {
        if std::ptr::eq(a, b) {
            __gmpn_sqr(out, a.as_ptr(), a.len() as i64);
        } else {
            __gmpn_mul(out, a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64);
        }
    })
}
