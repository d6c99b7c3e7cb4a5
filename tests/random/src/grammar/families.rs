//! Families of rules, each in a shape that some part of the generator treats specially.

use super::Rule;
use super::pattern::{Class, Pattern, Property, choice, sequence, text};
use super::rng::Rng;

pub type Family = fn(&mut Draft<'_>);

/// The rules of one mode so far, each with whether it is skipped.
pub struct Draft<'a> {
    pub rng: &'a mut Rng,
    pub of_bytes: bool,
    pub rules: Vec<(Rule, bool)>,
}

impl Draft<'_> {
    fn add(&mut self, pattern: Pattern, is_skipped: bool) {
        self.rules.push((Rule::new(Some(pattern)), is_skipped));
    }

    pub fn token(&mut self, pattern: Pattern) {
        self.add(pattern, false);
    }

    /// A token, or now and then a skipped rule.
    fn rule(&mut self, pattern: Pattern) {
        let is_skipped = self.rng.one_in(8);
        self.add(pattern, is_skipped);
    }

    /// Gives the last rule a look-ahead of either sign.
    pub fn ahead(&mut self, pattern: Pattern) {
        self.rules.last_mut().unwrap().0.ahead = Some((pattern, self.rng.one_in(2)));
    }

    /// A class of what the lexer reads: characters or bytes.
    pub fn class(&self, members: &str) -> Pattern {
        Pattern::Class(Class::new(members, None, self.of_bytes))
    }

    pub fn characters(&self, members: &str) -> Pattern {
        Pattern::Class(Class::new(members, None, false))
    }

    /// In a lexer of bytes, only the ASCII members, as the others take hundreds of states.
    pub fn property(&self, members: &str, property: Property) -> Pattern {
        Pattern::Class(Class::new(members, Some(property), self.of_bytes))
    }

    fn anything(&self) -> Pattern {
        self.class(if self.of_bytes { "\0-\u{ff}" } else { "\0-\u{10ffff}" })
    }
}

pub fn soup(draft: &mut Draft<'_>) {
    for _ in 0..draft.rng.between(3, 5) {
        let depth = draft.rng.between(1, 3);
        let pattern = draft.any_pattern(depth);
        draft.rule(pattern);
        if draft.rng.one_in(4) {
            let ahead = if draft.rng.one_in(5) { draft.look() } else { draft.any_pattern(2) };
            draft.ahead(ahead);
        }
    }
}

pub fn blanks(draft: &mut Draft<'_>) {
    let blank = match draft.rng.below(5) {
        0 => text(" "),
        1 => draft.class(" \t"),
        2 => draft.class(" \t\r\n"),
        3 => draft.class("\0- "),
        _ => draft.property("", Property::Space),
    };
    match draft.rng.below(8) {
        0 => draft.add(blank, true),
        1 => draft.add(choice([blank, text("\\\n")]).plus(), true),
        2 => {
            draft.token(sequence([text(" "), text("!")]));
            draft.add(blank.plus(), true);
        }
        _ => draft.add(blank.plus(), true),
    }
}

pub fn words(draft: &mut Draft<'_>) {
    keywords(draft, 12);
}

pub fn caseless_words(draft: &mut Draft<'_>) {
    let odds = draft.rng.between(1, 2);
    keywords(draft, odds);
}

/// Keywords, one in `caseless` of them caseless, and then a rule that covers most of them.
fn keywords(draft: &mut Draft<'_>, caseless: usize) {
    let longest = draft.rng.pick(&[8, 16, 20, 20]);
    let mut words: Vec<String> = Vec::new();
    for _ in 0..draft.rng.between(4, 18) {
        let length = draft.rng.pick(&[1, 2, 2, 3, 3, 4, 5, 7, 8, 9, 15, 16, 17, 20]).min(longest);
        let letters = draft.rng.pick(&["abeiks", "abeiks", "abeiks", "aAsK_1", "aeé", "ab-"]);
        let stem = if words.is_empty() { String::new() } else { draft.rng.pick(&words) };
        let mut word: String = stem.chars().take(draft.rng.below(length)).collect();
        let missing = length - word.chars().count();
        word += &draft.rng.word(letters, missing, missing);
        let pattern = match draft.rng.below(10) {
            0 => choice([text(&word), text(&draft.rng.word(letters, 2, 4))]),
            1 => sequence([text(&word), text("s").optional()]),
            _ => text(&word),
        };
        let pattern = if draft.rng.one_in(caseless) { pattern.nocase() } else { pattern };
        draft.rule(pattern);
        if draft.rng.one_in(15) {
            draft.ahead(draft.class("( "));
        }
        words.push(word);
    }
    let (first, later) = match draft.rng.below(5) {
        0 => (draft.class("a-z"), draft.class("a-z")),
        1 | 2 => (draft.class("a-zA-Z_"), draft.class("a-zA-Z_0-9")),
        _ => (draft.property("_", Property::Alphabetic), draft.property("", Property::Word)),
    };
    let word = sequence([first, later.star()]);
    match draft.rng.below(6) {
        0 => draft.token(sequence([word.clone(), text("::"), word.clone()])),
        1 => draft.token(sequence([draft.class("abk"), text("\""), word.clone(), text("\"")])),
        2 => {
            draft.token(word.clone());
            draft.ahead(sequence([text(" ").star(), text("(")]));
        }
        _ => {}
    }
    draft.rule(word);
}

pub fn operators(draft: &mut Draft<'_>) {
    for _ in 0..draft.rng.between(4, 10) {
        let operator = draft.rng.word("<>=.-", 1, 3);
        draft.rule(text(&operator));
    }
    for _ in 0..draft.rng.between(1, 6) {
        let single = draft.rng.word("(){},;:/*×", 1, 1);
        draft.rule(text(&single));
    }
}

pub fn numbers(draft: &mut Draft<'_>) {
    let digits = Pattern::Named(Box::new(draft.class("0-9").plus()));
    let exponent = sequence([draft.class("eE"), draft.class("+-").optional(), digits.clone()]);
    draft.token(digits.clone());
    draft.token(sequence([text("0x"), draft.class("0-9a-f").plus()]).nocase());
    draft.token(sequence([digits.clone(), text("."), digits.clone(), exponent.optional()]));
    draft.token(sequence([digits, text(".")]));
    draft.ahead(draft.property(".", Property::Word));
}

pub fn strings(draft: &mut Draft<'_>) {
    let plain = draft.rng.pick(&["^\"\\", "^\"\\\n", "^\"\\\0-\u{1f}", "^\"\\é", " !#-[]-~"]);
    let escape = sequence([text("\\"), draft.class("^\n")]);
    let inside = choice([draft.class(plain), escape]);
    draft.token(sequence([text("\""), inside.star(), text("\"")]).regex());
    draft.token(sequence([text("'"), draft.characters("^'"), text("'")]));
}

pub fn comments(draft: &mut Draft<'_>) {
    let any = draft.anything();
    let closed = sequence([any.clone().star(), text("*/"), any.clone().star()]);
    let block = if draft.rng.one_in(2) {
        sequence([text("/*"), any.lazy_star(), text("*/")]).regex()
    } else {
        sequence([text("/*"), Pattern::Except(Box::new(any.star()), Box::new(closed)), text("*/")])
    };
    for pattern in [block, sequence([text("//"), draft.class("^\n").star()])] {
        let is_skipped = !draft.rng.one_in(3);
        draft.add(pattern, is_skipped);
    }
}

/// Loops over sets of every size and place, for the vector kernels.
pub fn runs(draft: &mut Draft<'_>) {
    for opener in ["#", "$", "%", "@", "~"] {
        let mut members = String::from(if draft.rng.one_in(3) { "^" } else { "" });
        for _ in 0..draft.rng.between(1, 7) {
            let low = draft.rng.pick(&[0, 1, 0x20, 0x30, 0x41, 0x60, 0x61, 0x7E, 0x7F, 0x80, 0xFE]);
            let high = (low + draft.rng.pick(&[0, 0, 1, 9, 25, 26, 70])).min(0xFF);
            members.extend([char::from(low as u8), '-', char::from(high as u8)]);
        }
        let run = draft.class(&members);
        let run = if draft.rng.one_in(4) { run.nocase() } else { run };
        let closer = if draft.rng.one_in(2) { text(opener) } else { text(opener).optional() };
        draft.rule(sequence([text(opener), run.star(), closer]));
    }
}

/// Scans that run far and then fall back.
pub fn backtracks(draft: &mut Draft<'_>) {
    for _ in 0..3 {
        let short = text(&draft.rng.word("kop", 1, 2));
        let body = match draft.rng.below(5) {
            0 => short.clone().plus(),
            1 => text(&draft.rng.word("kop", 1, 1)).repeat(3, Some(3)).plus(),
            2 => choice([sequence([text("o"), text("o").plus()]), text("p")]).plus(),
            3 => sequence([short.clone(), draft.class("k-pé").repeat(30, Some(36))]),
            _ => sequence([short.clone(), draft.class("^!?").star()]),
        };
        draft.rule(short);
        let end = text(&draft.rng.word("!?", 1, 2));
        draft.rule(sequence([body, end]));
    }
}

pub fn look_aheads(draft: &mut Draft<'_>) {
    for _ in 0..4 {
        let own = text(&draft.rng.word("kop", 1, 2));
        let own = if draft.rng.one_in(3) { own.plus() } else { own };
        let far = match draft.rng.below(5) {
            0 => draft.class("kop").star(),
            1 => draft.class("^!\n").star(),
            2 => draft.class("kop").repeat(2, Some(2)).star(),
            3 => draft.class("kopé").repeat(31, Some(33)),
            _ => text(" ").star(),
        };
        let end = if draft.rng.one_in(4) { draft.look() } else { draft.class("!?") };
        draft.rule(own);
        draft.ahead(sequence([far, end]));
    }
    if draft.rng.one_in(2) {
        draft.token(draft.class("kop!"));
    }
}

pub fn anchored(draft: &mut Draft<'_>) {
    for _ in 0..8 {
        let members = draft.rng.pick(&["a-c", "a-cé", "#", " ", "\r", "\n", "\r\n", "^\n#"]);
        let body =
            if draft.rng.one_in(2) { draft.class(members) } else { draft.class(members).plus() };
        let pattern = match draft.rng.below(4) {
            0 => sequence([draft.look(), body]),
            1 => sequence([body, draft.look()]),
            2 => sequence([draft.look(), body, draft.look()]).regex(),
            _ => sequence([body, draft.look(), draft.anything()]),
        };
        draft.rule(pattern);
    }
}

/// Cycles with more than one way in.
pub fn cycles(draft: &mut Draft<'_>) {
    let ways_in = choice([text("<"), text(">a"), text("=ab")]);
    draft.token(sequence([ways_in, choice([text("bca"), text("ca")]).star(), text(";")]));
    let entries = choice([text("x"), text("yb"), text("zcb")]);
    draft.token(sequence([entries, text("acb").star(), text("a").optional()]));
    let (bit, window) = (draft.class("pq"), draft.rng.between(1, 3));
    draft.token(sequence([bit.clone().star(), text("p"), bit.repeat(window, Some(window))]));
}

/// Paths longer than the code can nest.
pub fn chains(draft: &mut Draft<'_>) {
    let long = draft.rng.word("defé", 66, 80);
    draft.token(text(&long));
    let prefix: String = long.chars().take(draft.rng.between(1, 40)).collect();
    draft.token(text(&prefix));
    draft.token(sequence([text("#"), draft.class("0-9").repeat(1, Some(70))]));
}

/// More states than get direct code.
pub fn huge(draft: &mut Draft<'_>) {
    draft.token(sequence([text("#"), draft.class("0-9").repeat(1560, Some(1562))]));
    draft.token(draft.class("0-9").plus());
    draft.token(text("#"));
}

/// Short rules, so that a mode is soon left.
pub fn closers(draft: &mut Draft<'_>) {
    draft.rule(text("}"));
    draft.rules.last_mut().unwrap().0.commands.push(super::Command::Pop);
    if draft.rng.one_in(2) {
        let any = draft.anything();
        draft.rule(any);
    }
}

/// Leaves the mode without reading.
pub fn empty_rule(draft: &mut Draft<'_>) {
    draft.rule(text(""));
    let command =
        draft.rng.pick(&[super::Command::Pop, super::Command::Pop, super::Command::Goto(0)]);
    draft.rules.last_mut().unwrap().0.commands.push(command);
    if draft.rng.one_in(2) {
        let ahead = if draft.rng.one_in(3) { draft.look() } else { draft.any_pattern(2) };
        draft.ahead(ahead);
    }
}
