//! The cutting of numbers into coefficients, at the edge of what each count of primes holds.

use super::blocks::{self, lanes::BlockLanes};
use super::matrix::{self, TwoEntries};
use super::pack::{LimbSource, Packing};
use super::route::{self, LimbRoute, ShortRoute};
use super::transform::{LimbScheme, Mode, widest_packing};
use super::wrapped;
use crate::arch::{
    emulated::emulated,
    isa::{Isa, with_avx2},
};
use crate::engine::context::Resources;
use crate::engine::ends::Source;
use crate::engine::planner::{MAX_LEN, Pairing};
use crate::engine::tests::{BACKENDS, capacity, lengths, resources, resources_on};
use crate::{Backend, Context, Error, natural};
use num_bigint::BigInt;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use std::vec;

#[test]
fn no_coefficient_of_any_planned_product_exceeds_the_primes() {
    for short in lengths().chain([MAX_LEN / 2]) {
        for (count, products) in (2..=8).flat_map(|count| [1, 2, 3, 1000].map(|products| (count, products))) {
            let packing = widest_packing(count, short, products);
            let largest = ((BigInt::from(1) << packing.bits()) - 1u8).pow(2) * packing.coefficients(short) * products;
            assert!(
                largest <= capacity(count) && packing.pieces <= 4,
                "{count} primes for {products} of {short} limbs"
            );
            assert!(packing.coefficients(short) as u64 * packing.bits() as u64 >= 64 * short as u64);
        }
        for resources in resources(usize::MAX) {
            let route = LimbScheme::new(resources, MAX_LEN - short, short, Pairing::Distinct, None).unwrap();
            assert_eq!(route.packing, widest_packing(route.scheme.primes.count(), short, 1));
            let refusal = LimbScheme::new(resources, MAX_LEN - short + 1, short, Pairing::Distinct, None);
            assert!(matches!(refusal, Err(Error::TooLarge { .. })));
        }
    }
}

/// The last length before the coefficients narrow is where those of all ones come nearest to the bound.
#[test]
fn all_ones_at_the_largest_size_of_each_packing() {
    for count in 2..=8 {
        for len in
            (1..12_000).filter(|&len| widest_packing(count, len, 1) != widest_packing(count, len + 1, 1)).chain([100])
        {
            let (a, mut out) = (vec![u64::MAX; len], vec![7; 2 * len]);
            let square = [vec![1], vec![0; len - 1], vec![u64::MAX - 1], vec![u64::MAX; len - 1]].concat();
            for resources in resources(usize::MAX) {
                let route =
                    LimbScheme::among(count..=count, resources, (len, len), Pairing::Distinct, Mode::Overwrite, None)
                        .unwrap();
                let context = &mut Context::new().with_backend(resources.backend).unwrap();
                route.mul(context, &mut out, &a, &a, Mode::Overwrite).unwrap();
                assert!(out == square, "{count} primes for {len} limbs in {context:?}");
            }
        }
    }
}

/// All ones come nearest to the bound of a sum too, at the last length of each packing.
#[test]
fn sums_of_all_ones_at_the_largest_size_of_each_packing() {
    for (count, products) in (2..=8).flat_map(|count| [1, 2, 5, 16].map(|products| (count, products))) {
        let packing = |len| widest_packing(count, len, products);
        for len in (1..3000).filter(|&len| packing(len) != packing(len + 1)).chain([100]) {
            let (a, mut out) = (vec![u64::MAX; len], vec![7; 2 * len + 1]);
            let mut expected = (((BigInt::from(1) << (64 * len)) - 1u8).pow(2) * products).to_u64_digits().1;
            expected.resize(out.len(), 0);
            for resources in resources(usize::MAX) {
                let (pairing, context) =
                    (Pairing::Summed(products), &mut Context::new().with_backend(resources.backend).unwrap());
                let scheme =
                    LimbScheme::among(count..=count, resources, (len, len), pairing, Mode::Overwrite, None).unwrap();
                let kept = &scheme.keep(context, &a, scheme.demand(len, Mode::Overwrite, products)).unwrap();
                scheme
                    .sum_products(context, &mut out, &vec![[kept; 2]; products], scheme.packing.product_len(len, len))
                    .unwrap();
                assert!(out == expected, "{products} products on {count} primes for {len} limbs in {context:?}");
            }
        }
    }
}

#[test]
fn matrices_by_sums_agree_with_single_products() {
    for (row_len, matrix_len) in [(1, 1), (3, 200), (700, 650), (40_000, 23_000)] {
        let ([random, ones, ends], [entry, ..]) = (patterns(row_len), patterns(matrix_len));
        let (rows, entries) = ([[&random[..], &ones], [&[], &ends]], [[&entry[..], &[]], [&entry[1..], &[5]]]);
        let sum = |row: TwoEntries, column: usize| {
            let mut sum = natural::times(&mut Context::new(), row[0], entries[0][column]).unwrap();
            natural::add_at(&mut sum, &natural::times(&mut Context::new(), row[1], entries[1][column]).unwrap(), 0)
                .unwrap();
            sum
        };
        let found = Context::forcing(matrix::ROUTE_NAME, |context| matrix::mul(context, &rows, entries)).unwrap();
        assert!(found == rows.map(|row| [sum(row, 0), sum(row, 1)]), "{row_len} by {matrix_len} limbs");
    }
}

/// The least memory takes the narrowest strips, and parks residues in a result whose last batch has any length.
#[test]
fn every_count_of_primes_in_the_least_memory() {
    let ([limbs, ..], scalar) = (patterns(1400), &mut Context::on(Isa::Portable));
    let (resources, mut most_parked) = (resources(0).next().unwrap(), 0);
    for len in (1000..1400).step_by(13) {
        let (a, b) = (&limbs[..len], &limbs[1400 - len..]);
        let expected = scalar.product(a, b).unwrap();
        for count in 2..=8 {
            let plan = |limit| {
                let resources = Resources { limit, ..resources };
                LimbScheme::among(count..=count, resources, (len, len), Pairing::Distinct, Mode::Overwrite, None)
            };
            let Err(Error::MemoryLimit { needed, .. }) = plan(0) else { panic!("no memory sufficed") };
            let (route, mut out) = (plan(needed).unwrap(), vec![7; 2 * len]);
            route
                .mul(&mut Context::new().with_backend(resources.backend).unwrap(), &mut out, a, b, Mode::Overwrite)
                .unwrap();
            assert!(out == expected, "{count} primes for {len} limbs");
            most_parked = most_parked.max(route.scheme.parked);
        }
    }
    assert!(most_parked >= 2);
}

/// Operands of all ones give the greatest `k`. A multiple of `B^c - 1` gives a residue that may be 0 or `B^c - 1`.
#[test]
fn wrapped_products_at_their_ends() {
    let context = &mut Context::new();
    for len in (300..1500).step_by(97) {
        let cyclic = LimbScheme::new(context.resources(0), len, len, Pairing::Distinct, Some(len)).unwrap();
        let cycle = cyclic.cycle();
        for (long, short) in [(cycle, 1), (cycle, 9), (cycle - 3, 4), (cycle - 1, len / 2), (cycle, len / 2)] {
            for (a, b) in patterns(long).iter().flat_map(|a| patterns(short).map(|b| (a, b))) {
                let mut out = vec![7; long + short];
                wrapped::mul(context, &cyclic, &mut out, a, &b).unwrap();
                let expected = Context::forcing("limbs: classical", |context| context.product(a, &b));
                assert!(Ok(out) == expected, "{long} by {short} limbs");
            }
        }
    }
}

#[test]
fn a_product_is_added_to_what_the_output_holds() {
    let (len, resources) = (700, resources(usize::MAX).next().unwrap());
    let (a, mut out) = (vec![u64::MAX; len], vec![u64::MAX; 2 * len + 1]);
    out[2 * len] = 0;
    let route = LimbScheme::for_parts(resources, len, len).unwrap();
    route.mul(&mut Context::new(), &mut out, &a, &a, Mode::Accumulate).unwrap();
    assert!(out == [vec![0; len], vec![u64::MAX - 1], vec![u64::MAX; len - 1], vec![1]].concat());
}

/// Random limbs, all ones, and ones that make the distance between two halves borrow from end to end.
fn patterns(len: usize) -> [Vec<u64>; 3] {
    let mut rng = SmallRng::seed_from_u64(len as u64);
    [
        (0..len).map(|_| rng.next_u64()).collect(),
        vec![u64::MAX; len],
        (0..len).map(|i| (i == 0 || i + 1 == len) as u64).collect(),
    ]
}

/// All ones make the largest sums, and the longest operands the most levels of Karatsuba's method.
fn check_blocks<L: BlockLanes>(lanes: L, shapes: &[(usize, usize)]) {
    let (scalar, most) = (&mut Context::on(Isa::Portable), L::KIND.max_short());
    for &(long, short) in
        shapes.iter().chain(&[(most, most), (2 * most - 20, most), (2 * most - 6, most), (1900, 90), (3000, 9)])
    {
        for (a, b) in
            patterns(long).iter().zip(patterns(short).iter().rev()).chain([(&vec![!0; long], &vec![!0; short])])
        {
            for (a, b) in [(a, b), (b, b)] {
                let scratch = blocks::scratch_len(L::KIND, a.len(), b.len(), a.as_ptr() == b.as_ptr());
                let mut out = vec![7; a.len() + b.len()];
                blocks::mul(lanes, &mut out, a, b, &mut vec![7; scratch]);
                assert!(out == scalar.product(a, b).unwrap(), "{} by {} limbs", a.len(), b.len());
            }
        }
    }
}

#[test]
fn blocks_on_emulated_lanes() {
    check_blocks(emulated::<u64, 8>(), &[(1, 1), (7, 6), (13, 13), (71, 71), (72, 72), (124, 124), (200, 75)]);
}

/// 45 limbs fill the sums of a product, and 87 those of a square.
#[test]
fn blocks_of_floats() {
    let shapes = [(1, 1), (2, 2), (4, 3), (45, 45), (46, 46), (87, 87), (88, 88), (200, 45), (348, 348)];
    with_avx2!(Isa::detect(), lanes => check_blocks(lanes, &shapes), else {});
}

#[cfg(target_endian = "little")]
#[test]
fn digits_are_read_alike_in_vectors_and_one_by_one() {
    let [limbs, ..] = patterns(100);
    for digit_bits in 24..=48 {
        let packing = Packing { pieces: 3, digit_bits };
        let (source, len) = (LimbSource::new(Isa::Portable, &limbs, packing), packing.coefficients(100) / 8 * 8 - 8);
        let [mut by_vectors, mut one_by_one] = [[0; 3 * 96]; 2];
        source.read(8..8 + len, &mut one_by_one, 96);
        source.read_vectors::<_, 3>(emulated::<u64, 8>(), 1, len, &mut by_vectors, 96);
        assert_eq!(by_vectors, one_by_one);
        with_avx2!(Isa::detect(), lanes => source.read_vectors::<_, 3>(lanes, 1, len, &mut by_vectors, 96), else {});
        assert_eq!(by_vectors, one_by_one);
    }
}

/// A row gives the limbs of both operands, and a letter for each of `BACKENDS`.
#[test]
fn typical_and_borderline_shapes_take_their_routes() {
    let letter = |long: usize, short: usize, square: bool, limit: usize, backend: Backend| match route::choose_short(
        long,
        short,
        square,
        || backend,
    ) {
        Some(ShortRoute::Schoolbook) => 's',
        Some(ShortRoute::Blocks { .. }) => 'b',
        None => match route::choose(long, short, square, resources_on(backend, limit), None).unwrap() {
            LimbRoute::Classical { .. } => 'C',
            LimbRoute::ClassicalInParts { .. } => 'c',
            LimbRoute::Blocks { .. } => 'B',
            LimbRoute::Transforms(_) => 'T',
            LimbRoute::Wrapped(_) => 'W',
            LimbRoute::TransformsInParts { .. } => 't',
        },
    };
    const NO_LIMIT: usize = usize::MAX;
    let table = [
        (14, 14, false, NO_LIMIT, "sssss"),
        (15, 15, false, NO_LIMIT, "bssss"),
        (21, 21, true, NO_LIMIT, "sssss"),
        (31, 31, false, NO_LIMIT, "bssss"),
        (32, 32, false, NO_LIMIT, "bbbss"),
        (33, 33, false, NO_LIMIT, "bbbCC"),
        (53, 53, true, NO_LIMIT, "Bssss"),
        (64, 64, true, NO_LIMIT, "BBBss"),
        (263, 263, false, NO_LIMIT, "BBBCC"),
        (265, 265, false, NO_LIMIT, "BTBCC"),
        (280, 280, true, NO_LIMIT, "BBBCC"),
        (340, 340, false, NO_LIMIT, "BTTCC"),
        (620, 620, false, NO_LIMIT, "BTTTC"),
        (630, 630, false, NO_LIMIT, "TTTTC"),
        (740, 740, false, NO_LIMIT, "WWWWC"),
        (2200, 2200, false, NO_LIMIT, "TTTTT"),
        (1000, 17, false, NO_LIMIT, "Bssss"),
        (1000, 18, false, NO_LIMIT, "BBBss"),
        (100_000, 2, false, NO_LIMIT, "sssss"),
        (100_000, 100, false, NO_LIMIT, "BTTCC"),
        (100_000, 750, false, NO_LIMIT, "TTTTT"),
        (1000, 1000, false, 10_000, "ccccc"),
        (100_000, 100_000, false, 1_000_000, "ttttt"),
    ];
    let found = table.map(|(long, short, square, limit, _)| {
        BACKENDS.map(|backend| letter(long, short, square, limit, backend)).iter().collect::<std::string::String>()
    });
    assert_eq!(found, table.map(|row| row.4));
}
