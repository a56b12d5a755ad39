//! FLINT's polynomials modulo a word. Operands are reduced and not empty.

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Nmod([u64; 3]);

pub type Series = unsafe extern "C" fn(*mut u64, *const u64, i64, i64, Nmod);

unsafe extern "C" {
    fn nmod_init(modulus: *mut Nmod, value: u64);
    fn _nmod_poly_mul(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64, modulus: Nmod);
    pub fn _nmod_poly_inv_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_log_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_exp_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    fn _nmod_poly_evaluate_nmod_vec(out: *mut u64, a: *const u64, a_len: i64, xs: *const u64, len: i64, modulus: Nmod);
    fn _nmod_poly_interpolate_nmod_vec(out: *mut u64, xs: *const u64, ys: *const u64, len: i64, modulus: Nmod);
}

fn filled(len: usize, fill: impl FnOnce(*mut u64)) -> Vec<u64> {
    let mut out = Vec::with_capacity(len);
    fill(out.as_mut_ptr());
    // SAFETY: every caller's `fill` writes `len` words.
    unsafe { out.set_len(len) };
    out
}

impl Nmod {
    pub fn new(value: u64) -> Self {
        let mut modulus = Self::default();
        // SAFETY: the struct has FLINT's layout.
        unsafe { nmod_init(&mut modulus, value) };
        modulus
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        assert!(a.len() >= b.len());
        // SAFETY: each pointer comes with its length, and the longer operand is first.
        filled(a.len() + b.len() - 1, |out| unsafe {
            _nmod_poly_mul(out, a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64, self)
        })
    }

    pub fn series(self, function: Series, a: &[u64]) -> Vec<u64> {
        // SAFETY: the operand and the result have the lengths given.
        filled(a.len(), |out| unsafe { function(out, a.as_ptr(), a.len() as i64, a.len() as i64, self) })
    }

    pub fn evaluate(self, a: &[u64], points: &[u64]) -> Vec<u64> {
        // SAFETY: each pointer comes with its length.
        filled(points.len(), |out| unsafe {
            _nmod_poly_evaluate_nmod_vec(out, a.as_ptr(), a.len() as i64, points.as_ptr(), points.len() as i64, self)
        })
    }

    pub fn interpolate(self, points: &[u64], values: &[u64]) -> Vec<u64> {
        assert_eq!(points.len(), values.len());
        // SAFETY: all three have the length given.
        filled(points.len(), |out| unsafe {
            _nmod_poly_interpolate_nmod_vec(out, points.as_ptr(), values.as_ptr(), points.len() as i64, self)
        })
    }
}
