//! Runs each constant-time method on several kinds of data, for `.ci/traces` to compare under qemu.
//!
//! The program needs no C library, so it builds for bare targets. It marks qemu's log with lines on standard error:
//! `case NAME`, then for each run `data KIND`, `start` and `end`. The last line is a checksum of all results.

#![no_std]
#![no_main]

extern crate alloc;

use alloc::{format, vec::Vec};
use core::alloc::{GlobalAlloc, Layout};
use core::hint::black_box;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use cyclotome::crt::{Converter, Rescaler};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::ring::Ring;
use cyclotome::{Word, prime};

/// The numbers of Linux's `write` and `exit`.
const CALLS: [usize; 2] = if cfg!(target_arch = "arm") { [4, 1] } else { [64, 93] };

/// # Safety
/// The arguments must be valid for the call.
unsafe fn system_call(number: usize, [a, b, c]: [usize; 3]) {
    // SAFETY: Linux changes only the register of the first argument. Thumb's frame pointer, `r7`, is restored.
    unsafe {
        #[cfg(target_arch = "riscv32")]
        core::arch::asm!("ecall", in("a7") number, inout("a0") a => _, in("a1") b, in("a2") c);
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("svc 0", in("x8") number, inout("x0") a => _, in("x1") b, in("x2") c);
        #[cfg(target_arch = "arm")]
        core::arch::asm!(
            "mov r4, r7; mov r7, r3; svc 0; mov r7, r4",
            in("r3") number, inout("r0") a => _, in("r1") b, in("r2") c, out("r4") _,
        );
    }
}

fn print(text: &str) {
    // SAFETY: the call only reads `text`.
    unsafe { system_call(CALLS[0], [2, text.as_ptr().expose_provenance(), text.len()]) };
}

fn exit(status: usize) -> ! {
    loop {
        // SAFETY: the call touches no memory.
        unsafe { system_call(CALLS[1], [status, 0, 0]) };
    }
}

#[panic_handler]
fn panic(reason: &core::panic::PanicInfo) -> ! {
    print(&format!("{reason}\n"));
    exit(1)
}

const HEAP_BYTES: usize = 1 << 28;
/// Every block has this alignment, so that `memcpy` takes the same path in each run.
const ALIGNMENT: usize = 4096;

/// An allocator that never frees, and so has no path that depends on earlier runs.
struct Bump(AtomicUsize);

#[global_allocator]
static ALLOCATOR: Bump = Bump(AtomicUsize::new(0));

// SAFETY: the blocks are aligned, lie inside `HEAP`, and never overlap.
unsafe impl GlobalAlloc for Bump {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        static mut HEAP: [u8; HEAP_BYTES + ALIGNMENT] = [0; _];
        let (heap, start) = ((&raw mut HEAP).cast::<u8>(), self.0.load(Relaxed));
        let end = start + layout.size().next_multiple_of(ALIGNMENT);
        if end > HEAP_BYTES || layout.align() > ALIGNMENT {
            print("the heap cannot hold a block\n");
            exit(1);
        }
        self.0.store(end, Relaxed);
        heap.wrapping_add(heap.align_offset(ALIGNMENT) + start)
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

/// The element of a transform, as halves of 32 bits.
trait Element: bytemuck::Pod + core::fmt::Debug {
    fn halves(&mut self) -> &mut [u32] {
        bytemuck::cast_slice_mut(core::slice::from_mut(self))
    }
}

impl<T: bytemuck::Pod + core::fmt::Debug> Element for T {}

const KINDS: [&str; 5] = ["random", "zeros", "p-1", "ones", "edges"];

const PERIOD: usize = 263;

/// Returns at least `len` elements of one of the `KINDS`. Each half of an edge is 0, 1, all ones, or that half of the prime.
fn elements<E: Element>(kind: &str, mut prime: E, len: usize) -> Vec<E> {
    let mut state = 1u32;
    let mut half = |index: usize, of_prime: u32| {
        state = (state ^ state >> 15).wrapping_mul(0x2c1b_3c6d).wrapping_add(1);
        let edge = [0, 1, !0, of_prime][state as usize >> 30];
        [state, 0, of_prime.wrapping_sub(u32::from(index == 0)), !0, edge]
    };
    let kind = KINDS.iter().position(|known| *known == kind).unwrap();
    // Each step lengthens the log, so long data repeats.
    let mut elements = alloc::vec![prime; len.min(PERIOD)];
    for element in &mut elements {
        for (index, (out, of_prime)) in element.halves().iter_mut().zip(prime.halves()).enumerate() {
            *out = half(index, *of_prime)[kind];
        }
    }
    elements.repeat(len.div_ceil(PERIOD))
}

static CHECKSUM: AtomicUsize = AtomicUsize::new(0);

/// Takes the first 16 results, to keep the log short.
fn add_to_checksum<E: Element>(results: &[E]) {
    let results = &results[..results.len().min(16)];
    let step = |sum: u32, half: &u32| (sum.rotate_left(5) ^ half).wrapping_mul(0x9e37_79b1);
    CHECKSUM.store(bytemuck::cast_slice(results).iter().fold(CHECKSUM.load(Relaxed) as u32, step) as usize, Relaxed);
}

/// Runs `work` on `COUNT` slices of `len` elements, once for each kind of data.
fn trace<E: Element, const COUNT: usize>(name: &str, prime: E, len: usize, work: &dyn Fn([&mut [E]; COUNT])) {
    print(&format!("case {name} modulo {prime:x?}\n"));
    for kind in KINDS {
        let pool = elements(kind, prime, len + COUNT);
        let mut slices: [Vec<E>; COUNT] = core::array::from_fn(|start| pool[start..][..len].to_vec());
        print(&format!("data {kind}\n"));
        run(work, &mut slices);
        slices.iter().for_each(|slice| add_to_checksum(slice));
    }
}

/// One copy of this code serves every kind of data, so that the traces have the same addresses.
#[inline(never)]
fn run<E, const COUNT: usize>(work: &dyn Fn([&mut [E]; COUNT]), slices: &mut [Vec<E>; COUNT]) {
    print("start\n");
    black_box(work)(slices.each_mut().map(|slice| &mut slice[..]));
    print("end\n");
}

/// Traces the methods that `Plan` and `WidePlan` share.
macro_rules! trace_plan {
    ($name:expr, $plan:expr) => {{
        let plan = $plan;
        trace(&format!("{} of {}", $name, plan.len()), plan.prime(), plan.len(), &|[a, b, c, d, e, f, g]| {
            plan.forward(a);
            plan.inverse(b);
            plan.forward_bit_reversed(c);
            plan.batch(d, |plan, data| plan.inverse_bit_reversed(data));
            plan.pointwise_mul_add(e, f, g);
            plan.pointwise_mul(f, g);
        });
    }};
}

/// Traces the work between transforms, which `Plan` and `WidePlan` share too. The plan has no shift.
macro_rules! trace_vectors {
    ($plan:expr) => {{
        let (plan, len) = ($plan, $plan.len());
        trace(&format!("vectors of {len}"), plan.prime(), 3 * len, &|[a, b, c, d, e]| {
            plan.pointwise_dot(&mut c[..len], a, b);
            let [a, b, d, e] = [a, b, d, e].map(|slice| &mut slice[..len]);
            plan.pointwise_add(a, b);
            plan.pointwise_sub(a, d);
            plan.scale(a, b[0]);
            plan.mul(b, a);
            plan.pointwise_invert(d);
            plan.automorphism(a, e, 5);
            plan.automorphism_of_values(e, d, 5);
            plan.automorphism_of_values_bit_reversed(d, b, 5);
        });
        trace(&format!("signed terms for {:x?}", plan.prime()), i64::MIN, len, &|[terms]| {
            let mut out = alloc::vec![plan.prime(); len];
            plan.reduce_signed(&mut out, terms);
            add_to_checksum(&out);
        });
    }};
}

fn trace_ring(len: usize, modulus: u128, bits: u32) {
    let ring = Ring::<u64>::negacyclic(len, modulus).unwrap();
    trace(&format!("ring of {len} for {bits} bits"), modulus as u64, 3 * len, &|[entries, vector]| {
        let vector: &mut [i64] = bytemuck::cast_slice_mut(vector);
        vector.iter_mut().for_each(|term| *term >>= 64 - bits);
        let (matrix, out) = (ring.matrix(entries, 1, 3, bits).unwrap(), &mut entries[..len]);
        matrix.mul(out, vector).unwrap();
    });
}

fn trace_conversion(moduli: [u64; 4]) {
    let (converter, rescaler) =
        (Converter::new(&moduli[..2], &moduli[2..]).unwrap(), Rescaler::new(&moduli[..2]).unwrap());
    trace("conversion", moduli[0], 2 * 20, &|[residues, converted, rescaled]| {
        converter.convert(converted, residues).unwrap();
        rescaler.rescale(&mut rescaled[..20], residues).unwrap();
    });
}

fn trace_words<W: Word + Element>(name: &str, plan: Plan<W>) {
    trace_plan!(name, plan);
}

fn trace_columns<W: Word + Element>(plan: &Plan<W>, width: usize, onto: &Plan<W>) {
    trace(&format!("{width} columns of {}", plan.len()), plan.prime(), plan.len() * width, &|[a, b, c, d, e]| {
        plan.forward_columns(a, width).unwrap();
        plan.inverse_columns(b, width).unwrap();
        plan.forward_columns_bit_reversed(c, width).unwrap();
        plan.inverse_columns_bit_reversed(d, width).unwrap();
        add_to_checksum(&plan.extend_columns(e, width, onto).unwrap());
        add_to_checksum(&plan.extend_columns_bit_reversed(e, width, onto).unwrap());
    });
}

fn trace_prime<W: Word + Element>(prime: W) {
    for len in [1, 2, 4, 8, 32, 256] {
        trace_words("negacyclic", Plan::negacyclic(len, prime).unwrap());
    }
    trace_words("cyclic", Plan::cyclic(128, prime).unwrap());
    trace_words("incomplete", Plan::incomplete(64, 4, prime).unwrap());
    trace_vectors!(&Plan::negacyclic(32, prime).unwrap());
    trace_vectors!(&Plan::incomplete(32, 2, prime).unwrap());
    let plan = Plan::cyclic(16, prime).unwrap();
    let onto = Plan::cyclic(32, prime).unwrap().with_shift(plan.root()).unwrap();
    [2, 3, 7, 8].into_iter().for_each(|width| trace_columns(&plan, width, &onto));
    // The smallest matrix that has a pass of its own below the top node, as very long transforms do.
    let tall = Plan::cyclic(2048, prime).unwrap();
    trace("3 columns of 2048", prime, 3 * 2048, &|[a]| {
        tall.forward_columns_bit_reversed(a, 3).unwrap();
        tall.inverse_columns_bit_reversed(a, 3).unwrap();
    });
}

/// The primes are `2^(64 N - spare) - 2^14 step + 1`. Each count of spare bits has its own way to reduce.
fn trace_wide<const N: usize>(steps: [u64; 3])
where
    [u64; N]: Element,
{
    for (spare, step) in [0, 2, 40].into_iter().zip(steps) {
        let mut prime = [u64::MAX; N];
        prime[0] = (step << 14).wrapping_neg() + 1;
        prime[N - 1] >>= spare;
        let plan = WidePlan::cyclic(32, prime).unwrap();
        trace_plan!("cyclic", &plan);
        trace_vectors!(&WidePlan::cyclic_with_root(8, prime, power_of_root(&plan, 8)).unwrap());
        if spare == 0 {
            trace_plan!("coset", plan.with_shift([3; N]).unwrap());
            for len in [1, 2, 16] {
                trace_plan!("cyclic", WidePlan::cyclic_with_root(len, prime, power_of_root(&plan, len)).unwrap());
            }
        }
    }
}

/// Returns a root of unity of this `order`, which is faster than a search for a generator.
fn power_of_root<const N: usize>(plan: &WidePlan<N>, order: usize) -> [u64; N] {
    let mut x = alloc::vec![[0; N]; plan.len()];
    x[1][0] = 1;
    plan.forward(&mut x);
    x[plan.len() / order % plan.len()]
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    trace("control", 17u32, 1, &|[a]| {
        if a[0] == 16 {
            black_box(a);
        }
    });
    // One prime for each arithmetic: lazy Shoup, Shoup, Montgomery, and `f64` lanes where there are any.
    [0x3ffc_0001u32, 0x7ff8_0001, 0xfff0_0001].into_iter().for_each(trace_prime);
    [0x3fff_ffff_ffe8_0001, 0x7fff_ffff_fef0_0001, prime::GOLDILOCKS, 0x1_ffff_ffd4_0001]
        .into_iter()
        .for_each(trace_prime);
    trace_words("ML-KEM", Plan::ml_kem());
    trace_words("ML-DSA", Plan::ml_dsa());
    trace_words("cyclic", Plan::cyclic(1, 2u32).unwrap());
    trace_words("cyclic", Plan::cyclic(1, 2u64).unwrap());
    trace_words("cyclic", Plan::cyclic(64, 0xffff_ffff_ffe4_0001u64).unwrap());
    trace_words("cyclic", Plan::cyclic(64, 12289u64).unwrap());
    for modulus in [1 << 13, 4591, 1 << 64, (1 << 64) - 59] {
        [(16, 4), (7, 23), (4, 64)].into_iter().for_each(|(len, bits)| trace_ring(len, modulus, bits));
    }
    [[97, 64, 1_000_003, 10], [u64::MAX, 1 << 63, u64::MAX - 58, 1 << 61]].into_iter().for_each(trace_conversion);
    trace_wide::<2>([21, 12, 31]);
    trace_wide::<4>([166, 81, 12]);
    #[cfg(feature = "all")]
    {
        trace_wide::<3>([57, 1, 7]);
        trace_wide::<5>([102, 103, 255]);
        trace_wide::<6>([19, 52, 111]);
    }
    print(&format!("checksum {:x}\n", CHECKSUM.load(Relaxed)));
    exit(0)
}
