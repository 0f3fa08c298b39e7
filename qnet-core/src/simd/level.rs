//! Which instruction set is in use.

use core::sync::atomic::{AtomicU8, Ordering};

static CEILING: AtomicU8 = AtomicU8::new(u8::MAX);

/// An instruction set that the kernels run on.
///
/// With the `std` feature the best one is found at run time. Without it, it is the best one that
/// the build enables. Results agree between levels to within rounding, not bit for bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SimdLevel {
    /// No vector instructions.
    Scalar,
    /// WebAssembly's 128-bit vectors.
    Simd128,
    /// 64-bit Arm's vectors.
    Neon,
    /// x86 with AVX2 and FMA.
    Avx2,
    /// x86 with AVX-512, from Ice Lake and Zen 4 on.
    Avx512,
}

impl SimdLevel {
    /// The level in use.
    pub fn current() -> Self {
        let allowed = Self::available().filter(|&level| level as u8 <= Self::ceiling());
        allowed.last().unwrap_or(Self::Simd128)
    }

    /// The levels that this build can run on this machine, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let all = [
            Self::Scalar,
            Self::Simd128,
            Self::Neon,
            Self::Avx2,
            Self::Avx512,
        ];
        all.into_iter().filter(|level| level.is_available())
    }

    /// Keeps every thread at or below this level from now on, to compare levels or to get the
    /// same bits on different machines. A wasm build has one level, and ignores this.
    pub fn set_limit(self) {
        CEILING.store(self as u8, Ordering::Relaxed);
    }

    /// The level's name in lower case, such as `"avx2"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Simd128 => "simd128",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    #[inline(always)]
    pub(super) fn ceiling() -> u8 {
        CEILING.load(Ordering::Relaxed)
    }

    fn is_available(self) -> bool {
        let simd128 = cfg!(all(target_arch = "wasm32", target_feature = "simd128"));
        match self {
            Self::Scalar => !simd128,
            Self::Simd128 => simd128,
            #[cfg(target_arch = "aarch64")]
            Self::Neon => detect().as_neon().is_some(),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => detect().as_avx2().is_some(),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => detect().as_avx512().is_some(),
            _ => false,
        }
    }
}

#[allow(dead_code, reason = "some targets have no vector instructions")]
#[inline(always)]
pub(super) fn detect() -> fearless_simd::Level {
    fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline())
}
