//! What the user wrote, with its spans.

mod action;
mod attribute;
mod captures;
mod cursor;
mod definition;
mod include;
#[cfg(feature = "logos")]
pub(crate) mod logos;
mod macros;
mod pattern;
mod rule;
mod rust;
mod variant;

use std::path::PathBuf;

pub(crate) use action::{ActionForm, action_form, calls_method};
pub(crate) use attribute::{Attribute, attributes};
pub(crate) use captures::{captures_read, option_of};
pub(crate) use definition::parse;
use proc_macro2::{Ident, TokenStream};
#[cfg(feature = "files")]
pub(crate) use rust::too_long;
pub(crate) use rust::{
    flattened, idents, mentions_lifetime, source_text, tuple_members, with_lifetime,
};
use syn::Lifetime;

use crate::diagnostic::Place;

/// The name of the capture that `as _` marks, which no group of a regex can have.
pub(crate) const PAYLOAD_CAPTURE: &str = "";

pub(crate) struct Definition {
    pub(crate) lets: Vec<Let>,
    /// The files that `include!` has read.
    pub(crate) included: Vec<PathBuf>,
    /// Whether one of them could not be read, and may have defined any name.
    pub(crate) lacks_lets: bool,
    pub(crate) error: Option<TokenStream>,
    pub(crate) state: Option<TokenStream>,
    /// The parameter of `type State`.
    pub(crate) state_lifetime: Option<Lifetime>,
    /// The attributes of `type Error`, `type State` and `type Input`.
    pub(crate) type_attributes: TokenStream,
    pub(crate) kind_enum: Option<NamedEnum>,
    pub(crate) mode_enum: Option<NamedEnum>,
    pub(crate) reads_bytes: bool,
    pub(crate) skips_mark: Option<bool>,
    pub(crate) state_limit: Option<usize>,
    pub(crate) attributes: TokenStream,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) lifetime: Option<Lifetime>,
    /// The rules and bare variants of every mode, in the order written.
    pub(crate) rules: Vec<Rule>,
    /// `Main`, and then the others in the order written.
    pub(crate) modes: Vec<Mode>,
}

/// What `type Kind` or `type Mode` says of the enum that the macro is to define.
pub(crate) struct NamedEnum {
    pub(crate) attributes: TokenStream,
    pub(crate) name: Ident,
}

pub(crate) struct Let {
    pub(crate) attributes: TokenStream,
    pub(crate) name: Ident,
    pub(crate) pattern: Pattern,
    /// The name of its file, if that was included.
    pub(crate) file: Option<String>,
}

pub(crate) struct Mode {
    pub(crate) attributes: TokenStream,
    pub(crate) name: Ident,
    pub(crate) entries: Vec<Entry>,
}

pub(crate) enum Entry {
    Rule(usize),
    Use(Ident),
}

pub(crate) struct Rule {
    pub(crate) attributes: TokenStream,
    /// `None` for `_`.
    pub(crate) name: Option<Ident>,
    pub(crate) fields: Vec<Field>,
    pub(crate) discriminant: Option<TokenStream>,
    /// From the name to the end of the pattern.
    pub(crate) place: Place,
    /// `None` for a bare variant.
    pub(crate) pattern: Option<Pattern>,
    /// The pattern as written.
    pub(crate) source: TokenStream,
    /// The pattern of `if next(…)`, and whether it has a `!`.
    pub(crate) look_ahead: Option<(Pattern, bool)>,
    pub(crate) commands: Vec<Command>,
    pub(crate) action: Option<TokenStream>,
}

pub(crate) struct Field {
    pub(crate) attributes: TokenStream,
    /// `None` in a tuple variant.
    pub(crate) name: Option<Ident>,
    pub(crate) ty: TokenStream,
}

pub(crate) enum Command {
    Push(Ident),
    Pop,
    Goto(Ident),
    More,
}

pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) place: Place,
}

/// Chains of operators are lists, so that only brackets nest.
pub(crate) enum PatternKind {
    Text(String),
    Bytes(Vec<u8>),
    Regex {
        source: String,
        of_bytes: bool,
    },
    Name(Ident),
    Eof,
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// The bounds of each repetition, innermost first.
    Repeat(Box<Pattern>, Vec<(u32, Option<u32>)>),
    Combine(Box<Pattern>, Vec<(SetOperator, Pattern)>),
    NoCase(Box<Pattern>, Case),
    Capture(Box<Pattern>, String),
    /// A syntax error, which has been reported.
    Invalid,
}

impl PatternKind {
    pub(crate) fn is_empty_literal(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
            || matches!(self, Self::Bytes(bytes) if bytes.is_empty())
    }
}

/// Which case a letter matches in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Case {
    Exact,
    Any,
    AnyAscii,
}

#[derive(Clone, Copy)]
pub(crate) enum SetOperator {
    Intersection,
    Difference,
}
