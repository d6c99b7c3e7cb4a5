//! The state counts of sources, and what each rule of a lexer costs.

use anyhow::Result;
use lexgen_core::lexer::Mode;
use lexgen_core::{Pattern, minimize};
use serde::Serialize;

use crate::console::{during, fail_later};
use crate::pipeline::Pipeline;
use crate::rust::Rules;
use crate::write::sheet::Sheet;

/// A count is missing where its construction went past the limit.
#[derive(Default, Serialize)]
pub struct Counts {
    name: String,
    nfa: Option<usize>,
    dfa: Option<usize>,
    pub minimal: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lexer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    /// How many more states the mode's minimal DFA has than it would without this rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adds: Option<i64>,
    #[serde(skip)]
    remark: &'static str,
    /// The name in a table, if that differs.
    #[serde(skip)]
    shown: Option<String>,
}

/// The rows so far. Where a construction is too large, the others still show why.
#[derive(Default)]
pub struct Stats {
    pub rows: Vec<Counts>,
}

impl Stats {
    pub fn add_plain(&mut self, pipeline: &Pipeline) {
        let mut row = Counts {
            name: pipeline.name.clone(),
            shown: Some(pipeline.short_name()),
            nfa: Some(pipeline.nfa.nfa.len()),
            ..Counts::default()
        };
        match pipeline.subsets() {
            Ok(subsets) => {
                row.dfa = Some(subsets.dfa.len());
                row.minimal = Some(during("minimising", || minimize(&subsets.dfa)).dfa.len());
            }
            Err(error) => fail_later(error),
        }
        self.rows.push(row);
    }

    pub fn add_mode(&mut self, rules: &Rules) -> Result<()> {
        during(&format!("measuring the rules of {}", rules.name()), || self.measure(rules))
    }

    fn measure(&mut self, rules: &Rules) -> Result<()> {
        /// The table cells that may go into building a mode again without each of its rules.
        const MOST_WORK: usize = 300_000_000;
        let counts = |name: String, mode: Option<&Mode>| Counts {
            name,
            nfa: mode.map(|mode| mode.nfa().len()),
            dfa: mode.map(|mode| mode.subsets().dfa.len()),
            minimal: mode.map(|mode| mode.minimal().len()),
            lexer: Some(rules.lexer.clone()),
            mode: Some(rules.mode.clone()),
            ..Counts::default()
        };
        let patterns = rules.patterns();
        let (alphabet, whole) = rules.build(&patterns)?;
        let total = counts(rules.name(), whole.as_ref().ok());
        let work = total.dfa.map(|states| states * (alphabet.len() + 64) * patterns.len());
        let mut rows = Vec::new();
        for (at, rule) in rules.rules.iter().enumerate() {
            let alone = rules.build(&patterns[at..=at])?.1.ok();
            let mut adds = None;
            if work.is_some_and(|work| work <= MOST_WORK) {
                let others: Vec<Pattern> = [&patterns[..at], &patterns[at + 1..]].concat();
                let without = rules.build(&others)?.1.ok().map(|mode| mode.minimal().len());
                adds =
                    total.minimal.zip(without).map(|(with, without)| with as i64 - without as i64);
            }
            let row = counts(format!("{}::{}", rules.name(), rule.token), alone.as_ref());
            rows.push(Counts {
                rule: Some(rule.token.clone()),
                line: Some(rule.line),
                adds,
                ..row
            });
        }
        match whole {
            Ok(mode) => {
                let cost = |row: &Counts| row.adds.unwrap_or(row.minimal.unwrap_or(0) as i64);
                let stands_out = |row: &&mut Counts| {
                    cost(row) >= 16 && 2 * cost(row) > mode.minimal().len() as i64
                };
                let several = rows.len() > 1;
                rows.iter_mut()
                    .filter(|row| several && stands_out(row))
                    .for_each(|row| row.remark = "← most of the states");
            }
            Err(error) => {
                rows[error.rule].remark = "← too large";
                fail_later(rules.blame(error));
            }
        }
        self.rows.push(total);
        self.rows.append(&mut rows);
        Ok(())
    }

    pub fn sheet(&self) -> Sheet {
        let has_rules = self.rows.iter().any(|row| row.rule.is_some());
        let has_remarks = self.rows.iter().any(|row| !row.remark.is_empty());
        let columns = ["source", "NFA (k)", "DFA", "minimal", "bound (2^k)", "adds", ""];
        let count = 5 + usize::from(has_rules) + usize::from(has_remarks);
        let mut sheet = Sheet::new(columns.into_iter().take(count));
        sheet.numbers_from = 1;
        for row in &self.rows {
            let name = match (&row.rule, row.line) {
                (Some(rule), Some(line)) => format!("  {rule} (line {line})"),
                _ if row.name.starts_with(['=', '+', '-', '@', '"']) => {
                    format!("'{}'", row.shown.as_ref().unwrap_or(&row.name))
                }
                _ => row.shown.as_ref().unwrap_or(&row.name).clone(),
            };
            let number =
                |count: Option<usize>| count.map_or("too many".to_owned(), |n| n.to_string());
            let bound =
                row.nfa.map(|k| if k <= 32 { (1_u64 << k).to_string() } else { format!("2^{k}") });
            let adds = row.adds.map(|adds| adds.to_string()).unwrap_or_default();
            let cells = [
                name,
                number(row.nfa),
                number(row.dfa),
                number(row.minimal),
                bound.unwrap_or_default(),
                adds,
            ];
            sheet.push(cells.into_iter().chain([row.remark.to_owned()]).take(count));
        }
        sheet
    }
}
