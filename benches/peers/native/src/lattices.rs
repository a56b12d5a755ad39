//! Whole jobs of lattice schemes on tfhe-ntt.

use tfhe_ntt::{native32, native64, prime32, prime64};

/// Sets the rows of `out` to a kept matrix times `vector`, whose terms are in two's complement.
pub type ExternalProduct<W> = Box<dyn FnMut(&mut [W], &[W])>;

/// Defines a function that transforms a matrix with one kind of native plan, and returns its product. It returns `None` if the
/// processor lacks that kind. `$primes` gives the plan of each prime, and `$plane` names a plane of residues for each.
macro_rules! external_product {
    ($name:ident, $word:ty, $native:ty, |$plan:pat_param, $len:ident| $primes:expr, $($plane:ident)*) => {
        pub fn $name($len: usize, entries: &[$word]) -> Option<ExternalProduct<$word>> {
            let plan = <$native>::try_new($len)?;
            let primes = { let $plan = &plan; $primes }.map(|plan| plan.clone());
            let new_planes = || primes.each_ref().map(|_| vec![0; $len]);
            let kept: Vec<_> = entries.chunks($len).map(|entry| {
                let mut planes = new_planes();
                let [$($plane),*] = &mut planes;
                plan.fwd(entry, $($plane),*);
                primes.iter().zip(&mut planes).for_each(|(prime, plane)| prime.normalize(plane));
                planes
            }).collect();
            let (zeros, mut sum, mut factors) = (new_planes(), new_planes(), Vec::new());
            Some(Box::new(move |out, vector| {
                factors.resize(vector.len() / $len, zeros.clone());
                for ([$($plane),*], terms) in factors.iter_mut().zip(vector.chunks($len)) {
                    plan.fwd(terms, $($plane),*);
                }
                for (out, row) in out.chunks_mut($len).zip(kept.chunks(factors.len())) {
                    for (i, (prime, sum)) in primes.iter().zip(&mut sum).enumerate() {
                        sum.fill(0);
                        row.iter().zip(&factors).for_each(|(a, b)| prime.mul_accumulate(sum, &a[i], &b[i]));
                    }
                    let [$($plane),*] = &mut sum;
                    plan.inv(out, $($plane),*);
                }
            }))
        }
    };
}
external_product!(modulo_2_32_in_30_bits, u32, native32::Plan32, |plan, len| [plan.ntt_0(), plan.ntt_1(), plan.ntt_2()], a b c);
external_product!(modulo_2_64_in_30_bits, u64, native64::Plan32,
    |plan, len| [plan.ntt_0(), plan.ntt_1(), plan.ntt_2(), plan.ntt_3(), plan.ntt_4()], a b c d e);
// This plan does not lend out its primes, but they are the first two of the next one.
external_product!(modulo_2_32_in_50_bits, u32, native32::Plan52,
    |_, len| native64::Plan52::try_new(len).map(|wider| [wider.ntt_0().clone(), wider.ntt_1().clone()])?, a b);
external_product!(modulo_2_64_in_50_bits, u64, native64::Plan52, |plan, len| [plan.ntt_0(), plan.ntt_1(), plan.ntt_2()], a b c);

/// Defines the sum of the pointwise products of transforms that lie end to end.
macro_rules! dot {
    ($name:ident, $plan:ty, $word:ty) => {
        #[inline(never)]
        pub fn $name(plan: &$plan, out: &mut [$word], a: &[$word], b: &[$word]) {
            out.fill(0);
            a.chunks(out.len()).zip(b.chunks(out.len())).for_each(|(a, b)| plan.mul_accumulate(out, a, b));
        }
    };
}
dot!(dot32, prime32::Plan, u32);
dot!(dot64, prime64::Plan, u64);
