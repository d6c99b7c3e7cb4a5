//! Rust inside a definition. Actions and types are passed on as tokens, because parsing them would
//! triple the time that every user spends building `syn`.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lifetime;

use super::cursor::starts_entry;

fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

/// The number of tokens in the expression that `tokens` starts with.
///
/// It ends at a comma that is outside a closure's parameters and outside generic arguments. `<`
/// opens those after `::`, where no operand precedes it, and in a type; otherwise it compares.
/// It also ends before what cannot go on an expression: `;`, a command, or the next rule.
pub(super) fn expression_length(tokens: &[TokenTree]) -> usize {
    let (mut angles, mut in_parameters, mut in_type, mut after_operand) = (0, false, false, false);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let may_end = (after_operand || is_half_typed(tokens, at)) && angles == 0 && !in_parameters;
        at += 1;
        let punct = match token {
            TokenTree::Punct(punct) => punct,
            TokenTree::Ident(_) if may_end && starts_entry(&tokens[at - 1..]) => return at - 1,
            TokenTree::Ident(word) => {
                const BEFORE_OPERAND: [&str; 13] = [
                    "as", "move", "return", "if", "while", "match", "in", "mut", "dyn", "impl",
                    "let", "ref", "const",
                ];
                let word = word.to_string();
                in_type = word == "as" || (in_type && !after_operand);
                after_operand = !BEFORE_OPERAND.contains(&&*word);
                continue;
            }
            other => {
                let is_block =
                    matches!(other, TokenTree::Group(g) if g.delimiter() == Delimiter::Brace);
                in_type &= angles > 0 || !is_block;
                after_operand = true;
                continue;
            }
        };
        let joined = |c| punct.spacing() == Spacing::Joint && is_punct(tokens.get(at), c);
        let mut ends_operand = false;
        match punct.as_char() {
            ',' | ';' if angles == 0 && !in_parameters => return at - 1,
            '-' if joined('>') && may_end && !in_type => return at - 1,
            '-' if joined('>') => (in_type, at) = (true, at + 1),
            '\'' => at += 1,
            '<' if angles > 0 || in_type || in_parameters || !after_operand => angles += 1,
            '>' if angles > 0 => (angles, ends_operand) = (angles - 1, true),
            '|' if in_parameters => in_parameters = false,
            c @ ('<' | '|') if joined(c) => (in_type, at) = (false, at + 1),
            '|' if !after_operand => in_parameters = true,
            '?' => ends_operand = true,
            ':' => {}
            _ => in_type &= angles > 0 || !after_operand,
        }
        after_operand = ends_operand;
    }
    tokens.len()
}

/// Whether `at` follows `lex.` in `|lex| …`, and is not the context's one field. That is how an
/// action looks while an editor offers its methods.
fn is_half_typed(tokens: &[TokenTree], at: usize) -> bool {
    match (tokens, &tokens[..at], &tokens[at]) {
        (
            [bar, TokenTree::Ident(parameter), ..],
            [.., before, TokenTree::Ident(receiver), dot],
            TokenTree::Ident(next),
        ) if is_punct(Some(bar), '|') && is_punct(Some(dot), '.') => {
            receiver == parameter && !is_punct(Some(before), '.') && next != "state"
        }
        _ => false,
    }
}

/// The number of tokens in the type that `tokens` starts with.
pub(super) fn type_length(tokens: &[TokenTree]) -> usize {
    let mut angles = 0_usize;
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ',' && angles == 0 => return at,
            TokenTree::Punct(punct) if punct.as_char() == '<' => angles += 1,
            _ if is_punct(Some(token), '>') && !is_punct(tokens[..at].last(), '-') => {
                angles = angles.saturating_sub(1);
            }
            _ => {}
        }
    }
    tokens.len()
}

/// The types in a tuple type.
pub(crate) fn tuple_members(ty: &TokenStream) -> Option<Vec<TokenStream>> {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    let [TokenTree::Group(group)] = &tokens[..] else { return None };
    let inside: Vec<TokenTree> = group.stream().into_iter().collect();
    if group.delimiter() == Delimiter::Bracket {
        return None;
    } else if type_length(&inside) == inside.len() {
        return tuple_members(&group.stream());
    }
    let (mut members, mut rest) = (Vec::new(), &inside[..]);
    while !rest.is_empty() {
        let (member, after) = rest.split_at(type_length(rest));
        members.push(member.iter().cloned().collect());
        rest = after.get(1..).unwrap_or_default();
    }
    Some(members)
}

/// Every token, each group coming before its own, with the depth at which it lies.
fn descend(stream: &TokenStream) -> impl Iterator<Item = (TokenTree, usize)> + use<> {
    let mut streams = vec![stream.clone().into_iter()];
    std::iter::from_fn(move || {
        loop {
            let depth = streams.len();
            match streams.last_mut()?.next() {
                None => drop(streams.pop()),
                Some(token) => {
                    if let TokenTree::Group(group) = &token {
                        streams.push(group.stream().into_iter());
                    }
                    return Some((token, depth));
                }
            }
        }
    })
}

/// The first token that lies more than `limit` brackets deep.
pub(super) fn too_deep(stream: &TokenStream, limit: usize) -> Option<Span> {
    descend(stream).find(|&(_, depth)| depth > limit).map(|(token, _)| token.span())
}

/// The first token of a stream that has more than `limit` of them.
#[cfg(feature = "files")]
pub(crate) fn too_long(stream: &TokenStream, limit: usize) -> Option<Span> {
    descend(stream).nth(limit).and(descend(stream).next()).map(|(token, _)| token.span())
}

/// The tokens as words, with an opening bracket for each visible group.
pub(crate) fn flattened(stream: &TokenStream) -> Vec<String> {
    let word = |(token, _)| match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => Some("(".to_owned()),
            Delimiter::Bracket => Some("[".to_owned()),
            Delimiter::Brace => Some("{".to_owned()),
            Delimiter::None => None,
        },
        token => Some(token.to_string()),
    };
    descend(stream).filter_map(word).collect()
}

pub(crate) fn idents(stream: &TokenStream) -> impl Iterator<Item = String> + use<> {
    descend(stream)
        .filter(|(token, _)| matches!(token, TokenTree::Ident(_)))
        .map(|(t, _)| t.to_string())
}

pub(crate) fn mentions_lifetime(stream: &TokenStream, lifetime: &Lifetime) -> bool {
    flattened(stream).windows(2).any(|pair| pair[0] == "'" && lifetime.ident == pair[1])
}

/// The type with `lifetime` wherever it has another or a `&` has none, and the first such place.
/// `'static` stays, and so does a type that may bind lifetimes of its own.
pub(crate) fn with_lifetime(ty: &TokenStream, lifetime: &Lifetime) -> (TokenStream, Option<Span>) {
    if idents(ty).any(|word| ["for", "fn", "Fn", "FnMut", "FnOnce"].contains(&&*word)) {
        return (ty.clone(), None);
    }
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    let (mut mended, mut fault) = (TokenStream::new(), None);
    for (at, token) in tokens.iter().enumerate() {
        let mut token = token.clone();
        match &mut token {
            TokenTree::Group(group) => {
                let (inside, inner_fault) = with_lifetime(&group.stream(), lifetime);
                (*group, fault) = (Group::new(group.delimiter(), inside), fault.or(inner_fault));
            }
            TokenTree::Ident(name)
                if is_punct(tokens[..at].last(), '\'')
                    && name != "static"
                    && *name != lifetime.ident =>
            {
                (fault, *name) = (fault.or(Some(name.span())), lifetime.ident.clone());
            }
            _ => {}
        }
        let next: TokenStream = tokens.get(at + 1).cloned().into_iter().collect();
        let is_elided =
            is_punct(Some(&token), '&') && flattened(&next).first().is_none_or(|word| word != "'");
        fault = fault.or(is_elided.then(|| token.span()));
        mended.extend([token]);
        mended.extend(is_elided.then(|| lifetime.to_token_stream()));
    }
    (mended, fault)
}

/// What the grammar alone says of the expression after `=>`.
pub(crate) enum ActionForm {
    /// It is a string, which the payload may own.
    Text,
    /// It starts with a literal or a sign, so it is a value.
    Literal,
    /// It holds no closure, as a path does. Its type tells whether it is a value or a function.
    Path,
    /// It has a closure, or a macro that may give one, whose parameter needs the type that is
    /// expected of a function.
    Function,
}

pub(crate) fn action_form(action: &TokenStream) -> ActionForm {
    let is_visible = |token: &TokenTree| !matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::None);
    let mut tokens = descend(action).map(|(token, _)| token).filter(is_visible).peekable();
    match tokens.peek() {
        Some(TokenTree::Literal(literal)) => match literal.to_string().starts_with(['"', 'r']) {
            true if tokens.count() == 1 => ActionForm::Text,
            _ => ActionForm::Literal,
        },
        Some(TokenTree::Ident(word)) if word == "true" || word == "false" => ActionForm::Literal,
        first if is_punct(first, '-') || is_punct(first, '!') => ActionForm::Literal,
        _ => match tokens.find(|t| is_punct(Some(t), '|') || is_punct(Some(t), '!')) {
            Some(_) => ActionForm::Function,
            None => ActionForm::Path,
        },
    }
}

/// Whether `action` is a closure that surely calls `method` on its parameter. Once the name has
/// stood alone it may have been bound anew.
pub(crate) fn calls_method(action: &TokenStream, method: &str) -> bool {
    let words = flattened(action);
    let words: Vec<&str> = words.iter().map(|word| word.trim_start_matches("r#")).collect();
    let start = words.iter().take_while(|word| ["move", "|", "mut"].contains(word)).count();
    let Some((parameter, body)) = words[start..].split_first().filter(|_| start > 0) else {
        return false;
    };
    for at in 1..body.len() {
        match body[at - 1..] {
            [before, name, ref after @ ..] if name == *parameter && before != "." => match after {
                [".", called, "(", ..] if *called == method => return true,
                [".", ..] => {}
                _ => return false,
            },
            _ => {}
        }
    }
    false
}

/// Tokens as text for a message: spaced the same by every compiler, and cut short if long.
pub(crate) fn source_text(stream: &TokenStream) -> String {
    const LONGEST: usize = 60;
    let mut text = String::new();
    write_tokens(stream, &mut text, LONGEST * 4);
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}

fn write_tokens(stream: &TokenStream, text: &mut String, most: usize) {
    for token in stream.clone() {
        if text.len() > most {
            return;
        }
        let after_word = text.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let hugs = match &token {
            TokenTree::Punct(punct) => !matches!(punct.as_char(), '|' | '-' | '&' | '\''),
            TokenTree::Group(group) => {
                group.delimiter() == Delimiter::Brace || (after_word && text.ends_with("nocase"))
            }
            _ => false,
        };
        if !hugs && !text.is_empty() && !text.ends_with(['(', '[', '{', '<', ':', '\'', '&']) {
            text.push(' ');
        }
        let TokenTree::Group(group) = token else {
            text.extend(token.to_string().chars().map(|c| if c.is_control() { ' ' } else { c }));
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => ("", ""),
        };
        text.push_str(open);
        write_tokens(&group.stream(), text, most);
        text.push_str(close);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_on_the_context_is_reported_only_where_it_is_sure() {
        let calls = |action: &str| calls_method(&action.parse().unwrap(), "rest");
        for action in ["|lex| lex.rest()", "move |r#lex| { lex.pop(); f(r#lex.rest()) }"] {
            assert!(calls(action), "{action}");
        }
        for action in
            ["f", "|lex| lex.state.lex.rest()", "|lex| { let lex = &lex.state; lex.rest() }"]
        {
            assert!(!calls(action), "{action}");
        }
    }

    #[test]
    fn an_action_ends_at_the_first_comma_outside_generics_and_parameters() {
        for action in [
            "f",
            "f::<A, B, C>",
            "|lex| f::<A, B>(x)",
            "|lex| -> Result<A, B> { x }",
            "|lex| -> a::Result<&'a A, Box<dyn Fn() -> B>> { x }",
            "|lex: &mut Context<'_, Token>| 1",
            "move |_| <Map<A, B> as T<C, D>>::f()",
            "|lex| x as P<A, B>",
            "|lex| a < b",
            "|lex| lex.state = 1",
            "|lex| if let Some(x) = a && let ref y = b { x } else { y }",
            "|lex| f as fn(A) -> fn() -> P<A, B>",
            "|lex| f()? < b",
            "|lex| a << 2",
            "|lex| a <= 2 || b | c > 1",
            "|lex| x as u8 + y < 3",
            "|lex| if x as u8 == 1 { a } else { b } < c",
            "|lex| T::<A, B>::MAX < 3",
            "|lex| a.fold::<_, _>(0, g) | 1",
        ] {
            let tokens =
                |text: &str| text.parse::<TokenStream>().unwrap().into_iter().collect::<Vec<_>>();
            let followed =
                tokens(&format!("{action}, B = \"b\" | \"c\" -> pop => |lex| a > b, C,"));
            assert_eq!(expression_length(&followed), tokens(action).len(), "{action}");
        }
    }
}
