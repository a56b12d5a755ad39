//! Arithmetic on limbs against GMP, from the sizes that most programs use.

use crate::foreign::Mpz;
use crate::race::{Race, Table, heading, median};
use crate::{Bench, natural, words};
use cyclotome::Context;
use num_bigint::BigInt;
use std::{cell::RefCell, convert::identity, ffi::CString, hint::black_box, time::Instant};

pub fn integer(limbs: &[u64]) -> BigInt {
    natural(limbs).into()
}

pub fn gmp(limbs: &[u64]) -> Mpz {
    Mpz::of(&integer(limbs))
}

fn both((first, second): (Vec<u64>, Vec<u64>)) -> [BigInt; 2] {
    [integer(&first), integer(&second)]
}

/// One context, for the races of a suite to share.
pub fn context(bench: &Bench) -> RefCell<Context> {
    RefCell::new(bench.forced_context().unwrap_or_default())
}

pub fn arithmetic(bench: &Bench) {
    let (mut table, context) =
        (Table::new("Division, roots and text on limbs", "work, limbs", &["GMP"]), context(bench));
    for len in bench.sizes(&[40, 130, 400, 1300, 4000, 13_000, 30_000]) {
        let a = words(len, 1);
        let theirs = gmp(&a);
        let mut divisor_lens = vec![1, 2, 20, len / 8, len / 2, len - len / 8];
        divisor_lens.retain(|divisor_len| (1..=len).contains(divisor_len));
        divisor_lens.sort();
        divisor_lens.dedup();
        for divisor_len in divisor_lens {
            let b = words(divisor_len, 2);
            let (divisor, mut race) = (gmp(&b), Race::new());
            race.add("ours", || context.borrow_mut().limbs_div_rem(&a, &b).unwrap(), both);
            race.add("GMP", || theirs.div_rem(&divisor), |pair| pair.map(Mpz::value));
            table.row(&format!("`div_rem`, {len} by {divisor_len}"), &mut race);
        }
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().limbs_sqrt_rem(&a).unwrap(), both);
        table.row(&format!("`sqrt_rem`, {len}"), race.add("GMP", || theirs.sqrt_rem(), |pair| pair.map(Mpz::value)));
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().limbs_to_string(&a, 10).unwrap(), identity);
        table.row(&format!("`to_string`, {len}"), race.add("GMP", || theirs.text(10), identity));
        let text = theirs.text(10);
        let terminated = CString::new(text.clone()).unwrap();
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().limbs_parse(&text, 10).unwrap(), |limbs| integer(&limbs));
        table.row(&format!("`parse`, {len}"), race.add("GMP", || Mpz::parse(&terminated, 10), Mpz::value));
    }
    table.finish();
}

pub fn gcd(bench: &Bench) {
    let (mut table, context) = (Table::new("Greatest common divisors", "work, limbs", &["GMP"]), context(bench));
    for len in bench.sizes(&[40, 130, 400, 1300, 4000, 13_000, 40_000, 100_000]) {
        let [a, b] = [1, 2].map(|seed| words(len, seed));
        let (ours, theirs) = ([integer(&a), integer(&b)], [gmp(&a), gmp(&b)]);
        let mut race = Race::new();
        race.add("ours", || context.borrow_mut().limbs_gcd(&a, &b).unwrap(), |limbs| integer(&limbs));
        table.row(&format!("`gcd`, {len}"), race.add("GMP", || theirs[0].gcd(&theirs[1]), Mpz::value));
        let mut race = Race::new();
        let extended = || context.borrow_mut().int_extended_gcd(&ours[0], &ours[1]).unwrap();
        race.add("ours", extended, |bezout| [bezout.gcd, bezout.x, bezout.y]);
        race.add("GMP", || theirs[0].extended_gcd(&theirs[1]), |triple| triple.map(Mpz::value));
        table.row(&format!("`extended_gcd`, {len}"), &mut race);
    }
    table.finish();
}

/// The exponent is as long as the modulus, up to 4,096 bits.
pub fn pow_mod(bench: &Bench) {
    let (mut table, context) = (Table::new("Modular powers", "modulus, bits", &["GMP"]), context(bench));
    for bits in bench.sizes(&[1500, 2048, 3072, 4096, 8192, 16_384, 32_768, 75_000]) {
        let len = bits.div_ceil(64);
        for (parity, lowest_bits) in [("odd", 1), ("even", 2)] {
            let (base, exponent, mut modulus) = (words(len, 1), words(len.min(64), 2), words(len, 3));
            modulus[len - 1] = (modulus[len - 1] | 1 << 63) >> (bits.wrapping_neg() % 64);
            modulus[0] = modulus[0] & !3 | lowest_bits;
            let (theirs, mut race) = ([&base, &exponent, &modulus].map(|limbs| gmp(limbs)), Race::new());
            let power = || context.borrow_mut().limbs_pow_mod(&base, &exponent, &modulus).unwrap();
            race.add("ours", power, |limbs| integer(&limbs));
            race.add("GMP", || theirs[0].pow_mod(&theirs[1], &theirs[2]), Mpz::value);
            table.row(&format!("{parity}, {bits}"), &mut race);
        }
    }
    table.finish();
}

pub const WORKS: [&str; 8] =
    ["div_rem", "sqrt_rem", "to_string", "parse", "gcd", "extended_gcd", "inverse_mod", "pow_mod"];

/// One of `WORKS` with its operands.
pub struct Job {
    pub run: Box<dyn Fn(&mut Context)>,
    pub input_bytes: usize,
    pub output_bytes: usize,
}

impl Job {
    /// The first operand has `len` limbs, and the exponent of a power one.
    pub fn new(work: &str, len: usize) -> Self {
        fn job<T>(input_bytes: usize, output_bytes: usize, run: impl Fn(&mut Context) -> T + 'static) -> Job {
            Job { run: Box::new(move |context| drop(black_box(run(context)))), input_bytes, output_bytes }
        }
        let ([a, mut b], bytes, digits) = ([1, 2].map(|seed| words(len, seed)), 8 * len, len * 1926 / 100);
        b[0] |= 1;
        let (x, y, text) = (integer(&a), integer(&b), "7".repeat(digits));
        match work {
            "div_rem" => job(bytes * 3 / 2, bytes, move |context| context.limbs_div_rem(&a, &b[..len / 2]).unwrap()),
            "sqrt_rem" => job(bytes, bytes, move |context| context.limbs_sqrt_rem(&a).unwrap()),
            "to_string" => job(bytes, digits, move |context| context.limbs_to_string(&a, 10).unwrap()),
            "parse" => job(digits, bytes, move |context| context.limbs_parse(&text, 10).unwrap()),
            "gcd" => job(2 * bytes, 8, move |context| context.limbs_gcd(&a, &b).unwrap()),
            "extended_gcd" => job(2 * bytes, 2 * bytes, move |context| context.int_extended_gcd(&x, &y).unwrap()),
            "inverse_mod" => job(2 * bytes, bytes, move |context| context.int_inverse_mod(&x, &y).unwrap()),
            "pow_mod" => job(2 * bytes, bytes, move |context| context.limbs_pow_mod(&a, &b[..1], &b).unwrap()),
            _ => panic!("no work is called {work}"),
        }
    }
}

pub fn growth(bench: &Bench) {
    heading("Ten times the size", &["work", "from limbs", "times the time"]);
    let mut context = context(bench).into_inner();
    for len in bench.sizes(&[10_000, 100_000]) {
        for work in WORKS {
            let jobs = [len, 10 * len].map(|len| Job::new(work, len));
            let mut ratio = || {
                let [short, long] = jobs.each_ref().map(|job| {
                    let start = Instant::now();
                    (job.run)(&mut context);
                    start.elapsed().as_secs_f64()
                });
                long / short
            };
            println!("| `{work}` | {len} | {:.1} |", median(vec![ratio(), ratio(), ratio()]));
        }
    }
}
