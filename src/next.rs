//! The lexer's loop: the direct code where it may run, the tables where it gives up, and then the
//! rule of the match.

use core::iter::FusedIterator;

use crate::code::{Found, GAVE_UP, LOOKED_UP, NO_RULE, REACH};
use crate::error::{Error, ErrorKind};
use crate::input::Sealed;
use crate::lex::{Act, Item};
use crate::lexer::Lexer;
use crate::modes::Ending;
use crate::tables::dfa::Text;
use crate::tables::mismatch::Mismatch;
use crate::tables::walk::{Outcome, Walk};

impl<'src, T: Act<'src, S>, S> Iterator for Lexer<'src, T, S> {
    type Item = Result<(T, core::ops::Range<usize>), Error<T::Error>>;

    /// Only this much is copied into each caller, so that the item stays in registers, and what
    /// the caller does not read of it is never worked out.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let token = if self.at < self.direct.len() {
                let (bytes, input) = (self.direct, self.context.input);
                let Found { code, start, end } =
                    T::scan(bytes, self.at, self.context.modes.current, self.origin);
                if T::EXPECTS_MORE && self.context.modes.kept.is_some() {
                    self.next_slowly(code, start, end)
                } else if code >= LOOKED_UP {
                    self.at = end;
                    return Some(Ok((T::unit(code - LOOKED_UP), start..end)));
                } else if T::is_plain(code) {
                    self.at = end;
                    return Some(Ok((T::plain(code, input, start, end), start..end)));
                } else if code < NO_RULE {
                    let context = &mut self.context;
                    (context.start, context.end, context.unusual) = (start, end, false);
                    let token = T::act_on(code, context);
                    self.at = context.end;
                    match token {
                        _ if context.unusual => self.settle(token),
                        Some(token) => return Some(Ok((token, context.start..context.end))),
                        None => continue,
                    }
                } else if code == NO_RULE && start == end {
                    self.at = start;
                    let Some(&first) = bytes.get(start) else { continue };
                    let mismatch = Mismatch::at_once(bytes, start, first, T::Input::IS_TEXT);
                    self.at = mismatch.end;
                    return Some(Err(mismatch.error(start, 0, T::tables())));
                } else {
                    self.next_slowly(code, start, end)
                }
            } else if !self.direct.is_empty() && self.ends_quietly() {
                return None;
            } else if let Some((item, _)) = self.held.take() {
                self.reopen();
                return item;
            } else {
                self.next_slowly(GAVE_UP, self.at, self.at)
            };
            if let Some(token) = token {
                return Some(Ok((token, self.context.start..self.context.end)));
            }
        }
    }
}

impl<'src, T: Act<'src, S>, S> FusedIterator for Lexer<'src, T, S> {}

/// These give a token and leave its span in the context, or hold an error or the end for the next
/// turn of the loop. Returning a whole item would copy it through memory, wider than it was
/// written, which stalls the processor for as long as a token takes.
impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// Whether the end of the input brings no item.
    #[inline(always)]
    fn ends_quietly(&self) -> bool {
        !T::HAS_EFFECTS || (!T::HAS_ENDING && self.context.modes.unclosed().is_none())
    }

    /// Deals with all that is rare: kept and queued text, the tables, and the end of the input.
    #[inline(never)]
    fn next_slowly(&mut self, code: u32, start: usize, end: usize) -> Option<T> {
        if self.context.has_queued() {
            return self.dequeue();
        }
        if start != self.at {
            // A skipped match was the next token, and took the kept text with it.
            self.context.modes.kept = None;
        }
        let mut found = Found { code: code & !LOOKED_UP, start, end };
        if found.code >= NO_RULE {
            self.at = start;
            found = self.by_tables(found)?;
        }
        self.context.unusual = false;
        let token = self.context.run(found.code, found.start, found.end);
        self.at = self.context.end;
        self.reopen();
        if self.context.unusual { self.settle(token) } else { token }
    }

    /// Follows a rule that has failed, emitted or kept text.
    #[inline(never)]
    pub(crate) fn settle(&mut self, token: Option<T>) -> Option<T> {
        self.direct = &[];
        #[cfg(feature = "alloc")]
        if self.context.has_queued() {
            if let Some(own) = self.context.item(token) {
                self.context.queue.as_mut()?.push_back(own);
            }
            return self.dequeue();
        }
        if self.context.fault.is_some() {
            let error = self.context.item(None);
            return self.hold(error);
        }
        token
    }

    #[inline(always)]
    fn dequeue(&mut self) -> Option<T> {
        #[cfg(feature = "alloc")]
        match self.context.queue.as_mut()?.pop_front()? {
            Ok((token, span)) => {
                (self.context.start, self.context.end) = (span.start, span.end);
                self.reopen();
                return Some(token);
            }
            error => self.hold::<()>(Some(error)),
        };
        None
    }

    #[inline(always)]
    fn hold<Nothing>(&mut self, item: Option<Item<'src, T>>) -> Option<Nothing> {
        self.held = Some((item, self.at));
        self.direct = &[];
        None
    }

    /// The match that the direct code did not find, or the rule for the end of the input.
    #[inline(always)]
    fn by_tables(&mut self, Found { code, start, end }: Found) -> Option<Found> {
        let (tables, bytes) = (T::tables(), self.context.input.raw());
        let (mode, length) = (self.context.modes.current, bytes.len());
        let text = Text { bytes, origin: self.origin, closed: true };
        if start < length {
            let outcome = if code == NO_RULE && end - start <= REACH {
                Outcome::Mismatch(Mismatch::retrace(tables, text, start..end, mode))
            } else {
                let (mut look_aheads, mut beside) = (T::Scans::default(), T::Scans::default());
                Walk::whole(
                    tables,
                    text,
                    start,
                    mode,
                    &mut self.memo,
                    &mut look_aheads,
                    &mut beside,
                )
            };
            return match outcome {
                Outcome::Match { code, end } => Some(Found { code, start, end }),
                Outcome::Mismatch(mismatch) => {
                    self.at = mismatch.end;
                    self.hold(Some(Err(mismatch.error(start, 0, tables))))
                }
            };
        }
        match if T::HAS_EFFECTS { self.context.modes.end(tables, text) } else { Ending::Nothing } {
            Ending::Nothing => self.hold(None),
            Ending::Rule(code) => Some(Found { code, start, end: start }),
            Ending::Unclosed(from) => {
                let name = tables.mode_name(mode);
                self.hold(Some(Err(Error::new(ErrorKind::Unclosed, from..length, name, tables))))
            }
        }
    }
}
