//! What a lexer reads: `str` or `[u8]`.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// What a lexer reads: `str`, `[u8]`, or something that dereferences to one of them.
#[allow(clippy::len_without_is_empty)]
pub trait Source {
    /// A part of it.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, if it has that many.
    ///
    /// ```
    /// use logos::Source;
    ///
    /// assert_eq!("lexer".read(1), Some(b"exe"));
    /// assert_eq!("lexer".read::<u8>(5), None);
    /// ```
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk>;

    /// A part of it, if both ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// A part of it, without a check.
    ///
    /// # Safety
    /// Both ends are boundaries, and the start is not after the end.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_>;

    /// The first boundary at or after `index`.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    /// Whether `index` is neither past the end nor inside a character.
    fn is_boundary(&self, index: usize) -> bool;
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        self.as_bytes().read(offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &str {
        // SAFETY: the caller promises what this needs.
        unsafe { self.get_unchecked(range) }
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        Chunk::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &[u8] {
        // SAFETY: the caller promises what this needs.
        unsafe { self.get_unchecked(range) }
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        // SAFETY: the boundaries are those of the target.
        unsafe { T::Target::slice_unchecked(self, range) }
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// What [`Source::read`] gives: a `u8`, or a reference to an array of them.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The chunk that `bytes` starts with, if it is long enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// The chunk at `pointer`.
    ///
    /// # Safety
    /// [`Chunk::SIZE`] bytes from there can be read, and stay as they are for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller promises what this needs.
        let bytes = unsafe { core::slice::from_raw_parts(pointer, Self::SIZE) };
        Self::from_slice(bytes).expect("a chunk is made of `SIZE` bytes")
    }
}

impl<'source> Chunk<'source> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
