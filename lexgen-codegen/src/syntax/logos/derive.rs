//! The parts of an enum with `#[derive(Logos)]`.

use proc_macro2::{Ident, Literal, TokenStream};
use syn::Lifetime;

use crate::diagnostic::Place;

/// An enum with `#[derive(Logos)]`.
pub struct Derive {
    /// The enum's attributes, but for those of logos.
    pub attributes: TokenStream,
    /// Its visibility.
    pub visibility: TokenStream,
    /// Its name.
    pub name: Ident,
    /// All that is between its name and its braces.
    pub generics: TokenStream,
    /// Each lifetime parameter, and its declaration with any bounds.
    pub lifetimes: Vec<(Lifetime, TokenStream)>,
    /// Each type parameter, and what `type T = …` makes it.
    pub types: Vec<(Ident, Option<TokenStream>)>,
    /// `lifetime = …`.
    pub source_lifetime: SourceLifetime,
    /// `crate = …`.
    pub runtime: Option<TokenStream>,
    /// `extras = …`.
    pub extras: Option<TokenStream>,
    /// `error = …`.
    pub error: Option<TokenStream>,
    /// The callback of `error(Type, callback)`.
    pub error_callback: Option<TokenStream>,
    /// `utf8 = …`, or what `source = …` means.
    pub is_utf8: Option<bool>,
    /// `state_limit = …`, which logos does not have.
    pub state_limit: Option<usize>,
    /// Each `subpattern name = …`, in order.
    pub subpatterns: Vec<(Ident, Text)>,
    /// The variants.
    pub variants: Vec<DeriveVariant>,
    /// The skips, and then the rules of the variants. A model's rules have the same indices.
    pub rules: Vec<DeriveRule>,
}

/// Which lifetime is the source's.
pub enum SourceLifetime {
    /// The enum's only one, if it has one. Attributes call it `'s`.
    Implicit,
    /// None of the enum's.
    Fresh,
    /// This one of the enum's.
    Named(Lifetime),
}

/// A variant of a [`Derive`].
pub struct DeriveVariant {
    /// Its attributes, but for those of logos.
    pub attributes: TokenStream,
    /// Its name.
    pub name: Ident,
    /// The type of its field, if it has just one, without a name.
    pub payload: Option<TokenStream>,
    /// All that follows its name: fields and discriminant.
    pub rest: TokenStream,
}

/// A `#[token]`, a `#[regex]` or a `skip`.
pub struct DeriveRule {
    /// The index of its variant, unless it is a `skip`.
    pub variant: Option<usize>,
    /// Its pattern.
    pub text: Text,
    /// Whether that is a regex, and not the text to match.
    pub is_regex: bool,
    /// `ignore(…)`.
    pub case: Case,
    /// `priority = …`. Checking fills in the default, where the pattern is valid.
    pub priority: Option<usize>,
    /// Its callback. `logos::skip` is not kept, but sets `is_skipped`.
    pub callback: Option<TokenStream>,
    /// Whether it is known never to give a token.
    pub is_skipped: bool,
}

/// What a rule does about the case of letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// It tells the cases apart.
    Sensitive,
    /// `ignore(case)`.
    Ignored,
    /// `ignore(ascii_case)`.
    AsciiIgnored,
}

/// A string or a byte string.
pub struct Text {
    /// The literal as written.
    pub literal: Literal,
    /// Its value.
    pub bytes: Vec<u8>,
    /// Whether it is a byte string.
    pub is_bytes: bool,
}

impl Text {
    pub(crate) fn place(&self) -> Place {
        self.literal.span().into()
    }

    /// The value as a regex, in which a byte string's bytes outside ASCII are escaped.
    pub fn as_regex(&self) -> String {
        if !self.is_bytes {
            return String::from_utf8_lossy(&self.bytes).into_owned();
        }
        let spelt = |&byte: &u8| match byte {
            0..0x80 => char::from(byte).to_string(),
            _ => format!("\\x{byte:02X}"),
        };
        self.bytes.iter().map(spelt).collect()
    }
}
