//! What a plan computes in advance, and the transforms in the order that comes cheapest.

use super::blocks;
use super::bluestein::Bluestein;
use super::select::select;
use crate::backend::Isa;
use crate::kernel::complete::Transform;
use crate::modular::Modulus;
use crate::{Error, Word, memory, prime, threads, thresholds};
use alloc::{boxed::Box, vec::Vec};

/// A transform that exists.
#[derive(Clone, Copy)]
pub struct Spec {
    pub len: usize,
    pub block: usize,
    pub negacyclic: bool,
    pub prime: Modulus,
    pub root: u64,
    /// The order of the root.
    pub order: u64,
    pub shift: u64,
    pub isa: Isa,
}

impl Spec {
    /// A transform is negacyclic if it has a `block`.
    pub fn new(len: usize, block: Option<usize>, prime: u64, root: Option<u64>) -> Result<Self, Error> {
        let (negacyclic, block) = (block.is_some(), block.unwrap_or(1));
        if len == 0 {
            return Err(Error::InvalidLength { len, requirement: "at least 1" });
        }
        if !block.is_power_of_two() || block > len.min(blocks::MAX_LEN) {
            return Err(Error::InvalidLength {
                len: block,
                requirement: "a power of two, at most 256 and the transform's length, for a block",
            });
        }
        if block > 1 && !len.is_power_of_two() {
            return Err(Error::InvalidLength { len, requirement: "a power of two for an incomplete transform" });
        }
        let expected = ((len / block) as u64).saturating_mul(1 + negacyclic as u64);
        let modulus = prime::with_order(expected, prime)?;
        let root = match root.map(|root| (root, prime::order_of(root % prime, modulus))) {
            Some((root, order)) if order != expected => {
                return Err(Error::WrongRootOrder { root, order, expected, prime });
            }
            Some((root, _)) => root % prime,
            None => prime::root_of_unity(expected, prime)?,
        };
        crate::engine::plan::check_len(len, 0)?;
        Ok(Self { len, block, negacyclic, prime: modulus, root, order: expected, shift: 1, isa: Isa::detect() })
    }
}

/// Returns `first`, `first * ratio` and so on.
pub fn powers<W: Word>(prime: Modulus, mut first: u64, ratio: u64, len: usize) -> Result<Vec<W>, Error> {
    memory::collect((0..len).map(|_| {
        let next = prime.mul(first, ratio);
        W::truncate(core::mem::replace(&mut first, next))
    }))
}

pub struct Tables<W> {
    pub spec: Spec,
    pub transform: Box<dyn Transform<W>>,
    /// One over the number of blocks.
    scale: u64,
    /// What coefficients are multiplied by before a forward transform, and after an inverse one.
    twists: Option<[Vec<W>; 2]>,
    /// See `blocks::wraps`.
    pub wraps: Vec<W>,
    bluestein: Option<Bluestein<W>>,
}

/// The rows that threads share a long transform by.
const ROWS: usize = 16;

impl<W: Word> Tables<W> {
    pub fn new(spec: Spec) -> Result<Self, Error> {
        let Spec { len, prime, root, shift, .. } = spec;
        let scale = prime.inverse_of_order((len / spec.block) as u64);
        let (mut twist, mut bluestein) = (shift, None);
        if !len.is_power_of_two() {
            // A negacyclic transform is a cyclic one on a coset.
            let step = if spec.negacyclic { root } else { 1 };
            (twist, bluestein) = (prime.mul(shift, step), Some(Bluestein::new(spec, prime.mul(root, step), scale)?));
        }
        let twists = if twist == 1 {
            None
        } else {
            Some([powers(prime, 1, twist, len)?, powers(prime, 1, prime.inverse(twist), len)?])
        };
        Ok(Self { spec, transform: select(&spec), scale, twists, wraps: blocks::wraps(&spec)?, bluestein })
    }

    fn is_shared(&self) -> bool {
        self.spec.len >= thresholds::TRANSFORM_THREADS && threads::available() > 1
    }

    pub fn forward(&self, data: &mut [W]) {
        let (transform, node, row_len) = (&*self.transform, self.spec.negacyclic as usize, data.len() / ROWS);
        if let Some([twist, _]) = &self.twists {
            transform.mul(data, twist);
        }
        if let Some(bluestein) = &self.bluestein {
            bluestein.forward(transform, data);
        } else if self.is_shared() {
            for_each_strip(rows(data), &|strip| transform.forward_columns(strip, node));
            threads::for_each_chunk(data, row_len, 1, &|index, row| transform.forward_row(row, node * ROWS + index));
        } else {
            transform.forward(data, node);
        }
    }

    pub fn inverse(&self, data: &mut [W]) {
        let (transform, node, row_len) = (&*self.transform, self.spec.negacyclic as usize, data.len() / ROWS);
        if let Some(bluestein) = &self.bluestein {
            bluestein.inverse(transform, data);
        } else if self.is_shared() {
            threads::for_each_chunk(data, row_len, 1, &|index, row| transform.inverse_row(row, node * ROWS + index));
            for_each_strip(rows(data), &|strip| transform.inverse_columns(strip, node, self.scale));
        } else {
            transform.inverse(data, node, self.scale);
        }
        if let Some([_, twist]) = &self.twists {
            transform.mul(data, twist);
        }
    }
}

fn rows<W>(data: &mut [W]) -> [&mut [W]; ROWS] {
    let mut rows = data.chunks_exact_mut(data.len() / ROWS);
    core::array::from_fn(|_| rows.next().expect("there are that many rows"))
}

/// Halves the columns among threads until a strip fits the cache.
fn for_each_strip<W: Send>(mut left: [&mut [W]; ROWS], work: &(dyn Fn(&mut [&mut [W]]) + Sync)) {
    const WIDTH: usize = 1024;
    if left[0].len() <= WIDTH {
        return work(&mut left);
    }
    let right = left.each_mut().map(|row| row.split_off_mut(row.len() / 2..).expect("the middle is inside"));
    threads::join(|| for_each_strip(left, work), || for_each_strip(right, work));
}
