//! An integer as hex bytes between colons, most significant first, as OpenSSL prints it:
//!
//! ```text
//!     00:c3:5e:
//!     9a:07
//! ```

use super::label;
use super::numeral::WrittenInteger;
use super::text::{Problem, Span};

fn is_byte(text: &str) -> bool {
    text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn bytes_in(line: &str) -> impl Iterator<Item = &str> {
    line.strip_suffix(':').unwrap_or(line).split(':')
}

/// Whether `line` is nothing but hex bytes and at least one colon.
pub fn is_row(line: &str) -> bool {
    line.contains(':') && bytes_in(line).all(is_byte)
}

/// Returns `None` unless the first line is a row of bytes. A colon at the end of a line joins the next line to it.
pub fn read(lines: &[Span], radix: u32) -> Result<Option<WrittenInteger>, Problem> {
    let Some(first) = lines.first().filter(|first| is_row(first.text)) else { return Ok(None) };
    if radix != 16 {
        return Err(first.problem(0, "these look like hex bytes between colons; to read them, give --input-radix 16"));
    }
    let (mut digits, mut goes_on) = (String::new(), true);
    for line in lines {
        label::refuse_another(&[*line], radix)?;
        if !goes_on {
            return Err(line.problem(0, "the bytes ended above, with no colon after them; keep only one number"));
        }
        let mut index = 0;
        for byte in bytes_in(line.text) {
            if !is_byte(byte) {
                return Err(line.problem(index, "a byte between colons must be two hex digits"));
            }
            digits += byte;
            index += byte.len() + 1;
        }
        goes_on = line.text.ends_with(':');
    }
    if goes_on {
        let last = lines[lines.len() - 1];
        return Err(last.problem(last.text.len() - 1, "the colon promises another byte; the number is cut off"));
    }
    Ok(Some(WrittenInteger { negative: false, radix, digits }))
}
