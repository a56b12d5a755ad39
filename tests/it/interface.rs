//! Every public item, with its signature. A release must keep all of this compiling: add to it, and change nothing.

#![allow(clippy::type_complexity)]

use cyclotome::poly::{Part, PreparedMod};
use cyclotome::{Backend, Coefficient, Context, Error, Primitive, Word, crt::Basis, ntt::Plan};
use cyclotome::{int, limbs, poly, prime, series};
use num_bigint::{BigInt, BigUint};
use num_integer::ExtendedGcd;
use std::{fmt::Debug, hash::Hash};

type Made<T> = Result<T, Error>;
type List<T> = Made<Vec<T>>;

/// Fails to compile unless every function has the type that follows it.
macro_rules! signatures {
    ($($($function:expr),+ => $kind:ty;)*) => { $($(let _: $kind = $function;)+)* };
}

fn polynomials<T: Coefficient, Out: Coefficient, P: Primitive>() {
    signatures! {
        poly::mul::<T, Out>, poly::mul_middle => fn(&[T], &[T]) -> List<Out>;
        poly::mul_low, poly::mul_cyclic, poly::mul_negacyclic => fn(&[T], &[T], usize) -> List<Out>;
        poly::mul_mod, poly::mul_middle_mod => fn(&[T], &[T], T) -> Vec<T>;
        poly::mul_low_mod, poly::mul_cyclic_mod, poly::mul_negacyclic_mod => fn(&[T], &[T], usize, T) -> Vec<T>;
        poly::mul_wrapping => fn(&[P], &[P]) -> Vec<P>;
        poly::mul_multivariate::<T, Out> => fn(&[T], &[usize], &[T], &[usize]) -> List<Out>;
        poly::mul_multivariate_mod => fn(&[T], &[usize], &[T], &[usize], T) -> List<T>;
        poly::square => fn(&[T]) -> List<Out>;
        poly::square_mod => fn(&[T], T) -> Vec<T>;
        poly::Prepared::new => fn(&[T], usize, u32) -> poly::Prepared<T>;
        poly::Prepared::mul => fn(&poly::Prepared<T>, &[T]) -> List<Out>;
        PreparedMod::new => fn(&[T], usize, T) -> PreparedMod<T>;
        PreparedMod::mul => fn(&PreparedMod<T>, &[T]) -> Vec<T>;
        Context::poly_mul => fn(&mut Context, &[T], &[T]) -> List<Out>;
        Context::poly_mul_mod => fn(&mut Context, &[T], &[T], T) -> List<T>;
        Context::poly_mul_wrapping => fn(&mut Context, &[P], &[P]) -> List<P>;
        Context::poly_mul_part => fn(&mut Context, &[T], &[T], Part) -> List<Out>;
        Context::poly_mul_part_mod => fn(&mut Context, &[T], &[T], Part, T) -> List<T>;
        Context::poly_mul_multivariate => fn(&mut Context, &[T], &[usize], &[T], &[usize]) -> List<Out>;
        Context::poly_mul_multivariate_mod => fn(&mut Context, &[T], &[usize], &[T], &[usize], T) -> List<T>;
        Context::poly_mul_prepared => fn(&mut Context, &poly::Prepared<T>, &[T]) -> List<Out>;
        Context::poly_mul_prepared_mod => fn(&mut Context, &PreparedMod<T>, &[T]) -> List<T>;
        Basis::product => fn(&Basis) -> Made<T>;
        Basis::split => fn(&Basis, &T) -> Vec<u64>;
        Basis::split_slice => fn(&Basis, &[T]) -> Vec<Vec<u64>>;
        Basis::reconstruct, Basis::reconstruct_signed => fn(&Basis, &[u64]) -> Made<T>;
        Basis::reconstruct_slice, Basis::reconstruct_slice_signed => fn(&Basis, &[Vec<u64>]) -> List<T>;
    }
}

fn words<W: Word>() {
    signatures! {
        Plan::cyclic, Plan::negacyclic => fn(usize, W) -> Made<Plan<W>>;
        Plan::cyclic_with_root, Plan::negacyclic_with_root => fn(usize, W, W) -> Made<Plan<W>>;
        Plan::incomplete => fn(usize, usize, W) -> Made<Plan<W>>;
        Plan::incomplete_with_root => fn(usize, usize, W, W) -> Made<Plan<W>>;
        Plan::with_shift => fn(&Plan<W>, W) -> Made<Plan<W>>;
        Plan::with_backend => fn(&Plan<W>, Backend) -> Made<Plan<W>>;
        Plan::len, Plan::block_len => fn(&Plan<W>) -> usize;
        Plan::prime, Plan::root => fn(&Plan<W>) -> W;
        Plan::forward, Plan::inverse, Plan::forward_bit_reversed, Plan::inverse_bit_reversed => fn(&Plan<W>, &mut [W]);
        Plan::pointwise_mul => fn(&Plan<W>, &mut [W], &[W]);
        Plan::pointwise_mul_add => fn(&Plan<W>, &mut [W], &[W], &[W]);
        Plan::batch => fn(&Plan<W>, &mut [W], fn(&Plan<W>, &mut [W]));
        series::inv, series::log, series::exp, series::sqrt => fn(&[W], usize, W) -> List<W>;
        series::pow => fn(&[W], u64, usize, W) -> List<W>;
        poly::taylor_shift_mod => fn(&[W], W, W) -> List<W>;
        series::coefficient => fn(&[W], &[W], u64, W) -> Made<W>;
        series::compose => fn(&[W], &[W], usize, W) -> List<W>;
        series::revert => fn(&[W], usize, W) -> List<W>;
        poly::div_rem_mod => fn(&[W], &[W], W) -> Made<(Vec<W>, Vec<W>)>;
        poly::evaluate_mod, poly::interpolate_mod => fn(&[W], &[W], W) -> List<W>;
        poly::product_mod => fn(&[Vec<W>], W) -> List<W>;
    }
}

fn integers<T: int::BigInteger>() {
    signatures! {
        int::mul => fn(&T, &T) -> T;
        int::square, int::sqrt => fn(&T) -> T;
        int::div_rem => fn(&T, &T) -> (T, T);
        int::pow => fn(&T, u64) -> T;
        int::product => fn(Vec<T>) -> T;
        int::factorial::<T> => fn(u64) -> T;
        int::to_string => fn(&T, u32) -> String;
        int::parse::<T> => fn(&str, u32) -> Made<T>;
        int::gcd => fn(&T, &T) -> T;
        int::extended_gcd => fn(&T, &T) -> ExtendedGcd<T::WithSign>;
        int::inverse_mod => fn(&T, &T) -> Option<T>;
        int::pow_mod => fn(&T, &T, &T) -> T;
        Context::int_gcd => fn(&mut Context, &T, &T) -> Made<T>;
        Context::int_extended_gcd => fn(&mut Context, &T, &T) -> Made<ExtendedGcd<T::WithSign>>;
        Context::int_inverse_mod => fn(&mut Context, &T, &T) -> Made<Option<T>>;
        Context::int_pow_mod => fn(&mut Context, &T, &T, &T) -> Made<T>;
        Context::int_mul => fn(&mut Context, &T, &T) -> Made<T>;
        Context::int_sqrt => fn(&mut Context, &T) -> Made<T>;
        Context::int_div_rem => fn(&mut Context, &T, &T) -> Made<(T, T)>;
        Context::int_pow => fn(&mut Context, &T, u64) -> Made<T>;
        Context::int_product => fn(&mut Context, Vec<T>) -> Made<T>;
        Context::int_factorial => fn(&mut Context, u64) -> Made<T>;
        Context::int_to_string => fn(&mut Context, &T, u32) -> Made<String>;
        Context::int_parse => fn(&mut Context, &str, u32) -> Made<T>;
    }
}

fn others() {
    signatures! {
        limbs::mul => fn(&[u64], &[u64]) -> Vec<u64>;
        limbs::mul_into => fn(&mut [u64], &[u64], &[u64]);
        limbs::mul_in_radix => fn(&[u64], &[u64], u64) -> List<u64>;
        Context::limbs_mul_in_radix => fn(&mut Context, &[u64], &[u64], u64) -> List<u64>;
        cyclotome::decimal::mul => fn(&str, &str) -> Made<String>;
        Context::decimal_mul => fn(&mut Context, &str, &str) -> Made<String>;
        limbs::square => fn(&[u64]) -> Vec<u64>;
        limbs::Prepared::new => fn(&[u64], usize) -> limbs::Prepared;
        limbs::Prepared::mul => fn(&limbs::Prepared, &[u64]) -> Vec<u64>;
        limbs::div_rem => fn(&[u64], &[u64]) -> (Vec<u64>, Vec<u64>);
        limbs::sqrt_rem => fn(&[u64]) -> (Vec<u64>, Vec<u64>);
        limbs::gcd => fn(&[u64], &[u64]) -> Vec<u64>;
        limbs::pow_mod => fn(&[u64], &[u64], &[u64]) -> Vec<u64>;
        limbs::to_string => fn(&[u64], u32) -> String;
        limbs::parse => fn(&str, u32) -> List<u64>;
        Context::limbs_div_rem => fn(&mut Context, &[u64], &[u64]) -> Made<(Vec<u64>, Vec<u64>)>;
        Context::limbs_sqrt_rem => fn(&mut Context, &[u64]) -> Made<(Vec<u64>, Vec<u64>)>;
        Context::limbs_gcd => fn(&mut Context, &[u64], &[u64]) -> List<u64>;
        Context::limbs_pow_mod => fn(&mut Context, &[u64], &[u64], &[u64]) -> List<u64>;
        Context::limbs_to_string => fn(&mut Context, &[u64], u32) -> Made<String>;
        Context::limbs_parse => fn(&mut Context, &str, u32) -> List<u64>;
        Context::limbs_mul => fn(&mut Context, &[u64], &[u64]) -> List<u64>;
        Context::limbs_mul_into => fn(&mut Context, &mut [u64], &[u64], &[u64]) -> Made<()>;
        Context::limbs_square => fn(&mut Context, &[u64]) -> List<u64>;
        Context::limbs_prepare => fn(&mut Context, &[u64], usize) -> Made<limbs::Prepared>;
        Context::limbs_mul_prepared => fn(&mut Context, &limbs::Prepared, &[u64]) -> List<u64>;
        Context::new, Context::default => fn() -> Context;
        Context::with_backend => fn(Context, Backend) -> Made<Context>;
        Context::with_threads, Context::with_memory_limit => fn(Context, usize) -> Context;
        Context::backend => fn(&Context) -> Backend;
        Context::threads, Context::scratch_bytes => fn(&Context) -> usize;
        Context::release => fn(&mut Context);
        cyclotome::release_scratch => fn();
        Backend::detect => fn() -> Backend;
        Plan::ml_kem, Plan::ml_dsa => fn() -> Plan<u32>;
        prime::is_prime => fn(u64) -> bool;
        prime::primitive_root => fn(u64) -> Made<u64>;
        prime::root_of_unity => fn(u64, u64) -> Made<u64>;
        Basis::new => fn(&[u64]) -> Made<Basis>;
        Basis::moduli => fn(&Basis) -> &[u64];
        Part::Full, Part::Middle => Part;
        Part::Low, Part::Cyclic, Part::Negacyclic => fn(usize) -> Part;
    }
}

fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
fn key<T: Copy + Eq + Hash + Debug>() {}
fn movable<T: Send + Sync + Debug>() {}

const _: [fn(); 17] = [
    polynomials::<i64, BigInt, usize>,
    polynomials::<BigUint, i16, isize>,
    words::<u32>,
    words::<u64>,
    integers::<BigInt>,
    integers::<BigUint>,
    others,
    shared::<Plan<u32>>,
    shared::<Plan<u64>>,
    shared::<limbs::Prepared>,
    shared::<poly::Prepared<BigInt>>,
    shared::<PreparedMod<u32>>,
    shared::<Basis>,
    shared::<Error>,
    key::<Backend>,
    key::<Part>,
    movable::<Context>,
];

#[test]
fn constants_and_backends() {
    let primes = [prime::ML_KEM, prime::FALCON, prime::ML_DSA, prime::CONTEST, prime::BABY_BEAR, prime::KOALA_BEAR];
    assert_eq!(primes, [13 << 8, 3 << 12, 1023 << 13, 119 << 23, 15 << 27, 127 << 24].map(|even: u32| even + 1));
    assert_eq!(prime::ntt_primes(64, 1 << 32).next(), Some(prime::GOLDILOCKS));
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon] {
        let present = Backend::available().any(|other| other == backend);
        let expected = if present { Ok(backend) } else { Err(Error::UnsupportedBackend { backend }) };
        assert_eq!(Context::new().with_backend(backend).map(|context| context.backend()), expected);
    }
}

#[test]
fn the_backend_with_ifma_comes_first() {
    assert_eq!(Backend::Avx512Ifma.to_string(), "AVX-512 IFMA");
    let present = Backend::available().any(|backend| backend == Backend::Avx512Ifma);
    assert_eq!(Backend::detect() == Backend::Avx512Ifma, present);
}

#[test]
fn every_error_names_its_value() {
    for (error, value) in [
        (Error::NotPrime { modulus: 77 }, "77"),
        (Error::ConstantTerm { found: 77, requirement: "1" }, "77"),
        (Error::NoSquareRoot { degree: 7, coefficient: 5 }, "5x^7"),
        (Error::TooManyTerms { len: 77, prime: 5 }, "77"),
        (Error::RepeatedPoint { first: 7, second: 9 }, "7 and 9"),
        (Error::NotInvertible { element: 14, modulus: 77, factor: 7 }, "factor 7"),
        (Error::ShapeMismatch { len: 77, expected: 6 }, "77"),
        (Error::AxisCount { first: 7, second: 9 }, "7 and 9"),
        (Error::ZeroPolynomial, "divisor"),
        (Error::Overflow { index: 77, output: "i8" }, "77"),
        (Error::NoRootOfUnity { order: 77, prime: 5 }, "77"),
        (Error::WrongRootOrder { root: 77, order: 2, expected: 4, prime: 13 }, "77"),
        (Error::InvalidLength { len: 77, requirement: "even" }, "77"),
        (Error::ZeroShift, "shift"),
        (Error::NotCoprime { first: 6, second: 9, factor: 3 }, "6 and 9"),
        (Error::ZeroModulus { index: 77 }, "77"),
        (Error::ResidueCount { found: 77, expected: 2 }, "77"),
        (Error::UnevenResidues { index: 1, len: 77, expected: 2 }, "77"),
        (Error::InvalidDigit { found: '!', position: 77, radix: 10 }, "'!' at byte 77"),
        (Error::NoDigits, "digits"),
        (Error::InvalidRadix { radix: 77 }, "77"),
        (Error::RadixTooSmall { radix: 1 }, "radix 1"),
        (Error::DigitTooLarge { digit: 77, index: 3, radix: 10 }, "77 at index 3"),
        (Error::DivisionByZero, "divisor"),
        (Error::NegativeRoot, "negative"),
        (Error::NegativeExponent, "exponent"),
        (Error::ModulusNotPositive, "modulus"),
        (Error::UnsupportedBackend { backend: Backend::Neon }, "NEON"),
        (Error::MemoryLimit { needed: 77, limit: 1 }, "77"),
        (Error::OutOfMemory { bytes: 77 }, "77"),
        (Error::TooLarge { len: 77, limit: 1 }, "77"),
    ] {
        let message = (&error as &dyn std::error::Error).to_string();
        assert!(message.contains(value) && message.contains("; "), "{message}");
    }
}

#[test]
fn series_and_trees_on_a_context_and_on_big_integers() {
    fn elements<T: poly::Element>() {
        signatures! {
            series::inv => fn(&[T], usize, T) -> List<T>;
            poly::div_rem_mod => fn(&[T], &[T], T) -> Made<(Vec<T>, Vec<T>)>;
            poly::evaluate_mod, poly::interpolate_mod => fn(&[T], &[T], T) -> List<T>;
            poly::product_mod => fn(&[Vec<T>], T) -> List<T>;
            Context::series_inv => fn(&mut Context, &[T], usize, T) -> List<T>;
            Context::poly_div_rem_mod => fn(&mut Context, &[T], &[T], T) -> Made<(Vec<T>, Vec<T>)>;
            Context::poly_evaluate_mod, Context::poly_interpolate_mod => fn(&mut Context, &[T], &[T], T) -> List<T>;
            Context::poly_product_mod => fn(&mut Context, &[Vec<T>], T) -> List<T>;
        }
    }
    fn words<W: Word>() {
        elements::<W>();
        signatures! {
            Context::series_log, Context::series_exp => fn(&mut Context, &[W], usize, W) -> List<W>;
            Context::series_sqrt, Context::series_revert => fn(&mut Context, &[W], usize, W) -> List<W>;
            Context::series_pow => fn(&mut Context, &[W], u64, usize, W) -> List<W>;
            Context::series_coefficient => fn(&mut Context, &[W], &[W], u64, W) -> Made<W>;
            Context::series_compose => fn(&mut Context, &[W], &[W], usize, W) -> List<W>;
            Context::poly_taylor_shift_mod => fn(&mut Context, &[W], W, W) -> List<W>;
        }
    }
    words::<u32>();
    words::<u64>();
    elements::<BigUint>();
    assert!(Error::NotInvertibleWide { factor_bits: 7, factor_low: 77 }.to_string().contains("77"));
}

#[test]
fn wide_plans_and_columns() {
    use cyclotome::ntt::WidePlan;
    type Limbs = [u64; 2];
    type Made<const N: usize> = Result<WidePlan<N>, Error>;
    fn shareable<T: Clone + Send + Sync + std::fmt::Debug>(_: &T) {}

    // Only the types are checked, so that this test does not compile the kernels.
    let _ = |plan: WidePlan<2>, data: &mut [Limbs]| {
        let _: [fn(usize, Limbs) -> Made<2>; 2] = [WidePlan::cyclic, WidePlan::negacyclic];
        let _: [fn(usize, Limbs, Limbs) -> Made<2>; 2] = [WidePlan::cyclic_with_root, WidePlan::negacyclic_with_root];
        let _: [fn(usize) -> Made<4>; 2] = [WidePlan::bn254, WidePlan::bls12_381];
        let _: [Made<2>; 2] = [plan.with_shift([3, 0]), plan.with_backend(Backend::Portable)];
        let _: ([usize; 2], [Limbs; 2]) = ([plan.len(), plan.block_len()], [plan.prime(), plan.root()]);
        for method in
            [WidePlan::forward, WidePlan::inverse, WidePlan::forward_bit_reversed, WidePlan::inverse_bit_reversed]
        {
            plan.batch(data, method);
        }
        plan.pointwise_mul(data, &[]);
        plan.pointwise_mul_add(data, &[], &[]);
        shareable(&plan);
    };
    assert!([prime::BN254, prime::BLS12_381].into_iter().all(prime::is_wide_prime));
    assert_eq!(prime::wide_ntt_primes::<2>(5, 16).collect::<Vec<Limbs>>(), [[17, 0]]);

    let (plan, mut matrix) = (Plan::<u32>::cyclic(2, 17).unwrap(), [1, 2, 3, 4]);
    for method in [
        Plan::forward_columns,
        Plan::inverse_columns,
        Plan::forward_columns_bit_reversed,
        Plan::inverse_columns_bit_reversed,
    ] {
        assert_eq!(method(&plan, &mut matrix, 2), Ok(()));
    }
    for method in [Plan::extend_columns, Plan::extend_columns_bit_reversed] {
        assert_eq!(method(&plan, &matrix, 2, &plan), Ok(vec![1, 2, 3, 4]));
    }
    for (error, value) in [
        (Error::NotOddPrime { modulus: [0x77, 0, 0, 0, 0, 0] }, "0x77"),
        (Error::TooFewRoots { order: 64, largest: 4 }, "64"),
        (Error::WrongWideRoot { log_order: None, expected: 64 }, "64"),
        (Error::DifferentPrimes { first: 7, second: 17 }, "7 and 17"),
    ] {
        assert!(error.to_string().contains(value) && error.to_string().contains("; "), "{error}");
    }
}

#[test]
fn sparse_products() {
    let (a, b): (&[(usize, i32)], &[(usize, i32)]) = (&[(5, 2), (0, 1)], &[(1000, -3)]);
    assert_eq!(poly::mul_sparse::<i32, i64>(a, b), Ok(vec![(1000, -3), (1005, -6)]));
    assert_eq!(Context::new().poly_mul_sparse::<i32, u64>(a, b), Err(Error::Overflow { index: 1000, output: "u64" }));
}

fn is_shareable<T: Clone + Send + Sync + Debug>(_: &T) {}

#[test]
fn loops_under_one_modulus() {
    let (modulus, context) = (limbs::Modulus::new(&[10, 0]).unwrap(), &mut Context::new());
    let (mut x, y): (limbs::Residue<'_>, _) = (modulus.residue(&[7]), modulus.residue_of_int(&BigInt::from(-7)));
    is_shareable(&modulus);
    x += &y;
    x -= &y;
    x *= &y;
    x.square_in_place();
    assert_eq!((&(&x + &y) * &(&x - &y) + &-&y).to_limbs(), [9]);
    assert_eq!((y.pow(&[3]), y.is_zero(), y.modulus()), (y.inverse().unwrap(), false, &modulus));
    assert_eq!(format!("{y:?}"), "Residue([3], Modulus([10]))");
    assert_eq!((modulus.to_limbs(), y.to_int::<BigUint>()), (vec![10], 3u8.into()));
    assert_eq!(limbs::Modulus::from_int(&BigInt::from(-10)), Err(Error::ModulusNotPositive));

    let equal = context.limbs_modulus(&[10]).unwrap();
    x.clone_from(&y);
    let seven = context.limbs_residue(&equal, &[17]).unwrap();
    assert_eq!((context.residue_square(&mut x), context.residue_mul(&mut x, &seven)), (Ok(()), Ok(())));
    assert_eq!(context.residue_inverse(&x), context.residue_pow(&x, &[3]).map(Some));
    assert_eq!(context.residue_to_limbs(&x), Ok(vec![3]));
    let other = limbs::Modulus::new(&[11]).unwrap();
    assert_ne!(other.residue(&[3]), y);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| &other.residue(&[3]) + &y)).is_err());
}

#[test]
fn quotients_inverses_and_roots_of_limbs() {
    let (divisor, context) = (limbs::Divisor::new(&[10]).unwrap(), &mut Context::new());
    is_shareable(&divisor);
    assert_eq!((divisor.div_rem(&[42]), divisor.rem(&[42])), ((vec![4], vec![2]), vec![2]));
    assert_eq!(
        (context.limbs_div_rem_by(&[42], &divisor), context.limbs_rem_by(&[42], &divisor)),
        (Ok((vec![4], vec![2])), Ok(vec![2]))
    );
    assert_eq!(
        [limbs::div, limbs::rem, limbs::div_exact].map(|function| function(&[42], &[6])),
        [vec![7], vec![], vec![7]]
    );
    for method in [Context::limbs_div, Context::limbs_rem, Context::limbs_div_exact] {
        assert_eq!(method(context, &[], &[0]), Err(Error::DivisionByZero));
    }
    assert_eq!(context.limbs_divisor(&[]).err(), Some(Error::DivisionByZero));
    let bezout = limbs::Bezout { gcd: vec![2], x: vec![9], x_negative: true, y: vec![47], y_negative: false };
    assert_eq!(
        (limbs::extended_gcd(&[240], &[46]), context.limbs_extended_gcd(&[240], &[46])),
        (bezout.clone(), Ok(bezout))
    );
    assert_eq!(
        (limbs::inverse_mod(&[3], &[10]), context.limbs_inverse_mod(&[3], &[])),
        (Some(vec![7]), Err(Error::ModulusNotPositive))
    );
    assert_eq!((limbs::pow(&[], 0), context.limbs_pow(&[3], 4)), (vec![1], Ok(vec![81])));
    assert_eq!((limbs::product([[6], [7]]), context.limbs_product(Vec::<Vec<u64>>::new())), (vec![42], Ok(vec![1])));
    assert_eq!((limbs::root(&[1000], 3), context.limbs_root(&[8], 0)), (vec![10], Err(Error::ZeroDegree)));
    assert_eq!(int::root(&BigInt::from(-1001), 3), BigInt::from(-10));
    assert_eq!(context.int_root(&BigInt::from(-16), 4), Err(Error::NegativeRoot));
}

#[test]
fn rings_and_planes_of_residues() {
    use cyclotome::crt::{Converter, Rescaler};
    use cyclotome::ring::{Matrix, Ring};
    let ring = Ring::<u32>::negacyclic(2, 1 << 32).unwrap().with_backend(Backend::Portable).unwrap();
    let (matrix, mut out): (Matrix<u32>, _) = (ring.matrix(&[1, 2], 1, 1, 2).unwrap(), [0; 2]);
    assert_eq!((matrix.mul(&mut out, &[0, 1]), out), (Ok(()), [u32::MAX - 1, 1]));
    assert_eq!((ring.len(), ring.modulus(), matrix.rows(), matrix.columns()), (2, 1 << 32, 1, 1));
    assert!(Ring::<u64>::cyclic(3, 1 << 64).is_ok());
    let converter = Converter::new(&[3, 5], &[11]).unwrap().with_backend(Backend::Portable).unwrap();
    let (rescaler, mut out) = (Rescaler::new(&[11, 7]).unwrap().with_backend(Backend::Portable).unwrap(), [0]);
    assert_eq!((converter.convert(&mut out, &[2, 3]), out), (Ok(()), [4]));
    assert_eq!((rescaler.rescale(&mut out, &[1, 4]), out), (Ok(()), [10]));
    is_shareable(&(ring, matrix, converter, rescaler));
}

#[test]
fn work_between_transforms() {
    macro_rules! check {
        ($plan:expr, $word:expr) => {{
            let (plan, words) = ($plan.unwrap(), |terms: [u8; 2]| terms.map($word));
            let (mut a, mut b) = (words([0, 0]), words([0, 1]));
            plan.reduce_signed(&mut a, &[-1, 2]);
            plan.mul(&mut a, &mut b);
            plan.pointwise_add(&mut a, &words([5, 5]));
            plan.pointwise_sub(&mut a, &words([1, 4]));
            plan.pointwise_invert(&mut a);
            plan.scale(&mut a, $word(4u8));
            plan.pointwise_dot(&mut b, &[a, words([0, 1])].concat(), &[words([1, 1]), words([3, 3])].concat());
            plan.automorphism(&mut a, &b, 3);
            plan.automorphism_of_values(&mut b, &a, 3);
            plan.automorphism_of_values_bit_reversed(&mut a, &b, 1);
            assert_eq!(a, words([14, 2]));
        }};
    }
    check!(cyclotome::ntt::Plan::<u32>::negacyclic(2, 17), u32::from);
    check!(cyclotome::ntt::WidePlan::negacyclic(2, [17, 0]), |term: u8| [u64::from(term), 0]);
}

#[test]
fn gcds_recurrences_and_sequences_of_points() {
    let (context, mut product) = (&mut Context::new(), poly::OnlineProduct::new(7u64).unwrap());
    assert_eq!((product.push(2, 3), context.poly_push(&mut product, 4, 5)), (Ok(6), Ok(1)));
    let divisor = poly::Divisor::new(&[1u32, 0, 1], 7).and(context.poly_divisor(&[1u32, 0, 1], 7)).unwrap();
    assert_eq!((divisor.rem(&[0, 0, 1]), divisor.pow_rem(&[0, 1], &[3])), (Ok(vec![6]), Ok(vec![0, 6])));
    assert_eq!(divisor.div_rem(&[0, 0, 1]), context.poly_div_rem_by(&[0, 0, 1], &divisor));
    assert_eq!(context.poly_pow_rem_by(&[0, 1], &[], &divisor), Ok(vec![1]));
    is_shareable(&(divisor, product));
    macro_rules! both {
        ($($free:path, $method:ident $arguments:tt => $result:expr;)*) => {$(
            assert_eq!([$free $arguments, context.$method $arguments], [Ok($result), Ok($result)]);
        )*};
    }
    both! {
        poly::gcd_mod, poly_gcd_mod(&[6u32, 0, 1], &[3, 3], 7) => vec![1, 1];
        poly::extended_gcd_mod, poly_extended_gcd_mod(&[1u64, 0, 1], &[0, 1], 7) => (vec![1], vec![1], vec![0, 6]);
        poly::inverse_mod, poly_inverse_mod(&[0u32, 1], &[0, 0, 1], 7) => None;
        poly::pow_rem_mod, poly_pow_rem_mod(&[0u32, 1], &[2], &[1, 0, 1], 7) => vec![6];
        poly::evaluate_geometric_mod, poly_evaluate_geometric_mod(&[1u32, 1], 3, 0, 3, 7) => vec![4, 1, 1];
        poly::interpolate_geometric_mod, poly_interpolate_geometric_mod(&[4u32, 1], 3, 0, 7) => vec![1, 1];
        poly::shift_samples_mod, poly_shift_samples_mod(&[1u32, 2], 6, 3, 7) => vec![0, 1, 2];
        series::find_recurrence, series_find_recurrence(&[1u32, 2, 4], 7) => vec![2];
        series::recurrence_terms, series_recurrence_terms(&[1u32], &[2], 4, 2, 7) => vec![2, 4];
    }
    assert_eq!(
        poly::gcd_mod(&[1u32, 0, 1], &[1, 4], 10),
        Err(Error::NotInvertible { element: 4, modulus: 10, factor: 2 })
    );
}

#[test]
fn fallible_transforms() {
    let (plan, mut a) = (cyclotome::ntt::Plan::<u32>::cyclic(3, 7).unwrap(), [1, 1, 1]);
    assert_eq!((plan.try_forward(&mut a), a), (Ok(()), [3, 0, 0]));
    assert_eq!((plan.try_inverse(&mut a), a), (Ok(()), [1, 1, 1]));
    assert_eq!(plan.try_inverse(&mut [1]), Err(Error::ShapeMismatch { len: 1, expected: 3 }));
}
