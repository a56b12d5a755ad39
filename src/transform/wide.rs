//! Transforms modulo a prime of several limbs: their parameters, checked, and the choice of arithmetic.

use super::order::Order;
use super::power_of_two::{Direction, Passes};
use super::row_order;
use crate::arch::chains::FastestChains;
use crate::arch::isa::{Isa, with_madd};
use crate::arch::lanes::MaddLanes;
use crate::kernel::arithmetic::wide::{digits::DigitArithmetic, limbs::LimbArithmetic};
use crate::kernel::complete::{Points, Transform, new_transform};
use crate::kernel::{group::GROUP, twiddles::MAX_RUN};
use crate::system::{memory, threads};
use crate::thresholds::WIDE_TRANSFORM_THREADS;
use crate::word::wide::{self, WideModulus, from_word};
use crate::word::wide_primes;
use crate::{Backend, Error, prime};
use alloc::boxed::Box;

/// A transform that exists.
#[derive(Clone, Copy)]
pub struct WideSpec<const N: usize> {
    pub len: usize,
    pub negacyclic: bool,
    pub prime: WideModulus<N>,
    pub root: [u64; N],
    pub shift: [u64; N],
    pub isa: Isa,
}

/// Where the root of unity comes from.
pub enum Root<const N: usize> {
    Given([u64; N]),
    /// A power of this generator.
    From(u64),
    /// A power of `wide_primes::likely_generator`.
    Usual,
}

impl<const N: usize> WideSpec<N> {
    pub fn new(len: usize, negacyclic: bool, modulus: [u64; N], root: Root<N>) -> Result<Self, Error> {
        if !len.is_power_of_two() {
            return Err(Error::InvalidLength { len, requirement: "a power of two for a prime of several limbs" });
        }
        let is_known = [prime::BN254, prime::BLS12_381].iter().any(|known| known[..] == modulus[..]);
        let prime =
            WideModulus::new(modulus).filter(|_| is_known || wide_primes::is_prime(modulus)).ok_or_else(|| {
                Error::NotOddPrime { modulus: core::array::from_fn(|i| modulus.get(i).copied().unwrap_or(0)) }
            })?;
        crate::engine::planner::check_len(len, 0)?;
        let (log_order, order) = (len.ilog2() + negacyclic as u32, (len as u64) << negacyclic as u32);
        if log_order > prime.two_adicity() {
            return Err(Error::TooFewRoots { order, largest: 1 << prime.two_adicity() });
        }
        let power = |generator| prime.pow(generator, &wide::shifted_right(prime.minus_one(), log_order));
        let root = match root {
            Root::Given(root) => prime.reduce(root),
            Root::From(generator) => power(from_word(generator)),
            Root::Usual => power(wide_primes::likely_generator(prime)),
        };
        let squares = core::iter::successors(Some(root), |&x| Some(prime.mul(x, x)));
        match (0..=prime.two_adicity()).zip(squares).find(|&(_, x)| x == from_word(1)).map(|(log, _)| log) {
            Some(log) if log == log_order => {
                Ok(Self { len, negacyclic, prime, root, shift: from_word(1), isa: Isa::detect() })
            }
            log_order => Err(Error::WrongWideRoot { log_order, expected: order }),
        }
    }

    /// A negacyclic transform is a cyclic one on a coset.
    fn points(&self) -> Points<[u64; N]> {
        let (prime, step) = (self.prime, if self.negacyclic { self.root } else { from_word(1) });
        let shift = Some(prime.mul(step, self.shift)).filter(|&shift| shift != from_word(1));
        Points {
            root: prime.mul(self.root, step),
            order: self.len,
            scale: prime.sub([0; N], wide::shifted_right(prime.minus_one(), self.len.ilog2())),
            shift: shift.map(|shift| [shift, prime.inverse(shift)]),
        }
    }
}

type WideTransform<const N: usize> = Box<dyn Transform<[u64; N]>>;

pub struct WideTables<const N: usize> {
    pub spec: WideSpec<N>,
    transform: WideTransform<N>,
    /// The node that holds the whole polynomial.
    top_node: usize,
}

impl<const N: usize> WideTables<N> {
    pub fn new(spec: WideSpec<N>) -> Result<Self, Error> {
        /// Beyond this the tables would only crowd the cache.
        const STORED_TWIDDLES: usize = 1 << 14;
        let (prime, points) = (spec.prime, spec.points());
        // There are two tables, or four on a coset. Together they take half as much memory as the data.
        let stored = (spec.len >> (2 + points.top_node())).clamp(MAX_RUN, STORED_TWIDDLES);
        // The kernel allocates them as `Vec` does.
        memory::probe(4 * stored * N)?;
        let isa = if spec.len >= 8 * GROUP { spec.isa } else { Isa::Portable };
        let transform = with_madd!(isa, lanes => in_digits(lanes, prime, points, stored),
            else new_transform(LimbArithmetic::new(prime, FastestChains::new(spec.isa.backend() == Backend::Portable)), points, stored));
        Ok(Self { spec, transform, top_node: points.top_node() })
    }

    fn run(&self, data: &mut [[u64; N]], direction: Direction) {
        let passes = Passes { transform: &*self.transform, width: 1, block: 1, shared_from: WIDE_TRANSFORM_THREADS };
        passes.run(data, self.top_node, direction);
    }

    fn reorder(&self, data: &mut [[u64; N]], order: Order) {
        if let Order::Natural = order {
            row_order::reverse_arrays::<_, N>(self.spec.isa, data.as_flattened_mut(), 4 * N * WIDE_TRANSFORM_THREADS);
        }
    }

    pub fn forward(&self, data: &mut [[u64; N]], order: Order) {
        self.run(data, Direction::Forward);
        self.reorder(data, order);
    }

    pub fn inverse(&self, data: &mut [[u64; N]], order: Order) {
        self.reorder(data, order);
        self.run(data, Direction::Inverse);
    }

    /// Adds the product of the transforms `a` and `b` to `out`, or without `a` multiplies `out` by `b`.
    pub fn pointwise(&self, out: &mut [[u64; N]], a: Option<&[[u64; N]]>, b: &[[u64; N]]) {
        let len = out.len().min(WIDE_TRANSFORM_THREADS);
        threads::for_each_chunk(out, len, len, &|index, out| match a {
            None => self.transform.mul(out, &b[index * len..]),
            Some(a) => self.transform.mul_add(out, &a[index * len..], &b[index * len..]),
        });
    }
}

/// Names the count of digits, which the compiler cannot yet compute from `N`. Only one branch is compiled.
fn in_digits<L: MaddLanes, const N: usize>(
    lanes: L,
    prime: WideModulus<N>,
    points: Points<[u64; N]>,
    stored: usize,
) -> WideTransform<N> {
    macro_rules! with_digits {
        ($($count:literal)*) => {$(
            if const { 64 * N / 52 + 1 == $count } {
                return new_transform(DigitArithmetic::<L, N, $count>::new(lanes, prime), points, stored);
            }
        )*};
    }
    with_digits!(3 4 5 7 8);
    unreachable!("a wide prime has from 2 to 6 limbs")
}

#[cfg(test)]
mod tests {
    use crate::ntt::WidePlan;
    use crate::{Error, prime};
    use std::string::ToString;

    #[test]
    fn the_named_fields_have_their_least_generators() {
        for (named, prime) in
            [(WidePlan::bn254(1 << 28), prime::BN254), (WidePlan::bls12_381(1 << 28), prime::BLS12_381)]
        {
            // Plans take these two on trust.
            assert!(prime::is_wide_prime(prime));
            assert_eq!(named.unwrap().root(), WidePlan::cyclic(1 << 28, prime).unwrap().root());
        }
    }

    #[test]
    fn impossible_plans_say_why() {
        let refusal = |len, prime, root| WidePlan::<2>::cyclic_with_root(len, prime, root).unwrap_err();
        for composite in [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1]] {
            assert!(matches!(refusal(1, composite, [1, 0]), Error::NotOddPrime { .. }));
        }
        assert!(refusal(2, [1, 1], [0, 1]).to_string().contains("0x10000000000000001 "));
        assert_eq!(refusal(32, [17, 0], [3, 0]), Error::TooFewRoots { order: 32, largest: 16 });
        assert!(refusal(4, [17, 0], [3, 0]).to_string().ends_with("order 2^4, not 4; raise it to the power 2^2"));
        for (root, log_order) in [(1, Some(0)), (12, Some(1)), (0, None), (13, None), (2, None)] {
            assert_eq!(refusal(4, [13, 0], [root, 0]), Error::WrongWideRoot { log_order, expected: 4 });
        }
        [0, 3]
            .into_iter()
            .for_each(|len| assert!(matches!(refusal(len, [13, 0], [3, 0]), Error::InvalidLength { .. })));
        assert_eq!(WidePlan::cyclic(2, [13, 0]).unwrap().with_shift([26, 0]).unwrap_err(), Error::ZeroShift);
    }
}
