//! Which route each shape takes, and forced routes at the few sizes where their conditions matter.

use super::description::{Description, Destination, Extent, Form};
use super::part::Part;
use super::route::{self, Route};
use crate::Context;
use crate::engine::array::{self, Domain};
use crate::engine::context::Resources;
use crate::engine::primes::Primes;
use crate::engine::scheme::Scheme;
use crate::engine::tests::{BACKENDS, resources_on};
use crate::word::Modulus;
use std::{string::String, vec::Vec};

/// A product of terms of so many `bits`, or of residues if there is a `modulus`.
fn describe([a_len, b_len]: [usize; 2], bits: u64, modulus: Option<u64>, part: Part) -> Description {
    let [a, b] = [a_len, b_len].map(|len| Extent::even(len, bits, modulus.is_none()));
    let (modulus, selection) = (modulus.map(Modulus::new), part.select(a_len, b_len));
    let (domain, prime) = (modulus.map_or(Domain::Wrapping, Domain::Modular), modulus.is_some_and(Modulus::is_prime));
    let (form, destination) = match bits {
        ..=64 => (Form::Words, Destination::Result(8)),
        _ => (Form::Loose, Destination::Buffer(array::width(2 * bits + 20))),
    };
    Description { a, b, square: false, form, domain, prime, selection, destination }
}

/// A letter for the route, or for transforms on built-in primes their count.
fn letter(product: &Description, resources: &Resources) -> char {
    match route::choose(product, None, resources, None).unwrap().route {
        Route::Schoolbook(accumulator) if accumulator.in_lanes() => 'l',
        Route::Schoolbook(_) => 's',
        Route::WideSchoolbook => 'w',
        Route::Carryless => 'x',
        Route::Transforms(Scheme { primes: Primes::Small(_), .. }) => 'S',
        Route::Transforms(Scheme { primes: Primes::Own(_), .. }) => 'O',
        Route::Transforms(Scheme { primes: Primes::BuiltIn(count), .. }) => (b'0' + count as u8).into(),
        Route::CyclicTransforms(_) => 'C',
        Route::TransformsInParts { .. } => 'P',
        Route::Kronecker => 'K',
        Route::Apart => 'A',
        Route::KeptTransforms(_) => unreachable!("nothing was kept"),
    }
}

/// Each row has a letter for each of `BACKENDS`.
#[test]
fn typical_and_borderline_shapes_take_their_routes() {
    let modulo =
        |lens, modulus: u64| describe(lens, (64 - (modulus - 1).leading_zeros()).into(), Some(modulus), Part::Full);
    let exact = |lens, bits| describe(lens, bits, None, Part::Full);
    let (contest, one_wide_term) = (998_244_353, Extent { limbs: 2000, ..Extent::even(1000, 64_000, true) });
    let (usual, threaded, limited) = ((1, usize::MAX), (16, usize::MAX), (1, 200_000));
    let table = [
        (modulo([6, 6], contest), usual, "sssss"),
        (modulo([32, 32], contest), usual, "lllls"),
        (modulo([100, 100], contest), usual, "lllSs"),
        (modulo([225, 225], contest), usual, "SSSSS"),
        (modulo([1 << 20, 20], contest), usual, "lllls"),
        (modulo([1 << 20, 20], contest), threaded, "SSSSS"),
        (modulo([100_000, 100_000], contest), limited, "PPPPP"),
        (modulo([1000, 1000], 12_289), usual, "SSSSS"),
        (modulo([20_000, 20_000], 12_289), usual, "SS111"),
        (modulo([1000, 1000], 1_000_000_007), usual, "22222"),
        (modulo([1000, 1000], (8181 << 36) + 1), usual, "OOOOO"),
        (modulo([40, 40], (1 << 61) - 1), usual, "lssss"),
        (modulo([1000, 1000], (1 << 61) - 1), usual, "33333"),
        (modulo([10_000, 10_000], 2), usual, "xxxSS"),
        (describe([1024, 1024], 30, Some(contest), Part::Cyclic(1024)), usual, "CCCCC"),
        (exact([1000, 1000], 9), usual, "SSSSS"),
        (exact([1000, 1000], 10), usual, "11111"),
        (exact([4, 4], 100), usual, "wwwww"),
        (exact([1000, 1000], 180), usual, "88888"),
        (exact([1000, 1000], 193), usual, "KKKKK"),
        (Description { a: one_wide_term, ..exact([1000, 1000], 64_000) }, usual, "AAAAA"),
    ];
    let found = table.each_ref().map(|&(ref product, (threads, limit), _)| {
        let on = |backend| letter(product, &Resources { threads, ..resources_on(backend, limit) });
        BACKENDS.into_iter().map(on).collect::<String>()
    });
    assert_eq!(found, table.map(|row| row.2));
}

#[test]
#[should_panic = "the forced route does not apply"]
fn forcing_a_route_that_does_not_apply_fails() {
    Context::forcing("schoolbook", |context| context.poly_mul::<i64, i64>(&[1; 257], &[1; 257])).unwrap();
}

/// A part of 64k + 1 terms leaves its operand in place, as a square does. Yet the two are different runs of terms.
#[test]
fn the_parts_of_a_square_are_no_squares() {
    for len in [129, 130, 257, 258, 514] {
        let (a, mut expected): (Vec<i64>, _) =
            ((0..len as i64).map(|i| i * i % 1000).collect(), std::vec![0; 2 * len - 1]);
        (0..len * len).for_each(|pair| expected[pair / len + pair % len] += a[pair / len] * a[pair % len]);
        assert_eq!(Context::forcing("transforms in parts", |context| context.poly_mul(&a, &a)), Ok(expected));
    }
}

#[test]
fn a_slot_fits_the_coefficient_that_it_is_read_into() {
    for bits in 60..=66 {
        let (x, y) = ((1i128 << bits) - 1, 1 - (1i128 << 63));
        let expected = [1, 2, 3, 2, 1].map(|pairs| x.wrapping_mul(y).wrapping_mul(pairs));
        // A sum of three products has `bits + 63 + 2` bits and a sign. Past 128, Kronecker's method must decline.
        let mut context = Context::new();
        context.preferred_route = Some("Kronecker");
        assert_eq!(context.poly_mul_wrapping(&[x; 3], &[y; 3]), Ok(expected.to_vec()));
        assert_eq!(context.taken_routes[0] == Some("Kronecker"), bits + 63 + 2 < 128, "{bits}");
    }
}

/// The sum of 31 products of 29 bits by 29 has 63 bits, and that of 32 might not fit.
#[test]
fn short_exact_products_stop_before_a_sum_could_overflow() {
    for backend in crate::Backend::available() {
        for (long, short) in [(9, 8), (31, 31), (32, 32), (33, 2), (48, 17), (48, 48), (49, 3)] {
            for (x, y) in [(1 << 29, -1 << 29), (-1 << 29, -1 << 29), ((1 << 29) - 1, 1 - (1 << 29)), (i64::MIN, 1)] {
                let pairs = |k: usize| (k + 1).min(short).min(long + short - 1 - k) as i64;
                let expected = (0..long + short - 1).map(|k| (x * y).checked_mul(pairs(k))).collect::<Option<_>>();
                let context = &mut Context::new().with_backend(backend).unwrap();
                assert_eq!(context.poly_mul(&std::vec![x; long], &std::vec![y; short]).ok(), expected);
            }
        }
    }
}
