//! Random lexer definitions, as data. The build script and the tests make the same from a seed.

mod families;
mod parts;
pub mod pattern;
pub mod rng;
mod soup;
#[allow(dead_code, reason = "the build script uses it")]
mod source;

use families::{Draft, Family};
use pattern::{Pattern, text};
use rng::Rng;

pub struct Grammar {
    pub of_bytes: bool,
    pub variants: Vec<Payload>,
    pub rules: Vec<Rule>,
    /// `Main` is first.
    pub modes: Vec<Vec<Entry>>,
    /// Whether some rule is exactly the byte-order mark.
    pub takes_mark: bool,
    /// What `SKIP_BOM` says, if it is declared.
    pub skips_mark: Option<bool>,
    pub style: Style,
}

/// Ways of writing the enum, none of which may change a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// `Copy`, with discriminants that run backwards, and a name for the enum of kinds.
    Numbered,
    /// Text is a `Cow`.
    Converted,
    WithDestructor,
}

/// The payload of a rule for a number whose action has no effect, which is written as a constant.
pub const CONSTANT: u8 = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Payload {
    None,
    Text,
    /// A `u8`, by `FromStr` or from an action.
    Number,
    /// An `Option` of the text that `as _` marks.
    Part,
    /// So many named fields, each an `Option` of a capture's text.
    Fields(usize),
}

#[derive(Clone, Copy)]
pub enum Entry {
    Rule(usize),
    Use(usize),
}

pub struct Rule {
    pub variant: Option<usize>,
    /// `None` for `eof`.
    pub pattern: Option<Pattern>,
    /// With whether it must match.
    pub ahead: Option<(Pattern, bool)>,
    pub commands: Vec<Command>,
    pub action: Option<Vec<Effect>>,
}

#[derive(Clone, Copy)]
pub enum Command {
    Push(usize),
    Pop,
    Goto(usize),
    More,
}

/// A statement of an action.
#[derive(Clone, Copy)]
pub enum Effect {
    Command(Command),
    /// Adds the token's length to the state.
    Count,
    Emit(usize),
    Advance(usize),
    Retreat(usize),
    FailIfOdd,
    /// Adds the span of the first capture to the state, in a rule that has one.
    CountCapture,
}

/// How much a grammar does beside naming tokens. Each level has the features of those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Tokens,
    Commands,
    Actions,
    Advance,
}

/// The families of rules in `Main`, the level, and whether the lexer reads bytes.
pub const SHAPES: &[(&[Family], Level, bool)] = {
    use families::*;
    use parts::*;
    const LANGUAGE: &[Family] = &[blanks, words, operators, numbers, strings, comments];
    &[
        (LANGUAGE, Level::Tokens, false),
        (LANGUAGE, Level::Actions, false),
        (LANGUAGE, Level::Commands, true),
        (&[blanks, caseless_words, operators], Level::Tokens, false),
        (&[caseless_words, blanks, strings], Level::Advance, false),
        (&[blanks, caseless_words, runs], Level::Tokens, true),
        (&[soup, words, blanks], Level::Tokens, false),
        (&[words, soup, operators], Level::Commands, false),
        (&[runs, blanks], Level::Tokens, false),
        (&[backtracks, blanks], Level::Tokens, false),
        (&[backtracks, look_aheads], Level::Actions, false),
        (&[look_aheads, blanks, words], Level::Tokens, false),
        (&[look_aheads, backtracks], Level::Advance, true),
        (&[cycles, chains, blanks], Level::Tokens, false),
        (&[huge, blanks], Level::Tokens, false),
        (&[anchored, blanks, comments], Level::Tokens, false),
        (&[anchored, soup], Level::Commands, true),
        (&[soup, soup], Level::Tokens, false),
        (&[soup, blanks], Level::Commands, false),
        (&[soup], Level::Advance, false),
        (&[soup, runs], Level::Actions, true),
        (&[captures, blanks], Level::Tokens, false),
        (&[captures, lazy_endings], Level::Actions, false),
        (&[lazy_endings, captures], Level::Commands, true),
    ]
};

impl Grammar {
    /// A grammar of the shape `SHAPES[number]`.
    pub fn new(seed: u64, number: usize) -> Self {
        let (main, level, of_bytes) = SHAPES[number];
        let rng = &mut Rng::new(seed, number);
        let manner = &mut Rng::new(!seed, number);
        let mode_count = if level == Level::Tokens { 1 } else { rng.between(2, 3) };
        let mut grammar = Self {
            of_bytes,
            variants: vec![Payload::None],
            rules: Vec::new(),
            modes: vec![Vec::new(); mode_count],
            takes_mark: rng.one_in(5),
            skips_mark: manner.pick(&[None, None, Some(false), Some(true)]),
            style: manner.pick(&[
                Style::Plain,
                Style::Numbered,
                Style::Converted,
                Style::WithDestructor,
            ]),
        };
        let borrows = !rng.one_in(4);
        for mode in 0..mode_count {
            let small: [Family; 5] = {
                use families::*;
                [soup, blanks, words, backtracks, runs]
            };
            let families = if mode == 0 { main } else { &[rng.pick(&small), families::closers] };
            let mut draft = Draft { rng, of_bytes, rules: Vec::new() };
            if grammar.takes_mark && mode == 0 {
                draft.token(text("\u{feff}"));
            }
            families.iter().for_each(|family| family(&mut draft));
            if mode > 0 && draft.rng.one_in(2) {
                families::empty_rule(&mut draft);
            }
            let mut rules = draft.rules;
            if level > Level::Tokens && rng.one_in(2) {
                rules.push((Rule::new(None), rng.one_in(4)));
            }
            for (mut rule, is_skipped) in rules {
                rule.variant = (!is_skipped).then(|| grammar.variant(&rule, rng, borrows));
                grammar.decorate(&mut rule, rng, level, mode);
                grammar.modes[mode].push(Entry::Rule(grammar.rules.len()));
                grammar.rules.push(rule);
            }
            // A mode uses only later ones, so there is no cycle. The mark's rule stays first.
            if mode + 1 < mode_count && rng.one_in(2) {
                let place = rng.between(1, grammar.modes[mode].len());
                grammar.modes[mode]
                    .insert(place, Entry::Use(rng.between(mode + 1, mode_count - 1)));
            }
        }
        grammar
    }

    fn variant(&mut self, rule: &Rule, rng: &mut Rng, borrows: bool) -> usize {
        let captures = rule.captures();
        if captures == 0 && rng.one_in(8) {
            let known = rng.below(self.variants.len());
            return if matches!(self.variants[known], Payload::Part | Payload::Fields(_)) {
                0
            } else {
                known
            };
        }
        self.variants.push(match rng.below(16) {
            _ if rule.marks_payload() => Payload::Part,
            _ if captures > 0 => Payload::Fields(captures),
            0 => Payload::Number,
            1..6 if borrows => Payload::Text,
            _ => Payload::None,
        });
        self.variants.len() - 1
    }

    fn decorate(&self, rule: &mut Rule, rng: &mut Rng, level: Level, mode: usize) {
        let command = |rng: &mut Rng| match rng.below(if mode == 0 { 7 } else { 12 }) {
            0..3 => Command::Push(rng.below(self.modes.len())),
            3 => Command::Goto(rng.below(self.modes.len())),
            4..6 => Command::More,
            _ => Command::Pop,
        };
        while level >= Level::Commands && !rule.is_empty() && rng.one_in(4) {
            rule.commands.push(command(rng));
        }
        if level >= Level::Actions && rng.one_in(3) {
            let reads = rule.pattern.is_some() && !rule.is_empty();
            let effects = (0..rng.below(4)).map(|_| match rng.below(10) {
                0 if !rule.is_empty() => Effect::Command(command(rng)),
                1 => Effect::FailIfOdd,
                2..5 => Effect::Emit(rng.below(self.variants.len())),
                5..7 if level == Level::Advance => Effect::Advance(rng.pick(&[0, 1, 2, 3, 40])),
                7 if reads => Effect::Retreat(rng.pick(&[0, 1, 1, 2, 40])),
                _ if rule.captures() > 0 => Effect::CountCapture,
                _ => Effect::Count,
            });
            let mut effects: Vec<Effect> = effects.collect();
            // Text that is kept and also given back could be lexed for ever.
            let mut commands = effects
                .iter()
                .filter_map(|e| if let Effect::Command(c) = e { Some(c) } else { None })
                .chain(&rule.commands);
            if commands.any(|command| matches!(command, Command::More)) {
                effects.retain(|effect| !matches!(effect, Effect::Retreat(_)));
            }
            rule.action = Some(effects);
        }
    }

    /// The rules of a mode by priority, with those of `use` in place.
    pub fn rules_of(&self, mode: usize) -> Vec<usize> {
        let rules = |&entry| match entry {
            Entry::Rule(rule) => vec![rule],
            Entry::Use(other) => self.rules_of(other),
        };
        self.modes[mode].iter().flat_map(rules).collect()
    }
}

impl Rule {
    pub fn has_no_effect(&self) -> bool {
        self.action.as_ref().is_some_and(Vec::is_empty)
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.pattern, Some(Pattern::Text(text)) if text.is_empty())
    }

    pub fn captures(&self) -> usize {
        self.pattern.as_ref().map_or(0, Pattern::captures)
    }

    pub fn marks_payload(&self) -> bool {
        self.pattern.iter().any(|p| p.any(&|p| matches!(p, Pattern::Capture(_, None))))
    }

    fn new(pattern: Option<Pattern>) -> Self {
        Self { variant: None, pattern, ahead: None, commands: Vec::new(), action: None }
    }
}
