//! The inner loops that each sort of processor has a version of.

/// The elements that every kernel takes a whole number of. It may write as many past its result.
pub(in crate::lanes) const GROUP: usize = 64;

pub(in crate::lanes) trait Kernel {
    fn name(&self) -> &'static str;

    /// Returns whether all bytes are ASCII.
    fn copy(&self, bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        to.copy_from_slice(bytes);
        bytes.as_flattened().iter().fold(0, |any, byte| any | byte) < 0x80
    }

    /// Looks each byte up in `table`. Returns whether all are ASCII.
    fn translate(&self, table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool;

    /// Replaces each two columns with their number as a pair, low byte first. `width` is below 128.
    fn pair(&self, columns: &mut [[u8; GROUP]], width: u8) {
        for pair in columns.as_flattened_mut().as_chunks_mut().0 {
            let two = u16::from_le_bytes(*pair);
            *pair = ((two & 0xFF) * u16::from(width) + (two >> 8)).to_le_bytes();
        }
    }

    /// Writes each mark but `NO_MARK` to `kept`, without its high bits, and its index plus `first`
    /// to `offsets`. Returns how many there are.
    fn compact(
        &self,
        marks: &[[u16; GROUP]],
        first: u16,
        offsets: &mut [u16],
        kept: &mut [u16],
    ) -> usize;

    /// Writes each mark but `SKIP` to the first of `matches`, the offset with its index to the
    /// second, and the offset after that to the third. Returns how many there are.
    fn filter(&self, offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize;
}

/// How far ahead of their use the input and the output are asked for, in bytes. The processor is slow
/// to notice so many short streams.
pub(crate) const AHEAD: usize = 640;

/// Asks for the memory `offset` bytes into `slice`, which may lie past its end.
#[inline(always)]
#[allow(unused_unsafe, unused_variables)]
pub(crate) fn prefetch<T>(slice: &[T], offset: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(feature = "forbid_unsafe")))]
    // SAFETY: SSE is enabled, and a prefetch of any address has no effect but on the caches.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(slice.as_ptr().cast::<i8>().wrapping_add(offset));
    }
}
