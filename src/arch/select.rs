//! A choice between two words that never becomes a branch.
//!
//! `select_unpredictable` is only a hint, which the compiler overrules in loops. So the processors on which constant
//! time is checked have assembly, and the hint serves the others, and Miri.

use crate::word::Unsigned;

/// Returns `then` if `x < y`, and else `otherwise`.
#[inline(always)]
#[allow(unreachable_code, reason = "some processors never need the hint")]
pub fn if_below<W: Unsigned>([x, y]: [W; 2], then: W, otherwise: W) -> W {
    // `u32` is left to the compiler, which can vectorise the choice.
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
    #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", not(miri)))]
    {
        let [x, y, then, otherwise]: [u64; 4] = [x.into(), y.into(), then.into(), otherwise.into()];
        let chosen: u64;
        // SAFETY: both instructions exist on every AArch64, and touch only these registers and the flags.
        unsafe {
            core::arch::asm!(
                "cmp {x}, {y}",
                "csel {chosen}, {then}, {otherwise}, lo",
                x = in(reg) x, y = in(reg) y, then = in(reg) then, otherwise = in(reg) otherwise,
                chosen = lateout(reg) chosen,
                options(pure, nomem, nostack),
            );
        }
        return W::truncate(chosen);
    }
    // RISC-V has no conditional move, and Thumb none for a pair of registers, so a mask makes the choice.
    #[cfg(all(any(target_arch = "riscv32", target_arch = "arm"), not(miri)))]
    {
        let below = if W::BITS == 32 { x < y } else { crate::word::carries::sub(x.into(), y.into(), false).1 };
        let mut half = (below as u32).wrapping_neg();
        // SAFETY: there is no instruction. The compiler only forgets that the mask has two possible values.
        unsafe { core::arch::asm!("/* {} */", inout(reg) half, options(pure, nomem, nostack, preserves_flags)) };
        let (mask, then, otherwise): (u64, u64, u64) =
            ((half as u64) << 32 | half as u64, then.into(), otherwise.into());
        return W::truncate(otherwise ^ (then ^ otherwise) & mask);
    }
    core::hint::select_unpredictable(x < y, then, otherwise)
}
