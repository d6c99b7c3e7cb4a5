//! Settles the `cfg`s that ask for a Cargo feature, or for `test`. Those about the target stay.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use crate::file::text::{Cursor, Edits, tokens, walk};

enum Condition {
    Known(bool),
    Open(String),
}

pub(super) fn settle(text: &str, features: &[&str]) -> String {
    let mut edits = Edits::default();
    walk(tokens(text), |cursor, around| {
        let in_macro = cursor.has(-2, &["cfg", "!", "("]);
        let attribute = around.last().filter(|outer| outer.has(0, &["["]) && !in_macro);
        let has_more = cursor.has(-1, &["cfg_attr", "("]);
        if !(in_macro || (attribute.is_some() && (has_more || cursor.has(-1, &["cfg", "("])))) {
            return true;
        }
        let inside = cursor.inside(0);
        let predicate = inside.split(is_comma).next().unwrap_or_default();
        let Some((first, last)) = predicate.first().zip(predicate.last()) else { return false };
        let place = first.span().byte_range().start..last.span().byte_range().end;
        let whole =
            attribute.map(|outer| outer.range(if outer.has(-1, &["!"]) { -2 } else { -1 }, 0));
        match (evaluate(predicate, features), whole) {
            (Condition::Open(rest), _) => edits.replace(place, rest),
            (Condition::Known(holds), Some(whole)) if holds != has_more => {
                edits.remove(text, whole)
            }
            (Condition::Known(true), _) => edits.replace(place, "all()"),
            (Condition::Known(false), _) => match attribute.and_then(|a| marked(text, a)) {
                Some(marked) => edits.remove(text, marked),
                None => edits.replace(place, "any()"),
            },
        }
        false
    });
    edits.apply_to_all(text)
}

/// What the attribute at the cursor applies to, with all its attributes and the comments above.
fn marked(text: &str, attribute: &Cursor) -> Option<Range<usize>> {
    fn listed<T>(parsed: syn::Result<T>, input: ParseStream<'_>) -> bool {
        parsed.is_ok() && (input.is_empty() || input.parse::<syn::Token![,]>().is_ok())
    }
    let forms: [fn(ParseStream<'_>) -> bool; 6] = [
        |input| input.parse::<syn::Item>().is_ok(),
        |input| input.parse::<syn::Arm>().is_ok(),
        |input| listed(syn::Field::parse_named(input), input),
        |input| listed(input.parse::<syn::FieldValue>(), input),
        |input| listed(input.parse::<syn::Variant>(), input),
        |input| input.parse::<syn::Stmt>().is_ok(),
    ];
    let rest: Vec<TokenTree> = (1..).map_while(|at| attribute.token(at).cloned()).collect();
    let left = forms.iter().find_map(|form| {
        let left = |input: ParseStream<'_>| {
            let is_read = form(input);
            Ok(is_read.then_some(input.parse::<TokenStream>()?.into_iter().count()))
        };
        left.parse2(rest.iter().cloned().collect()).ok()?
    })?;
    let first =
        (0..).map(|n| -1 - 2 * n).take_while(|&at| attribute.has(at, &["#", "["])).last()?;
    let mut range = attribute.range(first, (rest.len() - left) as isize);
    while let Some((above, line)) = text[..range.start].trim_end_matches(' ').rsplit_once('\n') {
        let comment = above.rsplit('\n').next().unwrap_or_default().trim_start();
        if !line.is_empty() || !comment.starts_with("// ") {
            break;
        }
        range.start = above.len() - comment.len();
    }
    Some(range)
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}

fn evaluate(predicate: &[TokenTree], features: &[&str]) -> Condition {
    use Condition::{Known, Open};
    let (name, arguments) = match predicate {
        [TokenTree::Ident(name), _, value] if name == "feature" => {
            return Known(features.contains(&value.to_string().trim_matches('"')));
        }
        [TokenTree::Ident(name)] if name == "test" => return Known(false),
        [TokenTree::Ident(name), TokenTree::Group(group)] => (name, Vec::from_iter(group.stream())),
        _ => return Open(Vec::from_iter(predicate.iter().map(ToString::to_string)).join(" ")),
    };
    let mut open = Vec::new();
    for argument in arguments.split(is_comma).filter(|argument| !argument.is_empty()) {
        match evaluate(argument, features) {
            Known(holds) if name == "not" => return Known(!holds),
            Known(holds) if holds == (name == "any") => return Known(holds),
            Known(_) => {}
            Open(rest) => open.push(rest),
        }
    }
    match open.len() {
        0 => Known(name == "all"),
        1 if name != "not" => Open(open.remove(0)),
        _ => Open(format!("{name}({})", open.join(", "))),
    }
}
