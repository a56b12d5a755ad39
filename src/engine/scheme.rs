//! The way of one product through the engine, and the memory that it takes.

use super::layout::Layout;
use super::primes::Primes;
use super::reconstruct;
use crate::thresholds;
use core::ops::Range;

/// How the second operand goes through scratch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staging {
    /// It needs no scratch: it is the first operand, or its transforms were kept.
    Absent,
    /// For all primes at once, so it is read only once.
    Together,
    /// A prime at a time.
    ByPrime,
    /// Half the rows of the one prime at a time.
    ByHalf,
}

/// All that the planner decides about one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub primes: Primes,
    /// The most pieces that an input coefficient is read in.
    pub pieces: usize,
    pub layout: Layout,
    /// The words in a vector.
    pub lanes: usize,
    pub staging: Staging,
    /// How many primes go first, and have their residues wait in the result's memory.
    pub parked: usize,
    /// Each window yields the positions `skip..skip + step` of its cyclic product. The positions below `skip` are
    /// unwanted, or spoilt by wrapping round.
    pub skip: usize,
    pub step: usize,
    pub windows: usize,
    /// The bytes that the scheme may take, however many threads share it.
    pub limit: usize,
    /// The threads that share it. The planner leaves 1 here, and [`Scheme::shared`] adds the others.
    pub workers: usize,
    /// Whether workers take whole windows, each in its own scratch, or share the stages of each.
    pub by_window: bool,
    /// An estimate of the work, in vector instructions.
    pub cost: u64,
}

/// The most threads that pay for work of this cost: at least 1.
#[inline]
pub fn worthwhile_threads(cost: u64) -> usize {
    usize::try_from(cost / thresholds::COST_PER_THREAD).unwrap_or(usize::MAX).max(1)
}

impl Scheme {
    /// Whether each transform is one slice, which one thread takes from start to end.
    #[inline]
    pub fn is_flat(&self) -> bool {
        let is_whole = matches!(self.staging, Staging::Absent | Staging::Together) && self.parked == 0;
        self.layout.width == self.layout.row_len && self.workers == 1 && is_whole
    }

    /// The most coefficients that a sink gets at a time.
    #[inline]
    pub fn batch_len(&self) -> usize {
        if self.is_flat() { self.layout.len().min(thresholds::FLAT_BATCH) } else { self.layout.width }
    }

    /// The same scheme with one strip, if that is then flat, and still short enough for the cache and the limit.
    #[inline]
    pub fn flattened(self) -> Self {
        let staging = if self.staging == Staging::ByHalf { Staging::Together } else { self.staging };
        let flat = Self { layout: Layout { width: self.layout.row_len, ..self.layout }, staging, ..self };
        let is_short = self.layout.len() * self.primes.word_bytes() <= thresholds::FLAT_BYTES;
        if is_short && flat.is_flat() && (self.limit == usize::MAX || flat.bytes() <= self.limit as u64) {
            flat
        } else {
            self
        }
    }

    /// Words for the residues of one window.
    pub fn window_words(&self) -> usize {
        (self.primes.count() - self.parked) * self.layout.words()
    }

    pub fn staging_words(&self) -> usize {
        match self.staging {
            Staging::Absent => 0,
            Staging::Together => self.window_words(),
            Staging::ByPrime => self.layout.words(),
            Staging::ByHalf => self.layout.padded_rows / 2 * self.layout.stride(),
        }
    }

    /// The words that one worker needs: a strip for the rows that are not stored, and the planes that a source fills or
    /// that a sink reads, whichever are larger. A small prime needs no source planes, and two sink planes of `i64`.
    pub fn workspace_words(&self) -> usize {
        let (strip, width) = (self.layout.strip_words(), self.batch_len().max(self.layout.width));
        match self.primes {
            Primes::Small(_) => strip + 4 * (width + 2 * reconstruct::MARGIN),
            _ => strip + (self.pieces * strip).max(reconstruct::workspace_words(width) + self.parked * width),
        }
    }

    pub fn windows_at_once(&self) -> usize {
        if self.by_window { self.workers } else { 1 }
    }

    pub fn scratch_bytes(&self) -> u64 {
        let windows = self.window_words() as u64 * self.windows_at_once() as u64;
        let words = windows + self.staging_words() as u64 + (self.workspace_words() * self.workers) as u64;
        words * self.primes.word_bytes() as u64
    }

    /// A bound on all that the product allocates: scratch, tables, and lists of rows and carries.
    pub fn bytes(&self) -> u64 {
        let count = self.primes.count() as u64;
        let all = self.layout.len() >> self.lanes.trailing_zeros() >> 1;
        let twiddles = all.min(1024) + all / 1024 + 64;
        let tables = count * (4 * twiddles * self.primes.word_bytes()) as u64;
        let lists = (self.layout.padded_rows * self.tasks() * self.windows_at_once()) as u64 * (256 + 32 * count);
        let overflow = (8 * self.parked * self.layout.width) as u64;
        self.scratch_bytes() + tables + lists + overflow + 4096 * self.workers as u64 + 256 * self.windows as u64
    }

    /// The tasks that the first and last stages are cut into, each a run of strips: a power of two.
    pub fn tasks(&self) -> usize {
        if self.workers == 1 || self.by_window {
            return 1;
        }
        (8 * self.workers).next_power_of_two().min(self.layout.row_len / self.layout.width)
    }

    /// The position in the first operand at which the window of this `index` starts, if `wanted` are the coefficients
    /// of the product. It is negative if zeros come first.
    pub fn window_start(&self, wanted: &Range<usize>, index: usize) -> isize {
        (wanted.start + index * self.step) as isize - self.skip as isize
    }

    /// The positions of `wanted` coefficients in the transform of the window of this `index`.
    pub fn window_positions(&self, wanted: &Range<usize>, index: usize) -> Range<usize> {
        self.skip..self.skip + self.step.min(wanted.len() - index * self.step)
    }

    /// The cost that falls to each worker, if `threads` are at hand.
    #[inline]
    pub fn time(&self, threads: usize) -> u64 {
        if threads == 1 { self.cost } else { self.cost / self.shared(threads).workers as u64 }
    }

    /// The same scheme with up to `threads` workers: as many as pay, and fit its limit.
    #[inline]
    pub fn shared(self, threads: usize) -> Self {
        let mut schemes = (2..threads.min(worthwhile_threads(self.cost)) + 1).rev().map(|workers| {
            // Whole windows need no meeting between stages, but few large ones would divide unevenly.
            let large = self.cost / self.windows as u64 >= 4 * workers as u64 * thresholds::COST_PER_THREAD;
            let by_window = self.windows >= workers && (self.windows >= 8 * workers || !large);
            Self { workers, by_window, ..self }
        });
        schemes.find(|scheme| scheme.bytes() <= self.limit as u64).unwrap_or(self)
    }
}
