//! The choice of method for a product of polynomials: a pure function of its description.
//!
//! Costs are in the engine's unit, a vector instruction, of which a processor runs about two in a cycle.

use super::description::{Description, Destination, Extent, Form, sum_bits};
use super::part::Wrap;
use super::schoolbook::{self, Accumulator};
use super::{carryless, wide_schoolbook};
use crate::engine::array::Domain;
use crate::engine::array_ends;
use crate::engine::context::Resources;
use crate::engine::kept::{KeptTransform, Reuse};
use crate::engine::layout::{GRAIN, MIN_TRANSFORM};
use crate::engine::parts::Parts;
use crate::engine::planner::{self, Pairing, Shape};
use crate::engine::primes::Primes;
use crate::engine::scheme::Scheme;
use crate::natural::mul::route::cost as limbs_cost;
use crate::system::memory::STACK_WORDS;
use crate::word::Modulus;
use crate::{Backend, Error};

/// A way to compute a product.
#[derive(Clone, Copy, Debug)]
pub enum Route {
    /// By the definition, on terms of at most one limb.
    Schoolbook(Accumulator),
    /// By the definition, on terms of a few limbs.
    WideSchoolbook,
    /// Modulo 2, on 64 terms to a word.
    Carryless,
    Transforms(Scheme),
    /// By transforms that wrap round as the result does.
    CyclicTransforms(Scheme),
    /// For want of memory: each part of the shorter operand adds its share to one part of the result at a time.
    TransformsInParts {
        scheme: Scheme,
        parts: Parts,
    },
    /// By the transforms that were kept of the second operand.
    KeptTransforms(Scheme),
    /// As one product of integers.
    Kronecker,
    /// As products of groups of terms that are alike in size and near each other.
    Apart,
}

impl Route {
    #[cfg(test)]
    pub const NAMES: [&str; 14] = [
        CHECKED,
        SHORT,
        "schoolbook",
        "schoolbook in lanes",
        "wide schoolbook",
        "carry-less",
        "transforms by a small prime",
        "transforms by the modulus",
        "transforms by built-in primes",
        "cyclic transforms",
        IN_PARTS,
        "kept transforms",
        "Kronecker",
        "apart",
    ];

    #[inline]
    pub fn is_by_transforms(&self) -> bool {
        !matches!(self, Self::Schoolbook(_) | Self::WideSchoolbook | Self::Carryless | Self::Kronecker | Self::Apart)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Schoolbook(accumulator) if accumulator.in_lanes() => "schoolbook in lanes",
            Self::Schoolbook(_) => "schoolbook",
            Self::WideSchoolbook => "wide schoolbook",
            Self::Carryless => "carry-less",
            Self::Transforms(Scheme { primes: Primes::Small(_), .. }) => "transforms by a small prime",
            Self::Transforms(Scheme { primes: Primes::Own(_), .. }) => "transforms by the modulus",
            Self::Transforms(_) => "transforms by built-in primes",
            Self::CyclicTransforms(_) => "cyclic transforms",
            Self::TransformsInParts { .. } => IN_PARTS,
            Self::KeptTransforms(_) => "kept transforms",
            Self::Kronecker => "Kronecker",
            Self::Apart => "apart",
        }
    }
}

/// A route, and the most coefficients that it is to put in a buffer at a time.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub route: Route,
    pub run: usize,
    /// The estimated work of each thread. It is 0 or 1 if the route was not chosen by its cost.
    pub cost: u64,
}

/// Up to this many pairs and terms, checking each sum is cheaper than measuring the operands.
const CHECKED_PAIRS: usize = 100;
const CHECKED_TERMS: usize = 32;
/// Up to this many pairs of terms, no set-up pays.
const FEW_PAIRS: u64 = 40;
/// Up to this many residues in each operand, sums in lanes beat all else.
const SHORT_RESIDUES: usize = 112;
/// Up to this many terms in each operand, a transform modulo a small prime is flat, and too short for a second thread.
const FLAT_TERMS: usize = 4096;
/// What the shortest transforms cost.
const LEAST_TRANSFORMS: u64 = 3000;
/// The cost of a route that must be taken, unless a test prefers another.
const UNBEATABLE: u64 = 1;
const IN_PARTS: &str = "transforms in parts";
/// Terms this narrow waste too little of a table to be taken apart.
pub const ALWAYS_EVEN_BITS: u64 = 256;

/// The route of `schoolbook::few`, which is tried before a product is described.
pub const CHECKED: &str = "checked schoolbook";

/// Whether to try `CHECKED` on the whole product of operands of these lengths, whose type is of `words` or is wider.
#[inline(always)]
pub fn is_checked(words: bool, a_len: usize, b_len: usize, preferred: Option<&str>) -> bool {
    let (pairs, terms) = (a_len.saturating_mul(b_len), a_len + b_len);
    let few = if words {
        pairs <= CHECKED_PAIRS && terms <= CHECKED_TERMS
    } else {
        a_len.max(b_len) <= schoolbook::few::MAX_WIDE_TERMS
    };
    pairs > 0 && preferred.map_or(few, |name| name == CHECKED)
}

/// The route of `schoolbook::short`, which is tried before a product is described.
pub const SHORT: &str = "short schoolbook";

/// The accumulator with which to try `SHORT`, for operands of these lengths. The part must not wrap.
#[inline(always)]
pub fn short(
    a_len: usize,
    b_len: usize,
    modulus: Modulus,
    backend: Backend,
    preferred: Option<&str>,
) -> Option<Accumulator> {
    let (accumulator, fewest_pairs, most_terms) = match (modulus.value.ilog2() + 1, backend) {
        (..=31, Backend::Portable) => return None,
        (..=31, _) => (Accumulator::LaneResidues, 64, SHORT_RESIDUES),
        (_, Backend::Avx512Ifma) => (Accumulator::LaneDigits, CHECKED_PAIRS, 96),
        // Two words hold a sum of 64 products of 61 bits by 61.
        (..=61, _) => (Accumulator::TwoWords, CHECKED_PAIRS, 64),
        _ => return None,
    };
    let pairs = (a_len.max(b_len) <= most_terms).then(|| a_len * b_len)?;
    preferred.map_or(pairs > fewest_pairs, |name| name == SHORT && pairs > 0).then_some(accumulator)
}

/// Whether to try `SHORT` on the whole, exact product of words into `i64`.
#[inline(always)]
pub fn is_short_exact(a_len: usize, b_len: usize, backend: Backend, preferred: Option<&str>) -> bool {
    let most_terms = match backend {
        Backend::Avx512Ifma | Backend::Avx512 => schoolbook::short::MAX_EXACT_TERMS,
        Backend::Avx2 => 32,
        _ => 0,
    };
    let pairs = if a_len.max(b_len) <= most_terms { a_len * b_len } else { 0 };
    preferred.map_or(pairs > 30, |name| name == SHORT && pairs > 0)
}

/// The scheme for the whole product of operands of these lengths, if one flat transform modulo the modulus itself is sure to
/// be best, so that the product need not be described. `is_prime` is asked last.
#[inline(always)]
pub fn flat(
    (long, short): (usize, usize),
    pairing: Pairing,
    modulus: Modulus,
    resources: &Resources,
    is_prime: impl FnOnce() -> bool,
) -> Option<Scheme> {
    (short > SHORT_RESIDUES && long <= FLAT_TERMS.min(3 * short) && resources.limit == usize::MAX).then_some(())?;
    let primes @ Primes::Small(_) = Primes::of_modulus(modulus, long + short - 1, resources.backend)? else {
        return None;
    };
    is_prime().then(|| planner::flat(primes, long + short - 1, pairing, resources.backend))
}

/// Whether the route is the same whatever the sizes of the terms, so that they need not be measured.
#[inline(always)]
pub fn ignores_sizes(prime: Modulus, a_len: usize, b_len: usize, backend: Backend) -> bool {
    a_len.min(b_len) >= 128
        && matches!(Primes::of_modulus(prime, a_len + b_len + GRAIN, backend), Some(Primes::Small(_)))
}

/// Chooses the cheapest route that fits `resources`, or the one that a test has `preferred`, if that applies.
///
/// The range of the selection is not empty. `kept` are transforms of the second operand.
#[inline(always)]
pub fn choose(
    product: &Description,
    kept: Option<&KeptTransform>,
    resources: &Resources,
    preferred: Option<&'static str>,
) -> Result<Choice, Error> {
    let few = product.form == Form::Words && pairs(product) <= FEW_PAIRS && preferred.is_none();
    if few && let Some(accumulator) = scalar_accumulator(product) {
        return Ok(Choice { route: Route::Schoolbook(accumulator), run: stack_run(product), cost: 0 });
    }
    compare(product, kept, resources, preferred)
}

/// As [`choose`], but offers every route even for a few pairs of terms.
#[cfg_attr(on_demand, inline)]
pub fn compare(
    product: &Description,
    kept: Option<&KeptTransform>,
    resources: &Resources,
    preferred: Option<&'static str>,
) -> Result<Choice, Error> {
    let (mut cheapest, whole) = (Cheapest { best: None, cost: u64::MAX, preferred }, product.selection.range.len());
    offer_schoolbooks(product, resources.backend, &mut cheapest);
    if cheapest.is_below(LEAST_TRANSFORMS) {
        return cheapest.finish(|| unreachable!("a route was offered"));
    }
    planner::check_len(product.a.len, product.b.len)?;
    let beside_buffers = without(resources, buffer_bytes(product, whole, true));
    if let Some(Reuse { scheme, as_planned }) =
        kept.and_then(|kept| kept.reuse(product.demand(), product.selection.filled(), &beside_buffers))
    {
        cheapest.offer(Route::KeptTransforms(scheme), whole, scheme.time(resources.threads));
        if as_planned && preferred.is_none() {
            return cheapest.finish(|| unreachable!("a route was offered"));
        }
    }
    offer_others(product, resources, &mut cheapest);
    let refusal = offer_transforms(product, resources, &mut cheapest).err();
    cheapest.finish(|| refusal.expect("transforms or Kronecker's method apply to any product"))
}

/// The best of the routes offered.
struct Cheapest {
    best: Option<Choice>,
    cost: u64,
    preferred: Option<&'static str>,
}

impl Cheapest {
    #[inline(always)]
    fn offer(&mut self, route: Route, run: usize, cost: u64) {
        let cost = if self.prefers(route.name()) { 0 } else { cost.clamp(1, u64::MAX - 1) };
        if cost < self.cost {
            (self.best, self.cost) = (Some(Choice { route, run, cost }), cost);
        }
    }

    #[inline(always)]
    fn prefers(&self, name: &str) -> bool {
        cfg!(test) && self.preferred == Some(name)
    }

    /// Whether the best route so far costs less than `cost`, so that dearer ones need not be offered.
    fn is_below(&self, cost: u64) -> bool {
        self.cost < cost && self.preferred.is_none()
    }

    #[inline(always)]
    fn finish(self, refusal: impl FnOnce() -> Error) -> Result<Choice, Error> {
        self.best.ok_or_else(refusal)
    }
}

/// A bound on the pairs of terms that are multiplied by the definition.
#[inline]
fn pairs(product: &Description) -> u64 {
    let ([long, short], range) = (product.sorted(), &product.selection.range);
    let rows = short.len as u64;
    let rectangle = rows.saturating_mul(long.len.min(range.len()) as u64);
    // Term `i` of the shorter operand meets at most `range.end - i` terms of the longer.
    let reached = rows.min(range.end as u64);
    let trapezium = reached.saturating_mul(range.end as u64 - reached.saturating_sub(1) / 2);
    rectangle.min(trapezium)
}

/// How many coefficients a schoolbook product computes at a time. Its buffers then fit the stack, and any memory limit.
#[inline]
fn stack_run(product: &Description) -> usize {
    if product.out_size() <= 32 { STACK_WORDS / 4 } else { STACK_WORDS / 16 }
}

/// The bytes of the buffers for converting and for wrapping `run` coefficients. A memory limit counts them only for words.
fn buffer_bytes(product: &Description, run: usize, wraps_itself: bool) -> usize {
    let converted = if let Destination::Buffer(_) = product.destination { run.min(product.selection.len) } else { 0 };
    let wrapped = if product.selection.wrap.is_some() && !wraps_itself { run } else { 0 };
    let bytes = (converted + wrapped).saturating_mul(product.out_size()).saturating_add(8);
    if product.form == Form::Words && converted + wrapped > 0 { bytes } else { 0 }
}

/// What is left of `resources` beside a buffer.
fn without(resources: &Resources, bytes: usize) -> Resources {
    let limit = if resources.limit == usize::MAX { usize::MAX } else { resources.limit.saturating_sub(bytes) };
    Resources { limit, ..*resources }
}

#[inline(always)]
fn scalar_accumulator(product: &Description) -> Option<Accumulator> {
    // Residues are not negative, so a product is below its power of two.
    let terms = product.a.len.min(product.b.len).next_power_of_two();
    let sums_fit = |bits| schoolbook::product_bits(product) + u64::from(terms.ilog2()) <= bits;
    match (product.domain, product.out_size()) {
        (Domain::Modular(_), _) if sums_fit(64) => Some(Accumulator::Word),
        (Domain::Modular(modulus), _) if modulus.value >> 62 == 0 && sums_fit(128) => Some(Accumulator::TwoWords),
        (Domain::Modular(_), _) => Some(Accumulator::ThreeWords),
        (Domain::Wrapping, ..=8) => Some(Accumulator::Word),
        (Domain::Wrapping, 16) if product.a.bits.max(product.b.bits) < 64 => Some(Accumulator::TwoWords),
        (Domain::Wrapping, _) => None,
    }
}

#[inline(always)]
fn lane_accumulator(product: &Description, backend: Backend) -> Option<Accumulator> {
    let (bits, size) = (schoolbook::total_bits(product), product.out_size());
    match product.domain {
        _ if backend.lanes64() == 1 => None,
        Domain::Modular(modulus) if modulus.value >> 31 == 0 => Some(Accumulator::LaneResidues),
        Domain::Modular(_) => (backend == Backend::Avx512Ifma).then_some(Accumulator::LaneDigits),
        Domain::Wrapping if size > 8 => None,
        Domain::Wrapping if size <= 4 || bits < 32 => Some(Accumulator::Lanes32),
        // NEON has no wide multiplier.
        Domain::Wrapping => (backend.lanes64() >= 4).then_some(Accumulator::Lanes64),
    }
}

#[cfg_attr(on_demand, inline)]
fn offer_schoolbooks(product: &Description, backend: Backend, cheapest: &mut Cheapest) {
    let ([long, short], pairs, outputs) = (product.sorted(), pairs(product), product.selection.range.len() as u64);
    let (modular, run) = (product.domain != Domain::Wrapping, stack_run(product));
    if product.form == Form::Words {
        for accumulator in [scalar_accumulator(product), lane_accumulator(product, backend)] {
            let Some(accumulator) = accumulator.filter(|accumulator| short.len <= accumulator.max_short()) else {
                continue;
            };
            // Costs for four pairs in one lane of 64 bits, and for a coefficient. Loads of 512 bits straddle cache lines.
            let wide = backend.lanes64() == 8;
            let (pairs_cost, output) = match accumulator {
                Accumulator::Word => (12, if modular { 20 } else { 12 }),
                Accumulator::TwoWords => {
                    (if backend == Backend::Portable { 12 } else { 16 }, if modular { 24 } else { 14 })
                }
                Accumulator::ThreeWords => {
                    if backend == Backend::Portable {
                        (16, 36)
                    } else {
                        (26, 60)
                    }
                }
                Accumulator::LaneDigits => (48, 24),
                Accumulator::Lanes32 => (8, 2),
                Accumulator::Lanes64 => (if wide { 12 } else { 20 }, 2),
                Accumulator::LaneResidues => match (schoolbook::total_bits(product), schoolbook::product_bits(product))
                {
                    (..=32, _) => (8, 3),
                    (..=64, _) => (if wide { 9 } else { 7 }, 4),
                    (_, ..=60) => (if wide { 11 } else { 10 }, 4),
                    _ => (18, 4),
                },
            };
            let cost = if accumulator.in_lanes() {
                // Blocks of coefficients overhang both ends of the longer operand.
                let padded = pairs + 24 * short.len as u64;
                ((pairs_cost * padded / 4) >> backend.lanes64().ilog2()) + output * (outputs + 16) + 250
            } else {
                pairs_cost * pairs / 4 + output * outputs
            };
            cheapest.offer(Route::Schoolbook(accumulator), run, cost);
        }
    }
    let limbs = long.bits.max(short.bits).div_ceil(64).max(1);
    let fits = limbs <= wide_schoolbook::MAX_LIMBS as u64 && short.len <= wide_schoolbook::MAX_SHORT;
    if fits && !modular && product.out_size() >= 8 {
        let cost = pairs * (3 * limbs * limbs + 3) + (outputs + (long.len + short.len) as u64) * (10 + 10 * limbs);
        cheapest.offer(Route::WideSchoolbook, run, cost);
    }
}

/// Offers the methods for special domains and for large terms.
#[cfg_attr(on_demand, inline)]
fn offer_others(product: &Description, resources: &Resources, cheapest: &mut Cheapest) {
    let (Description { a, b, domain, .. }, whole, backend) =
        (product, product.selection.range.len(), resources.backend);
    let (terms, outputs) = ((a.len + b.len) as u64, whole as u64);
    if matches!(domain, Domain::Modular(modulus) if modulus.value == 2)
        && resources.carryless
        && carryless::bytes(a.len, b.len) <= without(resources, buffer_bytes(product, whole, false)).limit
    {
        let cost = 700 * carryless::block_products(a.len, b.len) + 2 * (terms + outputs) + 1000;
        cheapest.offer(Route::Carryless, whole, cost);
    }
    if product.form == Form::Words {
        return;
    }
    let slot = sum_bits(a.bits, b.bits, a.len.min(b.len)) + 1;
    if slot <= 8 * product.out_size() as u64 {
        let limbs = |extent: &Extent| (extent.len as u64).saturating_mul(slot).div_ceil(64);
        let packing = (terms + outputs).saturating_mul(100 + slot / 16);
        cheapest.offer(Route::Kronecker, whole, limbs_cost(backend, limbs(a), limbs(b)).saturating_add(packing));
    }
    if product.form == Form::Loose && (a.bits.max(b.bits) > ALWAYS_EVEN_BITS || cheapest.prefers(Route::Apart.name())) {
        // What `apart` saves depends on where the terms lie, which is not described here. It is always taken for operands
        // that would waste a table, since it falls back to one table if that is cheapest.
        let folds = product.selection.wrap.is_some() && a.len.max(b.len) > 2 * product.selection.len;
        let wasteful =
            |extent: &Extent| (extent.len as u64).saturating_mul(extent.bits.div_ceil(64)) / 4 > extent.limbs;
        let (fewer, more) = (a.nonzero.min(b.nonzero) as u64, a.nonzero.max(b.nonzero) as u64);
        let by_pairs = fewer.saturating_mul(more.min(outputs)).saturating_mul(pair_cost(backend, a, b));
        cheapest.offer(Route::Apart, whole, if folds || wasteful(a) || wasteful(b) { UNBEATABLE } else { by_pairs });
    }
}

/// What it costs to multiply one average term by another, and add the product to a sum.
pub fn pair_cost(backend: Backend, a: &Extent, b: &Extent) -> u64 {
    let [x, y] = [a, b].map(|extent| extent.limbs.div_ceil(extent.nonzero.max(1) as u64));
    limbs_cost(backend, x, y).saturating_add(200 + 4 * (x + y))
}

/// The cheapest primes for a product by transforms of at most `len`, unless its terms are too large for the engine.
/// `b_len` is the length of the operand that windows do not slide along.
#[cfg_attr(on_demand, inline)]
fn primes(product: &Description, b_len: usize, len: usize, backend: Backend) -> Option<Primes> {
    let Description { a, b, domain, .. } = *product;
    let bits = [a, b].map(|extent| domain.centred_bits(extent.bits));
    let covering = (bits[0].max(bits[1]) <= array_ends::MAX_BITS)
        .then(|| Primes::covering((bits[0] + bits[1]) as u32, a.len.min(b.len), len))?;
    let (Domain::Modular(modulus), true) = (domain, product.prime) else { return covering };
    // Windows need only a transform of twice the second operand.
    let least = len.min((2 * b_len + 2 * GRAIN).next_power_of_two());
    Primes::cheaper(Primes::of_modulus(modulus, least, backend), covering)
}

/// The length of a cyclic transform that gives the wrapped result by itself, if there is one.
fn cycle(product: &Description) -> Option<usize> {
    let (len, longest) = (product.selection.len, product.a.len.max(product.b.len));
    let suits = len.is_power_of_two() && len >= MIN_TRANSFORM && longest <= len;
    (suits && product.selection.wrap == Some(Wrap::Adding)).then_some(len)
}

/// The product as the engine sees it, with operands of `lengths`.
#[cfg_attr(on_demand, inline)]
fn shape(
    product: &Description,
    (a_len, b_len): (usize, usize),
    cycle: Option<usize>,
    backend: Backend,
) -> Option<Shape> {
    let len = cycle.unwrap_or((a_len + b_len + GRAIN).next_power_of_two().max(MIN_TRANSFORM));
    let primes = primes(product, cycle.unwrap_or(b_len), len, backend)?;
    let pieces = array_ends::pieces(primes, product.domain.centred_bits(product.a.bits.max(product.b.bits)));
    let pairing = if product.square { Pairing::Square } else { Pairing::Distinct };
    let wanted = cycle.map_or(product.selection.range.clone(), |len| 0..len);
    Some(Shape { a_len, b_len, pairing, wanted, cycle, primes, pieces, room: 0 })
}

/// Offers whole transforms, or else transforms in parts. Fails if not even those fit the memory limit.
#[cfg_attr(on_demand, inline)]
fn offer_transforms(product: &Description, resources: &Resources, cheapest: &mut Cheapest) -> Result<(), Error> {
    let ([long, short], whole) = (product.sorted(), product.selection.range.len());
    let Some(plain) = shape(product, (long.len, short.len), None, resources.backend) else { return Ok(()) };
    // Plans within what buffers of `run` coefficients leave of the limit. A refusal names the limit with the buffers.
    let plan = |shape: &Shape, run: usize| {
        let buffers = buffer_bytes(product, run, shape.cycle.is_some());
        planner::plan(shape, without(resources, buffers)).map_err(|error| match error {
            Error::MemoryLimit { needed, .. } => {
                Error::MemoryLimit { needed: needed.saturating_add(buffers), limit: resources.limit }
            }
            error => error,
        })
    };
    let cyclic = cycle(product).and_then(|len| shape(product, (long.len, short.len), Some(len), resources.backend));
    if let Some(Ok(scheme)) = cyclic.map(|shape| plan(&shape, whole)) {
        cheapest.offer(Route::CyclicTransforms(scheme), whole, scheme.time(resources.threads));
    }
    let refusal = match plan(&plain, whole) {
        Ok(scheme) => {
            cheapest.offer(Route::Transforms(scheme), whole, scheme.time(resources.threads));
            if !cheapest.prefers(IN_PARTS) {
                return Ok(());
            }
            None
        }
        Err(error) => Some(error),
    };
    // `run` terms of the result, from `b_len` of the shorter operand, need `run + b_len - 1` of the longer: a middle product.
    let plan_parts = |Parts { a_len: run, b_len }| {
        let a_len = run + b_len - 1;
        plan(&Shape { a_len, b_len, pairing: Pairing::Distinct, wanted: b_len - 1..a_len, ..plain.clone() }, run)
    };
    let parts = match refusal {
        Some(refusal) => Parts::cheapest(whole, short.len, refusal, &mut |parts| Ok(plan_parts(parts)?.cost))?,
        None => Parts { a_len: whole.div_ceil(3), b_len: short.len.div_ceil(2) },
    };
    let (scheme, count) = (plan_parts(parts)?, (whole.div_ceil(parts.a_len) * short.len.div_ceil(parts.b_len)) as u64);
    let cost = scheme.time(resources.threads).saturating_mul(count);
    cheapest.offer(Route::TransformsInParts { scheme, parts }, parts.a_len, cost);
    Ok(())
}

/// The scheme under which to keep the transforms of the second operand, unless a schoolbook product is cheaper.
#[cfg_attr(on_demand, inline)]
pub fn scheme_to_keep(product: &Description, resources: &Resources) -> Option<Scheme> {
    let mut cheapest = Cheapest { best: None, cost: u64::MAX, preferred: None };
    offer_schoolbooks(product, resources.backend, &mut cheapest);
    if cheapest.is_below(LEAST_TRANSFORMS) {
        return None;
    }
    let cycle = if product.selection.wrap.is_some() { Some(cycle(product)?) } else { None };
    let shape = shape(product, (product.a.len, product.b.len), cycle, resources.backend)?;
    let scheme = planner::plan(&Shape { pairing: Pairing::Kept, ..shape }, *resources).ok()?;
    (!cheapest.is_below(scheme.time(resources.threads))).then_some(scheme)
}
