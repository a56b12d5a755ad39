//! The three stages of one transform product: pack and columns, rows, columns and emit.

use super::layout::{GRAIN, Layout, MARGIN};
use super::reconstruct::Reconstruct;
use super::{Digits, Sink, Source};
use crate::kernel::combine::MAX_PRIMES;
use crate::kernel::product::{Factor, Kernel};
use crate::kernel::schedule::Nodes;
use crate::system::threads;
use crate::word::Modulus;
use alloc::{sync::Arc, vec::Vec};
use bytemuck::Pod;
use core::mem::take;
use core::ops::Range;

/// What the stages share. Matrices lie one after another, one for each kernel.
pub struct Stages<'a, W> {
    pub kernels: &'a [Arc<dyn Kernel<W>>],
    pub moduli: &'a [Modulus],
    pub layout: Layout,
    pub pieces: usize,
    /// How many runs the columns are cut into.
    pub tasks: usize,
}

/// Cuts `len` items off the front of a slice.
fn cut<'a, T>(slice: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    let front;
    (front, *slice) = take(slice).split_at_mut(len);
    front
}

/// The output of one row within one run of columns.
struct Segment<'a, S: Sink> {
    /// Positions in the transform.
    positions: Range<usize>,
    out: &'a mut [S::Item],
    carry: S::Carry,
}

impl<W: Pod + Send + Sync> Stages<'_, W> {
    /// The same stages, for one of the primes.
    pub fn only(&self, prime: usize) -> Self {
        Self { kernels: &self.kernels[prime..=prime], moduli: &self.moduli[prime..=prime], ..*self }
    }

    /// Lists, for each run of columns, its part of every row.
    fn column_runs<'m>(&self, matrices: &'m mut [W]) -> Vec<Vec<&'m mut [W]>> {
        let rows = matrices.len() / self.layout.stride();
        let mut runs: Vec<_> = (0..self.tasks).map(|_| Vec::with_capacity(rows)).collect();
        let width = self.layout.row_len / self.tasks;
        for mut row in matrices.chunks_exact_mut(self.layout.stride()) {
            runs.iter_mut().for_each(|run| run.push(cut(&mut row, width)));
        }
        runs
    }

    /// Lists the next strip of the `stored` rows, which start at row `first`, among `spare` ones for the rest.
    fn strip<'s, 'm: 's>(&self, stored: &mut [&'m mut [W]], first: usize, mut spare: &'s mut [W]) -> Vec<&'s mut [W]> {
        let width = self.layout.width;
        let row = |index: usize| match stored.get_mut(index.wrapping_sub(first)) {
            Some(row) => cut(row, width),
            None => cut(&mut spare, width),
        };
        (0..self.layout.padded_rows).map(row).collect()
    }

    /// Packs the coefficients of `source` from `start` on, and leaves the `wanted` rows of their transform.
    pub fn load(
        &self,
        source: &dyn Source,
        start: isize,
        matrices: &mut [W],
        wanted: Range<usize>,
        workspaces: &mut [i64],
    ) {
        let (layout, width) = (self.layout, self.layout.width);
        let end = source.len().saturating_add_signed(-start).min(layout.len());
        let filled = end.div_ceil(layout.row_len).max(1);
        let weights: [u64; MAX_PRIMES] =
            core::array::from_fn(|i| self.moduli.get(i).map_or(0, |prime| prime.reduce(1 << source.piece_bits())));
        let runs = self.column_runs(&mut matrices[..self.kernels.len() * wanted.len() * layout.stride()]);
        let workspaces = workspaces.chunks_exact_mut(layout.workspace(self.pieces));
        threads::for_each_with(workspaces, runs.into_iter().enumerate(), |workspace, (task, mut run)| {
            let (spare, planes) = workspace.split_at_mut(layout.padded_rows * width);
            let (stride, run_len) = (filled * width, layout.row_len / self.tasks);
            let planes = &mut planes[..source.pieces() * stride];
            for column in (task * run_len..(task + 1) * run_len).step_by(width) {
                for row in 0..filled {
                    let first = start + (row * layout.row_len + column) as isize;
                    read_padded(source, first, width, &mut planes[row * width..], stride);
                }
                for ((kernel, stored), weight) in self.kernels.iter().zip(run.chunks_mut(wanted.len())).zip(weights) {
                    let mut rows = self.strip(stored, wanted.start, bytemuck::cast_slice_mut(spare));
                    kernel.lift(&mut rows[..filled], planes, stride, weight);
                    kernel.forward_columns(&mut rows, filled, wanted.clone());
                }
            }
        });
    }

    /// Lists the nodes of each matrix of `rows`: a row at a time, or all at once if the rows touch.
    fn nodes(
        &self,
        rows: Range<usize>,
        workers: usize,
    ) -> (usize, impl Iterator<Item = (&dyn Kernel<W>, Nodes)> + Send) {
        let Layout { row_len, .. } = self.layout;
        let together = if self.layout.stride() == row_len && workers == 1 { rows.len() } else { 1 };
        let nodes = self.kernels.iter().flat_map(move |kernel| {
            rows.clone().step_by(together).map(move |first| (&**kernel, Nodes { first, len: row_len }))
        });
        (together, nodes)
    }

    /// Finishes the transforms of all the rows.
    pub fn forward_rows(&self, matrices: &mut [W], workers: usize) {
        let (together, nodes) = self.nodes(0..self.layout.rows, workers);
        let rows = matrices.chunks_exact_mut(together * self.layout.stride());
        threads::for_each(workers, nodes.zip(rows), |((kernel, nodes), row)| {
            kernel.forward(&mut row[..together * nodes.len], nodes)
        });
    }

    /// Multiplies `rows` of `a` by those of `b`. Both hold just those rows.
    pub fn multiply_rows(&self, a: &mut [W], mut b: Factor<W>, rows: Range<usize>, workers: usize) {
        let (together, nodes) = self.nodes(rows, workers);
        let (stride, len) = (together * self.layout.stride(), together * self.layout.row_len);
        let factors = core::iter::repeat_with(move || match &mut b {
            Factor::Same => Factor::Same,
            Factor::Pending(b) => Factor::Pending(&mut cut(b, stride)[..len]),
            Factor::Ready(b) => Factor::Ready(&b.split_off(..stride).expect("the factor has every row")[..len]),
        });
        let tasks = nodes.zip(a.chunks_exact_mut(stride)).zip(factors);
        threads::for_each(workers, tasks, |(((kernel, nodes), a), b)| kernel.multiply(&mut a[..len], b, nodes));
    }

    /// Undoes the top layers, and hands the coefficients at `positions` to `sink`. Returns the carries that leave
    /// `out`, merged.
    pub fn emit<S: Sink>(
        &self,
        matrices: &mut [W],
        reconstruct: &dyn Reconstruct<W>,
        positions: Range<usize>,
        sink: &S,
        out: &mut [S::Item],
        workspaces: &mut [i64],
    ) -> S::Carry {
        let (layout, width, run_len) = (self.layout, self.layout.width, self.layout.row_len / self.tasks);
        let mut segments: Vec<Vec<Segment<S>>> = (0..self.tasks).map(|_| Vec::with_capacity(layout.rows)).collect();
        let (mut rest, starts) = (&mut *out, (0..layout.rows * layout.row_len).step_by(run_len));
        for (start, task) in starts.zip((0..self.tasks).cycle()) {
            let positions = start.max(positions.start)..(start + run_len).min(positions.end);
            let len = sink.items(positions.len()).min(rest.len());
            segments[task].push(Segment { positions, out: cut(&mut rest, len), carry: S::Carry::default() });
        }
        let tasks = self.column_runs(matrices).into_iter().zip(&mut segments).enumerate();
        let workspaces = workspaces.chunks_exact_mut(layout.workspace(self.pieces));
        threads::for_each_with(workspaces, tasks, |workspace, (task, (mut run, segments))| {
            let (spare, planes) = workspace.split_at_mut(layout.padded_rows * width);
            for column in (task * run_len..(task + 1) * run_len).step_by(width) {
                self.inverse_strip(&mut run, bytemuck::cast_slice_mut(spare));
                for (row, segment) in segments.iter_mut().enumerate() {
                    let start = row * layout.row_len + column;
                    let wanted = segment.positions.start.max(start) - start
                        ..segment.positions.end.saturating_sub(start).min(width);
                    let count = self.reconstruct_row(&mut run, row, wanted.clone(), reconstruct, planes);
                    if !wanted.is_empty() {
                        let len = sink.items(wanted.len()).min(segment.out.len());
                        let digits = Digits { planes, stride: layout.plane_stride(), count, len: wanted.len() };
                        sink.emit(digits, cut(&mut segment.out, len), &mut segment.carry);
                    }
                }
            }
        });
        let mut carries = Vec::with_capacity(self.tasks * layout.rows);
        for row in 0..layout.rows {
            let segments =
                segments.iter_mut().map(|segments| &mut segments[row]).filter(|segment| !segment.positions.is_empty());
            carries.extend(segments.map(|segment| (segment.positions.end - positions.start, take(&mut segment.carry))));
        }
        drop(segments);
        super::settle(sink, out, carries.into_iter())
    }

    /// Undoes the top layers on the next strip of a run.
    fn inverse_strip(&self, run: &mut [&mut [W]], spare: &mut [W]) {
        let (layout, width) = (self.layout, self.layout.width);
        for (kernel, stored) in self.kernels.iter().zip(run.chunks_mut(layout.rows)) {
            let mut rows = Vec::with_capacity(layout.padded_rows);
            rows.extend(stored.iter_mut().map(|row| &mut row[..width]));
            rows.extend(spare.chunks_exact_mut(width).take(layout.padded_rows - layout.rows));
            kernel.inverse_columns(&mut rows, layout.rows);
        }
    }

    /// Takes the next strip off one row of a run, and reconstructs its `wanted` columns. Returns the count of planes.
    fn reconstruct_row(
        &self,
        run: &mut [&mut [W]],
        row: usize,
        wanted: Range<usize>,
        reconstruct: &dyn Reconstruct<W>,
        planes: &mut [i64],
    ) -> usize {
        let mut residues: [&mut [W]; MAX_PRIMES] = Default::default();
        let columns = if wanted.is_empty() { 0..0 } else { wanted.start..wanted.end.next_multiple_of(GRAIN) };
        for (prime, residues) in residues[..self.kernels.len()].iter_mut().enumerate() {
            *residues = &mut cut(&mut run[prime * self.layout.rows + row], self.layout.width)[columns.clone()];
        }
        if columns.is_empty() {
            return 0;
        }
        reconstruct.planes(&mut residues[..self.kernels.len()], &mut planes[MARGIN..], self.layout.plane_stride())
    }
}

/// Reads `len` coefficients from `first` on, with zeros for those that the source lacks.
fn read_padded(source: &dyn Source, first: isize, len: usize, planes: &mut [i64], stride: usize) {
    let before = (-first).clamp(0, len as isize) as usize;
    let start = first.max(0) as usize;
    let present = source.len().saturating_sub(start).min(len - before);
    if present < len {
        planes.chunks_mut(stride).for_each(|plane| plane[..len].fill(0));
    }
    if present > 0 {
        source.read(start..start + present, &mut planes[before..], stride);
    }
}
