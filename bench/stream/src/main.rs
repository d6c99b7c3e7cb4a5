//! Streams 1 GB through a lexer, and compares the speed with that on a slice.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

const TOTAL: u64 = 1_000_000_000;
const ROUNDS: usize = 20;

macro_rules! language {
    ($name:ident) => {
        #[allow(non_camel_case_types)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            #[inline(never)]
            pub fn slice(text: &str) -> Option<u64> {
                let mut sum = 0;
                for item in Token::lexer(text) {
                    let (token, span) = item.ok()?;
                    sum = consumers::fold(sum, token as u32, span);
                }
                Some(sum)
            }

            #[inline(never)]
            pub fn stream(reader: &mut dyn std::io::Read) -> Option<u64> {
                let mut stream = lexgen::Stream::<Token, _>::new(reader);
                let mut sum = 0;
                while let Some(item) = stream.next() {
                    let (token, span) = item.ok()?;
                    sum = consumers::fold(sum, token as u32, span);
                }
                Some(sum)
            }
        }
    };
}

language!(c);
language!(json);

struct Case<'a> {
    name: &'a str,
    path: &'a str,
    slice: fn(&str) -> Option<u64>,
    stream: fn(&mut dyn Read) -> Option<u64>,
}

/// A file, read several times over.
struct Repeated {
    file: File,
    more: u64,
}

impl Read for Repeated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.file.read(buffer)? {
            0 if self.more > 0 => {
                self.more -= 1;
                self.file.rewind()?;
                self.file.read(buffer)
            }
            length => Ok(length),
        }
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [c, json] = &arguments[..] else { bail!("usage: stream C_FILE JSON_FILE") };
    let cases = [
        Case { name: "C", path: c, slice: c::slice, stream: c::stream },
        Case { name: "JSON", path: json, slice: json::slice, stream: json::stream },
    ];
    // The peak is that of the whole process, so it is read before any corpus is loaded.
    let long_runs = cases.iter().map(long_run).collect::<Result<Vec<_>>>()?;
    println!("### Streams (speeds in MB/s)\n");
    println!("| corpus | 1 GB from a file | peak memory (MB) | slice | stream | stream ÷ slice |");
    println!("| ------ | ---------------: | ---------------: | ----: | -----: | -------------: |");
    for (case, (speed, peak)) in cases.iter().zip(long_runs) {
        let [slice, stream] = compare(case)?;
        let (name, ratio) = (case.name, stream / slice);
        println!(
            "| {name:6} | {speed:16.0} | {peak:16.1} | {slice:5.0} | {stream:6.0} | {ratio:14.2} |"
        );
    }
    Ok(())
}

/// The speed, and the process's peak resident memory in MB.
fn long_run(case: &Case) -> Result<(f64, f64)> {
    let file = File::open(case.path).with_context(|| format!("cannot read {}", case.path))?;
    let length = file.metadata()?.len().max(1);
    let times = TOTAL.div_ceil(length);
    let start = Instant::now();
    (case.stream)(&mut Repeated { file, more: times - 1 }).context("the stream gave an error")?;
    let speed = (times * length) as f64 / 1e6 / start.elapsed().as_secs_f64();

    let status = fs::read_to_string("/proc/self/status").context("peak memory needs Linux")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok((speed, peak.context("no peak memory")?.trim().parse::<f64>()? * 1024.0 / 1e6))
}

/// The best speeds on a slice, and on a reader of the same memory.
fn compare(case: &Case) -> Result<[f64; 2]> {
    let text = fs::read_to_string(case.path)?;
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let expected = (case.slice)(&text);
        let middle = Instant::now();
        let actual = (case.stream)(&mut text.as_bytes());
        best[1] = best[1].min(middle.elapsed().as_secs_f64());
        best[0] = best[0].min((middle - start).as_secs_f64());
        ensure!(
            actual.is_some() && actual == expected,
            "the stream's tokens differ on {}",
            case.name
        );
    }
    Ok(best.map(|time| text.len() as f64 / 1e6 / time))
}
