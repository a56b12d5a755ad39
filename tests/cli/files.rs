//! Files as people save them.

use crate::*;

const INTEGER: &str = "mul|-|1";
const POLYNOMIAL: &str = "poly|-|1";

/// The same text in each encoding, with each kind of line end.
fn saved(text: &str) -> impl Iterator<Item = Vec<u8>> {
    let marked = format!("\u{feff}# a comment\r\n\r\n{}\r\n\r\n", text.replace('\n', "\r\n"));
    let utf16 = [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
    [text.into(), marked.into()].into_iter().chain(utf16)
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
