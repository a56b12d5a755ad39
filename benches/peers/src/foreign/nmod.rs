//! FLINT's polynomials modulo a word. Operands are reduced and not empty.

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Nmod([u64; 3]);

pub type Series = unsafe extern "C" fn(*mut u64, *const u64, i64, i64, Nmod);
pub type Shift = unsafe extern "C" fn(*mut u64, u64, i64, Nmod);

/// Room for FLINT's description of a generic ring, through which it offers each method by name.
type Ring = [u64; 32];

unsafe extern "C" {
    fn gr_ctx_init_nmod(ring: *mut Ring, modulus: u64) -> i32;
    fn _gr_poly_compose_series_kinoshita_li(
        out: *mut u64,
        outer: *const u64,
        outer_len: i64,
        inner: *const u64,
        inner_len: i64,
        len: i64,
        ring: *mut Ring,
    ) -> i32;
    fn _gr_poly_revert_series_newton(out: *mut u64, a: *const u64, a_len: i64, len: i64, ring: *mut Ring) -> i32;
    fn nmod_init(modulus: *mut Nmod, value: u64);
    fn _nmod_poly_mul(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64, modulus: Nmod);
    pub fn _nmod_poly_inv_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_log_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_exp_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_revert_series(out: *mut u64, a: *const u64, a_len: i64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_taylor_shift(a: *mut u64, shift: u64, len: i64, modulus: Nmod);
    pub fn _nmod_poly_taylor_shift_convolution(a: *mut u64, shift: u64, len: i64, modulus: Nmod);
    fn _nmod_poly_compose_series(
        out: *mut u64,
        outer: *const u64,
        outer_len: i64,
        inner: *const u64,
        inner_len: i64,
        len: i64,
        modulus: Nmod,
    );
    fn _nmod_poly_divrem(
        quotient: *mut u64,
        rest: *mut u64,
        a: *const u64,
        a_len: i64,
        b: *const u64,
        b_len: i64,
        modulus: Nmod,
    );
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

    /// The remainder is not trimmed.
    pub fn div_rem(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        assert!(a.len() >= b.len());
        let mut rest = Vec::new();
        let quotient = filled(a.len() - b.len() + 1, |quotient| {
            // SAFETY: each operand comes with its length, and the results have the lengths that follow from those.
            rest = filled(b.len() - 1, |rest| unsafe {
                _nmod_poly_divrem(quotient, rest, a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64, self)
            })
        });
        (quotient, rest)
    }

    pub fn shift(self, function: Shift, a: &[u64], shift: u64) -> Vec<u64> {
        let mut out = a.to_vec();
        // SAFETY: the pointer comes with its length.
        unsafe { function(out.as_mut_ptr(), shift, a.len() as i64, self) };
        out
    }

    pub fn compose(self, outer: &[u64], inner: &[u64]) -> Vec<u64> {
        assert_eq!(outer.len(), inner.len());
        let len = inner.len() as i64;
        // SAFETY: all three have the length given.
        filled(inner.len(), |out| unsafe {
            _nmod_poly_compose_series(out, outer.as_ptr(), len, inner.as_ptr(), len, len, self)
        })
    }

    pub fn compose_by_kinoshita_li(self, outer: &[u64], inner: &[u64]) -> Vec<u64> {
        assert_eq!(outer.len(), inner.len());
        let len = inner.len() as i64;
        // SAFETY: all three have the length given.
        self.in_ring(inner.len(), |out, ring| unsafe {
            _gr_poly_compose_series_kinoshita_li(out, outer.as_ptr(), len, inner.as_ptr(), len, len, ring)
        })
    }

    pub fn revert_by_newton(self, a: &[u64]) -> Vec<u64> {
        // SAFETY: the operand and the result have the lengths given.
        self.in_ring(a.len(), |out, ring| unsafe {
            _gr_poly_revert_series_newton(out, a.as_ptr(), a.len() as i64, a.len() as i64, ring)
        })
    }

    /// Lets a generic function, which returns 0 on success, overwrite `len` zeros.
    fn in_ring(self, len: usize, fill: impl FnOnce(*mut u64, *mut Ring) -> i32) -> Vec<u64> {
        let (mut out, mut ring) = (vec![0; len], Ring::default());
        // SAFETY: the array is larger than FLINT's struct, which for this ring owns no memory.
        assert_eq!(unsafe { gr_ctx_init_nmod(&mut ring, self.0[0]) }, 0);
        assert_eq!(fill(out.as_mut_ptr(), &mut ring), 0);
        out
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
