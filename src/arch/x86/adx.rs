//! [`Chains`] in x86-64 assembly. The compiler cannot keep two carry chains in the flags, nor one across a loop, and
//! its loops take about twice as long.

use crate::word::slices::{Chains, mul_add};
use core::arch::asm;

/// Proof that the processor has ADX and BMI2.
#[derive(Clone, Copy)]
pub struct Adx(());

/// Limbs in the unrolled loop.
const UNROLLED: usize = 32;

impl Adx {
    #[inline]
    pub fn detect() -> Option<Self> {
        has_x86_features!("adx", "bmi2").then_some(Self(()))
    }

    /// Fills `out` with `a * factor`. It needs only one carry chain, which is faster than a sweep.
    fn product_by_limb(self, out: &mut [u64], a: &[u64], factor: u64) {
        let ((odd, fours), mut carry) = (a.as_rchunks::<4>(), 0);
        assert!(out.len() == a.len() + 1 && !fours.is_empty());
        for (out, limb) in out.iter_mut().zip(odd) {
            (*out, carry) = mul_add(*limb, factor, carry, 0);
        }
        // SAFETY: the token proves that the processor has the instructions. Each round reads four limbs of `fours`,
        // which is not empty, and writes their places in `out`.
        unsafe {
            asm!(
                "clc",
                "2:",
                ".irp offset, 0, 16",
                "mulx \\offset({a}), {low}, {high}; adc {carry}, {low}; mov {low}, \\offset({out})",
                "mulx \\offset+8({a}), {low}, {carry}; adc {high}, {low}; mov {low}, \\offset+8({out})",
                ".endr",
                "lea 32({a}), {a}; lea 32({out}), {out}; dec {rounds}; jnz 2b",
                "adc $0, {carry}",
                a = inout(reg) fours.as_ptr() => _, out = inout(reg) out[odd.len()..].as_mut_ptr() => _,
                rounds = inout(reg) fours.len() => _, carry = inout(reg) carry, low = out(reg) _, high = out(reg) _,
                in("rdx") factor,
                options(att_syntax, nostack),
            );
        }
        out[a.len()] = carry;
    }

    /// Adds `a * factor + carry` to `sum`, and returns the carry. It jumps into an unrolled loop `a.len()` steps before
    /// the end.
    #[inline(always)]
    fn add_short_product(self, sum: &mut [u64], a: &[u64], factor: u64, mut carry: u64) -> u64 {
        assert!(sum.len() == a.len() && a.len() <= UNROLLED);
        // SAFETY: the token proves that the processor has the instructions. Every step is 32 bytes long, since its
        // registers are fixed and its offsets, from 256 up, all take four bytes; the assembler refuses a longer total.
        // So the jump lands on the step `len` from the end, and the steps that run touch the `len` limbs before
        // the end of each slice.
        unsafe {
            asm!(
                "lea 3f(%rip), %rax",
                "sub {bytes}, %rax",
                "mov %r8, %r9",
                "xor %ecx, %ecx",
                "notrack jmp *%rax",
                "2:",
                ".irp offset, 256, 272, 288, 304, 320, 336, 352, 368, 384, 400, 416, 432, 448, 464, 480, 496",
                "mulx \\offset(%rsi), %rax, %r9",
                "adcx %r8, %rax",
                "adox \\offset(%rdi), %rax",
                "mov %rax, \\offset(%rdi)",
                "mulx \\offset+8(%rsi), %rax, %r8",
                "adcx %r9, %rax",
                "adox \\offset+8(%rdi), %rax",
                "mov %rax, \\offset+8(%rdi)",
                ".endr",
                "3:",
                ".org 2b + 1024",
                "adcx %rcx, %r8",
                "adox %rcx, %r8",
                bytes = in(reg) 32 * a.len(),
                in("rdi") sum.as_mut_ptr_range().end.wrapping_byte_sub(512),
                in("rsi") a.as_ptr_range().end.wrapping_byte_sub(512),
                in("rdx") factor,
                inout("r8") carry,
                out("r9") _, out("rax") _, out("rcx") _,
                options(att_syntax, nostack),
            );
        }
        carry
    }
}

/// Sets `$out` to `$a + $b` or `$a - $b`, as `$instruction` is `adc` or `sbb`: single limbs first, then four at a time.
/// `dec` counts the rounds, since it leaves the carry flag alone.
macro_rules! carry_chain {
    ($instruction:literal, $out:expr, $a:expr, $b:expr, $len:expr, $carry:ident) => {
        asm!(
            "test %rcx, %rcx",
            "jz 3f",
            "2:",
            "mov ({a}), {limb}",
            concat!($instruction, " ({b}), {limb}"),
            "mov {limb}, ({out})",
            "lea 8({a}), {a}", "lea 8({b}), {b}", "lea 8({out}), {out}",
            "dec %rcx",
            "jnz 2b",
            "3:",
            "mov {fours}, %rcx",
            "jrcxz 5f",
            "4:",
            ".irp offset, 0, 8, 16, 24",
            "mov \\offset({a}), {limb}",
            concat!($instruction, " \\offset({b}), {limb}"),
            "mov {limb}, \\offset({out})",
            ".endr",
            "lea 32({a}), {a}", "lea 32({b}), {b}", "lea 32({out}), {out}",
            "dec %rcx",
            "jnz 4b",
            "5:",
            "setc %cl",
            out = inout(reg) $out => _, a = inout(reg) $a => _, b = inout(reg) $b => _,
            fours = in(reg) $len / 4, limb = out(reg) _,
            inout("rcx") $len % 4 => $carry,
            options(att_syntax, nostack),
        )
    };
}

impl Chains for Adx {
    #[inline]
    fn schoolbook(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        match *b {
            [factor] if a.len() >= UNROLLED => self.product_by_limb(out, a, factor),
            _ => self.product_by_sweeps(out, a, b),
        }
    }

    #[inline]
    fn schoolbook_square(self, out: &mut [u64], a: &[u64]) {
        self.square_by_sweeps(out, a);
    }

    #[inline(always)]
    fn add_product(self, mut sum: &mut [u64], mut a: &[u64], factor: u64) -> u64 {
        let mut carry = 0;
        loop {
            let len = a.len().min(UNROLLED);
            carry = self.add_short_product(&mut sum[..len], &a[..len], factor, carry);
            if len == a.len() {
                return carry;
            }
            (sum, a) = (&mut sum[len..], &a[len..]);
        }
    }

    #[inline(always)]
    fn add_product_in_registers<const N: usize>(self, sum: &mut [u64; N], a: &[u64; N], factor: u64) -> u64 {
        let mut limbs = [0; 6];
        let carry;
        limbs[..N].copy_from_slice(sum);
        // SAFETY: the token proves that the processor has the instructions. Only the first `N` steps are assembled,
        // and each reads its own limb of `a`.
        unsafe {
            asm!(
                "xor {carry:e}, {carry:e}",
                ".set .Lstep, 0",
                ".irp limb, {0}, {1}, {2}, {3}, {4}, {5}",
                ".if .Lstep < {len}",
                "mulx 8*.Lstep({a}), {low}, {high}; adcx {carry}, {low}; adox {low}, \\limb; mov {high}, {carry}",
                ".endif",
                ".set .Lstep, .Lstep + 1",
                ".endr",
                "mov $0, {low:e}; adcx {low}, {carry}; adox {low}, {carry}",
                inout(reg) limbs[0], inout(reg) limbs[1], inout(reg) limbs[2],
                inout(reg) limbs[3], inout(reg) limbs[4], inout(reg) limbs[5],
                len = const N, a = in(reg) a.as_ptr(), carry = out(reg) carry, low = out(reg) _, high = out(reg) _,
                in("rdx") factor,
                options(att_syntax, nostack, pure, readonly),
            );
        }
        sum.copy_from_slice(&limbs[..N]);
        carry
    }

    #[inline]
    fn combine<const SUBTRACT: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        assert!(out.len() == b.len() && a.is_none_or(|a| a.len() == b.len()));
        let out = out.as_mut_ptr();
        let a = a.map_or(out.cast_const(), <[u64]>::as_ptr);
        let carry: usize;
        // SAFETY: each pointer has `b.len()` limbs, and exactly those are touched, each read before it is written.
        unsafe {
            if SUBTRACT {
                carry_chain!("sbb", out, a, b.as_ptr(), b.len(), carry);
            } else {
                carry_chain!("adc", out, a, b.as_ptr(), b.len(), carry);
            }
        }
        carry != 0
    }
}
