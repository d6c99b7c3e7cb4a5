//! The minimal DFAs as data, in the format that the runtime's `support::Tables` describes.

mod classes;
mod expected;
#[cfg(feature = "logos")]
pub(crate) mod leads;
mod rows;
mod states;

use lexgen_core::lexer::{self, Context};
use lexgen_core::{Encoding, StateId};
use rustc_hash::FxHashMap;

use crate::check::{Model, unraw};
use crate::syntax::source_text;
use states::States;

/// An array of numbers, each in `width` bytes with the low byte first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// 1, 2 or 4.
    pub width: usize,
    /// The numbers, end to end, and in the runtime's tables three bytes more.
    pub bytes: Vec<u8>,
}

impl Numbers {
    fn new(numbers: &[u32]) -> Self {
        let width = match numbers.iter().fold(0, |bits, number| bits | number) {
            0..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        let mut numbers = Self::of_width(numbers, width);
        numbers.bytes.extend([0; 3]);
        numbers
    }

    pub(crate) fn of_width(numbers: &[u32], width: usize) -> Self {
        let mut buffer = vec![0; numbers.len() * width];
        let (bytes, mut at) = (&mut buffer[..], 0);
        while at < bytes.len() {
            bytes[at] = (numbers[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        Self { width, bytes: buffer }
    }
}

/// The fields of the runtime's `Tables` and `Classes`, under the same names.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Tables {
    pub is_text: bool,
    pub low: [u8; 256],
    pub index: Vec<u8>,
    pub blocks: Vec<u8>,
    pub ranges: Numbers,
    pub symbol_count: usize,
    pub contexts: Vec<u8>,
    pub modes: Numbers,
    pub states: Numbers,
    pub rows: Numbers,
    pub expected: Numbers,
    pub names: String,
    pub name_bounds: Numbers,
    pub kinds: u32,
    pub skip: u32,
    /// The most scans that one of the runtime's lists can hold.
    pub scans: usize,
    /// By variant, the name for an error in its first field. Those of its other fields follow.
    pub payload_names: Vec<u32>,
    /// By mode, the number of the first state that its direct code may ask.
    first_look_aheads: Vec<u32>,
}

/// The decisions of an automaton, and the code of each of its rules.
pub(crate) struct LookAheads<'a> {
    pub(crate) automaton: &'a lexer::Mode,
    pub(crate) codes: &'a [u32],
}

impl Tables {
    /// The tables of a model.
    pub fn new(model: &Model) -> Self {
        Self::with_look_aheads(model, &[])
    }

    /// The tables of a model, with the states that the direct code of each mode will ask.
    pub(crate) fn with_look_aheads(model: &Model, look_aheads: &[LookAheads<'_>]) -> Self {
        let mut names = Names::default();
        for variant in &model.variants {
            names.push(&unraw(&variant.name));
        }
        for variant in &model.variants {
            names.push(
                &variant
                    .literal
                    .as_ref()
                    .map_or_else(|| unraw(&variant.name), |text| format!("`{text}`")),
            );
        }
        let payload_names = model.variants.iter().map(|variant| {
            let first = names.ends.len() as u32;
            for field in &variant.fields {
                let ty = source_text(&field.ty);
                names.push(&match &field.name {
                    Some(name) => format!("{} {{ {name}: {ty} }}", variant.name),
                    None => format!("{}({ty})", variant.name),
                });
            }
            first
        });
        let payload_names = payload_names.collect();
        let mut unnamed = FxHashMap::default();
        let rule_names = model.rules.iter().map(|rule| match rule.variant {
            Some(variant) => variant as u32,
            None => *unnamed.entry(&rule.name).or_insert_with(|| names.push(&rule.name)),
        });
        let rule_names: Vec<u32> = rule_names.collect();

        let mut states = States::new(model, &rule_names);
        let first_look_aheads =
            look_aheads.iter().map(|look_aheads| states.add_look_aheads(look_aheads).0).collect();
        let mut modes = Vec::new();
        for (mode, first) in model.modes.iter().zip(&states.first_states) {
            modes.extend(
                Context::ALL
                    .iter()
                    .map(|&before| first + mode.automaton.entry(before).index() as u32),
            );
            modes.push(mode.eof.map_or(0, |rule| model.rules[rule].code + 1));
            modes.push(names.push(&unraw(&mode.name)));
        }

        let alphabet = &model.alphabet;
        let classes = classes::Classes::new(alphabet);
        Self {
            is_text: model.encoding == Encoding::Chars,
            low: classes.low,
            index: Numbers::of_width(&classes.index, 2).bytes,
            blocks: Numbers::of_width(&classes.blocks, 2).bytes,
            ranges: Numbers::new(&classes.ranges),
            symbol_count: alphabet.len(),
            contexts: alphabet
                .symbols()
                .map(|symbol| Context::of(alphabet.class(symbol)).index() as u8)
                .collect(),
            modes: Numbers::new(&modes),
            states: Numbers::new(&states.records),
            rows: Numbers::new(&states.rows.cells),
            expected: Numbers::new(&states.lists.numbers),
            name_bounds: Numbers::new(&[&[0], &names.ends[..]].concat()),
            names: names.text,
            kinds: model.variants.len() as u32,
            skip: model.skip,
            scans: states.scans,
            payload_names,
            first_look_aheads,
        }
    }

    /// The number in the tables of a state of the decisions that a mode's direct code asks.
    pub(crate) fn look_ahead(&self, mode: usize, state: StateId) -> u32 {
        self.first_look_aheads[mode] + state.index() as u32
    }
}

#[derive(Default)]
struct Names {
    text: String,
    ends: Vec<u32>,
}

impl Names {
    fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32 - 1
    }
}
