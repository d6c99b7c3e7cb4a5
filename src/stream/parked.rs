//! Items that wait their turn in a stream, and so may not borrow from its buffer.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Item, StreamError};
use crate::error::{Error, ErrorKind};
use crate::lex::{Lex, Streamable};
use crate::rebind::Texts;

/// Copies of the texts that one token borrowed, which holds empty ones in their place.
#[derive(Default)]
struct Copies {
    texts: Vec<String>,
    bytes: Vec<Vec<u8>>,
}

impl Texts<'static> for Copies {
    fn text(&mut self, text: &str) -> &'static str {
        self.texts.push(text.into());
        ""
    }

    fn bytes(&mut self, bytes: &[u8]) -> &'static [u8] {
        self.bytes.push(bytes.into());
        &[]
    }
}

/// The copies that are yet to be put back.
struct Lent<'b> {
    texts: core::slice::Iter<'b, String>,
    bytes: core::slice::Iter<'b, Vec<u8>>,
}

impl<'b> Texts<'b> for Lent<'b> {
    fn text(&mut self, _: &str) -> &'b str {
        self.texts.next().map_or("", String::as_str)
    }

    fn bytes(&mut self, _: &[u8]) -> &'b [u8] {
        self.bytes.next().map_or(&[], Vec::as_slice)
    }
}

type Waiting<T> = Result<
    (<T as Streamable>::Token<'static>, Copies, Range<usize>),
    StreamError<<T as Lex<'static>>::Error>,
>;

pub(super) struct Parked<T: Streamable> {
    queue: VecDeque<Waiting<T>>,
    /// What the token last taken borrows.
    lent: Copies,
}

impl<T: Streamable> Parked<T> {
    pub(super) fn new() -> Self {
        Self { queue: VecDeque::new(), lent: Copies::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.queue.len()
    }

    pub(super) fn push(&mut self, item: Item<'_, T>) {
        self.queue.push_back(item.and_then(|(token, span)| {
            let mut copies = Copies::default();
            match T::rebind(token, &mut copies) {
                Some(token) => Ok((token, copies, span)),
                None => Err(needs_whole_input::<T>(span)),
            }
        }));
    }

    pub(super) fn pop(&mut self) -> Option<Item<'_, T>> {
        let (token, copies, span) = match self.queue.pop_front()? {
            Ok(waiting) => waiting,
            Err(error) => return Some(Err(error)),
        };
        self.lent = copies;
        let mut lent = Lent { texts: self.lent.texts.iter(), bytes: self.lent.bytes.iter() };
        Some(match T::rebind(token, &mut lent) {
            Some(token) => Ok((token, span)),
            None => Err(needs_whole_input::<T>(span)),
        })
    }
}

pub(super) fn needs_whole_input<T: Streamable>(span: Range<usize>) -> StreamError<T::Error> {
    StreamError::Lex(Error::new(ErrorKind::NeedsWholeInput, span, 0, T::tables()))
}
