//! Eight decimal digits at a time, as ASCII in the bytes of one word.

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);

/// The value of eight digits, the most significant in the lowest byte. Each step joins neighbouring fields.
#[inline(always)]
pub fn from_eight_digits(symbols: u64) -> u64 {
    let digits = symbols - ZEROS;
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff) * 10_000 + (fours >> 32)
}

/// Undoes `from_eight_digits`. Each step divides all fields by one multiplication.
#[inline(always)]
pub fn to_eight_digits(value: u32) -> u64 {
    let halves = (value / 10_000) as u64 | ((value % 10_000) as u64) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x7f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (quarters - 10 * tens) << 8 | ZEROS
}
