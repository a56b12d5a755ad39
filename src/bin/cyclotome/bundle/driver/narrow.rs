//! Products modulo a 32-bit number, on one thread: a small stand-in for the library's engine.

use crate::arch::lanes::MAX_LANES;
use crate::kernel::product::{Kernel, Partner};
use crate::kernel::schedule::Nodes;
use crate::kernel::truncated::Scale;
use crate::polynomial::newton::MIN_CYCLE;
use crate::word::Modulus;
use std::sync::Arc;

/// Three primes with roots of order 2^23, whose product exceeds 2^89: a sum of 2^25 products of words.
const PRIMES: [u64; 3] = [998_244_353, 897_581_057, 880_803_841];

/// A transform's words, which start on a cache line.
struct Buffer {
    words: Vec<u32>,
    skip: usize,
}

impl Buffer {
    /// Copies `terms`, and pads them with zeros to `len` words.
    fn new(terms: &[u32], len: usize) -> Self {
        let mut words = Vec::<u32>::with_capacity(len + MAX_LANES);
        let skip = (words.as_ptr() as usize).wrapping_neg() / 4 % MAX_LANES;
        words.resize(skip, 0);
        words.extend_from_slice(terms);
        words.resize(skip + len, 0);
        Self { words, skip }
    }
}

/// One of the primes that a product is computed modulo, with its kernel.
struct Channel {
    prime: Modulus,
    kernel: Arc<dyn Kernel<u32>>,
}

/// A transform of `len` words, of which only the first `wanted` are computed.
#[derive(Clone, Copy)]
struct Layout {
    len: usize,
    wanted: usize,
}

impl Layout {
    fn new(terms: usize) -> Self {
        let len = terms.next_power_of_two().max(MIN_CYCLE);
        Self { len, wanted: terms.next_multiple_of((len / 16).max(len.min(2 * MIN_CYCLE))) }
    }

    fn words(self, buffer: &mut Buffer) -> &mut [u32] {
        &mut buffer.words[buffer.skip..][..self.len]
    }
}

impl Channel {
    /// Copies `terms`, which need not be reduced, into a new buffer, and splits them into whole nodes.
    fn load(&self, terms: &[u32], cut: Layout) -> Buffer {
        let (Buffer { mut words, skip }, filled) =
            (Buffer::new(terms, cut.len), terms.len().max(1).next_multiple_of(MIN_CYCLE));
        if terms.iter().fold(0, |bits, term| bits | term) as u64 >= 4 * self.prime.value {
            self.kernel.scale(&mut words[skip..][..filled], 1);
        }
        self.kernel.split_flat(&mut words[skip..], filled, cut.wanted);
        Buffer { words, skip }
    }

    /// Returns the product of `a` and `b`, as residues of this channel's prime.
    fn mul(&self, a: &[u32], b: Partner<u32>, cut: Layout) -> Buffer {
        let mut buffer = self.load(a, cut);
        let scale = Scale { factor: self.kernel.normalizer(cut.len), plain: true };
        self.kernel.multiply_flat(cut.words(&mut buffer), b, cut.wanted, scale);
        buffer
    }
}

/// The transforms of a factor, one for each channel.
pub struct Transforms {
    cut: Layout,
    buffers: Vec<Buffer>,
}

/// A modulus, and the result of testing it.
#[derive(Clone, Copy)]
pub struct TestedModulus {
    pub modulus: Modulus,
    pub is_prime: bool,
}

/// Products modulo a 32-bit number: by one transform if it is a prime with enough roots, else by three.
pub struct Narrow {
    modulus: Modulus,
    channels: Vec<Channel>,
}

impl Narrow {
    /// Whether a prime has transforms of `len` terms on vectors of `lanes` lanes.
    fn suits(prime: Modulus, len: usize, lanes: usize) -> bool {
        (3..1 << 30).contains(&prime.value) && len.max(MIN_CYCLE) as u64 <= (lanes as u64) << prime.two_adicity()
    }

    /// Prepares for products of up to `len` terms, or returns `None` if the primes have too few roots.
    /// `kernel(prime, len)` gives a kernel for transforms of at least `len` words.
    pub fn new(
        TestedModulus { modulus, is_prime }: TestedModulus,
        len: usize,
        lanes: usize,
        mut kernel: impl FnMut(Modulus, usize) -> Arc<dyn Kernel<u32>>,
    ) -> Option<Self> {
        let len = len.checked_next_power_of_two()?.max(MIN_CYCLE);
        let mut channel = |prime| Channel { prime, kernel: kernel(prime, len) };
        let channels = if is_prime && Self::suits(modulus, len, lanes) {
            vec![channel(modulus)]
        } else if len <= lanes.min(4) << 23 {
            PRIMES.map(|prime| channel(Modulus::new(prime))).into()
        } else {
            return None;
        };
        Some(Self { modulus, channels })
    }

    /// Joins the first `len` residues of each channel, by Garner's method if there are three.
    fn join(&self, len: usize, product: impl Fn(usize, &Channel) -> Buffer) -> Vec<u32> {
        let mut first = product(0, &self.channels[0]);
        if let [_, second, third] = &self.channels[..] {
            let (mut y, mut z, padded) = (product(1, second), product(2, third), len.next_multiple_of(MIN_CYCLE));
            let (x, y, z) =
                (&mut first.words[first.skip..], &mut y.words[y.skip..][..padded], &mut z.words[z.skip..][..padded]);
            // Every residue is below twice each prime, so the differences are in the forward range.
            let step = |channel: &Channel, high: &mut [u32], low: &[u32], inverse: u64| {
                high.iter_mut().zip(low).for_each(|(high, low)| *high += 2 * channel.prime.value as u32 - low);
                channel.kernel.scale(high, inverse);
            };
            const fn inverse(of: usize, modulo: usize) -> u64 {
                Modulus::new(PRIMES[modulo]).inverse(PRIMES[of] % PRIMES[modulo])
            }
            const INVERSES: [u64; 3] = [inverse(0, 1), inverse(0, 2), inverse(1, 2)];
            step(second, y, x, INVERSES[0]);
            step(third, z, x, INVERSES[1]);
            step(third, z, y, INVERSES[2]);
            let weight = self.modulus.reduce(PRIMES[0] * PRIMES[1]);
            for ((x, &y), &z) in x.iter_mut().zip(&*y).zip(&*z) {
                *x = self.modulus.reduce(*x as u64 + y as u64 * PRIMES[0] + z as u64 * weight) as u32;
            }
        }
        first.words.truncate(first.skip + len);
        first.words.drain(..first.skip);
        first.words
    }

    /// The whole product of any words.
    pub fn mul(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if b.len() <= 2 || a.len() * b.len() <= 100 * self.channels.len() {
            return schoolbook(a, b, self.modulus);
        }
        let (terms, window) = (a.len() + b.len() - 1, (8 * b.len()).next_power_of_two().max(512));
        if terms > 2 * window {
            // A cyclic product spoils its first `overlap` terms, so each window starts that many terms early.
            let (b, overlap, mut product) = (self.transform(b, window), b.len() - 1, Vec::with_capacity(terms));
            while product.len() < terms {
                let (done, start) = (product.len(), product.len().saturating_sub(overlap));
                let end = terms.min(done + window - overlap);
                product.extend_from_slice(&self.mul_cyclic(&a[start..end.min(a.len())], &b)[done - start..end - start]);
            }
            return product;
        }
        let cut = Layout::new(terms);
        self.join(terms, |_, channel| {
            if core::ptr::eq(a, b) {
                return channel.mul(a, Partner::Same, cut);
            }
            channel.mul(a, Partner::Pending(cut.words(&mut channel.load(b, cut))), cut)
        })
    }

    /// The terms of the product that every term of the nonempty `short` takes part in. Wrapping spoils only the terms that are dropped.
    pub fn mul_middle(&self, long: &[u32], short: &[u32]) -> Vec<u32> {
        let mut terms = match short.len() < 16 || long.len() > 8 * short.len() {
            true => self.mul(long, short),
            false => self.mul_cyclic(long, &self.transform(short, long.len().next_power_of_two().max(MIN_CYCLE))),
        };
        terms.truncate(long.len());
        terms.split_off(short.len() - 1)
    }

    /// The sum of the products of two pairs, which were transformed for one length.
    pub fn cyclic_sum(&self, pairs: &[[&Transforms; 2]; 2]) -> Vec<u32> {
        let cut = pairs[0][0].cut;
        self.join(cut.len, |i, Channel { kernel, .. }| {
            let (mut sum, factors) = (
                Buffer::new(&[], cut.len),
                pairs.map(|pair| pair.map(|factor| &factor.buffers[i].words[factor.buffers[i].skip..])),
            );
            kernel.sum_products(cut.words(&mut sum), &factors, 0, Nodes { first: 0, len: cut.len });
            kernel.scale(cut.words(&mut sum), kernel.normalizer(cut.len));
            sum
        })
    }

    /// Transforms a factor of products modulo `x^len - 1`.
    pub fn transform(&self, factor: &[u32], len: usize) -> Transforms {
        let cut = Layout::new(len);
        let transform = |channel: &Channel| {
            let mut buffer = channel.load(factor, cut);
            channel.kernel.forward(cut.words(&mut buffer), Nodes { first: 0, len: len / 2 });
            buffer
        };
        Transforms { cut, buffers: self.channels.iter().map(transform).collect() }
    }

    pub fn mul_cyclic(&self, a: &[u32], Transforms { cut, buffers }: &Transforms) -> Vec<u32> {
        self.join(cut.len, |i, channel| channel.mul(a, Partner::Ready(&buffers[i].words[buffers[i].skip..]), *cut))
    }
}

/// The product by its definition, of any words.
fn schoolbook(a: &[u32], b: &[u32], modulus: Modulus) -> Vec<u32> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let coefficient = |k: usize| {
        let first = k.saturating_sub(b.len() - 1);
        dot(&a[first..a.len().min(k + 1)], &b[..=k - first], modulus) as u32
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}

/// The sum of `a[i] * b[b.len() - 1 - i]`.
#[inline]
fn dot(a: &[u32], b: &[u32], modulus: Modulus) -> u64 {
    let sum: u128 = a.iter().zip(b.iter().rev()).map(|(&x, &y)| x as u128 * y as u128).sum();
    if sum >> 64 == 0 {
        return modulus.reduce(sum as u64);
    }
    modulus.reduce_u128((modulus.reduce_u128(sum >> 64) as u128) << 64 | sum as u64 as u128)
}
