//! Reads a transition table or a list of edges, alone or in a document.

mod arrange;
mod blocks;
mod columns;
mod declared;
mod edges;
mod header;
mod heading;
mod heads;
mod notes;
mod rows;
mod split;
mod written;

pub(super) use blocks::fences;
pub(super) use edges::written_edge;

use super::markup::{is_bold, plain};
use super::reading::{Problem, Reading, VERSION};
use crate::automaton::Automaton;
use blocks::{Block, Likelihood};
use declared::Declarations;
use split::{Row, Separator};

/// The most blocks of a document that are tried.
const MOST_BLOCKS: usize = 200;

const NO_TABLE: &str = "this text has no transition table, which is a header such as `state  a  b` \
                        over a row for each state, and no list of edges";

/// Reads the table in a text.
pub fn table(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let version = first_line
        .strip_prefix("lexgen table ")
        .map(|rest| rest.split(|c: char| !c.is_ascii_digit()));
    if let Some(Ok(version @ 2..)) = version.and_then(|mut digits| digits.next()).map(str::parse) {
        const { assert!(VERSION == 1) };
        return Err(Problem::later_version(version));
    }
    if let Some(draft) = written::written(text, reading.limit) {
        draft.warn_unless_accepting(rows::TABLE.how_to_accept, reading);
        return draft.finish(reading);
    }

    Document { text, declarations: Declarations::of(text) }.read(reading)
}

/// Whether markup sets apart something that looks like a transition table.
pub(super) fn has_table(text: &str) -> bool {
    let blocks = blocks::set_apart(text);
    blocks
        .iter()
        .take(MOST_BLOCKS)
        .any(|block| block.likelihood().is_some_and(|how| how < Likelihood::Possible))
}

struct Document<'a> {
    text: &'a str,
    declarations: Declarations<'a>,
}

/// One way to read rows, given whether spaces part their cells.
type RowReader = fn(Vec<Row>, bool, &Declarations<'_>, &mut Reading) -> Result<Automaton, Problem>;

impl Document<'_> {
    /// A table that its markup sets apart is the likeliest. Then the text may be one table, or have
    /// one among its paragraphs. Last, it may be edges with no header.
    fn read(&self, reading: &mut Reading) -> Result<Automaton, Problem> {
        let (apart, whole) = (blocks::set_apart(self.text), Block::new(1, self.text));
        let problem_apart = match self.first_of(&apart, reading) {
            Ok(automaton) => return Ok(automaton),
            Err(problem) => problem,
        };
        let problem = match (self.block(&whole, with_header, reading), problem_apart) {
            (Ok(automaton), _) => return Ok(automaton),
            (Err(_), Some(problem)) => return Err(problem),
            (Err(_), None) if whole.is_prose() => Problem::new(NO_TABLE),
            (Err(problem), None) => problem,
        };
        let problem = match self.first_of(&blocks::paragraphs(self.text), reading) {
            Ok(automaton) => {
                reading.warn(None, "the text around the table is not read");
                return Ok(automaton);
            }
            Err(in_paragraph) => in_paragraph.unwrap_or(problem),
        };
        let may_be_lines = whole.likelihood() != Some(Likelihood::Marked);
        if let Some(result) =
            may_be_lines.then(|| edges::in_lines(self.text, &self.declarations, reading)).flatten()
        {
            return result;
        }
        let mut blocks = apart.iter().take(MOST_BLOCKS).chain([&whole]);
        let is_edges = |result: &Result<_, Problem>| {
            !result.as_ref().is_err_and(|problem| *problem == edges::not_edges())
        };
        blocks
            .find_map(|block| Some(self.block(block, edges::headless, reading)).filter(is_edges))
            .unwrap_or(Err(problem))
    }

    /// The first block that marks a start state, or else the first that is an automaton. The error
    /// is that of the first which looks like one, if any does.
    fn first_of(
        &self,
        blocks: &[Block<'_>],
        reading: &mut Reading,
    ) -> Result<Automaton, Option<Problem>> {
        let blocks = blocks.iter().take(MOST_BLOCKS);
        let mut likely: Vec<_> =
            blocks.filter_map(|block| Some((block.likelihood()?, block))).collect();
        likely.sort_by_key(|(likelihood, _)| *likelihood);
        // A table that only describes the states has no symbols, and is no mistake either.
        let read = |block, reading: &mut Reading| {
            self.block(block, with_header, reading).map_err(|problem| {
                Some(problem).filter(|problem| problem.message != rows::NO_MOVES)
            })
        };
        let mut first_problem = None;
        for (at, &(likelihood, block)) in likely.iter().enumerate() {
            match (read(block, reading), likelihood) {
                (Ok(automaton), _) => {
                    let is_rival =
                        |&&(likelihood, block): &&_| match read(block, &mut reading.clone()) {
                            Ok(_) => true,
                            Err(problem) => problem.is_some() && likelihood == Likelihood::Marked,
                        };
                    if let Some((_, Block { line, .. })) = likely[at + 1..].iter().find(is_rival) {
                        let cure = "to read that, put it in a file of its own";
                        reading.warn(
                            block.line,
                            format!("this table is read, and not the one on line {line}; {cure}"),
                        );
                    }
                    return Ok(automaton);
                }
                (Err(Some(problem)), Likelihood::Marked) => return Err(Some(problem)),
                (Err(problem), Likelihood::Headed) => first_problem = first_problem.or(problem),
                (Err(_), _) => {}
            }
        }
        Err(first_problem)
    }

    /// Reads a block with the separator that it most likely has, unless another needs fewer guesses.
    fn block(
        &self,
        block: &Block<'_>,
        reader: RowReader,
        reading: &mut Reading,
    ) -> Result<Automaton, Problem> {
        let text = declared::without_declarations(&block.text);
        let likeliest = block.separator.unwrap_or_else(|| split::separator(&text));
        let read = |(separator, strips_markup): (Separator, bool)| {
            let mut rows = match (likeliest, separator) {
                (Separator::Bar, Separator::Spaces) => {
                    split::rows(&text.replace(split::BARS, " "), block.line, separator)?
                }
                _ => split::rows(&text, block.line, separator)?,
            };
            if strips_markup {
                strip_markup(&mut rows);
            }
            let is_aligned = matches!(separator, Separator::Spaces | Separator::Gaps);
            if !is_aligned {
                arrange::drop_margins(&mut rows);
            }
            let mut trial = reading.clone();
            reader(rows, is_aligned, &self.declarations, &mut trial)
                .map(|automaton| (automaton, trial))
        };
        // Outside a language of markup, `$q$` and `**` are first taken as they stand.
        let is_markup = block.separator.is_some()
            || likeliest == Separator::Bar
            || text.contains(r"\rightarrow");
        let stripped = (!is_markup
            && (text.contains("**") || text.contains(['`', '<', '&', '$', '\\'])))
        .then_some((likeliest, true));
        let others: &[Separator] = match likeliest {
            // Names with spaces in them make CSV look like aligned columns.
            Separator::Spaces => &[Separator::Gaps, Separator::Comma, Separator::Semicolon],
            // One bar may part only the names from the moves.
            Separator::Bar if text.lines().all(|line| line.matches(split::BARS).count() < 3) => {
                &[Separator::Spaces]
            }
            _ => &[],
        };
        let others = others.iter().map(|&other| (other, is_markup));
        let guesses = |result: &Result<(_, Reading), _>| {
            result.as_ref().map_or(usize::MAX, |(_, trial)| trial.warnings.len())
        };
        let mut best = read((likeliest, is_markup));
        for way in stripped.into_iter().chain(others) {
            if guesses(&best) > reading.warnings.len() {
                best = std::cmp::min_by_key(best, read(way), guesses);
            }
        }
        let automaton;
        (automaton, *reading) = best?;
        Ok(automaton)
    }
}

fn strip_markup(rows: &mut Vec<Row>) {
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        (cell.is_bold, cell.text) = (is_bold(&cell.text), plain(&cell.text));
    }
    rows.iter_mut().for_each(Row::trim);
    rows.retain(|row| !row.cells.is_empty());
}

fn with_header(
    rows: Vec<Row>,
    is_aligned: bool,
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Result<Automaton, Problem> {
    edges::under_header(&rows, declarations, reading).unwrap_or_else(|| {
        let (header, body) = header::split_off(rows, is_aligned, reading)?;
        rows::interpret(&header, &body, declarations, reading)
    })
}
