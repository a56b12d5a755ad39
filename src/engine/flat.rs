//! Products whose transforms are *flat*: each is one slice, and one thread takes it from start to end.
//!
//! They need no strips and no lists of rows. A truncated transform works in its whole length but keeps only the stored
//! words, so the transform of each prime runs on into the place of the next:
//!
//! ```text
//! | second operand, for each prime | first operand, for each prime | spare | planes |
//! ```

use super::ends::{Batch, Carry, Sink, Source};
use super::layout::GRAIN;
use super::primes::Primes;
use super::stages::{Stages, read_padded};
use crate::kernel::combine::MAX_PRIMES;
use crate::kernel::product::{Kernel, Partner};
use bytemuck::Pod;
use core::ops::Range;

impl<W: Pod + Send + Sync> Stages<'_, W> {
    /// Reads `source` from `start` on. For each prime it then splits that polynomial in its place in `transforms`, and
    /// calls `finish` with the index and the kernel of the prime, and the whole length of the transform.
    #[inline(always)]
    fn load_flat(
        &self,
        (source, start): (&dyn Source<W>, isize),
        transforms: &mut [W],
        planes: &mut [W],
        mut finish: impl FnMut(usize, &dyn Kernel<W>, &mut [W]),
    ) {
        let (len, stored) = (self.scheme.layout.len(), self.scheme.layout.words());
        let filled = source.len().saturating_add_signed(-start).clamp(1, len).next_multiple_of(GRAIN);
        let small = matches!(self.scheme.primes, Primes::Small(_));
        read_padded(source, start, filled, if small { transforms } else { planes }, filled);
        for (prime, kernel) in self.kernels.iter().enumerate() {
            let data = &mut transforms[prime * stored..][..len];
            if !small {
                let planes = &planes[..source.pieces() * filled];
                kernel.join_pieces(&mut [&mut data[..filled]], planes, filled, 1 << source.piece_bits());
            }
            kernel.split_flat(data, filled, stored);
            finish(prime, &**kernel, data);
        }
    }

    /// Leaves `b` at the start of the whole `scratch`, as `multiply_flat` takes a pending partner.
    pub fn stage_flat(&self, b: &dyn Source<W>, scratch: &mut [W]) {
        let (transforms, planes) = scratch.split_at_mut(2 * self.scheme.window_words() + self.scheme.layout.len());
        self.load_flat((b, 0), transforms, planes, |_, _, _| {});
    }

    /// Multiplies the window of `a` from `start` on by `b`, and hands the coefficients at `positions` to `sink`. Returns
    /// the carry that leaves `out`. `scratch` is a window followed by a workspace.
    pub fn multiply_flat(
        &self,
        (a, start): (&dyn Source<W>, isize),
        mut b: Partner<W>,
        positions: Range<usize>,
        (sink, out): (&dyn Sink<W>, &mut [u8]),
        scratch: &mut [W],
    ) -> Carry {
        let (len, stored) = (self.scheme.layout.len(), self.scheme.layout.words());
        let (transforms, planes) = scratch.split_at_mut(self.scheme.window_words() + len);
        self.load_flat((a, start), transforms, planes, |prime, kernel, data| {
            kernel.multiply_flat(data, b.part(prime * stored..(prime + 1) * stored), stored, self.scale(prime));
        });
        let (mut carry, mut first, mut written) = (Carry::default(), positions.start, 0);
        while first < positions.end {
            let len = self.scheme.batch_len().min(positions.end - first);
            let mut residues: [&[W]; MAX_PRIMES] = Default::default();
            for (prime, residues) in residues[..self.kernels.len()].iter_mut().enumerate() {
                *residues = &transforms[prime * stored + first..][..len.next_multiple_of(GRAIN)];
            }
            let batch =
                Batch { residues: &residues[..self.kernels.len()], len, workspace: bytemuck::cast_slice_mut(planes) };
            let end = out.len().min(written + sink.bytes(len));
            sink.emit(batch, &mut out[written..end], &mut carry);
            (first, written) = (first + len, end);
        }
        carry
    }
}
