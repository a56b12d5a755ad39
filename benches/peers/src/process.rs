//! What only a new process shows: the first call, and peak memory (on Linux).

use crate::back_end::{Job, WORKS};
use crate::race::{Table, heading, median, median_ratio};
use crate::{Bench, foreign, integers::with_digits, words};
use cyclotome::{int, limbs, poly, prime, series};
use num_bigint::BigInt;
use std::{hint::black_box, process::Command, time::Instant};

/// The variable that gives a child its job and size.
pub const JOB: &str = "PEERS_JOB";

fn status_bytes(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    1024.0 * line.split_whitespace().next().unwrap().parse::<f64>().unwrap()
}

/// Prints the time of `work`, and how far it raised the memory in use.
fn measure<T>(work: impl FnOnce() -> T) -> T {
    std::fs::write("/proc/self/clear_refs", "5").unwrap();
    let (before, start) = (status_bytes("VmRSS:"), Instant::now());
    let result = black_box(work());
    println!("{} {}", start.elapsed().as_secs_f64(), status_bytes("VmHWM:") - before);
    result
}

pub fn child(job: &str) {
    let (name, len) = job.split_once(' ').map(|(name, len)| (name, len.parse().unwrap())).unwrap();
    if let "ours" | "FLINT" | "GMP" = name {
        let (a, b) = (words(len, 1), words(len, 2));
        let product = measure(|| match name {
            "ours" => limbs::mul(&a, &b),
            "FLINT" => foreign::flint_mul(&a, &b),
            _ => foreign::gmp_mul(&a, &b),
        });
        for start in words(4, 3) {
            let prime = (start >> 1 | 1 << 62..).find(|&n| prime::is_prime(n)).unwrap() as u128;
            let residue = |limbs: &[u64]| limbs.iter().rfold(0, |rest, &limb| (rest << 64 | limb as u128) % prime);
            assert_eq!(residue(&product), residue(&a) * residue(&b) % prime);
        }
    } else if let Some(work) = name.strip_prefix("limbs-") {
        let (job, mut context) = (Job::new(work, len), Bench::from_environment().forced_context().unwrap_or_default());
        measure(|| (job.run)(&mut context));
    } else if let "mul_mod" | "inv" | "exp" = name {
        let [a, b] = [0, 1].map(|first| (first..first + len as u32).collect::<Vec<_>>());
        measure(|| match name {
            "mul_mod" => poly::mul_mod(&a, &b, prime::CONTEST),
            "inv" => series::inv(&b, len, prime::CONTEST).unwrap(),
            _ => series::exp(&a, len, prime::CONTEST).unwrap(),
        });
    } else {
        let (a, b, text) = (with_digits(len, 1), with_digits(len / 2, 2), "7".repeat(len));
        measure(|| match name {
            "div_rem" => drop(int::div_rem(&a, &b)),
            "sqrt" => drop(int::sqrt(&a)),
            "to_string" => drop(int::to_string(&a, 10)),
            _ => drop(int::parse::<BigInt>(&text, 10)),
        });
    }
}

/// Returns seconds and bytes.
fn run(name: &str, len: usize) -> (f64, f64) {
    let output = Command::new(std::env::current_exe().unwrap()).env(JOB, format!("{name} {len}")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.trim().split_once(' ').map(|(seconds, bytes)| (seconds.parse().unwrap(), bytes.parse().unwrap())).unwrap()
}

pub fn first_call(bench: &Bench) {
    let mut table = Table::new("First call in a new process", "limbs", &["FLINT"]);
    for len in bench.sizes(&[10_000, 1_000_000]) {
        let (ours, flint): (Vec<_>, Vec<_>) = (0..11).map(|_| (run("ours", len).0, run("FLINT", len).0)).unzip();
        table.print(&format!("{len} x {len}"), median(ours.clone()), &[Some(median_ratio(&flint, &ours))]);
    }
}

pub fn peak_memory(_: &Bench) {
    heading("Peak memory, operands and result included", &["work", "multiple", "of"]);
    let row = |label: String, name, len, operands: f64, unit: f64, of| {
        println!("| {label} | {:.1} | {of} |", (run(name, len).1 + operands) / unit);
    };
    for name in ["ours", "FLINT", "GMP"] {
        row(format!("10^7 x 10^7 limbs, {name}"), name, 10_000_000, 16e7, 16e7, "the result");
    }
    row(
        "`mul_mod` modulo 998244353, 2^22 x 2^22 terms".into(),
        "mul_mod",
        1 << 22,
        32f64 * 1048576.0,
        32f64 * 1048576.0,
        "the result",
    );
    for name in ["inv", "exp"] {
        row(format!("`{name}`, 2^19 terms"), name, 1 << 19, 2097152.0, 2097152.0, "the result");
    }
    let number = 1e7 * std::f64::consts::LOG2_10 / 8.0;
    for (name, input, output) in
        [("div_rem", 1.5 * number, number), ("sqrt", number, 0.0), ("to_string", number, 1e7), ("parse", 1e7, 0.0)]
    {
        row(
            format!("`{name}`, 10^7 digits"),
            name,
            10_000_000,
            input,
            input.max(output),
            "the larger of input and output",
        );
    }
}

pub fn back_end_memory(bench: &Bench) {
    heading(
        "Peak memory on limbs, operands and result included",
        &["work", "limbs", "multiple of the larger of input and output"],
    );
    for len in bench.sizes(&[100_000, 500_000]) {
        for work in WORKS {
            let Job { input_bytes, output_bytes, .. } = Job::new(work, len);
            let peak = run(&format!("limbs-{work}"), len).1 + input_bytes as f64;
            println!("| `{work}` | {len} | {:.1} |", peak / input_bytes.max(output_bytes) as f64);
        }
    }
}

pub fn huge(bench: &Bench) {
    heading("One huge product, checked modulo four random primes", &["limbs", "seconds", "peak memory, GB"]);
    for len in bench.sizes(&[100_000_000]) {
        let (seconds, bytes) = run("ours", len);
        println!("| {len} x {len} | {seconds:.1} | {:.1} |", (bytes + 16.0 * len as f64) / 1e9);
    }
}
