//! Running a plan: scratch, windows, and the staging of the second operand.

use super::plan::{Plan, Resources, Staging};
use super::primes::Primes;
use super::reconstruct::{Reconstruct, Several, Single};
use super::stages::Stages;
use super::{Sink, Source};
use crate::kernel::product::{Factor, Kernel};
use crate::system::memory::Scratch;
use crate::system::threads;
use crate::{Backend, Context, Error, thresholds};
use alloc::{sync::Arc, vec::Vec};
use bytemuck::Pod;
use core::ops::Range;

/// The second operand of a product.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Same,
    Source(&'a dyn Source),
    Spectrum(&'a Spectrum),
}

/// The transforms of an operand, kept for many products under one plan.
pub struct Spectrum {
    residues: Scratch,
    plan: Plan,
    /// The backend decides the form of the residues.
    backend: Backend,
}

impl Spectrum {
    /// Whether `context`, which may not be the one that made it, can use it.
    pub fn suits(&self, context: &Context) -> bool {
        self.backend == context.backend() && self.plan.alone().bytes() <= context.memory_limit as u64
    }

    /// Whether it beats a fresh product for a result of `len`, when it was made for `planned_len`.
    pub fn pays(&self, len: usize, planned_len: usize) -> bool {
        self.plan.windows > 1 || len >= planned_len - planned_len / 3
    }

    /// Its plan, with the workers that `context` has.
    pub fn plan_for(&self, context: &Context) -> Plan {
        self.plan.shared(context.threads, context.memory_limit)
    }
}

impl Context {
    /// What a product may use, given the bytes of its result.
    pub(crate) fn resources(&self, result_bytes: usize) -> Resources {
        let comfortable =
            thresholds::RETAINED_BYTES.max((result_bytes / 10).saturating_mul(thresholds::SCRATCH_TENTHS));
        Resources { isa: self.isa, threads: self.threads, comfortable, limit: self.memory_limit }
    }

    fn reserve(&mut self, plan: &Plan) -> Result<(), Error> {
        self.scratch(usize::try_from(plan.scratch_bytes()).unwrap_or(usize::MAX)).map(drop)
    }

    fn wide_kernels(&mut self, plan: &Plan) -> Vec<Arc<dyn Kernel<u64>>> {
        plan.primes.moduli().iter().map(|&prime| self.kernels.wide(prime, plan.layout.len())).collect()
    }

    /// Transforms `source` for products under `plan`.
    pub(crate) fn spectrum(&mut self, plan: &Plan, source: &dyn Source) -> Result<Spectrum, Error> {
        let mut residues = Scratch::default();
        residues.reserve(plan.window_words() * plan.primes.word_bytes())?;
        self.reserve(plan)?;
        if let Primes::Narrow(prime) = plan.primes {
            let kernels = [self.kernels.narrow(prime, plan.layout.len())];
            transform(plan, &kernels, source, residues.words_mut(), self.scratch.words_mut());
        } else {
            let kernels = self.wide_kernels(plan);
            transform(plan, &kernels, source, residues.words_mut(), self.scratch.words_mut());
        }
        Ok(Spectrum { residues, plan: *plan, backend: self.backend() })
    }

    /// Hands the `wanted` coefficients of a product to `sink`. Returns the carry that leaves the last of them.
    pub(crate) fn convolve<S: Sink>(
        &mut self,
        plan: &Plan,
        (a, b): (&dyn Source, Operand),
        wanted: Range<usize>,
        sink: &S,
        out: &mut [S::Item],
    ) -> Result<S::Carry, Error> {
        self.reserve(plan)?;
        let (isa, len, target) = (self.isa, plan.layout.len(), sink.target());
        let job = Job { plan, a, b, wanted, sink };
        if let Primes::Narrow(prime) = plan.primes {
            let kernels = [self.kernels.narrow(prime, len)];
            let single = Single::new(isa, &*kernels[0], plan.primes, len, target);
            return Ok(job.run(&kernels, &single, out, self.scratch.words_mut()));
        }
        let kernels = self.wide_kernels(plan);
        let reconstruct: &dyn Reconstruct<u64> = match plan.primes {
            Primes::Wide(_) => &Several::new(isa, &kernels, len, target),
            _ => &Single::new(isa, &*kernels[0], plan.primes, len, target),
        };
        Ok(job.run(&kernels, reconstruct, out, self.scratch.words_mut()))
    }
}

fn stages<'a, W>(plan: &'a Plan, kernels: &'a [Arc<dyn Kernel<W>>]) -> Stages<'a, W> {
    Stages { kernels, moduli: plan.primes.moduli(), layout: plan.layout, pieces: plan.pieces, tasks: plan.tasks() }
}

fn transform<W: Pod + Send + Sync>(
    plan: &Plan,
    kernels: &[Arc<dyn Kernel<W>>],
    source: &dyn Source,
    out: &mut [W],
    workspaces: &mut [i64],
) {
    let (stages, out) = (stages(plan, kernels), &mut out[..plan.window_words()]);
    let workspaces = &mut workspaces[..plan.workers.min(stages.tasks) * plan.layout.workspace(plan.pieces)];
    stages.load(source, 0, out, 0..plan.layout.rows, workspaces);
    stages.forward_rows(out, plan.workers);
}

/// Leaves the product of the window of `a` from `start` and of `b` in `window`, all but its top layers.
fn multiply_window<W: Pod + Send + Sync>(
    stages: &Stages<W>,
    (a, start): (&dyn Source, isize),
    b: Second<W>,
    window: &mut [W],
    workspaces: &mut [i64],
) {
    let layout = stages.layout;
    let (rows, workers) = (0..layout.rows, workspaces.len() / layout.workspace(stages.pieces));
    stages.load(a, start, window, rows.clone(), workspaces);
    let (source, staging, stage) = match b {
        Second::Same => return stages.multiply_rows(window, Factor::Same, rows, workers),
        Second::Ready(b) => return stages.multiply_rows(window, Factor::Ready(b), rows, workers),
        Second::Staged(source, staging, stage) => (source, staging, stage),
    };
    let mut step = |stages: &Stages<W>, window: &mut [W], rows: Range<usize>| {
        stages.load(source, 0, stage, rows.clone(), workspaces);
        stages.multiply_rows(window, Factor::Pending(stage), rows, workers);
    };
    match staging {
        Staging::ByPrime => {
            for (prime, matrix) in window.chunks_exact_mut(layout.words()).enumerate() {
                step(&stages.only(prime), matrix, rows.clone());
            }
        }
        Staging::ByHalf => {
            let half = layout.padded_rows / 2;
            let (low, high) = window.split_at_mut(half * layout.stride());
            step(stages, low, 0..half);
            step(stages, high, half..layout.rows);
        }
        Staging::Together | Staging::Absent => step(stages, window, rows),
    }
}

/// The second operand, as one window sees it.
enum Second<'a, W> {
    Same,
    Ready(&'a [W]),
    Staged(&'a dyn Source, Staging, &'a mut [W]),
}

struct Job<'a, S> {
    plan: &'a Plan,
    a: &'a dyn Source,
    b: Operand<'a>,
    wanted: Range<usize>,
    sink: &'a S,
}

impl<S: Sink> Job<'_, S> {
    fn run<W: Pod + Send + Sync>(
        &self,
        kernels: &[Arc<dyn Kernel<W>>],
        reconstruct: &dyn Reconstruct<W>,
        out: &mut [S::Item],
        scratch: &mut [i64],
    ) -> S::Carry {
        let (plan, stages) = (self.plan, stages(self.plan, kernels));
        let (workspaces, words) = scratch.split_at_mut(plan.workers * plan.layout.workspace(plan.pieces));
        let (stage, windows) = bytemuck::cast_slice_mut(words).split_at_mut(plan.staging_words());
        let windows = &mut windows[..plan.windows_at_once() * plan.window_words()];
        let count = |index: usize| plan.step.min(self.wanted.len() - index * plan.step);
        let run_window = |index: usize, b: Second<W>, window: &mut [W], workspaces: &mut [i64], out: &mut [S::Item]| {
            let start = (self.wanted.start + index * plan.step) as isize - plan.skip as isize;
            multiply_window(&stages, (self.a, start), b, window, workspaces);
            stages.emit(window, reconstruct, plan.skip..plan.skip + count(index), self.sink, out, workspaces)
        };
        let ready = match self.b {
            Operand::Same => return run_window(0, Second::Same, windows, workspaces, out),
            Operand::Source(b) if plan.windows == 1 => {
                return run_window(0, Second::Staged(b, plan.staging, stage), windows, workspaces, out);
            }
            Operand::Source(b) => {
                transform(plan, kernels, b, stage, workspaces);
                stage
            }
            Operand::Spectrum(b) => b.residues.words(),
        };
        let total = self.wanted.len().div_ceil(plan.step);
        let mut carries: Vec<_> =
            (0..total).map(|index| (index * plan.step + count(index), S::Carry::default())).collect();
        let states = windows
            .chunks_exact_mut(plan.window_words())
            .zip(workspaces.chunks_exact_mut(workspaces.len() / plan.windows_at_once()));
        let tasks = out.chunks_mut(self.sink.items(plan.step)).zip(&mut carries).enumerate();
        threads::for_each_with(states, tasks, |(window, workspaces), (index, (out, (_, carry)))| {
            *carry = run_window(index, Second::Ready(ready), window, workspaces, out);
        });
        super::settle(self.sink, out, carries.into_iter())
    }
}
