//! The products that Newton iterations and trees stand on, for any word-sized prime.

use super::Part;
use super::column::{Loaded, Ring};
use super::exact::Request;
use super::route::{Bounded, Transformed, residue_bits};
use crate::engine::plan::check_len;
use crate::error::or_panic;
use crate::number::same_type;
use crate::polynomial::convolver::{Convolver, Cyclic, Narrow};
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
        let Some((modulus, true)) = (prime != 0).then(|| context.kernels.classify(prime)) else {
            return Err(Error::NotPrime { modulus: prime });
        };
        check_len(len, 0)?;
        let lanes = context.isa.narrow_lanes();
        // What the work holds at once, in sizes of its longest product.
        let copies = if Narrow::suits(modulus, len, lanes) { 4 } else { 8 };
        memory::probe(len * size_of::<W>() / 8 * copies)?;
        let narrow = (prime >> 32 == 0)
            .then(|| Narrow::new((modulus, true), len, lanes, |prime, len| context.kernels.narrow(prime, len)));
        let convolver: Box<dyn Convolver<W>> = match narrow.flatten() {
            Some(narrow) if size_of::<W>() == 4 => same_type(Box::new(narrow) as Box<dyn Convolver<u32>>),
            Some(narrow) => same_type(Box::new(Widened(narrow)) as Box<dyn Convolver<u64>>),
            None => return work(&General { context: RefCell::new(context), modulus }),
        };
        work(&*convolver)
    })
}

/// Fails unless a tree on so many points could be allocated, beside the products that it is used in.
pub fn probe_tree<W>(points: usize) -> Result<(), Error> {
    memory::probe(points.saturating_mul(size_of::<W>()) / 8 * (points.max(1).ilog2() as usize + 24))
}

/// Products modulo a 32-bit prime, for callers whose words have 64.
struct Widened(Narrow);

fn narrow(words: &[u64]) -> Vec<u32> {
    words.iter().map(|&word| word as u32).collect()
}

fn widen(words: Vec<u32>) -> Vec<u64> {
    words.into_iter().map(u64::from).collect()
}

impl Convolver<u64> for Widened {
    fn modulus(&self) -> Modulus {
        self.0.modulus()
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        widen(self.0.mul(&narrow(a), &narrow(b)))
    }

    fn cyclic(&self, factor: &[u64], len: usize) -> Cyclic<'_, u64> {
        let cyclic = self.0.cyclic(&narrow(factor), len);
        Box::new(move |other| widen(cyclic(&narrow(other))))
    }
}

/// Products by the routes of `mul_mod`.
struct General<'a> {
    context: RefCell<&'a mut Context>,
    modulus: Modulus,
}

impl<W: Word> Convolver<W> for General<'_> {
    fn modulus(&self) -> Modulus {
        self.modulus
    }

    fn mul(&self, a: &[W], b: &[W]) -> Vec<W> {
        or_panic(self.context.borrow_mut().poly_mul_mod(a, b, W::truncate(self.modulus.value)))
    }

    fn cyclic(&self, factor: &[W], len: usize) -> Cyclic<'_, W> {
        let (context, ring) = (&mut *self.context.borrow_mut(), Ring::Modular(self.modulus));
        let loaded = or_panic(Loaded::new(factor));
        let bounded = Bounded::new(context, loaded.column(), ring);
        let kept = or_panic(Transformed::new(context, bounded, (len, residue_bits(ring)), ring, true));
        let factor = factor.to_vec();
        Box::new(move |other| {
            let request = Request { a: other, b: &factor, part: Part::Cyclic(len), kept: kept.as_ref() };
            or_panic(request.reduced(&mut self.context.borrow_mut(), &W::truncate(self.modulus.value)))
        })
    }
}
