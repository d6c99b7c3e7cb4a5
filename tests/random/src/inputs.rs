//! Inputs that mostly match a grammar's rules, and sometimes nearly do.

use crate::grammar::pattern::{Case, Pattern};
use crate::grammar::rng::Rng;
use crate::grammar::{Command, Grammar};
use crate::matcher::{WIDE, cases};

/// The widths of the words, vectors and look-aheads at whose edges a token should end.
const WIDTHS: [usize; 6] = [8, 16, 16, 32, 32, 64];

/// An input of about `length` bytes, or a little more.
pub fn input(grammar: &Grammar, rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut writer = Writer { rng, of_bytes: grammar.of_bytes, bytes: Vec::new(), long_runs: 0 };
    if writer.rng.one_in(8) {
        writer.push(0xFEFF, false);
    }
    // Which mode the lexer will be in is only a guess, from the rules that were meant.
    let mut modes = vec![0];
    while writer.bytes.len() < length {
        let rule = &grammar.rules[writer.rng.pick(&grammar.rules_of(*modes.last().unwrap()))];
        let start = writer.bytes.len();
        writer.long_runs = usize::from(writer.rng.one_in(4));
        rule.pattern.iter().for_each(|pattern| writer.sample(pattern, Case::Exact));
        if let Some((ahead, _)) = rule.ahead.as_ref().filter(|_| !writer.rng.one_in(3)) {
            writer.long_runs = writer.rng.below(2);
            writer.sample(ahead, Case::Exact);
        }
        writer.disturb(start);
        for command in &rule.commands {
            match *command {
                Command::Push(mode) => modes.push(mode),
                Command::Goto(mode) => *modes.last_mut().unwrap() = mode,
                Command::Pop if modes.len() > 1 => drop(modes.pop()),
                _ => {}
            }
        }
    }
    writer.bytes
}

struct Writer<'a> {
    rng: &'a mut Rng,
    of_bytes: bool,
    bytes: Vec<u8>,
    /// How many more repetitions may be long.
    long_runs: usize,
}

impl Writer<'_> {
    fn push(&mut self, c: u32, as_byte: bool) {
        if as_byte {
            self.bytes.push(c as u8);
        } else {
            self.bytes.extend(char::from_u32(c).unwrap().encode_utf8(&mut [0; 4]).bytes());
        }
    }

    fn push_a_case(&mut self, c: u32, as_byte: bool, case: Case) {
        let cases: Vec<u32> = cases(c, as_byte || !self.rng.one_in(4)).collect();
        let c = if case != Case::Exact { self.rng.pick(&cases) } else { c };
        self.push(c, as_byte);
    }

    fn any(&mut self, as_byte: bool) -> u32 {
        match self.rng.below(8) {
            0 if as_byte => self.rng.below(256) as u32,
            0 => self.rng.letter(WIDE).into(),
            1..4 => self.rng.letter("abckop  \n\r").into(),
            _ => self.rng.below(128) as u32,
        }
    }

    fn sample(&mut self, pattern: &Pattern, case: Case) {
        match pattern {
            Pattern::Text(text) => {
                text.chars().for_each(|c| self.push_a_case(c.into(), false, case))
            }
            Pattern::Bytes(bytes) => {
                bytes.iter().for_each(|&byte| self.push_a_case(byte.into(), true, case));
            }
            Pattern::Class(class) => {
                let mut tries = (0..1000).map(|_| self.any(class.of_bytes));
                if let Some(c) = tries.find(|&c| class.contains(c, case)) {
                    self.push(c, class.of_bytes);
                }
            }
            Pattern::Look(_) => {}
            Pattern::Sequence(parts) => parts.iter().for_each(|part| self.sample(part, case)),
            Pattern::Choice(parts) => {
                let part = self.rng.below(parts.len());
                self.sample(&parts[part], case);
            }
            Pattern::Repeat { inner, min, max, .. } => {
                let (start, is_long) =
                    (self.bytes.len(), self.long_runs > 0 && self.rng.below(3) > 0);
                self.long_runs -= usize::from(is_long);
                let width = self.rng.pick(&WIDTHS) + self.rng.below(7) - 4;
                let most = min + if is_long { 80 } else { self.rng.below(4) };
                for count in 0..most.min(max.unwrap_or(most)) {
                    if count >= *min && is_long && self.bytes.len() - start >= width {
                        break;
                    }
                    self.sample(inner, case);
                }
            }
            Pattern::NoCase(inner, case) => self.sample(inner, *case),
            Pattern::Both(p, _)
            | Pattern::Except(p, _)
            | Pattern::Regex(p)
            | Pattern::Named(p)
            | Pattern::Capture(p, _) => {
                self.sample(p, case);
            }
        }
    }

    /// Now and then spoils the token from `start` on, or sets it apart from the next.
    fn disturb(&mut self, start: usize) {
        let length = self.bytes.len() - start;
        match self.rng.below(16) {
            0 | 1 if length > 0 => {
                let mut end = self.bytes.len() - 1;
                while !self.of_bytes && self.bytes[end] & 0xC0 == 0x80 {
                    end -= 1;
                }
                self.bytes.truncate(end);
            }
            2 | 3 if length > 0 => {
                // Bit 5 is the case of a letter, and makes other bytes look like letters.
                let at = start + self.rng.below(length);
                let bit = self.rng.pick(&[0x20, 0x20, 1]);
                self.bytes[at] ^= if self.bytes[at].is_ascii() { bit } else { 0 };
            }
            4 | 5 => {
                let as_byte = self.of_bytes && self.rng.one_in(2);
                let c = self.any(as_byte);
                self.push(c, as_byte);
            }
            6..11 => self.bytes.push(b' '),
            _ => {}
        }
    }
}
