//! The planner: a pure function from lengths to the cheapest way through a product.

use super::layout::{GRAIN, Layout};
use super::primes::Primes;
use crate::arch::isa::Isa;
use crate::{Error, thresholds};
use core::ops::Range;

/// The most limbs or coefficients in a product. Every size that the planner computes then fits its type.
pub const MAX_LEN: usize = if usize::BITS < 64 { 1 << 24 } else { (1u64 << 34) as usize };

/// Refuses a product of more than `MAX_LEN`.
pub fn check_len(a_len: usize, b_len: usize) -> Result<(), Error> {
    let len = (a_len as u64).saturating_add(b_len as u64);
    if len > MAX_LEN as u64 { Err(Error::TooLarge { len, limit: MAX_LEN as u64 }) } else { Ok(()) }
}

/// What the second operand is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Second {
    Distinct,
    Same,
    /// To be transformed once and kept, so that it costs nothing.
    Prepared,
}

/// A product to plan.
#[derive(Clone, Debug)]
pub struct Shape {
    pub a_len: usize,
    pub b_len: usize,
    pub second: Second,
    /// The coefficients to compute.
    pub wanted: Range<usize>,
    /// If set, the product is modulo `x^cycle - 1`: a power of two, at least `2 * GRAIN` and both lengths.
    pub cycle: Option<usize>,
    pub primes: Primes,
    /// The pieces that an input coefficient is read in.
    pub pieces: usize,
}

/// What a product may use.
#[derive(Clone, Copy)]
pub struct Resources {
    pub isa: Isa,
    /// The most threads. The pool is asked for its size only when threads would pay.
    pub threads: usize,
    /// Plans within this many bytes are preferred.
    pub comfortable: usize,
    pub limit: usize,
}

/// How the second operand goes through scratch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staging {
    /// It needs none: it is the first operand, or prepared.
    Absent,
    /// For all primes at once, so it is read only once.
    Together,
    /// A prime at a time.
    ByPrime,
    /// Half the rows of the one prime at a time.
    ByHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub primes: Primes,
    pub pieces: usize,
    pub layout: Layout,
    /// The words in a vector.
    pub lanes: usize,
    pub staging: Staging,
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

impl Plan {
    /// Words for the residues of one window.
    pub fn window_words(&self) -> usize {
        self.primes.count() * self.layout.words()
    }

    pub fn staging_words(&self) -> usize {
        match self.staging {
            Staging::Absent => 0,
            Staging::Together => self.window_words(),
            Staging::ByPrime => self.layout.words(),
            Staging::ByHalf => self.layout.padded_rows / 2 * self.layout.stride(),
        }
    }

    pub fn windows_at_once(&self) -> usize {
        if self.by_window { self.workers } else { 1 }
    }

    pub fn scratch_bytes(&self) -> u64 {
        let words = self.window_words() as u64 * self.windows_at_once() as u64 + self.staging_words() as u64;
        words * self.primes.word_bytes() as u64 + (8 * self.layout.workspace(self.pieces) * self.workers) as u64
    }

    /// A bound on all that the product allocates: scratch, tables, and lists of rows and carries.
    pub fn bytes(&self) -> u64 {
        let count = self.primes.count() as u64;
        let all = self.layout.len() / self.lanes / 2;
        let twiddles = all.min(1024) + all / 1024 + 64;
        let tables = count * (4 * twiddles * self.primes.word_bytes()) as u64;
        let lists = (self.layout.padded_rows * self.tasks() * self.windows_at_once()) as u64 * (256 + 32 * count);
        self.scratch_bytes() + tables + lists + 4096 * self.workers as u64 + 256 * self.windows as u64
    }

    /// The runs of columns that the first and last stages are cut into.
    pub fn tasks(&self) -> usize {
        if self.workers == 1 || self.by_window {
            return 1;
        }
        (8 * self.workers).next_power_of_two().min(self.layout.row_len / self.layout.width)
    }

    pub fn alone(self) -> Self {
        Self { workers: 1, by_window: false, ..self }
    }

    /// The same plan with as many workers as pay, up to `threads`, and fit in `limit` bytes.
    pub fn shared(self, threads: usize, limit: usize) -> Self {
        let worthwhile = (self.cost / thresholds::COST_PER_THREAD).min(threads as u64) as usize;
        let most = if worthwhile > 1 { worthwhile.min(crate::system::threads::available()) } else { 1 };
        let mut plans = (2..=most).rev().map(|workers| {
            let large = self.cost / self.windows as u64 >= 4 * workers as u64 * thresholds::COST_PER_THREAD;
            let by_window = self.windows >= workers && (self.windows >= 8 * workers || !large);
            Self { workers, by_window, ..self }
        });
        plans.find(|plan| plan.bytes() <= limit as u64).unwrap_or(self.alone())
    }

    fn estimate(&self, shape: &Shape) -> u64 {
        let lanes = self.lanes;
        let (count, pieces, windows) = (self.primes.count() as u64, self.pieces as u64, self.windows as u64);
        let (stored, layers) =
            ((self.layout.rows * self.layout.row_len) as u64, (self.layout.len() / lanes).ilog2() as u64);
        let transforms = 2 * windows + (shape.second == Second::Distinct) as u64;
        let truncation = if self.layout.rows < self.layout.padded_rows { 6 * windows } else { 0 };
        let per_vector = transforms * layers * 9 / 2 + windows * (16 + 4 * lanes as u64) + truncation;
        let a_read = (shape.a_len + (self.windows - 1) * self.skip) as u64;
        let b_read = if shape.second == Second::Distinct { shape.b_len as u64 } else { 0 };
        let reads = a_read + b_read * if self.staging == Staging::ByPrime { count } else { 1 };
        let written = shape.wanted.len() as u64;
        let lifts = (a_read + b_read) * count * (9 * pieces - 5);
        let vectors = count * stored * per_vector + lifts + written * count * (4 * count + 14);
        let overhead = windows * (self.layout.rows as u64 * (100 * count + 200) + 1000);
        (vectors >> lanes.ilog2()) + pieces * (2 * reads + 7 * written) + overhead
    }
}

/// The cheapest plan so far, and the least memory that any has needed.
pub struct Search {
    resources: Resources,
    best: Option<(u64, Plan)>,
    least_bytes: u64,
}

impl Search {
    pub fn new(resources: Resources) -> Self {
        Self { resources, best: None, least_bytes: u64::MAX }
    }

    /// Tries every way through `shape`.
    pub fn consider(&mut self, shape: &Shape) {
        let wanted = shape.wanted.len();
        if let Some(cycle) = shape.cycle {
            return self.consider_layout(shape, Layout::holding(cycle), 0, cycle);
        }
        // One transform holds the whole product, moved up a little to align what is wanted.
        let skip = shape.wanted.start.next_multiple_of(GRAIN);
        let total = skip - shape.wanted.start + shape.a_len + shape.b_len - 1;
        self.consider_layout(shape, Layout::holding(total), skip, wanted);
        // Or cyclic transforms slide along the first operand, each by a third of its length at least.
        let skip = (shape.b_len - 1).next_multiple_of(GRAIN);
        let mut len = (skip + wanted.min(skip / 2).max(GRAIN)).next_power_of_two().max(2 * GRAIN);
        while len < total && len <= 64 * (skip + GRAIN) && shape.second != Second::Same {
            self.consider_layout(shape, Layout::holding(len), skip, len - skip);
            len *= 2;
        }
    }

    fn consider_layout(&mut self, shape: &Shape, layout: Layout, skip: usize, step: usize) {
        let (primes, pieces) = (shape.primes, shape.pieces);
        let lanes = if let Primes::Narrow(_) = primes {
            self.resources.isa.narrow_lanes()
        } else {
            self.resources.isa.wide_lanes()
        };
        if (layout.len() / lanes).ilog2() > primes.moduli()[0].two_adicity() {
            return;
        }
        let windows = if step >= shape.wanted.len() { 1 } else { shape.wanted.len().div_ceil(step) };
        let stagings: &[Staging] = match shape.second {
            Second::Same | Second::Prepared => &[Staging::Absent],
            Second::Distinct if windows > 1 => &[Staging::Together],
            Second::Distinct if primes.count() == 1 => &[Staging::ByHalf],
            Second::Distinct => &[Staging::Together, Staging::ByPrime],
        };
        for &staging in stagings {
            let mut plan = Plan {
                primes,
                pieces,
                layout,
                lanes,
                staging,
                skip,
                step,
                windows,
                workers: 1,
                by_window: false,
                cost: 0,
            };
            plan.cost = plan.estimate(shape);
            let mut bytes = plan.bytes();
            if bytes > self.resources.limit as u64 {
                // The narrowest strips need the least workspace, and take a little longer.
                (plan.layout.width, plan.cost) = (GRAIN, plan.cost + plan.cost / 16);
                bytes = plan.bytes();
            }
            self.least_bytes = self.least_bytes.min(bytes);
            if bytes > self.resources.limit as u64 {
                continue;
            }
            let comfortable = bytes <= self.resources.comfortable as u64;
            let score = if comfortable { plan.cost } else { plan.cost * 2 };
            if self.best.is_none_or(|(best, _)| score < best) {
                self.best = Some((score, plan));
            }
            if comfortable {
                break;
            }
        }
    }

    /// Returns the cheapest plan, with as many workers as pay and fit.
    pub fn finish(self) -> Result<Plan, Error> {
        let Resources { threads, limit, .. } = self.resources;
        let needed = usize::try_from(self.least_bytes).unwrap_or(usize::MAX);
        let (_, plan) = self.best.ok_or(Error::MemoryLimit { needed, limit })?;
        Ok(plan.shared(threads, limit))
    }
}

/// Chooses the lengths of the parts that two operands are cut into, when their product does not fit the memory
/// limit. `whole` is why it does not, and `cost` plans the product of two parts.
pub fn split(
    a_len: usize,
    b_len: usize,
    whole: Error,
    mut cost: impl FnMut(usize, usize) -> Result<u64, Error>,
) -> Result<(usize, usize), Error> {
    let Error::MemoryLimit { needed, limit } = whole else { return Err(whole) };
    let (mut best, mut least) = (None::<(u64, (usize, usize))>, needed);
    for b_parts in 1..=thresholds::MAX_PARTS.min(b_len) {
        let b_part = b_len.div_ceil(b_parts);
        let even = a_len.div_ceil(b_part);
        for a_parts in [1, even.div_ceil(2), (2 * even).div_ceil(3), even.max(2) - 1, even, even + 1, even + even / 2] {
            let a_part = a_len.div_ceil(a_parts);
            match cost(a_part, b_part) {
                Ok(cost) => {
                    let candidate = (cost.saturating_mul(a_parts as u64 * b_parts as u64), (a_part, b_part));
                    best = Some(best.map_or(candidate, |best| best.min(candidate)));
                }
                Err(Error::MemoryLimit { needed, .. }) => least = least.min(needed),
                Err(error) => return Err(error),
            }
        }
    }
    best.map(|(_, parts)| parts).ok_or(Error::MemoryLimit { needed: least, limit })
}
