//! What products allocate, by a counting allocator. There is one test, so that nothing else allocates meanwhile.

#![allow(unsafe_code)]

mod allocator;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod cap;

use allocator::{LIVE, after_trial, peak, scratch};
use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{Backend, Context, Error, limbs, poly, prime, series};
use num_bigint::{BigInt, BigUint};
use std::sync::atomic::Ordering::SeqCst;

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

/// Operands and result take 6 MB. Tables with a place for every degree would take 130 MB.
fn a_repeated_pattern_is_not_spread_out() {
    let (term, repeats) = (with_limbs(20), 400);
    let [a, b] = [1, 37].map(|second| {
        let at = |degree: usize| if [0, second].contains(&(degree % 100)) { term.clone() } else { BigInt::ZERO };
        (0..100 * repeats).map(at).collect::<Vec<_>>()
    });
    let mut product = Vec::<BigInt>::new();
    let used = peak(|| product = Context::new().poly_mul(&a, &b).unwrap());
    let pairs = |degree: usize| (degree / 100 + 1).min(2 * repeats - 1 - degree / 100);
    let count = |degree: usize| if [0, 1, 37, 38].contains(&(degree % 100)) { pairs(degree) } else { 0 };
    assert!(product.into_iter().eq((0..200 * repeats - 1).map(|degree| &term * &term * count(degree))));
    assert!(used <= 12 << 20, "{used} bytes");
}

/// Terms as long as the modulus would take 1.8 GB.
fn short_terms_stay_short_under_a_long_modulus() {
    let (modulus, ones) = (with_limbs(15_000).into_parts().1, vec![BigUint::from(1u8); 15_000]);
    let (twos, factors) = (vec![BigUint::from(2u8); 70], vec![&ones[..2]; 300]);
    let used = peak(|| {
        assert_eq!(poly::evaluate_mod(&ones, &ones[..1], modulus.clone()), Ok(vec![15_000u32.into()]));
        assert_eq!(poly::evaluate_mod(&ones[..2], &ones, modulus.clone()), Ok(vec![2u8.into(); 15_000]));
        assert_eq!(poly::div_rem_mod(&ones, &ones[..1], modulus.clone()), Ok((ones.clone(), vec![])));
        assert_eq!(series::inv(&ones[..1], 15_000, modulus.clone()).unwrap()[..2], [1u8.into(), BigUint::ZERO]);
        let sum = (BigUint::from(1u8) << 1000) - 1u8;
        assert_eq!(poly::evaluate_mod(&ones[..1000], &twos, modulus.clone()), Ok(vec![sum; 70]));
        assert_eq!(poly::product_mod(&factors, modulus.clone()).unwrap()[2], 44_850u32.into());
    });
    assert!(used <= 16 << 20, "{used} bytes");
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

/// Too low an estimate would let hopeless work start, and too high a one would refuse what fits.
fn the_trial_is_near_the_peak() {
    let len = (1 << 15) + 1;
    let (a, many): (Vec<u32>, Vec<u32>) = ((0..=len as u32).collect(), (0..1 << 18).collect());
    let (points, factors) = (&a[..len / 2 + 1], vec![[3, 1]; 1 << 16]);
    for modulus in [prime::CONTEST, 1_000_000_007] {
        let check = |name: &str, work: &dyn Fn(&mut Context) -> Result<(), Error>| {
            let (tried, used) = after_trial(|| peak(|| work(&mut Context::new().with_threads(1)).unwrap()));
            assert!(used <= 2 * tried && tried <= 3 * used, "{name} modulo {modulus} holds {used}, and tries {tried}");
        };
        check("pow", &|context| context.series_pow(&a[1..], 99, len, modulus).map(drop));
        check("coefficient", &|context| context.series_coefficient(&a, &a[1..], 1 << 17, modulus).map(drop));
        check("compose", &|context| context.series_compose(&a, &a, len / 4 + 1, modulus).map(drop));
        check("interpolate", &|context| context.poly_interpolate_mod(points, points, modulus).map(drop));
        check("product", &|context| context.poly_product_mod(&factors, modulus).map(drop));
        check("short inv", &|context| context.series_inv(&[1, 1], many.len(), modulus).map(drop));
        check("short divisor", &|context| context.poly_div_rem_mod(&many, &[1, 1], modulus).map(drop));
        check("divisor in blocks", &|context| context.poly_div_rem_mod(&many, &a[..600], modulus).map(drop));
        check("inv in blocks", &|context| context.series_inv(&a[1..600], many.len(), modulus).map(drop));
        check("short evaluate", &|context| context.poly_evaluate_mod(&[1, 1], &many, modulus).map(drop));
    }
}

/// Threads need a board and a few invitations, and the pool's queue may need a new block for those.
fn transforms_allocate_at_most(bytes: usize) {
    for plan in [Plan::ml_kem(), Plan::cyclic(1 << 18, prime::BABY_BEAR).unwrap().with_shift(3).unwrap()] {
        let (mut a, b) = (vec![1; plan.len()], vec![2; plan.len()]);
        let used = peak(|| {
            plan.forward(&mut a);
            plan.pointwise_mul(&mut a, &b);
            plan.batch(&mut a, Plan::inverse);
        });
        assert!(used <= if plan.len() == 256 { 0 } else { bytes }, "{used} bytes for {plan:?}");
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

fn a_modulus_is_small_and_its_steps_allocate_nothing() {
    for len in [1, 4, 9, 30, 100, 239, 240, 545, 546, 700, 1500, 5000, 40_000] {
        let general: Vec<u64> = (1..=len as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
        let proth = [&[1], &vec![0; len - 1][..], &[10_223]].concat();
        for (m, backend) in [&general[..], &[&[0, 6], &general[..]].concat(), &proth]
            .into_iter()
            .flat_map(|m| Backend::available().map(move |backend| (m, backend)))
        {
            let mut context = Context::new().with_backend(backend).unwrap().with_threads(1);
            let modulus = context.limbs_modulus(m).unwrap();
            let (mut x, y) = (modulus.residue(&general[1..]), -&modulus.residue(&[3]));
            let mut step = || {
                x *= &y;
                x.square_in_place();
                x -= &y;
                x += &y;
            };
            step();
            step();
            assert_eq!(peak(step), 0, "{len} limbs on {backend}");
            drop(x);
            drop(y);
            let before = LIVE.load(SeqCst);
            drop(modulus);
            let held = before - LIVE.load(SeqCst);
            assert!(len < 100 || held <= 16 * size_of_val(m), "{held} bytes for {len} limbs on {backend}");
        }
    }
}

fn rings_share_their_tables_and_warm_jobs_allocate_nothing() {
    for (len, modulus) in [(1024, 1 << 32), (701, (1 << 64) - 59)] {
        let (ring, entries) = (cyclotome::ring::Ring::<u64>::negacyclic(len, modulus).unwrap(), vec![3; 4 * len]);
        let before = LIVE.load(SeqCst);
        let matrix = ring.matrix(&entries, 2, 2, 10).unwrap();
        let (held, size) = (LIVE.load(SeqCst) - before, if len == 1024 { 1024 } else { 2048 });
        assert!(held <= 4 * 3 * 8 * size + 2048, "{held} bytes for {len} terms");
        let (mut out, vector) = (vec![0; 2 * len], vec![-5; 2 * len]);
        matrix.mul(&mut out, &vector).unwrap();
        assert_eq!(peak(|| matrix.mul(&mut out, &vector).unwrap()), 0, "{len} terms");
    }
    let long = cyclotome::ring::Ring::<u64>::cyclic(1 << 22, 7).unwrap();
    assert!(peak(|| long.matrix(&[], 0, 0, 1).unwrap().mul(&mut [], &[]).unwrap()) < 4096);
    let (converter, mut out) = (cyclotome::crt::Converter::new(&[3, 5], &[7]).unwrap(), [0; 500]);
    converter.convert(&mut out, &[1; 1000]).unwrap();
    assert_eq!(peak(|| converter.convert(&mut out, &[1; 1000]).unwrap()), 0);
}

fn euclid_keeps_within_a_multiple_of_its_operands_and_result() {
    fn check<W: cyclotome::Word>(modulus: W, narrow: fn(u64) -> W, len: usize) {
        let word = |i: usize| {
            narrow(((i as u64 + 7).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 29).wrapping_pow(3) % modulus.into())
        };
        let [a, b] = [0, len].map(|start| (start..start + len).map(word).collect::<Vec<W>>());
        let within = |name: &str, terms: usize, work: &dyn Fn(&mut Context)| {
            let (_, used) = after_trial(|| peak(|| work(&mut Context::new().with_memory_limit(usize::MAX - 1))));
            let times = if name == "power" && size_of::<W>() == 4 { 20 } else { 16 };
            assert!(
                used <= times * terms * size_of::<W>(),
                "{name} of {len} terms modulo {modulus:?} takes {used} bytes"
            );
        };
        within("gcd", 2 * len, &|context| drop(context.poly_gcd_mod(&a, &b, modulus).unwrap()));
        within("extended gcd", 4 * len, &|context| drop(context.poly_extended_gcd_mod(&a, &b, modulus).unwrap()));
        within("recurrence", 3 * len / 2, &|context| drop(context.series_find_recurrence(&a, modulus).unwrap()));
        let ones = vec![narrow(1); len];
        within("short recurrence", len, &|context| drop(context.series_find_recurrence(&ones, modulus).unwrap()));
        within("far terms", len, &|context| {
            drop(context.series_recurrence_terms(&a, &b[..300], 9, len, modulus).unwrap())
        });
        within("power", 3 * len, &|context| drop(context.poly_pow_rem_mod(&a, &[3], &b, modulus).unwrap()));
    }
    for len in [(1 << 14) + 1, 24_700] {
        check(1_000_000_007, |word| word as u32, len);
        check((1 << 61) - 1, |word| word, len);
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
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    let Some(mut sweeps) = cap::start_sweeps() else { return };
    // Both pools last to the end, since threads that leave would free memory during a measurement.
    let (alone, shared) = (started_pool(1), started_pool(3));
    shared.install(|| {
        large_scratch_is_counted();
        limits_hold();
        checking_for_overflow_keeps_to_the_limit();
        a_middle_product_pays_only_for_its_own_terms();
        zeros_between_runs_are_not_widened();
        gaps_add_little_to_a_middle_product();
        evenly_spaced_terms_are_not_spread_out();
        a_repeated_pattern_is_not_spread_out();
        short_terms_stay_short_under_a_long_modulus();
        a_prepared_factor_takes_a_short_operand_as_a_plain_product_does();
        scratch_is_small_reused_and_released();
        composition_takes_a_few_words_for_each_term_and_level();
        the_trial_is_near_the_peak();
        a_modulus_is_small_and_its_steps_allocate_nothing();
        rings_share_their_tables_and_warm_jobs_allocate_nothing();
        euclid_keeps_within_a_multiple_of_its_operands_and_result();
        transforms_allocate_at_most(4096);
        tables_are_smaller_than_the_data();
    });
    alone.install(|| transforms_allocate_at_most(0));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    assert!(sweeps.wait().unwrap().success(), "a function fails under a cap on memory");
}
