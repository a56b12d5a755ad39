//! `int::parse` and `int::to_string` against num-bigint.

#![no_main]

use cyclotome::int;
use num_bigint::{BigInt, BigUint};

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u8, &str)>)| {
    // Repeats make long numbers with long runs from short inputs.
    let text: String = input.1.iter().map(|&(count, piece)| piece.repeat(count.into())).collect();
    let radix = 2 + input.0 as u32 % 35;
    if text.len() < 30_000 {
        assert_eq!(int::parse(&text, radix).ok(), BigUint::parse_bytes(text.as_bytes(), radix));
        let value = BigInt::parse_bytes(text.as_bytes(), radix);
        assert_eq!(int::parse(&text, radix).ok(), value);
        assert!(value.is_none_or(|value| int::to_string(&value, radix) == value.to_str_radix(radix)));
    }
});
