use crate::support::*;
use cyclotome::{Backend, Error, Word, ntt::Plan, prime};
use std::fmt::Debug;

trait TestWord: Word + Into<u64> + TryFrom<u64, Error: Debug> {}
impl TestWord for u32 {}
impl TestWord for u64 {}

fn word<W: TestWord>(value: u64) -> W {
    (value & (u64::MAX >> (64 - 8 * size_of::<W>()))).try_into().unwrap()
}

fn apply<W: TestWord>(values: &[u64], method: impl FnOnce(&mut [W])) -> Vec<u64> {
    let mut data: Vec<W> = values.iter().map(|&value| word(value)).collect();
    method(&mut data);
    data.into_iter().map(Into::into).collect()
}

fn reversed(index: usize, len: usize) -> usize {
    index.reverse_bits().checked_shr(len.leading_zeros() + 1).unwrap_or(0)
}

fn inputs<W: TestWord>(len: usize, prime: u64) -> [Vec<u64>; 3] {
    [words(&mut rng(prime), len), vec![prime - 1; len], vec![u64::MAX; len]].map(|values| apply::<W>(&values, |_| {}))
}

/// Checks every method on every backend. Value `k` must be the polynomial at `first * ratio^k`.
fn assert_plan<W: TestWord>(plan: &Plan<W>, first: u64, ratio: u64) {
    let (len, prime) = (plan.len(), plan.prime().into());
    let plans: Vec<_> = Backend::available().map(|backend| plan.with_backend(backend).unwrap()).collect();
    for a in inputs::<W>(len, prime) {
        let values = apply(&a, |data| plan.forward(data));
        for k in (0..len).step_by((len / 12) | 1).chain([len - 1]) {
            let point = mul_mod(first, pow_mod(ratio, k as u64, prime), prime);
            assert_eq!(values[k], value_at(&a, point, prime), "value {k} of {plan:?}");
        }
        let order = |k| if len.is_power_of_two() { reversed(k, len) } else { k };
        let permuted: Vec<_> = (0..len).map(|k| values[order(k)]).collect();
        let reduced: Vec<_> = a.iter().map(|x| x % prime).collect();
        let (b, squares): (Vec<W>, Vec<_>) = a.iter().map(|&x| (word::<W>(x), mul_mod(x, x, prime))).unzip();
        let sums: Vec<_> = a.iter().zip(&squares).map(|(&x, &square)| add_mod(x, square, prime)).collect();
        for plan in &plans {
            assert!(apply(&a, |data| plan.forward_bit_reversed(data)) == permuted, "{plan:?}");
            assert!(apply(&permuted, |data| plan.inverse_bit_reversed(data)) == reduced, "{plan:?}");
            assert!(apply(&apply(&a, |data| plan.inverse(data)), |data| plan.forward(data)) == reduced, "{plan:?}");
            assert!(apply(&a, |data| plan.pointwise_mul(data, &b)) == squares, "{plan:?}");
            assert!(apply(&a, |data| plan.pointwise_mul_add(data, &b, &b)) == sums, "{plan:?}");
        }
    }
}

/// Checks the cyclic and the negacyclic plan, where the prime has them.
fn assert_plans<W: TestWord>(len: usize, prime: u64) {
    let root = |order: u64| pow_mod(prime::primitive_root(prime).unwrap(), (prime - 1) / order, prime);
    match Plan::<W>::cyclic(len, word(prime)) {
        Ok(plan) => assert_plan(&plan, 1, root(len as u64)),
        Err(_) => assert!(!(prime - 1).is_multiple_of(len as u64)),
    }
    match Plan::<W>::negacyclic(len, word(prime)) {
        Ok(plan) => assert_plan(&plan, root(2 * len as u64), root(len as u64)),
        Err(_) => assert!(!(prime - 1).is_multiple_of(2 * len as u64)),
    }
}

fn assert_both_words(len: usize, prime: u64) {
    assert_plans::<u64>(len, prime);
    if prime >> 32 == 0 {
        assert_plans::<u32>(len, prime);
    }
}

/// The primes with roots of this order that are nearest to `limit`, on each side.
fn primes_around(limit: u128, order: u64) -> impl Iterator<Item = u64> {
    let search = move |step: i128| {
        let candidates =
            (0..).map(move |i| limit as i128 / order as i128 * order as i128 + 1 + (i + (step < 0) as i128) * step);
        candidates.map_while(|n| u64::try_from(n).ok()).find(|&n| prime::is_prime(n))
    };
    [search(-(order as i128)), search(order as i128)].into_iter().flatten()
}

#[test]
fn primes_of_every_size() {
    for prime in (2..=64).flat_map(|bits| primes_around(1 << bits, 1 << (bits / 2).min(8))).chain([2]) {
        [1, 2, 4, 8, 16, 32, 64, 128].into_iter().for_each(|len| assert_both_words(len, prime));
    }
}

/// Below 2^14, products are summed in single words.
#[test]
fn blocks_of_two_on_both_sides_of_tiny_primes() {
    for prime in primes_around(1 << 14, 128).chain([257, 3329, 40_961]) {
        let plan = Plan::<u32>::incomplete(128, 2, prime as u32).unwrap();
        let constant = |block: usize| pow_mod(plan.root().into(), 2 * reversed(block, 64) as u64 + 1, prime);
        // Barrett's quotient of this word is too small, which leaves nearly twice the prime.
        let lazy = vec![(1 << 32) / prime * prime - 1; 128];
        let [random, greatest, ones] = inputs::<u32>(128, prime);
        for [a, b, sum] in [[&random, &lazy, &ones], [&lazy; 3], [&ones; 3], [&greatest, &random, &random]] {
            let product = |k: usize| {
                let term = |i: usize, j: usize| mul_mod(a[k & !1 | i], b[k & !1 | j], prime);
                term(0, k % 2) + if k % 2 == 1 { term(1, 0) } else { term(1, 1) * constant(k / 2) }
            };
            let expected: (Vec<_>, Vec<_>) =
                (0..128).map(|k| (product(k) % prime, (product(k) + sum[k]) % prime)).unzip();
            let [x, y] = [a, b].map(|values| values.iter().map(|&value| word(value)).collect::<Vec<u32>>());
            for plan in Backend::available().map(|backend| plan.with_backend(backend).unwrap()) {
                let products = apply(a, |data| plan.pointwise_mul(data, &y));
                assert_eq!((products, apply(sum, |data| plan.pointwise_mul_add(data, &x, &y))), expected, "{plan:?}");
            }
        }
    }
}

#[test]
fn long_transforms_at_the_limit_of_each_arithmetic() {
    for limit in [1 << 30, 1 << 31, 1 << 32, 5 << 47, 1 << 50, 1 << 62, 1 << 63, 1 << 64] {
        for prime in primes_around(limit, 1 << 16) {
            [512, 1024, 1 << 13].into_iter().for_each(|len| assert_both_words(len, prime));
        }
    }
}

#[test]
fn transforms_beyond_the_tables_and_on_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    pool.install(|| assert_plans::<u32>(1 << 17, prime::BABY_BEAR.into()));
    pool.install(|| assert_plans::<u64>(1 << 17, 562_949_948_178_433));
    assert_plans::<u64>(1 << 11, prime::GOLDILOCKS);
}

/// Past the cache, a pass takes four layers. Short transforms of each column are the measure.
#[test]
fn matrices_beyond_the_cache() {
    let plan = Plan::cyclic(1 << 11, prime::GOLDILOCKS).unwrap().with_shift(7).unwrap();
    for (width, threads) in [(0, 1), (130, 1), (256, 3)] {
        let original = residues(&mut rng(1), plan.len() * width, prime::GOLDILOCKS);
        let (mut matrix, pool) =
            (original.clone(), rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
        pool.install(|| plan.forward_columns(&mut matrix, width)).unwrap();
        for index in 0..width {
            let column = |matrix: &[u64]| matrix[index..].iter().copied().step_by(width).collect::<Vec<_>>();
            assert!(column(&matrix) == apply(&column(&original), |data| plan.forward(data)), "{index} of {width}");
        }
        pool.install(|| plan.inverse_columns(&mut matrix, width)).unwrap();
        assert!(matrix == original);
    }
}

/// The same for one polynomial, whose permutation then fetches ahead.
#[test]
fn a_transform_beyond_the_cache() {
    let (len, prime) = (1 << 20, u64::from(prime::BABY_BEAR));
    let (plan, a) = (Plan::cyclic(len, prime::BABY_BEAR).unwrap(), residues(&mut rng(1), len, prime));
    let values = apply(&a, |data| plan.forward(data));
    for k in [1, 77_777, 400_006, len - 1] {
        assert_eq!(values[k], value_at(&a, pow_mod(plan.root().into(), k as u64, prime), prime));
    }
    assert!(apply(&values, |data| plan.inverse(data)) == a);
}

/// Threads split these nodes level by level, and permute them region by region. One thread does neither.
#[test]
fn threads_do_not_change_the_values() {
    for (len, width) in [(1 << 19, 1), (1 << 16, 3), (1 << 12, 100)] {
        let plan = Plan::negacyclic(len, prime::BABY_BEAR).unwrap();
        let original = residues(&mut rng(4), len * width, prime::BABY_BEAR.into());
        let [alone, shared @ ..] = [1, 2, 9].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let values = apply(&original, |matrix| plan.forward_columns(matrix, width).unwrap());
                assert!(apply(&values, |matrix| plan.inverse_columns(matrix, width).unwrap()) == original);
                values
            })
        });
        assert!(shared.iter().all(|values| *values == alone), "{len} rows of {width}");
    }
}

#[test]
fn lengths_that_are_no_power_of_two() {
    for (len, prime) in [(3, 7), (6, 7), (12, 97), (96, 97), (7 * 17, 998_244_353), (3 * 5 * 257, prime::GOLDILOCKS)] {
        assert_both_words(len, prime);
    }
    assert_both_words(1019, 2039);
}

/// The closed forms that FIPS 203 and FIPS 204 give for their transforms.
#[test]
fn standard_plans_match_their_definitions() {
    let a = residues(&mut rng(2), 256, 3329);
    let (kem, dsa) = (Plan::ml_kem(), Plan::ml_dsa());
    let (pairs, values) = (apply(&a, |a| kem.forward_bit_reversed(a)), apply(&a, |a| dsa.forward_bit_reversed(a)));
    for i in 0..256 {
        let half: Vec<_> = a.iter().copied().skip(i % 2).step_by(2).collect();
        assert_eq!(pairs[i], value_at(&half, pow_mod(17, 2 * reversed(i / 2, 128) as u64 + 1, 3329), 3329));
        assert_eq!(values[i], value_at(&a, pow_mod(1753, 2 * reversed(i, 256) as u64 + 1, 8_380_417), 8_380_417));
    }
}

#[test]
fn a_batch_is_each_polynomial_alone() {
    let (plan, data) = (Plan::negacyclic(512, prime::GOLDILOCKS).unwrap(), words(&mut rng(3), 512 * 301));
    let expected: Vec<_> = data.chunks(512).flat_map(|one| apply(one, |data| plan.forward(data))).collect();
    assert!(apply(&data, |data| plan.batch(data, Plan::forward)) == expected);
}

#[test]
fn impossible_plans_say_why_and_what_would_work() {
    let message = |plan: Result<Plan<u32>, Error>| plan.unwrap_err().to_string();
    for modulus in [0, 1, 15, 3_215_031_751] {
        assert_eq!(Plan::<u32>::cyclic(2, modulus).unwrap_err(), Error::NotPrime { modulus: modulus.into() });
    }
    assert!(message(Plan::cyclic(1 << 24, 998_244_353)).ends_with("the largest power of two that does is 8388608"));
    assert!(message(Plan::negacyclic(256, 3329)).contains("order 512"));
    assert!(message(Plan::cyclic_with_root(4, 17, 3)).ends_with("a primitive root, so raise it to the power 4"));
    assert!(message(Plan::cyclic_with_root(4, 17, 16)).contains("has order 2 modulo 17, not 4"));
    assert!(message(Plan::cyclic_with_root(4, 17, 34)).contains("is zero"));
    assert!(message(Plan::cyclic(0, 17)).contains("at least 1"));
    assert!(message(Plan::incomplete(8, 3, 17)).contains("power of two"));
    assert!(message(Plan::negacyclic(usize::MAX, 17)).contains("no root of unity"));
    assert_eq!(Plan::ml_kem().with_shift(3329).unwrap_err(), Error::ZeroShift);
}

#[test]
#[should_panic(expected = "the slice has 3 words, but the plan is for 256")]
fn a_slice_of_the_wrong_length_panics() {
    Plan::ml_kem().forward(&mut [0; 3]);
}

#[test]
fn matrices_of_the_wrong_shape_and_plans_that_do_not_match_are_refused() {
    let plan = |len, prime| Plan::<u32>::cyclic(len, prime).unwrap();
    let mismatch = Error::ShapeMismatch { len: 7, expected: 8 };
    assert_eq!(plan(4, 17).forward_columns(&mut [0; 7], 2), Err(mismatch.clone()));
    assert_eq!(plan(4, 17).extend_columns(&[0; 7], 2, &plan(8, 17)), Err(mismatch));
    assert!(plan(4, 17).inverse_columns(&mut [], usize::MAX / 2 + 1).is_err());
    let primes = Error::DifferentPrimes { first: 17, second: 41 };
    assert_eq!(plan(4, 17).extend_columns(&[0; 8], 2, &plan(8, 41)), Err(primes));
    assert!(matches!(plan(4, 17).extend_columns(&[0; 8], 2, &plan(2, 17)), Err(Error::InvalidLength { len: 2, .. })));
}

#[test]
fn the_standard_plans_pass_the_checks_that_they_skip() {
    for plan in [Plan::ml_kem(), Plan::ml_dsa()] {
        let checked = Plan::incomplete_with_root(plan.len(), plan.block_len(), plan.prime(), plan.root()).unwrap();
        assert_eq!(format!("{plan:?}"), format!("{checked:?}"));
        // A plan keeps its makers when it moves to another backend or coset.
        for backend in Backend::available() {
            let [values, expected] = [&plan, &checked].map(|plan| {
                let mut data: Vec<u32> = (0..256 * 17).map(|i| !0 - i * i).collect();
                let plan = plan.with_backend(backend).unwrap();
                plan.forward_columns(&mut data, 17).unwrap();
                plan.with_shift(5).unwrap().forward(&mut data[..256]);
                data
            });
            assert_eq!(values, expected);
        }
    }
}
