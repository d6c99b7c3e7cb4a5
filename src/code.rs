//! How every engine names a match: by a number, its code.
//!
//! The first codes are the kinds of token, for rules that need no more than the text. Then come the
//! other named rules, then `Tables::skip`, and then the `_` rules that have commands or actions.

/// The code with which the direct code gives up, and leaves the match at `start` to the tables.
pub const GAVE_UP: u32 = 0x7FFF;

/// Added by the direct code to the code of a token without a payload, if it came from a table.
///
/// Such a token is then made by a table too. A `match` would be a jump that is mispredicted, which
/// is what the first table was there to avoid; while on a constant code it folds away.
pub const LOOKED_UP: u32 = 0x8000;

/// No rule matches. From the direct code, `end` is then where the scan stopped, which is `start` if
/// no token starts with that character, or if the input ends there. It may be far: only a scan that
/// stops within [`REACH`] bytes can be trusted to keep the time linear.
pub const NO_RULE: u32 = 0x7FFE;

/// The bytes that the direct code may backtrack over, or look ahead at, before it gives up.
pub const REACH: usize = 32;

/// The direct code decides a match on less than this much text after it: a backtrack, a
/// look-ahead from its end, and a character more for each.
pub const MARGIN: usize = 2 * (REACH + 8);

/// A match, and where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// Its rule's code, or one of the constants here.
    pub code: u32,
    /// Where it starts, after any text that was skipped.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}
