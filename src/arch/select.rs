//! A choice between two words that never becomes a branch.

use crate::word::Unsigned;

/// Returns `then` if `x < y`, and else `otherwise`.
#[inline(always)]
pub fn if_below<W: Unsigned>([x, y]: [W; 2], then: W, otherwise: W) -> W {
    // In long loops the compiler turns some choices of wide words into branches, despite the hint below. Narrow words
    // are left to it, since it can make vectors of them.
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
    if W::BITS == 64 {
        let ([x, y, then], mut chosen): ([u64; 3], u64) = ([x.into(), y.into(), then.into()], otherwise.into());
        // SAFETY: both instructions exist on every x86-64, and touch only these registers and the flags.
        unsafe {
            core::arch::asm!(
                "cmp {x}, {y}",
                "cmovb {chosen}, {then}",
                x = in(reg) x, y = in(reg) y, then = in(reg) then, chosen = inout(reg) chosen,
                options(pure, nomem, nostack),
            );
        }
        return W::truncate(chosen);
    }
    core::hint::select_unpredictable(x < y, then, otherwise)
}
