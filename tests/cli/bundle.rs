//! The contest file, compiled as a judge would. tests/source/contest.rs checks its size.

use crate::*;
use cyclotome::{decimal, poly, series};
use std::fs;

#[path = "../../src/bin/cyclotome/bundle/mod.rs"]
#[expect(dead_code, reason = "the real bundles come from the command")]
mod cutter;

/// A use of one part, which gives its answers as text.
struct Program {
    part: &'static str,
    source: &'static str,
    on_library: fn() -> Vec<String>,
}

/// Defines each program twice: as a function on the library, and as text for the contest file.
macro_rules! programs {
    (shared { $($shared:item)* } $($part:ident $body:block)*) => {
        $($shared)*
        const SHARED: &str = stringify!($($shared)*);
        const PROGRAMS: &[Program] =
            &[$(Program { part: stringify!($part), source: stringify!($body), on_library: || $body }),*];
    };
}

programs! {
    shared {
        fn show(value: impl std::fmt::Debug) -> String {
            format!("{:?}", value)
        }

        fn told<T: std::fmt::Debug, E: std::error::Error>(result: Result<T, E>) -> String {
            show(result.map_err(|error| format!("{:?}: {}", error, error)))
        }

        fn random(len: usize, seed: u128) -> Vec<u128> {
            let step = |x: &u128| Some((x ^ x >> 61).wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645));
            std::iter::successors(Some(seed + 1), step).skip(3).take(len).collect()
        }

        fn words(len: usize, seed: u128) -> Vec<u32> {
            random(len, seed).iter().map(|&x| x as u32).collect()
        }

        fn signed(len: usize, bits: u32, seed: u128) -> Vec<i128> {
            random(len, seed).iter().map(|&x| x as i128 >> (128 - bits)).collect()
        }

        fn after(start: &[u32], len: usize) -> Vec<u32> {
            [start, &words(len, 7)].concat()
        }

        fn on_rings(answer: impl Fn(usize, u32) -> String) -> Vec<String> {
            let moduli = [0, 1, 2, 10, 641, 998_244_353, 1_000_000_007, 1009 * 1013, u32::MAX];
            moduli.iter().flat_map(|&modulus| [0, 1, 2, 17, 64, 280].map(|len| answer(len, modulus))).collect()
        }
    }
    mul {
        let mut lines = vec![show(poly::mul_mod(&[-1i64, 1 << 40], &[3], 7))];
        for modulus in [1, 2, 641, 998_244_353, 1_000_000_007, u32::MAX] {
            for (n, m) in [(0, 0), (0, 2), (5, 4), (61, 61), (700, 500), (9, 3000)] {
                lines.push(show(poly::mul_mod(&words(n, 0), &words(m, 1), modulus)));
            }
        }
        lines
    }
    middle {
        let shapes = [(0, 0), (0, 2), (5, 4), (16, 64), (700, 500), (3000, 20), (33, 33)];
        let answer = |modulus: u32| shapes.map(|(n, m)| show(poly::mul_middle_mod(&words(n, 0), &words(m, 1), modulus)));
        [1, 641, 998_244_353, u32::MAX].into_iter().flat_map(answer).collect()
    }
    prepared {
        on_rings(|len, modulus| {
            let factors = [65, usize::MAX].map(|other_len| poly::PreparedMod::new(&words(len, 0), other_len, modulus.max(1)));
            assert!(format!("{factors:?}").contains("PreparedMod"));
            show(factors.clone().map(|factor| [0, 3, 40, 65, 66, 900].map(|len| factor.mul(&words(len, 1)))))
        })
    }
    exact {
        let mut lines = vec![told(poly::mul::<i64, i64>(&[], &[1, 2])), told(poly::mul::<u8, i8>(&[0; 30], &[0; 40]))];
        // Each count of primes, on both sides of the length at which they are first used.
        for (bits, len) in (1..=128).flat_map(|bits| [(bits, 24), (bits, 25), (bits, 63)]) {
            let (a, b) = (signed(len, bits, 0), signed(70, bits.min(126 - bits.min(120)), 1));
            let (low, high) = (vec![i128::MIN >> (128 - bits); len], vec![i128::MAX >> (128 - bits); len]);
            for (a, b) in [(&a, &b), (&low, &high), (&high, &high), (&low, &low)] {
                lines.push(told(poly::mul::<i128, i128>(a, b)));
            }
        }
        for x in [i64::MIN, i64::MIN + 1, -1, i64::MAX] {
            for len in [2, 40] {
                let (a, b) = (vec![x; len], [vec![-1, 1], vec![0; len]].concat());
                lines.extend([told(poly::mul::<i64, i64>(&a, &b)), told(poly::mul::<i64, i64>(&a, &b[1..]))]);
                lines.extend([told(poly::mul::<i64, u64>(&a, &b[1..])), told(poly::mul::<i64, u128>(&a, &a))]);
            }
        }
        lines.push(told(poly::mul::<u128, u128>(&[u128::MAX, 5], &[1])));
        lines.push(told(poly::mul::<i128, i128>(&[1 << 126, i128::MAX], &[-2])));
        lines.push(told(poly::mul::<i128, i128>(&[1 << 64], &[1, -1 << 64])));
        lines
    }
    wrapping {
        let mut lines = Vec::new();
        for (n, m) in [(0, 3), (3, 24), (25, 25), (300, 200)] {
            let (a, b) = (random(n, 0), random(m, 1));
            lines.push(show(poly::mul_wrapping(&a, &b)));
            lines.push(show(poly::mul_wrapping(&vec![u128::MAX; n], &vec![u128::MAX; m])));
            lines.push(show(poly::mul_wrapping(&signed(n, 128, 0), &signed(m, 128, 1))));
            let [x, y] = [&a, &b].map(|terms| terms.iter().map(|&x| x as u64).collect::<Vec<_>>());
            lines.push(show(poly::mul_wrapping(&x, &y)));
            let [x, y] = [&a, &b].map(|terms| terms.iter().map(|&x| x as i8).collect::<Vec<_>>());
            lines.push(show(poly::mul_wrapping(&x, &y)));
        }
        lines
    }
    multivariate {
        let (a, b, mut lines) = (signed(120, 40, 0), signed(60, 40, 1), Vec::new());
        let shapes: [[&[usize]; 2]; 5] =
            [[&[120], &[60]], [&[10, 12], &[20, 3]], [&[4, 5, 6], &[6, 1, 10]], [&[120], &[6, 10]], [&[7], &[60]]];
        for [a_shape, b_shape] in shapes {
            lines.push(told(poly::mul_multivariate::<_, i128>(&a, a_shape, &b, b_shape)));
            lines.push(told(poly::mul_multivariate::<_, i64>(&a, a_shape, &b, b_shape)));
            for modulus in [-1, 0, 10, 998_244_353] {
                lines.push(told(poly::mul_multivariate_mod(&a, a_shape, &b, b_shape, modulus)));
            }
        }
        lines
    }
    decimal {
        let digits = |len| words(len, 0).iter().map(|x| (x % 10).to_string()).collect::<String>();
        let mut texts = ["", "-", "0", "-0", "+0_012", "-7", "_1", "1é", "1a"].map(String::from).to_vec();
        texts.extend([9, 10, 216, 217, 3000].iter().flat_map(|&len| ["9".repeat(len), format!("-{}", digits(len))]));
        texts.iter().flat_map(|a| texts.iter().map(|b| told(decimal::mul(a, b)))).collect()
    }
    inv { on_rings(|len, modulus| told(series::inv(&after(&[len as u32], 300), len, modulus))) }
    log { on_rings(|len, modulus| told(series::log(&after(&[1], 300), len, modulus))) }
    exp { on_rings(|len, modulus| told(series::exp(&after(&[0], 300), len, modulus))) }
    sqrt { on_rings(|len, modulus| told(series::sqrt(&after(&[0, 0, len as u32], 300), len, modulus))) }
    pow { on_rings(|len, modulus| told(series::pow(&words(300, 0), 1 << 20, len, modulus))) }
    divide { on_rings(|len, modulus| told(poly::div_rem_mod(&words(400, 0), &words(len, 1), modulus))) }
    evaluate { on_rings(|len, modulus| told(poly::evaluate_mod(&words(200, 0), &words(len, 1), modulus))) }
    interpolate { on_rings(|len, modulus| told(poly::interpolate_mod(&words(len, 0), &words(len, 1), modulus))) }
    product { on_rings(|len, modulus| told(poly::product_mod(&[words(len, 0), words(9, 1), words(90, 2)], modulus))) }
    shift { on_rings(|len, modulus| told(poly::taylor_shift_mod(&words(len, 0), 12_345, modulus))) }
    compose {
        on_rings(|len, modulus| told(series::compose(&words(300, 0), &after(&[len as u32 % 3], 300), len, modulus)))
    }
    revert { on_rings(|len, modulus| told(series::revert(&after(&[0, 7], 300), len, modulus))) }
    coefficient {
        on_rings(|len, modulus| told(series::coefficient(&words(40, 0), &after(&[7], len), 1_000_003, modulus)))
    }
    gcd {
        on_rings(|len, modulus| {
            let [a, b] = [1, 2].map(|seed| poly::mul_mod(&words(4 * len, seed), &[3, 1], modulus.max(1)));
            let inverse = told(poly::inverse_mod(&words(len, 0), &b, modulus));
            told(poly::gcd_mod(&a, &b, modulus)) + &told(poly::extended_gcd_mod(&a, &b, modulus)) + &inverse
        })
    }
    recurrence {
        on_rings(|len, modulus| {
            let far = told(series::recurrence_terms(&words(len, 0), &words(len, 1), 1 << 20, 70, modulus));
            told(series::find_recurrence(&words(3 * len, 0), modulus)) + &far
        })
    }
    powrem {
        on_rings(|len, modulus| {
            let (a, b) = (words(700, 0), [words(len, 1), vec![7]].concat());
            let by_kept = poly::Divisor::new(&b, modulus).map(|b| (b.div_rem(&a), b.rem(&a[..len]), b.pow_rem(&[0, 1], &[999])));
            told(poly::pow_rem_mod(&a, &[77], &b, modulus)) + &told(by_kept)
        })
    }
    geometric {
        on_rings(|len, modulus| {
            let (a, ratio) = (words(len, 0), len as u32 % 5);
            told(poly::evaluate_geometric_mod(&a, 5, ratio, 200, modulus))
                + &told(poly::interpolate_geometric_mod(&a, 5, ratio + 3, modulus))
                + &told(poly::shift_samples_mod(&a, 9, 200, modulus))
                + &show(poly::evaluate_geometric_mod(&a, 5, ratio, usize::MAX, modulus).is_err())
        })
    }
    online {
        on_rings(|len, modulus| {
            let run = |mut product: poly::OnlineProduct<u32>| words(len, 0).iter().map(|&x| product.push(x, !x)).collect::<Vec<_>>();
            told(poly::OnlineProduct::new(modulus).map(run))
        })
    }
}

/// What the command prints for `arguments`.
fn bundle(arguments: &str) -> String {
    run(arguments, b"").unwrap().0
}

/// Compiles `main` beside `bundle`, in a folder of its own. `.ci/contest` names an older compiler in `CYCLOTOME_JUDGE`.
fn compile(bundle: &str, flags: &str, main: &str) -> (tempfile::TempDir, std::process::Output) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.rs"), format!("{main}\n{bundle}")).unwrap();
    let mut compiler = Command::new(std::env::var_os("CYCLOTOME_JUDGE").unwrap_or("rustc".into()));
    let output = compiler.current_dir(&folder).args(flags.split(' ')).arg("main.rs").output().unwrap();
    (folder, output)
}

/// Compiles a submission, which must give no warning. Returns what it prints for `input`.
fn submit(bundle: &str, flags: &str, main: &str, input: &str) -> String {
    let (folder, compiled) = compile(bundle, flags, main);
    assert_eq!((compiled.status.success(), &*String::from_utf8_lossy(&compiled.stderr)), (true, ""));
    finish(&mut Command::new(folder.path().join("main")), input.as_bytes()).unwrap().0
}

/// Runs the programs of some `parts` on `bundle`, and compares their answers with the library's.
fn assert_agrees(bundle: &str, flags: &str, parts: &[&str]) {
    let programs = parts.iter().map(|&part| PROGRAMS.iter().find(|program| program.part == part).expect(part));
    let print = |source| format!(r#"let all: Vec<String> = {source}; for line in all {{ println!("{{}}", line); }}"#);
    let body: String = programs.clone().map(|program| print(program.source)).collect();
    let main = format!("use cyclotome::*; #[allow(dead_code)] fn main() {{ {SHARED} {body} }}");
    let output = submit(bundle, flags, &main, "");
    let mut lines = output.lines();
    for program in programs {
        for (index, expected) in (program.on_library)().iter().enumerate() {
            assert_eq!(lines.next(), Some(&**expected), "answer {index} of {}", program.part);
        }
    }
    assert_eq!(lines.next(), None);
}

fn single_parts() -> Vec<&'static str> {
    cutter::parts::names().filter(|&name| name != cutter::parts::SERIES).collect()
}

/// Without optimization, which compiles fastest and checks for overflow.
#[test]
fn each_part_alone_agrees_with_the_library() {
    for part in single_parts() {
        assert_agrees(&bundle(&format!("bundle|{part}")), "--edition 2021", &[part]);
    }
}

#[test]
fn all_parts_together_agree_with_the_library() {
    let parts = single_parts();
    assert_agrees(&bundle(&format!("bundle|{}", parts.join(","))), "-O --edition 2021", &parts);
}

#[test]
fn the_readable_form_agrees_too() {
    let parts = single_parts();
    let readable = bundle(&format!("bundle|--readable|{}", parts.join(",")));
    assert_agrees(&readable, "--edition 2021", &parts);
    assert!(readable.contains("fn multiply_flat") && readable.lines().all(|line| line.matches("let ").count() <= 2));
}

#[test]
fn a_wrong_type_is_told_the_name_of_its_trait() {
    for (arguments, call, name) in [
        ("bundle|inv", "series::inv(&[1u64], 1, 7)", "Element"),
        ("bundle|gcd", "poly::gcd_mod(&[1u64], &[1], 7)", "Word"),
        ("bundle|exact", "poly::mul::<f32, i64>(&[], &[])", "Coefficient"),
    ] {
        let output = compile(
            &bundle(arguments),
            "--emit metadata --edition 2021",
            &format!("fn main() {{ cyclotome::{call}; }}"),
        )
        .1;
        let notes = String::from_utf8(output.stderr).unwrap();
        assert!(notes.lines().any(|line| !line.contains(" | ") && line.contains(name)), "{notes}");
    }
}

#[test]
fn the_small_bundle_agrees_with_the_library_without_avx2() {
    let (bundle, detection) = (bundle("bundle"), "std::is_x86_feature_detected!");
    assert!(bundle.contains(detection));
    assert_agrees(&bundle.replace(detection, &format!("false&&{detection}")), "--edition 2021", &["mul"]);
}

#[test]
fn the_series_bundle_agrees_with_the_library_in_edition_2024() {
    let parts = ["mul", "inv", "log", "exp", "sqrt", "pow", "divide", "evaluate", "interpolate", "product"];
    let series = bundle("bundle|--series");
    assert_agrees(&series, "--edition 2024", &parts);
    assert!(series == bundle("bundle|series"));
}

#[test]
fn an_unknown_part_is_refused_with_the_known_ones() {
    let output = Command::new(BINARY).args(["bundle", "exp", "factor"]).output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(notes.contains("'factor'") && notes.contains("compose"), "{notes}");
}

#[test]
fn the_documented_submission_is_accepted() {
    let page = include_str!("../../docs/contests.md");
    let main = page.split("```rust").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    // Both texts are longer than the submission's buffers. The input has DOS line ends, but none after its last number.
    let modulus = 998_244_353;
    let (a, b) = (after(&[0, modulus - 1], 9000), words(3, 1));
    let [a, b] = [a, b].map(|terms| terms.iter().map(|term| term % modulus).collect::<Vec<_>>());
    let line = |terms: &[u32]| terms.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
    let input = format!("{} {}\r\n{}\r\n{}", a.len(), b.len(), line(&a), line(&b));
    let output = submit(&bundle("bundle"), "-O --edition 2021", main, &input);
    assert!(output == line(&poly::mul_mod(&a, &b, modulus)) + "\n");
}

#[test]
fn the_documented_mod_int_goes_in_and_out() {
    let main = include_str!("../../docs/contests.md").split("```rust").nth(2).and_then(|rest| rest.split("```").next());
    assert_eq!(submit(&bundle("bundle|--readable"), "--edition 2021", main.unwrap(), ""), "");
}

#[test]
fn awkward_source_keeps_its_meaning_and_loses_what_is_unreachable() {
    let bundle = cutter::cut(
        |module| module.is_empty().then_some(include_str!("awkward_source.txt")),
        &["describe"],
        cutter::Style::Tight,
    );
    assert!(!bundle.to_lowercase().contains("unwanted"), "{bundle}");
    let main = r#"fn main() { print!("{}", cyclotome::describe()); }"#;
    assert_eq!(submit(&bundle, "--edition 2021", main, ""), r#"}"'\ // "/* 2 wide 32 4 7 3   8"#);
}
