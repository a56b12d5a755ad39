//! Lehmer's method: the leading two limbs of the values give about a limb's worth of steps, applied in one pass.
//!
//! The steps multiply to a matrix `[[a, b], [c, d]]` of natural numbers with determinant 1. It changes the values
//! `(x, y)`, and each row `(u, v)` of the [reduction's](super::reduction) matrix:
//!
//! ```text
//! (x, y) = (d x - b y,  a y - c x)
//! (u, v) = (a u + c v,  b u + d v)
//! ```
//!
//! The matrix is found from `x >> k` and `y >> k`. The dropped bits move a new value by less than `2^k` times an entry.
//! So the new `x` and `y` are positive if both shortened values end above every entry.

use super::reduction::{Pair, Reduction};
use crate::Error;
use crate::system::memory;
use crate::word::reciprocal::join;
use crate::word::slices::bits_at;

/// A product of steps. Its entries are below 2^63, so that two products by limbs and a carry fit two limbs.
#[derive(Clone, Copy, PartialEq, Eq)]
struct WordMatrix([[u64; 2]; 2]);

const ENTRY_BOUND: u128 = 1 << 63;
const IDENTITY: WordMatrix = WordMatrix([[1, 0], [0, 1]]);

/// Takes the steps that the leading limbs show, and returns whether there are any. If the values have `n >= 3` limbs,
/// both stay at least 2^(64 (`n` - 2)).
pub fn step(reduction: &mut Reduction) -> Result<bool, Error> {
    let len = reduction.values.len();
    let [x, y] = &reduction.values.0;
    let start = (64 * len as u64 - (x[len - 1] | y[len - 1]).leading_zeros() as u64).saturating_sub(128);
    let top = |value: &[u64]| join(bits_at(value, start + 64), bits_at(value, start));
    let leading = [top(x), top(y)];
    let matrix = match leading[0] | leading[1] {
        ..ENTRY_BOUND => word_gcd_steps(leading[0] as u64, leading[1] as u64),
        _ => match leading_steps(leading) {
            IDENTITY if len <= 2 => last_steps(leading),
            matrix => matrix,
        },
    };
    if matrix == IDENTITY {
        return Ok(false);
    }
    matrix.reduce(&mut reduction.values);
    reduction.rows.iter_mut().try_for_each(|row| matrix.extend(row))?;
    Ok(true)
}

/// Steps that leave both values at least 2^65, found in two rounds on single words, which the processor divides fastest.
#[inline]
fn leading_steps([x, y]: [u128; 2]) -> WordMatrix {
    let round = |x: u128, y: u128| {
        let dropped = (64 - (((x | y) >> 64) as u64).leading_zeros()).max(33);
        word_steps((x >> dropped) as u64, (y >> dropped) as u64).0
    };
    let times = |entry: u64, value: u128| value.wrapping_mul(entry.into());
    let [[a, b], [c, d]] = round(x, y);
    let [[p, q], [r, s]] = round(times(d, x).wrapping_sub(times(b, y)), times(a, y).wrapping_sub(times(c, x)));
    WordMatrix([[a * p + b * r, a * q + b * s], [c * p + d * r, c * q + d * s]])
}

/// Euclid's steps, while both values stay at least 2^33. The entries are then below 2^31.
#[inline(always)]
fn word_steps(mut x: u64, mut y: u64) -> WordMatrix {
    const FLOOR: u64 = 1 << 33;
    let [[mut a, mut b], [mut c, mut d]] = IDENTITY.0;
    while y >= FLOOR && x % y >= FLOOR {
        (b, d, x) = (b + x / y * a, d + x / y * c, x % y);
        if y % x < FLOOR {
            break;
        }
        (a, c, y) = (a + y / x * b, c + y / x * d, y % x);
    }
    WordMatrix([[a, b], [c, d]])
}

/// All steps on positive values below 2^63, until they are equal. No entry exceeds the greater value.
fn word_gcd_steps(mut x: u64, mut y: u64) -> WordMatrix {
    let [[mut a, mut b], [mut c, mut d]] = IDENTITY.0;
    // The quotient of an exact division is lowered by 1, so that the values end as `(g, g)` and not as `(0, g)`.
    loop {
        let (quotient, rest) = (x / y - u64::from(x.is_multiple_of(y)), x % y);
        (b, d, x) = (b + quotient * a, d + quotient * c, rest);
        if rest == 0 {
            break;
        }
        let (quotient, rest) = (y / x - u64::from(y.is_multiple_of(x)), y % x);
        (a, c, y) = (a + quotient * b, c + quotient * d, rest);
        if rest == 0 {
            break;
        }
    }
    WordMatrix([[a, b], [c, d]])
}

/// Steps on whole values. They stop when the values are equal or both below 2^63, or before an entry reaches 2^63.
fn last_steps([mut x, mut y]: [u128; 2]) -> WordMatrix {
    /// Takes `lesser` from `value` as often as leaves it positive, and adds as many of `other` to `column`.
    #[inline(always)]
    fn take(value: &mut u128, lesser: u128, column: &mut [u64; 2], other: [u64; 2]) -> Option<()> {
        let (quotient, rest) = match (u64::try_from(*value - 1), u64::try_from(lesser)) {
            (Ok(most), Ok(lesser)) => (most / lesser, (most % lesser).into()),
            _ => (u64::try_from((*value - 1) / lesser).ok()?, (*value - 1) % lesser),
        };
        let sum = |row: usize| column[row] as u128 + quotient as u128 * other[row] as u128;
        let (upper, lower) = (sum(0), sum(1));
        ((upper | lower) < ENTRY_BOUND).then(|| (*value, *column) = (rest + 1, [upper as u64, lower as u64]))
    }
    let (mut left, mut right) = ([1, 0], [0, 1]);
    while x != y
        && (x | y) >= ENTRY_BOUND
        && take(&mut x, y, &mut right, left).is_some()
        && take(&mut y, x, &mut left, right).is_some()
    {}
    WordMatrix([[left[0], right[0]], [left[1], right[1]]])
}

impl WordMatrix {
    /// Sets the values `(x, y)` to `(d x - b y, a y - c x)`.
    fn reduce(self, values: &mut Pair) {
        let ([[a, b], [c, d]], [xs, ys]) = (self.0, &mut values.0);
        let difference = |plus: u128, minus: u128, carry: i64| {
            let sum = plus as i128 - minus as i128 + carry as i128;
            (sum as u64, (sum >> 64) as i64)
        };
        let (mut x_carry, mut y_carry) = (0, 0);
        for (x, y) in xs.iter_mut().zip(ys.iter_mut()) {
            let (old_x, old_y) = (*x as u128, *y as u128);
            (*x, x_carry) = difference(d as u128 * old_x, b as u128 * old_y, x_carry);
            (*y, y_carry) = difference(a as u128 * old_y, c as u128 * old_x, y_carry);
        }
        debug_assert!(x_carry == 0 && y_carry == 0);
        while xs.last() == Some(&0) && ys.last() == Some(&0) {
            xs.pop();
            ys.pop();
        }
    }

    /// Sets the row `(u, v)` to `(a u + c v, b u + d v)`.
    fn extend(self, row: &mut Pair) -> Result<(), Error> {
        let ([[a, b], [c, d]], [us, vs]) = (self.0, &mut row.0);
        let sum = |first: u128, second: u128, carry: u64| {
            let sum = first + second + carry as u128;
            (sum as u64, (sum >> 64) as u64)
        };
        let (mut u_carry, mut v_carry) = (0, 0);
        for (u, v) in us.iter_mut().zip(vs.iter_mut()) {
            let (old_u, old_v) = (*u as u128, *v as u128);
            (*u, u_carry) = sum(a as u128 * old_u, c as u128 * old_v, u_carry);
            (*v, v_carry) = sum(b as u128 * old_u, d as u128 * old_v, v_carry);
        }
        if u_carry | v_carry != 0 {
            memory::push(us, u_carry)?;
            memory::push(vs, v_carry)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two entries times two limbs must add up within 128 bits.
    #[test]
    fn the_last_steps_stop_before_an_entry_reaches_the_top_bit() {
        assert_eq!(last_steps([3 * (1 << 63), 3]).0, [[1, (1 << 63) - 1], [0, 1]]);
        assert_eq!(last_steps([3 * (1 << 63) + 1, 3]).0, IDENTITY.0);
        assert_eq!(last_steps([3, 3 * (1 << 63) + 1]).0, IDENTITY.0);
    }
}
