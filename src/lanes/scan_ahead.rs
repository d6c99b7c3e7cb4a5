//! Speculates by the direct code, which is faster than lanes on long tokens. It runs no rule.

use super::marks::{LOST, mark_of};
use super::matches::Matches;
use crate::code::{LOOKED_UP, NO_RULE, REACH};
use crate::input::Sealed;
use crate::lex::Lex;

/// A scan that fails may have read all of the block, so there may be only a few.
const MOST_FAILURES: usize = 16;

/// The direct code decides a match on no more than `REACH` bytes beyond it, give or take a
/// character. A match that ends before this margin is thus the same in the whole input.
const MARGIN: usize = 4 * REACH;

/// Lists the matches of the block that `matches` has been restarted for.
pub(super) fn scan_ahead<'src, T: Lex<'src>>(input: &[u8], origin: usize, matches: &mut Matches) {
    let (base, until, mode) = (matches.base, matches.end, matches.mode);
    let is_boundary = |&at: &usize| {
        !<T::Input as Sealed>::IS_TEXT || input.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
    };
    let limit = input.len().min(until.saturating_add(2 * MARGIN));
    let bytes = &input[..(0..=limit).rfind(is_boundary).unwrap_or(0)];
    let trusted = if limit == input.len() { limit } else { limit - MARGIN };
    matches.extend(|[codes, starts, ends]| {
        let mut count = 0;
        let mut push = |code, start: usize, end: usize| {
            (codes[count], starts[count], ends[count]) =
                (code, (start - base) as u16, (end - base) as u16);
            count += 1;
        };
        let mut start = (base..until).find(is_boundary);
        for _ in 0..MOST_FAILURES {
            let Some(mut at) = start else { break };
            // An empty match, whose code is never read, lets the cursor join here.
            push(LOST, at, at);
            push(0, at, at);
            while at < until {
                let found = T::scan(bytes, at, mode, origin);
                let code = found.code & !LOOKED_UP;
                if code >= NO_RULE || found.end > trusted || found.end == found.start {
                    at = found.start;
                    break;
                }
                if code != T::tables().skip {
                    push(mark_of(T::tables(), code), found.start, found.end);
                }
                at = found.end;
            }
            start = (at..until).find(|&at| bytes[at] == b'\n').map(|newline| newline + 1);
        }
        count
    });
}
