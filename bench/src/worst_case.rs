//! Hostile inputs at n and 10n bytes. Linear time shows as growth of about 10, quadratic as 100.

use anyhow::Result;
use consumers::{ERROR, Texts};

use crate::Options;
use crate::contestants::{self, Loaded, Side};
use crate::shell::Profile;
use crate::table::{Table, cell};
use crate::timing::best_times;

/// What the case is, its grammar, and the text that is repeated.
pub const CASES: &[(&str, &str, &str)] = &[
    ("`k` beside `k+!`", "backtrack", "k"),
    ("`oo` beside `(oo+\\|p)+!`", "backtrack", "oo"),
    ("unclosed `/*`, over and over", "c", "/* "),
    ("one long identifier", "c", "a"),
    ("skipped lines", "c", "//\n"),
    ("a look-ahead that fails at the end", "look_ahead", "a"),
    ("a look-ahead that holds at the end", "look_ahead", "b"),
    ("nested modes", "rust_modes", "/* "),
];

/// A quadratic peer would take minutes on our sizes, so peers get smaller ones.
const OUR_BYTES: usize = 100_000;
const PEER_BYTES: usize = 1_000;

pub fn measure(options: &Options) -> Result<Table> {
    let grammars: Vec<_> = CASES.iter().map(|case| case.1).collect();
    let field = contestants::load(options, Profile::Release, &grammars)?;
    let title = format!(
        "Worst cases: time at 10n ÷ time at n (n = {OUR_BYTES} bytes for lexgen, {PEER_BYTES} for its peers)"
    );
    let mut header = vec!["input"];
    header.extend(field.iter().map(|loaded| loaded.contestant.name));
    header.push("lexgen at 10n (ms)");
    let mut table = Table::new(title, &header);
    for &(case, grammar, piece) in CASES {
        let times: Vec<_> =
            field.iter().map(|loaded| times(options, loaded, grammar, piece)).collect();
        let ours = field.iter().position(|loaded| loaded.contestant.side == Side::Ours);
        // Errors are not compared, as each contestant reports them in its own way.
        let mut sample = repeat(piece, PEER_BYTES);
        let expected = ours.and_then(|index| field[index].tokens(grammar, &mut sample));
        let expected = expected.filter(|tokens| tokens.iter().all(|token| token.kind != ERROR));
        let mut row = vec![case.to_owned()];
        for (loaded, times) in field.iter().zip(&times) {
            row.push(match (&expected, loaded.tokens(grammar, &mut sample)) {
                (Some(expected), Some(tokens)) if *expected != tokens => "other tokens".into(),
                _ => cell(times.map(|(small, large)| large / small), 1),
            });
        }
        row.push(cell(ours.and_then(|index| times[index]).map(|(_, large)| large * 1e3), 2));
        table.rows.push(row);
    }
    Ok(table)
}

fn times(options: &Options, loaded: &Loaded, grammar: &str, piece: &str) -> Option<(f64, f64)> {
    let entry = loaded.entry(grammar, "checksum")?;
    let bytes = if loaded.contestant.side == Side::Ours { OUR_BYTES } else { PEER_BYTES };
    let mut texts = [bytes, 10 * bytes].map(|bytes| repeat(piece, bytes));
    let times = best_times(2, options.seconds / 10, options.cpu_time, |index| {
        entry.run(&mut texts[index]);
    });
    Some((times[0], times[1]))
}

pub fn repeat(piece: &str, bytes: usize) -> Texts {
    Texts::from_iter([&*piece.repeat(bytes / piece.len())])
}
