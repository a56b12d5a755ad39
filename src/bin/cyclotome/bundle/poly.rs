//! The `poly` module of the contest file. It is compiled only there, and stands in for the library's context.

// bundle: series
mod field;
// bundle: series
pub use self::field::*;

use crate::polynomial::convolver::{Convolver, Narrow};
use crate::kernel::product::{Kernel, new_kernel};
use crate::kernel::arithmetic::shoup::Shoup;
use crate::arch::scalar::Scalar;
use crate::word::Modulus;
use std::{cell::RefCell, collections::HashMap, marker::PhantomData, sync::Arc};

thread_local! {
    static MODULI: RefCell<(Modulus, bool)> = const { RefCell::new((Modulus::new(1), false)) };
    static KERNELS: RefCell<HashMap<u64, Arc<dyn Kernel<u32>>>> = Default::default();
}

fn classify(modulus: u32) -> (Modulus, bool) {
    MODULI.with_borrow_mut(|last| {
        if last.0.value != modulus as u64 {
            *last = (Modulus::new(modulus as u64), Modulus::new(modulus as u64).is_prime());
        }
        *last
    })
}

fn narrow(modulus: (Modulus, bool), len: usize) -> Narrow {
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = crate::arch::x86::avx2::Avx2::<u32>::detect() {
        return on(lanes, modulus, len);
    }
    on(Scalar(PhantomData), modulus, len)
}

fn on<L: crate::arch::lanes::SumLanes<Word = u32>>(lanes: L, modulus: (Modulus, bool), len: usize) -> Narrow {
    let kernel = |prime: Modulus, len| {
        KERNELS.with_borrow_mut(|all| {
            if all.get(&prime.value).is_none_or(|kernel| kernel.capacity() < len) {
                all.insert(prime.value, new_kernel(Shoup::<L, true>::new(lanes, prime), len));
            }
            all[&prime.value].clone()
        })
    };
    Narrow::new(modulus, len, L::COUNT, kernel).expect("the product is too long")
}

pub fn mul_mod<T: Copy + TryInto<i128> + TryFrom<u32>>(a: &[T], b: &[T], modulus: T) -> Vec<T> {
    let wide = |x: T| x.try_into().ok().expect("a number exceeds i128");
    let modulus = u32::try_from(wide(modulus)).expect("the modulus must be from 1 to 2^32 - 1");
    let word = |&x: &T| u32::try_from(wide(x)).unwrap_or_else(|_| wide(x).rem_euclid(modulus as i128) as u32);
    let [a, b] = [a, b].map(|terms| terms.iter().map(word).collect::<Vec<_>>());
    let product = narrow(classify(modulus), (a.len() + b.len()).saturating_sub(1)).mul(&a, &b);
    product.into_iter().map(|x| x.try_into().ok().unwrap()).collect()
}

// bundle: series
pub(super) mod provider {
    use super::super::{Error, Word};
    use super::*;

    pub fn with_convolver<W: Word, R>(prime: W, len: usize, work: impl FnOnce(&dyn Convolver<W>) -> Result<R, Error>) -> Result<R, Error> {
        let modulus = prime.into();
        if modulus == 0 || !classify(modulus as u32).1 {
            return Err(Error::NotPrime { modulus });
        }
        // `u32` is the only word here.
        let any: &dyn std::any::Any = &(Box::new(narrow(classify(modulus as u32), len)) as Box<dyn Convolver<u32>>);
        work(&**any.downcast_ref::<Box<dyn Convolver<W>>>().unwrap())
    }
}
