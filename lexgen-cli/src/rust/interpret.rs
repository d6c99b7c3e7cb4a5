//! Runs a definition without compiling it: its tables go through the runtime's own `Lexer`.
//!
//! This is the part of the generated code that the tables do not hold, written once for all lexers.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Range;

use lexgen::support::{self, Found, GAVE_UP, Spilled};
use lexgen::{Context, Input, Lex, Lexer};
use lexgen_codegen::internals::{Command, Field, Model, Numbers, Payload, Tables, leads};
use lexgen_core::Encoding;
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
    /// The type that the text must parse as, and the name for the error if it does not.
    payload: Option<(String, u32)>,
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

        fn parse<'src, T: Lex<'src>>(ty: &str, name: u32, context: &mut Context<'src, T>) -> Option<()> {
            match ty {
                $(stringify!($ty) => {
                    let value = support::convert::<$ty, _>(context.text()).lexgen_payload();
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
        for rule in &model.rules {
            let name = if rule.variant.is_some() { &rule.name } else { "_" };
            let line = rule.place.first.start().line;
            let mut effect = Effect {
                name: name.to_owned(),
                commands: rule.commands.clone(),
                is_empty: rule.is_empty,
                ..Effect::default()
            };
            match rule.variant.map(|at| (model.variants[at].payload(), tables.payload_names[at])) {
                _ if rule.action.is_some() => effect.left_out = Some(("the action", line)),
                // In a lexer of bytes, the text may not be UTF-8.
                Some((Some(Field { sort: Payload::Str, .. }), name))
                    if model.encoding == Encoding::Bytes =>
                {
                    effect.payload = Some(("String".to_owned(), name));
                }
                Some((Some(Field { ty, sort: Payload::Parsed, .. }), name)) => match ty.to_string()
                {
                    ty if PRIMITIVES.contains(&ty.as_str()) => effect.payload = Some((ty, name)),
                    _ => effect.left_out = Some(("the `FromStr`", line)),
                },
                _ => {}
            }
            effects[rule.code as usize] = effect;
        }
        Self {
            tables: leak(tables),
            effects,
            encoding: model.encoding,
            skips_mark: model.skips_mark,
            first_mode: 0,
            leads: model.logos.is_some().then(|| leads(model)),
        }
    }

    pub fn starting_in(self, first_mode: usize) -> Self {
        Self { first_mode, ..self }
    }

    /// Makes no payloads, so that none is an error.
    pub fn without_payloads(mut self) -> Self {
        self.effects.iter_mut().for_each(|effect| effect.payload = None);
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
            Some(match lexer.next()? {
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
        if let Some((ty, name)) = &effect.payload {
            parse(ty, *name, context)?;
        }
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
