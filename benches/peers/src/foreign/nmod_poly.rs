//! FLINT's polynomials modulo a word, as its own structs.

use super::nmod::Nmod;

#[repr(C)]
pub struct NmodPoly {
    terms: *mut u64,
    capacity: i64,
    len: i64,
    modulus: Nmod,
}

/// The state of FLINT's search for a recurrence: a count, and up to seven polynomials.
#[repr(C)]
struct Search(i64, [[u64; 6]; 7]);

unsafe extern "C" {
    fn nmod_poly_init(a: *mut NmodPoly, modulus: u64);
    fn nmod_poly_clear(a: *mut NmodPoly);
    fn nmod_poly_set_coeff_ui(a: *mut NmodPoly, degree: i64, term: u64);
    fn nmod_poly_gcd(out: *mut NmodPoly, a: &NmodPoly, b: &NmodPoly);
    fn nmod_poly_xgcd(out: *mut NmodPoly, x: *mut NmodPoly, y: *mut NmodPoly, a: &NmodPoly, b: &NmodPoly);
    fn nmod_poly_reverse(out: *mut NmodPoly, a: &NmodPoly, len: i64);
    fn nmod_poly_inv_series(out: *mut NmodPoly, a: &NmodPoly, len: i64);
    fn nmod_poly_powmod_ui_binexp_preinv(
        out: *mut NmodPoly,
        a: &NmodPoly,
        exponent: u64,
        b: &NmodPoly,
        inverse: &NmodPoly,
    );
    fn nmod_poly_make_monic(out: *mut NmodPoly, a: *const NmodPoly);
    fn nmod_berlekamp_massey_init(search: *mut Search, modulus: u64);
    fn nmod_berlekamp_massey_add_points(search: *mut Search, terms: *const u64, count: i64);
    fn nmod_berlekamp_massey_reduce(search: *mut Search) -> i32;
    fn nmod_berlekamp_massey_V_poly(search: *const Search) -> *const NmodPoly;
    fn nmod_berlekamp_massey_clear(search: *mut Search);
}

impl NmodPoly {
    pub fn new(terms: &[u64], modulus: u64) -> Self {
        let mut a = Self { terms: std::ptr::null_mut(), capacity: 0, len: 0, modulus: Nmod::default() };
        // SAFETY: the struct has FLINT's layout.
        unsafe {
            nmod_poly_init(&mut a, modulus);
            terms.iter().enumerate().rev().for_each(|(i, &term)| nmod_poly_set_coeff_ui(&mut a, i as i64, term));
        }
        a
    }

    pub fn terms(self) -> Vec<u64> {
        // SAFETY: FLINT keeps `len` terms there.
        (0..self.len as usize).map(|i| unsafe { *self.terms.add(i) }).collect()
    }

    fn zero(&self) -> Self {
        Self { terms: std::ptr::null_mut(), capacity: 0, len: 0, ..*self }
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let mut out = self.zero();
        // SAFETY: all are valid polynomials under one modulus.
        unsafe { nmod_poly_gcd(&mut out, self, other) };
        out
    }

    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let [mut out, mut x, mut y] = [(); 3].map(|()| self.zero());
        // SAFETY: all are valid polynomials under one modulus.
        unsafe { nmod_poly_xgcd(&mut out, &mut x, &mut y, self, other) };
        [out, x, y]
    }

    /// This polynomial is shorter than the divisor.
    pub fn pow_rem(&self, exponent: u64, divisor: &Self) -> Self {
        let [mut reversed, mut inverse, mut out] = [(); 3].map(|()| self.zero());
        // SAFETY: all are valid polynomials under one modulus.
        unsafe {
            nmod_poly_reverse(&mut reversed, divisor, divisor.len);
            nmod_poly_inv_series(&mut inverse, &reversed, divisor.len);
            nmod_poly_powmod_ui_binexp_preinv(&mut out, self, exponent, divisor, &inverse);
        }
        out
    }

    /// The monic characteristic polynomial of a shortest recurrence.
    pub fn of_sequence(terms: &[u64], modulus: u64) -> Self {
        let (mut search, mut out) = (Search(0, Default::default()), Self::new(&[], modulus));
        // SAFETY: the struct is at least as large as FLINT's, and is cleared after its last use.
        unsafe {
            nmod_berlekamp_massey_init(&mut search, modulus);
            nmod_berlekamp_massey_add_points(&mut search, terms.as_ptr(), terms.len() as i64);
            nmod_berlekamp_massey_reduce(&mut search);
            nmod_poly_make_monic(&mut out, nmod_berlekamp_massey_V_poly(&search));
            nmod_berlekamp_massey_clear(&mut search);
        }
        out
    }
}

impl Drop for NmodPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is valid, and is not used again.
        unsafe { nmod_poly_clear(self) }
    }
}
