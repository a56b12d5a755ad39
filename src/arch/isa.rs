//! The choice of instruction set at run time.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use crate::arch::neon::Neon;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use crate::arch::x86::{avx2::Avx2, avx512::Avx512, ifma::Ifma};
use crate::{Backend, Error};

impl Backend {
    /// Returns the fastest backend of this processor, which the free functions use.
    ///
    /// Without the `std` feature, x86-64 features count only if they are enabled at compile time. Under Miri
    /// the only backend is the portable one.
    ///
    /// ```
    /// use cyclotome::{Backend, Context};
    /// assert_eq!(Context::new().backend(), Backend::detect());
    /// ```
    pub fn detect() -> Self {
        Isa::detect().backend()
    }

    /// Lists the backends of this processor, fastest first.
    ///
    /// ```
    /// use cyclotome::Backend;
    /// assert_eq!(Backend::available().last(), Some(Backend::Portable));
    /// ```
    pub fn available() -> impl Iterator<Item = Self> + Clone + Send + Sync {
        FASTEST_FIRST.into_iter().filter(|&backend| Isa::new(backend).is_ok())
    }
}

const FASTEST_FIRST: [Backend; 5] =
    [Backend::Avx512Ifma, Backend::Avx512, Backend::Avx2, Backend::Neon, Backend::Portable];

/// A backend with the proof that it can run.
#[derive(Clone, Copy)]
pub enum Isa {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2<u64>),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    /// The second token is there if the backend uses IFMA, the multiplier of 52 bits.
    Avx512(Avx512<u64>, Option<Ifma>),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(Neon<u64>),
}

/// Evaluates `$vector` with `$lanes` bound to the `u64` lanes of `$isa`, or `$portable` if it has none.
macro_rules! dispatch {
    ($isa:expr, $lanes:ident => $vector:expr, portable => $portable:expr) => {
        match $isa {
            $crate::arch::isa::Isa::Portable => $portable,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::arch::isa::Isa::Avx2($lanes) => $vector,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::arch::isa::Isa::Avx512($lanes, _) => $vector,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            $crate::arch::isa::Isa::Neon($lanes) => $vector,
        }
    };
}
pub(crate) use dispatch;

/// The portable arm of a `dispatch!` for work that is planned only for vectors. Its type is not `!`, so that the code after
/// the macro still compiles on a target where this is the only arm.
pub fn lanes_are_missing() {
    unreachable!("work was planned for lanes that are missing");
}

/// Evaluates `$body` with `$lanes` bound to the `MaddLanes` of `$isa`, or `$otherwise` if it has none.
macro_rules! with_madd {
    ($isa:expr, $lanes:ident => $body:expr, else $otherwise:expr) => {
        match $isa {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::arch::isa::Isa::Avx512(_, Some($lanes)) => $body,
            _ => $otherwise,
        }
    };
}
pub(crate) use with_madd;

/// Evaluates `$body` with `$lanes` bound to the lanes of AVX2 if `$isa` includes those, or else `$otherwise`.
macro_rules! with_avx2 {
    ($isa:expr, $lanes:ident => $body:expr, else $otherwise:expr) => {
        match $isa.narrowed() {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::arch::isa::Isa::Avx2($lanes) => $body,
            _ => $otherwise,
        }
    };
}
pub(crate) use with_avx2;

/// Compiles plain loops once for each instruction set, so that the compiler can vectorise them.
macro_rules! multiversion {
    ($isa:expr, $body:expr) => {
        $isa.run(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use multiversion;

impl Isa {
    #[inline(always)]
    pub fn new(backend: Backend) -> Result<Self, Error> {
        let isa = match backend {
            Backend::Portable => Some(Self::Portable),
            // Miri lacks many vector instructions, even where the target enables them.
            _ if cfg!(miri) => None,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512 => Avx512::detect().map(|lanes| Self::Avx512(lanes, None)),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512Ifma => Ifma::detect().map(|lanes| Self::Avx512(lanes.plain(), Some(lanes))),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Backend::Neon => Some(Self::Neon(Neon(core::marker::PhantomData))),
            _ => None,
        };
        isa.ok_or(Error::UnsupportedBackend { backend })
    }

    #[inline]
    pub fn detect() -> Self {
        FASTEST_FIRST.into_iter().find_map(|backend| Self::new(backend).ok()).unwrap_or(Self::Portable)
    }

    #[inline]
    pub fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Portable,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(_, None) => Backend::Avx512,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(_, Some(_)) => Backend::Avx512Ifma,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Self::Neon(_) => Backend::Neon,
        }
    }

    /// The same instruction set, but AVX2 in place of AVX-512.
    #[inline]
    pub fn narrowed(self) -> Self {
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(..) => Avx2::detect().map_or(self, Self::Avx2),
            _ => self,
        }
    }

    /// Lanes of 64 bits in a vector.
    #[inline]
    pub fn lanes64(self) -> usize {
        self.backend().lanes64()
    }

    /// Lanes of 32 bits in a vector.
    #[inline]
    pub fn lanes32(self) -> usize {
        self.backend().lanes32()
    }

    /// Calls `body` with this instruction set enabled.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce() -> R) -> R {
        dispatch!(self, lanes => crate::arch::lanes::Lanes::vectorize(lanes, body), portable => body())
    }
}
