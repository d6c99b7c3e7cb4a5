//! What lexing allocates, by an allocator that counts for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Read};

use lexgen::{Position, Stream, Unit, lexer};

struct Counting;

thread_local! {
    /// The bytes held now, and the most that have been.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn note(change: isize) {
    let (now, most) = HELD.get();
    HELD.set((now + change, most.max(now + change)));
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that `work` holds at once.
fn peak(work: impl FnOnce()) -> isize {
    HELD.set((0, 0));
    work();
    HELD.get().1
}

lexer! {
    type State = usize;
    #[derive(Clone)]
    enum Token<'src> {
        _ = r"\s+",
        If = "if",
        Call = r"[a-j]+" if next(r"\s*\("),
        Name(&'src str) = r"[a-jé]+",
        Int(u8) = r"[0-9]+",
        Short = "k",
        Long = r"k+!",
        _ = "'" -> more -> goto(Quoted) => |lex| lex.state += 1,
        mode Quoted { Text(&'src str) = r"[^']*'" -> goto(Main) }
    }
}

/// Has errors, a long backtrack and a long look-ahead.
fn sample() -> String {
    format!("if é 12 999 ? 'text' {} f{}(\n", "k".repeat(100), " ".repeat(100))
}

#[test]
fn the_allocator_counts() {
    assert_eq!(peak(|| drop(std::hint::black_box(vec![1_u8; 100]))), 100);
}

#[test]
fn lexing_a_slice_allocates_nothing() {
    let input = sample().repeat(3);
    let work = || {
        let mut lexer = Token::lexer(&input);
        lexer.peek();
        let checkpoint = lexer.checkpoint();
        let errors = lexer.by_ref().filter_map(Result::err);
        let lines = errors.map(|error| Position::of(&input, error.scan_end(), Unit::Utf16).line);
        assert_eq!(lines.sum::<usize>(), 3 * (1 + 2 + 3));
        lexer.rewind(&checkpoint);
        assert!(lexer.lossless().count() > 300);
    };
    assert_eq!(peak(work), 0);
}

#[test]
fn a_stream_holds_no_more_for_a_longer_input() {
    let held = |mut reader: &mut dyn Read| {
        peak(|| {
            let mut stream = Stream::<Token, _>::new(&mut reader);
            while stream.next().is_some() {}
        })
    };
    let text = sample().repeat(8000);
    assert!(text.len() > 1 << 20 && held(&mut text.as_bytes()) < 1 << 19);
    // Invalid bytes are held apart from the text, a chunk's worth at a time.
    let invalid = |length| held(&mut io::repeat(0xFF).take(length));
    assert!(invalid(1 << 20) <= invalid(1 << 18));
}

#[test]
fn one_chunk_of_invalid_bytes_takes_memory_in_proportion() {
    let chunk = b"a\xFF".repeat(1 << 16);
    let held = peak(|| {
        let mut feed = lexgen::Feed::<Token>::new();
        feed.push(&chunk);
        while feed.next().is_some() {}
    });
    assert!(held <= 4 * chunk.len() as isize, "{held} bytes");
}

#[cfg(feature = "bulk")]
#[test]
fn buffered_holds_one_block_and_leaves_it_to_the_next_lexer() {
    let held = |text: &str| {
        let buffered = || lexgen::Buffered::always_guessing(Token::lexer(text), usize::MAX);
        peak(|| assert_eq!(buffered().count(), text.len() / 2))
    };
    assert!((1..1 << 20).contains(&held(&"a b ".repeat(10_000))));
    assert!(held(&"1 a ".repeat(100_000)) < 1 << 16);
}
