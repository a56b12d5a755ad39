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
use crate::arch::isa::multiversion;
use crate::engine::array::{Array, ArrayMut, Domain};
use crate::engine::array_ends::{self, ArraySource};
use crate::engine::layout::GRAIN;
use crate::engine::pipeline::Multiplier;
use crate::engine::planner::{self, Pairing, Shape};
use crate::engine::primes::Primes;
use crate::kernel::complete::Transform;
use crate::word::sum::TripleSum;
use crate::{Context, Error, Word, thresholds};
use alloc::vec::Vec;

pub struct Bluestein<W> {
    spec: Spec,
    /// `w^T(i)`, for `i` below `2n - 1`.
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
        Ok(Self { spec, chirp: chirp(1, root, 2 * len - 1)?, weights })
    }

    /// Applies the formula above, with `weights` for the factors before the sum.
    fn correlate(&self, pointwise: &dyn Transform<W>, data: &mut [W], weights: &[W]) -> Result<(), Error> {
        pointwise.mul(data, &self.weights[0]);
        if data.len() <= thresholds::bluestein_by_sums(size_of::<W>()) {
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

    /// Replaces each `data[k]` by the sum of `data[j] * chirp[j + k]`, one sum at a time.
    fn by_sums(&self, data: &mut [W]) {
        let (mut buffer, prime) = ([W::default(); thresholds::bluestein_by_sums(4)], self.spec.prime);
        let terms = &mut buffer[..data.len()];
        terms.copy_from_slice(data);
        multiversion!(self.spec.isa, {
            for (k, value) in data.iter_mut().enumerate() {
                let pairs = terms.iter().zip(&self.chirp[k..]).map(|(&x, &y)| -> (u64, u64) { (x.into(), y.into()) });
                *value = W::truncate(if size_of::<W>() == 4 {
                    // Summed apart, the halves of the products need no carry, and so are vectorised.
                    let halves = pairs.map(|(x, y)| ((x * y) & 0xffff_ffff, (x * y) >> 32));
                    let (low, high) = halves.fold((0, 0), |sums, halves| (sums.0 + halves.0, sums.1 + halves.1));
                    prime.reduce(prime.reduce(high + (low >> 32)) << 32 | low & 0xffff_ffff)
                } else {
                    pairs.fold(TripleSum::default(), |sum, (x, y)| sum.plus_product(x, y)).reduce(prime)
                });
            }
        })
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
        let shape =
            Shape { a_len: self.chirp.len(), b_len: len, pairing, wanted, cycle: None, primes, pieces, room: 0 };
        let (scheme, mut sums) = (&planner::plan(&shape, context.resources(size_of_val(data)))?, W::zeros(len)?);
        data.reverse();
        let [chirp, terms] =
            [&self.chirp, &*data].map(|words| ArraySource::new(context.isa, scheme, domain, Array::of(words), bits));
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
