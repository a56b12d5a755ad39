//! What products allocate, by a counting allocator. There is one test, so that nothing else allocates meanwhile.

#![allow(unsafe_code)]

use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{Backend, Context, Error, limbs, poly, prime, series};
use num_bigint::BigInt;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// While this is zero, the next allocation of `LEAST_TRIAL` bytes or more is put here, and left out of the peak.
static TRIAL: AtomicUsize = AtomicUsize::new(usize::MAX);
const LEAST_TRIAL: usize = 1 << 20;

fn count(bytes: usize) {
    let live = LIVE.fetch_add(bytes, SeqCst) + bytes;
    if bytes < LEAST_TRIAL || TRIAL.compare_exchange(0, bytes, SeqCst, SeqCst).is_err() {
        PEAK.fetch_max(live, SeqCst);
    }
}

/// Large scratch is mapped, past the allocator. These functions stand in for the C library's, and count it too.
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod mappings {
    use libc::{SYS_mmap, SYS_munmap, c_int, c_long, syscall};

    #[unsafe(no_mangle)]
    unsafe extern "C" fn mmap(at: usize, bytes: usize, access: c_int, kind: c_int, file: c_int, from: i64) -> c_long {
        super::count(bytes);
        // SAFETY: the caller's promises are passed on.
        unsafe { syscall(SYS_mmap, at, bytes, c_long::from(access), c_long::from(kind), c_long::from(file), from) }
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn munmap(at: usize, bytes: usize) -> c_int {
        super::LIVE.fetch_sub(bytes, super::SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { syscall(SYS_munmap, at, bytes) as c_int }
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), SeqCst);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most bytes that `work` holds at once.
fn peak(work: impl FnOnce()) -> usize {
    let before = LIVE.load(SeqCst);
    PEAK.store(before, SeqCst);
    work();
    PEAK.load(SeqCst) - before
}

/// The most bytes that `work` holds at once, beyond its result.
fn scratch<T>(work: impl FnOnce() -> Vec<T>) -> usize {
    let mut result = Vec::new();
    peak(|| result = work()) - size_of_val(&result[..])
}

/// Series and trees allocate their estimate and free it, before they start. Returns that, and what `measure` then sees.
fn after_trial(measure: impl FnOnce() -> usize) -> (usize, usize) {
    TRIAL.store(0, SeqCst);
    let used = measure();
    (TRIAL.swap(usize::MAX, SeqCst), used)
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
    let words: Vec<u64> = (1..=30_000u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    for (n, m) in [(100, 100), (1000, 1000), (9000, 7000), (30_000, 26_000), (30_000, 900)] {
        assert_within_limits(8 * (n + m), |mut context| context.limbs_mul(&words[..n], &words[..m]));
    }
    for modulus in [998_244_353, u64::MAX] {
        assert_within_limits(8 * 56_000, |mut context| context.poly_mul_mod(&words, &words[..26_000], modulus));
    }
}

/// The sizes of the terms allow an overflow, though none happens.
fn checking_for_overflow_keeps_to_the_limit() {
    let (mut a, limit) = (vec![1; 1 << 18], 1 << 20);
    a[0] = 1 << 23;
    let used = scratch(|| Context::new().with_memory_limit(limit).poly_mul::<i64, i64>(&a, &a).unwrap());
    assert!(used <= limit, "{used} bytes under a limit of {limit}");
}

fn with_limbs(limbs: usize) -> BigInt {
    (BigInt::from(1) << (64 * limbs)) - 1
}

/// The operands take 7 MB, and the whole product would take 2 GB.
fn a_middle_product_pays_only_for_its_own_terms() {
    let (threes, huge) = (vec![BigInt::from(3); 50_000], with_limbs(5000));
    let uneven = [&threes[100..], &vec![huge.clone(); 100]].concat();
    let mut middle = Vec::<BigInt>::new();
    let used = peak(|| middle = Context::new().poly_mul_part(&uneven, &threes, poly::Part::Middle).unwrap());
    assert!(middle == [huge * 300 + 9 * 49_900]);
    assert!(used <= 100 << 20, "{used} bytes");
}

/// The result takes 48 MB, and would take 800 MB if its zeros were as wide as its other terms.
fn zeros_between_runs_are_not_widened() {
    let (len, gap, term) = (5000, 1_000_000, with_limbs(100));
    let (wide, run) = (vec![term.clone(); len], vec![BigInt::from(3); len]);
    let runs = [&run[..], &vec![BigInt::ZERO; gap - len], &run].concat();
    let mut product = Vec::<BigInt>::new();
    let used = peak(|| product = Context::new().poly_mul(&wide, &runs).unwrap());
    let pairs = |degree: usize| (degree + 1).min((2 * len - 1).saturating_sub(degree));
    assert!(product.into_iter().eq((0..gap + 2 * len - 1).map(|degree| &term * (3 * pairs(degree % gap)))));
    assert!(used <= 300 << 20, "{used} bytes");
}

/// Only a stretch of the long operand meets each run within the middle, however far apart the runs are.
fn gaps_add_little_to_a_middle_product() {
    let (term, outputs) = (with_limbs(100), 1000);
    let [near, far] = [1000, 5000].map(|gap| {
        let runs = [vec![term.clone(); 100], vec![BigInt::ZERO; gap]].concat();
        let runs: Vec<_> = runs.iter().cycle().take(10 * runs.len()).cloned().collect();
        let (threes, mut middle) = (vec![BigInt::from(3); runs.len() + outputs - 1], Vec::<BigInt>::new());
        let used = peak(|| middle = Context::new().poly_mul_part(&runs, &threes, poly::Part::Middle).unwrap());
        assert!(middle == vec![&term * 3000; outputs]);
        used
    });
    assert!(far <= near + (10 << 20) && far <= 20 << 20, "{far} bytes, and {near} with narrower gaps");
}

/// A polynomial in `x^7` is multiplied as one in `x`.
fn evenly_spaced_terms_are_not_spread_out() {
    let (term, len) = (with_limbs(100), 500);
    let [dense, spaced] = [1, 7].map(|stride| {
        let at = |degree: usize| if degree.is_multiple_of(stride) { term.clone() } else { BigInt::ZERO };
        let (a, mut product) = ((0..len * stride).map(at).collect::<Vec<_>>(), Vec::<BigInt>::new());
        let used = peak(|| product = Context::new().poly_mul(&a, &a.clone()).unwrap());
        assert!(product[(len - 1) * stride] == &term * &term * len);
        used
    });
    assert!(spaced <= 2 * dense, "{spaced} bytes, and {dense} without the spaces");
}

/// Scratch would show that the kept transforms were used, at hundreds of times the cost.
fn a_prepared_factor_takes_a_short_operand_as_a_plain_product_does() {
    let factor = vec![u64::MAX / 5; 200_000];
    let prepared = limbs::Prepared::new(&factor, 100_000_000);
    let plain = scratch(|| Context::new().limbs_mul(&factor, &[3]).unwrap());
    let used = scratch(|| Context::new().limbs_mul_prepared(&prepared, &[3]).unwrap());
    assert!(used <= plain + 4096, "{used} bytes, where a plain product takes {plain}");
}

/// The transforms of a product are larger than the product. The other checks rest on seeing them.
fn large_scratch_is_counted() {
    let a = vec![7; 300_000];
    assert!(scratch(|| Context::new().limbs_mul(&a, &a[1..]).unwrap()) > size_of_val(&a[..]) * 2);
}

fn scratch_is_small_reused_and_released() {
    let (a, prime): (Vec<u32>, _) = ((0..1 << 18).collect(), prime::CONTEST);
    for len in [2000, 1 << 15, 1 << 18] {
        assert!(scratch(|| poly::mul_mod(&a[..len], &a[1..len], prime)) <= 2 * 4 * (2 * len).next_power_of_two());
    }
    for (function, first) in [(series::inv as fn(_, _, _) -> _, 1), (series::log, 1), (series::exp, 0)] {
        let (_, used) = after_trial(|| scratch(|| function(&a[first..], 1 << 16, prime).unwrap()));
        assert!(used <= 8 * (4 << 16));
    }
    cyclotome::release_scratch();
    let (before, b) = (LIVE.load(SeqCst), vec![7; 50_000]);
    let first = scratch(|| limbs::square(&b));
    assert!(scratch(|| limbs::square(&b)) < first / 10);
    drop(b);
    cyclotome::release_scratch();
    assert!(LIVE.load(SeqCst) < before + 4096);
}

/// Composition holds one level for each halving, and reversion only the latest.
fn composition_takes_a_few_words_for_each_term_and_level() {
    let (a, prime, levels): (Vec<u32>, _, _) = ((0..1 << 12).collect(), prime::CONTEST, 12);
    let (_, composing) = after_trial(|| scratch(|| Context::new().series_compose(&a, &a, a.len(), prime).unwrap()));
    let (_, reverting) = after_trial(|| scratch(|| Context::new().series_revert(&a, a.len(), prime).unwrap()));
    assert!(composing <= (levels + 16) * 4 * a.len() && reverting <= 20 * 4 * a.len(), "{composing}, {reverting}");
}

/// Checks that `work` tries as much memory as it then holds, and returns how much that is.
fn assert_covered(name: &str, mut context: Context, work: &dyn Fn(&mut Context) -> Result<(), Error>) -> usize {
    let (tried, used) = after_trial(|| peak(|| work(&mut context).unwrap()));
    assert!(used <= tried + 4096, "{name} holds {used} bytes, and tries {tried}");
    tried
}

/// Each thread of a tree has scratch of its own, whose size depends on the backend.
fn the_trial_covers_many_threads() {
    let (a, modulus): (Vec<u32>, _) = ((0..=1 << 15).collect(), 1_000_000_007);
    let (factors, many) = (vec![[3, 1]; a.len()], vec![5; 1 << 17]);
    for backend in Backend::available().take(3) {
        let check = |name: &str, work: &dyn Fn(&mut Context) -> Result<(), Error>| {
            assert_covered(&format!("{name} on {backend}"), Context::new().with_backend(backend).unwrap(), work);
        };
        check("interpolate", &|context| context.poly_interpolate_mod(&a[..8193], &a[..8193], modulus).map(drop));
        check("evaluate", &|context| context.poly_evaluate_mod(&a[..2049], &a[1..], modulus).map(drop));
        check("two trees", &|context| context.poly_evaluate_mod(&a[..4096], &a[..8192], modulus).map(drop));
        check("many trees", &|context| context.poly_evaluate_mod(&a[..513], &many, modulus).map(drop));
        check("product", &|context| context.poly_product_mod(&factors, modulus).map(drop));
        check("shift", &|context| context.poly_taylor_shift_mod(&a, 5, modulus + 1).map(drop));
    }
}

/// Too little would let the process abort, and far too much would refuse what fits.
fn the_trial_covers_the_peak() {
    let len = (1 << 15) + 1;
    let (a, many): (Vec<u32>, Vec<u32>) = ((0..=len as u32).collect(), (0..1 << 18).collect());
    for modulus in [prime::CONTEST, 1_000_000_007] {
        let check = |name: &str, work: &dyn Fn(&mut Context) -> Result<(), Error>| {
            assert_covered(&format!("{name} modulo {modulus}"), Context::new(), work)
        };
        check("pow", &|context| context.series_pow(&a[1..], 99, len, modulus).map(drop));
        check("coefficient", &|context| context.series_coefficient(&a, &a[1..], 1 << 17, modulus).map(drop));
        check("compose", &|context| context.series_compose(&a, &a, len / 4 + 1, modulus).map(drop));
        check("interpolate", &|context| context.poly_interpolate_mod(&a[..8193], &a[..8193], modulus).map(drop));
        check("two trees", &|context| context.poly_evaluate_mod(&a[..8192], &a[..16384], modulus).map(drop));
        let factors = vec![[3]; 1 << 16];
        check("product", &|context| context.poly_product_mod(&factors, modulus).map(drop));
        let lopsided = [
            check("short inv", &|context| context.series_inv(&[1, 1], many.len(), modulus).map(drop)),
            check("short divisor", &|context| context.poly_div_rem_mod(&many, &[1, 1], modulus).map(drop)),
            check("short evaluate", &|context| context.poly_evaluate_mod(&[1, 1], &many, modulus).map(drop)),
        ];
        assert!(lopsided.iter().all(|&tried| tried <= 5 * size_of_val(&many[..])), "{lopsided:?}");
    }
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

/// A plan, with all that it allocates, is smaller than its data.
fn tables_are_smaller_than_the_data() {
    let (len, width) = (1 << 18, 3);
    let mut matrix = vec![1; len * width];
    let used = peak(|| {
        let coset = Plan::cyclic(len, prime::BABY_BEAR).unwrap().with_shift(3).unwrap();
        coset.forward_columns(&mut matrix, width).unwrap();
    });
    assert!(used <= 4 * len, "{used} bytes");
    for len in [1 << 10, 1 << 13] {
        let (plan, mut data) = (WidePlan::cyclic(len, [prime::GOLDILOCKS, 0]).unwrap(), vec![[1, 2]; len]);
        let used = peak(|| plan.with_shift([3, 0]).unwrap().forward(&mut data));
        assert!(used <= size_of_val(&data[..]), "{used} bytes for {len} points");
    }
}

fn started_pool(threads: usize) -> rayon::ThreadPool {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    // A pool allocates while its threads start.
    pool.broadcast(|_| drop(limbs::square(&[1; 100])));
    pool
}

#[test]
fn allocations_stay_within_their_bounds() {
    // Both pools live to the end, since threads that stop free memory.
    let (small, large) = (started_pool(3), started_pool(32));
    small.install(|| {
        large_scratch_is_counted();
        limits_hold();
        checking_for_overflow_keeps_to_the_limit();
        a_middle_product_pays_only_for_its_own_terms();
        zeros_between_runs_are_not_widened();
        gaps_add_little_to_a_middle_product();
        evenly_spaced_terms_are_not_spread_out();
        a_prepared_factor_takes_a_short_operand_as_a_plain_product_does();
        scratch_is_small_reused_and_released();
        composition_takes_a_few_words_for_each_term_and_level();
        the_trial_covers_the_peak();
        transforms_do_not_allocate();
        tables_are_smaller_than_the_data();
    });
    large.install(the_trial_covers_many_threads);
}
