//! The products that Newton iterations and trees stand on, for any word-sized modulus.

use super::convolver::{Convolver, Cyclic};
use super::product::{self, Request, part::Part};
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::check_len;
use crate::error::or_panic;
use crate::system::memory;
use crate::word::{Modulus, factor};
use crate::{Context, Error, Word};
use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;

/// Checks a modulus, and that products of `len` terms can be addressed. It tries no memory, so that callers can
/// report their own wrong arguments before [`with_convolver`] does.
pub fn checked_modulus<W: Word>(modulus: W, len: usize) -> Result<Modulus, Error> {
    let modulus: u64 = modulus.into();
    if modulus == 0 {
        return Err(Error::ModulusNotPositive);
    }
    check_len(len, 0)?;
    Ok(Context::with_local(|context| context.kernels.modulus(modulus)))
}

pub fn is_prime(modulus: Modulus) -> bool {
    Context::with_local(|context| context.kernels.is_prime(modulus))
}

/// The least prime factor of the modulus, if it is below `bound`: the first positive integer without an inverse.
pub fn factor_below(modulus: Modulus, bound: usize) -> Option<u64> {
    /// Up to here, trial division is cheaper than factoring a product of two large primes.
    const MOST_TRIALS: usize = 1 << 16;
    let least = if is_prime(modulus) {
        Some(modulus.value)
    } else if bound <= MOST_TRIALS || modulus.value == 1 {
        (2..modulus.value.min(bound as u64)).find(|&trial| modulus.value.is_multiple_of(trial))
    } else {
        factor::distinct_primes(modulus.value).iter().copied().min()
    };
    least.filter(|&factor| factor < bound as u64)
}

/// Runs `work` with products of up to `len` terms, a length that [`checked_modulus`] has accepted.
pub fn with_convolver<W: Word, R>(
    modulus: Modulus,
    len: usize,
    work: impl FnOnce(&dyn Convolver<W>) -> Result<R, Error>,
) -> Result<R, Error> {
    Context::with_local(|context| {
        // The words that the work holds at once for each term of its longest product, transforms included.
        let has_roots =
            modulus.value >> 30 == 0 && context.kernels.is_prime(modulus) && len as u64 <= 1 << modulus.two_adicity();
        memory::probe(len * if has_roots { size_of::<W>() / 2 } else { 8 })?;
        work(&Products { context: RefCell::new(context), modulus })
    })
}

/// Fails unless a tree on so many points could be allocated, beside the products that it is used in.
pub fn probe_tree<W>(points: usize) -> Result<(), Error> {
    memory::probe(points.saturating_mul(size_of::<W>()) / 8 * (points.max(1).ilog2() as usize + 24))
}

/// Products by the routes of `mul_mod`.
struct Products<'a> {
    context: RefCell<&'a mut Context>,
    modulus: Modulus,
}

impl Products<'_> {
    fn run<W: Word>(&self, request: Request<W>) -> Vec<W> {
        or_panic(request.reduced(&mut self.context.borrow_mut(), &W::truncate(self.modulus.value)))
    }
}

impl<W: Word> Convolver<W> for Products<'_> {
    fn modulus(&self) -> Modulus {
        self.modulus
    }

    fn mul(&self, a: &[W], b: &[W]) -> Vec<W> {
        self.run(Request::new(a, b, Part::Full))
    }

    fn cyclic<'a>(&'a self, factor: &'a [W], len: usize) -> Cyclic<'a, W> {
        let (part, other) = (Part::Cyclic(len), (len, (self.modulus.value.ilog2() + 1).into()));
        let keep = || or_panic(product::keep(&mut self.context.borrow_mut(), factor, other, part, Some(self.modulus)));
        let kept = (len >= MIN_TRANSFORM).then(keep).flatten();
        Box::new(move |other| self.run(Request::by_kept(other, factor, part, kept.as_ref())))
    }
}
