//! The ways to get tokens from a lexer. To check another, add a function to [`PATHS`], and what it
//! needs of the lexer to [`Whole`](crate::subject::Whole).

use std::io::{self, Read};

use crate::grammar::Grammar;
use crate::grammar::rng::Rng;
use crate::naive::Naive;
use crate::subject::{Item, Subject};

/// One lexer on one input.
pub struct Case<'a> {
    pub subject: &'a Subject,
    pub grammar: &'a Grammar,
    pub input: &'a [u8],
    /// What the iterator gives, which [`iterator`] holds against the naive lexer.
    pub items: Vec<Item>,
    /// Whether to take the time to try every cut.
    pub thorough: bool,
}

type Path = fn(&Case<'_>, &mut Rng) -> Result<(), String>;

pub const PATHS: &[(&str, Path)] = &[
    ("the iterator", iterator),
    ("peek and rewind", peek_and_rewind),
    ("seek", seek),
    ("lossless", lossless),
    ("a feed cut once", feed_cut_once),
    ("a feed of chunks", feed_of_chunks),
    ("a stream", stream),
    ("buffered", buffered),
    ("arrays", |case, rng| arrays(case, rng, false)),
    ("threads", |case, rng| arrays(case, rng, true)),
];

pub(crate) fn same(actual: &[Item], expected: &[Item]) -> Result<(), String> {
    let count = actual.len().max(expected.len());
    (0..count).find(|&n| actual.get(n) != expected.get(n)).map_or(Ok(()), |n| {
        Err(format!("item {n} is {:?}, and should be {:?}", actual.get(n), expected.get(n)))
    })
}

/// Like [`same`], but leaves out what the naive lexer does not know.
fn same_as_naive(actual: &[Item], naive: &mut Naive<'_>) -> Result<(), String> {
    let mut expected: Vec<Item> = naive.collect();
    for pair in expected.iter_mut().zip(actual) {
        if let (
            Item::Error { scan_end, message, .. },
            Item::Error { scan_end: s, message: m, .. },
        ) = pair
        {
            (*scan_end, *message) = (scan_end.or(*s), m.clone());
        }
    }
    same(actual, &expected)
}

fn iterator(case: &Case<'_>, _: &mut Rng) -> Result<(), String> {
    let (mut lexer, mut naive) =
        ((case.subject.open)(case.input), Naive::new(case.grammar, case.input));
    same_as_naive(&case.items, &mut naive)?;
    while lexer.next().is_some() {}
    same(lexer.next().as_slice(), &[])?;
    let (state, expected) = (lexer.state(), naive.state);
    if state == expected { Ok(()) } else { Err(format!("the state is {state}, not {expected}")) }
}

fn peek_and_rewind(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    let mut lexer = (case.subject.open)(case.input);
    let (mut at, mut saved, mut rewinds) = (0, 0, 0);
    lexer.checkpoint();
    while at <= case.items.len() {
        let expected = case.items.get(at..=at).unwrap_or_default();
        match rng.below(16) {
            0 | 1 => {
                lexer.checkpoint();
                saved = at;
            }
            2 if rewinds < 20 => {
                lexer.rewind();
                (at, rewinds) = (saved, rewinds + 1);
            }
            3..8 => same(lexer.peek().as_slice(), expected)?,
            _ => {
                same(lexer.next().as_slice(), expected)?;
                at += 1;
            }
        }
    }
    Ok(())
}

fn seek(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    let (mut lexer, mut naive) =
        ((case.subject.open)(case.input), Naive::new(case.grammar, case.input));
    let (count, offset) = (rng.below(case.items.len().min(8) + 2), rng.below(case.input.len() + 2));
    for step in 1..=count {
        drop(if step == count && rng.one_in(2) { lexer.peek() } else { lexer.next() });
        naive.next();
    }
    let is_boundary = |rest: &[u8]| case.grammar.of_bytes || str::from_utf8(rest).is_ok();
    match (lexer.seek(offset), case.input.get(offset..).is_some_and(is_boundary)) {
        (true, true) => naive.seek(offset),
        (false, false) => return Ok(()),
        (allowed, _) => return Err(format!("seeking to {offset} gave {allowed}")),
    }
    let items: Vec<Item> = std::iter::from_fn(|| lexer.next()).collect();
    same_as_naive(&items, &mut naive).map_err(|e| format!("from {offset} after {count} items: {e}"))
}

fn lossless(case: &Case<'_>, _: &mut Rng) -> Result<(), String> {
    let (mut expected, mut covered) = (Vec::new(), 0);
    for item in &case.items {
        expected.extend(
            (covered < item.span().start).then(|| Item::Skipped(covered..item.span().start)),
        );
        expected.push(item.clone());
        covered = covered.max(item.span().end);
    }
    expected
        .extend((covered < case.input.len()).then_some(Item::Skipped(covered..case.input.len())));
    same(&(case.subject.open)(case.input).lossless(), &expected)
}

fn buffered(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    let (block, mut lexer) =
        (case.input.len() / rng.between(1, 3), (case.subject.open)(case.input));
    let taken = rng.below(3).min(case.items.len());
    (0..taken).for_each(|_| drop(lexer.next()));
    if rng.one_in(2) {
        lexer.peek();
    }
    let count = if rng.one_in(3) { rng.below(case.items.len() + 1) } else { usize::MAX };
    let (items, state) = lexer.buffered(block, count);
    same(&items, &case.items[taken..])
        .map_err(|error| format!("in blocks of {block}, after {taken} items: {error}"))?;
    same_state(case, state)
}

fn same_state(case: &Case<'_>, state: u8) -> Result<(), String> {
    let mut plain = (case.subject.open)(case.input);
    while plain.next().is_some() {}
    let expected = plain.state();
    if state == expected { Ok(()) } else { Err(format!("the state is {state}, not {expected}")) }
}

pub(crate) fn arrays(case: &Case<'_>, rng: &mut Rng, with_threads: bool) -> Result<(), String> {
    // Threads need several blocks.
    let block = case.input.len() / if with_threads { rng.between(5, 9) } else { rng.between(1, 3) };
    let mut lexer = (case.subject.open)(case.input);
    let taken = rng.below(3).min(case.items.len());
    (0..taken).for_each(|_| drop(lexer.next()));
    if rng.one_in(2) {
        lexer.peek();
    }
    let (mut expected, mut errors) = (Vec::new(), Vec::new());
    for item in case.items[taken..].iter().cloned() {
        match item {
            Item::Token { variant, span, .. } => {
                expected.push(Item::Token { variant, payload: Vec::new(), span });
            }
            error => errors.push(error),
        }
    }
    expected.append(&mut errors);
    same(&lexer.fill(block, with_threads), &expected)
        .map_err(|error| format!("in blocks of {block}, after {taken} items: {error}"))?;
    same_state(case, lexer.state())
}

fn feed_cut_once(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    let Some(streams) = &case.subject.streams else { return Ok(()) };
    let length = case.input.len();
    let cuts = if case.thorough {
        Vec::from_iter(0..=length)
    } else {
        vec![rng.below(length + 1), length]
    };
    cuts.into_iter().try_for_each(|cut| {
        let (head, tail) = case.input.split_at(cut);
        same(&(streams.feed)(&[(head, usize::MAX), (tail, usize::MAX)]), &case.items)
            .map_err(|error| format!("cut at {cut}: {error}"))
    })
}

fn feed_of_chunks(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    let Some(streams) = &case.subject.streams else { return Ok(()) };
    [1, 9, 200].into_iter().try_for_each(|longest| {
        let (mut chunks, mut rest) = (Vec::new(), case.input);
        while !rest.is_empty() {
            let chunk = rest.split_off(..rng.between(1, longest).min(rest.len())).unwrap();
            // More input may come while items are still waiting.
            chunks.push((chunk, if rng.one_in(3) { rng.below(3) } else { usize::MAX }));
        }
        same(&(streams.feed)(&chunks), &case.items).map_err(|error| {
            let lengths = Vec::from_iter(chunks.iter().map(|(chunk, _)| chunk.len()));
            format!("in chunks of {lengths:?}: {error}")
        })
    })
}

fn stream(case: &Case<'_>, rng: &mut Rng) -> Result<(), String> {
    struct Fitful<'a>(&'a [u8], &'a mut Rng);

    impl Read for Fitful<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            match self.1.pick(&[0, 1, 2, 50, 100, 300]).min(buffer.len()) {
                0 => Err(io::ErrorKind::Interrupted.into()),
                most => self.0.read(&mut buffer[..most]),
            }
        }
    }

    let Some(streams) = &case.subject.streams else { return Ok(()) };
    same(&(streams.read)(&mut Fitful(case.input, rng)), &case.items)
}
