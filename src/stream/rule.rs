//! Runs a rule's commands and action in a stream, whose context can last for one rule only.

use core::mem;

use super::parked::{Parked, needs_whole_input};
use super::{Item, StreamError};
use crate::modes::Modes;
use crate::support::Found;
use crate::{Context, Streamable};

/// Runs a rule, and moves `at` past its token. Returns its item, unless it emitted tokens: all its items are then parked.
#[inline]
pub(super) fn run<'a, T: Streamable>(
    (input, base): (&'a T::Input, usize),
    found: Found,
    at: &mut usize,
    state: &mut Option<T::State>,
    modes: &mut Modes,
    parked: &mut Parked<T>,
) -> Option<Item<'a, T>> {
    let lent = mem::replace(modes, Modes::new());
    let mut context = Context::<T::Token<'a>>::new(input, state.take()?, lent, Some(base));
    let token = context.run(found.code, found.start, found.end);
    let mut own = context.item(token).map(|item| item.map_err(StreamError::Lex));
    if *context.seen.rest.get_mut() {
        own = Some(Err(needs_whole_input::<T>(context.extent())));
    }
    (*at, *state, *modes) = (context.end, Some(context.state), context.modes);
    let Some(queue) = context.queue else { return own };
    let emitted = queue.into_iter().map(|item| item.map_err(StreamError::Lex));
    emitted.chain(own).for_each(|item| parked.push(item));
    None
}
