//! Takes the lexers out of a file: each enum with its patterns, and without the fields, callbacks
//! and types that tie it to its crate.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The source of each enum with `#[token]` or `#[regex]` in `file`, at any depth.
pub fn lexers(file: TokenStream) -> Vec<String> {
    let (tokens, mut found, mut options) = (Vec::from_iter(file), Vec::new(), String::new());
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else { continue };
        if group.delimiter() == Delimiter::Bracket {
            options.extend(attribute(group.stream()));
        } else if group.delimiter() == Delimiter::Brace {
            let (options, variants) = (std::mem::take(&mut options), variants(group.stream()));
            let is_enum = tokens[at.saturating_sub(6)..at].iter().any(|t| t.to_string() == "enum");
            if is_enum && variants.contains('#') {
                found.push(format!(
                    "#[derive(logos::Logos)]\n{options}pub enum Token {{\n{variants}}}\n"
                ));
            } else {
                found.extend(lexers(group.stream()));
            }
        }
    }
    found
}

fn variants(body: TokenStream) -> String {
    let text = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
            attribute(group.stream())
        }
        TokenTree::Ident(name) => Some(format!("{name},\n")),
        _ => None,
    };
    body.into_iter().filter_map(text).collect()
}

/// An attribute of logos, with only the arguments that shape the automaton.
fn attribute(inside: TokenStream) -> Option<String> {
    let [TokenTree::Ident(name), TokenTree::Group(list)] = &Vec::from_iter(inside)[..] else {
        return None;
    };
    let is_ours = ["logos", "token", "regex"].iter().any(|ours| name == ours);
    is_ours.then(|| format!("#[{name}({})]\n", arguments(list.stream())))
}

fn arguments(list: TokenStream) -> String {
    const KEPT: [&str; 6] = ["skip", "subpattern", "utf8", "priority", "ignore", "allow_greedy"];
    let list = Vec::from_iter(list);
    let kept = list.split(|token| token.to_string() == ",").filter_map(|argument| match argument {
        [TokenTree::Literal(pattern)] => Some(pattern.to_string()),
        [name, TokenTree::Group(inner)] if name.to_string() == "skip" => {
            Some(format!("skip({})", arguments(inner.stream())))
        }
        [name, _, ..] if KEPT.contains(&&*name.to_string()) => {
            Some(TokenStream::from_iter(argument.to_vec()).to_string())
        }
        _ => None,
    });
    kept.collect::<Vec<_>>().join(", ")
}
