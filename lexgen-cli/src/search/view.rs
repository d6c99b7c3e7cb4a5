//! A lexer's automata, read over an alphabet that other lexers may share.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use lexgen_codegen::internals::Model;
use lexgen_core::lexer::{Accept, Context, Mode};
use lexgen_core::{Alphabet, CharSet, Encoding, Limit, StateId, Symbol, TooLarge};

/// The classes of characters that some lexers tell apart.
pub struct Symbols {
    alphabet: Alphabet,
    encoding: Encoding,
    /// Every symbol, with the most legible first, so that a search prefers those.
    pub all: Vec<Symbol>,
    /// The byte-order mark.
    pub mark: Vec<Symbol>,
    /// By symbol, itself and, if a lexer is logos', those that start with the same byte in UTF-8.
    same_lead: Vec<Vec<Symbol>>,
}

impl Symbols {
    /// The lexers must have one encoding.
    pub fn of(models: &[&Model], limit: Limit) -> Result<Self, TooLarge> {
        let encoding = models[0].encoding;
        let mark: &[u32] =
            if encoding == Encoding::Bytes { &[0xEF, 0xBB, 0xBF] } else { &[0xFEFF] };
        let singles: Vec<CharSet> = mark.iter().map(|&c| CharSet::new([(c, c)])).collect();
        let alphabets = models.iter().map(|model| &model.alphabet);
        let classes = alphabets.flat_map(|own| own.symbols().map(|symbol| own.class(symbol)));
        let has_leads = encoding == Encoding::Chars && models.iter().any(|m| m.logos.is_some());
        let leads: Vec<CharSet> = if has_leads { by_lead_byte().collect() } else { Vec::new() };
        let alphabet = Alphabet::new(classes.chain(&singles).chain(&leads), limit)?;
        let mut same_lead: Vec<_> = alphabet.symbols().map(|symbol| vec![symbol]).collect();
        for group in leads.iter().map(|set| alphabet.symbols_of(set)) {
            group.iter().for_each(|symbol| same_lead[symbol.index()].clone_from(&group));
        }
        let mark = mark.iter().filter_map(|&c| alphabet.symbol_of(c)).collect();
        let mut all: Vec<Symbol> = alphabet.symbols().collect();
        all.sort_by_key(|&symbol| {
            let c = example(&alphabet, symbol);
            (!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), !c.is_ascii_graphic(), c != ' ')
        });
        Ok(Self { alphabet, encoding, all, mark, same_lead })
    }

    pub fn class(&self, symbol: Symbol) -> &CharSet {
        self.alphabet.class(symbol)
    }

    /// An input that reads as `word`.
    pub fn input(&self, word: &[Symbol]) -> Vec<u8> {
        let chars = word.iter().map(|&symbol| example(&self.alphabet, symbol));
        match self.encoding {
            Encoding::Bytes => chars.map(|c| c as u8).collect(),
            _ => chars.collect::<String>().into_bytes(),
        }
    }
}

/// For each first byte of UTF-8 beyond ASCII, the characters that start with it.
fn by_lead_byte() -> impl Iterator<Item = CharSet> {
    let widths = [(0x80, 0x7FF, 6), (0x800, 0xFFFF, 12), (0x1_0000, 0x10_FFFF, 18)];
    widths.into_iter().flat_map(|(low, high, bits): (u32, u32, u32)| {
        let set =
            move |lead: u32| CharSet::new([(low.max(lead << bits), ((lead + 1) << bits) - 1)]);
        (low >> bits..=high >> bits).map(set)
    })
}

fn example(alphabet: &Alphabet, symbol: Symbol) -> char {
    alphabet.class(symbol).example().and_then(char::from_u32).expect("a class has a member")
}

/// A mode is its index in the model, and a rule is its place in its mode.
pub struct View<'a> {
    pub model: &'a Model,
    pub symbols: &'a Symbols,
    /// By shared symbol: the lexer's own, and the first context that it cannot tell from that one's.
    own: Vec<(Symbol, Context)>,
    /// By mode and question, the rules that it may be answered with.
    winners: Vec<Vec<OnceCell<Vec<usize>>>>,
}

impl<'a> View<'a> {
    pub fn new(model: &'a Model, symbols: &'a Symbols) -> Self {
        let automata = || model.modes.iter().map(|mode| &mode.automaton);
        let own = |symbol| {
            let member = example(&symbols.alphabet, symbol).into();
            let own = model.alphabet.symbol_of(member).expect("every character has a symbol");
            let context = Context::of(model.alphabet.class(own));
            let is_alike =
                |&other: &Context| automata().all(|a| a.entry(other) == a.entry(context));
            (own, Context::ALL.iter().copied().find(is_alike).unwrap_or(context))
        };
        Self {
            model,
            symbols,
            own: symbols.alphabet.symbols().map(own).collect(),
            winners: automata().map(|a| vec![OnceCell::new(); a.decisions().len()]).collect(),
        }
    }

    pub fn automaton(&self, mode: usize) -> &'a Mode {
        &self.model.modes[mode].automaton
    }

    pub fn own_symbol(&self, symbol: Symbol) -> Symbol {
        self.own[symbol.index()].0
    }

    /// The context of a token that follows `symbol`.
    pub fn context(&self, symbol: Symbol) -> Context {
        self.own[symbol.index()].1
    }

    /// A move of the minimal DFA.
    pub fn next(&self, mode: usize, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.automaton(mode).minimal().next(state, self.own_symbol(symbol))
    }

    /// Whether logos' error takes in `symbol`. Its automaton reads bytes, so a first one is enough.
    pub fn error_goes_on(&self, mode: usize, state: StateId, symbol: Symbol) -> bool {
        let mut alike = self.symbols.same_lead[symbol.index()].iter();
        alike.any(|&other| self.next(mode, state, other).is_some())
    }

    /// A move of the DFA that reads look-ahead.
    pub fn ask(&self, mode: usize, question: StateId, symbol: Symbol) -> Option<Accept> {
        let automaton = self.automaton(mode);
        automaton.decisions().next(question, self.own_symbol(symbol)).map(|q| automaton.verdict(q))
    }

    /// The rule that matches in `state` if the input ends there.
    pub fn winner_at_end(&self, mode: usize, state: StateId) -> Option<usize> {
        self.answer_at_end(mode, self.automaton(mode).accept(state)?)
    }

    pub fn answer_at_end(&self, mode: usize, accept: Accept) -> Option<usize> {
        match accept {
            Accept::Rule(rule) => Some(rule),
            Accept::Ask(q) => self.automaton(mode).decisions().accept(q).map(|rule| rule.index()),
        }
    }

    /// The rules that may match in `state`, by what follows.
    pub fn winners(&self, mode: usize, state: StateId) -> Vec<usize> {
        let decisions = self.automaton(mode).decisions();
        let reachable = |question| {
            let (mut seen, mut worklist) = (BTreeSet::from([question]), vec![question]);
            while let Some(from) = worklist.pop() {
                worklist.extend(decisions.successors(from).flatten().filter(|&to| seen.insert(to)));
            }
            let rules = seen.into_iter().filter_map(|q| Some(decisions.accept(q)?.index()));
            BTreeSet::from_iter(rules).into_iter().collect()
        };
        match self.automaton(mode).accept(state) {
            None => Vec::new(),
            Some(Accept::Rule(rule)) => vec![rule],
            Some(Accept::Ask(q)) => {
                self.winners[mode][q.index()].get_or_init(|| reachable(q)).clone()
            }
        }
    }
}
