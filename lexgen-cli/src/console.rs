//! Standard output and error: colour, closed pipes, and progress.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use lexgen_core::{RegexTooLong, TooLarge};

/// Whether text is to be coloured.
#[derive(Clone, Copy)]
pub struct Paint(pub bool);

impl Paint {
    pub fn of(stream: &impl IsTerminal) -> Self {
        let forbidden = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self(is_screen(stream) && !forbidden)
    }

    fn with(self, style: Style, text: &str) -> String {
        if self.0 { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    pub fn bold(self, text: &str) -> String {
        self.with(Style::new().bold(), text)
    }

    /// Green for yes and red for no.
    pub fn verdict(self, yes: bool, text: &str) -> String {
        self.with(if yes { AnsiColor::Green } else { AnsiColor::Red }.on_default().bold(), text)
    }
}

fn is_screen(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub fn say(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn labelled(colour: AnsiColor, label: &str, message: &str) {
    say(&format!(
        "{}: {message}",
        Paint::of(&io::stderr()).with(colour.on_default().bold(), label)
    ));
}

pub fn error(error: &anyhow::Error) {
    labelled(AnsiColor::Red, "error", &format!("{error:#}"));
    let too_long = error.downcast_ref::<RegexTooLong>().is_some_and(|error| !error.too_deep);
    if too_long || error.chain().any(|cause| cause.is::<TooLarge>()) {
        note("`--limit STATES` raises the limit");
    }
}

static DEFERRED: Mutex<Option<anyhow::Error>> = Mutex::new(None);

/// Lets the command go on and print what it can. It then fails with the first such error.
pub fn fail_later(error: anyhow::Error) {
    DEFERRED.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
}

pub fn deferred_failure() -> Option<anyhow::Error> {
    DEFERRED.lock().unwrap_or_else(PoisonError::into_inner).take()
}

pub fn warning(message: &str) {
    labelled(AnsiColor::Yellow, "warning", message);
}

pub fn note(message: &str) {
    labelled(AnsiColor::Cyan, "note", message);
}

/// Does `work`. If it takes long and standard error is a terminal, a line there counts the seconds.
pub fn during<T>(what: &str, work: impl FnOnce() -> T) -> T {
    if !is_screen(&io::stderr()) {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (began, mut width) = (Instant::now(), 0);
            while done.recv_timeout(Duration::from_millis(500)) == Err(RecvTimeoutError::Timeout) {
                let line = format!("{what}… {:.1} s", began.elapsed().as_secs_f32());
                width = line.len();
                let _ = write!(io::stderr(), "\r{line}");
            }
            if width > 0 {
                let _ = write!(io::stderr(), "\r{:width$}\r", "");
            }
        });
        let _working = working;
        work()
    })
}

/// Where a result goes.
pub enum Out {
    Stdout(BufWriter<io::Stdout>),
    /// Nobody reads any more. That is no error, and the exit status still gives the answer.
    Closed,
    /// Written at the end, so that a failed command leaves an old file as it was.
    File(PathBuf, String),
}

impl Out {
    pub fn new(path: Option<PathBuf>) -> Self {
        match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => Self::File(path, String::new()),
            None => Self::Stdout(BufWriter::new(io::stdout())),
        }
    }

    pub fn paint(&self) -> Paint {
        if let Self::Stdout(out) = self { Paint::of(out.get_ref()) } else { Paint(false) }
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        if let Self::File(_, whole) = self {
            whole.push_str(text);
        }
        self.with_stdout(|out| out.write_all(text.as_bytes()))
    }

    /// Shows what is printed so far, before something is said on standard error.
    pub fn flush(&mut self) -> Result<()> {
        self.with_stdout(Write::flush)
    }

    pub fn finish(mut self) -> Result<()> {
        match &self {
            Self::File(path, text) => std::fs::write(path, text)
                .with_context(|| format!("cannot write {}", path.display())),
            _ => self.flush(),
        }
    }

    fn with_stdout(
        &mut self,
        act: impl FnOnce(&mut BufWriter<io::Stdout>) -> io::Result<()>,
    ) -> Result<()> {
        let Self::Stdout(out) = self else { return Ok(()) };
        match act(out) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => *self = Self::Closed,
            result => result.context("cannot write the output")?,
        }
        Ok(())
    }
}
