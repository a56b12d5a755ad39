//! Sizes past the limits, and machines that are short of something.

use crate::support::*;
use cyclotome::{Context, Error, int, limbs, ntt::Plan, poly, poly::Part, prime, series};
use num_bigint::{BigInt, BigUint};
use rand::RngExt;

#[test]
fn sizes_past_the_limit_are_refused() {
    let too_large = |outcome: Option<Error>| assert!(matches!(outcome, Some(Error::TooLarge { .. })), "{outcome:?}");
    for len in [usize::MAX, usize::MAX / 2 + 1, usize::MAX / 8 + 1] {
        for part in [Part::Low(len), Part::Cyclic(len), Part::Negacyclic(len)] {
            too_large(Context::new().poly_mul_part::<_, i64>(&[1], &[1], part).err());
            too_large(Context::new().poly_mul_part_mod(&big(&[1]), &big(&[1]), part, BigInt::from(u128::MAX)).err());
        }
        too_large(series::exp(&[0u32], len, prime::CONTEST).err());
        too_large(series::pow(&[1u64], 3, len, prime::GOLDILOCKS).err());
        assert_eq!(poly::PreparedMod::new(&[2], len, 5).mul(&[3]), [1]);
    }
    too_large(Context::new().int_pow(&BigUint::from(3u8), u64::MAX).err());
    too_large(Context::new().int_factorial::<BigUint>(u64::MAX).err());
}

fn one_of_everything(len: usize, seed: u64) {
    let rng = &mut rng(seed);
    let (a, b) = (words(rng, len), runs(rng, len / 2 + 1));
    assert_product_by_residues(&a, &b, &limbs::mul(&a, &b));
    let x = natural(&a[..len / 8]);
    assert!(int::parse(&int::to_string(&int::sqrt(&int::square(&x)), 10), 10) == Ok(x));
    let prime = prime::CONTEST as u64;
    let unit = [vec![1], residues(rng, len / 8, prime)].concat();
    assert!(series::exp(&series::log(&unit, unit.len(), prime).unwrap(), unit.len(), prime).unwrap() == unit);
    let product = poly::mul_mod(&a, &b, prime::GOLDILOCKS);
    let [x, y, z] = [&a, &b, &product].map(|terms| value_at(terms, 5, prime::GOLDILOCKS));
    assert_eq!(mul_mod(x, y, prime::GOLDILOCKS), z);
    let mut values = vec![1; len.next_power_of_two()];
    Plan::cyclic(values.len(), prime::GOLDILOCKS).unwrap().forward(&mut values);
    assert_eq!(values.iter().sum::<u64>(), values.len() as u64);
}

#[test]
fn everything_runs_on_a_small_stack() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(256 << 10).build().unwrap();
    pool.install(|| [30, 150, 700, 70_000].into_iter().for_each(|len| one_of_everything(len, 1)));
}

#[test]
fn sixteen_threads_at_once() {
    std::thread::scope(|scope| {
        for seed in 0..16 {
            scope.spawn(move || {
                (3..16).step_by(3).for_each(|log| one_of_everything(rng(seed).random_range(1..1 << log), seed))
            });
        }
    });
}

/// Reruns one test in a process of its own, under `ulimit -v`. Returns whether this is that process.
#[cfg(target_os = "linux")]
fn is_confined(test: &str, environment: &[(&str, &str)]) -> bool {
    if std::env::var_os("CONFINED").is_some() {
        return true;
    }
    let mut command = std::process::Command::new("sh");
    command.args(["-c", r#"ulimit -v 600000 && exec "$@""#, "sh"]).arg(std::env::current_exe().unwrap());
    command.args(["--exact", test, "--test-threads=1"]).env("CONFINED", "1").envs(environment.iter().copied());
    let output = command.env("MALLOC_ARENA_MAX", "1").output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    false
}

#[cfg(target_os = "linux")]
#[test]
fn lack_of_memory_is_an_error_and_the_context_lives_on() {
    if is_confined("limits::lack_of_memory_is_an_error_and_the_context_lives_on", &[("RAYON_NUM_THREADS", "2")]) {
        let (mut context, a) = (Context::new(), vec![u64::MAX / 3; 16 << 20]);
        let refusals = [
            context.limbs_mul(&a, &a[1..]).err(),
            context.poly_mul_mod(&a, &a[1..], u64::MAX).err(),
            context.poly_mul::<_, BigInt>(&a, &a).err(),
            context.int_pow(&BigUint::from(3u8), 1 << 33).err(),
            series::inv(&a, a.len(), prime::GOLDILOCKS).err(),
        ];
        assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::OutOfMemory { .. }))), "{refusals:?}");
        assert_product_by_residues(&a[..50_000], &a[..50_000], &context.limbs_square(&a[..50_000]).unwrap());
    }
}

/// No thread can have the stack that `RUST_MIN_STACK` asks for.
#[cfg(target_os = "linux")]
#[test]
fn without_threads_the_caller_does_the_work() {
    if is_confined("limits::without_threads_the_caller_does_the_work", &[("RUST_MIN_STACK", "2000000000")]) {
        assert!(std::thread::Builder::new().spawn(|| {}).is_err());
        one_of_everything(70_000, 2);
        assert_eq!(Context::new().threads(), 1);
    }
}
