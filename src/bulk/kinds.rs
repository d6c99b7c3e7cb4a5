//! From codes to kinds. A look-up for each would be a fifth of all the work on short tokens.
#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::lex::Lex;

/// The kind of a plain token's code, and any kind for another code.
#[inline(always)]
pub(super) fn kind_of<'src, T: Lex<'src>>(code: u16) -> T::Kind {
    let last = T::KINDS.len().saturating_sub(1);
    #[cfg(not(feature = "forbid_unsafe"))]
    if const { are_their_codes(T::KINDS) } {
        let index = (code as u8).min(last as u8);
        // SAFETY: `T::KINDS[index]` is this one byte, as was just checked, and it is `Copy`.
        return unsafe { core::mem::transmute_copy(&index) };
    }
    T::KINDS[usize::from(code).min(last)]
}

/// Whether each kind is stored as one byte that holds its index. Rust lays out an enum of up to 256
/// variants so, but does not promise it.
#[cfg(not(feature = "forbid_unsafe"))]
const fn are_their_codes<K>(kinds: &[K]) -> bool {
    let mut index = 0;
    while size_of::<K>() == 1 && index < kinds.len() {
        // SAFETY: the element has one byte. This runs only in the compiler, which would stop the
        // build if that were uninitialised.
        if unsafe { kinds.as_ptr().add(index).cast::<u8>().read() } as usize != index {
            return false;
        }
        index += 1;
    }
    index > 0
}
