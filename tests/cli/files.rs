//! Files as people save them.

use crate::*;

const INTEGER: &str = "mul|-|1";
const HEX: &str = "mul|-|1|--input-radix|16|--radix|16";
const POLYNOMIAL: &str = "poly|-|1";

/// The same text in each encoding, with each kind of line end.
fn saved(text: &str) -> impl Iterator<Item = Vec<u8>> {
    let marked = format!("\u{feff}# a comment\r\n\r\n{}\r\n\r\n", text.replace('\n', "\r\n"));
    let utf16 = [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
    [text.into(), marked.into()].into_iter().chain(utf16)
}

/// The digits of `text` as the output has them.
fn joined(text: &str) -> String {
    text.replace("0x", "").replace([' ', '\n', '\\'], "").trim_start_matches('0').to_lowercase()
}

#[test]
fn integers() {
    for text in [
        "-1234567",
        "\u{2212}1234567 # minus",
        "-0X12d687",
        "-1234\\\n567",
        "-1 234 567",
        "-1\u{a0}234\u{202f}567",
        "-1_234_567",
        "-1,234,567",
        "\"-1,234,567\"",
        "-1234567.0",
        "-1.234567000000000000e+06",
        "-12345670E-1",
        "-0b1_0010_1101_0110_1000_0111",
        "-0o4553207",
        "-0x12 d6 87",
        "-123 456 7",
        "-12 34 567",
        "-1\\\n23456\\\n7",
        "n = -1234567",
        "n := -1234567;",
        "%1 = -1234\\\n567",
        "Out[1]: -1234567",
        "const N: i64 = -1_234_567;",
        "mpz(-1234567)",
        "n = gmpy2.mpz('-0x12d687')",
        "BigInt(\"-1234567\");",
        "-1234567n",
        "let n = -0x12d687n;",
        "-1234567L",
    ] {
        saved(text).for_each(|bytes| assert_prints(INTEGER, &bytes, "-1234567"));
    }
}

#[test]
fn polynomials() {
    for text in [
        "4 -3 5000",
        "4\n-3\n5000\n",
        "4\t\u{2212}3\t5000",
        "4,-3,5000",
        "sep=;\n4;-3;5000",
        "4; -3; 5000;",
        r#""4","-3","5,000""#,
        "[4, -3,\n 5000]",
        "(4 -3 0x1388)",
        "4.0,-3.00,5000.0",
        "4,0;-3,0;5000,0",
        "5000X^2 - 3*x + 4",
        "4 + -3x\n + 5000x**2",
        "4 - 3x + 5000x²",
        "5000q^2 -\n3q +\n4",
        "q^2 +\n4 - 3q + 4999q^(2)",
        "5000*theta^2 - 3*theta + 4;",
        "5000⋅λ² - 3⋅λ + 4",
        "5000*$.1^2 - 3*$.1 + 4",
        "5000*$.12^2 -\n    3*$.12 + 4",
        "(5000*x_1**2 - 3*x_1 + 4)",
        "(5000)*x^2 + (-3)*x - (-4)",
        "50\\\n00*t^\\\n2 - 3*t \\\n + 4",
        "4, -3, 50\\\n00",
        "      2\n5000 x - 3 x + 4",
        "      2          \n5000⋅y  - 3⋅y + 4",
        "   1\n0 x + 4\n         2\n + 5000 x - 3 x",
        "4\n- 3x + 5000x^2",
        "5.000e+03*x^2 - 3.0*x + 4",
        "4.000000000000000000e+00\n-3.000000000000000000e+00\n5.000000000000000000e+03",
        "4,0E+00;-3,0E+00;5,000E+03",
        "```json\n// a comment\n[4, -3, 5000]\n```",
        "４，－３，５０００",
        "0b100 -0o3 0x1388",
        "array([   4,   -3, 5000])",
        "array([4., -3.,\n       5000.], shape=(3,), dtype=float32)",
        "np.array([4, -3, 5000], dtype='int64')",
        "[np.int64(4), np.int64(-3), np.int64(5000)]",
        "poly1d([5000,   -3,    4])",
        "Poly(5000*z**2 - 3*z + 4, z, domain='ZZ')",
    ] {
        saved(text).for_each(|bytes| assert_prints(POLYNOMIAL, &bytes, "4 -3 5000"));
    }
}

#[test]
fn a_title_is_skipped_with_a_note() {
    for (arguments, text, line) in [
        (INTEGER, "My number\n42", "42"),
        (INTEGER, "My number\n=========\n\nvalue\n42", "42"),
        (POLYNOMIAL, "Index of terms\n\"\"\n1\n2", "1 2"),
        (POLYNOMIAL, "Results\n\ncoefficient\n1\n2", "1 2"),
        (POLYNOMIAL, "Powers of (1 + x)\n1\n2", "1 2"),
        (POLYNOMIAL, "n^2\n1\n4", "1 4"),
        (POLYNOMIAL, "a\n-1\n-2", "-1 -2"),
        (POLYNOMIAL, "a*b\nx + 2", "2 1"),
        (POLYNOMIAL, "Result\narray([1,\n 2])", "1 2"),
        (POLYNOMIAL, "Result\n   2\n3 x + 1", "1 0 3"),
    ] {
        assert_notes(arguments, text.as_bytes(), line, text.lines().next().unwrap());
    }
}

#[test]
fn a_doubt_gets_a_note() {
    assert_notes(INTEGER, b"12345 67890", "1234567890", "joined two groups");
    let (long, longer) = ("1".repeat(30), "2".repeat(40));
    let ragged = format!("{longer}\n{long}\n{longer}");
    assert_notes(INTEGER, ragged.as_bytes(), &ragged.replace('\n', ""), "lines of different lengths");
    assert_notes(POLYNOMIAL, b"value\n\"\"\n1\n2", "1 2", "skipped the empty cell");
    assert_notes(POLYNOMIAL, b"12a", "0 12", "read a as a variable");
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place() {
    for (arguments, text, cause) in [
        (INTEGER, "1.000", "line 1, column 2: 1.000 is ambiguous"),
        (INTEGER, "\n1.23457E+15", "line 2, column 8: scientific notation"),
        (INTEGER, "123...789", "line 1, column 4: digits are elided"),
        (INTEGER, "12,34", "line 1, column 3: this comma"),
        (INTEGER, "1.5", "fraction"),
        (INTEGER, "123\\\n", "cut off"),
        (INTEGER, "deadbeef\n12", "hex needs the prefix"),
        (INTEGER, "# nothing", "no number"),
        (INTEGER, "1 2\n2 3\n3 5\n", "line 1, column 3: these look like several numbers"),
        (INTEGER, "1 100\n2 200\n3 300\n", "several numbers"),
        (INTEGER, "14 2\n", "several numbers"),
        (INTEGER, "142 6\n", "several numbers"),
        (INTEGER, "123456789012 123456789012\n", "several numbers"),
        (INTEGER, "1\n2\n3\n", "line 2, column 1: this looks like a column"),
        (INTEGER, "1000\n20\n3000\n", "a column"),
        (INTEGER, "q^2 +\n1\n", "line 1, column 1"),
        (INTEGER, "1e3", "do not reach the units"),
        (INTEGER, "1.25e1", "fraction"),
        (INTEGER, "1e-99999999999999999999", "fraction"),
        (INTEGER, "1/2", "fraction"),
        (INTEGER, "0b102", "not a binary digit"),
        (INTEGER, "2^64", "not evaluated"),
        (POLYNOMIAL, "2\n-3 x + 2 x + 1", "do not line up"),
        (POLYNOMIAL, "2\n-3 x + 1", "do not line up"),
        (POLYNOMIAL, " 2   ↪\nx  + ↪\n\n↪\n↪ 1", "SymPy has cut"),
        (POLYNOMIAL, "x\n-1\n-2", "a title or a term"),
        (POLYNOMIAL, "x + y", "two variables, x and y"),
        (POLYNOMIAL, "s*t", "two variables, s and t"),
        (POLYNOMIAL, "2xy + 1", "two variables"),
        (POLYNOMIAL, "q^2 + r\n+ q", "two variables"),
        (POLYNOMIAL, "Poly(x + 1, x, y, domain='ZZ')", "two variables"),
        (POLYNOMIAL, "q^2 + q\n1", "terms need + or -"),
        (POLYNOMIAL, "x2 + 1", "a power needs ^"),
        (POLYNOMIAL, "x/2 + 1", "fraction"),
        (POLYNOMIAL, "(1/2)*x", "fraction"),
        (POLYNOMIAL, "1 1/2", "fraction"),
        (POLYNOMIAL, "(x + 1)*(x - 1)", "in brackets"),
        (POLYNOMIAL, "3(x + 1)", "in brackets"),
        (POLYNOMIAL, "x*(x + 1)", "in brackets"),
        (POLYNOMIAL, "p(x) = x + 1", "keep only the polynomial"),
        (POLYNOMIAL, "1, NaN, 3", "missing value"),
        (POLYNOMIAL, "x + nan", "missing value"),
        (POLYNOMIAL, "data", "the word \"data\" in place of a number"),
        (POLYNOMIAL, "4\n(3)\n5", "may mean that it is negative"),
        (POLYNOMIAL, "4\n3-\n5", "before the digits"),
        (POLYNOMIAL, "1 + \\\n2x + $", "line 2, column 6"),
        (POLYNOMIAL, "1 + 2x\\\n", "cut off"),
        (POLYNOMIAL, "\"1 2\",3", "several numbers"),
        (POLYNOMIAL, "array([[1, 2], [3, 4]])", "table"),
        (POLYNOMIAL, "array([0, 1, ..., 9], shape=(10,))", "elided"),
        (POLYNOMIAL, "1,,3", "line 1, column 3: this cell is empty"),
        (POLYNOMIAL, "1\t\t3", "this cell is empty"),
        (POLYNOMIAL, "1 2\n3 4", "line 1, column 3: this is a table"),
        (POLYNOMIAL, "[[1, 2], [3, 4]]", "table"),
        (POLYNOMIAL, "1, 2, ..., 9", "elided"),
        (POLYNOMIAL, "1, 2,000, 3", "thousands"),
        (POLYNOMIAL, "1\n#N/A\n3", "line 2, column 1"),
        (POLYNOMIAL, "about 4\n3", "line 1, column"),
        (POLYNOMIAL, "1\n\"\"\n3", "this cell is empty"),
        (POLYNOMIAL, "1 + x^-2", "whole number"),
        (POLYNOMIAL, "1 + 2x +", "a term is missing"),
    ] {
        assert_refuses(arguments, text.as_bytes(), cause);
    }
}

#[test]
fn what_may_be_several_numbers_is_not_joined_silently() {
    let long = "1".repeat(21);
    for (text, note) in [
        ("1 234\n", "two numbers"),
        ("123 456\n", "two numbers"),
        ("101\n103\n107\n", "a column"),
        ("998244353\n7\n", "a column"),
        ("-1234\n567\n", "a column"),
        (&format!("{long}\n{long}\n"), "a column"),
        ("100 200\n300 400\n", "a table"),
        ("-1 23\n4 567", "a table"),
    ] {
        assert_notes(INTEGER, text.as_bytes(), &text.replace([' ', '\n'], ""), note);
    }
    for text in ["1234 0\n", "100\t200\n300\t400\n", "1\t234", "3\n100 200 300\n", "10 20\n30 400\n", "1 2\n3 456\n"] {
        assert_refuses(INTEGER, text.as_bytes(), "several numbers");
    }
    assert_refuses(INTEGER, b"5\n123\n", "a column");
    assert_refuses(INTEGER, b"1 2,345", "several numbers");
    assert_refuses(INTEGER, b"1\n2,345", "several numbers");
    for text in
        ["1 000", "1\u{202f}234", &format!("{long}\n{long}\n1"), &"1234567890 1234567890 1234567890\n".repeat(2)]
    {
        assert_prints(INTEGER, text.as_bytes(), &text.replace(char::is_whitespace, ""));
    }
    assert_prints("mul|1 234|1", b"", "1234");
}

#[test]
fn a_faulty_first_line_is_no_title() {
    assert_refuses(POLYNOMIAL, b"x/2\n+ x^2\n", "fraction");
    assert_refuses(POLYNOMIAL, b"x - z\n- x^2\n", "two variables");
    assert_notes(POLYNOMIAL, b"x-values\n-1\n2\n", "-1 2", "skipped the title");
    assert_notes(POLYNOMIAL, b"Result\n- x^2\n", "0 0 -1", "skipped the title");
}

#[test]
fn a_power_out_of_place_is_no_constant() {
    assert_refuses(POLYNOMIAL, b"2\n- x  + 1\n", "do not line up");
    assert_refuses(POLYNOMIAL, b"   2\n-3x + 1\n", "do not line up");
    assert_prints(POLYNOMIAL, b"2\n-0x1f\n", "2 -31");
    assert_prints(POLYNOMIAL, b"2\n-3.0e+00\n", "2 -3");
}

#[test]
fn cells_are_not_cut_or_dropped_silently() {
    for space in ['\u{202f}', '\u{a0}', '\u{2009}'] {
        assert_refuses(POLYNOMIAL, format!("1{space}234 2{space}345").as_bytes(), "thousands");
        assert_notes(POLYNOMIAL, format!("1{space}234").as_bytes(), "1 234", "thousands");
    }
    assert_refuses(POLYNOMIAL, b"1,\n,\n2,\n", "line 2, column 1: this cell is empty");
    assert_prints(POLYNOMIAL, b",\n1,\n2,\n,\n", "1 2");
    assert_refuses(POLYNOMIAL, b"[1,0;2,0]", "matrix");
    assert_refuses(POLYNOMIAL, b"[1,0\t2,0]", "matrix");
    assert_prints(POLYNOMIAL, br#"["1,000", "2"]"#, "1000 2");
    assert_notes(POLYNOMIAL, b"\t1\t2", "1 2", "empty cell");
    assert_prints(POLYNOMIAL, b"\t1\n\t2", "1 2");
}

#[test]
fn the_variable_e_is_no_exponent() {
    assert_refuses(POLYNOMIAL, b"e^2+10e-1", "the variable or scientific notation");
    assert_prints(POLYNOMIAL, b"e^2 + 10e - 1", "-1 10 1");
    assert_prints(POLYNOMIAL, b"x^2+10e-1", "1 0 1");
}

#[test]
fn line_numbers_and_counts_are_refused_by_their_column() {
    let sample = "00000   11111 22222  33333 44444  55555\n00001   66666 77777  88888 99999  12345\n";
    saved(sample).for_each(|bytes| assert_refuses(INTEGER, &bytes, "the first column, with \"00000\""));
    let rows = ["31415 92653 58979 32384 62643", "38327 95028 84197 16939 93751", "05820 97494 45923 07816 40628"];
    for (len, width) in [(2, 1), (2, 5), (3, 1), (3, 5), (3, 8)] {
        for (start, step) in [(0, 1), (1, 1), (1, 25), (25, 25), (10, 10)] {
            for gap in [" ", "   ", "\t", ":", ": ", " | "] {
                let numbered =
                    rows[..len].iter().zip(0..).map(|(row, i)| (row, format!("{:0width$}", start + i * step)));
                let before: String = numbered.clone().map(|(row, count)| format!("{count}{gap}{row}\n")).collect();
                let after: String = numbered.map(|(row, count)| format!("{row}{gap}{count}\n")).collect();
                // Two words of a group's width that are not set off prove little, unless they count the digits.
                let blends_in = (len, width, gap) == (2, 5, " ");
                for (text, column, counts_digits) in
                    [(before, "the first column", step == 25), (after, "the last column", start == 25)]
                {
                    if blends_in && !counts_digits {
                        assert_notes(INTEGER, text.as_bytes(), &joined(&text), column);
                    } else {
                        assert_refuses(INTEGER, text.as_bytes(), column);
                    }
                }
            }
        }
    }
    let [a, b, c] = rows;
    for (text, column) in [
        (format!("19999   {a}"), "first"),
        (format!("7: {a}"), "first"),
        (format!("00700 {a}\n00800 {b}\n00900 {c}"), "first"),
        (format!("1. {a}\n2. {b}"), "first"),
        (format!("{a} 00025\n{b} 00025"), "last"),
        (format!("{a}  00025"), "last"),
        (format!("{a} (25)\n{b} (50)"), "last"),
        (format!("{a} 00025\n{b} 00050\n12345 00055"), "last"),
        (format!("{a}\n{b}  00050\n{c}"), "last"),
    ] {
        assert_refuses(INTEGER, text.as_bytes(), &format!("the {column} column"));
    }
    for dump in ["0000 ab12 cd34\n0004 ef56 0789", "00a0: ab12 cd34\n00a4: ef56 0789", "0x00 ab 12\n0x02 ef 56"] {
        assert_refuses(HEX, dump.as_bytes(), "the first column");
    }
    for text in
        [format!("{a}\n{b}\n{c}"), "11111 22222  33333 44444  55555\n66666 77777  88888".into(), format!("{a}  38327")]
    {
        assert_prints(INTEGER, text.as_bytes(), &text.replace([' ', '\n'], ""));
    }
}

#[test]
fn regular_numbers_are_not_taken_for_counters() {
    let power = "80000000 00000000 00000000 00000000\n00000000 00000000 00000000 00000001\n";
    let prime = "FFFFFFFF FFFFFFFF FFFFFFFF FFFFFFFE\nFFFFFFFF FFFFFFFF FFFFFFFF FFFFFFFF\n";
    let pattern = "00010203 04050607 08090a0b\n0c0d0e0f 10111213 14151617\n18191a1b 1c1d1e1f 20212223\n";
    for digits in [power, prime, pattern, "de ad 00\nbe ef 01\n", "00 01 02 03\n04 05 06 07\n08 09 0a 0b\n"] {
        assert_prints("mul|-|1|--radix|16", format!("0x{digits}").as_bytes(), &joined(digits));
        assert_notes(HEX, digits.as_bytes(), &joined(digits), "column");
    }
    assert_prints(INTEGER, b"0b1000 0000\n0000 0001\n", "32769");
    for text in [
        "10000 00000 00000 00000 00000 \\\n00000 00000 00000 00000 00001\n",
        "10001 00000 00000 \\\n10002 00000 00000 \\\n10003 00000 00000\n",
    ] {
        assert_prints(INTEGER, text.as_bytes(), &joined(text));
    }
}

#[test]
fn a_lone_count_or_line_number_is_not_joined_silently() {
    let a = "6882157674 5259471417 3138979498 4917671534 1522553753";
    let b = "1914839174 6247482759 8167513463 6745279698 9421233394";
    for text in [format!("{a}\n{b} 100\n"), format!("{a}\n{b} 0000000100\n{a}\n"), format!("0x{a}\n{b} 100\n")] {
        assert_refuses(INTEGER, text.as_bytes(), "equals the number of digits before it");
    }
    for (text, column) in [
        (&*format!("{a} 50\n"), "last"),
        (&format!("{a}\n1914839174 60\n"), "last"),
        (&format!("{a} 0000000050\n{b}\n"), "last"),
        ("00001 85645 41767 45423 83589 33386 57424 52247 68231 11418 98652\n", "first"),
        ("100 462 528 264 751 636 546 292 441 472 592\n101 211 568 832 962 933 336 529 534 391 694\n", "first"),
    ] {
        assert_notes(INTEGER, text.as_bytes(), &joined(text), &format!("the {column} column"));
    }
    assert_refuses(INTEGER, b"00000  11111 22222  33333 44444\n00001  66666 77777  88888 99999", "the first column");
    assert_prints(INTEGER, format!("{a} 51").as_bytes(), &joined(&format!("{a} 51")));
}

#[test]
fn a_named_value_is_not_joined_to_the_number_below() {
    let line = "1234567890".repeat(6);
    for text in [
        format!("seed = 123456789012345678901234\n{line}\n{line}\n"),
        format!("seed = 123\\\n456\n{line}\n{line}\n"),
        format!("digits = 1_000\n{line}\n"),
        format!("mask = 0xffff\n{line}\n"),
        "n = 1 000 000 000 000 000 000 000\n123 456\n".into(),
    ] {
        assert_refuses(INTEGER, text.as_bytes(), "apart from the named one");
    }
    for digits in [format!("{}\n{line}\n{line}", &line[4..]), format!("123\\\n{line}\\\n4")] {
        assert_prints(INTEGER, format!("n = {digits}").as_bytes(), &joined(&digits));
    }
}

#[test]
fn a_title_ends_in_at_most_four_digits() {
    for (arguments, text) in [
        (INTEGER, "The prime is 123 456\n789 012 345\n"),
        (INTEGER, "The prime is 123\n456 789\n"),
        (INTEGER, "The number is 12345678\n9012345678901234567890\n"),
        (INTEGER, "Our answer was -12,345\n678\n"),
        (INTEGER, "The answer 12\\\n345\n"),
        (INTEGER, "The modulus 0xFFFF FFFF\n0000 1234\n"),
        (HEX, "p is FFFF FFFF\nFFFF 1234\n"),
        (HEX, "AB CD EG\n12 34 56\n"),
        (HEX, "facefeeO\n12345678\n"),
    ] {
        assert_refuses(arguments, text.as_bytes(), "if this line is a title, put # before it");
    }
    for title in ["Run 3", "Results for 2024", "Run of May 5, 2024", "Digits of 2^100000", "Numbers added", "data"] {
        assert_notes(INTEGER, format!("{title}\n1234 5678 9012").as_bytes(), "123456789012", "skipped the title");
    }
}

#[test]
fn names_and_headings_may_be_made_of_hex_digits() {
    assert_notes(POLYNOMIAL, b"a100,a101\n1,2\n", "1 2", "skipped the title");
    for text in ["AB\n1\n2\n", "AB,CD\n1,2\n"] {
        assert_refuses(POLYNOMIAL, text.as_bytes(), "if this line is a title, put # before it");
    }
    for text in ["a1: 123", "dec: 123", "dec:123"] {
        assert_prints(INTEGER, text.as_bytes(), "123");
    }
    assert_refuses(INTEGER, b"a0: 123\nb0: 456", "the label \"b0\"");
    assert_refuses(HEX, b"a0: 1234", "the first column");
}

#[test]
fn hex_without_a_prefix_is_refused_or_read_on_request() {
    for text in [
        "FACEFEED BEADCAFE\n00000007\n",
        "facefeed beadcafe\n00000007\n",
        "ABCDEF12 FEDCBA98\n31E4C0DE\n",
        "12345678 12345678\n31E4C0DE\n",
        "12345678\n123456E0\n",
        "FACE\n0007",
        "AB CD\n12 34",
        "DEADBEEF\\\n07",
        "31E4",
        "31e0",
        "c3:5e:07",
    ] {
        let digits = text.replace([' ', '\n', '\\', ':'], "").to_lowercase();
        for bytes in saved(text) {
            assert_refuses(INTEGER, &bytes, "hex");
            assert_refuses(INTEGER, &bytes, "--input-radix 16");
            assert_eq!(run(HEX, &bytes).unwrap().0, format!("{digits}\n"));
        }
    }
    assert_refuses(POLYNOMIAL, b"ff\n10\n20", "--input-radix 16");
    assert_refuses(POLYNOMIAL, b"1 31E4C0DE", "--input-radix 16");
    assert_prints(INTEGER, b"5e0", "5");
}

#[test]
fn openssl_output_is_read_as_one_value() {
    for text in ["Modulus=AB12", "Modulus=1234", "modulus:\n    00:c3:\n    5e"] {
        assert_refuses(INTEGER, text.as_bytes(), "--input-radix 16");
    }
    saved("Modulus=AB12\n").for_each(|bytes| assert_prints(HEX, &bytes, "ab12"));
    let key = "Private-Key: (32 bit, 2 primes)\nmodulus:\n    00:c3:5e:\n    9a:07\n";
    saved(key).for_each(|bytes| assert_notes(HEX, &bytes, "c35e9a07", "modulus:"));
    for (after, cause) in [
        ("publicExponent: 65537 (0x10001)", "line 5, column 1: the label \"publicExponent\""),
        ("prime1:\n    00:ff", "the label \"prime1\""),
        ("e: 3", "the label \"e\""),
        ("65537", "the bytes ended above"),
        ("    12:34", "the bytes ended above"),
    ] {
        assert_refuses(HEX, format!("{key}{after}").as_bytes(), cause);
    }
    for text in ["publicExponent: 65537", "Exponent: 65537 (0x10001)"] {
        assert_refuses(HEX, text.as_bytes(), "OpenSSL writes decimal");
    }
    assert_prints(INTEGER, b"publicExponent: 65537", "65537");
    assert_prints(HEX, b"publicExponent: 0x10001", "10001");
    assert_refuses(HEX, b"00:c3:\n5e:", "cut off");
    assert_refuses(HEX, b"00:c3:\n5e:7", "two hex digits");
    assert_refuses(HEX, b"modulus: (Negative)\n 00:c3", "the sign in this heading");
}

#[test]
fn what_may_be_digits_is_no_title() {
    for title in
        ["FACEFEEO BEADCAFE", "p = FFFFFFFF", "The prime is 12345678", "n = 0x1f", "mpz(12)", "value = 12n", "size = 8"]
    {
        assert_refuses(INTEGER, format!("{title}\n00000007").as_bytes(), "line ");
    }
    for title in ["a", "Dec", "c_0", "d:", "n =", "RSA-2048 modulus", "Factorial of 100", "Date: 1 Feb 2024"] {
        assert_notes(INTEGER, format!("{title}\n42").as_bytes(), "42", "skipped the title");
    }
    assert_notes(POLYNOMIAL, b"c0,c1\n1,2", "1 2", "skipped the title");
    assert_notes(POLYNOMIAL, b"abc\nx + 2", "2 1", "skipped the title");
    assert_refuses("poly|-|1|--input-radix|16", b"value\nff\0\n1a", "not a hex digit");
    assert_notes(HEX, b"The prime\nFACE", "face", "skipped the title");
    for text in ["Face\n1234", "a\n42", "face\nABCD"] {
        assert_refuses(HEX, text.as_bytes(), "a title or digits in radix 16");
    }
    assert_refuses("mul|-|1|--input-radix|36", b"Value\nzzzzz", "a title or digits in radix 36");
    assert_notes("poly|-|1|--input-radix|16", b"a\n1\n2", "10 1 2", "read \"a\" as digits");
}

#[test]
fn a_name_or_a_call_holds_one_value() {
    for (text, cause) in [
        ("p = 5\nq = 7", "the label \"q\""),
        ("p = mpz(5)\nq = mpz(7)", "the label \"q\""),
        ("digits = 100\n123", "apart from the named one"),
        ("int('101', 2)", "a second argument"),
        ("Integer(12,345)", "a second argument"),
        ("n = 2^61 - 1", "not evaluated"),
        ("n += 5", "line 1, column 1"),
        ("2n = 12", "line 1, column 2"),
        ("sqrt(12)", "line 1, column 1"),
        ("n =", "missing"),
    ] {
        assert_refuses(INTEGER, text.as_bytes(), cause);
    }
    let long = "1".repeat(30);
    assert_prints(INTEGER, format!("n = {long}\n{long}\n1").as_bytes(), &"1".repeat(61));
}

#[test]
fn a_series_or_a_labelled_list_is_refused_by_name() {
    for (text, cause) in [
        ("1 + 2*q + O(q^5)", "column 11: the term \"O(q^5)\""),
        ("q + 2*q^2\n + O(q^(5))", "the term \"O(q^(5))\""),
        ("q + O(q^5)\n1", "the term \"O(q^5)\""),
        ("1 + x + O[x]^2", "the term \"O[x]^2\""),
        ("1 + $.1 + O($.1^20)", "the term \"O($.1^20)\""),
        ("$.1*$.2", "two variables, $.1 and $.2"),
        ("c0: 5\nc1: 7", "labels, such as \"c0\""),
        ("c0: 5", "labels"),
        ("0: 5\n1: -7", "labels"),
        ("a[0] = 5;\na[1] = 7;", "labels"),
        ("x^0 | 5\nx^1 | 7", "labels"),
        ("{0: 5, 1: 7}", "labels"),
        ("c0 5\nc1 7", "labels"),
    ] {
        assert_refuses(POLYNOMIAL, text.as_bytes(), cause);
    }
    assert_notes(POLYNOMIAL, b"Terms up to O(q^2)\n1\n2", "1 2", "skipped the title");
}
