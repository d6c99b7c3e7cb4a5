//! Formats the Rust of one lexer.
//!
//! The user's actions do not pass through the formatter, which would drop their comments, does not
//! know all of Rust, and recurses once for each operator. A name stands in for each, and is then
//! replaced by the text as it was written.

use std::collections::HashMap;
use std::ops::Range;
use std::{io, panic, thread};

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::text::{Edits, indentation, reindent, tokens, walk};
use super::tidy::tidy;
use crate::check::Model;
use crate::diagnostic::Diagnostic;
use crate::syntax::too_long;

/// The most tokens in one action or type.
const MOST_TOKENS: usize = 10_000;

/// A type or an attribute of more tokens is copied as an action is.
const MOST_FORMATTED: usize = 100;

/// The stack has room to parse an action of this many tokens, however they nest. A longer one is
/// left for the compiler to check.
const MOST_PARSED: usize = 1000;
const STACK_BYTES: usize = 64 << 20;

const STAND_IN: &str = "lexgen_as_written_";

/// Runs `work` with the stack that formatting needs. Tokens cannot move between threads, so
/// `work` must also read the definitions.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
    })
}

/// The text of each item of `code`, which is that of a model that was read from `source`.
pub(super) fn items(
    source: &str,
    model: &Model,
    code: TokenStream,
) -> Result<Vec<String>, Diagnostic> {
    if let Some(place) = model.users_rust().find_map(|rust| too_long(rust, MOST_TOKENS)) {
        let message =
            format!("an action or a type of over {MOST_TOKENS} tokens cannot be formatted");
        return Err(Diagnostic::error(place, message).help("move it to a function"));
    }
    let invalid = |error: syn::Error| {
        Diagnostic::error(error.span(), format!("this is not valid Rust: {error}"))
    };
    let mut copies = Copies { source, pieces: Vec::new(), by_start: HashMap::new() };
    for action in model.rules.iter().filter_map(|rule| rule.action.as_ref()) {
        if too_long(action, MOST_PARSED).is_none() {
            syn::parse2::<syn::Expr>(action.clone()).map_err(invalid)?;
        }
        copies.add(action.clone());
    }
    let pieces = model.users_rust().flat_map(split_attributes);
    pieces.filter(|piece| too_long(piece, MOST_FORMATTED).is_some()).for_each(|p| copies.add(p));

    let file: syn::File = syn::parse2(copies.take_out(code)).map_err(invalid)?;
    let format = |item| {
        let file = syn::File { shebang: None, attrs: Vec::new(), items: vec![item] };
        let text = panic::catch_unwind(panic::AssertUnwindSafe(|| prettyplease::unparse(&file)));
        copies.put_back(&text.map_or_else(|_| quote!(#file).to_string(), |text| tidy(&text)))
    };
    Ok(file.items.into_iter().map(format).collect())
}

/// What is inside each of some attributes, or any other Rust as it is.
fn split_attributes(rust: &TokenStream) -> Vec<TokenStream> {
    if !matches!(rust.clone().into_iter().next(), Some(TokenTree::Punct(p)) if p.as_char() == '#') {
        return vec![rust.clone()];
    }
    let inside =
        |token| if let TokenTree::Group(group) = token { Some(group.stream()) } else { None };
    rust.clone().into_iter().filter_map(inside).collect()
}

/// The pieces of Rust that are copied as they were written.
struct Copies<'a> {
    source: &'a str,
    pieces: Vec<Vec<TokenTree>>,
    /// Where in the source each piece starts.
    by_start: HashMap<usize, usize>,
}

fn place(token: &TokenTree) -> Range<usize> {
    token.span().byte_range()
}

impl Copies<'_> {
    fn add(&mut self, piece: TokenStream) {
        let piece = Vec::from_iter(piece);
        if let Some(first) = piece.first() {
            self.by_start.entry(place(first).start).or_insert(self.pieces.len());
            self.pieces.push(piece);
        }
    }

    /// The code with a name in place of each piece. The code's own depth bounds the recursion.
    fn take_out(&self, code: TokenStream) -> TokenStream {
        let (code, mut kept) = (Vec::from_iter(code), Vec::new());
        let mut rest = &code[..];
        while let Some(token) = rest.first() {
            let is_here = |number: &&usize| {
                let piece = &self.pieces[**number];
                let same = |(a, b)| place(a) == place(b) && a.to_string() == b.to_string();
                piece.len() <= rest.len() && piece.iter().zip(rest).all(same)
            };
            let number = self.by_start.get(&place(token).start).filter(is_here);
            kept.push(match (number, token) {
                (Some(n), _) => Ident::new(&format!("{STAND_IN}{n}"), Span::call_site()).into(),
                (None, TokenTree::Group(group)) => {
                    let mut new = Group::new(group.delimiter(), self.take_out(group.stream()));
                    new.set_span(group.span());
                    new.into()
                }
                (None, token) => token.clone(),
            });
            rest = &rest[number.map_or(1, |&number| self.pieces[number].len())..];
        }
        kept.into_iter().collect()
    }

    fn put_back(&self, text: &str) -> String {
        let mut edits = Edits::default();
        if text.contains(STAND_IN) {
            walk(tokens(text), |cursor, _| {
                let Some(TokenTree::Ident(name)) = cursor.token(0) else { return true };
                let number = name.to_string().strip_prefix(STAND_IN).and_then(|n| n.parse().ok());
                if let Some(piece) = number.and_then(|number: usize| self.pieces.get(number)) {
                    edits.replace_indented(text, cursor.range(0, 0), &self.text(piece));
                }
                true
            });
        }
        edits.apply_to_all(text)
    }

    /// A piece as it was written, unless it was put together from several places.
    fn text(&self, piece: &[TokenTree]) -> String {
        let printed = TokenStream::from_iter(piece.iter().cloned()).to_string();
        let (start, end) = (place(&piece[0]).start, place(&piece[piece.len() - 1]).end);
        match self.source.get(start..end) {
            Some(written) if tokens(written).to_string() == printed => {
                reindent(written, indentation(self.source, start), 0)
            }
            _ => printed,
        }
    }
}
