//! Stands in for the library's module of this name. A submission needs no constant time.

use crate::word::Unsigned;

#[inline(always)]
pub fn if_below<W: Unsigned>([x, y]: [W; 2], then: W, otherwise: W) -> W {
    if x < y { then } else { otherwise }
}
