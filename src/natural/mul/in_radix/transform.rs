//! Products of digits through the engine: one more source and sink.

use super::notation::Notation;
use super::{ROUTE_NAMES, carry_out};
use crate::arch::isa::{Isa, multiversion};
use crate::engine::context::Resources;
use crate::engine::ends::{Batch, Carry, Sink, Source};
use crate::engine::parts::Parts;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing, Shape};
use crate::engine::primes::Primes;
use crate::engine::reconstruct::{Reconstruction, Target};
use crate::engine::scheme::Scheme;
use crate::kernel::combine::MAX_DIGIT_BITS;
use crate::{Context, Error, thresholds};
use core::ops::Range;

/// Fills `out` with the product of `a` and the shorter, nonempty `b`, in parts if the memory limit asks for it.
pub fn mul<N: Notation>(context: &mut Context, notation: &N, a: &[u8], b: &[u8], out: &mut [u8]) -> Result<(), Error> {
    let (isa, long, short) = (context.isa, notation.words(a), notation.words(b));
    planner::check_len(long, short)?;
    // Digits take more bytes than limbs do, so the scratch is held to a smaller multiple of the result than usual.
    let comfortable = thresholds::DIGITS_SCRATCH_BYTES.max(out.len() / 2 * 3);
    let resources = Resources { comfortable, ..context.resources(0) };
    let plan = |a_len: usize, b_len: usize, pairing, room| {
        let bits = 2 * ((notation.base().value - 1).ilog2() + 1);
        let primes = Primes::covering(bits, a_len.min(b_len), usize::MAX).expect("eight primes hold any words");
        let wanted = 0..a_len + b_len - 1;
        planner::plan(&Shape { a_len, b_len, pairing, wanted, cycle: None, primes, pieces: 2, room }, resources)
    };
    let source = |operand, words| WordSource { isa, notation, operand, words };
    let pairing = if core::ptr::eq(a, b) { Pairing::Square } else { Pairing::Distinct };
    let whole = match plan(long, short, pairing, notation.word_bytes() / 8) {
        Ok(scheme) => {
            context.record_route(|| ROUTE_NAMES[1]);
            return follow(context, &scheme, &source(a, 0..long), &source(b, 0..short), out, false);
        }
        Err(error) => error,
    };
    let plan_parts = |parts: Parts| plan(parts.a_len, parts.b_len, Pairing::Distinct, 0);
    let parts = Parts::cheapest(long, short, whole, &mut |parts| Ok(plan_parts(parts)?.cost))?;
    let scheme = plan_parts(parts)?;
    context.record_route(|| ROUTE_NAMES[2]);
    out.chunks_exact_mut(notation.word_bytes()).for_each(|place| notation.write(0, place));
    parts.pairs(long, short).try_for_each(|[i, j]| {
        let out = &mut out[(i.start + j.start) * notation.word_bytes()..];
        follow(context, &scheme, &source(a, i), &source(b, j), out, true)
    })
}

/// Writes the product at the start of `out`, or adds it there if `accumulate`.
fn follow<N: Notation>(
    context: &mut Context,
    scheme: &Scheme,
    a: &WordSource<N>,
    b: &WordSource<N>,
    out: &mut [u8],
    accumulate: bool,
) -> Result<(), Error> {
    let (notation, len) = (a.notation, a.len() + b.len() - 1);
    let reconstruction = &context.reconstruction(scheme, Target::Wrapping(4 * MAX_DIGIT_BITS));
    let sink = WordSink { isa: context.isa, notation, reconstruction, accumulate };
    let (body, rest) = out.split_at_mut(sink.bytes(len));
    let carry = context.convolve(scheme, (a, Multiplier::Source(b)), 0..len, &sink, body)?;
    if !accumulate {
        notation.write(0, rest);
    }
    sink.pass_through(&carry, rest, &mut Carry::default());
    Ok(())
}

/// Some `words` of an operand.
struct WordSource<'a, N> {
    isa: Isa,
    notation: &'a N,
    operand: &'a [u8],
    words: Range<usize>,
}

impl<N: Notation> Source<u64> for WordSource<'_, N> {
    fn len(&self) -> usize {
        self.words.len()
    }

    fn pieces(&self) -> usize {
        2
    }

    fn piece_bits(&self) -> u32 {
        32
    }

    fn read(&self, range: Range<usize>, planes: &mut [u64], stride: usize) {
        let (low, rest) = planes.split_at_mut(range.len());
        self.notation.read(self.operand, self.words.start + range.start, low);
        multiversion!(self.isa, {
            for (low, high) in low.iter_mut().zip(&mut rest[stride - range.len()..]) {
                (*low, *high) = (*low & 0xffff_ffff, *low >> 32);
            }
        })
    }
}

/// Carries coefficients into words below the base. A segment's carry is below 2^99, and fills two words of a `Carry`.
struct WordSink<'a, N> {
    isa: Isa,
    notation: &'a N,
    reconstruction: &'a Reconstruction,
    /// Whether the product is added to what the output holds.
    accumulate: bool,
}

fn unpack(carry: &Carry) -> u128 {
    carry[0] as u64 as u128 | (carry[1] as u128) << 64
}

fn pack(value: u128, carry: &mut Carry) {
    (carry[0], carry[1]) = (value as i64, (value >> 64) as i64);
}

impl<N: Notation> Sink<u64> for WordSink<'_, N> {
    fn bytes(&self, coefficients: usize) -> usize {
        coefficients * self.notation.word_bytes()
    }

    /// A coefficient is below 2^162, so its first four planes, modulo 2^192, are all of it.
    fn emit(&self, batch: Batch<u64>, out: &mut [u8], saved: &mut Carry) {
        let (digits, notation, mut carry) = (self.reconstruction.digits(batch), self.notation, unpack(saved));
        let planes: [&[i64]; 4] = core::array::from_fn(|i| if i < digits.count { digits.plane(i) } else { &[] });
        multiversion!(self.isa, {
            for (i, place) in out.chunks_exact_mut(notation.word_bytes()).enumerate() {
                let digit = |plane: usize| planes[plane].get(i).copied().unwrap_or(0) as i128;
                let held = if self.accumulate { notation.read_back(place) } else { 0 };
                let low = digit(0) + (digit(1) << 48) + held as i128 + carry as i128;
                let high = (low >> 64).wrapping_add(digit(2) << 32).wrapping_add(digit(3) << 80);
                let (next, word) = carry_out(notation.base(), low as u64, high as u128);
                notation.write(word, place);
                carry = next;
            }
        });
        pack(carry, saved);
    }

    fn pass_through(&self, earlier: &Carry, segment: &mut [u8], saved: &mut Carry) {
        let (mut carry, mut places) = (unpack(earlier), segment.chunks_exact_mut(self.notation.word_bytes()));
        while let Some(place) = places.next().filter(|_| carry != 0) {
            let sum = carry + self.notation.read_back(place) as u128;
            let (next, word) = carry_out(self.notation.base(), sum as u64, sum >> 64);
            self.notation.write(word, place);
            carry = next;
        }
        pack(unpack(saved) + carry, saved);
    }
}
