//! The integers of FLINT and GMP.

use num_bigint::BigInt;
use std::ffi::{CStr, CString, c_char};

/// Both libraries have these functions, with the same arguments.
macro_rules! integer {
    ($kind:ident, $words:literal, $prefix:literal) => {
        #[repr(transparent)]
        pub struct $kind([u64; $words]);

        const _: () = {
            unsafe extern "C" {
                #[link_name = concat!($prefix, "init")]
                fn init(x: *mut $kind);
                #[link_name = concat!($prefix, "clear")]
                fn clear(x: &mut $kind);
                #[link_name = concat!($prefix, "sizeinbase")]
                fn digits(x: &$kind, radix: i32) -> usize;
                #[link_name = concat!($prefix, "set_str")]
                fn read(x: &mut $kind, text: *const c_char, radix: i32) -> i32;
                #[link_name = concat!($prefix, "get_str")]
                fn write(text: *mut c_char, radix: i32, x: &$kind) -> *mut c_char;
                #[link_name = concat!($prefix, "sqrt")]
                fn sqrt(root: &mut $kind, x: &$kind);
                #[link_name = concat!($prefix, "tdiv_qr")]
                fn divide(quotient: &mut $kind, rest: &mut $kind, a: &$kind, b: &$kind);
            }

            impl $kind {
                fn zero() -> Self {
                    let mut x = std::mem::ManuallyDrop::new(Self([0; $words]));
                    // SAFETY: the struct has the size and alignment of the library's.
                    unsafe { init(&mut *x) };
                    std::mem::ManuallyDrop::into_inner(x)
                }

                pub fn parse(text: &CStr, radix: i32) -> Self {
                    let mut x = Self::zero();
                    // SAFETY: the integer is initialised, and the text ends in a zero.
                    assert_eq!(unsafe { read(&mut x, text.as_ptr(), radix) }, 0);
                    x
                }

                pub fn text(&self, radix: i32) -> String {
                    // SAFETY: there is room for the digits, a sign and a zero, and all that is written is ASCII.
                    unsafe {
                        let mut text = Vec::<u8>::with_capacity(digits(self, radix) + 2);
                        let len = CStr::from_ptr(write(text.as_mut_ptr().cast(), radix, self)).count_bytes();
                        text.set_len(len);
                        String::from_utf8_unchecked(text)
                    }
                }

                pub fn sqrt(&self) -> Self {
                    let mut root = Self::zero();
                    // SAFETY: both are initialised.
                    unsafe { sqrt(&mut root, self) };
                    root
                }

                pub fn div_rem(&self, divisor: &Self) -> [Self; 2] {
                    let [mut quotient, mut rest] = [Self::zero(), Self::zero()];
                    // SAFETY: all are initialised.
                    unsafe { divide(&mut quotient, &mut rest, self, divisor) };
                    [quotient, rest]
                }

                pub fn of(value: &BigInt) -> Self {
                    Self::parse(&CString::new(value.to_str_radix(16)).unwrap(), 16)
                }

                pub fn value(self) -> BigInt {
                    BigInt::parse_bytes(self.text(16).as_bytes(), 16).unwrap()
                }
            }

            impl Drop for $kind {
                fn drop(&mut self) {
                    // SAFETY: it is initialised, and not used again.
                    unsafe { clear(self) }
                }
            }
        };
    };
}
integer!(Fmpz, 1, "fmpz_");
integer!(Mpz, 2, "__gmpz_");

unsafe extern "C" {
    fn __gmpz_sqrtrem(root: &mut Mpz, rest: &mut Mpz, x: &Mpz);
    fn __gmpz_gcd(gcd: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_mul(product: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_mod(rest: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_sub_ui(difference: *mut Mpz, a: *const Mpz, b: u64);
    fn __gmpz_tdiv_q(quotient: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_divexact(quotient: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_invert(inverse: &mut Mpz, a: &Mpz, modulus: &Mpz) -> i32;
    fn __gmpz_root(root: &mut Mpz, a: &Mpz, degree: u64) -> i32;
    fn __gmpz_gcdext(gcd: &mut Mpz, x: &mut Mpz, y: &mut Mpz, a: &Mpz, b: &Mpz);
    fn __gmpz_powm(power: &mut Mpz, base: &Mpz, exponent: &Mpz, modulus: &Mpz);
}

impl Mpz {
    pub fn sqrt_rem(&self) -> [Self; 2] {
        let [mut root, mut rest] = [Self::zero(), Self::zero()];
        // SAFETY: all are initialised.
        unsafe { __gmpz_sqrtrem(&mut root, &mut rest, self) };
        [root, rest]
    }

    fn binary(&self, function: unsafe extern "C" fn(&mut Mpz, &Mpz, &Mpz), other: &Self) -> Self {
        let mut result = Self::zero();
        // SAFETY: all are initialised.
        unsafe { function(&mut result, self, other) };
        result
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.binary(__gmpz_gcd, other)
    }

    pub fn div(&self, divisor: &Self) -> Self {
        self.binary(__gmpz_tdiv_q, divisor)
    }

    pub fn div_exact(&self, divisor: &Self) -> Self {
        self.binary(__gmpz_divexact, divisor)
    }

    pub fn rem(&self, divisor: &Self) -> Self {
        self.binary(__gmpz_mod, divisor)
    }

    pub fn inverse_or_zero(&self, modulus: &Self) -> Self {
        let mut inverse = Self::zero();
        // SAFETY: all are initialised.
        if unsafe { __gmpz_invert(&mut inverse, self, modulus) } == 0 { Self::zero() } else { inverse }
    }

    pub fn root(&self, degree: u64) -> Self {
        let mut root = Self::zero();
        // SAFETY: both are initialised.
        unsafe { __gmpz_root(&mut root, self, degree) };
        root
    }

    /// Sets this `x` to `(x^2 mod modulus) - 2`, with no allocation once it and `square` have grown.
    pub fn square_less_two(&mut self, modulus: &Self, square: &mut Self) {
        // SAFETY: all are initialised, and GMP lets a result be an operand.
        unsafe {
            __gmpz_mul(square, self, self);
            __gmpz_mod(self, square, modulus);
            let x = &raw mut *self;
            __gmpz_sub_ui(x, x, 2);
        }
    }

    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let [mut gcd, mut x, mut y] = [Self::zero(), Self::zero(), Self::zero()];
        // SAFETY: all are initialised.
        unsafe { __gmpz_gcdext(&mut gcd, &mut x, &mut y, self, other) };
        [gcd, x, y]
    }

    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        let mut power = Self::zero();
        // SAFETY: all are initialised.
        unsafe { __gmpz_powm(&mut power, self, exponent, modulus) };
        power
    }
}

unsafe extern "C" {
    fn _fmpz_poly_mul(out: *mut Fmpz, a: *const Fmpz, a_len: i64, b: *const Fmpz, b_len: i64);
}

pub fn fmpz_poly_mul(a: &[Fmpz], b: &[Fmpz]) -> Vec<Fmpz> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let mut out: Vec<_> = (1..a.len() + b.len()).map(|_| Fmpz([0])).collect();
    // SAFETY: each pointer comes with its length, and the longer operand is first.
    unsafe { _fmpz_poly_mul(out.as_mut_ptr(), a.as_ptr(), a.len() as i64, b.as_ptr(), b.len() as i64) };
    out
}

/// FLINT holds an integer of up to 62 bits as the word itself, which needs no clearing.
pub fn small_fmpz_poly_mul(a: &[i64], b: &[i64]) -> Vec<i64> {
    assert!(a.len() >= b.len() && !b.is_empty());
    let mut out = vec![0; a.len() + b.len() - 1];
    // SAFETY: each pointer comes with its length, the longer operand is first, and the suite's values are all small.
    unsafe {
        _fmpz_poly_mul(out.as_mut_ptr().cast(), a.as_ptr().cast(), a.len() as i64, b.as_ptr().cast(), b.len() as i64)
    };
    out
}
