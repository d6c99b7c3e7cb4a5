//! From codes to kinds. A look-up for each would be a fifth of all the work on short tokens.

use crate::Lex;

/// Writes the kind of each code.
#[inline]
pub(in crate::lanes) fn to_kinds<'src, T: Lex<'src>>(codes: &[u16], kinds: &mut [T::Kind]) {
    for (kind, &code) in kinds.iter_mut().zip(codes) {
        #[cfg(not(feature = "forbid_unsafe"))]
        if const { are_their_codes(T::KINDS) } {
            let index = (code as u8).min((T::KINDS.len() - 1) as u8);
            // SAFETY: `T::KINDS[index]` is this one byte, as was just checked, and it is `Copy`.
            *kind = unsafe { core::mem::transmute_copy(&index) };
            continue;
        }
        *kind = T::KINDS[usize::from(code)];
    }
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
