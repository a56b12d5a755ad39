//! The carry-less multiplier, which only x86-64 has here.

use super::isa::Isa;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use core::arch::x86_64::*;

/// A polynomial modulo 2 of 512 terms, one to a bit.
pub type BitBlock = [u64; 8];

/// Proof that the processor has PCLMULQDQ.
#[derive(Clone, Copy)]
pub struct Carryless(());

impl Carryless {
    /// The multiplier, if the processor has it and `isa` is not `Portable`.
    pub fn of(isa: Isa) -> Option<Self> {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let present = has_x86_features!("pclmulqdq");
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let present = false;
        (present && !matches!(isa, Isa::Portable)).then_some(Self(()))
    }

    /// Multiplies two polynomials modulo 2.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub fn mul(self, a: &BitBlock, b: &BitBlock) -> [BitBlock; 2] {
        // SAFETY: the token proves that the processor has the feature.
        unsafe { mul(a, b) }
    }

    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    pub fn mul(self, _: &BitBlock, _: &BitBlock) -> [BitBlock; 2] {
        unreachable!("no token is made on this architecture")
    }
}

/// The schoolbook method on words. A product `a[i] b[j]` has 128 bits and starts at word `i + j`. `even` sums the
/// products that start at an even word, and `odd` the others, which are shifted into place at the end.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[target_feature(enable = "pclmulqdq")]
fn mul(a: &BitBlock, b: &BitBlock) -> [BitBlock; 2] {
    let [a, b]: [[__m128i; 4]; 2] = bytemuck::cast([*a, *b]);
    let [mut even, mut odd] = [[_mm_setzero_si128(); 8]; 2];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            let cross = _mm_xor_si128(_mm_clmulepi64_si128::<0x01>(x, y), _mm_clmulepi64_si128::<0x10>(x, y));
            even[i + j] = _mm_xor_si128(even[i + j], _mm_clmulepi64_si128::<0x00>(x, y));
            odd[i + j] = _mm_xor_si128(odd[i + j], cross);
            even[i + j + 1] = _mm_xor_si128(even[i + j + 1], _mm_clmulepi64_si128::<0x11>(x, y));
        }
    }
    for i in 0..7 {
        even[i] = _mm_xor_si128(even[i], _mm_slli_si128::<8>(odd[i]));
        even[i + 1] = _mm_xor_si128(even[i + 1], _mm_srli_si128::<8>(odd[i]));
    }
    bytemuck::cast(even)
}
