//! Division by one limb `d`, from the top down: `(q[i], r) = divmod(r B + x[i], d)`, where `B` is 2^64.

use crate::word::reciprocal::LimbDivisor;

/// Divides by a nonzero word into a `quotient` as long as the dividend. Returns the remainder.
pub fn divide(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    let Some((&lowest, _)) = dividend.split_first() else { return 0 };
    // The dividend is shifted as it is read, so that no shift lies between one remainder and the next.
    let shift = divisor.leading_zeros();
    let (divisor, spill) = (LimbDivisor::new(divisor << shift), |limb: u64| limb >> 1 >> (63 - shift));
    let mut rest = spill(dividend[dividend.len() - 1]);
    for (digit, pair) in quotient[1..].iter_mut().zip(dividend.windows(2)).rev() {
        (*digit, rest) = divisor.divide(rest, pair[1] << shift | spill(pair[0]));
    }
    (quotient[0], rest) = divisor.divide(rest, lowest << shift);
    rest >> shift
}

/// Divides by one limb, under the [contract of division in place](super).
pub fn divide_in_place(quotient: &mut [u64], rest: &mut [u64], divisor: u64) {
    let divisor = LimbDivisor::new(divisor);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        (*digit, rest[i]) = divisor.divide(rest[i + 1], rest[i]);
    }
}
