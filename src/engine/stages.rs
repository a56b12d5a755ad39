//! The three stages of one product, each shared among the scheme's workers. `layout` draws the matrix.
//!
//! | stage | a task is | does |
//! |---|---|---|
//! | `load` | a *run* of strips | reads the source, reduces modulo each prime, and runs the top layers |
//! | `multiply_rows`, `sum_rows` | a row of one prime | runs the other layers, multiplies the leaves, and undoes those layers |
//! | `emit` | a run of strips | undoes the top layers, and hands each row of a strip to the sink |

use super::ends::{Batch, Carry, NO_CARRY, Sink, Source, settle};
use super::layout::{GRAIN, Layout};
use super::primes::{BUILT_IN, CrtTable, Primes};
use super::scheme::Scheme;
use crate::kernel::combine::MAX_PRIMES;
use crate::kernel::product::{Kernel, Partner};
use crate::kernel::schedule::Nodes;
use crate::kernel::truncated::Scale;
use crate::system::{memory::list, threads};
use crate::thresholds::MAX_ROWS;
use alloc::sync::Arc;
use bytemuck::Pod;
use core::mem::take;
use core::ops::Range;

/// The rows of all primes. Lists of this many are on the stack, so that one thread allocates nothing.
const ALL_ROWS: usize = MAX_PRIMES * MAX_ROWS;

/// What the stages share. Matrices lie one after another, one for each kernel.
pub struct Stages<'a, W> {
    pub scheme: &'a Scheme,
    pub kernels: &'a [Arc<dyn Kernel<W>>],
    /// The index of the first kernel among the primes of the scheme.
    first_prime: usize,
    /// The threads that share each stage.
    workers: usize,
    /// How many runs the columns are cut into: a power of two.
    tasks: usize,
}

/// Cuts `len` items off the front of a slice.
#[inline]
fn cut<'a, T>(slice: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    let front;
    (front, *slice) = take(slice).split_at_mut(len);
    front
}

/// An empty slice for `list!`. A `const` block rejects a literal `&mut []`, but accepts this call.
const fn empty<'a, T>() -> &'a mut [T] {
    &mut []
}

/// Consecutive coefficients of the result that one task writes in order.
struct Segment<'a> {
    /// Positions in the transform.
    positions: Range<usize>,
    out: &'a mut [u8],
}

impl<'a, W: Pod + Send + Sync> Stages<'a, W> {
    pub fn new(scheme: &'a Scheme, kernels: &'a [Arc<dyn Kernel<W>>]) -> Self {
        Self {
            scheme,
            kernels,
            first_prime: 0,
            workers: if scheme.by_window { 1 } else { scheme.workers },
            tasks: scheme.tasks(),
        }
    }

    /// The same stages, for some of the primes.
    pub fn only(&self, primes: Range<usize>) -> Self {
        Self { first_prime: self.first_prime + primes.start, kernels: &self.kernels[primes], ..*self }
    }

    /// The scale that turns the products of kernel `index` into the residues that a `Batch` holds.
    pub fn scale(&self, index: usize) -> Scale {
        let (factor, prime) = (self.kernels[index].normalizer(self.scheme.layout.len()), self.first_prime + index);
        match self.scheme.primes {
            Primes::BuiltIn(count) => {
                Scale { factor: BUILT_IN[prime].mul(factor, CrtTable::of(count).inverses[prime]), plain: false }
            }
            _ => Scale { factor, plain: true },
        }
    }

    /// The columns in a run.
    fn run_len(&self) -> usize {
        self.scheme.layout.row_len >> self.tasks.trailing_zeros()
    }

    /// Cuts every row into `tasks` parts, and lists them in `runs`: first the part of each row for task 0, and so on.
    fn list_runs<'m>(&self, mut matrices: &'m mut [W], runs: &mut [&'m mut [W]]) {
        let rows = runs.len() >> self.tasks.trailing_zeros();
        for index in 0..rows {
            let mut row = cut(&mut matrices, self.scheme.layout.stride());
            (0..self.tasks).for_each(|task| runs[task * rows + index] = cut(&mut row, self.run_len()));
        }
    }

    /// The workspace of each thread.
    fn workspaces<'w>(&self, mut all: &'w mut [W]) -> impl ExactSizeIterator<Item = &'w mut [W]> + Send + use<'w, W> {
        let words = self.scheme.workspace_words();
        (0..self.workers).map(move |_| cut(&mut all, words))
    }

    /// Points each row of `strip` outside `stored` at its own part of `spare`.
    fn lend_rows<'s>(&self, strip: &mut [&'s mut [W]], stored: Range<usize>, mut spare: &'s mut [W]) {
        for index in (0..stored.start).chain(stored.end..strip.len()) {
            strip[index] = cut(&mut spare, self.scheme.layout.width);
        }
    }

    /// Packs the coefficients of `source` from `start` on, and runs the top layers. `matrices` gets the `wanted` rows.
    pub fn load(
        &self,
        source: &dyn Source<W>,
        start: isize,
        matrices: &mut [W],
        wanted: Range<usize>,
        workspaces: &mut [W],
    ) {
        let (layout, width, run_len) = (self.scheme.layout, self.scheme.layout.width, self.run_len());
        let end = source.len().saturating_add_signed(-start).min(layout.len());
        let filled = ((end + layout.row_len - 1) >> layout.row_len.trailing_zeros()).max(1);
        let (small, rows) = (matches!(self.scheme.primes, Primes::Small(_)), self.kernels.len() * wanted.len());
        list!(let runs = [empty::<W>(); self.tasks * rows], inline ALL_ROWS);
        self.list_runs(matrices, runs);
        let mut runs = runs;
        let runs = (0..self.tasks).map(move |task| (task * run_len, cut(&mut runs, rows)));
        threads::for_each_with(self.workspaces(workspaces), runs, |workspace, (first_column, run)| {
            let (spare, planes) = workspace.split_at_mut(layout.strip_words());
            let stride = filled * width;
            list!(let strip = [empty::<W>(); layout.padded_rows], inline MAX_ROWS);
            self.lend_rows(strip, wanted.clone(), spare);
            for column in (first_column..first_column + run_len).step_by(width) {
                let first = |row: usize| start + (row * layout.row_len + column) as isize;
                let planes = &mut planes[..if small { 0 } else { source.pieces() * stride }];
                if !small {
                    // Where a strip is the whole matrix, its rows follow each other in the operand.
                    let (reads, len) = if width == layout.row_len { (1, stride) } else { (filled, width) };
                    (0..reads).for_each(|row| read_padded(source, first(row), len, &mut planes[row * width..], stride));
                }
                for (prime, kernel) in self.kernels.iter().enumerate() {
                    for (row, stored) in strip[wanted.clone()].iter_mut().zip(&mut run[prime * wanted.len()..]) {
                        *row = cut(stored, width);
                    }
                    if small {
                        (0..filled).for_each(|row| read_padded(source, first(row), width, strip[row], width));
                    } else {
                        kernel.join_pieces(&mut strip[..filled], planes, stride, 1 << source.piece_bits());
                    }
                    kernel.forward_columns(strip, filled, wanted.clone());
                }
            }
        });
    }

    /// Returns the rows in a task, and each task's kernel and first node. A lone worker takes all the rows of a prime as
    /// one task, unless there are gaps between them.
    fn nodes(&self, rows: Range<usize>) -> (usize, impl Iterator<Item = (&dyn Kernel<W>, Nodes)> + Send) {
        let Layout { row_len, .. } = self.scheme.layout;
        let touching = self.scheme.layout.stride() == row_len && self.workers == 1;
        let firsts = rows.start..if touching { rows.start + 1 } else { rows.end };
        let nodes = self
            .kernels
            .iter()
            .flat_map(move |kernel| firsts.clone().map(move |first| (&**kernel, Nodes { first, len: row_len })));
        (if touching { rows.len() } else { 1 }, nodes)
    }

    /// Leaves the whole transforms of `source` in `matrices`.
    pub fn transform(&self, source: &dyn Source<W>, mut matrices: &mut [W], workspaces: &mut [W]) {
        let layout = self.scheme.layout;
        self.load(source, 0, matrices, 0..layout.rows, workspaces);
        let (together, nodes) = self.nodes(0..layout.rows);
        let rows = nodes.map(move |node| (node, cut(&mut matrices, together * layout.stride())));
        threads::for_each(self.workers, rows, |((kernel, nodes), row)| {
            kernel.forward(&mut row[..together * nodes.len], nodes)
        });
    }

    /// Multiplies `rows` of `a` by those of `b`. Both hold just those rows.
    pub fn multiply_rows(&self, mut a: &mut [W], mut b: Partner<W>, rows: Range<usize>) {
        let (layout, (together, nodes)) = (self.scheme.layout, self.nodes(rows));
        let (stride, len) = (together * layout.stride(), together * layout.row_len);
        let tasks = nodes.map(move |node| {
            let b = match &mut b {
                Partner::Same => Partner::Same,
                Partner::Pending(b) => Partner::Pending(&mut cut(b, stride)[..len]),
                Partner::Ready(b) => Partner::Ready(&b.split_off(..stride).expect("the factor has every row")[..len]),
            };
            (node, &mut cut(&mut a, stride)[..len], b)
        });
        threads::for_each(self.workers, tasks, |((kernel, nodes), a, b)| kernel.multiply(a, b, nodes));
    }

    /// Sets the rows of `sums` to the sum of the products of the `pairs`, which `transform` has left.
    pub fn sum_rows(&self, sums: &mut [W], pairs: &[[&[W]; 2]]) {
        let layout = self.scheme.layout;
        let (together, nodes) = self.nodes(0..layout.rows);
        let (stride, len) = (together * layout.stride(), together * layout.row_len);
        threads::for_each(
            self.workers,
            nodes.zip(sums.chunks_mut(stride)).enumerate(),
            |(index, ((kernel, nodes), sum))| kernel.sum_products(&mut sum[..len], pairs, index * stride, nodes),
        );
    }

    /// Undoes the top layers, and hands the coefficients at `positions` to `sink`. Returns the carry that leaves `out`.
    pub fn emit(
        &self,
        matrices: &mut [W],
        positions: Range<usize>,
        sink: &dyn Sink<W>,
        out: &mut [u8],
        workspaces: &mut [W],
    ) -> Carry {
        let (layout, tasks, run_len) = (self.scheme.layout, self.tasks, self.run_len());
        // A task writes one segment for each row. If one strip is the whole matrix, its rows make a single segment.
        let (each, span) = if layout.width == layout.row_len { (1, layout.len()) } else { (layout.rows, run_len) };
        let in_order = (0..each).flat_map(|row| (0..tasks).map(move |task| task * each + row));
        list!(let carries = [(0, NO_CARRY); tasks * each], inline MAX_ROWS);
        {
            list!(let segments = [Segment { positions: 0..0, out: empty() }; tasks * each], inline MAX_ROWS);
            let mut rest = &mut *out;
            for (index, start) in in_order.clone().zip((0..).step_by(span)) {
                let within = start.max(positions.start)..(start + span).min(positions.end);
                carries[index].0 = if within.is_empty() { 0 } else { within.end - positions.start };
                let len = sink.bytes(within.len()).min(rest.len());
                segments[index] = Segment { positions: within, out: cut(&mut rest, len) };
            }
            let rows = self.kernels.len() * layout.rows;
            list!(let runs = [empty::<W>(); tasks * rows], inline ALL_ROWS);
            self.list_runs(matrices, runs);
            let (mut runs, mut segments, mut carries) = (runs, segments, &mut *carries);
            let tasks = (0..tasks)
                .map(move |task| (task, cut(&mut runs, rows), cut(&mut segments, each), cut(&mut carries, each)));
            threads::for_each_with(self.workspaces(workspaces), tasks, |workspace, (task, run, segments, carries)| {
                self.emit_run(run, task * run_len, sink, segments, carries, workspace)
            });
        }
        settle(sink, out, in_order.map(|index| carries[index]).filter(|&(end, _)| end > 0))
    }

    fn emit_run(
        &self,
        run: &mut [&mut [W]],
        first_column: usize,
        sink: &dyn Sink<W>,
        segments: &mut [Segment],
        carries: &mut [(usize, Carry)],
        workspace: &mut [W],
    ) {
        let (layout, width, primes) = (self.scheme.layout, self.scheme.layout.width, self.kernels.len());
        let (spare, planes) = workspace.split_at_mut(layout.strip_words());
        // `strip` is one prime's strip with the spare rows. `strips` collects the stored rows of every prime.
        list!(let strips = [empty::<W>(); primes * layout.rows], inline ALL_ROWS);
        list!(let strip = [empty::<W>(); layout.padded_rows], inline MAX_ROWS);
        self.lend_rows(strip, 0..layout.rows, spare);
        for column in (first_column..first_column + self.run_len()).step_by(width) {
            for (prime, kernel) in self.kernels.iter().enumerate() {
                let rows = prime * layout.rows..(prime + 1) * layout.rows;
                strip.iter_mut().zip(&mut run[rows.clone()]).for_each(|(row, stored)| *row = cut(stored, width));
                kernel.inverse_columns(strip, layout.rows, self.scale(prime));
                strips[rows].swap_with_slice(&mut strip[..layout.rows]);
            }
            for row in 0..layout.rows {
                let (index, start) = (row.min(segments.len() - 1), row * layout.row_len + column);
                let Segment { positions, out } = &mut segments[index];
                let wanted = positions.start.saturating_sub(start)..positions.end.saturating_sub(start).min(width);
                if wanted.is_empty() {
                    continue;
                }
                let columns = wanted.start..wanted.end.next_multiple_of(GRAIN);
                let mut residues: [&[W]; MAX_PRIMES] = Default::default();
                (0..primes).for_each(|prime| residues[prime] = &strips[prime * layout.rows + row][columns.clone()]);
                let (len, workspace) = (wanted.len(), bytemuck::cast_slice_mut(planes));
                let bytes = sink.bytes(len).min(out.len());
                sink.emit(
                    Batch { residues: &residues[..primes], len, workspace },
                    cut(out, bytes),
                    &mut carries[index].1,
                );
            }
        }
    }
}

/// Reads `len` coefficients from `first` on, with zeros for those that the source lacks.
#[inline]
pub fn read_padded<W: Pod>(source: &dyn Source<W>, first: isize, len: usize, planes: &mut [W], stride: usize) {
    let before = (-first).clamp(0, len as isize) as usize;
    let start = first.max(0) as usize;
    let present = source.len().saturating_sub(start).min(len - before);
    if present < len {
        for piece in 0..source.pieces() {
            let plane = &mut planes[piece * stride..][..len];
            plane[..before].fill(W::zeroed());
            plane[before + present..].fill(W::zeroed());
        }
    }
    if present > 0 {
        source.read(start..start + present, &mut planes[before..], stride);
    }
}
