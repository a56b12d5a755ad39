use crate::support::*;
use cyclotome::{Context, Error, limbs};
use rand::RngExt;
use rayon::prelude::*;

#[track_caller]
fn assert_product(context: &mut Context, a: &[u64], b: &[u64]) {
    let mut product = vec![0xdead_beef; a.len() + b.len()];
    context.limbs_mul_into(&mut product, a, b).unwrap();
    assert!(natural(&product) == natural(a) * natural(b), "{} by {} limbs in {context:?}", a.len(), b.len());
}

/// `(B^n - 1)(B^m - 1)` for `n >= m >= 1`.
fn product_of_ones(n: usize, m: usize) -> Vec<u64> {
    [vec![1], vec![0; m - 1], vec![u64::MAX; n - m], vec![u64::MAX - 1], vec![u64::MAX; m - 1]].concat()
}

#[test]
fn every_small_shape() {
    let rng = &mut rng(1);
    for mut context in contexts() {
        for (n, m) in (0..70).flat_map(|n| (0..70).map(move |m| (n, m))) {
            assert_product(&mut context, &words(rng, n), &runs(rng, m));
        }
        for len in 0..70 {
            [words(rng, len), vec![u64::MAX; len]].iter().for_each(|a| assert_product(&mut context, a, a));
        }
    }
}

#[test]
fn every_length_across_the_thresholds() {
    let rng = &mut rng(2);
    for mut context in contexts() {
        for len in (1..420).chain((420..2200).step_by(53)).chain([1799, 1800, 2024, 2025]) {
            for a in [words(rng, len), runs(rng, len), vec![u64::MAX; len]] {
                let other_len = rng.random_range(len / 2..=len);
                assert_product(&mut context, &a, &a);
                assert_product(&mut context, &a, &runs(rng, len));
                assert_product(&mut context, &words(rng, other_len), &a);
            }
        }
    }
}

#[test]
fn lopsided_shapes() {
    let rng = &mut rng(3);
    for mut context in contexts() {
        for short in [1, 32, 33, 55, 56, 71, 72, 127, 128, 199, 200, 599, 600, 1100] {
            for ratio in [2, 3, 7, 40] {
                let long = short * ratio + rng.random_range(0..short);
                assert_product(&mut context, &words(rng, short), &words(rng, long));
                assert_eq!(context.limbs_mul(&vec![!0; long], &vec![!0; short]).unwrap(), product_of_ones(long, short));
            }
        }
    }
}

#[test]
fn large_products() {
    let rng = &mut rng(4);
    for mut context in contexts() {
        for (n, m) in [(10_000, 10_000), (70_001, 33_333), (200_000, 2_000), (150_000, 150_000)] {
            let (a, b) = (words(rng, n), runs(rng, m));
            assert_product_by_residues(&a, &b, &context.limbs_mul(&a, &b).unwrap());
            assert!(context.limbs_square(&vec![!0; m]).unwrap() == product_of_ones(m, m));
        }
    }
}

#[test]
fn free_functions_match_num_bigint() {
    fn property(a: Vec<u64>, b: Vec<u64>) -> bool {
        let (product, square) = (limbs::mul(&a, &b), limbs::square(&a));
        (product.len(), square.len()) == (a.len() + b.len(), 2 * a.len())
            && natural(&product) == natural(&a) * natural(&b)
            && natural(&square) == natural(&a).pow(2)
    }
    check(property as fn(_, _) -> _);
}

#[test]
fn operands_that_broke_other_libraries() {
    assert_eq!(limbs::mul(&[], &[]), []);
    assert_eq!(limbs::mul(&[], &[5, 6]), [0, 0]);
    assert_eq!(limbs::mul(&[0; 500], &[7; 500]), [0; 1000]);
    let power = [vec![0; 100_000 / 64], vec![1 << (100_000 % 64)]].concat();
    assert_eq!(natural(&limbs::square(&power)), natural(&[1]) << 200_000u32);
    assert!(limbs::mul(&[u64::MAX], &vec![u64::MAX; 1_000_000]) == product_of_ones(1_000_000, 1));
    for mut context in contexts() {
        let padded = [words(&mut rng(5), 3000), vec![0; 2000]].concat();
        assert_product(&mut context, &padded, &padded[..4000]);
        // (B^n - 1)(B^n + 1) carries from end to end.
        assert_product(&mut context, &[u64::MAX; 5000], &[vec![1], vec![0; 4999], vec![1]].concat());
    }
}

#[test]
#[should_panic(expected = "the output has 3 limbs, not 1 + 1")]
fn output_of_the_wrong_length_panics() {
    limbs::mul_into(&mut [0; 3], &[1], &[1]);
}

#[test]
fn any_number_of_threads_gives_the_same_product() {
    let rng = &mut rng(7);
    for (n, m) in [(60_000, 50_000), (300_000, 300), (250_000, 12_000)] {
        let (a, b) = (runs(rng, n), words(rng, m));
        let expected = Context::new().with_threads(1).limbs_mul(&a, &b).unwrap();
        assert_product_by_residues(&a, &b, &expected);
        for threads in [2, 3, 16] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert!(pool.install(|| (0..3).into_par_iter().all(|_| limbs::mul(&a, &b) == expected)));
        }
    }
}

#[test]
fn a_memory_limit_splits_or_says_what_is_needed() {
    let rng = &mut rng(8);
    for (n, m) in [(100, 100), (2000, 1000), (31_000, 30_500), (70_000, 9000)] {
        let (a, b) = (runs(rng, n), vec![u64::MAX; m]);
        let limited = |bytes| Context::new().with_memory_limit(bytes).limbs_mul(&a, &b);
        let Err(Error::MemoryLimit { needed, limit: 10 }) = limited(10) else { panic!("10 bytes sufficed") };
        assert_eq!(limited(needed - 1), Err(Error::MemoryLimit { needed, limit: needed - 1 }));
        for bytes in [needed, 3 * needed, 10 * needed] {
            assert_product_by_residues(&a, &b, &limited(bytes).unwrap());
        }
    }
}

#[test]
fn bad_digits_are_named() {
    assert_eq!(limbs::mul_in_radix(&[0], &[0], 1), Err(Error::RadixTooSmall { radix: 1 }));
    assert_eq!(limbs::mul_in_radix(&[9], &[1, 10], 10), Err(Error::DigitTooLarge { digit: 10, index: 1, radix: 10 }));
    assert_eq!(cyclotome::decimal::mul("1", "-"), Err(Error::NoDigits));
    assert_eq!(cyclotome::decimal::mul("1.5", "2"), Err(Error::InvalidDigit { found: '.', position: 1, radix: 10 }));
    assert_eq!(cyclotome::decimal::mul("-0_0", "5").as_deref(), Ok("0"));
}

/// Both are long enough for the residues of the first primes to wait in the result's own memory.
#[test]
fn products_whose_scratch_is_kept_small() {
    let nines = "9".repeat(3_000_001);
    let square = format!("{}8{}1", &nines[1..], "0".repeat(nines.len() - 1));
    assert!(cyclotome::decimal::mul(&nines, &nines.clone()) == Ok(square));
    let (a, b) = (words(&mut rng(9), 300_001), vec![u64::MAX; 290_000]);
    assert_product_by_residues(&a, &b, &Context::new().with_memory_limit(12_500_000).limbs_mul(&a, &b).unwrap());
}
