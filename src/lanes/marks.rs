//! What a lane writes for each byte: the code of the match that ends before it, or one of these.

use crate::tables::dfa::Tables;

pub(super) const MARK_BITS: u32 = 12;

/// A plain skipped rule matched.
pub(super) const SKIP: u16 = NO_MARK - 2;
/// Nothing is known of the match that ends here, nor of the next one.
pub(crate) const LOST: u16 = NO_MARK - 1;
/// No match ends here.
pub(super) const NO_MARK: u16 = (1 << MARK_BITS) - 1;

/// A code that a mark has no room for is left to the lexer, and so is `NO_RULE`.
#[inline]
pub(super) fn mark_of(tables: &Tables, code: u32) -> u16 {
    match code {
        _ if code == tables.skip => SKIP,
        _ if code < SKIP.into() => code as u16,
        _ => LOST,
    }
}
