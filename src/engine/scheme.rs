//! The way of one product through the engine, and the memory that it takes.

use super::layout::Layout;
use super::primes::Primes;
use super::reconstruct;
use crate::system::threads;
use crate::thresholds;

/// How the second operand goes through scratch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staging {
    /// It needs none: it is the first operand, or its transforms were kept.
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
    /// The primes that go first, and whose residues wait in the result's memory.
    pub parked: usize,
    /// Each window of the first operand yields the coefficients from `skip` to `skip + step` of its transform.
    /// Those below `skip` are unwanted, or spoilt by wrapping round.
    pub skip: usize,
    pub step: usize,
    pub windows: usize,
    pub workers: usize,
    /// Whether workers take whole windows, each in its own scratch, or share the stages of each.
    pub by_window: bool,
    /// An estimate of the work, in vector instructions.
    pub cost: u64,
}

impl Scheme {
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

    /// The words that one worker needs: a strip of spare rows, and the planes of either end. A small prime has two.
    pub fn workspace_words(&self) -> usize {
        let (strip, width) = (self.layout.strip_words(), self.layout.width);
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

    /// The runs of columns that the first and last stages are cut into.
    pub fn tasks(&self) -> usize {
        if self.workers == 1 || self.by_window {
            return 1;
        }
        (8 * self.workers).next_power_of_two().min(self.layout.row_len / self.layout.width)
    }

    /// The cost that falls to each worker.
    pub fn time(&self) -> u64 {
        if self.workers == 1 { self.cost } else { self.cost / self.workers as u64 }
    }

    pub fn alone(self) -> Self {
        Self { workers: 1, by_window: false, ..self }
    }

    /// The same scheme with as many workers as pay, up to `threads`, and fit in `limit` bytes.
    #[inline]
    pub fn shared(self, threads: usize, limit: usize) -> Self {
        let worthwhile = (self.cost / thresholds::COST_PER_THREAD).min(threads as u64) as usize;
        let most = if worthwhile > 1 { worthwhile.min(threads::available()) } else { 1 };
        let mut schemes = (2..most + 1).rev().map(|workers| {
            let large = self.cost / self.windows as u64 >= 4 * workers as u64 * thresholds::COST_PER_THREAD;
            let by_window = self.windows >= workers && (self.windows >= 8 * workers || !large);
            Self { workers, by_window, ..self }
        });
        schemes.find(|scheme| scheme.bytes() <= limit as u64).unwrap_or(self.alone())
    }
}
