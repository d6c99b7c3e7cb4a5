//! Speed on each corpus.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use consumers::Texts;

use crate::contestants::{self, Contestant, Loaded, Side, agreed_tokens};
use crate::shell::Profile;
use crate::table::{Table, cell};
use crate::timing::{best_times, geometric_mean};
use crate::{Options, corpora, selects};

/// Debug builds are too slow for whole corpora.
const DEBUG_BYTES: usize = 250_000;

/// The speeds with one consumer.
pub struct Results {
    pub consumer: &'static str,
    profile: Profile,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub corpus: &'static str,
    bytes: usize,
    /// In MB/s.
    pub speeds: Vec<(&'static Contestant, f64)>,
    /// The speed of `memchr` looking for a byte that is not there.
    limit: f64,
}

pub fn measure(options: &Options, profile: Profile) -> Result<Vec<Results>> {
    let corpora = corpora::ALL.iter().filter(|corpus| selects(&options.corpus, corpus.name));
    let grammars: Vec<&str> = corpora.clone().map(|corpus| corpus.grammar).collect();
    let field = contestants::load(options, profile, &grammars)?;
    let consumers =
        ["checksum", "branching"].into_iter().filter(|name| selects(&options.consumer, name));
    let mut all: Vec<_> =
        consumers.map(|consumer| Results { consumer, profile, rows: Vec::new() }).collect();
    let mut budget = options.seconds;
    if profile == Profile::Debug {
        budget /= 3;
    }
    for corpus in corpora {
        let mut texts = corpus.load()?;
        eprintln!("timing {}", corpus.name);
        if profile == Profile::Debug {
            texts = sample(&field, corpus.grammar, &mut texts);
        }
        agreed_tokens(&field, corpus.grammar, &mut texts)
            .with_context(|| format!("the tokens of the corpus {} are wrong", corpus.name))?;
        for Results { consumer, rows, .. } in &mut all {
            let entries = field.iter().filter_map(|loaded| {
                Some((loaded.contestant, loaded.entry(corpus.grammar, consumer)?))
            });
            let (contestants, entries): (Vec<_>, Vec<_>) = entries.unzip();
            let mut digests = Vec::new();
            let times = best_times(entries.len(), budget, options.cpu_time, |index| {
                digests.push(entries[index].run(&mut texts))
            });
            digests.dedup();
            ensure!(digests.len() <= 1, "the {consumer} consumers disagree on {}", corpus.name);

            let scan = best_times(1, budget / 100, false, |_| {
                black_box(
                    texts.iter().filter_map(|text| memchr::memchr(0xff, text.as_bytes())).count(),
                );
            });
            let bytes = texts.bytes();
            let speed = |time: f64| bytes as f64 / 1e6 / time;
            let speeds = contestants.into_iter().zip(times.into_iter().map(speed)).collect();
            rows.push(Row { corpus: corpus.name, bytes, speeds, limit: speed(scan[0]) });
        }
    }
    Ok(all)
}

/// About [`DEBUG_BYTES`] of `texts`: some of them if there are many, or else a part from the middle
/// of the only one, as its start is often all comments.
fn sample(field: &[Loaded], grammar: &str, texts: &mut Texts) -> Texts {
    if texts.iter().count() > 1 {
        return texts.iter().step_by(texts.bytes().div_ceil(DEBUG_BYTES)).collect();
    }
    let tokens = field.iter().find_map(|loaded| loaded.tokens(grammar, texts)).unwrap_or_default();
    let text = texts.iter().next().unwrap_or_default();
    // Before a token, and if possible at the margin after a blank line, where no block is open.
    let cut = |from: usize| {
        let mut cuts = tokens.iter().map(|token| token.span.start).filter(|&cut| cut >= from);
        let mut near = cuts.clone().take_while(|&cut| cut < from + DEBUG_BYTES);
        near.find(|&cut| text[..cut].ends_with("\n\n")).or(cuts.next()).unwrap_or(text.len())
    };
    let start = cut(text.len() / 2);
    Texts::from_iter([&text[start..cut(start + DEBUG_BYTES)]])
}

impl Row {
    pub fn fastest(&self, among: impl Fn(&Contestant) -> bool) -> Option<f64> {
        self.speeds.iter().filter(|entry| among(entry.0)).map(|entry| entry.1).reduce(f64::max)
    }

    /// The speed of `name` over that of the fastest contestant on any of `sides`.
    pub fn ratio(&self, name: &str, sides: &[Side]) -> Option<f64> {
        let own = self.fastest(|contestant| contestant.name == name)?;
        Some(own / self.fastest(|contestant| sides.contains(&contestant.side))?)
    }
}

impl Results {
    /// The contestants that ran on some corpus.
    pub fn contestants(&self) -> impl Iterator<Item = &'static Contestant> {
        let ran =
            |name| self.rows.iter().flat_map(|row| &row.speeds).any(|entry| entry.0.name == name);
        contestants::ALL.iter().filter(move |contestant| ran(contestant.name))
    }

    pub fn table(&self) -> Table {
        let title = format!("The {} consumer, {} build (MB/s)", self.consumer, self.profile.name());
        let mut table = Table::new(title, &["corpus"]);
        let names = self.rows.iter().map(|row| row.corpus).chain(["geometric mean"]);
        table.rows.extend(names.map(|name| vec![name.to_owned()]));
        // A mean is shown only where it covers every corpus, so that means can be compared.
        let mut column =
            |header: &str, decimals, with_mean: bool, value: &dyn Fn(&Row) -> Option<f64>| {
                let values: Vec<_> = self.rows.iter().map(value).collect();
                let complete = with_mean && values.iter().all(Option::is_some);
                let mean = geometric_mean(values.iter().flatten().copied()).filter(|_| complete);
                let cells = values.into_iter().chain([mean]).map(|value| cell(value, decimals));
                for (row, cell) in
                    table.rows.iter_mut().zip([header.to_owned()].into_iter().chain(cells))
                {
                    row.push(cell);
                }
            };
        column("MB", 1, false, &|row| Some(row.bytes as f64 / 1e6));
        let decimals = usize::from(self.profile == Profile::Debug);
        for Contestant { name, .. } in self.contestants() {
            column(name, decimals, true, &|row| row.fastest(|other| other.name == *name));
        }
        if self.profile == Profile::Release {
            column("memchr", 0, true, &|row| Some(row.limit));
        }
        let ours = self.contestants().filter(|contestant| contestant.side == Side::Ours);
        for Contestant { name, .. } in ours {
            column(&format!("{name} ÷ logos"), 2, true, &|row| row.ratio(name, &[Side::Logos]));
        }
        column("lexgen ÷ best peer", 2, true, &|row| {
            row.ratio("lexgen", &[Side::Logos, Side::Peer])
        });
        table
    }
}
