//! What draws on lanes: `buffered`, and arrays written on one thread and on all.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use consumers::Texts;

use crate::contestants::{self, Entry, Loaded, Side, agreed_tokens};
use crate::shell::Profile;
use crate::table::{Table, cell};
use crate::timing::{best_times, geometric_mean};
use crate::worst_case::{CASES, repeat};
use crate::{Options, corpora, selects};

/// Large enough for threads.
const HOSTILE_BYTES: usize = 500_000;

/// In MB/s, by consumer. Those of logos' faster back end start with `logos_`.
type Speeds = BTreeMap<&'static str, f64>;

/// A header, a consumer, and the one that it is compared with, if the column is a ratio.
type Column = (&'static str, &'static str, Option<&'static str>);

const BUFFERED: &[Column] = &[
    ("checksum, MB/s", "buffered_checksum", None),
    ("÷ logos", "buffered_checksum", Some("logos_checksum")),
    ("÷ iterator", "buffered_checksum", Some("checksum")),
    ("branching, MB/s", "buffered_branching", None),
    ("÷ logos", "buffered_branching", Some("logos_branching")),
    ("÷ iterator", "buffered_branching", Some("branching")),
];

const ARRAYS: &[Column] = &[
    ("first fill, MB/s", "first_fill", None),
    ("fill, MB/s", "fill", None),
    ("÷ logos", "fill", Some("logos_checksum")),
    ("÷ iterator", "fill", Some("checksum")),
    ("÷ iterator, pushing", "fill", Some("push")),
    ("par_fill ÷ fill", "par_fill", Some("fill")),
];

pub fn measure(options: &Options) -> Result<String> {
    let corpora = corpora::ALL.iter().filter(|corpus| selects(&options.corpus, corpus.name));
    let cases = if options.corpus.is_empty() { CASES } else { &[] };
    let mut features: Vec<_> = corpora.clone().map(|corpus| corpus.grammar).collect();
    features.extend(cases.iter().map(|case| case.1).chain(["bulk"]));
    let mut field = Vec::new();
    for contestant in contestants::ALL.iter().filter(|contestant| contestant.side != Side::Peer) {
        field.push(contestant.load(Profile::Release, &features)?);
    }

    let (mut report, mut kernels) = (String::new(), Vec::new());
    for choice in ["common", "best"] {
        let name = ours(&field, "kernel", choice)?.run(&mut Texts::default()).to_le_bytes();
        let kernel = String::from_utf8_lossy(&name).trim_end().to_owned();
        if kernels.contains(&kernel) {
            continue;
        }
        let mut rows = Vec::new();
        for corpus in corpora.clone() {
            let mut texts = corpus.load()?;
            eprintln!("timing {} with {kernel}", corpus.name);
            let speeds = speeds(options, &field, corpus.grammar, &mut texts)
                .with_context(|| format!("cannot measure the corpus {}", corpus.name))?;
            rows.push((corpus.name, speeds));
        }
        let cores = std::thread::available_parallelism()?;
        report += &table(format!("`buffered`, with {kernel}"), BUFFERED, &rows).to_string();
        report +=
            &table(format!("Arrays, with {kernel} on {cores} cores"), ARRAYS, &rows).to_string();
        kernels.push(kernel);
    }
    if !cases.is_empty() {
        report += &growth(options, &field)?.to_string();
    }
    Ok(report)
}

fn table(title: String, columns: &[Column], rows: &[(&str, Speeds)]) -> Table {
    let headers = Vec::from_iter(["corpus"].into_iter().chain(columns.iter().map(|c| c.0)));
    let mut table = Table::new(title, &headers);
    let value = |&(_, own, other): &Column, speeds: &Speeds| {
        speeds[own] / other.map_or(1.0, |other| speeds[other])
    };
    let mut push = |name: &str, value: &dyn Fn(&Column) -> Option<f64>| {
        let cells = columns.iter().map(|c| cell(value(c), if c.2.is_some() { 2 } else { 0 }));
        table.rows.push([name.to_owned()].into_iter().chain(cells).collect());
    };
    for (name, speeds) in rows {
        push(name, &|column| Some(value(column, speeds)));
    }
    push("geometric mean", &|column| geometric_mean(rows.iter().map(|row| value(column, &row.1))));
    table
}

fn ours(field: &[Loaded], grammar: &str, consumer: &str) -> Result<Entry> {
    let ours = field.iter().find(|loaded| loaded.contestant.side == Side::Ours);
    ours.and_then(|loaded| loaded.entry(grammar, consumer))
        .with_context(|| format!("lexgen exports no {consumer} for {grammar}"))
}

fn speeds(options: &Options, field: &[Loaded], grammar: &str, texts: &mut Texts) -> Result<Speeds> {
    agreed_tokens(field, grammar, texts)?;
    for (consumer, plain) in [
        ("fill_checksum", "checksum"),
        ("par_fill_checksum", "checksum"),
        ("buffered_checksum", "checksum"),
        ("buffered_branching", "branching"),
    ] {
        let expected = ours(field, grammar, plain)?.run(texts);
        ensure!(ours(field, grammar, consumer)?.run(texts) == expected, "{consumer} is wrong");
    }
    let mut entries = Vec::new();
    for &(_, own, other) in [BUFFERED, ARRAYS].concat().iter() {
        for name in [own].into_iter().chain(other) {
            if entries.iter().any(|&(known, _)| known == name) {
                continue;
            }
            let Some(consumer) = name.strip_prefix("logos_") else {
                entries.push((name, ours(field, grammar, name)?));
                continue;
            };
            let logos = field.iter().filter(|loaded| loaded.contestant.side == Side::Logos);
            entries
                .extend(logos.filter_map(|loaded| Some((name, loaded.entry(grammar, consumer)?))));
        }
    }
    let times = best_times(entries.len(), 2 * options.seconds, false, |index| {
        entries[index].1.run(texts);
    });
    let mut speeds = Speeds::new();
    for ((name, _), time) in entries.into_iter().zip(times) {
        let best = speeds.entry(name).or_default();
        *best = best.max(texts.bytes() as f64 / 1e6 / time);
    }
    Ok(speeds)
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
