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
        "-1234\n567\n",
        "-1234\\\n567",
        "-1 234 567",
        "-1\u{a0}234\u{202f}567",
        "-1_234_567",
        "-1,234,567",
        "\"-1,234,567\"",
        "-1234567.0",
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
    ] {
        saved(text).for_each(|bytes| assert_prints(POLYNOMIAL, &bytes, "4 -3 5000"));
    }
}

#[test]
fn a_title_is_skipped_with_a_note() {
    for (arguments, text, line) in
        [(INTEGER, "My number\n42", "42\n"), (POLYNOMIAL, "Index of terms\n\"\"\n1\n2", "1 2\n")]
    {
        let (printed, note) = run(arguments, text.as_bytes()).unwrap();
        assert!(printed == line && note.contains(text.lines().next().unwrap()), "{printed} {note}");
    }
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
