//! Carrying the modes and the state from one text to another.

use std::collections::HashSet;

use lexgen::{Feed, Snapshot, Stream};

use crate::show;

lexgen::lexer! {
    type State = u32;

    #[derive(Debug, PartialEq)]
    enum Token {
        _ = " ",
        Count(u32) = "#" => |lex| { lex.state += 1; lex.state },
        Open = "(" -> push(Main),
        Square = "[" -> push(List),
        Close = ")" -> pop,
        _ = "<" -> goto(Tag) -> more,
        mode List { Item = "#", Open = "(" -> push(Main), Close = "]" -> pop }
        mode Tag { _ = r"\w" -> more, Tag = ">" -> goto(Main) }
    }
}

fn after(text: &str) -> Snapshot<TokenMode, u32> {
    let mut lexer = Token::lexer(text);
    lexer.by_ref().for_each(drop);
    lexer.snapshot()
}

fn resumed(snapshot: &Snapshot<TokenMode, u32>, text: &str) -> String {
    let mut lexer = Token::lexer(text);
    lexer.restore(snapshot);
    show(lexer)
}

#[test]
fn a_snapshot_outlives_its_text_and_brings_the_stack_and_the_state() {
    let snapshot = after(&String::from("# [("));
    assert_eq!((snapshot.mode(), snapshot.depth(), *snapshot.state()), (TokenMode::Main, 2, 1));
    assert_eq!(resumed(&snapshot, "#)#]"), "Count(2) 0..1, Close 1..2, Item 2..3, Close 3..4");
}

#[test]
fn snapshots_are_equal_where_lexing_goes_on_alike_whatever_the_offsets() {
    let alike = ["([", "  ( () [", "([()"].map(after);
    assert_eq!(HashSet::from(alike).len(), 1);
    let others = ["", "#", "(", "[", "[(", "((", "<"].map(after);
    assert_eq!(HashSet::from(others.clone()).len(), others.len());
}

#[test]
fn deep_stacks_are_compared_to_the_bottom_however_they_grew() {
    for depth in 0..30 {
        let straight = after(&format!("[{}", "(".repeat(depth + 1)));
        for over in 0..10 {
            let (up, down) = ("(".repeat(depth + over), ")".repeat(over));
            assert_eq!(after(&format!("[({up}{down}")), straight);
            assert_ne!(after(&format!("(({up}{down}")), straight);
        }
    }
}

#[test]
fn what_a_snapshot_has_open_starts_where_it_is_restored() {
    let deep = after(&" (".repeat(20));
    for closed in 0..20 {
        let text = format!("   {}{}{}", ")".repeat(closed), "(".repeat(12), ")".repeat(12));
        let mut lexer = Token::lexer(&text);
        lexer.seek(2).unwrap();
        lexer.restore(&deep);
        assert_eq!(lexer.last().unwrap().unwrap_err().span(), 2..text.len());
    }
    let text = format!("{}{}{}", ")".repeat(15), "(".repeat(20), ")".repeat(19));
    assert!(resumed(&deep, &text).ends_with("Unclosed! 15..54"));
}

#[test]
fn kept_text_goes_on_from_the_start_of_the_other_text() {
    assert_eq!(resumed(&after("  <a"), "b>"), "Tag 0..2");
    assert_eq!(resumed(&after("  <a"), ""), "Unclosed! 0..0");
}

#[test]
fn an_item_that_was_peeked_at_stays() {
    let mut lexer = Token::lexer("##]");
    lexer.peek();
    lexer.restore(&after("["));
    assert_eq!(show(lexer), "Count(1) 0..1, Item 1..2, Close 2..3");
}

#[test]
fn streams_give_and_take_the_same_snapshots() {
    let mut feed = Feed::<Token>::new();
    feed.push("# [");
    while feed.next().is_some() {}
    assert_eq!(feed.snapshot(), after("#["));

    let mut stream = Stream::<Token, _>::new("#]#".as_bytes());
    stream.restore(&feed.snapshot());
    let items = std::iter::from_fn(|| stream.next().map(|item| item.unwrap().0));
    assert!(items.eq([Token::Item, Token::Close, Token::Count(2)]));
    assert_eq!(stream.snapshot(), after("##"));

    let mut feed = Feed::<Token>::new();
    feed.restore(&after("<"));
    feed.push("\u{feff}a>");
    assert_eq!(feed.next().unwrap().unwrap(), (Token::Tag, 3..5));
}
