//! Holds an `Incremental` against a fresh lexer, after each of many random edits.

use std::collections::VecDeque;
use std::ops::Range;

use crate::RandomLexer;
use crate::grammar::rng::Rng;
use crate::inputs::input;
use crate::paths::same;
use crate::subject::{Edited, Item};

/// For each lexer.
const TEXTS: usize = if option_env!("OPTIMISED").is_some() { 80 } else { 4 };
const EDITS: usize = 25;

/// The old text's `range` has become `length` bytes.
#[derive(Debug)]
struct Edit {
    range: Range<usize>,
    length: usize,
}

#[test]
fn after_each_edit_the_items_are_those_of_a_fresh_lexer_and_the_range_is_the_smallest() {
    let (mut changed_bytes, mut all_bytes) = (0, 0);
    for lexer in RandomLexer::all() {
        let rng = &mut Rng::new(lexer.subject.seed ^ 0xED17, lexer.subject.number);
        for round in 0..TEXTS {
            let mut text = input(&lexer.grammar, rng, [0, 30, 400, 900][round % 4]);
            let block = rng.pick(&[1, 1, 2, 5, 128]);
            let mut tokens = (lexer.subject.edited)(&text, block);
            let mut items = fresh(&lexer, &text);
            same(&tokens.items(None), &items).unwrap_or_else(|e| panic!("the first build: {e}"));
            for _ in 0..EDITS {
                let before = text.clone();
                let edit = edit(&lexer, &mut text, rng);
                let old = std::mem::replace(&mut items, fresh(&lexer, &text));
                let changed = check(&mut *tokens, &text, &edit, &old, &items, rng);
                let changed = changed.unwrap_or_else(|error| {
                    let (before, after) = (before.escape_ascii(), text.escape_ascii());
                    let source = lexer.subject.source;
                    panic!("{error}\n{edit:?} in blocks of {block}\n{before}\n{after}\n{source}")
                });
                (changed_bytes, all_bytes) = (changed_bytes + changed, all_bytes + text.len());
            }
        }
    }
    assert!(2 * changed_bytes < all_bytes, "the edits change nearly everything");
}

fn fresh(lexer: &RandomLexer, text: &[u8]) -> Vec<Item> {
    let mut lexer = (lexer.subject.open)(text);
    std::iter::from_fn(|| lexer.next().map(Item::without_payload)).collect()
}

fn edit(lexer: &RandomLexer, text: &mut Vec<u8>, rng: &mut Rng) -> Edit {
    let boundary = |text: &[u8], offset: usize| {
        let is_boundary = |at: &usize| lexer.grammar.of_bytes || text[*at] & 0xC0 != 0x80;
        (offset..text.len()).find(is_boundary).unwrap_or(text.len())
    };
    let start = match rng.below(12) {
        0 => rng.below(4),
        1 => text.len().saturating_sub(rng.below(3)),
        _ => rng.below(text.len() + 1),
    };
    let start = boundary(text, start);
    let range = start..boundary(text, start + rng.pick(&[0, 0, 0, 1, 1, 1, 2, 7, 120]));
    let length = rng.pick(&[1, 1, 1, 8, 100]);
    let mut new = input(&lexer.grammar, rng, length);
    new.truncate(boundary(&new, rng.pick(&[0, 1, 1, 2, 1000])));
    text.splice(range.clone(), new.iter().copied());
    Edit { range, length: new.len() }
}

/// Makes the edit, and returns how many bytes it has changed.
fn check(
    tokens: &mut dyn Edited,
    text: &[u8],
    edit: &Edit,
    old: &[Item],
    new: &[Item],
    rng: &mut Rng,
) -> Result<usize, String> {
    let actual = tokens.edit(text, edit.range.clone(), edit.length);
    same(&tokens.items(None), new)?;
    let expected = edit.ranges(old, new);
    if actual != expected {
        return Err(format!("the changed and affected ranges are {actual:?}, not {expected:?}"));
    }

    let errors = new.iter().filter(|item| matches!(item, Item::Error { .. }));
    if !errors.map(Item::span).eq(tokens.error_spans()) {
        return Err(format!("the errors are at {:?}", tokens.error_spans()));
    }
    let start = rng.below(text.len() + 1);
    let range = start..start + rng.pick(&[0, 1, 30]);
    let is_within = |item: &&Item| match item.span() {
        span if span.is_empty() => (range.start..=range.end).contains(&span.start),
        span => span.start < range.end && range.start < span.end,
    };
    same(
        &tokens.items(Some(range.clone())),
        &Vec::from_iter(new.iter().filter(is_within).cloned()),
    )
    .map_err(|error| format!("within {range:?}: {error}"))?;
    Ok(actual[0].len())
}

impl Edit {
    /// What `edit` and `affected` are to give.
    fn ranges(&self, old: &[Item], new: &[Item]) -> [Range<usize>; 2] {
        let cover =
            |all: Range<usize>, one: Range<usize>| all.start.min(one.start)..all.end.max(one.end);
        let mut gone = VecDeque::from_iter(old);
        let mut changed = self.range.start..self.range.start + self.length;
        for item in new {
            match gone.iter().position(|old| self.moves(old, item)) {
                Some(index) => _ = gone.remove(index),
                None => changed = cover(changed, item.span()),
            }
        }
        let place = |item: &Item| {
            let Range { start, end } = item.span();
            start.min(self.range.start)..self.shifted(end.max(self.range.end))
        };
        [changed.clone(), gone.into_iter().map(place).fold(changed, cover)]
    }

    fn shifted(&self, offset: usize) -> usize {
        offset - self.range.len() + self.length
    }

    /// Whether `new` is `old`, moved.
    fn moves(&self, old: &Item, new: &Item) -> bool {
        let stays = |was: usize, is| was <= self.range.start && is == was;
        let shifts = |was: usize, is| was >= self.range.end && is == self.shifted(was);
        let (was, is) = (old.span(), new.span());
        let is_moved =
            was.len() == is.len() && (stays(was.end, is.end) || shifts(was.start, is.start));
        is_moved
            && match (old, new) {
                (Item::Token { variant: was, .. }, Item::Token { variant: is, .. }) => was == is,
                (
                    Item::Error { message, scan_end: Some(was), .. },
                    Item::Error { message: other, scan_end: Some(is), .. },
                ) => message == other && (stays(*was, *is) || shifts(*was, *is)),
                _ => false,
            }
    }
}
