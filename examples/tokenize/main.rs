//! Prints the tokens of C, JSON, Python or Rust files.
//!
//! ```text
//! cargo run --release --example tokenize
//! cargo run --release --example tokenize -- --count src/lib.rs
//! ```

mod c;
mod decode;
mod json;
mod problem;
mod python;
mod rust;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexgen::{Lex, Lexer, LineIndex, Position, Unit};

const USAGE: &str = "\
usage: tokenize [--count] [FILE]...

Prints the tokens of each FILE (.c, .h, .json, .py or .rs), or of a built-in sample.
  --count  print the totals alone

Exit status: 0 if all was lexed, 1 if a file has an error, 2 if one could not be read.";

const SAMPLE: &str = r##"/* Comments /* nest */ here. */
fn größe<'a>(s: &'a str) -> f64 {
    (1..2).fold(1.5e3, |x, _| x) // r#"raw"#
        + r#"a "raw" string"#.len() as f64
}
"##;

/// The exit status. That of the worst file counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean,
    Errors,
    Refused,
}

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let status = run(std::env::args_os().skip(1), &mut out, &mut io::stderr());
    match status.and_then(|status| out.flush().map(|()| status)) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: cannot write the tokens: {error}");
            ExitCode::from(Status::Refused as u8)
        }
    }
}

fn run(
    arguments: impl Iterator<Item = OsString>,
    out: &mut dyn Write,
    messages: &mut dyn Write,
) -> io::Result<Status> {
    let mut printer = Printer { out, messages, totals_only: false };
    let mut files = Vec::new();
    for argument in arguments {
        match argument.to_str() {
            Some("--count") => printer.totals_only = true,
            Some("-h" | "--help") => {
                return writeln!(printer.out, "{USAGE}").map(|()| Status::Clean);
            }
            Some(option) if option.starts_with('-') => {
                return printer.refuse(format_args!("there is no option {option}\n\n{USAGE}"));
            }
            _ => files.push(PathBuf::from(argument)),
        }
    }
    if files.is_empty() {
        return printer.sample();
    }
    files.iter().try_fold(Status::Clean, |worst, file| Ok(worst.max(printer.file(file)?)))
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    messages: &'a mut dyn Write,
    totals_only: bool,
}

impl Printer<'_> {
    fn sample(&mut self) -> io::Result<Status> {
        if self.totals_only {
            return self.tokens("sample.rs", rust::Token::lexer(SAMPLE));
        }
        writeln!(self.out, "{SAMPLE}")?;
        let status = self.tokens("sample.rs", rust::Token::lexer(SAMPLE))?;
        let states = rust::Token::STATES;
        writeln!(
            self.out,
            "The Rust lexer has {} NFA states, {} DFA states, and {} once minimal.",
            states.nfa, states.dfa, states.minimal
        )?;
        Ok(status)
    }

    fn file(&mut self, path: &Path) -> io::Result<Status> {
        let name = &path.display().to_string();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let lex: fn(&mut Self, &str, &str) -> io::Result<Status> = match extension.to_str() {
            Some("c" | "h") => |to, name, text| to.tokens(name, c::Token::lexer(text)),
            Some("json") => |to, name, text| to.tokens(name, json::Token::lexer(text)),
            Some("py" | "pyi") => |to, name, text| to.tokens(name, python::Token::lexer(text)),
            Some("rs") => |to, name, text| to.tokens(name, rust::Token::lexer(text)),
            _ => {
                return self.refuse(format_args!("{name} is not a .c, .h, .json, .py or .rs file"));
            }
        };
        match std::fs::read(path).map(|bytes| decode::decode(&bytes)) {
            Ok(Ok(text)) => lex(self, name, &text),
            Ok(Err(decode::Undecodable { before, reason })) => {
                let position = Position::of(&before, before.len(), Unit::Chars);
                self.message(format_args!("{name}:{position}: error: {reason}"))?;
                Ok(Status::Errors)
            }
            Err(error) => self.refuse(format_args!("cannot read {name}: {error}")),
        }
    }

    fn tokens<'src, T>(&mut self, name: &str, lexer: Lexer<'src, T>) -> io::Result<Status>
    where
        T: Lex<'src, Input = str, Error: Display>,
    {
        let text = lexer.input();
        let lines = LineIndex::new(text);
        let (mut tokens, mut errors) = (0, 0);
        for item in lexer {
            match item {
                Ok((token, span)) => {
                    tokens += 1;
                    if !self.totals_only {
                        let position = lines.position(span.start, Unit::Chars).to_string();
                        let kind = format!("{:?}", token.kind());
                        writeln!(self.out, "{position:<8} {kind:<14} {:?}", &text[span])?;
                    }
                }
                Err(error) => {
                    errors += 1;
                    let position = lines.position(error.span().start, Unit::Chars);
                    self.message(format_args!("{name}:{position}: error: {error}"))?;
                }
            }
        }
        writeln!(self.out, "{name}: {}, {}", count(tokens, "token"), count(errors, "error"))?;
        Ok(if errors == 0 { Status::Clean } else { Status::Errors })
    }

    fn refuse(&mut self, reason: impl Display) -> io::Result<Status> {
        self.message(format_args!("error: {reason}")).map(|()| Status::Refused)
    }

    fn message(&mut self, message: impl Display) -> io::Result<()> {
        // On a terminal, the message then stands among the tokens where it belongs.
        self.out.flush()?;
        self.messages.write_all(format!("{message}\n").as_bytes())
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
