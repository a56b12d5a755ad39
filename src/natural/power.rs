//! Powers, products of many factors, and factorials.

use super::{Natural, from_pair, shifted_left, shifted_right, times, trim};
use crate::engine::planner::MAX_LEN;
use crate::system::memory;
use crate::word::slices;
use crate::{Context, Error};
use alloc::{vec, vec::Vec};

/// Refuses at once a result of `bits` bits that is too long, or whose last product cannot be allocated.
fn check_result(bits: u128) -> Result<(), Error> {
    let len = u64::try_from(bits.div_ceil(64)).unwrap_or(u64::MAX);
    if len > MAX_LEN as u64 {
        return Err(Error::TooLarge { len, limit: MAX_LEN as u64 });
    }
    memory::probe(2 * len as usize)
}

/// Raises a number to a power. Its factors of two become one shift.
#[cfg_attr(on_demand, inline)]
pub fn pow(context: &mut Context, base: &[u64], exponent: u64) -> Result<Natural, Error> {
    if exponent == 0 || slices::trimmed(base).is_empty() {
        return Ok(from_pair((exponent == 0).into()));
    }
    check_result((slices::bit_length(base) - 1) as u128 * exponent as u128)?;
    let twos = slices::trailing_zeros(base);
    let odd = shifted_right(base, twos)?;
    let mut power = memory::copy(&odd)?;
    for bit in (0..exponent.ilog2()).rev() {
        power = times(context, &power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = times(context, &power, &odd)?;
        }
    }
    match twos * exponent {
        0 => Ok(power),
        bits => shifted_left(&power, bits),
    }
}

/// A product of many factors. It keeps a stack of partial products, which get shorter towards the top, and multiplies
/// two only when their lengths are alike.
#[derive(Default)]
pub struct RunningProduct {
    parts: Vec<Natural>,
    /// The product of the latest words. It joins `parts` when it has `SMALL` limbs.
    small: Natural,
}

impl RunningProduct {
    const SMALL: usize = 16;

    pub fn push_word(&mut self, context: &mut Context, word: u64) -> Result<(), Error> {
        let mut carry = if self.small.is_empty() { word } else { 0 };
        for limb in &mut self.small {
            (*limb, carry) = slices::mul_add(*limb, word, carry, 0);
        }
        if carry != 0 || self.small.is_empty() {
            self.small.push(carry);
        }
        if self.small.len() >= Self::SMALL {
            let full = core::mem::replace(&mut self.small, Vec::with_capacity(Self::SMALL));
            self.push(context, full)?;
        }
        Ok(())
    }

    pub fn push(&mut self, context: &mut Context, factor: Natural) -> Result<(), Error> {
        // Parts that are shorter than `factor` are multiplied by each other first.
        while let [.., lower, upper] = &self.parts[..]
            && lower.len() < factor.len()
        {
            let joined = times(context, lower, upper)?;
            self.parts.truncate(self.parts.len() - 2);
            self.parts.push(joined);
        }
        let mut factor = factor;
        while let Some(top) = self.parts.pop_if(|top| 2 * top.len() < 3 * factor.len()) {
            factor = times(context, &top, &factor)?;
        }
        self.parts.push(factor);
        Ok(())
    }

    pub fn finish(self, context: &mut Context) -> Result<Natural, Error> {
        let small = if self.small.is_empty() { vec![1] } else { trim(self.small) };
        self.parts
            .into_iter()
            .try_rfold(small, |product, part| if product == [1] { Ok(part) } else { times(context, &part, &product) })
    }
}

/// The odd primes up to `n`, by the sieve of Eratosthenes.
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
fn odd_primes(n: usize) -> Result<Vec<usize>, Error> {
    let mut composite = memory::zeros::<bool>(n.div_ceil(2))?;
    for odd in (3..=n.isqrt()).step_by(2) {
        if !composite[odd / 2] {
            composite[odd * odd / 2..].iter_mut().step_by(odd).for_each(|mark| *mark = true);
        }
    }
    let primes = (1..composite.len()).filter(|&i| !composite[i]).map(|i| 2 * i + 1);
    let mut list = memory::with_capacity(primes.clone().count())?;
    list.extend(primes);
    Ok(list)
}

/// Returns `n!`, the product of `p^e(p)` over the primes, where `e(p) = floor(n / p) + floor(n / p^2) + ...`.
///
/// For each bit from the top, it squares the result and multiplies it by the odd primes whose `e(p)` has that bit set.
/// The power of 2 is one shift.
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub fn factorial(context: &mut Context, n: u64) -> Result<Natural, Error> {
    // n! exceeds (n / 4)^n.
    check_result(n as u128 * (n / 4).max(1).ilog2() as u128)?;
    let exponent = |prime: u64| {
        core::iter::successors(Some(n / prime), |&count| (count >= prime).then(|| count / prime)).sum::<u64>()
    };
    let primes = odd_primes(n as usize)?;
    let mut power = vec![1];
    for bit in (0..64 - n.leading_zeros()).rev() {
        let (mut product, mut word) = (RunningProduct::default(), 1u64);
        let exponents = primes.iter().map(|&prime| (prime as u64, exponent(prime as u64) >> bit));
        for (prime, _) in exponents.take_while(|&(_, high)| high != 0).filter(|&(_, high)| high & 1 == 1) {
            word = match word.checked_mul(prime) {
                Some(word) => word,
                None => product.push_word(context, word).map(|()| prime)?,
            };
        }
        product.push_word(context, word)?;
        let (square, product) = (times(context, &power, &power)?, product.finish(context)?);
        power = times(context, &square, &product)?;
    }
    shifted_left(&power, exponent(2))
}
