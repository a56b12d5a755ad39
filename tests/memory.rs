//! What products allocate, by a counting allocator. There is one test, so that nothing else allocates meanwhile.

#![allow(unsafe_code)]

use cyclotome::{Context, Error, limbs, ntt::Plan, poly, prime, series};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(LIVE.fetch_add(layout.size(), SeqCst) + layout.size(), SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most bytes that `work` holds at once, beyond its result.
fn scratch<T>(work: impl FnOnce() -> Vec<T>) -> usize {
    let before = LIVE.load(SeqCst);
    PEAK.store(before, SeqCst);
    let result = work();
    PEAK.load(SeqCst) - before - size_of_val(&result[..])
}

/// Tries the least limit that is accepted, and the size of the result.
#[track_caller]
fn assert_within_limits<T>(result_bytes: usize, product: impl Fn(Context) -> Result<Vec<T>, Error>) {
    let Err(Error::MemoryLimit { needed, .. }) = product(Context::new().with_memory_limit(0)) else {
        panic!("no memory sufficed")
    };
    for limit in [needed, result_bytes, 3 * result_bytes] {
        let used = scratch(|| product(Context::new().with_memory_limit(limit)).unwrap());
        assert!(used <= limit, "{used} bytes under a limit of {limit}");
    }
}

fn limits_hold() {
    let words: Vec<u64> = (1..=80_000u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    for (n, m) in [(100, 100), (1000, 1000), (9000, 7000), (80_000, 70_000), (80_000, 900)] {
        assert_within_limits(8 * (n + m), |mut context| context.limbs_mul(&words[..n], &words[..m]));
    }
    for modulus in [998_244_353, u64::MAX] {
        assert_within_limits(8 * 150_000, |mut context| context.poly_mul_mod(&words, &words[..70_000], modulus));
    }
}

fn scratch_is_small_reused_and_released() {
    let (a, prime): (Vec<u32>, _) = ((0..1 << 18).collect(), prime::CONTEST);
    for len in [2000, 1 << 15, 1 << 18] {
        assert!(scratch(|| poly::mul_mod(&a[..len], &a[1..len], prime)) <= 2 * 4 * (2 * len).next_power_of_two());
    }
    for (function, first) in [(series::inv as fn(_, _, _) -> _, 1), (series::log, 1), (series::exp, 0)] {
        assert!(scratch(|| function(&a[first..], 1 << 16, prime).unwrap()) <= 8 * (4 << 16));
    }
    cyclotome::release_scratch();
    let (before, b) = (LIVE.load(SeqCst), vec![7; 50_000]);
    let first = scratch(|| limbs::square(&b));
    assert!(scratch(|| limbs::square(&b)) < first / 10);
    drop(b);
    cyclotome::release_scratch();
    assert!(LIVE.load(SeqCst) < before + 4096);
}

fn transforms_do_not_allocate() {
    for plan in [Plan::ml_kem(), Plan::cyclic(1 << 18, prime::BABY_BEAR).unwrap().with_shift(3).unwrap()] {
        let (mut a, b) = (vec![1; plan.len()], vec![2; plan.len()]);
        let round = || {
            plan.forward(&mut a);
            plan.pointwise_mul(&mut a, &b);
            plan.inverse(&mut a);
            Vec::<u8>::new()
        };
        assert_eq!(scratch(round), 0);
    }
}

#[test]
fn allocations_stay_within_their_bounds() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    // A pool allocates while its threads start.
    pool.broadcast(|_| drop(limbs::square(&[1; 100])));
    pool.install(|| {
        limits_hold();
        scratch_is_small_reused_and_released();
        transforms_do_not_allocate();
    });
}
