//! Outside test vectors, from the folder that `CYCLOTOME_VECTORS` names.

mod boringssl;

use cyclotome::{int, ntt::Plan, poly, prime::CONTEST, series};
use num_bigint::BigInt;
use std::{fmt::Debug, fs, path::PathBuf, str::FromStr};

fn folder() -> PathBuf {
    std::env::var_os("CYCLOTOME_VECTORS").expect("CYCLOTOME_VECTORS names the folder").into()
}

fn numbers<T: FromStr<Err: Debug>>(text: &str) -> Vec<T> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

/// The inputs and outputs of one Library Checker problem.
fn cases(problem: &str) -> Vec<[String; 2]> {
    let mut sets = ["library-checker", "library-checker-algebra"].into_iter();
    let entries =
        sets.find_map(|set| fs::read_dir(folder().join(set).join(problem)).ok()).expect("the problem has a folder");
    let paths = entries.map(|entry| entry.unwrap().path());
    let inputs = paths.filter(|path| path.extension().is_some_and(|extension| extension == "in"));
    let cases: Vec<_> =
        inputs.map(|path| ["in", "out"].map(|end| fs::read_to_string(path.with_extension(end)).unwrap())).collect();
    assert!(!cases.is_empty(), "{problem} has no case");
    cases
}

/// The lines of a file, in groups.
fn groups<const LINES: usize>(name: &str) -> Vec<[Vec<u64>; LINES]> {
    let lines: Vec<_> = fs::read_to_string(folder().join(name)).unwrap().lines().map(numbers).collect();
    let (groups, rest) = lines.as_chunks();
    assert!(!groups.is_empty() && rest.is_empty(), "{name} has no case, or half of one");
    groups.to_vec()
}

#[test]
#[ignore = "needs CYCLOTOME_VECTORS"]
fn convolutions() {
    for (suffix, modulus) in [("", Some(998_244_353)), ("_1000000007", Some(1_000_000_007)), ("_2_64", None)] {
        for case in cases(&format!("convolution_mod{suffix}")) {
            let [input, output] = case.map(|text| numbers::<u64>(&text));
            let (a, b) = input[2..].split_at(input[0] as usize);
            assert!(modulus.map_or_else(|| poly::mul_wrapping(a, b), |modulus| poly::mul_mod(a, b, modulus)) == output);
        }
    }
}

#[test]
#[ignore = "needs CYCLOTOME_VECTORS"]
fn big_integers() {
    for (problem, radix) in [("multiplication_of_big", 10), ("multiplication_of_hex_big", 16), ("division_of_big", 10)]
    {
        for [input, output] in cases(&format!("{problem}_integers")) {
            let operands: Vec<BigInt> =
                input.split_whitespace().skip(1).map(|text| int::parse(text, radix).unwrap()).collect();
            let results = operands.as_chunks().0.iter().flat_map(|[a, b]| match problem {
                "division_of_big" => <[_; 2]>::from(int::div_rem(a, b)).into(),
                _ => vec![int::mul(a, b)],
            });
            assert!(results.map(|result| int::to_string(&result, radix).to_uppercase()).eq(output.split_whitespace()));
        }
    }
}

#[test]
#[ignore = "needs CYCLOTOME_VECTORS"]
fn transforms() {
    for group in groups("ml-kem-ntt.txt") {
        let [mut input, output] = group.map(|line| line.iter().map(|&x| x as u32).collect::<Vec<_>>());
        Plan::ml_kem().forward_bit_reversed(&mut input);
        assert_eq!(input, output);
    }
    for [prime, mut input, output] in groups("sympy-ntt.txt") {
        Plan::cyclic(input.len(), prime[0]).unwrap().forward(&mut input);
        assert_eq!(input, output);
    }
}

#[test]
#[ignore = "needs CYCLOTOME_VECTORS"]
fn inverses_and_recurrences() {
    for [input, output] in cases("inv_of_polynomials") {
        let input = numbers::<u32>(&input);
        let (a, divisor) = input[2..].split_at(input[0] as usize);
        let expected = (output.trim() != "-1").then(|| numbers(&output)[1..].to_vec());
        assert_eq!(poly::inverse_mod(a, divisor, CONTEST), Ok(expected));
    }
    // A short sequence has several shortest recurrences, and the judge takes any.
    for case in cases("find_linear_recurrence") {
        let [a, expected] = case.map(|text| numbers::<u32>(&text).split_off(1));
        let c = series::find_recurrence(&a, CONTEST).unwrap();
        assert_eq!((c.len(), series::recurrence_terms(&a, &c, 0, a.len(), CONTEST)), (expected.len(), Ok(a)));
    }
}
