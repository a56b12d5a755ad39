//! The shape of a matrix, and the choice of primes and pieces for it.

use super::RingTables;
use crate::arch::isa::{Isa, multiversion};
use crate::engine::primes::{CrtTable, crt_table, prime};
use crate::word::Modulus;

/// Three primes hold 2^40 products of a whole term of the vector by half of an entry.
pub const MOST_PRIMES: usize = 3;
/// The most transforms that are kept for one entry.
pub const MOST_PLANES: usize = 2 * MOST_PRIMES;

/// The largest primes of their form that floats take. The engine's lie just below 2^49, and would hold one bit less of a bound
/// that is a power of two, as those of TFHE are.
pub static PRIMES: [Modulus; MOST_PRIMES] = [prime(10237), prime(10200), prime(10195)];

/// The constants of the first `count` primes.
#[inline]
pub fn crt_table_of(count: usize) -> &'static CrtTable {
    static TABLES: [CrtTable; MOST_PRIMES] = [crt_table(&PRIMES, 1), crt_table(&PRIMES, 2), crt_table(&PRIMES, 3)];
    &TABLES[count - 1]
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    /// The terms of a vector lie within `±2^(bits - 1)`. From 1 to 64.
    pub bits: u32,
}

impl Shape {
    /// Whether all the `terms` are in range. The time does not tell which one is not.
    #[cfg_attr(on_demand, inline)]
    pub fn admits(self, isa: Isa, terms: &[i64]) -> bool {
        let Some(width) = 1u64.checked_shl(self.bits) else { return true };
        // The top bit is the borrow of `width - raised`. A magnitude or a comparison would become a branch on some targets.
        let excess = |term: i64| {
            let raised = (term as u64).wrapping_add(width / 2);
            !width & raised | !(width ^ raised) & width.wrapping_sub(raised)
        };
        multiversion!(isa, terms.iter().fold(0, |all, &term| all | excess(term))) >> 63 == 0
    }
}

/// How the entries of a matrix are cut. More pieces need fewer primes, and so fewer transforms of the vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    pub primes: usize,
    pub pieces: usize,
    /// A piece lies within `±2^(piece_bits - 1)`.
    pub piece_bits: u32,
}

impl Cut {
    /// The transforms that are kept for one entry.
    #[inline]
    pub fn planes(self) -> usize {
        self.primes * self.pieces
    }

    #[cfg_attr(on_demand, inline)]
    pub fn cheapest(ring: &RingTables, shape: Shape) -> Self {
        let entry_bits = (2 * ring.modulus - 1).ilog2().max(1);
        let products = (ring.len as u64).saturating_mul(shape.columns as u64).clamp(1, 1 << 40);
        let cuts = (1..=MOST_PRIMES).filter_map(|primes| {
            // A product is at most 2^(piece_bits - 1) 2^(bits - 1) in magnitude.
            let most_bits =
                (crt_table_of(primes).product_bits(products) + 2).checked_sub(shape.bits).filter(|&bits| bits > 0)?;
            let pieces = entry_bits.div_ceil(most_bits);
            Some(Self { primes, pieces: pieces as usize, piece_bits: entry_bits.div_ceil(pieces) })
        });
        // Costs are in layers of a transform. Converting in or out costs about 4, and a product by a kept word 3.
        let (transform, rows, columns) = (u128::from(ring.size.ilog2()) + 4, shape.rows as u128, shape.columns as u128);
        let cost = |cut: &Self| {
            cut.primes as u128 * columns * transform + cut.planes() as u128 * rows * (transform + 3 * columns)
        };
        cuts.filter(|cut| cut.planes() <= MOST_PLANES).min_by_key(cost).expect("the most primes need only two pieces")
    }

    /// Moves piece number `index` out of `rest`, which holds what the earlier pieces have left of some entries.
    #[inline]
    pub fn take_piece(self, index: usize, pieces: &mut [i64], rest: &mut [i64]) {
        if index + 1 == self.pieces {
            return pieces.copy_from_slice(rest);
        }
        for (piece, rest) in pieces.iter_mut().zip(rest) {
            *piece = *rest << (64 - self.piece_bits) >> (64 - self.piece_bits);
            *rest = (*rest >> self.piece_bits) - (*piece >> 63);
        }
    }
}

#[test]
fn typical_matrices_take_few_primes() {
    let is_taken =
        |prime: &Modulus| prime.is_prime() && crate::kernel::arithmetic::float::MODULI.contains(&prime.value);
    assert!(PRIMES.iter().all(is_taken));
    let cut = |len, modulus_bits: u32, rows, columns, bits| {
        let ring = RingTables::new(len, true, 1 << modulus_bits, Isa::Portable).unwrap();
        let cut = Cut::cheapest(&ring, Shape { rows, columns, bits });
        (cut.primes, cut.pieces)
    };
    assert_eq!(cut(256, 13, 3, 3, 4), (1, 1));
    assert_eq!(cut(1024, 32, 2, 4, 10), (1, 2));
    assert_eq!(cut(2048, 64, 2, 2, 23), (2, 1));
    assert_eq!(cut(4096, 64, 4, 8, 23), (3, 1));
}
