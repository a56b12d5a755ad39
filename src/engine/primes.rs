//! The primes that products run modulo, and how much they can hold.

use crate::Backend;
use crate::kernel::arithmetic::float;
use crate::kernel::combine::MAX_PRIMES;
use crate::word::Modulus;

/// The longest transform is 2^`TWO_ADICITY`.
pub const TWO_ADICITY: u32 = 36;

/// The number `multiplier * 2^TWO_ADICITY + 1`.
pub const fn prime(multiplier: u64) -> Modulus {
    Modulus::new((multiplier << TWO_ADICITY) + 1)
}

/// The largest primes `k * 2^TWO_ADICITY + 1` below 2^49, which both the `f64` arithmetic and that on 52 bits accept.
pub static BUILT_IN: [Modulus; MAX_PRIMES] =
    [prime(8181), prime(8167), prime(8160), prime(8151), prime(8142), prime(8136), prime(8103), prime(8101)];

/// The prime for small coefficients, on `u32` lanes.
pub const SMALL: Modulus = Modulus::new(998_244_353);

/// A product of primes, in limbs, with a spare one.
pub type ProductLimbs = [u64; 8];

/// The constants of the Chinese remainder theorem for the first few primes.
#[derive(Clone, Copy)]
pub struct CrtTable {
    pub product: ProductLimbs,
    /// The product without each prime.
    pub cofactors: [ProductLimbs; MAX_PRIMES],
    /// The inverse of each cofactor modulo its prime.
    pub inverses: [u64; MAX_PRIMES],
    /// The capacity: `mantissa * 2^exponent` is just under `(1 - 2^-10) * product / 2`.
    mantissa: u64,
    exponent: u32,
}

const fn times(mut limbs: ProductLimbs, factor: u64) -> ProductLimbs {
    let (mut i, mut carry) = (0, 0);
    while i < limbs.len() {
        let product = limbs[i] as u128 * factor as u128 + carry;
        (limbs[i], carry) = (product as u64, product >> 64);
        i += 1;
    }
    limbs
}

pub const fn bit_length(limbs: &ProductLimbs) -> u32 {
    let mut top = limbs.len() - 1;
    while top > 0 && limbs[top] == 0 {
        top -= 1;
    }
    64 * (top as u32 + 1) - limbs[top].leading_zeros()
}

/// The 64 bits from `position` up.
pub const fn bits_at(limbs: &ProductLimbs, position: u32) -> u64 {
    let index = position as usize / 64;
    ((limbs[index] as u128 | (limbs[index + 1] as u128) << 64) >> (position % 64)) as u64
}

/// The constants for the first `count` of some `primes`.
pub const fn crt_table(primes: &[Modulus], count: usize) -> CrtTable {
    const ONE: ProductLimbs = [1, 0, 0, 0, 0, 0, 0, 0];
    let (mut product, mut cofactors, mut inverses) = (ONE, [ONE; MAX_PRIMES], [1; MAX_PRIMES]);
    let mut i = 0;
    while i < count {
        product = times(product, primes[i].value);
        let mut j = 0;
        while j < count {
            if i != j {
                cofactors[i] = times(cofactors[i], primes[j].value);
                inverses[i] = primes[i].mul(inverses[i], primes[i].inverse(primes[i].reduce(primes[j].value)));
            }
            j += 1;
        }
        i += 1;
    }
    let dropped = bit_length(&product) - 40;
    let top = bits_at(&product, dropped);
    CrtTable { product, cofactors, inverses, mantissa: top - top.div_ceil(1 << 9), exponent: dropped - 1 }
}

const fn table(count: usize) -> CrtTable {
    crt_table(&BUILT_IN, count)
}

static TABLES: [CrtTable; MAX_PRIMES] =
    [table(1), table(2), table(3), table(4), table(5), table(6), table(7), table(8)];

impl CrtTable {
    pub fn of(count: usize) -> &'static Self {
        &TABLES[count - 1]
    }

    /// The largest `b` such that any sum of `terms` products, each at most 2^`b` in magnitude, is recovered.
    pub fn product_bits(&self, terms: u64) -> u32 {
        // `floor(log2(mantissa / terms))` is the difference of the logarithms, less 1 if the mantissa has lower top bits.
        let (mantissa_log, terms_log) = (self.mantissa.ilog2(), terms.ilog2());
        let short = (self.mantissa << (63 - mantissa_log)) < (terms << (63 - terms_log));
        (self.exponent + mantissa_log).saturating_sub(terms_log + short as u32)
    }
}

/// The moduli of one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primes {
    /// One prime below 2^30, on `u32` lanes.
    Small(Modulus),
    /// One prime of the caller's, on `u64` or `f64` lanes.
    Own(Modulus),
    /// This many of `BUILT_IN`.
    BuiltIn(usize),
}

impl Primes {
    /// The cheapest primes that recover any sum of `terms` products, each at most 2^`product_bits` in magnitude,
    /// with transforms of up to `len` coefficients.
    pub fn covering(product_bits: u32, terms: usize, len: usize) -> Option<Self> {
        if product_bits < 30 && (terms as u64) << product_bits <= SMALL.value / 2 && len <= 1 << SMALL.two_adicity() {
            return Some(Self::Small(SMALL));
        }
        (1..=MAX_PRIMES)
            .find(|&count| CrtTable::of(count).product_bits(terms as u64) >= product_bits)
            .map(Self::BuiltIn)
    }

    /// The prime modulus of a product as its only prime, if a kernel takes it and it has roots for a transform of `len`.
    #[inline]
    pub fn of_modulus(prime: Modulus, len: usize, backend: Backend) -> Option<Self> {
        let small = (3..1 << 30).contains(&prime.value).then_some(Self::Small(prime));
        let own = float::MODULI.contains(&prime.value).then_some(Self::Own(prime));
        [small, own].into_iter().flatten().find(|primes| primes.has_roots(len, backend))
    }

    /// The cheaper of what `of_modulus` and `covering` gave. Lanes of 32 bits beat all others.
    pub fn cheaper(of_modulus: Option<Self>, covering: Option<Self>) -> Option<Self> {
        match (of_modulus, covering) {
            (Some(Self::Small(_)), _) | (Some(_), Some(Self::BuiltIn(_))) => of_modulus,
            _ => covering,
        }
    }

    /// The residues in a vector.
    #[inline]
    pub fn lanes(&self, backend: Backend) -> usize {
        if let Self::Small(_) = self { backend.lanes32() } else { backend.lanes64() }
    }

    /// Whether there are roots of unity for a transform of `len` coefficients. It stops at leaves of one vector, so it
    /// needs a root whose order is the count of those leaves.
    #[inline]
    pub fn has_roots(&self, len: usize, backend: Backend) -> bool {
        len.next_power_of_two().ilog2() <= self.moduli()[0].two_adicity() + self.lanes(backend).ilog2()
    }

    pub fn moduli(&self) -> &[Modulus] {
        match self {
            Self::Small(prime) | Self::Own(prime) => core::slice::from_ref(prime),
            Self::BuiltIn(count) => &BUILT_IN[..*count],
        }
    }

    pub fn count(self) -> usize {
        self.moduli().len()
    }

    pub fn word_bytes(self) -> usize {
        if let Self::Small(_) = self { 4 } else { 8 }
    }
}
