//! The lanes' kernels for each sort of processor, and the choice among them.
#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

#[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
mod avx2;
#[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
mod avx512;
mod kernel;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[cfg(not(feature = "forbid_unsafe"))]
mod neon;
mod portable;
#[allow(dead_code)]
mod shuffles;

use core::sync::atomic::{AtomicBool, Ordering};

pub(crate) use kernel::{AHEAD, prefetch};
pub(super) use kernel::{GROUP, Kernel};
pub(super) use portable::bits;

static ALLOWS_AVX512: AtomicBool = AtomicBool::new(true);

/// For benchmarks, which also measure what most processors have. Returns the kernel now in use.
pub fn allow_avx512(is_allowed: bool) -> &'static str {
    ALLOWS_AVX512.store(is_allowed, Ordering::Relaxed);
    best().name()
}

/// The kernels that this processor can run, from the fastest down.
pub(super) fn available() -> impl Iterator<Item = &'static dyn Kernel> {
    let kernels: [Option<&dyn Kernel>; _] = [
        #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
        avx512::detect().filter(|_| ALLOWS_AVX512.load(Ordering::Relaxed)),
        #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
        avx2::detect(),
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        #[cfg(not(feature = "forbid_unsafe"))]
        Some(&neon::Neon),
        Some(&portable::Portable),
    ];
    kernels.into_iter().flatten()
}

pub(super) fn best() -> &'static dyn Kernel {
    available().next().unwrap_or(&portable::Portable)
}
