//! What a definition means: names resolved, patterns lowered, automata built, rules judged.

mod automata;
mod captures;
mod empty_rules;
mod leaves;
mod lints;
#[cfg(feature = "logos")]
pub(crate) mod logos;
mod mentions;
mod modes;
mod patterns;
mod too_large;
mod variants;

use std::path::PathBuf;

use lexgen_core::captures::Captures;
use lexgen_core::{Alphabet, Encoding, Limit, Pattern, lexer};
use proc_macro2::{Ident, TokenStream};
use syn::Lifetime;

use crate::diagnostic::{Diagnostics, Place};
use crate::syntax::{self, Definition, NamedEnum, PatternKind, source_text};

/// What an unoptimised macro can refuse within a few seconds.
const DEFAULT_STATE_LIMIT: usize = 50_000;

/// A checked definition.
pub struct Model {
    /// The enum's name.
    pub name: Ident,
    pub(crate) attributes: TokenStream,
    pub(crate) visibility: TokenStream,
    /// The input's lifetime, and whether the enum has it as a parameter.
    pub(crate) lifetime: (Lifetime, bool),
    pub(crate) error: Option<TokenStream>,
    pub(crate) state: Option<TokenStream>,
    /// The lifetime that the state has of its own, beside the input's.
    pub(crate) state_lifetime: Option<Lifetime>,
    pub(crate) mentions: mentions::Mentions,
    /// The attributes of the declarations of types.
    pub(crate) type_attributes: TokenStream,
    pub(crate) kind_enum: Option<NamedEnum>,
    pub(crate) mode_enum: Option<NamedEnum>,
    /// Whether the lexer reads characters or bytes.
    pub encoding: Encoding,
    /// Whether a leading byte-order mark is skipped.
    pub skips_mark: bool,
    /// The files that the definition includes.
    pub included: Vec<PathBuf>,
    /// The limit on each mode's automata.
    pub limit: Limit,
    /// The alphabet of all the modes.
    pub alphabet: Alphabet,
    /// The enum's variants. A variant's index is the code of its plain rules.
    pub variants: Vec<Variant>,
    /// The rules of all modes, in the order written.
    pub rules: Vec<Rule>,
    /// `Main`, and then the other modes.
    pub modes: Vec<Mode>,
    /// The code of a `_` rule with no command and no action.
    pub skip: u32,
    /// The enum as written, if it is one with `#[derive(Logos)]`. An error then covers all the text
    /// that its scan had read, and a rule's action is its callback.
    #[cfg(feature = "logos")]
    pub logos: Option<Box<syntax::logos::Derive>>,
}

/// A variant of the token enum.
pub struct Variant {
    /// Its name.
    pub name: Ident,
    pub(crate) attributes: TokenStream,
    /// Its fields, which together are its payload.
    pub fields: Vec<Field>,
    /// The expression that numbers it, if it has one.
    pub discriminant: Option<TokenStream>,
    /// The only text that it matches, if there is just one.
    pub(crate) literal: Option<String>,
}

impl Variant {
    /// Its field, if it is of the form `Name(Payload)`.
    pub fn payload(&self) -> Option<&Field> {
        self.fields.first().filter(|field| field.name.is_none() && self.fields.len() == 1)
    }
}

/// A field of a variant.
pub struct Field {
    pub(crate) attributes: TokenStream,
    /// Its name, unless the variant is a tuple.
    pub name: Option<Ident>,
    /// Its type.
    pub ty: TokenStream,
    /// What sort of type that is.
    pub sort: Payload,
}

/// How a field is made from text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payload {
    /// It is `&'src str`.
    Str,
    /// It is `&'src [u8]`.
    Bytes,
    /// By `FromStr`, or else by `TryFrom`.
    Parsed,
}

/// A rule.
pub struct Rule {
    /// The index of its variant, unless it is `_`.
    pub variant: Option<usize>,
    /// The variant's name, or for `_` the pattern as written.
    pub name: String,
    /// From its name to the end of its pattern.
    pub place: Place,
    /// What it matches, look-ahead included. There is none for `eof`, or after an error.
    pub pattern: Option<Pattern>,
    /// Its pattern, if that was dropped for taking an automaton past the limit, or for its captures.
    pub too_large: Option<Pattern>,
    /// The captures that its fields or its action take, if there are any.
    pub captures: Option<RuleCaptures>,
    pub(crate) is_eof: bool,
    /// Whether it is an empty rule: the literal `""`, with a command that changes the mode.
    pub is_empty: bool,
    /// Its commands, in order.
    pub commands: Vec<Command>,
    /// Its action.
    pub action: Option<TokenStream>,
    /// The levels that its attributes give to lints, which hold for its action too.
    pub(crate) lint_levels: TokenStream,
    /// What the runtime calls a match of it. Rules that do the same share a code.
    pub code: u32,
}

/// The captures of a rule.
pub struct RuleCaptures {
    /// Their names, with `_` for the payload's.
    pub names: Vec<String>,
    /// In a rule without an action, what each one's text is made into, and whether that goes into
    /// an `Option` to fill the variant's field of the same index.
    pub fields: Vec<(Field, bool)>,
    /// What finds them.
    pub automaton: Captures,
}

/// A command, with the index of its mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `push(Mode)`.
    Push(usize),
    /// `pop`.
    Pop,
    /// `goto(Mode)`.
    Goto(usize),
    /// `more`.
    More,
}

/// A mode.
pub struct Mode {
    /// Its name.
    pub name: Ident,
    pub(crate) attributes: TokenStream,
    /// The indices of its rules that have patterns, with those that `use` splices in, by priority.
    /// The automaton names a rule by its place in this list.
    pub rules: Vec<usize>,
    /// The same, with the rules that have no pattern.
    pub listed: Vec<usize>,
    /// The index of its `eof` rule.
    pub eof: Option<usize>,
    /// Its automata.
    pub automaton: lexer::Mode,
}

impl Model {
    /// The Rust that is passed through unread: actions, types and attributes.
    #[cfg(feature = "files")]
    pub(crate) fn users_rust(&self) -> impl Iterator<Item = &TokenStream> {
        let actions = self.rules.iter().filter_map(|rule| rule.action.as_ref());
        let fields = self.variants.iter().flat_map(|variant| &variant.fields);
        let payloads = fields.flat_map(|field| [&field.ty, &field.attributes]);
        let payloads = payloads.chain(self.variants.iter().flat_map(|v| &v.discriminant));
        let attributes = self.variants.iter().map(|variant| &variant.attributes);
        let attributes = attributes.chain(self.modes.iter().map(|mode| &mode.attributes));
        let named = self.kind_enum.iter().chain(&self.mode_enum).map(|named| &named.attributes);
        let attributes = attributes.chain(named).chain([&self.type_attributes]);
        let attributes = attributes.chain(self.rules.iter().map(|rule| &rule.lint_levels));
        let types = self.error.iter().chain(&self.state).chain(payloads);
        actions.chain(types).chain(attributes).chain([&self.attributes])
    }

    /// Whether tokens of this variant can be made from their text alone, without fail.
    pub(crate) fn is_plain(&self, variant: &Variant) -> bool {
        match variant.payload().map(|field| field.sort) {
            None => variant.fields.is_empty(),
            Some(Payload::Bytes) => true,
            Some(Payload::Str) => self.encoding == Encoding::Chars,
            Some(Payload::Parsed) => false,
        }
    }

    /// Whether `code` is that of a token without a payload, whose rule does no more than name it.
    pub(crate) fn is_unit(&self, code: u32) -> bool {
        self.variants.get(code as usize).is_some_and(|variant| variant.fields.is_empty())
    }

    /// Numbers the rules as the runtime's `code` module describes.
    fn assign_codes(&mut self) {
        let mut next = self.variants.len() as u32;
        let mut fresh = || {
            next += 1;
            next - 1
        };
        let is_bare = |rule: &Rule| {
            rule.commands.is_empty() && rule.action.is_none() && rule.captures.is_none()
        };
        let plain: Vec<bool> = self.variants.iter().map(|variant| self.is_plain(variant)).collect();
        for rule in &mut self.rules {
            if let Some(variant) = rule.variant {
                rule.code = if plain[variant] && is_bare(rule) { variant as u32 } else { fresh() };
            }
        }
        self.skip = fresh();
        for rule in self.rules.iter_mut().filter(|rule| rule.variant.is_none()) {
            rule.code = if is_bare(rule) { self.skip } else { fresh() };
        }
    }
}

pub(crate) fn check(mut definition: Definition, diagnostics: &mut Diagnostics) -> Model {
    lints::limit_rules(&mut definition, diagnostics);
    modes::drop_duplicates(&mut definition.modes, diagnostics);
    let encoding = if definition.reads_bytes { Encoding::Bytes } else { Encoding::Chars };
    let limit = Limit::new(definition.state_limit.unwrap_or(DEFAULT_STATE_LIMIT));
    let (lifetime, has_lifetime) = variants::lifetime(&mut definition, diagnostics);
    let (variants, variant_of) = variants::collect(&mut definition, &lifetime, diagnostics);
    let mut names = modes::Names::new(&definition.modes);
    let mut lowering = patterns::Lowering::new(&definition, encoding, diagnostics);
    let patterns: Vec<_> = definition.rules.iter().map(|rule| lowering.rule(rule)).collect();
    let unused_lets = lowering.unused();

    let mut rules = Vec::new();
    let mut rule_of = Vec::new();
    for ((written, pattern), variant) in definition.rules.iter().zip(patterns).zip(variant_of) {
        rule_of.push(written.pattern.as_ref().map(|_| rules.len()));
        let Some(syntax::Pattern { kind, .. }) = &written.pattern else { continue };
        let commands: Vec<Command> =
            written.commands.iter().filter_map(|c| names.command(c, diagnostics)).collect();
        rules.push(Rule {
            variant,
            name: written.name.as_ref().map_or_else(|| source_text(&written.source), unraw),
            place: written.place,
            pattern,
            too_large: None,
            captures: None,
            is_eof: matches!(kind, PatternKind::Eof),
            is_empty: kind.is_empty_literal() && commands.iter().any(|&c| c != Command::More),
            commands,
            action: written.action.clone(),
            lint_levels: lints::levels(written),
            code: 0,
        });
    }
    let lists = names.splice(&rule_of, diagnostics);
    let (alphabet, modes) =
        automata::build(&definition, &lists, &mut rules, encoding, limit, diagnostics);
    lints::commands_after_eof(&rules, diagnostics);
    empty_rules::judge(&modes, &rules, &alphabet, encoding, diagnostics);
    lints::unused(&definition, &unused_lets, &names.unused(&rules), diagnostics);

    let mut model = Model {
        mentions: mentions::mentions(&definition),
        state_lifetime: definition.state_lifetime.filter(|own| *own != lifetime),
        skips_mark: definition.skips_mark.unwrap_or_else(|| {
            !rules.iter().filter_map(|rule| rule.pattern.as_ref()).any(|p| is_mark(p, encoding))
        }),
        lifetime: (lifetime, has_lifetime),
        name: definition.name,
        included: definition.included,
        attributes: definition.attributes,
        visibility: definition.visibility,
        error: definition.error,
        state: definition.state,
        type_attributes: definition.type_attributes,
        kind_enum: definition.kind_enum,
        mode_enum: definition.mode_enum,
        encoding,
        limit,
        alphabet,
        variants,
        rules,
        modes,
        skip: 0,
        #[cfg(feature = "logos")]
        logos: None,
    };
    let written = definition.rules.iter().filter(|rule| rule.pattern.is_some());
    captures::build(&mut model, written, diagnostics);
    model.assign_codes();
    model
}

/// Whether a pattern is exactly the byte-order mark.
fn is_mark(pattern: &Pattern, encoding: Encoding) -> bool {
    let mark: &[u32] = if encoding == Encoding::Bytes { &[0xEF, 0xBB, 0xBF] } else { &[0xFEFF] };
    pattern.words(2).is_some_and(|words| {
        let [word] = &words[..] else { return false };
        word.len() == mark.len() && word.iter().zip(mark).all(|(set, &c)| set.ranges() == [(c, c)])
    })
}

/// A name without the `r#` of a raw identifier.
pub(crate) fn unraw(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}
