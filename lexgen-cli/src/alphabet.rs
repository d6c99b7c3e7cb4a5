//! The symbols of an automaton as people know them: characters, classes of them, or names.

use std::cell::RefCell;
use std::collections::BTreeMap;

use lexgen_core::{Alphabet, CharSet, Encoding, Limit, Pattern, Symbol, Syntax, TooLarge, spell};

use crate::escape::visible;

/// An input symbol: what one column of a table reads.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum InputSymbol {
    Chars(CharSet),
    /// A symbol such as `coin` or `digit`, which is no character. It has at least two.
    Named(String),
}

impl InputSymbol {
    pub fn single(member: char) -> Self {
        Self::Chars(CharSet::single(member))
    }

    /// Reads a regex that matches one character, such as `[a-z]` or `\n`.
    pub fn class(regex: &str, encoding: Encoding) -> Result<Self, String> {
        let pattern = Pattern::regex(regex, syntax(encoding, false)).map_err(|e| e.to_string())?;
        match pattern.words(2).as_deref() {
            Some([word]) if word.len() == 1 => Ok(Self::Chars(word[0].clone())),
            _ => Err(format!("`{}` is not one character or one class", visible(regex))),
        }
    }

    /// The character, if the symbol is just one.
    pub fn as_char(&self) -> Option<char> {
        match self {
            Self::Chars(set) if set.len() == 1 => set.iter().next().and_then(char::from_u32),
            _ => None,
        }
    }
}

/// A class as a regex. Finding names for a large one is slow, and a lexer's modes repeat theirs.
pub fn spelled(set: &CharSet, encoding: Encoding) -> String {
    thread_local! {
        static KNOWN: RefCell<BTreeMap<CharSet, String>> = RefCell::default();
    }
    let new = || spell(set, encoding);
    match encoding {
        Encoding::Chars => {
            KNOWN.with_borrow_mut(|known| known.entry(set.clone()).or_insert_with(new).clone())
        }
        _ => new(),
    }
}

pub fn syntax(encoding: Encoding, unicode_in_bytes: bool) -> Syntax {
    let mut syntax = Syntax::default();
    syntax.encoding = encoding;
    syntax.unicode = encoding == Encoding::Chars || unicode_in_bytes;
    syntax
}

/// What each [`Symbol`] reads. No two have a character in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InputAlphabet {
    pub list: Vec<InputSymbol>,
    pub encoding: Encoding,
}

impl InputAlphabet {
    pub fn of(alphabet: &Alphabet, encoding: Encoding) -> Self {
        let list =
            alphabet.symbols().map(|s| InputSymbol::Chars(alphabet.class(s).clone())).collect();
        Self { list, encoding }
    }

    /// Splits input symbols that overlap, keeping their order. Also gives the symbols of each.
    pub fn refine(
        inputs: &[InputSymbol],
        encoding: Encoding,
        limit: Limit,
    ) -> Result<(Self, Vec<Vec<Symbol>>), TooLarge> {
        let sets = inputs.iter().filter_map(|input| match input {
            InputSymbol::Chars(set) => Some(set),
            InputSymbol::Named(_) => None,
        });
        let classes = Alphabet::new(sets, limit)?;
        let mut list = Vec::new();
        let mut known = BTreeMap::new();
        let mut symbol = |part| {
            *known.entry(part).or_insert_with(|| {
                list.push(match part {
                    Ok(class) => InputSymbol::Chars(classes.class(class).clone()),
                    Err(name) => InputSymbol::Named(String::clone(name)),
                });
                Symbol::new(list.len() - 1)
            })
        };
        let mut parts = Vec::new();
        for input in inputs {
            let mut symbols: Vec<Symbol> = match input {
                InputSymbol::Chars(set) => {
                    classes.symbols_of(set).into_iter().map(Ok).map(&mut symbol).collect()
                }
                InputSymbol::Named(name) => vec![symbol(Err(name))],
            };
            symbols.sort_unstable();
            parts.push(symbols);
        }
        Ok((Self { list, encoding }, parts))
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.list.len()).map(Symbol::new)
    }

    pub fn first_name(&self) -> Option<&str> {
        self.names(self.symbols()).next()
    }

    fn names(&self, symbols: impl Iterator<Item = Symbol>) -> impl Iterator<Item = &str> {
        symbols.filter_map(|symbol| match &self.list[symbol.index()] {
            InputSymbol::Named(name) => Some(name.as_str()),
            InputSymbol::Chars(_) => None,
        })
    }

    /// All the characters of some symbols.
    pub fn chars(&self, symbols: &[Symbol]) -> CharSet {
        let ranges = symbols.iter().flat_map(|symbol| match &self.list[symbol.index()] {
            InputSymbol::Chars(set) => set.ranges(),
            InputSymbol::Named(_) => &[],
        });
        CharSet::new(ranges.copied())
    }

    /// Cuts a word into its parts, each with its symbol if it has one. Where symbols have names,
    /// spaces part them.
    pub fn read_word(&self, word: &[u8]) -> Vec<(String, Option<Symbol>)> {
        let find =
            |test: &dyn Fn(&InputSymbol) -> bool| self.list.iter().position(test).map(Symbol::new);
        let unit = |unit: u32| {
            let symbol =
                find(&|input| matches!(input, InputSymbol::Chars(set) if set.contains(unit)));
            (self.member(unit), symbol)
        };
        let text = String::from_utf8_lossy(word);
        if self.first_name().is_some() {
            let part = |part: &str| match part.parse::<char>() {
                Ok(only) => unit(only.into()),
                Err(_) => (
                    visible(part),
                    find(&|l| matches!(l, InputSymbol::Named(name) if name == part)),
                ),
            };
            text.split_whitespace().map(part).collect()
        } else if self.encoding == Encoding::Bytes {
            word.iter().map(|&byte| unit(byte.into())).collect()
        } else {
            text.chars().map(|c| unit(c.into())).collect()
        }
    }

    /// A word that reads as these symbols. A byte is given as the character of the same number.
    pub fn write_word(&self, word: &[Symbol]) -> String {
        let example = |symbol: &Symbol| match &self.list[symbol.index()] {
            InputSymbol::Chars(set) => set.example().and_then(char::from_u32).into_iter().collect(),
            InputSymbol::Named(name) => name.clone(),
        };
        let parts: Vec<String> = word.iter().map(example).collect();
        parts.join(if self.first_name().is_some() { " " } else { "" })
    }

    /// The label of an edge: `a,b`, `a-z`, `\p{L}` or `any but "`.
    pub fn label(&self, symbols: &[Symbol]) -> String {
        /// More ranges than this are better said by a class's name.
        const FEW: usize = 8;
        let set = self.chars(symbols);
        let others = set.union(&self.encoding.universe().complement()).complement();
        let chars = if others.is_empty() {
            "any".to_owned()
        } else if others.ranges().len() <= FEW && others.len() < set.len() {
            format!("any but {}", self.list_of(&others))
        } else if set.ranges().len() <= FEW {
            self.list_of(&set)
        } else {
            spelled(&set, self.encoding)
        };
        let names = self.names(symbols.iter().copied()).map(visible);
        (!set.is_empty()).then_some(chars).into_iter().chain(names).collect::<Vec<_>>().join(",")
    }

    fn list_of(&self, set: &CharSet) -> String {
        let mut items = Vec::new();
        for &(low, high) in set.ranges() {
            if high - low < 3 {
                items.extend((low..=high).map(|member| self.member(member)));
            } else {
                items.push(format!("{}-{}", self.member(low), self.member(high)));
            }
        }
        items.join(",")
    }

    /// One character, so that it cannot be taken for a separator or an ε-move.
    fn member(&self, member: u32) -> String {
        match char::from_u32(member).filter(|c| c.is_ascii() || self.encoding == Encoding::Chars) {
            Some(c @ (' ' | ',' | 'ε')) => format!("'{c}'"),
            Some(c) if c.is_ascii_graphic() => c.into(),
            _ => spell(&CharSet::new([(member, member)]), self.encoding),
        }
    }
}
