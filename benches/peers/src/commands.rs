//! The binary as a whole process, on one thread, from files to a file: against Python's `decimal`, and against the
//! binary of commit `BASELINE`. `BASELINE_BINARY` names a ready-built one. Peak memory needs Linux.

use crate::race::{self, median, median_ratio};
use crate::{Bench, residues, words};
use cyclotome::prime::CONTEST;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const BASELINE: &str = "f4480f2";
const MIN_ROUNDS: usize = 3;
/// How long a row goes on taking samples, once it has `MIN_ROUNDS`.
const ROW: Duration = Duration::from_secs(3);

const PYTHON_MUL: &str = "
from decimal import *
setcontext(Context(prec=MAX_PREC, Emax=MAX_EMAX, traps=[Inexact]))
a, b = (Decimal(open(name).read()) for name in 'ab')
print(a * b, file=open('result', 'w'))
";

/// Runs its arguments, and prints their seconds and peak bytes. Linux counts the size of a parent towards the peak of
/// its child, so this small process stands between the suite, which holds the operands, and a contender.
const STOPWATCH: &str = "
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, 1024 * usage.ru_maxrss)
sys.exit(status != 0)
";

/// `SIZES` replaces both the digits and the terms. `ntt` runs at the powers of two among them.
pub fn all(bench: &Bench) {
    let arena = Arena::new();
    heading("`mul` of two decimal files", "digits of each", "Python's `decimal`");
    for len in bench.sizes(&[1_000_000, 10_000_000, 100_000_000]) {
        let operands = [1, 2].map(|seed| digits(len, seed));
        arena.row(&len.to_string(), "mul @a @b", &operands, Rival::Python);
    }
    heading("Other commands", "command", BASELINE);
    for len in bench.sizes(&[1 << 19, 1 << 22]) {
        let narrow = [1, 2].map(|seed| row(residues(len, seed, CONTEST.into())));
        let signed = [1, 2].map(|seed| row(words(len, seed).into_iter().map(u64::cast_signed)));
        let race = |label: &str, arguments: &str, operands: &[String]| {
            arena.row(&format!("{label}, {len} terms"), arguments, operands, Rival::Baseline);
        };
        race("`poly --mod 998244353`", "poly @a @b --mod 998244353", &narrow);
        race("`poly`, 30 bits", "poly @a @b", &narrow);
        race("`poly`, 64 bits", "poly @a @b", &signed);
        if len.is_power_of_two() {
            race("`ntt --prime 998244353`", "ntt @a --prime 998244353", &narrow[..1]);
        }
    }
    for arguments in ["pow 2 136279841", "factorial 1000000"] {
        arena.row(&format!("`{arguments}`"), arguments, &[], Rival::Baseline);
    }
}

fn digits(len: usize, seed: u64) -> String {
    let mut text = String::from("7");
    text.extend(residues(len.div_ceil(16), seed, 10u64.pow(16)).iter().map(|group| format!("{group:016}")));
    text.truncate(len);
    text + "\n"
}

fn row(values: impl IntoIterator<Item: ToString>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ") + "\n"
}

fn heading(title: &str, label: &str, rival: &str) {
    let memory = ["our peak, MB", "its peak, MB", "ours / input", "ours / input and output"];
    race::heading(title, &[&[label, "ours, ms", rival], &memory[..]].concat());
}

enum Rival {
    Python,
    Baseline,
}

struct Sample {
    seconds: f64,
    peak_bytes: f64,
}

/// The contenders, and the folder of their files.
struct Arena {
    folder: PathBuf,
    ours: PathBuf,
    baseline: PathBuf,
    python: PathBuf,
}

impl Arena {
    fn new() -> Self {
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let folder = std::env::current_exe().unwrap().with_file_name("commands");
        fs::create_dir_all(&folder).unwrap();
        let baseline = match std::env::var_os("BASELINE_BINARY") {
            Some(binary) => fs::canonicalize(binary).expect("BASELINE_BINARY names a file"),
            None => build(&export_baseline(&repository, &folder), &folder.join("baseline")),
        };
        // The `python3` on the path may be a slow script that only finds the real one.
        let python = output(Command::new("python3").args(["-c", "import sys, _decimal; print(sys.executable)"]));
        Self { ours: build(&repository, &folder.join("ours")), baseline, python: python.trim().into(), folder }
    }

    /// Races two processes in alternation on the files `a` and `b`, and compares their results each time.
    fn row(&self, label: &str, arguments: &str, operands: &[String], rival: Rival) {
        for (name, text) in ["a", "b"].iter().zip(operands) {
            fs::write(self.folder.join(name), text).unwrap();
        }
        let arguments: Vec<_> = arguments.split(' ').chain(["--threads", "1", "--output", "result"]).collect();
        let (start, mut ours, mut theirs, mut output_len) = (Instant::now(), Vec::new(), Vec::new(), 0);
        while ours.len() < MIN_ROUNDS || start.elapsed() < ROW {
            let (our_sample, result) = self.run(&self.ours, &arguments);
            let (their_sample, expected) = match rival {
                Rival::Python => self.run(&self.python, &["-c", PYTHON_MUL]),
                Rival::Baseline => self.run(&self.baseline, &arguments),
            };
            assert!(result == expected, "the results of {label} differ");
            output_len = result.len();
            ours.push(our_sample);
            theirs.push(their_sample);
        }
        let seconds = |samples: &[Sample]| samples.iter().map(|sample| sample.seconds).collect::<Vec<_>>();
        let peak = |samples: &[Sample]| samples.iter().map(|sample| sample.peak_bytes).fold(0.0, f64::max);
        let input_len: usize = operands.iter().map(String::len).sum();
        let multiple = |len: usize| if len == 0 { String::new() } else { format!("{:.1}", peak(&ours) / len as f64) };
        println!(
            "| {label} | {:.1} | {:.2} | {:.0} | {:.0} | {} | {} |",
            1e3 * median(seconds(&ours)),
            median_ratio(&seconds(&theirs), &seconds(&ours)),
            peak(&ours) / 1e6,
            peak(&theirs) / 1e6,
            multiple(input_len),
            multiple(input_len + output_len),
        );
    }

    /// Returns the result too, and removes its file.
    fn run(&self, program: &Path, arguments: &[&str]) -> (Sample, Vec<u8>) {
        let mut stopwatch = Command::new(&self.python);
        let report =
            output(stopwatch.current_dir(&self.folder).args(["-S", "-c", STOPWATCH]).arg(program).args(arguments));
        let (seconds, peak_bytes) = report.trim().split_once(' ').unwrap();
        let result = fs::read(self.folder.join("result")).unwrap();
        fs::remove_file(self.folder.join("result")).unwrap();
        (Sample { seconds: seconds.parse().unwrap(), peak_bytes: peak_bytes.parse().unwrap() }, result)
    }
}

fn export_baseline(repository: &Path, folder: &Path) -> PathBuf {
    let archive = folder.join("baseline.tar");
    let mut git = Command::new("git");
    output(git.current_dir(repository).args(["archive", "--prefix=source/", BASELINE, "--output"]).arg(&archive));
    output(Command::new("tar").current_dir(folder).arg("-xf").arg(&archive));
    folder.join("source")
}

/// Builds the binary as a user would, without the flags that the other peers get.
fn build(source: &Path, target: &Path) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(source).env_remove("RUSTC_WRAPPER").env_remove("CC");
    output(cargo.args(["build", "--quiet", "--release", "--features", "cli", "--target-dir"]).arg(target));
    target.join("release/cyclotome")
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
