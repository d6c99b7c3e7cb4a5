//! What patterns mean, said without this crate's automata: a regex is run by `regex-automata`'s
//! Pike VM, and the operators between regexes are worked out on sets of positions.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use lexgen_core::{Encoding, Pattern, Syntax};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input, MatchKind, util::syntax};

use crate::random::{self, Features};

pub struct Regex {
    text: String,
    lazy: bool,
    syntax: Syntax,
    engine: PikeVM,
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{}/", self.text)
    }
}

#[derive(Debug)]
pub enum Model {
    Regex(Regex),
    Sequence(Box<[Self; 2]>),
    Choice(Box<[Self; 2]>),
    Both(Box<[Self; 2]>),
    Minus(Box<[Self; 2]>),
    Next(Box<[Self; 2]>),
    NotNext(Box<[Self; 2]>),
    Plus(Box<Self>),
}

impl Model {
    pub fn regex(text: &str, encoding: Encoding) -> Self {
        let lazy = ["*?", "+?", "??", "}?", "(?U"].iter().any(|mark| text.contains(mark));
        let theirs = text.replace("[:^", "\0").replace('^', "(?mR:^)").replace('$', "(?mR:$)");
        let kind = if lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
        let engine = PikeVM::builder()
            .configure(PikeVM::config().match_kind(kind))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(&theirs.replace('\0', "[:^"))
            .unwrap();
        let mut syntax = Syntax::default();
        syntax.encoding = encoding;
        Self::Regex(Regex { text: text.to_owned(), lazy, syntax, engine })
    }

    pub fn random(rng: &mut Rng, features: Features, depth: usize) -> Self {
        let pair =
            |rng: &mut Rng| Box::new([(); 2].map(|()| Self::random(rng, features, depth - 1)));
        match if depth == 0 { 9 } else { rng.u8(..10) } {
            0 | 1 => Self::Sequence(pair(rng)),
            2 => Self::Choice(pair(rng)),
            3 => Self::Both(pair(rng)),
            4 => Self::Minus(pair(rng)),
            5 => Self::Next(pair(rng)),
            6 => Self::NotNext(pair(rng)),
            7 => Self::Plus(Box::new(Self::random(rng, features, depth - 1))),
            _ => Self::regex(&random::regex(rng, features, 2), features.encoding),
        }
    }

    pub fn pattern(&self) -> Pattern {
        match self {
            Self::Regex(regex) => Pattern::regex(&regex.text, regex.syntax).unwrap(),
            Self::Sequence(p) => Pattern::sequence(p.iter().map(Self::pattern).collect()),
            Self::Choice(p) => Pattern::choice(p.iter().map(Self::pattern).collect()),
            Self::Both(p) => p[0].pattern().intersection(p[1].pattern()),
            Self::Minus(p) => p[0].pattern().difference(p[1].pattern()),
            Self::Next(p) => p[0].pattern().followed_by(p[1].pattern()),
            Self::NotNext(p) => p[0].pattern().not_followed_by(p[1].pattern()),
            Self::Plus(inner) => inner.pattern().repeat(1, None),
        }
    }

    pub fn matches_whole(&self, text: &[u8]) -> bool {
        self.ends(text, 0).contains(&text.len())
    }

    /// Where the matches that begin at `start` end.
    pub fn ends(&self, text: &[u8], start: usize) -> BTreeSet<usize> {
        let whole = |model: &Self, end: usize| model.matches_whole(&text[start..end]);
        let all = start..=text.len();
        let first = |pair: &[Self; 2]| pair[0].ends(text, start).into_iter();
        match self {
            Self::Regex(regex) => {
                let mut cache = regex.engine.create_cache();
                let mut end_before = |end| {
                    let input = Input::new(text).range(start..end).anchored(Anchored::Yes);
                    regex.engine.find(&mut cache, input).map(|found| found.end())
                };
                match regex.lazy {
                    true => end_before(text.len()).into_iter().collect(),
                    false => all.filter_map(end_before).collect(),
                }
            }
            Self::Sequence(p) => first(p).flat_map(|middle| p[1].ends(text, middle)).collect(),
            Self::Choice(p) => first(p).chain(p[1].ends(text, start)).collect(),
            Self::Both(p) => all.filter(|&end| whole(&p[0], end) && whole(&p[1], end)).collect(),
            Self::Minus(p) => all.filter(|&end| whole(&p[0], end) && !whole(&p[1], end)).collect(),
            Self::Next(p) => first(p).filter(|&end| !p[1].ends(text, end).is_empty()).collect(),
            Self::NotNext(p) => first(p).filter(|&end| p[1].ends(text, end).is_empty()).collect(),
            Self::Plus(inner) => {
                let mut ends = inner.ends(text, start);
                for middle in all {
                    if ends.contains(&middle) {
                        ends.extend(inner.ends(text, middle));
                    }
                }
                ends
            }
        }
    }
}
