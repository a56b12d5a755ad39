//! The transform of a factor, kept for many products or for sums of products.
//!
//! A product by a kept factor takes two transforms in place of three. A sum of `k` products of kept factors takes one
//! inverse transform and one reconstruction, whatever `k` is.

use super::context::{Context, Resources};
use super::ends::{Carry, Sink, Source};
use super::pipeline::EngineWord;
use super::scheme::Scheme;
use crate::system::memory::{Scratch, list};
use crate::{Backend, Error};

/// What a product asks of a kept factor. Lengths count coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// The length of the other operand.
    pub len: usize,
    /// No coefficient of the other operand exceeds 2 to this power in magnitude.
    pub bits: u64,
    /// If set, the product is modulo `x^cycle - 1`.
    pub cycle: Option<usize>,
    /// The products that are summed. The primes of the scheme must hold the whole sum.
    pub products: usize,
}

/// A factor's residues modulo each prime, transformed down to leaves.
pub struct KeptTransform {
    residues: Scratch,
    scheme: Scheme,
    /// The backend decides the form of the residues.
    backend: Backend,
    /// The coefficients of the factor.
    len: usize,
    /// What the scheme was planned for.
    planned: Demand,
}

/// How a kept factor serves a product.
#[derive(Clone, Copy)]
pub struct Reuse {
    pub scheme: Scheme,
    /// Whether the product is so like the planned one that no fresh scheme can be cheaper. If not, compare their costs.
    pub as_planned: bool,
}

impl KeptTransform {
    /// Transforms `factor`, under a `scheme` that was planned for `demand`.
    pub fn new<W: EngineWord>(
        context: &mut Context,
        scheme: &Scheme,
        factor: &dyn Source<W>,
        demand: Demand,
    ) -> Result<Self, Error> {
        let (mut residues, backend) = (Scratch::default(), context.backend());
        let threads = context.threads_for(scheme.cost);
        let scheme = &if threads == 1 { scheme.flattened() } else { *scheme };
        residues.reserve(scheme.window_words() * size_of::<W>())?;
        let shared = &scheme.shared(threads);
        let (stages, scratch) = context.stages(shared)?;
        let workspaces = &mut scratch[..shared.workers * shared.workspace_words()];
        stages.transform(factor, &mut residues.words_mut()[..scheme.window_words()], workspaces);
        Ok(Self { residues, scheme: *scheme, backend, len: factor.len(), planned: demand })
    }

    pub(super) fn residues<W: EngineWord>(&self) -> &[W] {
        self.residues.words()
    }

    /// The one rule for reuse: how to compute `wanted` coefficients of a product that asks `demand`, if this factor can.
    #[inline]
    pub fn reuse(&self, demand: Demand, wanted: usize, resources: &Resources) -> Option<Reuse> {
        let (planned, mut scheme) = (self.planned, Scheme { limit: resources.limit, ..self.scheme });
        // With windows, a longer operand only needs more of them. Its sums then have up to `self.len` terms, which the
        // primes hold if `self.len <= planned.len`.
        let slides = scheme.windows > 1;
        let reaches = demand.len <= planned.len || (slides && self.len <= planned.len);
        let holds = demand.bits <= planned.bits && demand.products <= planned.products;
        let never_wraps = demand.cycle.is_none() && planned.cycle.is_none_or(|cycle| wanted <= cycle);
        let wraps_alike = never_wraps || demand.cycle == planned.cycle;
        if slides {
            scheme.windows = wanted.div_ceil(scheme.step);
            scheme.cost = scheme.cost / self.scheme.windows as u64 * scheme.windows as u64;
        }
        let fits = resources.limit == usize::MAX || scheme.bytes() <= resources.limit as u64;
        let alike = demand.len >= planned.len - planned.len / 8 && demand.bits == planned.bits;
        (reaches && holds && wraps_alike && fits && self.backend == resources.backend)
            .then_some(Reuse { scheme, as_planned: alike || planned.cycle.is_some() })
    }
}

impl Context {
    /// Hands `sink` the first `len` coefficients of the sum of the products of the `pairs`. Returns the carry that leaves
    /// the last of them.
    ///
    /// There is at least one pair, and all were kept in this context under one scheme for `Pairing::Summed`.
    pub(crate) fn sum_products<W: EngineWord>(
        &mut self,
        pairs: &[[&KeptTransform; 2]],
        len: usize,
        sink: &dyn Sink<W>,
        out: &mut [u8],
    ) -> Result<Carry, Error> {
        let scheme = &pairs[0][0].scheme;
        list!(let residues = [[&[] as &[W]; 2]; pairs.len()], inline 8);
        for (residues, pair @ [a, b]) in residues.iter_mut().zip(pairs) {
            let serves = |kept: &&KeptTransform| kept.scheme == *scheme && kept.backend == self.backend();
            let is_planned = a.len <= b.planned.len && b.len <= a.planned.len && pairs.len() <= a.planned.products;
            assert!(pair.iter().all(serves) && is_planned && scheme.windows == 1, "the sum was not planned");
            *residues = pair.map(KeptTransform::residues);
        }
        let scheme = &scheme.shared(self.threads_for(scheme.cost));
        let (stages, scratch) = self.stages(scheme)?;
        let (workspaces, scratch) = scratch.split_at_mut(scheme.workers * scheme.workspace_words());
        let window = &mut scratch[..scheme.window_words()];
        stages.sum_rows(window, residues);
        Ok(stages.emit(window, 0..len, sink, out, workspaces))
    }
}
