//! Runs a definition without compiling it: its tables go through the runtime's own `Lexer`.
//!
//! This is the part of the generated code that the tables do not hold, written once for all lexers.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::ops::Range;
use std::rc::Rc;

use lexgen::support::{self, Captured, Found, GAVE_UP, Spilled};
use lexgen::{Context, Input, Lex, Lexer};
use lexgen_codegen::internals::{Command, Field, Model, Numbers, Payload, Tables, leads};
use lexgen_core::captures::Captures;
use lexgen_core::{Alphabet, Encoding};
use logos::internal::error_end;

/// A token's name or an error's message, and its span.
pub type Item<'a> = (Result<&'a str, String>, Range<usize>);

/// What a match with one code does.
#[derive(Clone, Default)]
struct Effect {
    /// `_` for skipped text.
    name: String,
    commands: Vec<Command>,
    is_empty: bool,
    /// By field, the type that its text must parse as, and the name for the error if it does not.
    fields: Vec<Option<(String, u32)>>,
    /// The names of the rule's captures, and what finds them.
    captures: Option<(Vec<String>, Captures, Rc<Alphabet>)>,
    /// Where those were in the last match.
    spans: RefCell<Vec<Option<Range<usize>>>>,
    /// What only compiled code could do, and the line of its rule.
    left_out: Option<(&'static str, usize)>,
    was_run: Cell<bool>,
}

pub struct Interpreter {
    tables: &'static support::Tables,
    /// By code.
    effects: Vec<Effect>,
    encoding: Encoding,
    skips_mark: bool,
    first_mode: usize,
    /// The code of the last item, unless that was an error.
    last: Cell<Option<u32>>,
    /// For an enum with `#[derive(Logos)]`, the table that decides where its errors end.
    leads: Option<Vec<u8>>,
}

thread_local! {
    /// `Lex::tables` takes no argument, as a compiled lexer has but one set.
    static TABLES: Cell<Option<&'static support::Tables>> = const { Cell::new(None) };
}

/// Defines the payloads whose `FromStr` is known without compiling anything.
macro_rules! primitives {
    ($($ty:ident)*) => {
        const PRIMITIVES: &[&str] = &[$(stringify!($ty)),*];

        fn parse<'src, T: Lex<'src>>(text: &T::Input, ty: &str, name: u32, context: &mut Context<'src, T>) -> Option<()> {
            match ty {
                $(stringify!($ty) => {
                    let value = support::convert::<$ty, _>(text).lexgen_payload();
                    support::payload(value, context, name).map(drop)
                })*
                _ => Some(()),
            }
        }
    };
}
primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String);

impl Interpreter {
    pub fn new(model: &Model) -> Self {
        let tables = Tables::new(model);
        let codes = model.rules.iter().map(|rule| rule.code).fold(model.skip, u32::max);
        let mut effects = vec![Effect::default(); codes as usize + 1];
        let alphabet = Rc::new(model.alphabet.clone());
        for rule in &model.rules {
            let name = if rule.variant.is_some() { &rule.name } else { "_" };
            let line = rule.place.first.start().line;
            let mut effect = Effect {
                name: name.to_owned(),
                commands: rule.commands.clone(),
                is_empty: rule.is_empty,
                captures: rule
                    .captures
                    .as_ref()
                    .map(|own| (own.names.clone(), own.automaton.clone(), alphabet.clone())),
                ..Effect::default()
            };
            let fields: Vec<&Field> = match (&rule.captures, rule.variant) {
                (Some(captures), _) => captures.fields.iter().map(|(field, _)| field).collect(),
                (None, Some(at)) if rule.action.is_none() => {
                    model.variants[at].payload().into_iter().collect()
                }
                _ => Vec::new(),
            };
            effect.left_out = rule.action.as_ref().map(|_| ("the action", line));
            for (field, name) in
                fields.into_iter().zip(rule.variant.map_or(0, |at| tables.payload_names[at])..)
            {
                effect.fields.push(match (field.sort, field.ty.to_string()) {
                    // In a lexer of bytes, the text may not be UTF-8.
                    (Payload::Str, _) if model.encoding == Encoding::Bytes => {
                        Some(("String".to_owned(), name))
                    }
                    (Payload::Str | Payload::Bytes, _) => None,
                    (_, ty) if PRIMITIVES.contains(&ty.as_str()) => Some((ty, name)),
                    _ => {
                        effect.left_out = Some(("the `FromStr`", line));
                        None
                    }
                });
            }
            effects[rule.code as usize] = effect;
        }
        Self {
            tables: leak(tables),
            effects,
            encoding: model.encoding,
            skips_mark: model.skips_mark,
            first_mode: 0,
            last: Cell::new(None),
            leads: model.logos.is_some().then(|| leads(model)),
        }
    }

    pub fn starting_in(self, first_mode: usize) -> Self {
        Self { first_mode, ..self }
    }

    /// Makes no payloads, so that none is an error.
    pub fn without_payloads(mut self) -> Self {
        self.effects.iter_mut().for_each(|effect| effect.fields.clear());
        self
    }

    /// The tokens, errors and skipped texts of `input`, unless it has to be UTF-8 and is not.
    pub fn lex<'a>(
        &'a self,
        input: &'a [u8],
    ) -> Result<Box<dyn Iterator<Item = Item<'a>> + 'a>, std::str::Utf8Error> {
        Ok(match (self.encoding, self.skips_mark) {
            (Encoding::Bytes, true) => Box::new(self.run::<[u8], true>(input)),
            (Encoding::Bytes, false) => Box::new(self.run::<[u8], false>(input)),
            (_, true) => Box::new(self.run::<str, true>(str::from_utf8(input)?)),
            (_, false) => Box::new(self.run::<str, false>(str::from_utf8(input)?)),
        })
    }

    fn run<'a, I: ?Sized + Input + AsRef<[u8]>, const MARK: bool>(
        &'a self,
        input: &'a I,
    ) -> impl Iterator<Item = Item<'a>> {
        let mut lexer = Lexer::<Token<I, MARK>>::new(input, &self.effects);
        lexer.set_mode(self.first_mode as u32);
        std::iter::from_fn(move || {
            TABLES.set(Some(self.tables));
            let item = lexer.next()?;
            self.last.set(item.as_ref().ok().map(|(token, _)| token.0));
            Some(match item {
                Ok((token, span)) => (Ok(self.effects[token.0 as usize].name.as_str()), span),
                Err(error) => {
                    let mut span = error.span();
                    if let Some(leads) = &self.leads {
                        span.end = error_end(
                            input.as_ref(),
                            span.start,
                            error.scan_end(),
                            self.tables,
                            leads,
                        )?;
                        lexer.seek(span.end).ok()?;
                    }
                    (Err(error.to_string()), span)
                }
            })
        })
    }

    /// The name and the span of each capture in the item that [`Interpreter::lex`] gave last.
    pub fn captures(&self) -> Vec<(&str, Range<usize>)> {
        let Some(effect) = self.last.get().map(|code| &self.effects[code as usize]) else {
            return Vec::new();
        };
        let names = effect.captures.iter().flat_map(|(names, ..)| names);
        names
            .zip(effect.spans.borrow().iter())
            .filter_map(|(name, span)| Some((name.as_str(), span.clone()?)))
            .collect()
    }

    /// What was left undone for the rules that have matched so far.
    pub fn left_out(&self) -> Vec<String> {
        let matched = self.effects.iter().filter(|effect| effect.was_run.get());
        let mut left_out: Vec<_> =
            matched.filter_map(|effect| Some((effect.left_out?, &effect.name))).collect();
        left_out.sort_by_key(|((_, line), _)| *line);
        left_out
            .iter()
            .map(|((what, line), name)| format!("{what} of `{name}` (line {line})"))
            .collect()
    }
}

/// The runtime wants its tables for good, and the command runs one lexer.
fn leak(tables: Tables) -> &'static support::Tables {
    let numbers =
        |numbers: Numbers| support::Numbers { width: numbers.width, bytes: numbers.bytes.leak() };
    Box::leak(Box::new(support::Tables {
        is_text: tables.is_text,
        classes: support::Classes {
            low: Box::leak(Box::new(tables.low)),
            index: tables.index.leak(),
            blocks: tables.blocks.leak(),
            ranges: numbers(tables.ranges),
        },
        symbol_count: tables.symbol_count,
        contexts: tables.contexts.leak(),
        modes: numbers(tables.modes),
        states: numbers(tables.states),
        rows: numbers(tables.rows),
        expected: numbers(tables.expected),
        names: tables.names.leak(),
        name_bounds: numbers(tables.name_bounds),
        kinds: tables.kinds,
        skip: tables.skip,
    }))
}

/// The code of a match.
struct Token<I: ?Sized, const SKIPS_MARK: bool>(u32, PhantomData<I>);

impl<'src, I: ?Sized + Input, const SKIPS_MARK: bool> Lex<'src> for Token<I, SKIPS_MARK> {
    type Input = I;
    type Error = std::convert::Infallible;
    type State = &'src [Effect];
    type Mode = u32;
    type Kind = u32;
    type Scans = Spilled;
    type Captures = Captured<0>;

    const KINDS: &'static [u32] = &[];
    const HAS_EFFECTS: bool = true;
    const HAS_ENDING: bool = true;
    const EXPECTS_MORE: bool = true;
    const SKIPS_MARK: bool = SKIPS_MARK;

    fn kind(&self) -> u32 {
        self.0
    }

    fn tables() -> &'static support::Tables {
        TABLES.get().expect("set before each token")
    }

    /// There is no direct code, so every match is left to the tables.
    fn scan(_: &[u8], at: usize, _: u32, _: usize) -> Found {
        Found { code: GAVE_UP, start: at, end: at }
    }

    fn is_plain(_: u32) -> bool {
        false
    }

    fn plain(code: u32, _: &'src I, _: usize, _: usize) -> Self {
        Self(code, PhantomData)
    }

    fn act(code: u32, context: &mut Context<'src, Self>) -> Option<Self> {
        let effect = &context.state[code as usize];
        effect.was_run.set(true);
        let commands = |context: &mut Context<'src, Self>| {
            for &command in &effect.commands {
                match command {
                    Command::Push(mode) => context.push(mode as u32),
                    Command::Goto(mode) => context.goto(mode as u32),
                    Command::Pop => support::pop(context)?,
                    Command::More => context.more(),
                }
            }
            Some(())
        };
        if effect.is_empty {
            support::empty(context, commands)?
        } else {
            commands(context)?
        }
        let spans = match &effect.captures {
            None => vec![Some(context.span())],
            Some((_, automaton, alphabet)) => {
                support::find_captures(context, |bytes, start, end, origin| {
                    let spans =
                        automaton.find(alphabet, &bytes[origin..], start - origin..end - origin);
                    spans
                        .into_iter()
                        .map(|span| span.map(|span| origin + span.start..origin + span.end))
                        .collect()
                })
            }
        };
        for (field, span) in effect.fields.iter().zip(&spans) {
            if let (Some((ty, name)), Some(span)) = (field, span) {
                parse(support::captured(context, [span.start, span.end]), ty, *name, context)?;
            }
        }
        effect.spans.replace(spans);
        // Text that `more` keeps is not skipped: it is part of the next token.
        let is_kept = effect.name == "_" && effect.commands.contains(&Command::More);
        (!is_kept).then_some(Self(code, PhantomData))
    }

    fn mode_number(mode: u32) -> u32 {
        mode
    }

    fn numbered_mode(number: u32) -> u32 {
        number
    }
}
