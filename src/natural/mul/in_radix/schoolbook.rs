//! Products of digits by the definition, for a short operand.

use super::carry_out;
use super::notation::Notation;
use crate::Error;
use crate::system::memory;
use crate::word::sum::TripleSum;

/// Words of the result for which the longer operand is read at a time.
const RUN: usize = 256;

/// Fills `out` with the product of `a` and the shorter `b`.
pub fn mul<N: Notation>(notation: &N, a: &[u8], b: &[u8], out: &mut [u8]) -> Result<(), Error> {
    let (long, short) = (notation.words(a), notation.words(b));
    memory::with_zeros(short + long.min(short + RUN), |buffer| {
        let ((factors, window), mut carry) = (buffer.split_at_mut(short), 0u128);
        notation.read(b, 0, factors);
        for (start, out) in (0usize..).step_by(RUN).zip(out.chunks_mut(RUN * notation.word_bytes())) {
            let first = start.saturating_sub(short);
            let window = &mut window[..long.min(start + RUN) - first];
            notation.read(a, first, window);
            for (degree, place) in (start - first..).zip(out.chunks_exact_mut(notation.word_bytes())) {
                let lowest = (degree + 1).saturating_sub(short);
                let pairs = window.iter().skip(lowest).zip(factors[..degree + 1 - lowest].iter().rev());
                let sum = pairs.fold(TripleSum::default(), |sum, (&x, &y)| sum.plus_product(x, y)).plus(carry);
                let (next, word) = carry_out(notation.base(), sum.low as u64, sum.high());
                notation.write(word, place);
                carry = next;
            }
        }
        Ok(())
    })
}
