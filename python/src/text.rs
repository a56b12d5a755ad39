//! Integers as text. The library reads and writes the digits; the syntax around them is that of `int(text, base)`.

use crate::integer::{Int, from_limbs};
use crate::{memory, work};
use cyclotome::Error;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyMemoryView, PyString};
use pyo3::{intern, prelude::*};

/// Returns the digits of a in a base from 2 to 36: in lower case, with no prefix, and after "-" if a is negative.
///
/// Unlike str, it has no limit on digits.
///
/// >>> cyclotome.to_str(-255, 16)
/// '-ff'
#[pyfunction]
#[pyo3(signature = (a, base = Base(10)), text_signature = "(a, base=10)")]
pub fn to_str<'py>(py: Python<'py>, a: Int<'py>, base: Base) -> PyResult<Bound<'py, PyString>> {
    if !(2..=36).contains(&base.0) {
        return Err(PyValueError::new_err("base must be from 2 to 36"));
    }
    let x = a.magnitude()?;
    let mut text = work::run(py, 4 * x.len(), move |context| context.limbs_to_string(&x, base.0))?.into_bytes();
    if a.is_negative() {
        text.try_reserve_exact(1).map_err(|_| memory::Refused(text.len() + 1))?;
        text.insert(0, b'-');
    }
    PyString::from_bytes(py, &text)
}

/// Returns int(text, base), with no limit on digits.
///
/// text is a str, bytes or a bytearray. As for int, it may have blanks around it, a sign, the prefix of its base and single
/// underscores, and base 0 goes by the prefix. Anything else raises ValueError.
///
/// >>> cyclotome.from_str(" -0xff_ff ", 0)
/// -65535
#[pyfunction]
#[pyo3(signature = (text, base = Base(10)), text_signature = "(text, base=10)")]
pub fn from_str<'py>(py: Python<'py>, text: &Bound<'py, PyAny>, base: Base) -> PyResult<Bound<'py, PyAny>> {
    if base.0 == 1 || base.0 > 36 {
        return Err(PyValueError::new_err("base must be from 2 to 36, or 0"));
    }
    let bytes = to_ascii(text, base)?;
    let text = str::from_utf8(bytes.as_bytes()).map_err(|error| invalid(base, error.valid_up_to(), "is not ASCII"))?;
    let Literal { negative, radix, digits } = Literal::new(text, base)?;
    let limbs = work::run(py, digits.len() / 8, |context| match context.limbs_parse(digits, radix) {
        Err(Error::InvalidDigit { position, .. }) => Ok(Err(position)),
        result => result.map(Ok),
    })?;
    let limbs = limbs.map_err(|position| {
        let found = digits[position..].chars().next().unwrap_or_default();
        invalid(base, position_in(text, digits) + position, &format!("is {found:?}, which is no digit"))
    })?;
    if base.0 == 0 && radix == 10 && digits.starts_with('0') && !limbs.is_empty() {
        return Err(invalid(base, position_in(text, digits), "is a leading zero; give the base, or a prefix"));
    }
    from_limbs(py, negative, &limbs)
}

/// A base as it was given, except that one beyond `u32` is `u32::MAX`.
#[derive(Clone, Copy)]
pub struct Base(u32);

impl<'py> FromPyObject<'_, 'py> for Base {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(Int::new(&object)?.to_i64().and_then(|base| base.try_into().ok()).unwrap_or(u32::MAX)))
    }
}

struct Literal<'a> {
    negative: bool,
    radix: u32,
    /// Not empty, and with no `_` doubled or at the end. The library checks the rest.
    digits: &'a str,
}

impl<'a> Literal<'a> {
    fn new(text: &'a str, base: Base) -> PyResult<Self> {
        let signed = text.trim_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']);
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let prefixed = match unsigned.as_bytes() {
            [b'0', b'b' | b'B', ..] => Some(2),
            [b'0', b'o' | b'O', ..] => Some(8),
            [b'0', b'x' | b'X', ..] => Some(16),
            _ => None,
        };
        let (radix, digits) = match prefixed.filter(|&radix| base.0 == 0 || base.0 == radix) {
            Some(radix) => (radix, unsigned[2..].strip_prefix('_').unwrap_or(&unsigned[2..])),
            None => (if base.0 == 0 { 10 } else { base.0 }, unsigned),
        };
        let stray =
            digits.contains('_').then(|| digits.find("__").or(digits.strip_suffix('_').map(str::len))).flatten();
        match (digits.bytes().next(), stray) {
            (None | Some(b'+'), _) => Err(invalid(base, position_in(text, digits), "should be a digit")),
            (_, Some(place)) => Err(invalid(base, position_in(text, digits) + place, "is '_', but no digit follows")),
            _ => Ok(Self { negative: signed.starts_with('-'), radix, digits }),
        }
    }
}

fn position_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

fn invalid(base: Base, position: usize, fault: &str) -> PyErr {
    PyValueError::new_err(format!("invalid literal for from_str() with base {}: character {position} {fault}", base.0))
}

/// Returns the text as bytes that cannot change. In a `str`, the blanks and decimal digits of other scripts become ASCII.
fn to_ascii<'py>(text: &Bound<'py, PyAny>, base: Base) -> PyResult<Bound<'py, PyBytes>> {
    let py = text.py();
    if let Ok(text) = text.cast::<PyString>() {
        let bytes = text.encode_utf8()?;
        if bytes.as_bytes().is_ascii() {
            return Ok(bytes);
        }
        let (int, mut ascii) = (py.get_type::<PyInt>(), Vec::new());
        memory::reserve(&mut ascii, bytes.as_bytes().len())?;
        for symbol in bytes.as_bytes().utf8_chunks().flat_map(|chunk| chunk.valid().chars()) {
            match symbol {
                _ if symbol.is_ascii() => ascii.push(symbol as u8),
                _ if symbol.is_whitespace() => ascii.push(b' '),
                _ => match int.call1((symbol,)) {
                    Ok(digit) => ascii.push(b'0' + digit.extract::<u8>()?),
                    Err(error) if !error.is_instance_of::<PyValueError>(py) => return Err(error),
                    Err(_) => return Err(invalid(base, ascii.len(), &format!("is {symbol:?}, which is no digit"))),
                },
            }
        }
        return PyBytes::new_with(py, ascii.len(), |bytes| {
            bytes.copy_from_slice(&ascii);
            Ok(())
        });
    }
    if let Ok(text) = text.cast::<PyBytes>() {
        return Ok(text.clone());
    }
    if text.is_instance_of::<PyByteArray>() {
        // A subclass could override `__bytes__`.
        return Ok(PyMemoryView::from(text)?.call_method0(intern!(py, "tobytes"))?.cast_into()?);
    }
    Err(PyTypeError::new_err(format!("text must be a str, bytes or a bytearray, not {}", text.get_type().name()?)))
}
