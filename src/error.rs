//! The one error type.

use core::fmt;

/// Why a result could not be given. Each message names the value at fault and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A modulus that must be prime is not.
    NotPrime {
        /// The modulus.
        modulus: u64,
    },
    /// A residue that has to be divided by shares a factor with the modulus.
    NotInvertible {
        /// The residue.
        element: u64,
        /// The modulus.
        modulus: u64,
        /// Their greatest common divisor.
        factor: u64,
    },
    /// A residue that has to be divided by shares a factor with a modulus of more than a word.
    NotInvertibleWide {
        /// The length of their greatest common divisor.
        factor_bits: u64,
        /// The low 64 bits of that divisor.
        factor_low: u64,
    },
    /// A series has a constant term for which the function is undefined.
    ConstantTerm {
        /// The constant term, as a residue.
        found: u64,
        /// What it has to be.
        requirement: &'static str,
    },
    /// A series has no square root.
    NoSquareRoot {
        /// The degree of its lowest nonzero term.
        degree: usize,
        /// The coefficient of that term.
        coefficient: u64,
    },
    /// A logarithm or exponential would have to divide by the prime.
    TooManyTerms {
        /// The number of terms that was asked for.
        len: usize,
        /// The prime.
        prime: u64,
    },
    /// Two points of an interpolation are equal as residues.
    RepeatedPoint {
        /// The place of the earlier one.
        first: usize,
        /// The place of the later one.
        second: usize,
    },
    /// The divisor reduces to the zero polynomial.
    ZeroPolynomial,
    /// A coefficient of an exact product, or a value rebuilt from residues, does not fit the output type.
    Overflow {
        /// The first coefficient that does not fit.
        index: usize,
        /// The name of the output type.
        output: &'static str,
    },
    /// An array has another number of terms than its shape says.
    ShapeMismatch {
        /// The number of terms.
        len: usize,
        /// The product of the axes, or `usize::MAX` if that is more.
        expected: usize,
    },
    /// Two arrays differ in their number of axes.
    AxisCount {
        /// The number of axes of the first.
        first: usize,
        /// The number of axes of the second.
        second: usize,
    },
    /// A prime has no root of unity of the order that is needed.
    NoRootOfUnity {
        /// The order, which does not divide `prime - 1`.
        order: u64,
        /// The prime.
        prime: u64,
    },
    /// A root of unity has another order than the transform needs.
    WrongRootOrder {
        /// The root that was given.
        root: u64,
        /// Its multiplicative order, or 0 if it is a multiple of the prime.
        order: u64,
        /// The order that is needed.
        expected: u64,
        /// The prime.
        prime: u64,
    },
    /// The modulus of a [`WidePlan`](crate::ntt::WidePlan) is no odd prime.
    NotOddPrime {
        /// The limbs of the modulus, with leading zeros.
        modulus: [u64; 6],
    },
    /// The prime of a [`WidePlan`](crate::ntt::WidePlan) has no root of unity of the order that is needed.
    TooFewRoots {
        /// The order, which is a power of two.
        order: u64,
        /// The largest power of two that divides `prime - 1`.
        largest: u64,
    },
    /// The root of a [`WidePlan`](crate::ntt::WidePlan) has another order than the transform needs.
    WrongWideRoot {
        /// The order of the root is 2 to this power. `None` if it is no power of two, or the root is zero.
        log_order: Option<u32>,
        /// The order that is needed.
        expected: u64,
    },
    /// Two plans that must share their prime do not.
    DifferentPrimes {
        /// The prime of the first.
        first: u64,
        /// The prime of the second.
        second: u64,
    },
    /// A transform cannot have this length.
    InvalidLength {
        /// The length.
        len: usize,
        /// What it has to be.
        requirement: &'static str,
    },
    /// A coset was to be shifted by a multiple of the prime.
    ZeroShift,
    /// Two moduli of a basis share a factor.
    NotCoprime {
        /// The earlier modulus.
        first: u64,
        /// The later modulus.
        second: u64,
        /// Their greatest common divisor.
        factor: u64,
    },
    /// A modulus of a basis is zero.
    ZeroModulus {
        /// Its place in the list.
        index: usize,
    },
    /// The residues given to a basis are not one for each modulus.
    ResidueCount {
        /// The number of residues, or of slices of them.
        found: usize,
        /// The number of moduli.
        expected: usize,
    },
    /// The slices of residues given to a basis differ in length.
    UnevenResidues {
        /// The place of the first slice that differs from slice 0.
        index: usize,
        /// Its length.
        len: usize,
        /// The length of slice 0.
        expected: usize,
    },
    /// A text holds a character that is no digit.
    InvalidDigit {
        /// The character.
        found: char,
        /// Its offset in bytes.
        position: usize,
        /// The radix.
        radix: u32,
    },
    /// A text holds no digit.
    NoDigits,
    /// A radix is outside 2 to 36.
    InvalidRadix {
        /// The radix.
        radix: u32,
    },
    /// The radix of a product of digits is 0 or 1.
    RadixTooSmall {
        /// The radix.
        radix: u64,
    },
    /// An operand of a product of digits has a digit that is not below the radix.
    DigitTooLarge {
        /// The digit.
        digit: u64,
        /// Its place in its operand.
        index: usize,
        /// The radix.
        radix: u64,
    },
    /// The divisor of an integer is zero.
    DivisionByZero,
    /// A root of even degree of a negative number was asked for.
    NegativeRoot,
    /// A root of degree 0 was asked for.
    ZeroDegree,
    /// The exponent of a modular power is negative.
    NegativeExponent,
    /// A modulus is zero or negative.
    ModulusNotPositive,
    /// The residues of a [`Ring`](crate::ring::Ring) do not fit its words.
    ModulusTooLarge {
        /// The bits that the greatest residue needs.
        bits: u32,
        /// The bits of a word.
        word_bits: u32,
    },
    /// The size that a [`Matrix`](crate::ring::Matrix) states for the terms of its vectors is outside 1 to 64 bits.
    InvalidBits {
        /// The size.
        bits: u32,
    },
    /// A term of a vector is larger than its [`Matrix`](crate::ring::Matrix) allows. The term may be secret, so it is not named.
    TermOutOfRange {
        /// Terms must lie within `±2^(bits - 1)`.
        bits: u32,
    },
    /// The processor lacks a backend.
    UnsupportedBackend {
        /// The backend.
        backend: crate::Backend,
    },
    /// A product does not fit the memory limit of a [`Context`](crate::Context), even in pieces.
    MemoryLimit {
        /// A limit that would do, in bytes. In work of several products, a later one may need more.
        needed: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// The system refused an allocation.
    OutOfMemory {
        /// Its size.
        bytes: usize,
    },
    /// A result would be longer than the library can compute or address.
    TooLarge {
        /// Its length in limbs or coefficients, or `u64::MAX` if that is more.
        len: u64,
        /// The greatest length.
        limit: u64,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotPrime { modulus } => {
                write!(f, "the modulus {modulus} is not prime; choose a prime, such as 998244353")
            }
            Self::NotInvertible { element: 0, modulus, factor } => write!(
                f,
                "0 has no inverse modulo {modulus}, as they share the factor {factor}; the term that is divided by \
                 must not be zero"
            ),
            Self::NotInvertible { element, modulus, factor } => write!(
                f,
                "{element} has no inverse modulo {modulus}, as they share the factor {factor}; change one of them"
            ),
            Self::NotInvertibleWide { factor_bits: ..=64, factor_low } => write!(
                f,
                "a divisor has no inverse, as it shares the factor {factor_low} with the modulus; change one of them"
            ),
            Self::NotInvertibleWide { factor_bits, factor_low } => write!(
                f,
                "a divisor has no inverse, as it shares with the modulus a factor of {factor_bits} bits, which is \
                 {factor_low} modulo 2^64; change one of them"
            ),
            Self::ConstantTerm { found, requirement } => {
                write!(f, "the constant term of the series is {found}; it must be {requirement}")
            }
            Self::NoSquareRoot { degree, coefficient } => write!(
                f,
                "the series has no square root, because of its term {coefficient}x^{degree}; the lowest term needs an \
                 even degree and a square coefficient, and modulo 2 every term does"
            ),
            Self::TooManyTerms { len, prime } => {
                write!(
                    f,
                    "{len} terms would need a division by {prime}; ask for at most {prime}, or use a larger prime"
                )
            }
            Self::RepeatedPoint { first, second } => {
                write!(f, "points {first} and {second} are equal as residues; remove one of them")
            }
            Self::ZeroPolynomial => write!(f, "the divisor reduces to zero; it needs a nonzero coefficient"),
            Self::Overflow { index, output } => {
                write!(
                    f,
                    "coefficient {index} of the result does not fit {output}; ask for a wider type, such as BigInt"
                )
            }
            Self::ShapeMismatch { len, expected } => {
                write!(f, "an array has {len} terms, but its shape holds {expected}; give one term for each place")
            }
            Self::AxisCount { first, second } => {
                write!(f, "the shapes have {first} and {second} axes; add axes of length 1 to the shorter")
            }
            Self::NoRootOfUnity { order, prime } => write!(
                f,
                "{prime} has no root of unity of order {order}, which does not divide {}; the largest power of two \
                 that does is {}",
                prime.saturating_sub(1),
                prime.saturating_sub(1) & prime.saturating_sub(1).wrapping_neg()
            ),
            Self::WrongRootOrder { root, order: 0, expected, prime } => {
                write!(f, "the root {root} is zero modulo {prime}; give a root of unity of order {expected}")
            }
            Self::WrongRootOrder { root, order, expected, prime } => {
                write!(f, "the root {root} has order {order} modulo {prime}, not {expected}; ")?;
                match order.checked_rem(expected) {
                    Some(0) if Some(order) == prime.checked_sub(1) => {
                        write!(f, "it is a primitive root, so raise it to the power {}", order / expected)
                    }
                    Some(0) => write!(f, "raise it to the power {}", order / expected),
                    _ => write!(f, "prime::root_of_unity finds one that has"),
                }
            }
            Self::NotOddPrime { modulus } => {
                let top = modulus.iter().rposition(|&limb| limb != 0).unwrap_or(0);
                write!(f, "the modulus {:#x}", modulus[top])?;
                modulus[..top].iter().rev().try_for_each(|limb| write!(f, "{limb:016x}"))?;
                write!(f, " is no odd prime; choose one, such as the order of BN254")
            }
            Self::TooFewRoots { order, largest } => write!(
                f,
                "the prime p has no root of unity of order {order}; the largest power of two that divides p - 1 is \
                 {largest}, so use a shorter transform or another prime"
            ),
            Self::WrongWideRoot { log_order: Some(log), expected } if log > expected.trailing_zeros() => {
                let excess = log - expected.trailing_zeros();
                write!(f, "the root has order 2^{log}, not {expected}; raise it to the power 2^{excess}")
            }
            Self::WrongWideRoot { log_order: Some(log), expected } => {
                write!(f, "the root has order 2^{log}, not {expected}; give a root of unity of that order")
            }
            Self::WrongWideRoot { log_order: None, expected } => write!(
                f,
                "the root is no root of unity of order {expected}, nor of any power of two; give one as plain limbs, \
                 least significant first, and not in Montgomery form"
            ),
            Self::DifferentPrimes { first, second } => {
                write!(f, "the plans are modulo {first} and {second}; make both modulo one prime")
            }
            Self::InvalidLength { len, requirement } => {
                write!(f, "the length {len} is invalid; it must be {requirement}")
            }
            Self::ZeroShift => write!(f, "the coset shift is zero modulo the prime; give a nonzero residue"),
            Self::NotCoprime { first, second, factor } => {
                write!(f, "the moduli {first} and {second} share the factor {factor}; replace one of them")
            }
            Self::ZeroModulus { index } => {
                write!(f, "modulus {index} of its list is zero; every modulus must be at least 1")
            }
            Self::ResidueCount { found, expected } => {
                write!(f, "there are {found} residues for {expected} moduli; give one for each modulus")
            }
            Self::UnevenResidues { index, len, expected } => {
                write!(f, "slice {index} has {len} residues, but slice 0 has {expected}; give slices of one length")
            }
            Self::InvalidDigit { found, position, radix } => {
                write!(f, "{found:?} at byte {position} is not a digit in radix {radix}; remove it or change the radix")
            }
            Self::NoDigits => write!(f, "the text has no digits; write zero as 0"),
            Self::InvalidRadix { radix } => write!(f, "the radix {radix} is invalid; it must be from 2 to 36"),
            Self::RadixTooSmall { radix } => write!(f, "the radix {radix} has too few digits; it must be at least 2"),
            Self::DigitTooLarge { digit, index, radix } => {
                write!(f, "the digit {digit} at index {index} is not below the radix {radix}; carry it first")
            }
            Self::DivisionByZero => write!(f, "the divisor is zero; give another"),
            Self::NegativeRoot => {
                write!(f, "a negative number has no square root, nor any of even degree; give its magnitude")
            }
            Self::ZeroDegree => write!(f, "a root cannot have degree 0; the degree must be at least 1"),
            Self::NegativeExponent => write!(f, "the exponent is negative; invert the base, and give the magnitude"),
            Self::ModulusNotPositive => write!(f, "the modulus is not positive; it must be at least 1"),
            Self::ModulusTooLarge { bits, word_bits } => {
                write!(f, "the residues need {bits} bits; the modulus of these words must be at most 2^{word_bits}")
            }
            Self::InvalidBits { bits } => write!(f, "terms cannot have {bits} bits; state from 1 to 64"),
            Self::TermOutOfRange { bits } => {
                write!(
                    f,
                    "a term of the vector lies outside ±2^{}; make the matrix for more bits",
                    bits.saturating_sub(1)
                )
            }
            Self::UnsupportedBackend { backend } => {
                write!(f, "this processor has no {backend} backend; Backend::available lists those that it has")
            }
            Self::MemoryLimit { needed, limit } => {
                write!(f, "the memory limit of {limit} bytes is too low; raise it to at least {needed} bytes")
            }
            Self::OutOfMemory { bytes } => {
                write!(
                    f,
                    "out of memory allocating {bytes} bytes; free some, or for a product set a memory limit to work in pieces"
                )
            }
            Self::TooLarge { len, limit } => {
                write!(f, "the result would have {len} limbs or coefficients; split the work to stay within {limit}")
            }
        }
    }
}

impl core::error::Error for Error {}

/// Unwraps for the functions that cannot return an error, and panic as `std` does when memory runs out.
#[track_caller]
pub fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
