//! Schoolbook products in x86-64 assembly. A *sweep* multiplies all of `a` by up to eight limbs of `b`, and takes one
//! *step* for each limb of `a`. The unfinished limbs of the sum stay in registers, so a product of two limbs takes
//! three instructions and no store.
//!
//! No assembly may move `rsp` or `rbp`: a profiler unwinds from any instruction, by tables that assume both are intact.

use super::adx::Adx;
use core::arch::asm;

/// The most limbs of the second factor in one sweep.
const WIDEST: usize = 8;

/// Adds the limb at `rsi[rbx]` times `$width` limbs at `rcx` to the sums in `r8` and up, which move down a place. The
/// sum that drops out is stored, or added if `{add}`, at `rdi[rbx]`. Each sum takes one term through each carry flag.
///
/// While all eight sums are live, only `rax` is free. So the first product overwrites `rdx`, which is then loaded again.
macro_rules! step {
    ($width:literal) => { step!($width; 2 r9 r10, 3 r10 r11, 4 r11 r12, 5 r12 r13, 6 r13 r14, 7 r14 r15) };
    ($width:literal; $($index:literal $lower:ident $upper:ident),*) => { concat!(
        "mov (%rsi,%rbx,8), %rdx; xor %eax, %eax\n",
        ".if {add}; adox (%rdi,%rbx,8), %r8; .endif\n",
        "mulx (%rcx), %rdx, %rax; adcx %rdx, %r8\n",
        ".if ", $width, " == 1\n",
        "mov %r8, (%rdi,%rbx,8); mov $0, %r8d; adox %r8, %rax; adcx %rax, %r8\n",
        ".else\n",
        "mov (%rsi,%rbx,8), %rdx; mov %r8, (%rdi,%rbx,8)\n",
        "adox %r9, %rax; mulx 8(%rcx), %r8, %r9; adcx %rax, %r8\n",
        $(
            ".if ", $index, " < ", $width, "\n",
            "adox %", stringify!($upper), ", %", stringify!($lower), "\n",
            "mulx 8*", $index, "(%rcx), %rax, %", stringify!($upper), "\n",
            "adcx %rax, %", stringify!($lower), "\n",
            ".endif\n",
        )*
        "mov $0, %eax\n",
        ".irp top, 9, 10, 11, 12, 13, 14, 15\n",
        ".if \\top == 7 + ", $width, "; adox %rax, %r\\top; adcx %rax, %r\\top; .endif\n",
        ".endr\n",
        ".endif\n",
        "inc %rbx\n",
    ) };
}

impl Adx {
    /// Fills `out` with `a * b`, plus its own first `a.len()` limbs if `ADD`. If `TRIANGLE`, limb `i` of `a` meets only
    /// the first `i + 1` limbs of `b`.
    #[inline(always)]
    fn sweep<const WIDTH: usize, const ADD: bool, const TRIANGLE: bool>(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let out = &mut out[..a.len() + WIDTH];
        assert!(b.len() >= WIDTH && (!TRIANGLE || a.len() + 1 >= WIDTH));
        let mut sums = [0; WIDEST];
        // SAFETY: the token proves that the processor has the instructions. `rbx` counts up from `-a.len()` to 0, and
        // indexes the first `a.len()` limbs of `a` and of `out`; the assertion leaves a limb for each narrow step. A step
        // reads at most `WIDTH` limbs of `b`. `rbx` cannot be an operand, so it is saved in `out[a.len()]` and restored.
        unsafe {
            asm!(
                "mov %rbx, (%rdi); mov %rax, %rbx",
                ".irp narrow, 1, 2, 3, 4, 5, 6, 7",
                ".if {triangle} && \\narrow < {width}", step!("\\narrow"), ".endif",
                ".endr",
                "test %rbx, %rbx; jz 3f",
                "2:", step!("{width}"), "jnz 2b",
                "3: mov (%rdi), %rbx",
                width = const WIDTH, add = const ADD as u8, triangle = const TRIANGLE as u8,
                in("rsi") a.as_ptr_range().end, in("rdi") out.as_mut_ptr().add(a.len()), in("rcx") b.as_ptr(),
                inout("rax") a.len().wrapping_neg() => _, out("rdx") _,
                inout("r8") sums[0], inout("r9") sums[1], inout("r10") sums[2], inout("r11") sums[3],
                inout("r12") sums[4], inout("r13") sums[5], inout("r14") sums[6], inout("r15") sums[7],
                options(att_syntax, nostack),
            );
        }
        out[a.len()..].copy_from_slice(&sums[..WIDTH]);
    }

    /// Sums the sweeps over a nonempty `b`. For the sweep that starts at `b[done]`, `operands(done)` gives the index in
    /// `out` at which it starts, and its first factor. The first sweep takes from 1 to 8 limbs of `b`, and each later
    /// one 8.
    #[inline(always)]
    fn sweeps<'a, const TRIANGLE: bool>(
        self,
        out: &mut [u64],
        b: &[u64],
        operands: impl Fn(usize) -> (usize, &'a [u64]),
    ) {
        let (mut done, (start, a)) = ((b.len() - 1) % WIDEST + 1, operands(0));
        let first = &mut out[start..];
        match done {
            1 => self.sweep::<1, false, TRIANGLE>(first, a, b),
            2 => self.sweep::<2, false, TRIANGLE>(first, a, b),
            3 => self.sweep::<3, false, TRIANGLE>(first, a, b),
            4 => self.sweep::<4, false, TRIANGLE>(first, a, b),
            5 => self.sweep::<5, false, TRIANGLE>(first, a, b),
            6 => self.sweep::<6, false, TRIANGLE>(first, a, b),
            7 => self.sweep::<7, false, TRIANGLE>(first, a, b),
            _ => self.sweep::<WIDEST, false, TRIANGLE>(first, a, b),
        }
        while done < b.len() {
            let (start, a) = operands(done);
            self.sweep::<WIDEST, true, TRIANGLE>(&mut out[start..], a, &b[done..]);
            done += WIDEST;
        }
    }

    /// See `Chains::schoolbook`.
    #[inline(never)]
    pub(super) fn product_by_sweeps(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.sweeps::<false>(out, b, |done| (done, a));
    }

    /// See `Chains::schoolbook_square`.
    #[inline(never)]
    pub(super) fn square_by_sweeps(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() == 2 * a.len() && !a.is_empty());
        out[0] = 0;
        self.sweeps::<true>(out, a, |done| (2 * done + 1, &a[done + 1..]));
        // SAFETY: the token proves that the processor has the instructions. Each of the `a.len()` rounds reads a limb
        // of `a` and updates two of `out`. One flag carries the doubling, and the other the diagonal.
        unsafe {
            asm!(
                "xor %eax, %eax",
                "2: mov ({a}), %rdx; mulx %rdx, %rax, %rdx",
                "mov ({out}), {limb}; adcx {limb}, {limb}; adox %rax, {limb}; mov {limb}, ({out})",
                "mov 8({out}), {limb}; adcx {limb}, {limb}; adox %rdx, {limb}; mov {limb}, 8({out})",
                "lea 8({a}), {a}; lea 16({out}), {out}; lea -1(%rcx), %rcx",
                "jrcxz 3f; jmp 2b",
                "3:",
                a = inout(reg) a.as_ptr() => _, out = inout(reg) out.as_mut_ptr() => _, limb = out(reg) _,
                inout("rcx") a.len() => _, out("rax") _, out("rdx") _,
                options(att_syntax, nostack),
            );
        }
    }
}
