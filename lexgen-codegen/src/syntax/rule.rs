//! Parses what follows a rule's name, and finds where to go on after an error in it.

use proc_macro2::{Span, TokenStream, TokenTree};

use super::action::expression_length;
use super::cursor::{Cursor, Parsed, shallow, starts_entry, within_depth};
use super::pattern::pattern;
use super::variant::{discriminant, fields};
use super::{Command, Rule};
use crate::diagnostic::Diagnostic;

/// Fills in `rule`, whose name is at `start`, as far as it can be read.
pub(super) fn rule_body(cursor: &mut Cursor, start: usize, rule: &mut Rule) -> Parsed<()> {
    within_depth(cursor, ",")?;
    if rule.name.is_none() && matches!(cursor.rest(), [TokenTree::Group(_), ..]) {
        return Err(Diagnostic::error(cursor.span(), "`_` gives no token, so it has no payload"));
    }
    fields(cursor, &mut rule.fields)?;
    let parsed = after_fields(cursor, start, rule);
    if parsed.is_err() && rule.action.is_none() {
        // An editor can complete and follow names only in an action that the expansion holds.
        rule.action = closure_ahead(cursor);
    }
    parsed
}

fn after_fields(cursor: &mut Cursor, start: usize, rule: &mut Rule) -> Parsed<()> {
    if rule.name.is_some() && (cursor.is_empty() || cursor.sees(",") || starts_entry(cursor.rest()))
    {
        return Ok(());
    }
    if cursor.sees("=>") {
        return Err(cursor.expected("`=` and a pattern"));
    }
    cursor.expect("=")?;
    let pattern_start = cursor.at;
    if let Some(value) = discriminant(cursor) {
        if rule.name.is_none() || cursor.sees("->") || sees_arrow(&value) {
            let error = Diagnostic::error(cursor.place(pattern_start), "this is not a pattern");
            return Err(error.help(
                r#"digits are matched by a string, as in "10"; a variant's discriminant stands alone, as in `Name = 10,`"#,
            ));
        }
        (rule.place, rule.discriminant) = (cursor.place(start), Some(value));
        return Ok(());
    }
    rule.pattern = Some(pattern(cursor)?);
    (rule.place, rule.source) = (cursor.place(start), cursor.since(pattern_start));
    if cursor.eat_word("if") {
        let negated = cursor.eat("!");
        if !cursor.eat_word("next") {
            return Err(cursor.expected("`next(…)` or `!next(…)`"));
        }
        rule.look_ahead = Some((cursor.parenthesized(pattern)?, negated));
    }
    while cursor.eat("->") {
        rule.commands.push(command(cursor)?);
    }
    if cursor.eat("=>") {
        let (action_start, length) = (cursor.at, expression_length(cursor.rest()));
        // The action may have a comma of its own, where the first look at the depth stopped.
        let depth = shallow(&cursor.rest()[..length]);
        cursor.at += length;
        depth?;
        if cursor.at == action_start {
            return Err(cursor.expected("an action, such as `|lex| lex.text().len()`"));
        }
        rule.action = Some(cursor.since(action_start));
    }
    in_order(cursor)
}

/// The closure after `=>` in the rest of a broken rule. Anything else there may be a misplaced pattern.
fn closure_ahead(cursor: &mut Cursor) -> Option<TokenStream> {
    let error_at = cursor.at;
    while !(cursor.is_empty()
        || cursor.sees(",")
        || cursor.sees("=>")
        || starts_entry(cursor.rest()))
    {
        cursor.at += 1;
    }
    let is_closure = cursor.eat("=>") && (cursor.sees("|") || cursor.sees_word("move"));
    let closure = &cursor.rest()[..expression_length(cursor.rest())];
    let closure =
        (is_closure && shallow(closure).is_ok()).then(|| closure.iter().cloned().collect());
    cursor.at = error_at;
    closure
}

fn sees_arrow(tokens: &TokenStream) -> bool {
    let mut cursor = Cursor::new(tokens.clone(), Span::call_site());
    cursor.skip_to("=>");
    !cursor.is_empty()
}

fn command(cursor: &mut Cursor) -> Parsed<Command> {
    const EXPECTED: &str = "`push(Mode)`, `pop`, `goto(Mode)` or `more`";
    let mode =
        |cursor: &mut Cursor| cursor.parenthesized(|inside| inside.ident("the name of a mode"));
    let word = cursor.ident(EXPECTED)?;
    match word.to_string().as_str() {
        "push" => mode(cursor).map(Command::Push),
        "goto" => mode(cursor).map(Command::Goto),
        "pop" => Ok(Command::Pop),
        "more" => Ok(Command::More),
        other => {
            let error =
                Diagnostic::error(word.span(), format!("expected {EXPECTED}, found `{other}`"));
            let error =
                if other == "skip" { error.help("to skip a rule, name it `_`") } else { error };
            Err(error.suggest(other, ["push", "pop", "goto", "more"]))
        }
    }
}

pub(super) fn separator(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.is_empty() { Ok(()) } else { cursor.expect(",") }
}

/// Passes over the rest of a broken entry. After a forgotten `,` there is none.
pub(super) fn skip_entry(cursor: &mut Cursor) {
    while !cursor.is_empty() && !starts_entry(cursor.rest()) && !cursor.sees_attribute() {
        if cursor.eat(",") || cursor.eat(";") {
            return;
        }
        cursor.at += if cursor.eat("=>") { expression_length(cursor.rest()) } else { 1 };
    }
}

/// Refuses a part of a rule that has come too late.
fn in_order(cursor: &Cursor) -> Parsed<()> {
    if !cursor.sees_word("if") && !cursor.sees("->") {
        return Ok(());
    }
    let help = "a rule has these parts, in order: `Name = pattern if next(…) -> command => action`";
    Err(cursor.expected("`,`").help(help))
}
