//! Sums, differences and products of limbs whose carries never become branches.
//!
//! The compiler finds a carry of 64 bits by a comparison. With registers of 32 bits, that comparison chooses between
//! the high and the low halves, which is a branch on a processor without conditional moves. On such processors a limb
//! is split into halves of 32 bits, and each carry is bit 32 of a sum of halves.

/// Whether limbs are taken in halves. x86 has a carry flag and conditional moves, and wasm has words of 64 bits.
const IN_HALVES: bool = usize::BITS < 64
    && !cfg!(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_arch = "wasm32"));

/// Returns the low limb of `x + y + carry`, and the carry.
#[inline(always)]
pub fn add(x: u64, y: u64, carry: bool) -> (u64, bool) {
    if IN_HALVES {
        return halves::add(x, y, carry);
    }
    let (partial, first) = x.overflowing_add(y);
    let (sum, second) = partial.overflowing_add(carry as u64);
    (sum, first | second)
}

/// Returns the low limb of `x - y - borrow`, and the borrow.
#[inline(always)]
pub fn sub(x: u64, y: u64, borrow: bool) -> (u64, bool) {
    if IN_HALVES {
        return halves::sub(x, y, borrow);
    }
    let (partial, first) = x.overflowing_sub(y);
    let (difference, second) = partial.overflowing_sub(borrow as u64);
    (difference, first | second)
}

/// Returns the low and the high limb of `a * b + c + d`, which always fits two.
#[inline(always)]
pub fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    if IN_HALVES {
        return halves::mul_add(a, b, c, d);
    }
    let sum = a as u128 * b as u128 + d as u128 + c as u128;
    (sum as u64, (sum >> 64) as u64)
}

/// Returns all ones if `set`, or else zero. The compiler must not see through the mask, or it may branch on it.
#[inline(always)]
pub fn mask(set: bool) -> u64 {
    if IN_HALVES {
        let half = core::hint::black_box((set as u32).wrapping_neg()) as u64;
        return halves::from_halves(half, half);
    }
    core::hint::black_box((set as u64).wrapping_neg())
}

mod halves {
    #[inline(always)]
    fn split(x: u64) -> [u64; 2] {
        [x as u32 as u64, x >> 32]
    }

    /// Joins the low 32 bits of each argument.
    #[inline(always)]
    pub fn from_halves(low: u64, high: u64) -> u64 {
        low as u32 as u64 | high << 32
    }

    #[inline(always)]
    pub fn add(x: u64, y: u64, carry: bool) -> (u64, bool) {
        let [x, y] = [split(x), split(y)];
        let low = x[0] + y[0] + carry as u64;
        let high = x[1] + y[1] + (low >> 32);
        (from_halves(low, high), high >> 32 & 1 == 1)
    }

    /// A difference of halves is at least -2^32, so its bit 32 is set exactly if it is negative.
    #[inline(always)]
    pub fn sub(x: u64, y: u64, borrow: bool) -> (u64, bool) {
        let [x, y] = [split(x), split(y)];
        let low = x[0].wrapping_sub(y[0]).wrapping_sub(borrow as u64);
        let high = x[1].wrapping_sub(y[1]).wrapping_sub(low >> 32 & 1);
        (from_halves(low, high), high >> 32 & 1 == 1)
    }

    /// Each step is `x y + z + w` on halves, at most `(2^32 - 1)^2 + 2 (2^32 - 1) = 2^64 - 1`.
    #[inline(always)]
    pub fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
        let [a, b, c, d] = [split(a), split(b), split(c), split(d)];
        let low = a[0] * b[0] + c[0] + d[0];
        let cross = split(a[1] * b[0] + c[1] + (low >> 32));
        let middle = a[0] * b[1] + d[1] + cross[0];
        (from_halves(low, middle), a[1] * b[1] + cross[1] + (middle >> 32))
    }
}

#[cfg(test)]
mod tests {
    use super::halves;
    use std::vec::Vec;

    #[test]
    fn halves_agree_with_double_words() {
        let edges = [0, 1, 0x8000_0000, 0x9e37_79b9, 0xffff_ffff];
        let limbs: Vec<u64> = edges.iter().flat_map(|high| edges.map(|low| high << 32 | low)).collect();
        let pairs = || limbs.iter().flat_map(|&x| limbs.iter().map(move |&y| (x, y)));
        for (x, y) in pairs() {
            for carry in [false, true] {
                let (sum, difference) = (x as i128 + y as i128 + carry as i128, x as i128 - y as i128 - carry as i128);
                assert_eq!(halves::add(x, y, carry), (sum as u64, sum >> 64 == 1));
                assert_eq!(halves::sub(x, y, carry), (difference as u64, difference < 0));
            }
            for (c, d) in pairs() {
                let total = x as u128 * y as u128 + c as u128 + d as u128;
                assert_eq!(halves::mul_add(x, y, c, d), (total as u64, (total >> 64) as u64));
            }
        }
    }
}
