//! Rust inside a definition. Actions and types are passed on as tokens, because parsing them would
//! triple the time that every user spends building `syn`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lifetime;

pub(super) fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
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
pub(super) fn descend(stream: &TokenStream) -> impl Iterator<Item = (TokenTree, usize)> + use<> {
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
