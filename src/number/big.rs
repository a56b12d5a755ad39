//! The types of num-bigint.

use super::{Coefficient, Integer};
use alloc::{string::String, vec::Vec};

/// `BigUint` or `BigInt`, of num-bigint 0.5 or 0.4, as the features allow.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "cyclotome cannot use `{Self}` as a big integer",
    label = "not `BigUint` or `BigInt` of an enabled num-bigint",
    note = "the integers of num-bigint 0.4 need cyclotome's feature `num-bigint-04`, and those of 0.5 its feature `num-bigint`"
)]
pub trait BigInteger: Coefficient + Native {
    /// `BigInt`, of the same version.
    type WithSign: BigInteger;
}

/// num-bigint's own operations, which win on small operands because nothing is copied.
pub trait Native: Integer {
    fn limb_count(value: &Self) -> usize;
    fn native_mul(a: &Self, b: &Self) -> Self;
    fn native_div_rem(a: &Self, b: &Self) -> (Self, Self);
    fn native_pow(base: &Self, exponent: u32) -> Self;
    fn native_sqrt(value: &Self) -> Self;
    fn native_to_string(value: &Self, radix: u32) -> String;
}

/// Calls `build` on the limbs as 32-bit digits, the only form from which num-bigint builds a number.
#[inline]
fn with_halves<R>(limbs: &[u64], build: impl FnOnce(&[u32]) -> R) -> R {
    if cfg!(target_endian = "little") {
        build(bytemuck::cast_slice(limbs))
    } else {
        build(&limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect::<Vec<_>>())
    }
}

macro_rules! big_integer {
    ($kind:ty, $name:literal, $signed:literal, $negative:expr, $with_sign:expr) => {
        impl Coefficient for $kind {}

        impl BigInteger for $kind {
            type WithSign = BigInt;
        }

        impl Integer for $kind {
            const NAME: &'static str = $name;
            const SIGNED: bool = $signed;
            const BYTES: Option<usize> = None;

            #[inline]
            fn negative(value: &Self) -> bool {
                $negative(value)
            }

            #[inline]
            fn bit_length(value: &Self) -> u64 {
                value.bits()
            }

            #[inline]
            fn magnitude(value: &Self) -> impl Iterator<Item = u64> {
                value.iter_u64_digits()
            }

            #[inline]
            fn from_magnitude(negative: bool, limbs: &[u64]) -> Option<Self> {
                let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)];
                let negative = negative && !limbs.is_empty();
                ($signed || !negative).then(|| match *limbs {
                    [low] => $with_sign(negative, low.into()),
                    [low, high] => $with_sign(negative, ((high as u128) << 64 | low as u128).into()),
                    _ => $with_sign(negative, with_halves(limbs, BigUint::from_slice)),
                })
            }

            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                ($signed || value >= 0).then(|| $with_sign(value < 0, value.unsigned_abs().into()))
            }

            fn wrap(bits: u128) -> Self {
                bits.into()
            }
        }

        impl Native for $kind {
            #[inline]
            fn limb_count(value: &Self) -> usize {
                value.iter_u64_digits().len()
            }

            #[inline]
            fn native_mul(a: &Self, b: &Self) -> Self {
                a * b
            }

            #[inline]
            fn native_div_rem(a: &Self, b: &Self) -> (Self, Self) {
                num_integer::Integer::div_rem(a, b)
            }

            #[inline]
            fn native_pow(base: &Self, exponent: u32) -> Self {
                base.pow(exponent)
            }

            #[inline]
            fn native_sqrt(value: &Self) -> Self {
                value.sqrt()
            }

            #[inline]
            fn native_to_string(value: &Self, radix: u32) -> String {
                value.to_str_radix(radix)
            }
        }
    };
}

macro_rules! version {
    ($version:ident) => {
        const _: () = {
            use $version::{BigInt, BigUint, Sign};
            big_integer!(BigUint, "BigUint", false, |_| false, |_, magnitude: BigUint| magnitude);
            big_integer!(
                BigInt,
                "BigInt",
                true,
                |value: &BigInt| value.sign() == Sign::Minus,
                |negative, magnitude| {
                    BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, magnitude)
                }
            );
        };
    };
}

#[cfg(feature = "num-bigint")]
version!(num_bigint);
#[cfg(feature = "num-bigint-04")]
version!(num_bigint_04);
