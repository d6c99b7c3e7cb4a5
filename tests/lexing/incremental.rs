//! Keeping the items of a text current. Work is shown by counting the actions that run.

use std::cell::Cell;
use std::fmt::Debug;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lexgen::{BadEdit, Editable, Incremental, Kind, Lex, Lexer};

use crate::show;

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

fn count() {
    RUNS.set(RUNS.get() + 1);
}

lexgen::lexer! {
    type Error = usize;

    #[derive(Debug)]
    enum Token<'src> {
        _ = " ",
        Call = r"[a-zé]+" if next(r" *\("),
        Name(&'src str) = r"[a-zé]+" => |lex| { count(); lex.text() },
        Open = "(" -> push(Main),
        Close = ")" -> pop,
        Text = r#""[^"]*""#,
        _ = r"(?s)/\*.*?\*/",
        Label = r"^:",
        Before = "<" => |lex| if lex.rest().contains('!') { Err(0) } else { Ok(()) },
        After = ">" => |lex| if lex.input().starts_with('!') { Err(0) } else { Ok(()) },
        Here = "@" => |lex| Err(lex.span().start),
        Far = "%" => |lex| lex.advance(5000),
        Back = r"=[ a-z]*;" => |lex| { lex.emit(Token::Close); lex.retreat(lex.text().len() - 1) },
        Lazy = r"\^[ a-z]*;" => |lex| lex.retreat(lex.text().len() - 1),
        Bang = "!",
        Panic = "?" => |_| assert_eq!(RUNS.get(), usize::MAX),
    }
}

/// A text and its items, which each edit holds against a fresh lexer's.
struct Document<T: Editable>(String, Incremental<T>);

impl<T> Document<T>
where
    T: Editable<Input = str, State: Clone + Default + Eq, Error: Clone + Debug + PartialEq>,
{
    fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let tokens = Incremental::new(&text);
        Self(text, tokens)
    }

    /// Returns the changed range, and the number of actions that ran.
    fn edit(&mut self, range: Range<usize>, new: &str) -> (Range<usize>, usize) {
        self.0.replace_range(range.clone(), new);
        RUNS.set(0);
        let outcome = (self.1.edit(&self.0, range, new.len()).unwrap(), RUNS.get());
        let fresh = Lexer::<T::For<'_>, _>::new(&self.0, T::State::default());
        let fresh = fresh.map(|item| item.map(|(token, span)| (token.kind(), span)));
        assert!(self.1.iter().eq(fresh), "{}", show(self.1.iter().take(50)));
        outcome
    }
}

/// 10,000 bytes, and 2,000 names.
fn names() -> String {
    "name ".repeat(2000)
}

/// An edit lexes a few blocks.
const FEW: usize = 500;

#[test]
fn the_changed_range_covers_the_tokens_that_looked_at_the_edit() {
    let mut document = Document::<Token>::new("a f     b");
    assert_eq!(document.edit(6..6, "()").0, 2..8);
    assert_eq!(show(document.1.within(2..7)), "Call 2..3, Open 6..7");
    assert_eq!(document.edit(9..9, " ").0, 9..10);
    assert_eq!(document.edit(1..2, "").0, 0..2);
}

#[test]
fn an_edit_lexes_only_what_is_near_it() {
    let mut document = Document::<Token>::new(names());
    for at in (0..10_000).step_by(997) {
        assert!(document.edit(at..at, "x").1 < FEW);
    }
}

#[test]
fn a_long_look_ahead_is_lexed_again_and_the_blocks_that_it_passed_are_not() {
    let mut document = Document::<Token>::new(format!("< {}", names()));
    let (changed, runs) = document.edit(9002..9002, "!");
    assert!(changed == (0..9003) && runs < FEW, "{changed:?} {runs}");

    let mut document = Document::<Token>::new(format!("f{}.", " ".repeat(9000)));
    assert_eq!(document.edit(9001..9002, "()").0, 0..9003);
}

#[test]
fn a_token_that_never_ended_is_closed_from_afar() {
    let mut document = Document::<Token>::new(format!("\"{}", names()));
    assert_eq!(document.edit(5001..5001, " ").0, 5001..5002);
    assert_eq!(document.1.errors().next().unwrap().scan_end(), 10_002);
    assert_eq!(document.edit(9002..9002, "\"").0, 0..9003);
    assert_eq!(document.1.errors().count(), 0);
}

#[test]
fn actions_run_again_when_what_they_saw_has_changed() {
    let mut document = Document::<Token>::new(format!("{0}> {0}@ {0}", names()));
    let (changed, runs) = document.edit(0..1, "!");
    assert!(changed == (0..10_001) && runs < FEW, "{changed:?} {runs}");
    let (changed, runs) = document.edit(5..5, " ");
    assert!(changed == (5..20_004) && runs < 2 * FEW, "{changed:?} {runs}");

    let mut document = Document::<Token>::new(format!("%{}", &names()[..4999]));
    assert_eq!(document.edit(4999..4999, " ").0, 0..5001);
}

#[test]
fn text_that_was_given_back_has_been_looked_at() {
    for opener in ["=", "^"] {
        let mut document = Document::<Token>::new(format!("{opener}{}; a", names()));
        assert_eq!(document.1.within(5000..5001).count(), usize::from(opener == "="));
        document.edit(9000..9000, "!");
        document.edit(9000..9001, "");
    }
}

#[test]
fn an_unclosed_error_follows_its_opener_without_lexing_to_the_end() {
    let mut document = Document::<Token>::new(format!("( {0}) ( {0}( ) {0}", names()));
    for (range, new, opener) in
        [(2..2, " ", 10_005), (10_003..10_006, "", 0), (5000..5000, ")(", 5001)]
    {
        assert!(document.edit(range, new).1 < FEW);
        assert_eq!(document.1.errors().last().unwrap().span(), opener..document.0.len());
    }
}

#[test]
fn a_deep_stack_is_met_again_after_an_edit() {
    let mut document = Document::<Token>::new(format!("{}{}", "( a)(".repeat(2000), names()));
    assert!(document.edit(5002..5002, "x").1 < FEW);
    assert!(document.edit(5000..5001, "").1 > 2000);
}

#[test]
fn tokens_that_have_gone_are_affected_though_nothing_new_is_in_their_place() {
    let mut document = Document::<Token>::new("a b c /**/ d");
    assert_eq!(document.1.affected(), 0..12);
    assert_eq!(document.edit(2..2, "/*").0, 2..4);
    assert_eq!(document.1.affected(), 2..7);
}

#[test]
fn a_byte_order_mark_comes_and_goes_and_so_does_the_whole_text() {
    let mut document = Document::<Token>::new("");
    assert_eq!(document.edit(0..0, ":a").0, 0..2);
    assert_eq!(document.edit(0..0, "\u{feff}").0, 0..3);
    assert_eq!(document.edit(0..0, " ").0, 0..5);
    document.edit(0..1, &names());
    assert_eq!(document.edit(0..10_005, "").0, 0..0);
}

#[test]
fn tokens_longer_than_a_packed_offset_keep_their_spans() {
    let mut document = Document::<Token>::new(format!("a \"{}\" b", " ".repeat(70_000)));
    document.edit(0..0, "x");
    assert_eq!(show(document.1.iter()), "Name 0..2, Text 3..70005, Name 70006..70007");
}

#[test]
fn an_edit_that_cannot_be_true_is_refused_and_changes_nothing() {
    let mut tokens = Incremental::<Token>::new("é b");
    let mut refusal = |text, range, length| {
        let error = tokens.edit(text, range, length).unwrap_err();
        assert_eq!(show(tokens.iter()), "Name 0..2, Name 3..4");
        error
    };
    assert_eq!(refusal("é b", 4..5, 1), BadEdit::OutOfBounds { range: 4..5, length: 4 });
    assert!(matches!(refusal("é b", Range { start: 3, end: 2 }, 0), BadEdit::OutOfBounds { .. }));
    assert_eq!(refusal("é b", 3..4, 2), BadEdit::WrongLength { expected: 5, found: 4 });
    assert!(matches!(refusal("é b", 0..0, usize::MAX), BadEdit::WrongLength { .. }));
    assert_eq!(refusal("è b", 1..2, 1), BadEdit::InsideCharacter { offset: 1 });
    let error = refusal("© b", 0..1, 1);
    assert_eq!(error.to_string(), "the edit starts or ends inside a character, at offset 1");

    // In one of the two texts, the last block starts inside a character.
    let others = [format!("x{}x", "é".repeat(4999)), format!("{}xx", "é".repeat(4999))];
    let results =
        others.map(|text| Incremental::<Token>::new(&names()).edit(&text, 9999..10_000, 1));
    assert!(results.contains(&Err(BadEdit::OtherText)));
}

#[test]
fn a_panic_in_an_action_changes_nothing() {
    let mut document = Document::<Token>::new(names());
    let text = format!("({}?", &document.0[1..9999]);
    assert!(catch_unwind(AssertUnwindSafe(|| document.1.edit(&text, 0..1, 1))).is_err());
    document.edit(5..6, "");
}

#[test]
fn an_error_that_has_only_moved_is_not_new_unless_its_type_cannot_be_compared() {
    let mut document = Document::<Token>::new("a < ! $");
    assert_eq!(document.edit(0..0, " ").0, 0..1);

    lexgen::lexer! {
        type Error = std::io::Error;
        enum Loud { _ = " ", Word = r"\w+", _ = "!" => |_| Err(std::io::Error::other("too loud")) }
    }
    let mut tokens = Incremental::<Loud>::new("a ! b");
    assert_eq!(tokens.edit(" a ! b", 0..0, 1), Ok(0..4));
    assert!(tokens.tokens(0..6).map(|(_, span)| span).eq([1..2, 5..6]));
    assert!(
        tokens.errors().map(|error| format!("{error} {:?}", error.span())).eq(["too loud 3..4"])
    );
}

#[test]
fn a_state_may_borrow_what_is_not_the_text() {
    lexgen::lexer! {
        type State<'t> = &'t [String];
        enum Word<'src> {
            _ = " ",
            Known,
            Any(&'src str) = r"\w+" => |lex| {
                if lex.state.iter().any(|known| known == lex.text()) { lex.emit(Word::Known) }
                lex.text()
            },
        }
    }
    let known = ["ab".to_owned()];
    let mut tokens = Incremental::<Word, _>::with_state(&String::from("a c"), &known[..]);
    let copy = tokens.clone();
    tokens.edit(&String::from("ab c"), 1..1, 1).unwrap();
    assert_eq!(tokens.iter().next(), Some(Ok((Kind::<Word>::Known, 0..2))));
    assert_eq!(show(copy.iter()), "Any 0..1, Any 2..3");
}
