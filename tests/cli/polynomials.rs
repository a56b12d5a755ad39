//! Products in every width of coefficient, and sparse ones.

use crate::*;
use num_bigint::BigInt;
use num_integer::Integer;

fn row(values: &[BigInt], radix: u32) -> String {
    values.iter().map(|value| value.to_str_radix(radix)).collect::<Vec<_>>().join(" ")
}

/// The product modulo `x^len + 1`.
fn schoolbook(a: &[BigInt], b: &[BigInt], len: usize) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; len];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[(i + j) % len] += &a[i] * &b[j] * if ((i + j) / len).is_even() { 1 } else { -1 };
    }
    product
}

#[test]
fn products_at_the_edges_of_each_word() {
    let extremes = |bits: u32, sign: i32| vec![((BigInt::from(1) << bits) - 1) * sign; 3];
    let widths = [(30, 31), (31, 31), (32, 32), (62, 63), (63, 63), (64, 64), (64, 8), (65, 1), (255, 255), (600, 3)];
    for (a_bits, b_bits) in widths {
        for sign in [1, -1] {
            let (a, b) = (extremes(a_bits, 1), extremes(b_bits, sign));
            let poly = format!("poly|{}|{}", row(&a, 10), row(&b, 10));
            let product = schoolbook(&a, &b, 5);
            assert_prints(&poly, b"", &row(&product, 10));
            assert_prints(&format!("{poly}|--radix|36"), b"", &row(&product, 36));
            assert_prints(&format!("{poly}|--negacyclic|2"), b"", &row(&schoolbook(&a, &b, 2), 10));
            for modulus in [1, u32::MAX.into(), 1 << 32, u64::MAX.into(), 1u128 << 64].map(BigInt::from) {
                let residues: Vec<_> = product.iter().map(|value| value.mod_floor(&modulus)).collect();
                assert_prints(&format!("{poly}|--mod|{modulus}"), b"", &row(&residues, 10));
            }
        }
    }
}

#[test]
fn numbers_of_every_length_are_printed() {
    for most_digits in [18, 19, 37, 150, 200] {
        let powers = (0..=most_digits).map(|digits| BigInt::from(10).pow(digits));
        let values: Vec<_> = powers.flat_map(|power| [&power - 1, &power * 10 / 81, power]).collect();
        assert_prints("poly|-|1", row(&values, 10).as_bytes(), &row(&values, 10));
    }
    let many_blocks = (0..100_000).map(|index| (index * 1_001).to_string()).collect::<Vec<_>>().join(" ");
    assert!(run("poly|-|1", many_blocks.as_bytes()) == Ok((many_blocks + "\n", String::new())));
}

#[test]
fn sparse_input_stays_sparse() {
    for (arguments, line) in [
        ("poly|x^1000000000 - 1|1|--cyclic|19|--format|algebraic", "-1 + x^18"),
        ("poly|x^100000000000000000000000000000001|x|--cyclic|10", "0 0 1 0 0 0 0 0 0 0"),
        ("poly|x^1000000000003 + 1|1 1|--negacyclic|2", "2 0"),
        ("poly|1 - x^20|1 - x^20000000000|--format|algebraic", "1 - x^20 - x^20000000000 + x^20000000020"),
        ("poly|1 - q^99999999999|1 + q^99999999999|--mod|7|--format|algebraic", "1 + 6q^199999999998"),
        ("poly|1 2|3|--cyclic|99999999999999|--format|algebraic", "3 + 6x"),
        ("poly|x^99 - x^99|1|--format|algebraic", "0"),
        ("poly|-17x^8|1 0|--radix|16|--format|json", r#"["0", "0", "0", "0", "0", "0", "0", "0", "-11", "0"]"#),
    ] {
        assert_prints(arguments, b"", line);
    }
}

/// Term by term, or with a place for each degree, these would take minutes or gigabytes.
#[test]
fn runs_and_even_spacing_cost_only_their_terms() {
    let (folder, len) = (tempfile::tempdir().unwrap(), 20_000u128);
    let square = |terms: Vec<(u128, u128)>| {
        let path = folder.path().join("f");
        std::fs::write(&path, sum(terms)).unwrap();
        run(&format!("poly|@{0}|@{0}|--format|algebraic", path.display()), b"").unwrap().0
    };
    fn sum(terms: Vec<(u128, u128)>) -> String {
        let term = |(degree, coefficient)| format!("{coefficient}x^{degree}").trim_start_matches("1x").into();
        let with_x = |text: String| if text.starts_with('^') { format!("x{text}") } else { text };
        terms.into_iter().map(term).map(with_x).collect::<Vec<_>>().join(" + ") + "\n"
    }
    let run_of = |stride: u128| (0..len).map(move |i| (2 + i * stride, 1));
    let triangle = |stride: u128| (0..2 * len - 1).map(move |i| (4 + i * stride, (i + 1).min(2 * len - 1 - i)));
    for stride in [10u128.pow(9), 10u128.pow(30)] {
        assert!(square(run_of(stride).collect()) == sum(triangle(stride).collect()), "{stride}");
    }
    for far in [10u128.pow(8), 10u128.pow(30)] {
        let crossed = run_of(1).map(|(degree, _)| (far + degree, 2));
        let expected = triangle(1).chain(crossed).chain([(2 * far, 1)]).collect();
        assert!(square(run_of(1).chain([(far, 1)]).collect()) == sum(expected), "{far}");
    }
}

/// Most pairs of terms lie in the run, yet the product is nearly full. As a sparse one it would take 300 MB.
#[cfg(target_os = "linux")]
#[test]
fn a_run_among_scattered_terms_is_dense() {
    let degrees = (0..10_000u64).chain((1..=1000).map(|i| 10_000 + i * i * 7919 % 999_983));
    let (folder, text) =
        (tempfile::tempdir().unwrap(), degrees.map(|degree| format!("x^{degree}")).collect::<Vec<_>>());
    std::fs::write(folder.path().join("f"), text.join(" + ")).unwrap();
    let script = r#"ulimit -v 200000 && exec "$0" poly @f @f --mod 998244353 --threads 1"#;
    let (product, _) = finish(Command::new("sh").args(["-c", script, BINARY]).current_dir(&folder), b"").unwrap();
    assert_eq!(product.split_whitespace().map(|term| term.parse::<u64>().unwrap()).sum::<u64>(), 11_000 * 11_000);
}

#[test]
fn a_modulus_in_an_operand_is_used_or_contradicted() {
    for text in [
        "Poly(3*x - 2, x, modulus=7)",
        "Poly(3*x + 5, x, domain='GF(7)')",
        "Mod(3, 7)*x + Mod(5, 7)",
        "[Mod(5, 7), Mod(3, 7)]",
    ] {
        assert_prints("poly|-|3|--mod|7", text.as_bytes(), "1 2");
        assert_notes("poly|-|3", text.as_bytes(), "1 2", "working modulo 7");
        assert_refuses("poly|-|3|--mod|5", text.as_bytes(), "modulus 7 contradicts the modulus 5 of --mod");
        assert_refuses("poly|-|Mod(1, 5)", text.as_bytes(), "modulus 5 contradicts the modulus 7 of operand A");
        assert_refuses("ntt|-|--prime|17", text.as_bytes(), "contradicts the modulus 17 of --prime");
    }
    assert_refuses("poly|Mod(1, 7)*x + Mod(1, 5)|1", b"", "two moduli, 7 and 5");
    assert_refuses("poly|Mod(1, 0)|1", b"", "at least 1");
}

#[test]
fn flints_form_is_read_on_request() {
    assert_notes("poly|2 7  1 1|1", b"", "2 7 1 1", "--flint");
    assert_notes("poly|3  1 -2 3|1", b"", "3 1 -2 3", "--flint");
    assert_prints("poly|2 7  1 1|8|--flint|--mod|7", b"", "1 1");
    assert_prints("poly|3  1 -2 3|[1, 1]|--flint", b"", "1 -1 1 3");
    assert_prints("ntt|4 17  4 3 5 6|--prime|17|--flint", b"", "1 11 0 4");
    assert_refuses("poly|3 7  1 1|1|--flint", b"", "the length is 3, but 2");
    assert_refuses("poly|2 1 1|1|--flint", b"", "two spaces");
}

/// The values are the sums of the definition, computed by Python with the generator 7.
#[test]
fn transforms_modulo_wide_primes() {
    let bls12_381 = "52435875175126190479447740508185965837690552500527637822603658699938581184513";
    let values = "12 52435875175126190448261437073523094968704126724337952818171386481050323517440 6 31186303434662870868986425776189685004432272218888257667071";
    assert_prints(&format!("ntt|4 -3 5 6|--prime|{bls12_381}"), b"", values);
    assert_prints(
        &format!("ntt|[{}]|--prime|{bls12_381}|--inverse", values.replace(' ', ",")),
        b"",
        "4 52435875175126190479447740508185965837690552500527637822603658699938581184510 5 6",
    );
    let widest = ((num_bigint::BigUint::from(1u8) << 384u32) - 267263u32).to_string();
    assert_prints("primes|--bits|384|--order|1024", b"", &widest);
    assert_prints(&format!("ntt|5 2|--prime|{widest}"), b"", "7 3");
    assert_refuses(&format!("ntt|5 2|--prime|{widest}1"), b"", "2^384");
}
