//! Euclid's method on polynomials, in quadratic time and in lanes.
//!
//! A *row* is a remainder `r` with the cofactors for which `r = u a + v b`. With the leading terms `p, p'` of one remainder
//! and `q, q'` of the next, whose degree is lower by `s + 1`, one pass clears two terms:
//!
//! ```text
//! row = q^2 row - (p q x + p' q - p q') x^s next
//! ```
//!
//! Under an odd prime below 2^62 the factor `q^2` stays, as a harmless unit, so no inverse is needed. Under other moduli the
//! row is divided by `q^2`, which fails if `q` is no unit.

use super::trimmed;
use crate::polynomial::algebra::Algebra;
use crate::system::memory;
use crate::word::Modulus;
use crate::{Error, Word};
use alloc::vec::Vec;

/// The terms that are combined at a time, if the modulus is below 2^30.
const BLOCK: usize = 16;

/// Two polynomials without leading zeros: the cofactors `u` and `v`, or consecutive remainders.
pub type Pair<W> = [Vec<W>; 2];
/// The cofactors of two consecutive remainders.
pub type Matrix<W> = [Pair<W>; 2];

/// Sets `a[i]` to `w[0] a[i] + w[1] b[i + 1] + w[2] b[i]`. Given the `inverse` of an odd modulus below 2^62, it also divides
/// by a power of two, as Montgomery's reduction does. The sum is below `3m^2`, so its high word is below `m`. Without
/// `inverse`, `w[0]` must be 1.
#[inline(always)]
fn combine<W: Word>(modulus: Modulus, inverse: Option<u64>, a: &mut [W], b: &[W], w: [u64; 3]) {
    let (m, b) = (modulus.value, &b[..=a.len()]);
    match inverse {
        Some(inverse) if m >> 30 == 0 => {
            let times = |x: u64, y: u64| (x as u32 as u64) * (y as u32 as u64);
            for (index, a) in a.chunks_exact_mut(BLOCK).enumerate() {
                let (b, mut results) = (&b[index * BLOCK..][..=BLOCK], [W::default(); BLOCK]);
                for i in 0..BLOCK {
                    let sum = times(w[0], a[i].into()) + times(w[1], b[i + 1].into()) + times(w[2], b[i].into());
                    let high = (sum.wrapping_sub(times(times(sum, inverse), m)) >> 32) as u32;
                    results[i] = W::truncate(high.min(high.wrapping_add(m as u32)).into());
                }
                a.copy_from_slice(&results);
            }
        }
        _ => combine_words(modulus, inverse, a, b, w),
    }
}

/// `combine`, one term at a time. It is not inlined, since in vector code the compiler would move each product into lanes and back.
#[inline(never)]
fn combine_words<W: Word>(modulus: Modulus, inverse: Option<u64>, a: &mut [W], b: &[W], w: [u64; 3]) {
    let (terms, times) = (a.iter_mut().zip(b.windows(2)), |x: u64, y: u64| x as u128 * y as u128);
    let Some(inverse) = inverse else {
        return terms.for_each(|(a, b)| {
            let sum = modulus.add(modulus.mul(w[1], b[1].into()), modulus.mul(w[2], b[0].into()));
            *a = modulus.plus(*a, W::truncate(sum));
        });
    };
    for (a, b) in terms {
        let sum = times(w[0], (*a).into()) + times(w[1], b[1].into()) + times(w[2], b[0].into());
        let multiple = times((sum as u64).wrapping_mul(inverse), modulus.value);
        *a = W::truncate(modulus.sub((sum >> 64) as u64, (multiple >> 64) as u64));
    }
}

/// Divides while the divisor's degree is at least `n - budget`, where `n >= budget` is the degree of `a`, and `b` is no longer.
///
/// Returns the last divisor, whose terms below degree `n - budget` may be wrong. Also returns the cofactors of that and of the
/// next remainder, which are empty unless they are `wanted`.
pub fn steps<W: Word>(
    algebra: &mut Algebra<W>,
    [a, b]: [&[W]; 2],
    budget: usize,
    wanted: bool,
) -> Result<(Vec<W>, Matrix<W>), Error> {
    let (modulus, n) = (algebra.modulus(), a.len() - 1);
    let inverse =
        (modulus.value % 2 == 1 && modulus.value >> 62 == 0 && algebra.is_prime()).then(|| modulus.word_inverse());
    // `x & !mask` and `(x | mask) + 1` widen a range to whole blocks.
    let mask = if modulus.value >> 30 == 0 { BLOCK - 1 } else { 0 };
    // A row is `start` zeros, then `r`, `u` and `v`, each padded with zeros. A read that starts before a part finds zeros there.
    let (start, width) =
        ((n + 2).next_multiple_of(BLOCK), if wanted { (budget + 1).next_multiple_of(BLOCK) } else { 0 });
    let (cofactors, mut buffer) = ([2 * start, 2 * start + width], W::zeros(4 * (start + width))?);
    let (mut row, mut next) = buffer.split_at_mut(2 * (start + width));
    row[start..][..a.len()].copy_from_slice(a);
    next[start..][..b.len()].copy_from_slice(b);
    if wanted {
        (row[cofactors[0]], next[cofactors[1]]) = (modulus.residue(1), modulus.residue(1));
    }
    let (floor, mut len, mut next_len) = (n - budget, a.len(), b.len());
    algebra.in_lanes(
        #[inline(always)]
        || {
            while next_len > floor {
                let top =
                    |row: &[W], len: usize| -> [u64; 2] { [row[start + len - 1].into(), row[start + len - 2].into()] };
                let ([q, q_next], done) = (top(next, next_len), n + 1 - next_len);
                let scale = if inverse.is_some() { 0 } else { modulus.reciprocal(W::truncate(q))?.into() };
                // Terms below `low` cannot affect any quotient within the budget.
                let low = (n + done).saturating_sub(2 * budget) & !mask;
                while len >= next_len {
                    let ([p, p_next], minus) = (top(row, len), |x: u64| modulus.sub(0, x));
                    let mut weights = match len - next_len {
                        0 => [modulus.mul(q, q), minus(modulus.mul(p, q)), 0],
                        _ => {
                            let lower = modulus.sub(modulus.mul(p, q_next), modulus.mul(p_next, q));
                            [modulus.mul(q, q), lower, minus(modulus.mul(p, q))]
                        }
                    };
                    if inverse.is_none() {
                        weights = weights.map(|weight| modulus.mul(weight, modulus.mul(scale, scale)));
                    }
                    let (shift, reach) = ((len - next_len).max(1), (done | mask) + 1);
                    let parts =
                        [(start + low, ((len - 1) | mask) + 1 - low), (cofactors[0], reach), (cofactors[1], reach)];
                    for &(first, count) in &parts[..if wanted { 3 } else { 1 }] {
                        combine(modulus, inverse, &mut row[first..][..count], &next[first - shift..], weights);
                    }
                    len = floor + trimmed(&row[start + floor..start + len]).len();
                }
                core::mem::swap(&mut row, &mut next);
                (len, next_len) = (next_len, len);
            }
            Ok(())
        },
    )?;
    let part = |row: &[W], first: usize, len: usize| memory::copy(trimmed(&row[first..][..len]));
    let pair = |row: &[W]| Ok::<_, Error>([part(row, cofactors[0], width)?, part(row, cofactors[1], width)?]);
    Ok((part(row, start, len)?, [pair(row)?, pair(next)?]))
}
