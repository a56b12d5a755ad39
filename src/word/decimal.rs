//! Eight decimal digits at a time, in the bytes of one word. The most significant digit is in the lowest byte.
//!
//! The binary includes this file too.

/// The bits that turn digits into ASCII.
pub const ASCII_ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);

/// The value of eight digits. Each step joins neighbouring fields.
#[inline(always)]
pub fn from_eight_digits(digits: u64) -> u64 {
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff) * 10_000 + (fours >> 32)
}

/// Undoes `from_eight_digits`, for a `value` below 10^8. One multiplication divides all fields at once:
/// `x * 10486 >> 20` is `x / 100` for `x < 10^4`, and `x * 103 >> 10` is `x / 10` for `x < 100`.
#[inline(always)]
pub fn to_eight_digits(value: u32) -> u64 {
    let halves = (value / 10_000) as u64 | ((value % 10_000) as u64) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x7f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (quarters - 10 * tens) << 8
}

/// The value of eight digits in ASCII.
#[inline(always)]
pub fn from_eight_symbols(symbols: u64) -> u64 {
    from_eight_digits(symbols - ASCII_ZEROS)
}

/// Undoes `from_eight_symbols`.
#[inline(always)]
pub fn to_eight_symbols(value: u32) -> u64 {
    to_eight_digits(value) | ASCII_ZEROS
}
