//! Coefficients and moduli.

use super::Draws;
use super::draws::Entropy;
use super::kinds::Kind;
use super::oracle::natural;
use super::words::draw_prime;
use cyclotome::prime;
use num_bigint::BigInt;

/// Bounds the length of the longer operand times the bits of a big term, and so the size of a product.
const MOST_TOTAL_BITS: usize = 1 << 24;

fn power_of_two(bits: usize) -> BigInt {
    BigInt::from(1) << bits
}

fn random_bits(entropy: &mut Entropy, bits: usize) -> BigInt {
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| entropy.word()).collect();
    (natural(&limbs) >> (bits.wrapping_neg() % 64)).into()
}

/// Draws a modulus that `kind` holds. A few are not positive.
pub fn draw_modulus(draws: &mut Draws, kind: Kind) -> BigInt {
    const COMMON: [u64; 8] = [2, 2, 3, 65_521, 998_244_353, 998_244_353, 1_000_000_007, prime::GOLDILOCKS];
    // Every family is drawn, so that shrinking from one to another leaves the later choices in their places.
    let bits = draws.bits_near(&[30, 32, 64, 128], kind.bits().unwrap_or(1500));
    let common = BigInt::from(draws.pick(&COMMON));
    let near_power = power_of_two(bits) + draws.pick(&[0, -1, 1]);
    let random = random_bits(&mut draws.entropy(), bits) + 1;
    let word_bits = kind.bits().map_or(64, |bits| bits.min(64));
    let order = 1 << draws.up_to((word_bits / 2).min(20) + word_bits / 31 * 2);
    let with_roots = BigInt::from(draw_prime(draws, order, word_bits));
    let modulus = draws.pick(&[common, near_power, random, with_roots]);
    kind.fit(if draws.one_in(100) { 1 - modulus } else { modulus })
}

#[derive(Clone, Copy)]
enum Pattern {
    /// Every term is the extreme, which makes the sums as large as they can be.
    Constant,
    Random,
    /// The extreme, its neighbour, one and zero.
    Edges,
    /// A few terms among zeros.
    Sparse,
    /// A few runs among zeros.
    Clusters,
    /// Terms at every sixth degree, or every twelfth.
    Strided,
    /// Two terms in every fifty.
    Periodic,
    /// A row of Pascal's triangle. Times the same row with alternating signs, nearly everything cancels.
    Binomial,
}

#[derive(Clone, Copy)]
enum Signs {
    Positive,
    Negative,
    Alternating,
    Random,
}

/// What the terms of both operands have to suit.
pub struct Bounds<'a> {
    pub kind: Kind,
    pub modulus: Option<&'a BigInt>,
    pub longer_len: usize,
    /// The size of terms at which a product starts to overflow, if it can.
    pub critical_bits: Option<usize>,
}

/// The recipe for an operand.
pub struct Recipe {
    kind: Kind,
    pattern: Pattern,
    signs: Signs,
    extreme: BigInt,
    /// How many terms are outliers, and their bits.
    outliers: usize,
    outlier_bits: usize,
    entropy: Entropy,
}

impl Recipe {
    pub fn draw(draws: &mut Draws, &Bounds { kind, modulus, longer_len, critical_bits }: &Bounds) -> Self {
        use Pattern::*;
        let pattern = draws
            .pick(&[Constant, Constant, Random, Random, Random, Edges, Sparse, Clusters, Strided, Periodic, Binomial]);
        let signs = draws.pick(&[Signs::Positive, Signs::Negative, Signs::Alternating, Signs::Random]);
        let most_bits = kind.bits().unwrap_or((MOST_TOTAL_BITS / longer_len.max(1)).min(1 << 15));
        // An overflow hides the rest of a product, so most terms stay near or below the size at which one starts.
        let unbounded = draws.one_in(4);
        let most_bits = critical_bits.filter(|_| !unbounded).map_or(most_bits, |bits| most_bits.min(bits + 1));
        let edges = [critical_bits.unwrap_or(most_bits), 32, 64, kind.bits().unwrap_or(128)];
        let power = power_of_two(draws.bits_near(&edges, most_bits.min(3000)));
        // Of residues, `m - 1` is the greatest, and `m / 2` the greatest once they are centred.
        let modulus = modulus.unwrap_or(&power);
        let extreme = draws.pick(&[power.clone(), &power - 1, modulus - 1, modulus / 2]);
        let outliers = draws.pick(&[0, 0, 0, 0, 1, 3]);
        let outlier_bits = most_bits >> draws.up_to(3);
        Self { kind, pattern, signs, extreme, outliers, outlier_bits, entropy: draws.entropy() }
    }

    /// The words of an ordinary term.
    pub fn words(&self) -> usize {
        self.extreme.bits() as usize / 64 + 1
    }

    /// Returns `len` terms, which change only once in `run`, outliers apart.
    pub fn terms(mut self, len: usize, run: usize) -> Vec<BigInt> {
        let magnitudes = self.magnitudes(len.div_ceil(run));
        let mut terms = Vec::with_capacity(len);
        for (index, magnitude) in magnitudes.into_iter().enumerate() {
            let term = self.signed(index, magnitude);
            terms.resize(len.min(terms.len() + run), term);
        }
        for _ in 0..self.outliers.min(len) {
            // The ends are where a part of a product drops terms.
            let index = [0, len - 1, self.entropy.below(len), self.entropy.below(len)][self.entropy.below(4)];
            let magnitude = random_bits(&mut self.entropy, self.outlier_bits);
            terms[index] = self.signed(index, magnitude);
        }
        terms
    }

    fn signed(&mut self, index: usize, magnitude: BigInt) -> BigInt {
        let negative = match self.signs {
            Signs::Positive => false,
            Signs::Negative => true,
            Signs::Alternating => index % 2 == 1,
            Signs::Random => self.entropy.one_in(2),
        };
        self.kind.fit(if negative { -magnitude } else { magnitude })
    }

    fn magnitudes(&mut self, len: usize) -> Vec<BigInt> {
        let Self { pattern, extreme, entropy, .. } = self;
        let (bits, mut in_cluster, mut binomial) = (extreme.bits() as usize, true, BigInt::from(1));
        let row = bits.min(len.saturating_sub(1));
        let magnitude = |index: usize| match pattern {
            Pattern::Constant => extreme.clone(),
            Pattern::Random => random_bits(entropy, bits),
            Pattern::Edges => [extreme.clone(), &*extreme - 1, 1.into(), BigInt::ZERO][entropy.below(4)].clone(),
            Pattern::Sparse if entropy.one_in(len / 4 + 2) => random_bits(entropy, bits),
            Pattern::Sparse => BigInt::ZERO,
            Pattern::Clusters => {
                in_cluster ^= entropy.one_in(if in_cluster { len / 30 + 2 } else { len / 3 + 2 });
                if in_cluster { random_bits(entropy, bits) } else { BigInt::ZERO }
            }
            Pattern::Strided if index.is_multiple_of(6 << (bits % 2)) => random_bits(entropy, bits),
            Pattern::Periodic if [0, bits % 50].contains(&(index % 50)) => random_bits(entropy, bits),
            Pattern::Strided | Pattern::Periodic => BigInt::ZERO,
            Pattern::Binomial => {
                let next = &binomial * row.saturating_sub(index) / (index + 1);
                std::mem::replace(&mut binomial, next)
            }
        };
        (0..len).map(magnitude).collect()
    }
}
