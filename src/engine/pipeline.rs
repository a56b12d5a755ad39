//! Running a scheme: scratch, windows, and the staging of the second operand.

use super::context::Context;
use super::ends::{Batch, Carry, Sink, Source, settle};
use super::kept::KeptTransform;
use super::parking::{Fetch, Park, Parking};
use super::primes::Primes;
use super::reconstruct::{Digits, Reconstruction, Target};
use super::scheme::{Scheme, Staging};
use super::stages::Stages;
use crate::Error;
use crate::kernel::cache::Kernels;
use crate::kernel::product::{Kernel, Partner};
use crate::system::threads;
use crate::word::Unsigned;
use alloc::{sync::Arc, vec::Vec};
use bytemuck::Pod;
use core::ops::Range;

/// A word that the engine holds residues in: `u32` for `Primes::Small`, and `u64` for the others.
pub trait EngineWord: Unsigned + Pod {
    /// The kernel of each prime of `scheme`.
    fn kernels<'a>(cache: &'a mut Kernels, scheme: &Scheme) -> &'a [Arc<dyn Kernel<Self>>];
    /// `Reconstruction::digits_or_residues`, for code that serves both words.
    fn join<'a>(reconstruction: &Reconstruction, batch: Batch<'a, Self>) -> Digits<'a>;
}

impl EngineWord for u32 {
    #[cfg_attr(on_demand, inline)]
    fn kernels<'a>(cache: &'a mut Kernels, scheme: &Scheme) -> &'a [Arc<dyn Kernel<u32>>] {
        core::slice::from_ref(cache.kernel32(scheme.primes.moduli()[0], scheme.layout.len()))
    }

    fn join<'a>(_: &Reconstruction, _: Batch<'a, u32>) -> Digits<'a> {
        unreachable!("a small prime is the only prime of its product")
    }
}

impl EngineWord for u64 {
    fn kernels<'a>(cache: &'a mut Kernels, scheme: &Scheme) -> &'a [Arc<dyn Kernel<u64>>] {
        match scheme.primes {
            Primes::BuiltIn(_) => cache.built_in(scheme.primes.moduli(), scheme.layout.len()),
            _ => core::slice::from_ref(cache.kernel64(scheme.primes.moduli()[0], scheme.layout.len())),
        }
    }

    #[cfg_attr(on_demand, inline)]
    fn join<'a>(reconstruction: &Reconstruction, batch: Batch<'a, u64>) -> Digits<'a> {
        reconstruction.digits_or_residues(batch)
    }
}

/// The second operand of a product.
pub enum Multiplier<'a, S: ?Sized> {
    /// Under `Staging::Absent` the product is a square, and this source is not read.
    Source(&'a S),
    Kept(&'a KeptTransform),
}

impl Context {
    /// Returns the stages of `scheme`, and its scratch.
    pub(super) fn stages<'a, W: EngineWord>(
        &'a mut self,
        scheme: &'a Scheme,
    ) -> Result<(Stages<'a, W>, &'a mut [W]), Error> {
        self.scratch(usize::try_from(scheme.scratch_bytes()).unwrap_or(usize::MAX))?;
        Ok((Stages::new(scheme, W::kernels(&mut self.kernels, scheme)), self.scratch.words_mut()))
    }

    /// The constants that take the residues of a scheme on built-in primes to `target`.
    pub(crate) fn reconstruction(&self, scheme: &Scheme, target: Target) -> Reconstruction {
        Reconstruction::new(self.isa, scheme.primes.count(), target)
    }

    /// Hands the `wanted` coefficients of a product to `sink`. Returns the carry that leaves the last of them.
    #[inline(never)]
    pub(crate) fn convolve<W: EngineWord>(
        &mut self,
        scheme: &Scheme,
        (a, b): (&dyn Source<W>, Multiplier<dyn Source<W> + '_>),
        wanted: Range<usize>,
        sink: &dyn Sink<W>,
        out: &mut [u8],
    ) -> Result<Carry, Error> {
        let adapted;
        // A kept transform fixes the layout.
        let scheme = match (self.threads_for(scheme.cost), &b) {
            (1, Multiplier::Kept(_)) => scheme,
            (1, _) if scheme.is_flat() => scheme,
            (threads, _) => {
                adapted = if threads == 1 { scheme.flattened() } else { scheme.shared(threads) };
                &adapted
            }
        };
        let (stages, scratch) = self.stages(scheme)?;
        if scheme.is_flat() {
            return Ok(convolve_flat(&stages, (a, b), wanted, (sink, out), scratch));
        }
        let (workspaces, scratch) = scratch.split_at_mut(scheme.workers * scheme.workspace_words());
        let (stage, windows) = scratch.split_at_mut(scheme.staging_words());
        let windows = &mut windows[..scheme.windows_at_once() * scheme.window_words()];
        let (rows, positions) = (0..scheme.layout.rows, |index| scheme.window_positions(&wanted, index));
        let transformed = match b {
            Multiplier::Kept(b) => b.residues(),
            Multiplier::Source(b) if scheme.windows > 1 => {
                stages.transform(b, stage, workspaces);
                stage
            }
            Multiplier::Source(b) => {
                let mut round = |stages: &Stages<W>, sink: &dyn Sink<W>| {
                    let window = &mut windows[..stages.kernels.len() * scheme.layout.words()];
                    stages.load(a, scheme.window_start(&wanted, 0), window, rows.clone(), workspaces);
                    multiply_staged(stages, window, b, stage, workspaces);
                    stages.emit(window, positions(0), sink, out, workspaces)
                };
                if scheme.parked == 0 {
                    return Ok(round(&stages, sink));
                }
                let parking = Parking::new(sink, scheme.parked, scheme.layout.width);
                round(&stages.only(0..scheme.parked), &Park(&parking));
                return Ok(round(&stages.only(scheme.parked..scheme.primes.count()), &Fetch(&parking)));
            }
        };
        let run_window = |index: usize, window: &mut [W], workspaces: &mut [W], out: &mut [u8]| {
            stages.load(a, scheme.window_start(&wanted, index), window, rows.clone(), workspaces);
            stages.multiply_rows(window, Partner::Ready(transformed), rows.clone());
            stages.emit(window, positions(index), sink, out, workspaces)
        };
        if wanted.len() <= scheme.step {
            return Ok(run_window(0, &mut windows[..scheme.window_words()], workspaces, out));
        }
        let ends = (0..wanted.len().div_ceil(scheme.step)).map(|index| index * scheme.step + positions(index).len());
        let mut carries: Vec<_> = ends.map(|end| (end, Carry::default())).collect();
        let states = windows
            .chunks_exact_mut(scheme.window_words())
            .zip(workspaces.chunks_exact_mut(workspaces.len() / scheme.windows_at_once()));
        let tasks = out.chunks_mut(sink.bytes(scheme.step)).zip(&mut carries).enumerate();
        threads::for_each_with(states, tasks, |(window, workspaces), (index, (out, (_, carry)))| {
            *carry = run_window(index, window, workspaces, out);
        });
        Ok(settle(sink, out, carries.into_iter()))
    }
}

/// `Context::convolve`, for a flat scheme.
#[inline(always)]
fn convolve_flat<W: EngineWord>(
    stages: &Stages<W>,
    (a, b): (&dyn Source<W>, Multiplier<dyn Source<W> + '_>),
    wanted: Range<usize>,
    (sink, out): (&dyn Sink<W>, &mut [u8]),
    scratch: &mut [W],
) -> Carry {
    let scheme = stages.scheme;
    if let (Multiplier::Source(b), Staging::Together, 1) = (&b, scheme.staging, scheme.windows) {
        stages.stage_flat(*b, scratch);
    }
    let (stage, scratch) = scratch.split_at_mut(scheme.staging_words());
    let mut b = match b {
        Multiplier::Kept(b) => Partner::Ready(b.residues()),
        Multiplier::Source(_) if scheme.staging == Staging::Absent => Partner::Same,
        Multiplier::Source(_) if scheme.windows == 1 => Partner::Pending(stage),
        Multiplier::Source(b) => {
            stages.transform(b, stage, scratch);
            Partner::Ready(stage)
        }
    };
    let mut run_window = |index: usize, out: &mut [u8]| {
        let (a, b) = ((a, scheme.window_start(&wanted, index)), b.part(0..scheme.window_words()));
        stages.multiply_flat(a, b, scheme.window_positions(&wanted, index), (sink, out), scratch)
    };
    if wanted.len() <= scheme.step {
        return run_window(0, out);
    }
    let mut earlier = Carry::default();
    for (index, out) in out.chunks_mut(sink.bytes(scheme.step)).enumerate() {
        let mut carry = run_window(index, out);
        sink.pass_through(&earlier, out, &mut carry);
        earlier = carry;
    }
    earlier
}

/// Multiplies `window` by `b`, which is loaded into `stage` whole or in parts, as the scheme's staging says.
fn multiply_staged<W: EngineWord>(
    stages: &Stages<W>,
    window: &mut [W],
    b: &dyn Source<W>,
    stage: &mut [W],
    workspaces: &mut [W],
) {
    let layout = stages.scheme.layout;
    let mut step = |stages: &Stages<W>, window: &mut [W], rows: Range<usize>| {
        stages.load(b, 0, stage, rows.clone(), workspaces);
        stages.multiply_rows(window, Partner::Pending(stage), rows);
    };
    match stages.scheme.staging {
        Staging::Absent => stages.multiply_rows(window, Partner::Same, 0..layout.rows),
        Staging::Together => step(stages, window, 0..layout.rows),
        Staging::ByPrime => {
            for (prime, matrix) in window.chunks_exact_mut(layout.words()).enumerate() {
                step(&stages.only(prime..prime + 1), matrix, 0..layout.rows);
            }
        }
        Staging::ByHalf => {
            let half = layout.padded_rows / 2;
            let (low, high) = window.split_at_mut(half * layout.stride());
            step(stages, low, 0..half);
            step(stages, high, half..layout.rows);
        }
    }
}
