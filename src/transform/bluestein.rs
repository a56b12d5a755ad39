//! Transforms of any length `n`, as one middle product, by Bluestein's method.
//!
//! With `T(i) = i(i - 1) / 2`, `jk = T(j + k) - T(j) - T(k)`. So for a root `w` of order `n`:
//!
//! ```text
//! sum of a[j] w^(jk) = w^-T(k) * sum of (a[j] w^-T(j)) w^T(j + k)
//! ```
//!
//! The sum on the right is term `n - 1 + k` of the product of the *chirp* `w^T(i)` by the weighted `a`, reversed.

use super::spec::{Spec, powers};
use crate::arch::isa::{dispatch, lanes_are_missing};
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::engine::array_ends::{self, ArraySource};
use crate::engine::layout::GRAIN;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing, Shape};
use crate::engine::primes::Primes;
use crate::kernel::complete::Transform;
use crate::kernel::sums::{BLOCK, LaneModulus, Window, padding};
use crate::system::memory;
use crate::word::sum::TripleSum;
use crate::{Context, Error, Word, thresholds};
use alloc::vec::Vec;

const PADDING: usize = padding(BLOCK);

pub struct Bluestein<W> {
    spec: Spec,
    /// `w^T(i)`, for `i` below `2n - 1`, with `PADDING` zeros on either side.
    chirp: Vec<W>,
    /// `w^-T(i)` for `i` below `n`, and the same divided by `n`.
    weights: [Vec<W>; 2],
}

impl<W: Word> Bluestein<W> {
    pub fn new(spec: Spec, root: u64) -> Result<Self, Error> {
        let (prime, len) = (spec.prime, spec.len);
        planner::check_len(2 * len - 1, len)?;
        let chirp = |mut product: u64, root: u64, len: usize| {
            let mut terms = powers::<W>(prime, 1, root, len)?;
            for term in &mut terms {
                (*term, product) = (W::truncate(product), prime.mul(product, (*term).into()));
            }
            Ok(terms)
        };
        let weights =
            [chirp(1, prime.inverse(root), len)?, chirp(prime.inverse_of_order(len as u64), prime.inverse(root), len)?];
        let mut padded = chirp(1, root, 2 * len - 1)?;
        memory::resize(&mut padded, 2 * len - 1 + 2 * PADDING)?;
        padded.rotate_right(PADDING);
        Ok(Self { spec, chirp: padded, weights })
    }

    /// Applies the formula above, with `weights` for the factors before the sum.
    fn correlate(&self, pointwise: &dyn Transform<W>, data: &mut [W], weights: &[W]) -> Result<(), Error> {
        pointwise.mul(data, &self.weights[0]);
        if data.len() <= thresholds::bluestein_by_sums(self.has_lanes()) {
            self.by_sums(data);
        } else {
            let isa = self.spec.isa;
            Context::with_local(|local| match local.backend() == isa.backend() {
                true => self.by_transforms(local, data),
                false => self.by_transforms(&mut Context::on(isa), data),
            })?;
        }
        pointwise.mul(data, weights);
        Ok(())
    }

    /// Replaces each `data[k]` by the sum of `data[j] * chirp[j + k]`, by the definition.
    fn by_sums(&self, data: &mut [W]) {
        const MOST: usize = thresholds::bluestein_by_sums(true);
        let (len, prime, mut factors) = (data.len(), self.spec.prime, [W::default(); MOST]);
        let factors = &mut factors[..len];
        factors.iter_mut().zip(data.iter().rev()).for_each(|(factor, &term)| *factor = term);
        if self.has_lanes() {
            let [terms, factors] =
                [&self.chirp, &*factors].map(|words| bytemuck::cast_slice::<_, u32>(W::bytes(words)));
            let (window, bits) = (Window { terms, factors, start: len - 1 }, 2 * u64::from(prime.value.ilog2() + 1));
            let (modulus, mut sums) = (LaneModulus::new(prime, bits, bits + 8), [0u32; MOST.next_multiple_of(BLOCK)]);
            let sums = &mut sums[..len.next_multiple_of(BLOCK)];
            dispatch!(self.spec.isa,
                lanes => modulus.residues(lanes.cast(), window, sums),
                portable => lanes_are_missing());
            return data.iter_mut().zip(sums).for_each(|(value, sum)| *value = W::truncate((*sum).into()));
        }
        for (k, value) in data.iter_mut().enumerate() {
            let pairs = factors.iter().rev().zip(&self.chirp[PADDING + k..]);
            *value = W::truncate(
                pairs.fold(TripleSum::default(), |sum, (&x, &y)| sum.plus_product(x.into(), y.into())).reduce(prime),
            );
        }
    }

    /// Whether `LaneModulus` can take the sums.
    fn has_lanes(&self) -> bool {
        size_of::<W>() == 4 && self.spec.prime.value >> 31 == 0 && self.spec.isa.lanes32() > 1
    }

    /// Does what `by_sums` does, as a middle product in the engine.
    fn by_transforms(&self, context: &mut Context, data: &mut [W]) -> Result<(), Error> {
        let (len, prime, domain) = (data.len(), self.spec.prime, Domain::Modular(self.spec.prime));
        // Windows need a transform of only twice the shorter operand.
        let (bits, whole, window) = (domain.centred_bits(64), (3 * len + GRAIN).next_power_of_two(), 2 * (len + GRAIN));
        let own = Primes::of_modulus(prime, whole.min(window), context.backend());
        let primes =
            Primes::cheaper(own, Primes::covering(2 * bits as u32, len, whole)).expect("four primes hold words");
        let (pairing, wanted, pieces) = (Pairing::Distinct, len - 1..2 * len - 1, array_ends::pieces(primes, bits));
        let shape = Shape { a_len: 2 * len - 1, b_len: len, pairing, wanted, cycle: None, primes, pieces, room: 0 };
        let (scheme, mut sums) = (&planner::plan(&shape, context.resources(size_of_val(data)))?, W::zeros(len)?);
        data.reverse();
        let [chirp, terms] = [&self.chirp[PADDING..][..2 * len - 1], &*data]
            .map(|words| ArraySource::new(context.isa, scheme, domain, Array::of(words), bits));
        let out = ArrayMut { bytes: W::bytes_mut(&mut sums), len, size: size_of::<W>() };
        context.convolve_arrays(scheme, (&chirp, Multiplier::Source(&terms)), len - 1, out, false)?;
        data.copy_from_slice(&sums);
        Ok(())
    }

    pub fn forward(&self, pointwise: &dyn Transform<W>, data: &mut [W]) -> Result<(), Error> {
        self.correlate(pointwise, data, &self.weights[0])
    }

    /// A second forward transform gives the coefficients, times the length, at negated indices.
    pub fn inverse(&self, pointwise: &dyn Transform<W>, data: &mut [W]) -> Result<(), Error> {
        self.correlate(pointwise, data, &self.weights[1])?;
        data[1..].reverse();
        Ok(())
    }
}
