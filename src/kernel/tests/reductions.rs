//! Each operation of each arithmetic against 128-bit remainders.

use super::bounds;
use crate::arch::emulated::emulated;
use crate::arch::lanes::{Lanes, MAX_LANES};
use crate::arch::scalar::Scalar;
use crate::kernel::arithmetic::{
    Arithmetic, LeafArithmetic, PlainArithmetic, Twiddle, Vector, harvey::Harvey, madd::Madd,
};
use crate::kernel::{arithmetic::float::Float, arithmetic::montgomery::Montgomery, arithmetic::shoup::Shoup};
use crate::prime::{GOLDILOCKS, is_prime};
use crate::word::{Modulus, Unsigned};
use core::{marker::PhantomData, ops::RangeInclusive};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use std::vec::Vec;

type Range = RangeInclusive<i128>;

fn samples(range: &Range, p: i128) -> Vec<i128> {
    let (mut rng, marks) =
        (SmallRng::seed_from_u64(1), [*range.start(), *range.end(), 0, p / 2, p, -p, 2 * p, 1 << 32]);
    let edges = marks.into_iter().flat_map(|mark| mark - 1..=mark + 1).filter(|x| range.contains(x));
    edges.chain((0..8).map(|_| rng.random_range(range.clone()))).collect()
}

/// How a word holds a lazy residue.
#[derive(Clone, Copy)]
enum Encoding {
    Integer,
    Float,
    /// In its low 52 bits. The tests set all the others.
    Low52,
}

fn check<A: PlainArithmetic<Field = Modulus, Lanes: Lanes<Word: Unsigned>>>(
    arithmetic: A,
    form: Encoding,
    forward: Range,
    inverse: Range,
) {
    let (lanes, p) = (arithmetic.lanes(), arithmetic.modulus().value as i128);
    let word = |x: i128| lanes.splat(Unsigned::truncate(x as u64));
    let lazy = |x: i128| match form {
        Encoding::Integer => word(x),
        Encoding::Float => word((x as f64).to_bits().into()),
        Encoding::Low52 => word(x | !0 << 52),
    };
    let plain = |x: Vector<A>| {
        let mut words = [Default::default(); MAX_LANES];
        lanes.store(&mut words, x);
        Into::<u64>::into(words[0]) as i128
    };
    let expect = |x: Vector<A>, range: &Range, residue: i128| {
        let x = match form {
            Encoding::Integer => plain(x),
            Encoding::Float => f64::from_bits(plain(x) as u64) as i128,
            Encoding::Low52 => plain(x) % (1 << 52),
        };
        assert!(range.contains(&x) && (x - residue) % p == 0, "{x} for {residue} modulo {p}");
    };
    let times = |x: i128, y: i128| (x.rem_euclid(p) as u128 * y.rem_euclid(p) as u128 % p as u128) as i128;
    for factor in samples(&(0..=p - 1), p) {
        let w: Twiddle<_> = arithmetic.constant(factor as u64);
        for x in samples(&forward, p) {
            assert_eq!(plain(arithmetic.residue(arithmetic.mul(lazy(x), w))), times(x, factor));
            assert_eq!(plain(arithmetic.release(lazy(x))), x.rem_euclid(p));
            for y in samples(&forward, p) {
                let [sum, difference] = arithmetic.forward(lazy(x), lazy(y), w, true);
                expect(sum, &forward, x + times(y, factor));
                expect(difference, &forward, x - times(y, factor));
            }
        }
        for (x, y) in
            samples(&inverse, p).into_iter().flat_map(|x| samples(&inverse, p).into_iter().map(move |y| (x, y)))
        {
            let [sum, product] = arithmetic.inverse(lazy(x), lazy(y), w, true);
            expect(sum, &inverse, x + y);
            expect(product, &inverse, times(x - y, factor));
            expect(arithmetic.add(lazy(x), lazy(y)), &inverse, x + y);
            expect(arithmetic.sub(lazy(x), lazy(y)), &inverse, x - y);
        }
    }
    let words = samples(&(0..=(1 << <A::Lanes as Lanes>::Word::BITS) - 1), p);
    for &x in &words {
        expect(arithmetic.accept(word(x)), &inverse, x);
        words.iter().for_each(|&y| expect(arithmetic.mul_words(word(x), word(y)), &inverse, times(x, y)));
    }
}

fn largest_prime(bits: u32) -> Modulus {
    Modulus::new((0..=u64::MAX >> (64 - bits)).rfind(|&n| is_prime(n)).unwrap())
}

fn check_integers<L: crate::arch::lanes::IntegerLanes<Word: Unsigned> + crate::arch::lanes::ShuffleLanes>(lanes: L) {
    let below = |multiple: i128, prime: Modulus| 0..=multiple * prime.value as i128 - 1;
    let [quarter, half, whole] = [2, 1, 0].map(|spare| largest_prime(L::Word::BITS - spare));
    for prime in [Modulus::new(3), quarter] {
        check(Shoup::<_, true>::new(lanes, prime), Encoding::Integer, below(4, prime), below(2, prime));
    }
    check(Shoup::<_, false>::new(lanes, half), Encoding::Integer, below(2, half), below(1, half));
    check(Montgomery::<_, false>::new(lanes, whole), Encoding::Integer, below(1, whole), below(1, whole));
    if L::Word::BITS == 64 {
        let prime = Modulus::new(GOLDILOCKS);
        check(Montgomery::<_, true>::new(lanes, prime), Encoding::Integer, below(1, prime), below(1, prime));
    }
}

#[test]
fn integer_arithmetics_at_their_largest_primes() {
    check_integers(Scalar::<u32>(PhantomData));
    check_integers(Scalar::<u64>(PhantomData));
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    crate::arch::x86::avx2::Avx2::<u64>::detect().into_iter().for_each(check_integers);
}

#[test]
fn float_arithmetic_meets_its_proven_bounds() {
    for prime in bounds::float_primes() {
        let (arithmetic, p) = (Float::new(emulated::<u64, 1>(), Modulus::new(prime)), prime as i128);
        check(arithmetic, Encoding::Float, -2 * p..=2 * p, -3 * p / 2..=3 * p / 2);
        for (x, w) in samples(&(-6 * p..=6 * p), p).into_iter().flat_map(|x| [(x, p / 2), (x, p / 2 + 1)]) {
            let product =
                f64::from_bits(arithmetic.mul([(x as f64).to_bits()], arithmetic.constant(w as u64))[0]) as i128;
            assert!((product - x * w) % p == 0 && product.unsigned_abs() <= bounds::mul(p as u128, x.unsigned_abs()));
        }
    }
}

#[test]
fn a_leaf_of_four_floats_takes_the_greatest_unsettled_factor() {
    for prime in bounds::float_primes() {
        let (arithmetic, p) = (Float::new(emulated::<u64, 4>(), Modulus::new(prime)), prime as i128);
        let most = if arithmetic.takes_unsettled() { 179 * p / 100 } else { 54 * p / 100 };
        for (x, y) in [most, -most, most - 1].into_iter().flat_map(|x| [(x, 54 * p / 100), (x, p / 2)]) {
            let sums = arithmetic.leaf(&[(x as f64).to_bits(); 4], &[(y as f64).to_bits(); 9]);
            let found = f64::from_bits(arithmetic.reduce_leaf(sums)[0]) as i128;
            assert!(found.abs() <= p && (found - 4 * x * y) % p == 0, "{x} {y} modulo {p}");
        }
    }
}

/// The bits above the 52nd are all set, as they may be.
#[test]
fn arithmetic_on_52_bits_at_the_ends_of_its_ranges() {
    for prime in bounds::madd_primes() {
        let (arithmetic, p) = (Madd::new(emulated::<u64, 8>(), Modulus::new(prime)), prime as i128);
        let (forward, inverse, lazy) = (p..=25 * p / 4 - 1, 0..=2 * p - 1, |x: i128| [x as u64 | !0 << 52; 8]);
        let expect = |[x, ..]: [u64; 8], range: &Range, residue: i128| {
            let x = (x % (1 << 52)) as i128;
            assert!(range.contains(&x) && (x - residue) % p == 0, "{x} for {residue} modulo {p}");
        };
        let pairs = |range: &Range| {
            let all = samples(range, p);
            all.iter().flat_map(|&x| all.iter().map(move |&y| (x, y))).collect::<Vec<_>>()
        };
        for factor in samples(&(0..=p - 1), p) {
            let w = arithmetic.constant(factor as u64);
            for (x, y) in pairs(&forward) {
                let [sum, difference] = arithmetic.forward(lazy(x), lazy(y), w, true);
                expect(sum, &(2 * p..=21 * p / 4), x + y * factor);
                expect(difference, &(2 * p..=21 * p / 4), x - y * factor);
            }
            for (x, y) in pairs(&(0..=4 * p - 1)) {
                let [sum, product] = arithmetic.inverse(lazy(x), lazy(y), w, true);
                expect(sum, &inverse, x + y);
                expect(product, &inverse, (x - y) * factor);
            }
        }
        for (x, y) in pairs(&inverse) {
            expect(arithmetic.sub(lazy(x), lazy(y)), &inverse, x - y);
            let tight = x * 5 / 8;
            let product = arithmetic.reduce_leaf(arithmetic.leaf(&lazy(tight), [lazy(y); 3].as_flattened()));
            expect(arithmetic.mul(product, arithmetic.constant(arithmetic.leaf_divisor())), &inverse, 8 * tight * y);
        }
    }
}

#[test]
fn harvey_arithmetic_at_both_ends_of_each_size() {
    for bits in [16, 33, 49, 50] {
        let least = Modulus::new((1 << (bits - 1)..).find(|&n| is_prime(n)).unwrap());
        for prime in [least, largest_prime(bits)] {
            let p = prime.value as i128;
            check(Harvey::new(emulated::<u64, 8>(), prime), Encoding::Low52, 0..=4 * p - 1, 0..=2 * p - 1);
        }
    }
}

#[test]
fn word_arithmetic_matches_division() {
    for value in (1..=64).flat_map(|bits| [1 << (bits - 1), (1 << (bits - 1)) + 1, u64::MAX >> (64 - bits)]) {
        let (modulus, m) = (Modulus::new(value), value as u128);
        for low in samples(&(0..=u64::MAX.into()), value.into()).into_iter().map(|x| x as u64) {
            assert_eq!(modulus.reduce(low), low % value);
            for high in samples(&(0..=value as i128 - 1), value.into()).into_iter().map(|x| x as u64) {
                let (wide, x, y) = ((high as u128) << 64 | low as u128, (low % value) as u128, high as u128);
                assert_eq!(modulus.divide_u128(wide), ((wide / m) as u64, (wide % m) as u64));
                let results =
                    [Modulus::add, Modulus::sub, Modulus::mul].map(|operation| operation(modulus, x as u64, high));
                assert_eq!(results, [x + y, x + m - y, x * y].map(|result| (result % m) as u64));
            }
        }
    }
}
