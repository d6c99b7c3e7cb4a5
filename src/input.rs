//! What a lexer reads.

use core::fmt::Debug;

/// What a lexer reads: `str`, or `[u8]` after `type Input = [u8];`.
pub trait Input: Sealed + Debug + 'static {}

impl Input for str {}
impl Input for [u8] {}

pub trait Sealed {
    /// Whether one step reads a character rather than a byte.
    const IS_TEXT: bool;

    /// What a stream keeps its input in.
    #[cfg(feature = "alloc")]
    type Buffer: crate::stream::Buffer<Self>;

    fn raw(&self) -> &[u8];

    /// The part between two boundaries. It cannot panic, so it costs nothing where it is unused.
    fn between(&self, start: usize, end: usize) -> &Self;

    fn is_boundary(&self, offset: usize) -> bool;

    fn to_text(&self) -> Option<&str>;
}

impl Sealed for str {
    const IS_TEXT: bool = true;

    #[cfg(feature = "alloc")]
    type Buffer = alloc::string::String;

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn to_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Sealed for [u8] {
    const IS_TEXT: bool = false;

    #[cfg(feature = "alloc")]
    type Buffer = alloc::vec::Vec<u8>;

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn to_text(&self) -> Option<&str> {
        core::str::from_utf8(self).ok()
    }
}

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
