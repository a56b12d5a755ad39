//! The integers of FLINT and GMP.

use gmp_mpfr_sys::gmp;
use num_bigint::BigInt;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

unsafe extern "C" {
    fn fmpz_clear(x: *mut Fmpz);
    fn fmpz_sizeinbase(x: &Fmpz, radix: i32) -> usize;
    fn fmpz_set_str(x: *mut Fmpz, text: *const c_char, radix: i32) -> i32;
    fn fmpz_get_str(text: *mut c_char, radix: i32, x: &Fmpz) -> *mut c_char;
    fn fmpz_sqrt(root: *mut Fmpz, x: &Fmpz);
    fn fmpz_tdiv_qr(quotient: *mut Fmpz, rest: *mut Fmpz, a: &Fmpz, b: &Fmpz);
    fn _fmpz_poly_mul(out: *mut Fmpz, a: *const Fmpz, a_len: i64, b: *const Fmpz, b_len: i64);
}

#[repr(transparent)]
#[derive(Default)]
pub struct Fmpz(i64);

#[repr(transparent)]
pub struct Mpz(gmp::mpz_t);

impl Default for Mpz {
    fn default() -> Self {
        let mut x = MaybeUninit::uninit();
        // SAFETY: `mpz_init` fills the whole struct.
        Self(unsafe {
            gmp::mpz_init(x.as_mut_ptr());
            x.assume_init()
        })
    }
}

/// Both libraries have these functions, with the same arguments.
macro_rules! integer {
    ($kind:ident, $clear:path, $size:path, $set:path, $get:path, $sqrt:path, $divide:path, $x:ident => $shared:expr) => {
        impl $kind {
            pub fn parse(text: &CStr, radix: i32) -> Self {
                let mut x = Self::default();
                // SAFETY: the integer is initialised, and the text ends in a zero.
                assert_eq!(unsafe { $set((&raw mut x).cast(), text.as_ptr(), radix) }, 0);
                x
            }

            pub fn text(&self, radix: i32) -> String {
                let $x = self;
                // SAFETY: there is room for the digits, a sign and a zero, and all that is written is ASCII.
                unsafe {
                    let mut text = Vec::<u8>::with_capacity($size($shared, radix) + 2);
                    let len = CStr::from_ptr($get(text.as_mut_ptr().cast(), radix, $shared)).count_bytes();
                    text.set_len(len);
                    String::from_utf8_unchecked(text)
                }
            }

            pub fn sqrt(&self) -> Self {
                let (mut root, $x) = (Self::default(), self);
                // SAFETY: both are initialised.
                unsafe { $sqrt((&raw mut root).cast(), $shared) };
                root
            }

            pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
                let ([mut quotient, mut rest], [a, b]) = (<[Self; 2]>::default(), [self, divisor].map(|$x| $shared));
                // SAFETY: all are initialised.
                unsafe { $divide((&raw mut quotient).cast(), (&raw mut rest).cast(), a, b) };
                [quotient, rest]
            }

            pub fn of(value: &BigInt) -> Self {
                Self::parse(&std::ffi::CString::new(value.to_str_radix(16)).unwrap(), 16)
            }

            pub fn value(self) -> BigInt {
                BigInt::parse_bytes(self.text(16).as_bytes(), 16).unwrap()
            }
        }

        impl Drop for $kind {
            fn drop(&mut self) {
                // SAFETY: it is initialised, and not used again.
                unsafe { $clear((&raw mut *self).cast()) }
            }
        }
    };
}
integer!(Fmpz, fmpz_clear, fmpz_sizeinbase, fmpz_set_str, fmpz_get_str, fmpz_sqrt, fmpz_tdiv_qr, x => x);
integer!(Mpz, gmp::mpz_clear, gmp::mpz_sizeinbase, gmp::mpz_set_str, gmp::mpz_get_str, gmp::mpz_sqrt, gmp::mpz_tdiv_qr, x => &x.0);

pub fn fmpz_poly_mul(a: &[Fmpz], b: &[Fmpz]) -> Vec<Fmpz> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let mut out: Vec<_> = (1..a.len() + b.len()).map(|_| Fmpz::default()).collect();
    // SAFETY: each pointer comes with its length, and the longer operand is first.
    unsafe { _fmpz_poly_mul(out.as_mut_ptr(), a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64) };
    out
}
