//! Parses the arguments of `#[logos(…)]`, `#[token(…)]` and `#[regex(…)]`.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::{Lifetime, Lit};

use super::derive::{Case, Derive, DeriveRule, SourceLifetime, Text};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::rust::flattened;

const OPTIONS: [&str; 11] = [
    "skip",
    "subpattern",
    "extras",
    "error",
    "utf8",
    "type",
    "lifetime",
    "crate",
    "export_dir",
    "source",
    "state_limit",
];

const RULE_ARGUMENTS: [&str; 4] = ["priority", "callback", "ignore", "allow_greedy"];

/// The name in an attribute's brackets, and what follows it. The compiler has resolved any
/// `cfg_attr` before a macro runs; in a file, its attributes count as they would if it held.
pub(super) fn metas(brackets: &Group) -> Vec<(Ident, Cursor)> {
    let (mut metas, mut worklist) = (Vec::new(), vec![Cursor::inside(brackets)]);
    while let Some(mut cursor) = worklist.pop() {
        if let Some(fragment) = cursor.eat_group(Delimiter::None) {
            worklist.push(Cursor::inside(&fragment));
        } else if cursor.eat_word("cfg_attr") {
            worklist.extend(arguments(&mut cursor).unwrap_or_default().into_iter().skip(1).rev());
        } else if let (Ok(name), false) = (cursor.ident("a name"), cursor.sees("::")) {
            metas.push((name, cursor));
        }
    }
    metas
}

/// The arguments in the next parentheses. A comma between `<` and `>` does not end one, unless a
/// named argument follows it, for then the `<` compared.
pub(super) fn arguments(cursor: &mut Cursor) -> Parsed<Vec<Cursor>> {
    let group = cursor.eat_group(Delimiter::Parenthesis).ok_or_else(|| cursor.expected("`(`"))?;
    let (mut cursor, mut arguments) = (Cursor::inside(&group), Vec::new());
    while !cursor.is_empty() {
        let (start, mut angles) = (cursor.at, 0_usize);
        while let [token, after @ ..] = cursor.rest() {
            let TokenTree::Punct(punct) = token else {
                cursor.at += 1;
                continue;
            };
            match punct.as_char() {
                ',' if angles == 0 || after.is_empty() || is_named(after) => break,
                '<' => angles += 1,
                '>' => angles = angles.saturating_sub(1),
                _ => {}
            }
            cursor.at += if cursor.sees("->") { 2 } else { 1 };
        }
        arguments.push(Cursor::new(cursor.since(start), cursor.span()));
        cursor.eat(",");
    }
    Ok(arguments)
}

/// Whether `tokens` start with `name =` or `name(…)`.
fn is_named(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Ident(_), TokenTree::Punct(punct), ..] => punct.as_char() == '=',
        [TokenTree::Ident(_), TokenTree::Group(group), ..] => {
            group.delimiter() == Delimiter::Parenthesis
        }
        _ => false,
    }
}

/// All that is left of an argument, which is not nothing.
fn remainder(cursor: &mut Cursor, what: &str) -> Parsed<TokenStream> {
    if cursor.is_empty() {
        return Err(cursor.expected(what));
    }
    let start = cursor.at;
    cursor.at += cursor.rest().len();
    Ok(cursor.since(start))
}

fn assigned(cursor: &mut Cursor, what: &str) -> Parsed<TokenStream> {
    cursor.expect("=")?;
    remainder(cursor, what)
}

fn finished(cursor: &Cursor) -> Parsed<()> {
    if cursor.is_empty() { Ok(()) } else { Err(cursor.expected("`,`")) }
}

fn boolean(cursor: &mut Cursor) -> Parsed<bool> {
    cursor.expect("=")?;
    let value = cursor.eat_word("true");
    if value || cursor.eat_word("false") {
        Ok(value)
    } else {
        Err(cursor.expected("`true` or `false`"))
    }
}

fn number(cursor: &mut Cursor) -> Parsed<usize> {
    let digits = flattened(&assigned(cursor, "a number")?).concat().replace('_', "");
    digits
        .parse()
        .map_err(|_| Diagnostic::error(cursor.place(2), "expected a whole number, from 0 up"))
}

fn text(cursor: &mut Cursor) -> Parsed<Text> {
    let expected = || cursor.expected("a string or a byte string");
    let Some(TokenTree::Literal(literal)) = cursor.rest().first() else { return Err(expected()) };
    // The compiler passes on a malformed literal, such as "\d", after reporting it.
    let source = literal.to_string();
    if source.contains('\\') && source.parse::<TokenStream>().is_err() {
        let help = r#"a regex is easier to write as a raw string: r"\d""#;
        return Err(Diagnostic::error(literal.span(), "this string is malformed").help(help));
    }
    let (bytes, is_bytes) = match Lit::new(literal.clone()) {
        Lit::Str(text) => (text.value().into_bytes(), false),
        Lit::ByteStr(bytes) => (bytes.value(), true),
        Lit::Char(c) => return Err(expected().help(format!("write {:?}", c.value().to_string()))),
        _ => return Err(expected()),
    };
    let text = Text { literal: literal.clone(), bytes, is_bytes };
    cursor.at += 1;
    Ok(text)
}

fn unknown(name: &Ident, what: &str, known: &[&str]) -> Diagnostic {
    Diagnostic::error(name.span(), format!("there is no {what} `{name}`"))
        .help(format!("there are `{}`", known.join("`, `")))
        .suggest(&name.to_string(), known.iter().copied())
}

/// Notes that `name` is given, unless it has been already.
fn once(name: &Ident, seen: &mut Vec<Ident>) -> Parsed<()> {
    if seen.contains(name) {
        return Err(Diagnostic::error(name.span(), format!("`{name}` is given twice")));
    }
    seen.push(name.clone());
    Ok(())
}

/// Reads what follows `logos` in an attribute. `seen` holds the options that can be given once.
pub(super) fn option(
    cursor: &mut Cursor,
    derive: &mut Derive,
    seen: &mut Vec<Ident>,
    diagnostics: &mut Diagnostics,
) {
    let arguments = arguments(cursor).map_err(|error| diagnostics.report(error));
    for mut argument in arguments.into_iter().flatten() {
        if let Err(error) = one_option(&mut argument, derive, seen) {
            diagnostics.report(error);
        }
    }
}

fn one_option(cursor: &mut Cursor, derive: &mut Derive, seen: &mut Vec<Ident>) -> Parsed<()> {
    let name = cursor.ident("an option, such as `skip`")?;
    let word = name.to_string();
    if !["skip", "subpattern", "type", "crate"].contains(&&*word) {
        once(&name, seen)?;
    }
    match &*word {
        "skip" if matches!(cursor.rest(), [TokenTree::Group(_), ..]) => {
            derive.rules.push(rule(cursor, None, true)?);
        }
        "skip" => derive.rules.push(bare_rule(text(cursor)?, None, true)),
        "subpattern" => {
            let name = cursor.ident("the subpattern's name")?;
            cursor.expect("=")?;
            derive.subpatterns.push((name, text(cursor)?));
        }
        "extras" => derive.extras = Some(assigned(cursor, "a type")?),
        "error" if cursor.sees("=") => derive.error = Some(assigned(cursor, "a type")?),
        "error" => error_with_callback(cursor, derive)?,
        "utf8" => derive.is_utf8 = Some(boolean(cursor)?),
        "source" => derive.is_utf8 = Some(is_text(cursor)?),
        "type" => concrete_type(cursor, derive)?,
        "lifetime" => derive.source_lifetime = source_lifetime(cursor, derive)?,
        "crate" => derive.runtime = Some(assigned(cursor, "a path")?),
        "state_limit" => derive.state_limit = Some(number(cursor)?),
        "export_dir" => drop(cursor.expect("=").and_then(|()| text(cursor))?),
        _ => return Err(unknown(&name, "option", &OPTIONS)),
    }
    finished(cursor)
}

fn error_with_callback(cursor: &mut Cursor, derive: &mut Derive) -> Parsed<()> {
    let missing = cursor.expected("a type in the parentheses");
    let mut arguments = arguments(cursor)?.into_iter();
    derive.error = Some(remainder(&mut arguments.next().ok_or(missing)?, "a type")?);
    if let Some(mut callback) = arguments.next() {
        if is_named(callback.rest()) {
            let name = callback.ident("a name")?;
            if name != "callback" {
                return Err(unknown(&name, "argument", &["callback"]));
            }
            callback.expect("=")?;
        }
        derive.error_callback = Some(remainder(&mut callback, "a callback")?);
    }
    arguments.next().map_or(Ok(()), |extra| Err(extra.expected("the closing bracket")))
}

/// Whether `source = …` names `str`, and not `[u8]`.
fn is_text(cursor: &mut Cursor) -> Parsed<bool> {
    let ty = assigned(cursor, "`str` or `[u8]`")?;
    match &flattened(&ty).concat()[..] {
        "str" => Ok(true),
        "[u8" => Ok(false),
        _ => Err(Diagnostic::error(cursor.place(2), "a source is `str` or `[u8]`")
            .help("remove `source`, and lex the text or the bytes that this type holds")),
    }
}

fn concrete_type(cursor: &mut Cursor, derive: &mut Derive) -> Parsed<()> {
    let name = cursor.ident("a type parameter")?;
    let ty = assigned(cursor, "a type")?;
    let message = match derive.types.iter_mut().find(|(parameter, _)| *parameter == name) {
        Some((_, slot @ None)) => {
            *slot = Some(ty);
            return Ok(());
        }
        Some(_) => format!("`{name}` is given a type twice"),
        None => format!("`{}` has no type parameter `{name}`", derive.name),
    };
    Err(Diagnostic::error(name.span(), message))
}

fn source_lifetime(cursor: &mut Cursor, derive: &Derive) -> Parsed<SourceLifetime> {
    cursor.expect("=")?;
    if cursor.eat_word("none") {
        return Ok(SourceLifetime::Fresh);
    }
    let apostrophe = cursor.span();
    if !cursor.eat("'") {
        return Err(cursor.expected("a lifetime or `none`"));
    }
    let lifetime = Lifetime { apostrophe, ident: cursor.ident("a lifetime")? };
    if derive.lifetimes.iter().all(|(declared, _)| *declared != lifetime) {
        let message = format!("`{}` has no lifetime `{lifetime}`", derive.name);
        let help =
            "name one of the enum's lifetimes, or write `none` if no token borrows the source";
        return Err(Diagnostic::error(cursor.place(2), message).help(help));
    }
    Ok(SourceLifetime::Named(lifetime))
}

fn bare_rule(text: Text, variant: Option<usize>, is_regex: bool) -> DeriveRule {
    let (case, is_skipped) = (Case::Sensitive, variant.is_none());
    DeriveRule { variant, text, is_regex, case, priority: None, callback: None, is_skipped }
}

/// Reads `(pattern, callback, name = value…)`.
pub(super) fn rule(
    cursor: &mut Cursor,
    variant: Option<usize>,
    is_regex: bool,
) -> Parsed<DeriveRule> {
    let missing = Diagnostic::error(cursor.span(), "expected a pattern in the parentheses");
    let mut arguments = arguments(cursor)?.into_iter();
    let mut pattern = arguments.next().ok_or(missing)?;
    let mut rule = bare_rule(text(&mut pattern)?, variant, is_regex);
    finished(&pattern)?;

    let mut seen = Vec::new();
    for (position, mut argument) in arguments.enumerate() {
        if is_named(argument.rest()) {
            named_argument(&mut argument, &mut rule, &mut seen)?;
        } else if position == 0 {
            seen.push(Ident::new("callback", argument.span()));
            rule.callback = Some(remainder(&mut argument, "a callback")?);
        } else {
            let help = "a callback comes right after the pattern, or is written `callback = …`";
            return Err(argument.expected("a named argument, such as `priority = 3`").help(help));
        }
    }
    if rule.callback.take_if(|callback| only_skips(callback)).is_some() {
        rule.is_skipped = true;
    }
    Ok(rule)
}

fn named_argument(cursor: &mut Cursor, rule: &mut DeriveRule, seen: &mut Vec<Ident>) -> Parsed<()> {
    let name = cursor.ident("a name")?;
    if name != "ignore" {
        once(&name, seen)?;
    }
    match &*name.to_string() {
        "priority" => rule.priority = Some(number(cursor)?),
        "callback" => rule.callback = Some(assigned(cursor, "a callback")?),
        // Time is linear whatever the pattern, so there is nothing to allow.
        "allow_greedy" => drop(boolean(cursor)?),
        "ignore" => {
            for mut flag in arguments(cursor)? {
                let name = flag.ident("`case` or `ascii_case`")?;
                rule.case = match &*name.to_string() {
                    "case" => Case::Ignored,
                    "ascii_case" => Case::AsciiIgnored,
                    _ => return Err(unknown(&name, "flag", &["case", "ascii_case"])),
                };
                finished(&flag)?;
            }
        }
        _ => return Err(unknown(&name, "argument", &RULE_ARGUMENTS)),
    }
    finished(cursor)
}

/// Whether a callback is `logos::skip` or `|_| logos::Skip`. Without the crate's name it could be
/// the user's own, so it is called like any other.
fn only_skips(callback: &TokenStream) -> bool {
    let words = flattened(callback).concat();
    ["logos::skip", "::logos::skip", "|_|logos::Skip", "|_|::logos::Skip"].contains(&&*words)
}
