//! Random enums, and their source.

use fastrand::Rng;

/// Few, so that rules overlap. `é` and `è` have the same first byte, and `€` has its own.
pub const CHARACTERS: [char; 11] = ['a', 'b', 'c', 'A', '0', '"', ' ', '\n', 'é', 'è', '€'];

pub struct Grammar {
    pub is_utf8: bool,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub pattern: Pattern,
    /// Whether it is a `#[token]`. The pattern is then a text.
    pub is_token: bool,
    pub ignores_case: bool,
    pub priority: Option<usize>,
    pub effect: Effect,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Unit,
    Slice,
    Skip,
    SkipIfOdd,
    FailIfOdd,
    TakeOneMore,
}

pub enum Pattern {
    Text(String),
    Set {
        members: Vec<char>,
        is_negated: bool,
    },
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    /// `$`, or with the `m` flag also before a line feed.
    End {
        of_line: bool,
    },
}

pub fn characters(rng: &mut Rng, count: usize) -> impl Iterator<Item = char> {
    (0..count).map(|_| CHARACTERS[rng.usize(..CHARACTERS.len())])
}

impl Pattern {
    fn text(rng: &mut Rng, most: usize) -> Self {
        let count = rng.usize(1..=most);
        Self::Text(characters(rng, count).collect())
    }

    fn set(rng: &mut Rng) -> Self {
        let (count, is_negated) = (rng.usize(1..6), rng.u8(..4) == 0);
        Self::Set { members: characters(rng, count).collect(), is_negated }
    }

    fn random(rng: &mut Rng, depth: usize) -> Self {
        let parts =
            |rng: &mut Rng| (0..rng.u8(2..4)).map(|_| Self::random(rng, depth - 1)).collect();
        match rng.u8(..if depth == 0 { 2 } else { 7 }) {
            0 => Self::text(rng, 2),
            1 => Self::set(rng),
            2 | 3 => Self::Sequence(parts(rng)),
            4 => Self::Choice(parts(rng)),
            _ => {
                let (min, max) = [(0, None), (1, None), (0, Some(1)), (2, Some(3))][rng.usize(..4)];
                Self::Repeat(Box::new(Self::random(rng, depth - 1)), min, max)
            }
        }
    }

    /// The characters in its shortest match.
    pub fn shortest(&self) -> usize {
        match self {
            Self::Text(text) => text.chars().count(),
            Self::Set { .. } => 1,
            Self::Sequence(parts) => parts.iter().map(Self::shortest).sum(),
            Self::Choice(parts) => parts.iter().map(Self::shortest).min().unwrap(),
            Self::Repeat(inner, min, _) => min * inner.shortest(),
            Self::End { .. } => 0,
        }
    }

    fn regex(&self) -> String {
        let each = |parts: &[Self]| parts.iter().map(Self::regex).collect::<Vec<_>>();
        match self {
            Self::Text(text) => text.clone(),
            Self::Set { members, is_negated } => {
                format!("[{}{}]", if *is_negated { "^" } else { "" }, String::from_iter(members))
            }
            Self::Sequence(parts) => each(parts).concat(),
            Self::Choice(parts) => format!("({})", each(parts).join("|")),
            Self::Repeat(inner, min, max) => {
                format!(
                    "(?:{}){{{min},{}}}",
                    inner.regex(),
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Self::End { of_line } => if *of_line { "(?m:$)" } else { "$" }.to_owned(),
        }
    }
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        use Effect::*;
        let is_token = rng.u8(..3) == 0;
        let run = |rng: &mut Rng, min| Pattern::Repeat(Box::new(Pattern::set(rng)), min, None);
        let pattern = match rng.u8(..8) {
            _ if is_token => Pattern::text(rng, 4),
            0 => run(rng, 1),
            1 => Pattern::Sequence(vec![Pattern::text(rng, 2), run(rng, 0), Pattern::text(rng, 2)]),
            2 => Pattern::Sequence(vec![
                Pattern::random(rng, 1),
                Pattern::End { of_line: rng.bool() },
            ]),
            _ => Pattern::random(rng, 2),
        };
        let effects = [Unit, Unit, Unit, Unit, Slice, Skip, SkipIfOdd, FailIfOdd, TakeOneMore];
        let (ignores_case, priority) =
            (rng.u8(..6) == 0, (rng.u8(..3) == 0).then(|| rng.usize(..12)));
        // We build a skip that may be empty, and logos 0.16 does not.
        let effect =
            if pattern.shortest() == 0 { Unit } else { effects[rng.usize(..effects.len())] };
        Self { pattern, is_token, ignores_case, priority, effect }
    }
}

impl Grammar {
    /// Each rule is one line of the source, from this one on.
    pub const FIRST_RULE_LINE: usize = 2;

    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        Self {
            is_utf8: rng.u8(..4) > 0,
            rules: (0..rng.u8(3..14)).map(|_| Rule::random(rng)).collect(),
        }
    }

    /// An enum whose variants are `V0`, `V1` and so on. It needs `logos` and `Logos` in scope.
    pub fn source(&self) -> String {
        let slice = if self.is_utf8 { "(&'a str)" } else { "(&'a [u8])" };
        let variant = |(number, rule): (usize, &Rule)| {
            let callback = match rule.effect {
                Effect::Unit | Effect::Slice => "",
                Effect::Skip => ", logos::skip",
                Effect::SkipIfOdd => {
                    ", |lex| if lex.span().len() % 2 == 1 { logos::Filter::Skip } else { logos::Filter::Emit(()) }"
                }
                Effect::FailIfOdd => ", |lex| lex.span().len() % 2 == 0",
                Effect::TakeOneMore => {
                    ", |lex| lex.bump(AsRef::<[u8]>::as_ref(lex.remainder()).first().map_or(0, |b| b.is_ascii() as usize))"
                }
            };
            format!(
                "#[{}({:?}{callback}{}, allow_greedy = true{})] V{number}{},\n",
                if rule.is_token { "token" } else { "regex" },
                rule.pattern.regex(),
                rule.priority.map_or(String::new(), |priority| format!(", priority = {priority}")),
                if rule.ignores_case { ", ignore(case)" } else { "" },
                if rule.effect == Effect::Slice { slice } else { "" },
            )
        };
        format!(
            "#[derive(Logos, Debug)] #[logos(crate = logos, utf8 = {})] pub enum Token<'a> {{\n{}Unused(&'a ()),\n}}",
            self.is_utf8,
            self.rules.iter().enumerate().map(variant).collect::<String>()
        )
    }
}
