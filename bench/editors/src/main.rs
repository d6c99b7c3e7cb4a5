//! Times `Incremental` with the example lexers: a first build, small edits, and edits that change
//! everything.

#[path = "../../../examples/tokenize/c.rs"]
mod c;
#[path = "../../automata/src/heap.rs"]
mod heap;
#[allow(dead_code)]
#[path = "../../../examples/tokenize/problem.rs"]
mod problem;
#[path = "../../../examples/tokenize/python.rs"]
mod python;
#[allow(dead_code)]
#[path = "../../src/table.rs"]
mod table;

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use lexgen::{Editable, Incremental, Lex};

use problem::Problem;
use table::{Table, cell};

const SMALL: usize = 1_000_000;
const LARGE: usize = 10_000_000;
const EDITS: usize = 1000;
const ROUNDS: usize = 7;

trait Language: Editable<Input = str, Error = Problem, State: Clone + Default + Eq> + Sized {
    const NAME: &str;
    /// A place where nothing is open, at which the corpus may be cut.
    const CUT: &str;

    /// Folds the iterator's items as the `checksum` consumer does.
    fn iterate(text: &str) -> u64;
}

macro_rules! language {
    ($token:ty, $module:ident, $name:literal, $cut:literal) => {
        impl Language for $token {
            const NAME: &str = $name;
            const CUT: &str = $cut;

            #[inline(never)]
            fn iterate(text: &str) -> u64 {
                let tokens = $module::Token::lexer(text).flatten();
                tokens.fold(0, |sum, (token, span)| consumers::fold(sum, token.kind() as u32, span))
            }
        }
    };
}

language!(c::Token<'static>, c, "C", "\nstatic ");
language!(python::Token, python, "Python", "\n\n\nclass ");

struct Document<T: Language> {
    text: String,
    tokens: Incremental<T>,
}

impl<T: Language> Document<T> {
    /// The corpus, repeated or cut to about `length` bytes.
    fn new(corpus: &str, length: usize) -> Result<Self> {
        let mut text = corpus.repeat(length / corpus.len().max(1) + 1);
        let mut cuts = text.match_indices(T::CUT).map(|(offset, _)| offset + 1);
        let cut = cuts.find(|&cut| cut >= length).context("the corpus has no place to cut it")?;
        text.truncate(cut);
        Ok(Self { tokens: Incremental::new(&text), text })
    }

    /// The seconds that an edit takes, and that undoing it does. Changing the text is not counted.
    fn edit_and_undo(&mut self, range: Range<usize>, new: &str) -> Result<[f64; 2]> {
        let old = self.text[range.clone()].to_owned();
        let back = range.start..range.start + new.len();
        Ok([self.edit(range, new)?, self.edit(back, &old)?])
    }

    fn edit(&mut self, range: Range<usize>, new: &str) -> Result<f64> {
        self.text.replace_range(range.clone(), new);
        let (changed, time) = timed(|| self.tokens.edit(&self.text, range, new.len()));
        changed?;
        Ok(time)
    }

    /// The seconds of one edit: it deletes a character, or inserts one drawn from the text.
    fn keystroke(&mut self, seed: &mut u64) -> Result<f64> {
        let [place, typed] = [(); 2].map(|()| {
            *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let start = self.text.floor_char_boundary((*seed >> 33) as usize % self.text.len());
            start..self.text.ceil_char_boundary(start + 1)
        });
        let (range, new) = match *seed >> 63 {
            0 => (place, String::new()),
            _ => (place.start..place.start, self.text[typed].to_owned()),
        };
        Ok(self.edit_and_undo(range, &new)?[0])
    }

    fn build_time(&self) -> f64 {
        timed(|| Incremental::<T>::new(&self.text)).1
    }

    fn check(&self) -> Result<()> {
        let fold = |sum, (kind, span)| {
            consumers::fold(sum, T::KINDS.binary_search(&kind).unwrap_or(0) as u32, span)
        };
        let sum = self.tokens.iter().flatten().fold(0, fold);
        ensure!(sum == T::iterate(&self.text), "the tokens of {} are wrong", T::NAME);
        Ok(())
    }
}

/// The value is dropped outside the time.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

fn best<const N: usize>(mut round: impl FnMut() -> Result<[f64; N]>) -> Result<[f64; N]> {
    (0..ROUNDS).try_fold([f64::INFINITY; N], |best, _| {
        let times = round()?;
        Ok(std::array::from_fn(|index| best[index].min(times[index])))
    })
}

fn row(name: &str, figures: &[(f64, usize)]) -> Vec<String> {
    let cells = figures.iter().map(|&(value, decimals)| cell(Some(value), decimals));
    [name.to_owned()].into_iter().chain(cells).collect()
}

fn measure<T: Language>(corpus: &str, builds: &mut Table, keystrokes: &mut Table) -> Result<()> {
    let mut documents = [Document::<T>::new(corpus, SMALL)?, Document::new(corpus, LARGE)?];
    let large = &documents[1];
    let [iterator, build] = best(|| Ok([timed(|| T::iterate(&large.text)).1, large.build_time()]))?;
    let before = heap::restart();
    let count = Incremental::<T>::new(&large.text).iter().count();
    let per_token = (heap::peak() - before) as f64 / count as f64;
    let figures = [(1e3 * iterator, 1), (1e3 * build, 1), (build / iterator, 2), (per_token, 1)];
    builds.rows.push(row(T::NAME, &figures));

    // The two take turns, in batches long enough for each to have the caches to itself.
    let (mut times, mut seed) = ([Vec::new(), Vec::new()], 0);
    for batch in 0..20 {
        for _ in 0..EDITS / 10 {
            times[batch % 2].push(documents[batch % 2].keystroke(&mut seed)?);
        }
    }
    documents.iter().try_for_each(Document::check)?;
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    let [small, large] = times.each_ref().map(|times| times[EDITS / 2]);
    let slow = times[1][EDITS * 9 / 10];
    let figures = [
        (1e6 * small, 1),
        (1e6 * large, 1),
        (large / small, 2),
        (iterator / large, 0),
        (1e6 * slow, 1),
    ];
    keystrokes.rows.push(row(T::NAME, &figures));
    Ok(())
}

/// Types `opener` at the start of the text, and deletes it again.
fn upheaval<T: Language>(corpus: &str, opener: &str) -> Result<Vec<String>> {
    let mut document = Document::<T>::new(corpus, LARGE)?;
    let [build, open, undo] = best(|| {
        let [open, undo] = document.edit_and_undo(0..0, opener)?;
        Ok([document.build_time(), open, undo])
    })?;
    document.check()?;
    Ok(row(&format!("{}, `{opener}`", T::NAME), &[(open / build, 2), (undo / build, 2)]))
}

fn main() -> Result<()> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let [c, python] = &paths[..] else { bail!("usage: editors C_FILE PYTHON_FILE") };
    let read = |path| std::fs::read_to_string(path).with_context(|| format!("cannot read {path}"));
    let (c, python) = (read(c)?, read(python)?);

    let mut builds = Table::new(
        "Incremental: the first build of 10 MB",
        &["lexer", "iterator (ms)", "build (ms)", "build ÷ iterator", "peak bytes a token"],
    );
    let mut keystrokes = Table::new(
        "Incremental: a one-character edit at a random place (median µs)",
        &["lexer", "1 MB", "10 MB", "10 MB ÷ 1 MB", "iterator ÷ edit", "10 MB, 90th percentile"],
    );
    measure::<c::Token>(&c, &mut builds, &mut keystrokes)?;
    measure::<python::Token>(&python, &mut builds, &mut keystrokes)?;

    let mut upheavals = Table::new(
        "Incremental: an edit that changes all 10 MB, ÷ a first build",
        &["typed at the start", "typing it", "deleting it"],
    );
    // With no closer left, a comment runs to the end.
    upheavals.rows.push(upheaval::<c::Token>(&c.replace("/*", "").replace("*/", ""), "/*")?);
    upheavals.rows.push(upheaval::<python::Token>(&python, "\"\"\"")?);
    upheavals.rows.push(upheaval::<python::Token>(&python, "(")?);
    print!("{builds}{keystrokes}{upheavals}");
    Ok(())
}
