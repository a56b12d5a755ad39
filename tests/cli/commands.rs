use crate::*;
use num_bigint::BigInt;
use std::fs;

#[test]
fn every_command_gives_its_result() {
    for (arguments, line) in [
        ("mul|-0xFF|-2", "510"),
        ("mul|0|-5|--threads|1|--memory|1M", "0"),
        ("mul|-0012|0034", "-408"),
        ("mul|-12|12", "-144"),
        ("mul|-12|-12|--radix|16", "90"),
        ("div|-7|2", "-3 -1"),
        ("div|255|1|--radix|16|--format|json", r#"["ff", "0"]"#),
        ("sqrt|99", "9"),
        ("pow|-2|65", "-36893488147419103232"),
        ("pow|-1|100000000000000000000001", "-1"),
        ("pow|0|0", "1"),
        ("pow|-2|3|--mod|5", "2"),
        ("pow|0|0|--mod|1", "0"),
        ("pow|3|0x7ffffffffffffffffffffffffffffffe|--mod|0x7fffffffffffffffffffffffffffffff", "1"),
        ("gcd|-12|18", "6"),
        ("gcd|0|0", "0"),
        ("factorial|0", "1"),
        ("factorial|21", "51090942171709440000"),
        ("poly|4 3 5 6|1 -1", "4 -1 2 1 -6"),
        ("poly|4 + 3x + 5x^2|-x + 1|--format|algebraic", "4 - x + 2x^2 - 5x^3"),
        ("poly|4 3 5 6|1 -1|--mod|7|--format|json", "[4, 6, 2, 1, 1]"),
        ("poly|4 3 5 6|1 -1|--cyclic|3", "5 -7 2"),
        ("poly|4 3 5 6|1 -1|--negacyclic|3|--mod|100000000000000000000", "3 5 2"),
        ("poly|0x10000000000000000 1|-1", "-18446744073709551616 -1"),
        ("poly|[]|1 2", ""),
        ("ntt|4 3 5 6|--prime|17", "1 11 0 4"),
        ("ntt|1 11 0 -13|--prime|17|--inverse", "4 3 5 6"),
        ("ntt|0 1|--prime|17|--negacyclic", "13 4"),
        ("primes|--bits|65|--order|1024", "36893488147419092993"),
        ("primes|--bits|30|--order|8388608|--count|2", "998244353 897581057"),
    ] {
        assert_prints(arguments, b"", line);
    }
    assert_prints("info|--threads|1", b"", &format!("backend: {}\nthreads: 1", cyclotome::Backend::detect()));
    assert!(run("--help", b"").unwrap().0.contains("cyclotome mul @a.txt @b.txt"));
}

#[test]
fn bad_requests_get_one_line() {
    for (arguments, cause) in [
        ("mul|12|3x4", "operand B, line 1, column 2"),
        ("mul||1", "operand A"),
        ("mul|@no-such-file|1", "operand A (no-such-file)"),
        ("mul|no-such-file.txt|1", "put @ before its name"),
        ("poly|1|Cargo.toml", "put @ before its name"),
        ("poly|1 + s|1 + t", "two variables, s in operand A and t in operand B"),
        ("mul|-|-", "only one operand"),
        ("div|1|0", "divisor is zero"),
        ("sqrt|-1", "negative"),
        ("pow|2|-1", "negative"),
        ("pow|2|3|--mod|0", "at least 1"),
        ("pow|10|1000000000000000", "1.0e15 digits"),
        ("factorial|1000000000000000000000", "would need about"),
        ("poly|x^99999999999999|1", "1.0e14 terms"),
        ("poly|1|1|--cyclic|99999999999999", "would need about"),
        ("poly|1|1|--mod|0", "at least 1"),
        ("ntt|1 2 3|--prime|17", "largest power of two that does is 16"),
        ("ntt|1 2|--prime|15", "not prime"),
        ("ntt|1 2 3|--prime|36893488147419092993", "a power of two"),
        ("ntt|1 2|--prime|18446744073709551617", "no odd prime"),
        ("primes|--bits|8|--order|1024", "more bits"),
        ("pow|3|9000000|--memory|1K", "raise it to at least"),
    ] {
        assert_refuses(arguments, b"5", cause);
    }
}

/// Large ones are computed in decimal.
#[test]
fn large_powers_and_factorials() {
    let long_base = "1234567890".repeat(2_000);
    for (base, exponent) in
        [("2", 200_001), ("-7", 65_535), ("-10", 65_536), ("10000000000000000", 3_000), (&long_base, 3)]
    {
        let power = base.parse::<BigInt>().unwrap().pow(exponent);
        assert!(run(&format!("pow|{base}|{exponent}"), b"") == Ok((format!("{power}\n"), String::new())), "{exponent}");
    }
    for n in [8_191, 16_384] {
        let factorial: BigInt = (1..=n).map(BigInt::from).product();
        assert!(run(&format!("factorial|{n}"), b"") == Ok((format!("{factorial}\n"), String::new())), "{n}");
    }
}

/// `(10^n - 1)^2` is `99...9800...01`.
#[test]
fn million_digit_files() {
    let (folder, len) = (tempfile::tempdir().unwrap(), 1_000_000);
    fs::write(folder.path().join("a.txt"), "9".repeat(len)).unwrap();
    let mut command = Command::new(BINARY);
    command.current_dir(&folder).args(["mul", "@a.txt", "@a.txt", "--output", "a.txt"]);
    assert_eq!(finish(&mut command, b""), Ok(Default::default()));
    let expected = format!("{}8{}1\n", "9".repeat(len - 1), "0".repeat(len - 1));
    assert!(fs::read_to_string(folder.path().join("a.txt")).unwrap() == expected);
}

#[test]
fn decimal_work_over_the_memory_limit_is_done_in_binary() {
    let a = "1234567890".repeat(1000);
    for (arguments, limit) in [(&*format!("mul|{a}|{a}"), "16K"), ("pow|3|30000", "1K"), ("factorial|5000", "16K")] {
        assert_eq!(run(&format!("{arguments}|--memory|{limit}"), b""), Ok(run(arguments, b"").unwrap()));
    }
}

#[test]
fn the_advised_memory_limit_is_no_promise() {
    assert_refuses("pow|3|9000000|--memory|1K", b"", "bytes; a later step may need more");
}

#[test]
fn a_size_beyond_any_estimate_is_only_bounded() {
    assert_refuses(&format!("pow|3|{}", "9".repeat(400)), b"", "would need over 1e308 GB");
}

#[test]
fn a_relative_path_points_to_the_missing_sign() {
    assert_refuses("poly|data/a|1", b"", "put @ before");
    assert_refuses("poly|x/y|1", b"", "fraction");
}

#[test]
fn a_negative_exponent_needs_an_inverse() {
    for (arguments, line) in [("3|-5|--mod|101", "69"), ("-3|-5|--mod|101", "32"), ("0|-1|--mod|1", "0")] {
        assert_prints(&format!("pow|{arguments}"), b"", line);
    }
    let modulus = BigInt::from(1) << 200u32;
    let inverse: BigInt = run(&format!("pow|3|-77|--mod|{modulus}"), b"").unwrap().0.trim().parse().unwrap();
    assert_eq!(inverse * BigInt::from(3).pow(77) % modulus, 1.into());
    assert_refuses("pow|6|-5|--mod|15", b"", "no inverse, which a negative exponent needs: it shares the factor 3 ");
    assert_refuses("pow|0|-1|--mod|7", b"", "the factor 7 ");
    assert_refuses("pow|20|-1|--mod|30|--input-radix|16", b"", "the factor 10 (in radix 16)");
    assert_refuses("pow|3|-5", b"", "or --mod for a modular inverse");
}

#[test]
fn every_operand_is_read_in_the_input_radix() {
    for radix in 2..=36 {
        let [a, b] = [BigInt::from(-7).pow(45), BigInt::from(1295)];
        let [written_a, written_b] = [a.to_str_radix(radix), b.to_str_radix(radix).to_uppercase()];
        let option = format!("--input-radix|{radix}");
        assert_prints(&format!("mul|-|{written_b}|{option}"), written_a.as_bytes(), &(&a * &b).to_string());
        assert_prints(&format!("poly|{written_a} {written_b} 10|1|{option}"), b"", &format!("{a} {b} {radix}"));
    }
    for (arguments, line) in [
        ("mul|10|10", "256"),
        ("mul|0x10|-0o10", "-128"),
        ("mul|0b12|1", "2834"),
        ("mul|1e0|1", "480"),
        ("div|ff|10", "15 15"),
        ("sqrt|100", "16"),
        ("gcd|1e|2d", "15"),
        ("factorial|a", "3628800"),
        ("pow|2|10|--mod|ffff", "1"),
        ("poly|[a, 0b1, -10]|1|--mod|100", "10 177 240"),
        ("poly|1 012|1|--cyclic|10", "1 18 0 0 0 0 0 0 0 0"),
        ("ntt|4 3 5 17|--prime|11", "1 11 0 4"),
    ] {
        assert_prints(&format!("{arguments}|--input-radix|16"), b"", line);
    }
    assert_prints("mul|0x1|1n|--input-radix|36", b"", &((33 * 36 + 1) * (36 + 23)).to_string());
    assert_prints("mul|0b11|0xf|--input-radix|2", b"", "45");
    for (arguments, cause) in [
        ("mul|17|1|--input-radix|7", "'7' is not a digit in radix 7"),
        ("mul|ff 1|1|--input-radix|16", "several numbers"),
        ("mul|1,234|1|--input-radix|16", "comma"),
        ("poly|1 + ax|1|--input-radix|16", "terms are decimal"),
        ("poly|Mod(3, 11)|1|--input-radix|16", "is decimal"),
        ("poly|2  1 1|1|--flint|--input-radix|16", "is decimal"),
    ] {
        assert_refuses(arguments, b"", cause);
    }
}
