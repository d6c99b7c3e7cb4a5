//! Patterns as trees, with short ways to write them.

/// The most captures in a rule.
pub const CAPTURES: usize = 4;

#[derive(Clone, Debug)]
pub enum Pattern {
    Text(String),
    Bytes(Vec<u8>),
    Class(Class),
    Look(Look),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        inner: Box<Pattern>,
        min: usize,
        max: Option<usize>,
        lazy: bool,
    },
    Both(Box<Pattern>, Box<Pattern>),
    Except(Box<Pattern>, Box<Pattern>),
    NoCase(Box<Pattern>, Case),
    /// With its number, or `None` for `as _`. A rule's captures are numbered from 0.
    Capture(Box<Pattern>, Option<usize>),
    /// Written as one regex. Lazy repetition is found only in here, and `&` and `-` never are.
    Regex(Box<Pattern>),
    /// Written as a `let`.
    Named(Box<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Exact,
    Any,
    AnyAscii,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub ranges: Vec<(u32, u32)>,
    pub property: Option<Property>,
    pub negated: bool,
    /// Whether it reads a byte rather than a character.
    pub of_bytes: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Property {
    Word,
    Space,
    Alphabetic,
}

#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// As a regex spells it.
    pub spelling: &'static str,
    pub unicode: bool,
}

pub const LOOKS: &[&str] = &[
    "^",
    "$",
    r"\A",
    r"\z",
    r"\b",
    r"\B",
    "^",
    "$",
    r"\b",
    r"\<",
    r"\>",
    r"\b{start}",
    r"\b{end}",
    r"\b{start-half}",
    r"\b{end-half}",
];

pub fn text(text: &str) -> Pattern {
    Pattern::Text(text.to_owned())
}

pub fn sequence<const N: usize>(parts: [Pattern; N]) -> Pattern {
    Pattern::Sequence(parts.into())
}

pub fn choice<const N: usize>(parts: [Pattern; N]) -> Pattern {
    Pattern::Choice(parts.into())
}

impl Class {
    /// From members such as `a-z_`, after a `^` if it is negated.
    pub fn new(members: &str, property: Option<Property>, of_bytes: bool) -> Self {
        let chars: Vec<char> = members.strip_prefix('^').unwrap_or(members).chars().collect();
        let (mut ranges, mut rest) = (Vec::new(), &chars[..]);
        while let [low, '-', high, after @ ..] | [low @ high, after @ ..] = rest {
            ranges.push((u32::from(*low), u32::from(*high)));
            rest = after;
        }
        Self { ranges, property, negated: members.starts_with('^'), of_bytes }
    }
}

impl Pattern {
    pub fn repeat(self, min: usize, max: Option<usize>) -> Self {
        Self::Repeat { inner: Box::new(self), min, max, lazy: false }
    }

    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    pub fn plus(self) -> Self {
        self.repeat(1, None)
    }

    pub fn optional(self) -> Self {
        self.repeat(0, Some(1))
    }

    pub fn lazy_star(self) -> Self {
        Self::Repeat { inner: Box::new(self), min: 0, max: None, lazy: true }
    }

    pub fn nocase(self) -> Self {
        Self::NoCase(Box::new(self), Case::Any)
    }

    pub fn regex(self) -> Self {
        Self::Regex(Box::new(self))
    }

    /// Whether `test` holds for this pattern or any inside it.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(|p| p.any(test)),
                Self::Both(a, b) | Self::Except(a, b) => a.any(test) || b.any(test),
                Self::Repeat { inner, .. }
                | Self::NoCase(inner, _)
                | Self::Capture(inner, _)
                | Self::Regex(inner)
                | Self::Named(inner) => inner.any(test),
                _ => false,
            }
    }

    pub fn is_lazy(&self) -> bool {
        self.any(&|p| matches!(p, Self::Repeat { lazy: true, .. }))
    }

    /// The number of captures.
    pub fn captures(&self) -> usize {
        let has =
            |wanted| self.any(&|p| matches!(p, Self::Capture(_, n) if n.unwrap_or(0) == wanted));
        (0..CAPTURES).filter(|&number| has(number)).count()
    }

    /// Whether nothing after some lazy repetition has to match anything.
    pub fn ends_lazily(&self) -> bool {
        let may_fail = |p: &Self| !p.may_be_empty() || p.any(&|p| matches!(p, Self::Look(_)));
        match self {
            Self::Repeat { inner, min, max, lazy } => {
                (*lazy && Some(*min) != *max) || inner.ends_lazily()
            }
            Self::Sequence(parts) => parts
                .iter()
                .rfind(|p| p.ends_lazily() || may_fail(p))
                .is_some_and(Self::ends_lazily),
            Self::Choice(parts) => parts.iter().any(Self::ends_lazily),
            Self::NoCase(p, _) | Self::Capture(p, _) | Self::Regex(p) | Self::Named(p) => {
                p.ends_lazily()
            }
            _ => false,
        }
    }

    /// The pattern without what only names it or changes its case.
    pub fn bare(&self) -> &Self {
        match self {
            Self::NoCase(p, _) | Self::Capture(p, _) | Self::Named(p) => p.bare(),
            _ => self,
        }
    }

    pub fn starts_lazily(&self) -> bool {
        match self.bare() {
            Self::Regex(inner) => inner.starts_lazily(),
            Self::Sequence(parts) => parts[0].starts_lazily(),
            other => matches!(other, Self::Repeat { lazy: true, .. }),
        }
    }

    /// False only if it cannot match the empty string.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Bytes(_) | Self::Class(_) => false,
            Self::Look(_) => true,
            Self::Sequence(parts) => parts.iter().all(Self::may_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::may_be_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.may_be_empty(),
            Self::Both(a, b) => a.may_be_empty() && b.may_be_empty(),
            Self::Except(p, _)
            | Self::NoCase(p, _)
            | Self::Capture(p, _)
            | Self::Regex(p)
            | Self::Named(p) => p.may_be_empty(),
        }
    }
}
