//! Picks an instruction set, and keeps what one product can leave for the next.

use crate::arch::lanes::{Lanes, SumLanes, vectorize};
use crate::arch::scalar::Scalar;
use crate::kernel::arithmetic::shoup::Shoup;
use crate::kernel::product::{Kernel, new_kernel};
use crate::kernel::sums::{BLOCK, LaneModulus, Window, padding};
use crate::narrow::{Narrow, TestedModulus};
use crate::word::Modulus;
use std::{cell::RefCell, collections::HashMap, marker::PhantomData, sync::Arc};

thread_local! {
    static LAST_TESTED: RefCell<TestedModulus> = const { RefCell::new(TestedModulus { modulus: Modulus::new(1), is_prime: false }) };
    static KERNELS: RefCell<HashMap<u64, Arc<dyn Kernel<u32>>>> = Default::default();
}

/// Tests a modulus for primality, unless it is the one that was tested last.
pub fn tested(modulus: u32) -> TestedModulus {
    LAST_TESTED.with_borrow_mut(|last| {
        if last.modulus.value != modulus as u64 {
            let modulus = Modulus::new(modulus as u64);
            *last = TestedModulus { modulus, is_prime: modulus.is_prime() };
        }
        *last
    })
}

/// Serves products of up to `len` terms, on AVX2 if the processor has it.
pub fn multiplier(tested: TestedModulus, len: usize) -> Narrow {
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = crate::arch::x86::avx2::Avx2::<u32>::detect() {
        return multiplier_on(lanes, tested, len);
    }
    multiplier_on(Scalar(PhantomData), tested, len)
}

/// The product by its definition of nonempty operands, with terms below 2^30, modulo a number below 2^31.
pub fn short_product(a: &[u32], b: &[u32], modulus: Modulus) -> Vec<u32> {
    let (len, zeros) = (a.len() + b.len() - 1, &[0; padding(BLOCK)]);
    let (terms, mut product) = (&[zeros, a, zeros].concat(), vec![0; len.next_multiple_of(BLOCK)]);
    let (window, radix) = (Window { terms, factors: b, start: 0 }, Some(modulus.reduce(1 << 32) as u32));
    let modulus = LaneModulus::new(modulus, 60, 128);
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = crate::arch::x86::avx2::Avx2::<u32>::detect() {
        vectorize!(lanes, modulus.in_groups::<_, 8>(lanes, window, radix, &mut product));
        product.truncate(len);
        return product;
    }
    modulus.in_groups::<_, 8>(Scalar(PhantomData), window, radix, &mut product);
    product.truncate(len);
    product
}

fn multiplier_on<L: SumLanes<Word = u32>>(lanes: L, tested: TestedModulus, len: usize) -> Narrow {
    let kernel = |prime: Modulus, len| {
        KERNELS.with_borrow_mut(|all| {
            if all.get(&prime.value).map_or(true, |kernel| kernel.capacity() < len) {
                all.insert(prime.value, new_kernel(Shoup::<L, true>::new(lanes, prime), len));
            }
            all[&prime.value].clone()
        })
    };
    Narrow::new(tested, len, L::COUNT, kernel).expect("the product is too long")
}
