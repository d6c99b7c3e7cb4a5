//! Lends the input to jobs that may start after it is gone.
//!
//! A scope of `rayon` would wait for every job to start, and so for a busy pool. A loan waits only
//! for those that are reading.
#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use alloc::borrow::Cow;
use alloc::sync::Arc;
use std::sync::{PoisonError, RwLock};

/// Invariant: the bytes are only ever lent on, for as long as the lock is held.
#[derive(Clone)]
pub(super) struct Loan(Arc<RwLock<Option<Cow<'static, [u8]>>>>);

impl Loan {
    /// The loan ends when `work` returns or panics.
    pub(super) fn during<R>(bytes: &[u8], work: impl FnOnce(Self) -> R) -> R {
        struct End(Loan);
        impl Drop for End {
            fn drop(&mut self) {
                *self.0.0.write().unwrap_or_else(PoisonError::into_inner) = None;
            }
        }
        #[cfg(feature = "forbid_unsafe")]
        let lent = Cow::Owned(bytes.to_vec());
        #[cfg(not(feature = "forbid_unsafe"))]
        // SAFETY: `End` removes the reference before this function returns, once no reader holds
        // the lock, and by the invariant there is then no copy of it.
        let lent = Cow::Borrowed(unsafe { &*core::ptr::from_ref(bytes) });
        let end = End(Self(Arc::new(RwLock::new(Some(lent)))));
        work(end.0.clone())
    }

    /// Does nothing once the loan has ended.
    pub(super) fn read(&self, work: impl FnOnce(&[u8])) {
        if let Some(bytes) = &*self.0.read().unwrap_or_else(PoisonError::into_inner) {
            work(bytes);
        }
    }
}
