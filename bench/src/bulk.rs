//! Kinds and offsets written into arrays, on one thread and on all.

use anyhow::{Context, Result, ensure};
use consumers::Texts;

use crate::contestants::{self, Entry, Loaded, Profile, Side, agreed_tokens};
use crate::table::{Table, cell};
use crate::timing::{best_times, geometric_mean};
use crate::worst_case::{CASES, repeat};
use crate::{Options, corpora, selects};

/// Large enough for threads.
const HOSTILE_BYTES: usize = 500_000;

pub fn measure(options: &Options) -> Result<String> {
    let corpora = corpora::ALL.iter().filter(|corpus| selects(&options.corpus, corpus.name));
    let cases = if options.corpus.is_empty() { CASES } else { &[] };
    let mut features: Vec<_> = corpora.clone().map(|corpus| corpus.grammar).collect();
    features.extend(cases.iter().map(|case| case.1).chain(["bulk"]));
    let mut field = Vec::new();
    for contestant in contestants::ALL.iter().filter(|contestant| contestant.side != Side::Peer) {
        field.push(contestant.load(Profile::Release, &features)?);
    }

    let cores = std::thread::available_parallelism()?;
    let mut table = Table::new(
        format!("Arrays, against the checksum consumers (MB/s; {cores} cores)"),
        &[
            "corpus",
            "logos",
            "iterator",
            "iterator, pushing",
            "first fill",
            "fill",
            "par_fill",
            "fill ÷ logos",
            "fill ÷ iterator",
            "par_fill ÷ fill",
        ],
    );
    let mut rows = Vec::new();
    for corpus in corpora {
        let mut texts = corpus.load()?;
        eprintln!("timing {}", corpus.name);
        let speeds = speeds(options, &field, corpus.grammar, &mut texts)
            .with_context(|| format!("cannot measure the corpus {}", corpus.name))?;
        let [logos, iterator, _, _, fill, par_fill] = speeds;
        rows.push((
            corpus.name,
            [&speeds[..], &[fill / logos, fill / iterator, par_fill / fill]].concat(),
        ));
    }
    let means = (0..9).filter_map(|column| geometric_mean(rows.iter().map(|row| row.1[column])));
    rows.push(("geometric mean", means.collect()));
    for (name, values) in rows {
        let cells = values
            .iter()
            .enumerate()
            .map(|(n, &value)| cell(Some(value), if n < 6 { 0 } else { 2 }));
        table.rows.push([name.to_owned()].into_iter().chain(cells).collect());
    }
    let growth =
        if cases.is_empty() { String::new() } else { growth(options, &field)?.to_string() };
    Ok(table.to_string() + &growth)
}

fn ours(field: &[Loaded], grammar: &str, consumer: &str) -> Result<Entry> {
    let ours = field.iter().find(|loaded| loaded.contestant.side == Side::Ours);
    ours.and_then(|loaded| loaded.entry(grammar, consumer))
        .with_context(|| format!("lexgen exports no {consumer} for {grammar}"))
}

/// Those of logos, the iterator folding and pushing, a first `fill`, a later one, and `par_fill`.
fn speeds(
    options: &Options,
    field: &[Loaded],
    grammar: &str,
    texts: &mut Texts,
) -> Result<[f64; 6]> {
    agreed_tokens(field, grammar, texts)?;
    let expected = ours(field, grammar, "checksum")?.run(texts);
    for consumer in ["fill_checksum", "par_fill_checksum"] {
        ensure!(ours(field, grammar, consumer)?.run(texts) == expected, "{consumer} is wrong");
    }
    let mut entries = Vec::new();
    for consumer in ["checksum", "push", "first_fill", "fill", "par_fill"] {
        entries.push(ours(field, grammar, consumer)?);
    }
    let logos = field.iter().filter(|loaded| loaded.contestant.side == Side::Logos);
    entries.extend(logos.filter_map(|loaded| loaded.entry(grammar, "checksum")));
    let times = best_times(entries.len(), options.seconds, false, |index| {
        entries[index].run(texts);
    });
    let logos = times[5..].iter().copied().fold(f64::INFINITY, f64::min);
    Ok([logos, times[0], times[1], times[2], times[3], times[4]]
        .map(|time| texts.bytes() as f64 / 1e6 / time))
}

fn growth(options: &Options, field: &[Loaded]) -> Result<Table> {
    let title =
        format!("Worst cases for arrays: time at 10n ÷ time at n (n = {HOSTILE_BYTES} bytes)");
    let mut table = Table::new(title, &["input", "fill", "par_fill"]);
    for &(case, grammar, piece) in CASES {
        let mut texts = [HOSTILE_BYTES, 10 * HOSTILE_BYTES].map(|bytes| repeat(piece, bytes));
        let mut row = vec![case.to_owned()];
        for consumer in ["fill", "par_fill"] {
            let entry = ours(field, grammar, consumer)?;
            let times = best_times(2, options.seconds / 10, false, |index| {
                entry.run(&mut texts[index]);
            });
            row.push(cell(Some(times[1] / times[0]), 1));
        }
        table.rows.push(row);
    }
    Ok(table)
}
