//! Picks an instruction set, and keeps what one product can leave for the next.

use crate::arch::{lanes::SumLanes, scalar::Scalar};
use crate::kernel::arithmetic::shoup::Shoup;
use crate::kernel::product::{Kernel, new_kernel};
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
