//! The choice of method for a product of natural numbers.

use super::blocks::lanes::BlockKind;
use super::transform::LimbScheme;
use super::{blocks, classical, wrapped};
use crate::engine::context::Resources;
use crate::engine::parts::Parts;
use crate::engine::planner::Pairing;
use crate::system::memory::Scratch;
use crate::{Backend, Error, thresholds};

/// A way to multiply limbs.
#[derive(Clone, Copy, Debug)]
pub enum LimbRoute {
    /// Schoolbook, Karatsuba or Toom-3, with this many limbs of scratch.
    Classical {
        scratch: usize,
    },
    /// Classical products of parts of both operands, for want of memory.
    ClassicalInParts {
        part: usize,
    },
    /// Schoolbook or Karatsuba on blocks of digits, with this many limbs of scratch.
    Blocks {
        scratch: usize,
    },
    Transforms(LimbScheme),
    /// A cyclic transform that is a little too short, and a product of the lowest limbs that undoes its wrapping.
    Wrapped(LimbScheme),
    /// Transforms of parts of both operands, for want of memory.
    TransformsInParts {
        scheme: LimbScheme,
        parts: Parts,
    },
}

const CLASSICAL: &str = "limbs: classical";
const CLASSICAL_IN_PARTS: &str = "limbs: classical in parts";
pub const BLOCKS: &str = "limbs: blocks";
const TRANSFORMS: &str = "limbs: transforms";
const WRAPPED: &str = "limbs: transforms, wrapped";
const PARKING: &str = "limbs: transforms, parking";
const TRANSFORMS_IN_PARTS: &str = "limbs: transforms in parts";

impl LimbRoute {
    #[cfg(test)]
    pub const NAMES: [&str; 7] =
        [CLASSICAL, CLASSICAL_IN_PARTS, BLOCKS, TRANSFORMS, WRAPPED, PARKING, TRANSFORMS_IN_PARTS];

    pub fn name(&self) -> &'static str {
        match self {
            Self::Classical { .. } => CLASSICAL,
            Self::ClassicalInParts { .. } => CLASSICAL_IN_PARTS,
            Self::Blocks { .. } => BLOCKS,
            Self::Transforms(LimbScheme { scheme, .. }) if scheme.parked > 0 => PARKING,
            Self::Transforms(_) => TRANSFORMS,
            Self::Wrapped(_) => WRAPPED,
            Self::TransformsInParts { .. } => TRANSFORMS_IN_PARTS,
        }
    }
}

/// The routes for short operands, which allocate nothing.
#[derive(Clone, Copy, Debug)]
pub enum ShortRoute {
    Schoolbook,
    /// With this many limbs of scratch, on the stack.
    Blocks {
        scratch: usize,
    },
}

/// The kind of blocks that `backend` has, if they beat limbs.
#[inline(always)]
fn suitable_blocks(backend: Backend, long: usize, short: usize, square: bool) -> Option<BlockKind> {
    BlockKind::of(backend).filter(|&kind| thresholds::limbs_in_blocks(kind == BlockKind::Madd, long, short, square))
}

/// Chooses the route for operands of `long` and `short` limbs if they are short. `backend` is asked only if it matters.
#[inline(always)]
pub fn choose_short(long: usize, short: usize, square: bool, backend: impl FnOnce() -> Backend) -> Option<ShortRoute> {
    // Floats take over later than the 52-bit multiplier does.
    if thresholds::limbs_in_blocks(true, long, short, square)
        && let Some(kind) = suitable_blocks(backend(), long, short, square)
    {
        let scratch = 2 * kind.lanes() * (kind.blocks(long) + kind.blocks(short));
        let fits = scratch <= blocks::STACK_SCRATCH && kind.is_schoolbook(kind.blocks(short), square);
        return fits.then_some(ShortRoute::Blocks { scratch });
    }
    classical::is_schoolbook(short, square).then_some(ShortRoute::Schoolbook)
}

/// Chooses the route for operands of `long` and `short` limbs, or the one that a test has `preferred`.
#[inline]
pub fn choose(
    long: usize,
    short: usize,
    square: bool,
    resources: Resources,
    preferred: Option<&str>,
) -> Result<LimbRoute, Error> {
    let (limit, backend, preferred) = (resources.limit, resources.backend, preferred.filter(|_| short > 0));
    let (transforms, blocks) = match preferred {
        Some(CLASSICAL) => (false, None),
        Some(BLOCKS) => (false, BlockKind::of(backend)),
        Some(TRANSFORMS | WRAPPED | PARKING) => (true, None),
        _ => (
            thresholds::limbs_transform(backend, long, short, square)
                && (limit >= thresholds::TRANSFORM_BYTES || 16 * short > limit),
            suitable_blocks(backend, long, short, square),
        ),
    };
    let without_transforms = || match blocks
        .filter(|kind| short <= kind.max_short())
        .map(|kind| blocks::scratch_len(kind, long, short, square))
    {
        Some(scratch) if 8 * scratch + Scratch::OVERHEAD <= limit => Ok(LimbRoute::Blocks { scratch }),
        _ => by_chains(long, short, limit),
    };
    if !transforms {
        return without_transforms();
    }
    let resources = if preferred == Some(PARKING) { Resources { comfortable: 1, ..resources } } else { resources };
    match by_transforms(long, short, square, resources, preferred) {
        // Small products need less memory without transforms, and are not much slower.
        Err(Error::MemoryLimit { needed, .. }) if short < thresholds::CLASSICAL_FALLBACK => without_transforms()
            .map_err(|error| match error {
                Error::MemoryLimit { needed: other, .. } => Error::MemoryLimit { needed: needed.min(other), limit },
                error => error,
            }),
        route => route,
    }
}

#[inline]
fn by_chains(long: usize, short: usize, limit: usize) -> Result<LimbRoute, Error> {
    let (room, scratch) = (limit.saturating_sub(Scratch::OVERHEAD) / 8, classical::scratch_len(long, short));
    if scratch <= room {
        return Ok(LimbRoute::Classical { scratch });
    }
    let needed = 8 * classical::scratch_for_parts(short.div_ceil(thresholds::MAX_PARTS)) + Scratch::OVERHEAD;
    let part = classical::longest_part(short, room).ok_or(Error::MemoryLimit { needed, limit })?;
    Ok(LimbRoute::ClassicalInParts { part })
}

fn by_transforms(
    long: usize,
    short: usize,
    square: bool,
    resources: Resources,
    preferred: Option<&str>,
) -> Result<LimbRoute, Error> {
    let pairing = if square { Pairing::Square } else { Pairing::Distinct };
    let whole = match LimbScheme::new(resources, long, short, pairing, None) {
        Ok(whole) => {
            let (most_excess, most_cost) = match preferred {
                Some(WRAPPED) => (short, u64::MAX),
                Some(TRANSFORMS | PARKING) => (0, 0),
                _ => (thresholds::most_wrapped(long + short), whole.scheme.cost),
            };
            return Ok(match wrapped::plan((long, short), pairing, resources, (most_excess, whole.scheme.cost)) {
                Some((cyclic, cost)) if cost < most_cost => LimbRoute::Wrapped(cyclic),
                _ => LimbRoute::Transforms(whole),
            });
        }
        Err(error) => error,
    };
    let plan = |Parts { a_len, b_len }| LimbScheme::for_parts(resources, a_len.max(b_len), a_len.min(b_len));
    let parts = Parts::cheapest(long, short, whole, &mut |parts| Ok(plan(parts)?.scheme.cost))?;
    Ok(LimbRoute::TransformsInParts { scheme: plan(parts)?, parts })
}

/// Roughly what a product of `a_len` by `b_len` limbs costs, in the planner's vector instructions.
pub fn cost(backend: Backend, a_len: u64, b_len: u64) -> u64 {
    let (long, short) = (a_len.max(b_len), a_len.min(b_len).max(1));
    let slowness = if backend == Backend::Portable { 4 } else { 1 };
    // Each cost is for one limb of the longer operand.
    let (schoolbook, karatsuba) = match backend {
        Backend::Avx512Ifma => (short.saturating_mul(3).min(short.saturating_add(6)), 8 * short.isqrt().max(10)),
        _ => (short.saturating_mul(3), 24 * short.isqrt().max(8)),
    };
    let per_limb = slowness * (40 + 8 * u64::from(short.ilog2()));
    let transforms = per_limb + per_limb.saturating_mul(short) / long.max(1);
    long.saturating_mul(schoolbook.min(karatsuba).min(transforms.max(120))).saturating_add(60)
}
