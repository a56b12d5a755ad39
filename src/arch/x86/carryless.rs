//! The carry-less multiplier of x86-64.

use core::arch::x86_64::*;

/// The 512 terms of a polynomial modulo 2.
pub type Block = [u64; 8];

/// Proof that the processor has PCLMULQDQ.
#[derive(Clone, Copy)]
pub struct Carryless(());

impl Carryless {
    pub fn detect() -> Option<Self> {
        has_x86_features!("pclmulqdq").then_some(Self(()))
    }

    /// Multiplies two polynomials modulo 2.
    pub fn mul(self, a: &Block, b: &Block) -> [Block; 2] {
        // SAFETY: the token proves that the processor has the feature.
        unsafe { mul(a, b) }
    }
}

/// Takes two words of each at a time, and sums the products of even and of odd degree apart.
#[target_feature(enable = "pclmulqdq")]
fn mul(a: &Block, b: &Block) -> [Block; 2] {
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
