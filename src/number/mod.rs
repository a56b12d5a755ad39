//! The integer types that the library takes, behind sealed traits.

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod big;

use crate::Error;
use crate::system::memory::{self, Headroom};
use crate::word::Modulus;
use alloc::vec::Vec;
use core::any::Any;

/// A coefficient of a polynomial: a primitive integer, or `BigUint` or `BigInt` of an enabled num-bigint.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "cyclotome cannot use `{Self}` as a coefficient",
    label = "not a primitive integer, nor an integer of an enabled num-bigint",
    note = "the integers of num-bigint 0.4 need cyclotome's feature `num-bigint-04`, and those of 0.5 its feature `num-bigint`"
)]
pub trait Coefficient: Integer {}

/// A primitive integer of 8 to 128 bits.
///
/// The trait is sealed.
pub trait Primitive: Coefficient + Copy {}

/// The word of a transform or a series: `u32` or `u64`.
///
/// The trait is sealed.
pub trait Word: Primitive + crate::word::Unsigned {}

impl Word for u32 {}
impl Word for u64 {}

/// What the library needs of an integer type. Its methods take no `self`, so that they never clash with a caller's
/// method of the same name.
pub trait Integer: Clone + Default + Send + Sync + 'static {
    const NAME: &'static str;
    const SIGNED: bool;
    /// The size of a primitive type, or `None` for a big integer.
    const BYTES: Option<usize>;
    /// Whether it is a primitive type of up to 64 bits.
    const IS_WORD: bool = matches!(Self::BYTES, Some(..=8));

    fn negative(value: &Self) -> bool;
    /// The count of bits in the magnitude.
    fn bit_length(value: &Self) -> u64;
    /// The limbs of the magnitude, perhaps with leading zeros.
    fn magnitude(value: &Self) -> impl Iterator<Item = u64>;
    /// Returns `None` if the value does not fit.
    fn from_magnitude(negative: bool, limbs: &[u64]) -> Option<Self>;

    /// Returns `None` if the value does not fit.
    #[inline]
    fn from_i128(value: i128) -> Option<Self> {
        Self::from_magnitude(value < 0, &[value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64])
    }

    /// Returns the value if its magnitude is below 2^63.
    #[inline]
    fn to_i64(value: &Self) -> Option<i64> {
        let mut limbs = Self::magnitude(value);
        let magnitude = i64::try_from(limbs.next().unwrap_or(0)).ok().filter(|_| limbs.all(|limb| limb == 0))?;
        Some(if Self::negative(value) { -magnitude } else { magnitude })
    }

    /// The bytes of values of a primitive type. For big integers the slice is empty.
    fn bytes(_: &[Self]) -> &[u8] {
        &[]
    }

    fn bytes_mut(_: &mut [Self]) -> &mut [u8] {
        &mut []
    }

    fn zeros(len: usize) -> Result<Vec<Self>, Error> {
        memory::collect((0..len).map(|_| Self::default()))
    }

    /// Converts `bits`. A primitive type keeps only the low bits that fit it.
    fn wrap(bits: u128) -> Self;
}

macro_rules! primitives {
    ($($kind:ty),*) => {$(
        impl Coefficient for $kind {}
        impl Primitive for $kind {}

        impl Integer for $kind {
            const NAME: &'static str = stringify!($kind);
            const SIGNED: bool = <$kind>::MIN != 0;
            const BYTES: Option<usize> = Some(size_of::<$kind>());

            #[inline]
            fn negative(value: &Self) -> bool {
                Self::SIGNED && (*value as i128) < 0
            }

            #[inline]
            fn bit_length(value: &Self) -> u64 {
                (128 - (value.abs_diff(0) as u128).leading_zeros()).into()
            }

            #[inline]
            fn magnitude(value: &Self) -> impl Iterator<Item = u64> {
                let magnitude = value.abs_diff(0) as u128;
                [magnitude as u64, (magnitude >> 64) as u64].into_iter().take(size_of::<$kind>().div_ceil(8))
            }

            #[inline]
            fn from_magnitude(negative: bool, limbs: &[u64]) -> Option<Self> {
                let magnitude = limbs.iter().try_rfold(0u128, |high, &limb| (high >> 64 == 0).then_some(high << 64 | limb as u128))?;
                if negative { 0i128.checked_sub_unsigned(magnitude)?.try_into().ok() } else { magnitude.try_into().ok() }
            }

            #[inline]
            fn bytes(values: &[Self]) -> &[u8] {
                bytemuck::cast_slice(values)
            }

            #[inline]
            fn bytes_mut(values: &mut [Self]) -> &mut [u8] {
                bytemuck::cast_slice_mut(values)
            }

            #[inline]
            fn zeros(len: usize) -> Result<Vec<Self>, Error> {
                memory::zeros(len)
            }

            #[inline]
            fn wrap(bits: u128) -> Self {
                bits as $kind
            }
        }
    )*};
}
primitives!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// Makes an integer of the caller's type, or returns `None` if the value does not fit the type.
#[inline]
pub fn build<T: Integer>(headroom: &mut Headroom, negative: bool, magnitude: &[u64]) -> Result<Option<T>, Error> {
    if T::BYTES.is_none() {
        // On a big-endian processor the limbs are first copied as 32-bit digits, which doubles the memory.
        headroom.allow(magnitude.len() << cfg!(target_endian = "big") as usize)?;
    }
    Ok(T::from_magnitude(negative, magnitude))
}

/// Copies a caller's integer.
#[inline]
pub fn duplicate<T: Integer>(headroom: &mut Headroom, value: &T) -> Result<T, Error> {
    if T::BYTES.is_none() {
        headroom.allow(limb_count(value))?;
    }
    Ok(value.clone())
}

/// The count of limbs in the magnitude, without leading zeros.
#[inline]
pub fn limb_count<T: Integer>(value: &T) -> usize {
    T::bit_length(value).div_ceil(64) as usize
}

/// Returns `value` as a `Same`, where generic code knows that to be its type and the compiler does not. Panics if it is
/// not.
pub fn same_type<Same: 'static>(value: impl Any) -> Same {
    let slot: &mut dyn Any = &mut Some(value);
    slot.downcast_mut::<Option<Same>>().and_then(Option::take).expect("the types are the same")
}

/// Returns `value` modulo a word, in `0..modulus`. `limbs` is scratch.
#[inline]
pub fn residue<T: Integer>(value: &T, modulus: Modulus, limbs: &mut Vec<u64>) -> Result<u64, Error> {
    limbs.clear();
    memory::reserve(limbs, limb_count(value))?;
    limbs.extend(T::magnitude(value));
    let residue = modulus.reduce_limbs(limbs);
    Ok(if T::negative(value) { modulus.sub(0, residue) } else { residue })
}
