//! The types of coefficients, as values, so that little of the generator is generic.

use cyclotome::Coefficient;
use num_bigint::{BigInt, BigUint, Sign};

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    pub signed: bool,
    /// The size of a primitive type.
    pub bytes: Option<usize>,
}

impl Kind {
    /// The bits of the greatest value.
    pub fn bits(self) -> Option<usize> {
        self.bytes.map(|bytes| 8 * bytes - usize::from(self.signed))
    }

    pub fn holds(self, value: &BigInt) -> bool {
        let within = |value: &BigInt| self.bits().is_none_or(|bits| value.bits() <= bits as u64);
        if value.sign() == Sign::Minus { self.signed && within(&!value) } else { within(value) }
    }

    /// Returns `value` if the type holds it, and else the nearest value, after dropping a sign that it cannot have.
    pub fn fit(self, value: BigInt) -> BigInt {
        match (value.sign(), self.bits()) {
            _ if self.holds(&value) => value,
            (Sign::Minus, Some(bits)) if self.signed => BigInt::from(-1) << bits,
            (Sign::Plus, Some(bits)) => (BigInt::from(1) << bits) - 1,
            _ => self.fit(-value),
        }
    }

    /// Keeps the low bits of `value`, as a cast to a primitive type does.
    pub fn wrap(self, value: &BigInt) -> BigInt {
        let range = BigInt::from(1) << (8 * self.bytes.expect("the type is primitive"));
        let low = value & (&range - 1);
        if self.holds(&low) { low } else { low - range }
    }
}

/// A type of coefficient, and its conversions from and to the oracle's.
pub trait Term: Coefficient + Into<BigInt> + TryFrom<BigInt> {
    const KIND: Kind;

    fn narrow(value: &BigInt) -> Self {
        value.clone().try_into().ok().expect("the value was drawn to fit")
    }

    fn narrow_all(values: &[BigInt]) -> Vec<Self> {
        values.iter().map(Self::narrow).collect()
    }

    fn widen_all(values: Vec<Self>) -> Vec<BigInt> {
        values.into_iter().map(Into::into).collect()
    }
}

macro_rules! primitives {
    ($($kind:ty),*) => {$(
        impl Term for $kind {
            const KIND: Kind =
                Kind { name: stringify!($kind), signed: <$kind>::MIN != 0, bytes: Some(size_of::<$kind>()) };
        }
    )*};
}
primitives!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Term for BigUint {
    const KIND: Kind = Kind { name: "BigUint", signed: false, bytes: None };
}

impl Term for BigInt {
    const KIND: Kind = Kind { name: "BigInt", signed: true, bytes: None };
}
