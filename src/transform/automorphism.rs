//! The automorphisms `A(x) -> A(x^k)` of a plan's ring. Every address depends on `k` alone.
//!
//! `x` has the order `m = n` modulo `x^n - 1`, and `m = 2n` modulo `x^n + 1`. `k` is coprime to `m`. The result has
//!
//! | at place `j` | what `A` has at |
//! |---|---|
//! | coefficients | `i = j / k mod m`; or if `i >= n`, the negative of what it has at `i - n` |
//! | cyclic values | `j k mod n` |
//! | negacyclic values | `j k + (k - 1) / 2 mod n`, since value `j` is at `root^(2j + 1)` |

use super::order::{Order, reversed};
use super::spec::PlanField;
use super::vectors::CHUNK;
use super::{PlanWord, Tables};
use crate::Error;
use crate::system::memory;
use crate::word::Modulus;

/// An exponent `k` below `m`, and its inverse.
#[derive(Clone, Copy)]
pub struct Exponent {
    value: u64,
    inverse: u64,
    order: Modulus,
}

impl<W: PlanWord> Tables<W> {
    /// Panics unless `x -> x^exponent` is an automorphism of the plan's ring.
    #[track_caller]
    pub fn exponent(&self, exponent: usize) -> Exponent {
        assert!(
            self.spec.shift == W::Field::number(1),
            "x -> x^{exponent} does not keep a coset; use a plan without a shift"
        );
        let order = Modulus::new((self.spec.len as u64) << u32::from(self.spec.negacyclic));
        let value = order.reduce(exponent as u64);
        let Ok(inverse) = order.invert(value) else {
            panic!("x -> x^{exponent} is no automorphism; the exponent must be coprime to {}", order.value)
        };
        Exponent { value, inverse, order }
    }

    pub fn map_coefficients(&self, out: &mut [W], a: &[W], k: Exponent) {
        let signs = [W::Field::number(1), self.spec.prime.below(1)].map(W::from_residue);
        let (len, mut factors, mut source) = (a.len(), [signs[0]; CHUNK], 0);
        for out in out.chunks_mut(CHUNK) {
            for (out, factor) in out.iter_mut().zip(&mut factors) {
                let wraps = usize::from(source >= len as u64);
                (*out, *factor) = (a[source as usize - wraps * len], signs[wraps]);
                source = k.order.add(source, k.inverse);
            }
            self.kernel.mul(out, &factors);
        }
    }

    /// Fails only if the plan is incomplete and memory runs out.
    pub fn map_values(&self, out: &mut [W], a: &[W], k: Exponent, order: Order) -> Result<(), Error> {
        if self.spec.block > 1 {
            let mut coefficients = memory::copy(a)?;
            self.inverse(&mut coefficients, order)?;
            self.map_coefficients(out, &coefficients, k);
            return self.forward(out, order);
        }
        let (len, first) = (Modulus::new(a.len() as u64), if self.spec.negacyclic { k.value / 2 } else { 0 });
        if matches!(order, Order::BitReversed) && a.len().is_power_of_two() {
            permute_reversed(out, a, first as usize, k.value as usize);
        } else {
            let (step, mut source) = (len.reduce(k.value), first);
            for out in out.iter_mut() {
                (*out, source) = (a[source as usize], len.add(source, step));
            }
        }
        self.reduce(out);
        Ok(())
    }
}

/// Sets place `j` of `out` to place `first + j step` of `a`, where both are in bit-reversed order.
///
/// The places of a *run* of 256 words differ only in their top bits, and so do those that they are taken from. So each run comes
/// from one run of `a`, and only bytes are reversed within it.
fn permute_reversed<W: Copy>(out: &mut [W], a: &[W], first: usize, step: usize) {
    static REVERSED: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = (byte as u8).reverse_bits();
            byte += 1;
        }
        table
    };
    let run_bits = a.len().ilog2().min(8);
    let (low_bits, within) =
        (a.len().ilog2() - run_bits, |top: usize| REVERSED[(top << (8 - run_bits)) % 256] as usize);
    for (index, out) in out.chunks_exact_mut(1 << run_bits).enumerate() {
        let start = reversed(index, low_bits).wrapping_mul(step).wrapping_add(first);
        let run = &a[reversed(start, low_bits) << run_bits..][..out.len()];
        for top in 0..out.len() {
            out[within(top)] = run[within(top.wrapping_mul(step).wrapping_add(start >> low_bits))];
        }
    }
}
