//! Tells from its words which of logos' types a callback returns.
//!
//! A closure has no declared type, so this is a guess. A wrong one cannot give wrong tokens: the
//! action then has the wrong type, which the compiler reports.

use lexgen_codegen::internals::text::walk;
use proc_macro2::{Delimiter, TokenTree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// The field, or `()`.
    Value,
    /// That or a `Result` of it, both of which an action may return too.
    Unknown,
    Option,
    Bool,
    /// `Skip`, alone or in a `Result`.
    Skip,
    /// The others go with whether they hold a whole token, and not a field.
    Token,
    Result(bool),
    Filter(bool),
    FilterResult(bool),
}

/// What a callback is for.
pub struct Callee<'a> {
    /// The name of the enum.
    pub token: &'a str,
    /// The words of the variant's field, if it has one.
    pub field: Option<Vec<String>>,
    /// The words of the type that a function returns, if it is known.
    pub result_of: &'a dyn Fn(&str) -> Option<&'a [String]>,
}

/// Each token, with a group as its opening bracket and then what is in it.
pub fn words(tokens: &[TokenTree]) -> Vec<String> {
    let mut words = Vec::new();
    walk(tokens.iter().cloned().collect(), |cursor, _| {
        let bracket = ["(", "[", "{"].into_iter().find(|bracket| cursor.has(0, &[bracket]));
        words.extend(
            bracket.map(str::to_owned).or_else(|| cursor.token(0).map(ToString::to_string)),
        );
        true
    });
    words
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|other| other == word)
}

impl Callee<'_> {
    pub fn of_type(&self, words: &[String]) -> Returns {
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        let is_token = self.field.is_none() && (has(self.token) || has("Self"));
        let head = words.split(|word| word == "<").next().and_then(<[_]>::last);
        match head.map_or("(", String::as_str) {
            _ if self.field.as_ref().is_some_and(|field| plain(field) == plain(words)) => {
                Returns::Value
            }
            "Filter" => Returns::Filter(is_token),
            "FilterResult" => Returns::FilterResult(is_token),
            _ if has("Skip") => Returns::Skip,
            "Option" => Returns::Option,
            "Result" => Returns::Result(is_token),
            "bool" if self.field.is_none() => Returns::Bool,
            "(" => Returns::Value,
            _ if is_token => Returns::Token,
            _ => Returns::Unknown,
        }
    }

    /// For the body of a closure.
    pub fn of_body(&self, body: &[TokenTree]) -> Returns {
        let all = words(body);
        let has = |wanted: &str| all.iter().any(|word| word == wanted);
        let is_token = self.field.is_none() && (has(self.token) || has("Self"));
        let field_is_option =
            self.field.iter().flatten().next().is_some_and(|word| word == "Option");
        match self.of_last(body, 0) {
            _ if has("FilterResult") => Returns::FilterResult(is_token),
            _ if has("Filter") => Returns::Filter(is_token),
            _ if has("Skip") => Returns::Skip,
            Returns::Result(_) if is_token => Returns::Result(true),
            Returns::Option if field_is_option => Returns::Value,
            Returns::Bool | Returns::Token if self.field.is_some() => Returns::Value,
            returns => returns,
        }
    }

    /// Goes by the last expression.
    fn of_last(&self, tokens: &[TokenTree], depth: usize) -> Returns {
        const OPTIONS: &str = "ok next next_back last first nth get find position pop then then_some \
            strip_prefix strip_suffix to_digit from_u32 from_digit checked_add checked_sub checked_mul";
        const RESULTS: &str = "parse map_err ok_or ok_or_else try_into try_from from_str \
            from_str_radix from_utf8";
        const VALUES: &str = "slice span to_string to_owned to_vec into from len count trim unwrap \
            expect unwrap_or unwrap_or_default unwrap_or_else bump push";
        const TESTS: &str = "contains starts_with ends_with all any eq matches";
        let text = |token: &TokenTree| match token {
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
        let is = |token: &TokenTree, bracket| matches!(token, TokenTree::Group(g) if g.delimiter() == bracket);
        let tokens = tokens.rsplit(|token| text(token) == ";").next().unwrap_or_default();
        let top: Vec<String> = tokens.iter().map(text).collect();
        let top: Vec<&str> = top.iter().map(String::as_str).collect();
        let Some(last) = tokens.last() else { return Returns::Value };
        if depth > 20 {
            return Returns::Unknown;
        }
        if let (TokenTree::Group(block), true) = (last, is(last, Delimiter::Brace)) {
            // The last arm of a `match` stands for them all.
            let inside = Vec::from_iter(block.stream());
            let is_arrow = |pair: &[TokenTree]| text(&pair[0]) == "=" && text(&pair[1]) == ">";
            let arm = &inside[inside.windows(2).rposition(is_arrow).map_or(0, |at| at + 2)..];
            let end = arm.len() - usize::from(arm.last().is_some_and(|last| text(last) == ","));
            return self.of_last(&arm[..end], depth + 1);
        }
        let compares = top.windows(2).any(|pair| matches!(pair, ["=" | "!", "="]))
            || (top.iter().any(|&word| word == "<" || word == ">") && !top.contains(&":"));
        // The name before the last arguments, and before any `::<…>`.
        let generic = top.windows(3).rposition(|three| three == [":", ":", "<"]);
        let before = generic.filter(|_| top.ends_with(&[">", ""])).unwrap_or(top.len() - 1);
        let called = top[..before].last().filter(|_| is(last, Delimiter::Parenthesis));
        let called = called.copied().unwrap_or_default();
        if let (Some(result), false) = ((self.result_of)(called), compares) {
            return self.of_type(result);
        }
        match (top[0], called) {
            _ if compares => Returns::Bool,
            ("true" | "false" | "!" | "matches", _) => Returns::Bool,
            (_, "map" | "and_then" | "filter" | "copied" | "cloned") if before > 2 => {
                self.of_last(&tokens[..before - 2], depth + 1)
            }
            (_, name) if name.starts_with("is_") || is_among(name, TESTS) => Returns::Bool,
            (_, name) if is_among(name, OPTIONS) => Returns::Option,
            (_, name) if is_among(name, RESULTS) => Returns::Result(false),
            (_, name) if is_among(name, VALUES) => Returns::Value,
            ("Some" | "None", _) => Returns::Option,
            ("Ok" | "Err", _) => Returns::Result(false),
            (name, _) if name == self.token || name == "Self" => Returns::Token,
            (_, "") => Returns::Value,
            _ => Returns::Unknown,
        }
    }
}

/// A type without its lifetimes' names.
fn plain(words: &[String]) -> Vec<&String> {
    words
        .iter()
        .enumerate()
        .filter(|&(at, _)| at == 0 || words[at - 1] != "'")
        .map(|(_, w)| w)
        .collect()
}
