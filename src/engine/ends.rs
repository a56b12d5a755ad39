//! The two ends of the pipeline: where coefficients come from, and where they go.

use core::ops::Range;

/// An operand of transforms on words of type `W`.
///
/// On `u64`, a coefficient is the sum of `piece[j] * 2^(j * piece_bits)` over one to four pieces. Each piece is in two's
/// complement, and smaller in magnitude than every prime. On `u32` there is one prime, and a coefficient is one word
/// below four times that prime.
pub trait Source<W>: Sync {
    /// The number of coefficients.
    fn len(&self) -> usize;
    /// The number of pieces in a coefficient.
    fn pieces(&self) -> usize;
    /// The `piece_bits` of the sum above.
    fn piece_bits(&self) -> u32;
    /// Writes piece `j` of the `i`th coefficient of `range` to `planes[j * stride + i]`.
    fn read(&self, range: Range<usize>, planes: &mut [W], stride: usize);
}

/// What one segment of a result adds to the next, in a form that the sink chooses.
pub type Carry = [i64; 12];
/// The carry that adds nothing.
pub const NO_CARRY: Carry = [0; 12];

/// Consecutive coefficients of a product, on their way to a sink.
pub struct Batch<'a, W> {
    /// For each prime, the residues of the `len` coefficients, padded to whole vectors. Modulo the built-in primes they
    /// are the lazy `y[i]` of `kernel/combine.rs`. Modulo any other prime they are plain residues.
    pub residues: &'a [&'a [W]],
    pub len: usize,
    /// Room for the planes of a `Reconstruction`.
    pub workspace: &'a mut [i64],
}

/// Turns the coefficients of a product into the bytes of its result. Segments of the result are written in any
/// order, and their carries are then settled in order.
pub trait Sink<W>: Sync {
    /// The bytes that this many coefficients fill.
    fn bytes(&self, coefficients: usize) -> usize;
    /// Writes the next coefficients of a segment. The last `out` of a result may be short.
    fn emit(&self, batch: Batch<W>, out: &mut [u8], carry: &mut Carry);
    /// Adds the carry of `earlier` segments to the next `segment`, and what overflows that to its own `carry`.
    fn pass_through(&self, _earlier: &Carry, _segment: &mut [u8], _carry: &mut Carry) {}
}

/// Adds each segment's carry to the next segment. Each of the `carries` comes with the count of coefficients from the
/// start of `out` to the end of its segment. Returns the carry that leaves the last segment.
pub fn settle<W>(sink: &dyn Sink<W>, out: &mut [u8], carries: impl Iterator<Item = (usize, Carry)>) -> Carry {
    let (mut start, mut earlier) = (0, Carry::default());
    for (end, mut carry) in carries {
        let end = sink.bytes(end).min(out.len());
        if start > 0 {
            sink.pass_through(&earlier, &mut out[start..end], &mut carry);
        }
        (start, earlier) = (end, carry);
    }
    earlier
}
