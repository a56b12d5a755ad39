//! The planner: a pure function from lengths to the cheapest scheme for a product.
//!
//! A cyclic transform of length `n` multiplies modulo `x^n - 1`. There are two ways to keep the wanted terms unspoilt:
//!
//! - one transform with `n >= a_len + b_len - 1`, in which nothing wraps round;
//! - a *window* of `n` coefficients that slides along `a`. Only its first `b_len - 1` results are spoilt, so each window
//!   yields `n - b_len + 1` terms, and `b` is transformed once for all.

use super::context::Resources;
use super::layout::{GRAIN, Layout, MIN_TRANSFORM};
use super::primes::Primes;
use super::scheme::{Scheme, Staging};
use crate::{Backend, Error, thresholds};
use core::ops::Range;

/// The most limbs or coefficients in a product. Every size that the planner computes then fits its type.
pub const MAX_LEN: usize = if usize::BITS < 64 { 1 << 24 } else { (1u64 << 34) as usize };

/// Refuses a product of more than `MAX_LEN`.
#[inline]
pub fn check_len(a_len: usize, b_len: usize) -> Result<(), Error> {
    let len = (a_len as u64).saturating_add(b_len as u64);
    if len > MAX_LEN as u64 { Err(Error::TooLarge { len, limit: MAX_LEN as u64 }) } else { Ok(()) }
}

/// How the second operand stands to the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Distinct,
    /// It is the first operand.
    Square,
    /// It is to be transformed once and kept, so that it costs nothing.
    Kept,
    /// A sum of this many products, whose operands are all kept. The caller's primes must hold the whole sum.
    Summed(usize),
}

impl Pairing {
    /// The products whose sum the primes must hold.
    pub fn products(self) -> usize {
        if let Self::Summed(products) = self { products } else { 1 }
    }
}

/// A product to plan.
#[derive(Clone, Debug)]
pub struct Shape {
    pub a_len: usize,
    pub b_len: usize,
    pub pairing: Pairing,
    /// The coefficients to compute.
    pub wanted: Range<usize>,
    /// If set, the product is modulo `x^cycle - 1`: a power of two, at least `MIN_TRANSFORM` and both lengths.
    pub cycle: Option<usize>,
    pub primes: Primes,
    /// The pieces that an input coefficient is read in.
    pub pieces: usize,
    /// How many residues can be parked in the bytes of one coefficient of the result: 0 if the product is added to it.
    pub room: usize,
}

/// Caps the `hint` for the length of the operands that a kept factor of `len` will meet. Any longer operand would get the
/// same windows, only more of them.
pub fn planned_len(len: usize, hint: usize) -> usize {
    hint.min((len + GRAIN).saturating_mul(256)).min(MAX_LEN.saturating_sub(len))
}

/// The work of a scheme, in vector instructions: butterflies and leaves for each stored vector, reading and lifting for
/// each coefficient that is read, reconstruction for each that is written, and set-up for each window and level of truncation.
fn estimate(scheme: &Scheme, shape: &Shape) -> u64 {
    let Scheme { layout, lanes, staging, .. } = *scheme;
    let (count, pieces, windows) = (scheme.primes.count() as u64, scheme.pieces as u64, scheme.windows as u64);
    let (stored, layers) = ((layout.rows * layout.row_len) as u64, (layout.len().ilog2() - lanes.ilog2()) as u64);
    let transforms = 2 * windows + (staging != Staging::Absent) as u64;
    let is_truncated = layout.rows < layout.padded_rows;
    let truncation = if is_truncated { (15 * layout.padded_rows / layout.rows - 10) as u64 * windows } else { 0 };
    let a_read = (shape.a_len + (scheme.windows - 1) * scheme.skip) as u64;
    let b_read = if staging == Staging::Absent { 0 } else { shape.b_len as u64 };
    let written = shape.wanted.len() as u64;
    let levels = if is_truncated { layout.padded_rows.ilog2().into() } else { 0 };
    let overhead = windows * (700 + count * (200 + 400 * levels)) + 500 * count + 1500;
    if let Primes::Small(_) = scheme.primes {
        let per_vector = transforms * layers * 13 / 2 + windows * (30 + 5 * lanes as u64) + truncation;
        return ((stored * per_vector + 8 * (a_read + b_read) + 20 * written) >> lanes.ilog2()) + overhead;
    }
    let per_vector = transforms * layers * 9 / 2 + windows * (16 + 4 * lanes as u64) + truncation;
    let reads = a_read + b_read * if staging == Staging::ByPrime { count } else { 1 };
    let lifts = (a_read + b_read) * count * (9 * pieces - 5);
    let vectors = count * stored * per_vector + lifts + written * count * (4 * count + 14);
    (vectors >> lanes.ilog2()) + pieces * (2 * reads + 5 * written) + overhead
}

/// The cheapest scheme so far, and the least memory that any has needed.
pub struct Search {
    resources: Resources,
    best: Option<(f64, Scheme)>,
    least_bytes: u64,
}

impl Search {
    pub fn new(resources: Resources) -> Self {
        Self { resources, best: None, least_bytes: u64::MAX }
    }

    /// Tries every layout that can compute `shape`.
    pub fn consider(&mut self, shape: &Shape) {
        let (wanted, layout) = (shape.wanted.len(), |len| Layout::holding(len, shape.primes.word_bytes()));
        if let Some(cycle) = shape.cycle {
            return self.consider_layout(shape, layout(cycle), 0, cycle);
        }
        // One transform holds the whole product. `a` is moved up, so that the first wanted term starts a grain.
        let skip = shape.wanted.start.next_multiple_of(GRAIN);
        let total = skip - shape.wanted.start + shape.a_len + shape.b_len - 1;
        self.consider_layout(shape, layout(total), skip, wanted);
        if let Pairing::Summed(_) = shape.pairing {
            return;
        }
        // Or windows slide along the first operand. Each advances by at least a third of its length.
        let skip = (shape.b_len - 1).next_multiple_of(GRAIN);
        let longest = (skip + GRAIN).saturating_mul(if shape.pairing == Pairing::Kept { 16 } else { 64 });
        let mut len = (skip + wanted.min(skip / 2).max(GRAIN)).next_power_of_two().max(MIN_TRANSFORM);
        while len < total && len <= longest {
            self.consider_layout(shape, layout(len), skip, len - skip);
            len *= 2;
        }
    }

    fn consider_layout(&mut self, shape: &Shape, layout: Layout, skip: usize, step: usize) {
        let Shape { primes, pieces, .. } = *shape;
        let Resources { backend, limit, comfortable, .. } = self.resources;
        let lanes = primes.lanes(backend);
        if !primes.has_roots(layout.len(), backend) {
            return;
        }
        let windows = if step >= shape.wanted.len() { 1 } else { shape.wanted.len().div_ceil(step) };
        // A square needs only one forward transform if `a`, like `b`, is not moved up to start a grain.
        let unmoved = windows == 1 && skip == shape.wanted.start;
        let parked = shape.room.min(primes.count() / 2);
        // Pairs of a staging and a count of parked primes, from the fastest to the one that needs least memory.
        let ways: &[(Staging, usize)] = match shape.pairing {
            Pairing::Kept | Pairing::Summed(_) => &[(Staging::Absent, 0)],
            Pairing::Square if unmoved => &[(Staging::Absent, 0), (Staging::Absent, parked)],
            _ if windows > 1 => &[(Staging::Together, 0)],
            _ if primes.count() > 1 => &[(Staging::Together, 0), (Staging::ByPrime, 0), (Staging::ByPrime, parked)],
            _ if layout.len() >= thresholds::STAGING_BY_HALF => &[(Staging::ByHalf, 0)],
            _ => &[(Staging::Together, 0)],
        };
        for &(staging, parked) in ways {
            let (workers, by_window) = (1, false);
            let mut scheme = Scheme {
                primes,
                pieces,
                layout,
                lanes,
                staging,
                parked,
                skip,
                step,
                windows,
                limit,
                workers,
                by_window,
                cost: 0,
            };
            scheme.cost = estimate(&scheme, shape);
            let mut bytes = scheme.bytes();
            if bytes > limit as u64 {
                // The narrowest strips need the least workspace, and take a little longer.
                (scheme.layout.width, scheme.cost) = (GRAIN, scheme.cost + scheme.cost / 16);
                bytes = scheme.bytes();
            }
            self.least_bytes = self.least_bytes.min(bytes);
            if bytes > limit as u64 {
                continue;
            }
            // Beyond what is comfortable, memory counts as much as time.
            let excess = if bytes <= comfortable as u64 { 1.0 } else { 1.0 + bytes as f64 / comfortable as f64 };
            let score = scheme.cost as f64 * excess;
            if self.best.is_none_or(|(best, _)| score < best) {
                self.best = Some((score, scheme));
            }
            if bytes <= comfortable as u64 {
                break;
            }
        }
    }

    /// Returns the cheapest scheme, for one thread.
    #[inline]
    pub fn finish(self) -> Result<Scheme, Error> {
        let needed = usize::try_from(self.least_bytes).unwrap_or(usize::MAX);
        self.best.map(|(_, scheme)| scheme).ok_or(Error::MemoryLimit { needed, limit: self.resources.limit })
    }
}

/// Returns the scheme that `plan` would for a whole product of `len` coefficients, if that is flat and has one piece and no
/// limit. It has no estimate of its cost.
#[inline(always)]
pub fn flat(primes: Primes, len: usize, pairing: Pairing, backend: Backend) -> Scheme {
    let scheme = Scheme {
        primes,
        pieces: 1,
        layout: Layout::holding(len, primes.word_bytes()),
        lanes: primes.lanes(backend),
        staging: if pairing == Pairing::Square { Staging::Absent } else { Staging::Together },
        parked: 0,
        skip: 0,
        step: len,
        windows: 1,
        limit: usize::MAX,
        workers: 1,
        by_window: false,
        cost: 0,
    };
    debug_assert!(scheme.is_flat());
    scheme
}

/// Returns the cheapest scheme for one shape.
#[inline]
pub fn plan(shape: &Shape, resources: Resources) -> Result<Scheme, Error> {
    let mut search = Search::new(resources);
    search.consider(shape);
    search.finish()
}
