//! The kernel of a public plan. Unlike the engine's, its transforms go on inside vectors, down to single values.
//!
//! A *plain word* is any word, and stands for its residue. A *plain residue* lies in `0..p`. Between passes, words are in
//! the arithmetic's own form and lazy ranges:
//!
//! ```text
//! plain words -> split   -> pass -> ... -> forward -> plain residues
//! plain words -> inverse -> pass -> ... -> join    -> plain residues
//! ```
//!
//! So the conversions cost no pass of their own. A transform too short for `split` and `join` takes `accept` and `scale`
//! in their place. Values that only go into a product can stay lazy too: see `ValueForm`. No branch or address here depends
//! on the data.

use super::arithmetic::{PlainArithmetic, PrimeField, ResidueOf, Twiddle, Vector, WordOf};
use super::blocks;
use super::group::GROUP;
use super::overlap::RowShape;
use super::schedule::{Nodes, Schedule, Step, butterflies, radix4, update, walk};
use super::twiddles::Twiddles;
use crate::arch::lanes::{LaneWord, Lanes, MAX_LANES, vectorize};
use alloc::boxed::Box;
use core::any::Any;

/// The words at the same places in each quarter of a node.
pub type Quarters<'a, W> = [&'a mut [W]; 4];

/// The form of the values that a forward transform leaves, and that an inverse one takes.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueForm {
    /// Plain residues come out, and plain words go in.
    Plain,
    /// The forward range comes out, in an order of the kernel's own. What `Pointwise::mul_lazy` leaves goes in.
    Lazy,
}

/// The steps of a transform. Lengths are whole vectors, and those of `Nodes` and leaves are powers of two.
pub trait Transform<W>: Any + Send + Sync {
    /// The words in a vector.
    fn lanes(&self) -> usize;
    /// Takes plain words to the inverse range.
    fn accept(&self, data: &mut [W]);
    /// The top two layers of a node of plain words.
    fn split(&self, quarters: Quarters<W>, node: usize);
    /// The top two layers of an inner node, or back if `inverse`.
    fn pass(&self, quarters: Quarters<W>, node: usize, inverse: bool);
    /// Takes nodes down to nodes of `leaf` values. Lazy values need a `leaf` of 1.
    fn forward(&self, data: &mut [W], nodes: Nodes, leaf: usize, form: ValueForm);
    /// Undoes `forward`, to the inverse range.
    fn inverse(&self, data: &mut [W], nodes: Nodes, leaf: usize, form: ValueForm);
    /// Undoes `split` of the top node and divides by the count of points, to plain residues.
    fn join(&self, quarters: Quarters<W>, form: ValueForm);
    /// Divides by the count of points, from the inverse range to plain residues.
    fn scale(&self, data: &mut [W], form: ValueForm);
    /// Sets `a` to `ab`.
    fn mul(&self, a: &mut [W], b: &[W]);
    /// Adds `ab` to `sum`.
    fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W]);
    /// With `a`, adds `ab` to `out`. Without it, multiplies `out` by `b`. Block `i` is modulo `x^n - constants[i]`.
    fn mul_blocks(&self, out: &mut [W], a: Option<&[W]>, b: &[W], constants: &[W]);
}

/// The points of a transform: the powers of a root of unity, each times the shift if there is one.
#[derive(Clone, Copy)]
pub struct Points<Residue> {
    pub root: Residue,
    /// The order of the root: a power of two.
    pub order: usize,
    /// One over the order.
    pub scale: Residue,
    /// The shift and its inverse.
    pub shift: Option<[Residue; 2]>,
}

impl<Residue> Points<Residue> {
    /// The node that holds the whole polynomial.
    pub fn top_node(&self) -> usize {
        self.shift.is_some() as usize
    }
}

/// Makes a transform that keeps up to `stored` twiddles in each table: a power of two, and at least `MAX_RUN`.
pub fn new_transform<A: PlainArithmetic>(
    arithmetic: A,
    points @ Points { root, order, scale, shift }: Points<ResidueOf<A>>,
    stored: usize,
) -> Box<dyn Transform<WordOf<A>>> {
    let schedule = match shift {
        None => Schedule::new(arithmetic, root, order, stored),
        Some([shift, inverse]) => {
            let cosets = [[root, shift], [arithmetic.modulus().power(root, order as u64 - 1), inverse]];
            Schedule { arithmetic, twiddles: cosets.map(|coset| Twiddles::on_coset(arithmetic, coset, order, stored)) }
        }
    };
    let lanes = arithmetic.lanes();
    // Returns `factor` times `scale`, times the inverse twiddle of the node if there is one.
    let times = |factor: ResidueOf<A>, node: Option<usize>| {
        vectorize!(lanes, {
            let mut product = arithmetic.mul(lanes.splat(arithmetic.encode(factor)), arithmetic.constant(scale));
            // A transform of fewer than four points lacks some of the nodes, and never joins quarters.
            if let Some(node) = node.filter(|_| order >= 4) {
                product = arithmetic.mul(product, schedule.twiddles[1].splat(arithmetic, node));
            }
            let (w, mut words) = (arithmetic.prepare(product), [[WordOf::<A>::zero(); MAX_LANES]; 2]);
            lanes.store(&mut words[0], w.value);
            lanes.store(&mut words[1], w.companion);
            Twiddle { value: words[0][0], companion: words[1][0] }
        })
    };
    let (top, mut scaled) = (points.top_node(), [[times(A::Field::ONE, None); 4]; 2]);
    for (scaled, factor) in scaled.iter_mut().zip([A::Field::ONE, arithmetic.lazy_divisor()]) {
        for (scaled, node) in scaled.iter_mut().zip([None, Some(top), Some(2 * top), Some(2 * top + 1)]) {
            *scaled = times(factor, node);
        }
    }
    Box::new(Complete { schedule, top_node: points.top_node(), scaled })
}

/// Does `Transform::forward`, or else `inverse`, on one `node` of a matrix whose rows are longer than a vector. Half of
/// the node must be whole vectors, and `kernel` must have been made from an `A`.
///
/// This is no method of `Transform`, so that only a program with matrices compiles it.
pub fn transform_long_rows<A: PlainArithmetic>(
    kernel: &dyn Transform<WordOf<A>>,
    data: &mut [WordOf<A>],
    node: usize,
    shape: RowShape,
    inverse: bool,
) {
    let kernel = Complete::<A>::of(kernel);
    let (nodes, buffer) = (Nodes { first: node, len: data.len() / shape.width }, &mut [None, None]);
    if inverse {
        kernel.accept(data);
        kernel.schedule.rows::<true>(data, nodes, shape, buffer);
    } else {
        kernel.schedule.rows::<false>(data, nodes, shape, buffer);
        kernel.convert::<false>(data);
    }
}

#[inline(always)]
fn sum_and_difference<A: PlainArithmetic>(arithmetic: A, x: Vector<A>, y: Vector<A>) -> [Vector<A>; 2] {
    [arithmetic.add(x, y), arithmetic.sub(x, y)]
}

/// The `Transform` of one arithmetic.
pub(super) struct Complete<A: PlainArithmetic> {
    pub schedule: Schedule<A, false>,
    top_node: usize,
    /// For each `ValueForm`: the factor that ends an inverse transform, then its products by the inverse twiddles of the top
    /// node and of its children.
    scaled: [[Twiddle<WordOf<A>>; 4]; 2],
}

impl<A: PlainArithmetic> Complete<A> {
    /// Takes a kernel that was made from an `A`.
    pub fn of(kernel: &dyn Transform<WordOf<A>>) -> &Self {
        (kernel as &dyn Any).downcast_ref().expect("the kernel has this arithmetic")
    }

    /// Takes the forward range to plain residues, or plain words to the inverse range if `INVERSE`.
    fn convert<const INVERSE: bool>(&self, data: &mut [WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            // If the compiler saw that some lanes stay as they are, it would store only the others, and so leak which.
            let zero = lanes.splat(core::hint::black_box(WordOf::<A>::zero()));
            update!(arithmetic, [data] => {
                let x = lanes.add(data, zero);
                [if INVERSE { arithmetic.accept(x) } else { arithmetic.release(x) }]
            });
        })
    }

    /// Takes `nodes` to nodes of `last` values, or back if `INVERSE`. Groups do the layers inside vectors.
    fn transform<const INVERSE: bool>(&self, data: &mut [WordOf<A>], nodes: Nodes, last: usize, form: ValueForm) {
        let grouped = last <= A::LANES && data.len() >= GROUP * A::LANES;
        let leaf = if grouped { 4 * A::LANES } else { last };
        let finish = |data: &mut [WordOf<A>], nodes: Nodes| match grouped {
            true => self.schedule.finish::<INVERSE>(data, nodes.split_to(leaf).first, last, form),
            false if form == ValueForm::Plain => self.convert::<INVERSE>(data),
            false => {}
        };
        if nodes.len == leaf {
            return finish(data, nodes);
        }
        let (schedule, buffer) = (&self.schedule, &mut [None, None]);
        walk(0..data.len(), nodes, leaf, A::LANES, &mut |step, range, nodes| {
            let data = &mut data[range];
            match (step, INVERSE) {
                (Step::Split(len), false) | (Step::Join(len), true) => {
                    schedule.pass::<INVERSE>(data, nodes, len, buffer)
                }
                (Step::Cached, false) => {
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                    finish(data, nodes);
                }
                (Step::Cached, true) => {
                    finish(data, nodes);
                    schedule.layers::<INVERSE>(data, nodes, leaf, buffer);
                }
                _ => {}
            }
        });
    }
}

impl<A: PlainArithmetic> Transform<WordOf<A>> for Complete<A> {
    fn lanes(&self) -> usize {
        A::LANES
    }

    fn accept(&self, data: &mut [WordOf<A>]) {
        self.convert::<true>(data);
    }

    fn split(&self, [a, b, c, d]: Quarters<WordOf<A>>, node: usize) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            let w = self.schedule.twiddles[0].family(arithmetic, node);
            // Node 0 and its first child have the twiddle 1, which spares three products of four.
            if node == 0 {
                return update!(arithmetic, [a, b, c, d] => {
                    let [a, c] = sum_and_difference(arithmetic, arithmetic.accept(a), arithmetic.accept(c));
                    let [b, d] = sum_and_difference(arithmetic, arithmetic.accept(b), arithmetic.accept(d));
                    let ([a, b], [c, d]) = (sum_and_difference(arithmetic, a, b), arithmetic.forward(c, d, w[2], true));
                    [a, b, c, d]
                });
            }
            update!(arithmetic, [a, b, c, d] => {
                let [c, d] = if A::MULTIPLIES_WORDS { [c, d] } else { [arithmetic.accept(c), arithmetic.accept(d)] };
                butterflies::<A, false>(arithmetic, [arithmetic.accept(a), arithmetic.accept(b), c, d], w)
            });
        })
    }

    fn pass(&self, quarters: Quarters<WordOf<A>>, node: usize, inverse: bool) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            let w = self.schedule.twiddles[inverse as usize].family(arithmetic, node);
            if inverse {
                radix4::<A, true>(arithmetic, quarters, w)
            } else {
                radix4::<A, false>(arithmetic, quarters, w)
            }
        })
    }

    fn forward(&self, data: &mut [WordOf<A>], nodes: Nodes, leaf: usize, form: ValueForm) {
        self.transform::<false>(data, nodes, leaf, form);
    }

    fn inverse(&self, data: &mut [WordOf<A>], nodes: Nodes, leaf: usize, form: ValueForm) {
        self.transform::<true>(data, nodes, leaf, form);
    }

    /// Three of the four results are multiplied by a twiddle anyway, so `scaled` twiddles divide them at no cost.
    fn join(&self, [a, b, c, d]: Quarters<WordOf<A>>, form: ValueForm) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, [factor, scaled @ ..]) = (self.schedule.arithmetic, self.scaled[form as usize]);
            let (factor, w) = (arithmetic.splat(factor), self.schedule.twiddles[1].splat(arithmetic, self.top_node));
            let scaled = [arithmetic.splat(scaled[0]), arithmetic.splat(scaled[1]), arithmetic.splat(scaled[2])];
            update!(arithmetic, [a, b, c, d] => {
                let ([a, b], [c, d]) = (arithmetic.inverse(a, b, scaled[1], false), arithmetic.inverse(c, d, scaled[2], false));
                let ([a, c], [b, d]) = (arithmetic.inverse(a, c, scaled[0], true), arithmetic.inverse(b, d, w, true));
                let a = arithmetic.mul(a, factor);
                [arithmetic.residue(a), arithmetic.residue(b), arithmetic.residue(c), arithmetic.residue(d)]
            });
        })
    }

    fn scale(&self, data: &mut [WordOf<A>], form: ValueForm) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let arithmetic = self.schedule.arithmetic;
            let factor = arithmetic.splat(self.scaled[form as usize][0]);
            update!(arithmetic, [data] => [arithmetic.residue(arithmetic.mul(data, factor))]);
        })
    }

    fn mul(&self, a: &mut [WordOf<A>], b: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            for (a, b) in a.chunks_exact_mut(A::LANES).zip(b.chunks_exact(A::LANES)) {
                let product = arithmetic.mul_words(lanes.load(a), lanes.load(b));
                lanes.store(a, arithmetic.residue(product));
            }
        })
    }

    fn mul_add(&self, sum: &mut [WordOf<A>], a: &[WordOf<A>], b: &[WordOf<A>]) {
        vectorize!(self.schedule.arithmetic.lanes(), {
            let (arithmetic, lanes) = (self.schedule.arithmetic, self.schedule.arithmetic.lanes());
            let factors = a.chunks_exact(A::LANES).zip(b.chunks_exact(A::LANES));
            for (sum, (a, b)) in sum.chunks_exact_mut(A::LANES).zip(factors) {
                let product = arithmetic.mul_words(lanes.load(a), lanes.load(b));
                let total = arithmetic.add(arithmetic.accept(lanes.load(sum)), product);
                lanes.store(sum, arithmetic.residue(total));
            }
        })
    }

    fn mul_blocks(&self, out: &mut [WordOf<A>], a: Option<&[WordOf<A>]>, b: &[WordOf<A>], constants: &[WordOf<A>]) {
        // Wide plans are never incomplete.
        if const { !WordOf::<A>::IS_WIDE } {
            blocks::mul(self.schedule.arithmetic, out, a, b, constants);
        }
    }
}
