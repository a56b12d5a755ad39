//! The choice of method for a product of natural numbers.

use super::classical;
use super::transform::Cutting;
use crate::arch::isa::Isa;
use crate::engine::context::Resources;
use crate::engine::planner::{self, Pairing};
use crate::system::memory::Scratch;
use crate::{Backend, Error, thresholds};

/// A way to multiply limbs.
#[derive(Clone, Copy, Debug)]
pub enum LimbRoute {
    /// Schoolbook, Karatsuba or Toom-3, with this many limbs of scratch.
    Classical {
        scratch: usize,
    },
    /// The same on parts of both operands, for want of memory.
    ClassicalInParts {
        part: usize,
    },
    Transforms(Cutting),
    /// The same on parts of both operands, for want of memory.
    TransformsInParts {
        cutting: Cutting,
        a_part: usize,
        b_part: usize,
    },
}

impl LimbRoute {
    pub const NAMES: [&str; 5] = [
        "limbs: classical",
        "limbs: classical in parts",
        "limbs: transforms",
        "limbs: transforms in parts",
        "limbs: transforms, parking",
    ];

    pub fn name(&self) -> &'static str {
        Self::NAMES[match self {
            Self::Classical { .. } => 0,
            Self::ClassicalInParts { .. } => 1,
            Self::Transforms(cutting) if cutting.scheme.parked > 0 => 4,
            Self::Transforms(_) => 2,
            Self::TransformsInParts { .. } => 3,
        }]
    }
}

/// Chooses the route for operands of `long` and `short` limbs, or the one that a test has `forced`.
#[inline]
pub fn choose(
    long: usize,
    short: usize,
    square: bool,
    resources: Resources,
    forced: Option<&str>,
) -> Result<LimbRoute, Error> {
    let limit = resources.limit;
    let pays = thresholds::limbs_transform(resources.isa.backend(), long, short, square)
        && (limit >= thresholds::TRANSFORM_BYTES || 16 * short > limit);
    let forces = |index: usize| forced == Some(LimbRoute::NAMES[index]) && short > 0;
    let resources = if forces(4) { Resources { comfortable: 1, ..resources } } else { resources };
    if forces(0) || !(pays || forces(2) || forces(4)) {
        return without_transforms(long, short, limit);
    }
    match by_transforms(long, short, square, resources) {
        // Small products need less memory without transforms, and are not much slower.
        Err(Error::MemoryLimit { needed, .. }) if short < thresholds::CLASSICAL_FALLBACK => {
            without_transforms(long, short, limit).map_err(|error| match error {
                Error::MemoryLimit { needed: other, .. } => Error::MemoryLimit { needed: needed.min(other), limit },
                error => error,
            })
        }
        route => route,
    }
}

#[inline]
fn without_transforms(long: usize, short: usize, limit: usize) -> Result<LimbRoute, Error> {
    let (room, scratch) = (limit.saturating_sub(Scratch::OVERHEAD) / 8, classical::scratch_len(long, short));
    if scratch <= room {
        return Ok(LimbRoute::Classical { scratch });
    }
    let needed = 8 * classical::scratch_for_parts(short.div_ceil(thresholds::MAX_PARTS)) + Scratch::OVERHEAD;
    let part = classical::longest_part(short, room).ok_or(Error::MemoryLimit { needed, limit })?;
    Ok(LimbRoute::ClassicalInParts { part })
}

fn by_transforms(long: usize, short: usize, square: bool, resources: Resources) -> Result<LimbRoute, Error> {
    let pairing = if square { Pairing::Square } else { Pairing::Distinct };
    let whole = match Cutting::new(resources, long, short, pairing, None) {
        Ok(cutting) => return Ok(LimbRoute::Transforms(cutting)),
        Err(error) => error,
    };
    let cutting = |a: usize, b: usize| Cutting::for_parts(resources, a.max(b), a.min(b));
    let (a_part, b_part) = planner::split(long, short, whole, |a, b| Ok(cutting(a, b)?.scheme.cost))?;
    Ok(LimbRoute::TransformsInParts { cutting: cutting(a_part, b_part)?, a_part, b_part })
}

/// Roughly what a product of so many limbs costs, in the planner's vector instructions.
pub fn cost(isa: Isa, a_len: u64, b_len: u64) -> u64 {
    let (long, short) = (a_len.max(b_len), a_len.min(b_len).max(1));
    let slowness = if isa.backend() == Backend::Portable { 4 } else { 1 };
    // For each limb of the longer operand.
    let (schoolbook, karatsuba) = (3 * short, 24 * short.isqrt().max(8));
    let transforms = slowness * (40 + 8 * u64::from(short.ilog2())) * (long + short) / long.max(1);
    long.saturating_mul(schoolbook.min(karatsuba).min(transforms.max(190))).saturating_add(60)
}
