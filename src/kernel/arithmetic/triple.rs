//! Exact sums of products of any words, in three words for each lane.

use crate::arch::lanes::IntegerLanes;
use crate::word::Unsigned;

/// Each product adds at most 1 to the top word.
pub const MOST_PRODUCTS: usize = 1 << 30;

/// Adds `xy` to a sum whose lowest word comes first.
#[inline(always)]
pub fn accumulate<L: IntegerLanes<Word: Unsigned>>(
    lanes: L,
    [low, middle, top]: [L::Vector; 3],
    x: L::Vector,
    y: L::Vector,
) -> [L::Vector; 3] {
    let (low, carry) = add(lanes, low, lanes.mul_low(x, y));
    // The high word of a product is never all ones, so it has room for the carry.
    let (middle, carry) = add(lanes, middle, lanes.add(lanes.mul_high(x, y), carry));
    [low, middle, lanes.add(top, carry)]
}

/// Returns the low word of `x + y`, and the carry. There is one exactly if taking `y` away again borrows.
#[inline(always)]
fn add<L: IntegerLanes<Word: Unsigned>>(lanes: L, x: L::Vector, y: L::Vector) -> (L::Vector, L::Vector) {
    let sum = lanes.add(x, y);
    (sum, lanes.sub(lanes.sub_mod(sum, y, lanes.splat(L::Word::truncate(1))), x))
}
