//! Reduction in linear time modulo an odd `m = k 2^n + c`, where `k` and `|c|` are words.
//!
//! If `v = (q k + r) 2^n + low`, with `r < k` and `low < 2^n`, then
//!
//! ```text
//! v = r 2^n + low - c q   (mod m)
//! ```
//!
//! The first such round takes a product to about one limb more than `m` has. The next ones have a `q` of two limbs or fewer.

use crate::arch::chains;
use crate::natural::divide::divide_by_word;
use crate::natural::{mul_word, shift_right_into};
use crate::word::slices;

pub struct SpecialForm {
    k: u64,
    n: u64,
    c_magnitude: u64,
    c_is_negative: bool,
}

impl SpecialForm {
    /// Recognises the form of an odd modulus of at least six limbs, without leading zeros.
    pub fn of(modulus: &[u64]) -> Option<Self> {
        // Between `c` and `k`, all bits are equal. They are ones if `c` is negative, and so borrows from `k`.
        let filler = Some(modulus[1]).filter(|&limb| limb == 0 || limb == u64::MAX)?;
        let (middle, top) = modulus[1..].split_last_chunk::<2>()?;
        if middle.iter().any(|&limb| limb != filler) {
            return None;
        }
        let (c_is_negative, top) = (filler != 0, u128::from(top[1]) << 64 | u128::from(top[0]));
        let (k, shift) = match top.checked_add(c_is_negative.into()) {
            Some(top) => (u64::try_from(top >> top.trailing_zeros()).ok()?, top.trailing_zeros()),
            None => (1, 128),
        };
        let c_magnitude = if c_is_negative { modulus[0].wrapping_neg() } else { modulus[0] };
        Some(Self { k, n: 64 * (modulus.len() as u64 - 2) + u64::from(shift), c_magnitude, c_is_negative })
    }

    /// The limbs of scratch that `reduce` needs, for a modulus of `len` limbs.
    pub fn scratch_len(len: usize) -> usize {
        2 * len + 2 * (len + 3)
    }

    /// Sets `residue` to the remainder of the product that `scratch` starts with, of twice as many limbs.
    #[cfg_attr(on_demand, inline)]
    pub fn reduce(&self, modulus: &[u64], residue: &mut [u64], scratch: &mut [u64]) {
        let (len, whole, bits) = (modulus.len(), (self.n / 64) as usize, (self.n % 64) as u32);
        let (mut value, scratch) = scratch.split_at_mut(2 * len);
        let ((high, quotient), mut negative) = (scratch.split_at_mut(len + 3), false);
        loop {
            let top = slices::trimmed(&value[whole..]);
            shift_right_into(&mut high[..top.len()], top, bits);
            let count = slices::trimmed(&high[..top.len()]).len();
            if count == 0 || count == 1 && high[0] < self.k {
                break;
            }
            let (quotient, rest) = match self.k {
                1 => (&mut *high, 0),
                k => {
                    let rest = divide_by_word(&mut quotient[..count], &high[..count], k);
                    (&mut *quotient, u128::from(rest) << bits)
                }
            };
            // `q < 2m`, so two limbs more than `m` has hold `c q` and the sum.
            let count = slices::trimmed(&quotient[..count]).len();
            value = &mut value[..len + 2];
            value[whole] = value[whole] & !(u64::MAX << bits) | rest as u64;
            value[whole + 1] = (rest >> 64) as u64;
            value[whole + 2..].fill(0);
            quotient[count] =
                if self.c_magnitude == 1 { 0 } else { mul_word(&mut quotient[..count], self.c_magnitude, 0) };
            if self.c_is_negative {
                let carry = chains::add(value, &quotient[..=count]);
                debug_assert!(!carry);
            } else if chains::sub(value, &quotient[..=count]) {
                slices::negate(value);
                negative = !negative;
            }
        }
        // The value is below `k 2^n`, and so below `2m`.
        let value = &mut value[..len + 1];
        if slices::compare(value, modulus).is_ge() {
            chains::sub(value, modulus);
        }
        if negative && !slices::trimmed(value).is_empty() {
            residue.copy_from_slice(modulus);
            chains::sub(residue, &value[..len]);
        } else {
            residue.copy_from_slice(&value[..len]);
        }
    }
}

#[test]
fn forms_are_recognised_up_to_their_limits() {
    use num_bigint::BigInt;
    let form = |k: u128, n: u64, c: i128| {
        let form = SpecialForm::of(&((BigInt::from(k) << n) + c).to_u64_digits().1)?;
        Some((form.k.into(), form.n, i128::from(form.c_magnitude) * if form.c_is_negative { -1 } else { 1 }))
    };
    let most = i128::from(u64::MAX);
    for n in [639, 640, 641] {
        for (k, c) in [1, 3, most as u128].into_iter().flat_map(|k| [1, -1, most, -most].map(|c| (k, c))) {
            assert_eq!(form(k, n, c), Some((k, n, c)));
        }
        for (k, c) in [(1, most + 2), (1, -most - 2), (most as u128 + 2, 1), (most as u128 + 2, -1)] {
            assert_eq!(form(k, n, c), None);
        }
    }
}
