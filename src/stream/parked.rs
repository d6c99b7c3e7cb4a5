//! Items that wait their turn in a stream, and so may not borrow from its buffer.

use alloc::collections::VecDeque;
use core::ops::Range;

use super::{Buffer, Item, StreamError};
use crate::input::Sealed;
use crate::support::Rebound;
use crate::{Error, ErrorKind, Lex, Streamable};

type Text<T> = <<T as Lex<'static>>::Input as Sealed>::Buffer;

enum Waiting<T: Streamable> {
    Owned(T::Token<'static>, Range<usize>),
    Plain(u32, Text<T>, Range<usize>),
    Failed(StreamError<T::Error>),
}

pub(super) struct Parked<T: Streamable> {
    queue: VecDeque<Waiting<T>>,
    /// The text that the token last taken borrows.
    lent: Text<T>,
}

impl<T: Streamable> Parked<T> {
    pub(super) fn new() -> Self {
        Self { queue: VecDeque::new(), lent: Text::<T>::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.queue.len()
    }

    pub(super) fn push(&mut self, item: Item<'_, T>) {
        self.queue.push_back(match item.map(|(token, span)| (T::rebind(token), span)) {
            Ok((Rebound::Owned(token), span)) => Waiting::Owned(token, span),
            Ok((Rebound::Plain(code, text), span)) => {
                let mut copy = Text::<T>::default();
                copy.append(text.map_or(&[], Sealed::raw));
                Waiting::Plain(code, copy, span)
            }
            Ok((Rebound::Borrowed, span)) => Waiting::Failed(needs_whole_input::<T>(span)),
            Err(error) => Waiting::Failed(error),
        });
    }

    pub(super) fn pop(&mut self) -> Option<Item<'_, T>> {
        Some(match self.queue.pop_front()? {
            Waiting::Owned(token, span) => match T::rebind(token) {
                Rebound::Owned(token) => Ok((token, span)),
                _ => Err(needs_whole_input::<T>(span)),
            },
            Waiting::Plain(code, text, span) => {
                self.lent = text;
                let text = self.lent.view();
                Ok((Lex::plain(code, text, 0, text.raw().len()), span))
            }
            Waiting::Failed(error) => Err(error),
        })
    }
}

pub(super) fn needs_whole_input<T: Streamable>(span: Range<usize>) -> StreamError<T::Error> {
    StreamError::Lex(Error::new(ErrorKind::NeedsWholeInput, span, 0, T::tables()))
}
