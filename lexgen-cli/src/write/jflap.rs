//! Writes an automaton as a JFLAP `.jff` file.

use std::fmt::Write;

use anyhow::{Result, bail, ensure};
use lexgen_core::{CharSet, Encoding};

use crate::automaton::Automaton;
use crate::draw::{Diagram, Layout};
use crate::escape::{quoted, xml};

/// An automaton with more states is put on a grid.
const MOST_LAID_OUT: usize = 100;
/// A class such as `\p{L}` is hundreds of transitions, so a file can outgrow its automaton.
const MOST_BYTES: usize = 256 << 20;

/// The file, and a warning if it could not hold everything.
pub fn jflap(automaton: &Automaton) -> Result<(String, Option<String>)> {
    let Automaton { alphabet, nfa, .. } = automaton;
    if let Some(name) = alphabet.first_name() {
        bail!("JFLAP reads characters, and would take the symbol {} for several", quoted(name));
    }
    ensure!(
        alphabet.encoding == Encoding::Chars,
        "JFLAP reads characters, and this automaton reads bytes"
    );
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    text += "<structure>\n\t<type>fa</type>\n\t<automaton>\n";

    // JFLAP has one initial state, so several get a new one before them.
    let one_start = nfa.starts().len() == 1;
    let mut state = |id: usize, name: &str, (x, y): (f32, f32), more: &str| {
        let name = xml(name);
        writeln!(
            text,
            "\t\t<state id=\"{id}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{more}</state>"
        )
    };
    for (id, (x, y)) in nfa.states().zip(positions(automaton)) {
        let mut more =
            automaton.token(id).map(|t| format!("<label>{}</label>", xml(t))).unwrap_or_default();
        more += if one_start && automaton.is_start(id) { "<initial/>" } else { "" };
        more += if nfa.accept(id).is_some() { "<final/>" } else { "" };
        state(
            id.index(),
            automaton.name(id),
            (x + if one_start { 20.0 } else { 110.0 }, y + 30.0),
            &more,
        )?;
    }
    if !one_start {
        state(nfa.len(), "start", (50.0, 60.0), "<initial/>")?;
    }

    let mut transition = |from: usize, to: usize, read: &str| {
        let read = if read.is_empty() {
            "<read/>".to_owned()
        } else {
            format!("<read>{}</read>", xml(read))
        };
        writeln!(text, "\t\t<transition><from>{from}</from><to>{to}</to>{read}</transition>")?;
        ensure!(text.len() < MOST_BYTES, "the JFLAP file would be over {} MiB", MOST_BYTES >> 20);
        Ok(())
    };
    for start in nfa.starts().iter().filter(|_| !one_start) {
        transition(nfa.len(), start.index(), "")?;
    }
    let not_in_xml = CharSet::new([(0, 8), (0xB, 0xC), (0xE, 0x1F), (0xFFFE, 0xFFFF)]);
    let (mut lost, mut is_astral) = (false, false);
    for from in nfa.states() {
        for to in automaton.epsilon(from) {
            transition(from.index(), to.index(), "")?;
        }
        for (to, symbols) in automaton.edges(from) {
            let wanted = alphabet.chars(&symbols);
            let set = wanted.complement().union(&not_in_xml).complement();
            lost |= set != wanted;
            for read in reads(&set) {
                is_astral |= read.starts_with('[') && read.chars().any(|c| c > '\u{FFFF}');
                transition(from.index(), to.index(), &read)?;
            }
        }
    }
    let warnings = [
        lost.then_some("XML cannot hold U+FFFE, U+FFFF or most control characters, so moves on them are left out"),
        is_astral.then_some("JFLAP has no ranges above U+FFFF, so it will not take those moves"),
    ];
    let warning = warnings
        .into_iter()
        .flatten()
        .map(str::to_owned)
        .reduce(|first, second| format!("{first}; {second}"));
    Ok((text + "\t</automaton>\n</structure>\n", warning))
}

/// The text of a transition for each range or lone character. A range never spans U+FFFF, which XML
/// cannot hold.
fn reads(set: &CharSet) -> Vec<String> {
    let mut reads = Vec::new();
    for (low, high) in
        set.ranges().iter().filter_map(|r| char::from_u32(r.0).zip(char::from_u32(r.1)))
    {
        if high as u32 - low as u32 > 2 {
            reads.push(format!("[{low}-{high}]"));
        } else {
            // JFLAP takes any text with `[` in it for a range.
            reads.extend(
                (low..=high).map(|c| if c == '[' { "[[-[]".to_owned() } else { c.to_string() }),
            );
        }
    }
    reads
}

fn positions(automaton: &Automaton) -> Vec<(f32, f32)> {
    let count = automaton.nfa.len();
    if count <= MOST_LAID_OUT {
        let diagram = Diagram::new(automaton, MOST_LAID_OUT);
        if diagram.hidden == 0 {
            return Layout::new(&diagram).centres;
        }
    }
    let side = count.isqrt() + 1;
    (0..count).map(|n| ((40 + n % side * 110) as f32, (30 + n / side * 110) as f32)).collect()
}
