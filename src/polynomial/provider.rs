//! The products that Newton iterations and trees stand on, for any word-sized prime.

use super::convolver::{Convolver, Cyclic};
use super::product::{self, Request, part::Part};
use crate::engine::layout::MIN_TRANSFORM;
use crate::engine::planner::check_len;
use crate::error::or_panic;
use crate::system::memory;
use crate::word::Modulus;
use crate::{Context, Error, Word};
use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;

/// Runs `work` with products of up to `len` terms modulo `prime`.
pub fn with_convolver<W: Word, R>(
    prime: W,
    len: usize,
    work: impl FnOnce(&dyn Convolver<W>) -> Result<R, Error>,
) -> Result<R, Error> {
    let prime: u64 = prime.into();
    Context::with_local(|context| {
        let modulus = (prime != 0).then(|| context.kernels.modulus(prime));
        let modulus =
            modulus.filter(|&modulus| context.kernels.is_prime(modulus)).ok_or(Error::NotPrime { modulus: prime })?;
        check_len(len, 0)?;
        // The words that the work holds at once for each term of its longest product, transforms included.
        let has_roots = prime >> 30 == 0 && len as u64 <= 1 << modulus.two_adicity();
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
