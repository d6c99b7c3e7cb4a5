//! Reads a JFLAP regular expression, in which only `+`, `*`, `!` and parentheses are signs.

use lexgen_core::{CharSet, Encoding, spell};
use roxmltree::Node;

use super::xml::{children, problem, text_of, warn};
use crate::automaton::Automaton;
use crate::escape::quoted;
use crate::read::reading::{Problem, Reading};
use crate::read::regex::regex;

pub(super) fn read<'a>(root: Node<'a, 'a>, reading: &mut Reading) -> Result<Automaton, Problem> {
    let node = children(root, "expression")
        .next()
        .ok_or_else(|| problem(root, "there is no <expression>"))?;
    let given = text_of(root, "expression").unwrap_or_default();
    let mut textbook = String::new();
    for c in given.trim_matches(['\n', '\t']).chars() {
        match c {
            '!' | 'λ' | 'ε' => textbook.push('ε'),
            // JFLAP's own conversion of an automaton writes this for the empty language.
            'ø' | '∅' => textbook.push('∅'),
            '+' | '*' | '(' | ')' => textbook.push(c),
            _ if reading.as_meant => textbook.push(c),
            _ => {
                if " |?^[.·∪∗Σ".contains(c) {
                    let cure = "`--as-meant` reads the expression as `--textbook` would";
                    warn(
                        node,
                        format!(
                            "{} is read as JFLAP reads it, as a symbol; {cure}",
                            quoted(&c.to_string())
                        ),
                        reading,
                    );
                }
                let member = spell(&CharSet::single(c), Encoding::Chars);
                textbook += &format!("[{member}]");
            }
        }
    }
    regex(&textbook, true, Encoding::Chars, reading).map_err(|error| {
        let cause = error.root_cause().to_string();
        problem(
            node,
            format!(
                "the expression {} cannot be read: {}",
                quoted(&given),
                cause.lines().next().unwrap_or_default()
            ),
        )
    })
}
