//! Lexes logs with one token a line and several captures a token.

mod logs;
#[path = "../../src/table.rs"]
mod table;
#[allow(dead_code)]
#[path = "../../src/timing.rs"]
mod timing;
mod with_lexgen;
mod with_logos;
#[allow(unused, clippy::all)]
mod with_re2c {
    include!(concat!(env!("OUT_DIR"), "/with_re2c.rs"));
}

use std::hint::black_box;
use std::time::Duration;

use table::{Table, cell};

const LINES: usize = 20_000;
const CONTESTANTS: [&str; 3] = ["lexgen", "re2c", "logos and regex"];

/// Folds the place and the length of each field of each line into a number.
type Run = fn(&str) -> u64;

#[inline(always)]
fn fold<const N: usize>(sum: u64, fields: [&str; N]) -> u64 {
    let place = |field: &&str| (field.as_ptr() as u64) << 8 ^ field.len() as u64;
    fields.iter().map(place).fold(sum, |sum, place| sum.rotate_left(5) ^ place)
}

fn main() {
    let formats: [(&str, String, [Run; 3]); 2] = [
        (
            "web server, 9 captures",
            logs::access(LINES),
            [with_lexgen::access, with_re2c::access, with_logos::access],
        ),
        (
            "service, 6 captures",
            logs::service(LINES),
            [with_lexgen::service, with_re2c::service, with_logos::service],
        ),
    ];
    let header = [&["log"], &CONTESTANTS[..], &["÷ re2c", "÷ logos"]].concat();
    let mut table = Table::new("Captures (MB/s)", &header);
    for (name, mut text, runs) in formats {
        // re2c stops at a NUL, which the others are not shown.
        text.push('\0');
        let input =
            |index| if CONTESTANTS[index] == "re2c" { &text } else { &text[..text.len() - 1] };
        let sums = [0, 1, 2].map(|index| runs[index](input(index)));
        assert!(sums.iter().all(|&sum| sum == sums[0]), "the fields of the {name} log differ");
        let times = timing::best_times(runs.len(), Duration::from_secs(2), false, |index| {
            black_box(runs[index](black_box(input(index))));
        });
        let speeds = times.iter().map(|time| cell(Some(text.len() as f64 / time / 1e6), 0));
        let ratios = times[1..].iter().map(|time| cell(Some(time / times[0]), 2));
        table.rows.push([name.to_owned()].into_iter().chain(speeds).chain(ratios).collect());
    }
    print!("{table}");
}
