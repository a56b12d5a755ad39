//! The names of the instruction sets.

use core::fmt;

/// An instruction set that transforms can run on. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Scalar integer arithmetic, for every processor.
    Portable,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// x86-64 with AVX-512 F, DQ, BW and VL.
    Avx512,
    /// AArch64 with NEON.
    Neon,
    /// x86-64 with AVX-512 as above, and its IFMA and VBMI extensions.
    Avx512Ifma,
}

impl Backend {
    /// Lanes of 64 bits in a vector.
    #[inline]
    pub(crate) fn lanes64(self) -> usize {
        match self {
            Self::Portable => 1,
            Self::Neon => 2,
            Self::Avx2 => 4,
            Self::Avx512 | Self::Avx512Ifma => 8,
        }
    }

    /// Lanes of 32 bits in a vector.
    #[inline]
    pub(crate) fn lanes32(self) -> usize {
        if self == Self::Portable { 1 } else { 2 * self.lanes64() }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
            Self::Avx512Ifma => "AVX-512 IFMA",
            Self::Neon => "NEON",
        })
    }
}
