//! The commands and options, as the command line gives them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{
    ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint,
};
use lexgen_core::Limit;

const ABOUT_SOURCES: &str = "\
A source is `-e REGEX`, a transition table, a list of edges, JSON, a JFLAP, DOT or Mermaid file,
a .rs file with `lexer!` in it, or `-` for standard input.
The exit status is 0 for yes, 1 for no, and 2 for an error.

Examples:
  lexgen dfa -e '(a|b)*abb' --steps     work the subset construction
  lexgen min homework.jff -o min.svg    draw the minimal DFA
  lexgen equiv mine.tsv -e '(ab)*'      compare, or get a word that differs
  lexgen stats src/lexer.rs             see what each rule costs
  lexgen tokens src/lexer.rs input.txt  try a lexer without compiling it";

/// See each stage of a lexer, convert any automaton, and compare state counts
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = ABOUT_SOURCES, arg_required_else_help = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Write to this file, whose extension gives the format
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    pub output: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the Thompson NFA, or any automaton as an NFA
    #[command(
        after_help = "Examples:\n  lexgen nfa -e '(a|b)*abb'\n  lexgen nfa table.tsv --remove-epsilon closure\n  lexgen nfa table.tsv -o table.jff"
    )]
    Nfa {
        #[command(flatten)]
        sources: Sources,
        /// Remove the ε-moves
        #[arg(long, value_name = "METHOD")]
        remove_epsilon: Option<Removal>,
        #[command(flatten)]
        shape: Shape,
    },
    /// Print each state's ε-closure
    #[command(after_help = "Example:\n  lexgen closure -e 'a*b*'")]
    Closure {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        listing: Listing,
    },
    /// Print the DFA of the subset construction
    #[command(
        after_help = "Examples:\n  lexgen dfa -e '(a|b)*abb' --steps\n  lexgen dfa nfa.jff --complete --format markdown"
    )]
    Dfa(Stage),
    /// Print the minimal DFA
    #[command(
        after_help = "Examples:\n  lexgen min dfa.csv --steps\n  lexgen min lexer.rs --mode Comment -o comment.svg"
    )]
    Min(Stage),
    /// Print an equivalent regex
    #[command(
        after_help = "Examples:\n  lexgen regex dfa.jff\n  lexgen regex --textbook table.tsv"
    )]
    Regex(Sources),
    /// Run a word, and print its path
    #[command(
        override_usage = "lexgen run [OPTIONS] <SOURCE|-e REGEX> <WORD>",
        after_help = "Examples:\n  lexgen run -e '(a|b)*abb' babb\n  lexgen run turnstile.csv 'coin push'\n  lexgen run number.jff -- -12"
    )]
    Run {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        listing: Listing,
    },
    /// Say whether two sources accept the same words, or print a shortest that differs
    #[command(
        after_help = "Examples:\n  lexgen equiv -e '(a|b)*' -e '(a*b*)*'\n  lexgen equiv answer.jff key.tsv --format json"
    )]
    Equiv {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        listing: Listing,
    },
    /// Print the product automaton of two sources
    #[command(after_help = "Example:\n  lexgen product -e '[a-z]+' -e 'if|else' --op minus")]
    Product {
        #[command(flatten)]
        sources: Sources,
        /// Which words the product accepts
        #[arg(long)]
        op: Op,
        /// Show the dead state
        #[arg(long)]
        complete: bool,
        #[command(flatten)]
        shape: Shape,
    },
    /// Count the states of any number of sources, and of each mode and rule of a lexer
    #[command(
        after_help = "Examples:\n  lexgen stats -e '(a|b)*abb' -e '(a|b)*a(a|b){7}'\n  lexgen stats src/lexer.rs"
    )]
    Stats {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        listing: Listing,
    },
    /// Print the tokens of a file, without compiling the lexer
    #[command(
        after_help = "Examples:\n  lexgen tokens src/lexer.rs input.txt\n  echo 'let x = 1' | lexgen tokens src/lexer.rs -"
    )]
    Tokens {
        #[command(flatten)]
        lexers: Lexers,
        /// The text to lex, or `-`
        file: PathBuf,
        /// Also print the text that `_` rules skip
        #[arg(long)]
        skipped: bool,
        #[command(flatten)]
        listing: Listing,
    },
    /// Print the macro's errors and warnings for a file
    #[command(
        after_help = "Examples:\n  lexgen check src/lexer.rs\n  lexgen check src/lexer.rs --uncovered"
    )]
    Check {
        #[command(flatten)]
        lexers: Lexers,
        /// Also print the characters that start no token, and the tokens that can be left unfinished
        #[arg(long)]
        uncovered: bool,
        /// Give up that search past this many states [default: 1000000]
        #[arg(long, value_name = "STATES", requires = "uncovered", value_parser = count(1))]
        limit: Option<usize>,
    },
    /// Say whether two lexers give the same tokens, or print a shortest input that differs
    #[command(
        after_help = "Examples:\n  lexgen diff old.rs new.rs\n  git show HEAD:src/lexer.rs | lexgen diff - src/lexer.rs\n  lexgen diff with_logos.rs ported.rs --valid"
    )]
    Diff(Diff),
    /// Print short inputs that between them take every move of a lexer's minimal DFAs
    #[command(
        after_help = "Examples:\n  lexgen samples src/lexer.rs\n  lexgen samples src/lexer.rs --dir fuzz/corpus/lexer"
    )]
    Samples(Samples),
    /// Print the Rust that the macro would emit
    #[command(
        after_help = "Examples:\n  lexgen generate src/lexer.rs -o generated.rs\n  lexgen generate --standalone tokens.rs -o src/lexer.rs"
    )]
    Generate(Generate),
    /// Print an enum with `#[derive(Logos)]` as a `lexer!` that gives the same tokens
    #[command(after_help = "Example:\n  lexgen import src/lexer.rs")]
    Import {
        #[command(flatten)]
        lexers: Lexers,
        /// Give up the check of the tokens past this many states [default: 1000000]
        #[arg(long, value_name = "STATES", value_parser = count(1))]
        limit: Option<usize>,
    },
    /// Write one HTML page with every stage; for a lexer, also with a file's tokens and each rule
    #[command(
        override_usage = "lexgen report [OPTIONS] <SOURCE|-e REGEX>\n       lexgen report [OPTIONS] <LEXER.rs> [FILE]",
        after_help = "Examples:\n  lexgen report src/lexer.rs input.txt -o lexer.html\n  lexgen report -e '(a|b)*abb' -o abb.html\n  lexgen report -e '(a|b)*abb' -o abb.svg     one picture of the three stages"
    )]
    Report {
        #[command(flatten)]
        sources: Sources,
        /// Draw at most this many states in each diagram [default: 60]
        #[arg(long, value_name = "STATES", value_parser = count(1))]
        draw: Option<usize>,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(lexgen completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Stage {
    #[command(flatten)]
    pub sources: Sources,
    /// Print the working first
    #[arg(long)]
    pub steps: bool,
    /// Show the dead state
    #[arg(long)]
    pub complete: bool,
    #[command(flatten)]
    pub shape: Shape,
}

#[derive(Args)]
pub struct Sources {
    /// A table, a list of edges, a .jff, .json, .dot, .mmd or .rs file, or `-`
    #[arg(value_name = "SOURCE", value_hint = ValueHint::FilePath)]
    files: Vec<OsString>,
    /// A regex, as a source
    #[arg(short = 'e', long = "regex", value_name = "REGEX", allow_hyphen_values = true)]
    regexes: Vec<String>,
    /// Both of the above, in the order given.
    #[arg(skip)]
    pub given: Vec<Given>,
    /// In regexes, `+` is choice, `ε` is empty, and spaces mean nothing
    #[arg(long, help_heading = "Reading sources")]
    pub textbook: bool,
    /// Regexes read bytes, not characters
    #[arg(long, help_heading = "Reading sources")]
    pub bytes: bool,
    /// `digit` is a class; and in JFLAP files `a,b` is a choice, and `λ` an empty move
    #[arg(long, help_heading = "Reading sources")]
    pub as_meant: bool,
    /// The start state of a file's automaton
    #[arg(
        long,
        value_name = "STATE",
        help_heading = "Reading sources",
        allow_negative_numbers = true
    )]
    pub start: Option<Vec<String>>,
    /// Its accepting states, as in `q1,q2`
    #[arg(
        long,
        value_name = "STATES",
        help_heading = "Reading sources",
        allow_negative_numbers = true
    )]
    pub accept: Option<Vec<String>>,
    /// The symbols that `Σ` stands for, as in `01`, `a-z` or `coin,push`
    #[arg(long, value_name = "SYMBOLS", help_heading = "Reading sources")]
    pub alphabet: Option<String>,
    /// In a .rs file, take the lexer whose enum has this name
    #[arg(long, value_name = "NAME", help_heading = "Reading sources")]
    pub lexer: Option<String>,
    /// In a lexer, take this mode
    #[arg(long, value_name = "NAME", help_heading = "Reading sources")]
    pub mode: Option<String>,
    /// In a lexer, take only the rules for this token
    #[arg(long, value_name = "NAME", help_heading = "Reading sources")]
    pub rule: Option<String>,
    /// Refuse an automaton larger than this [default: 1000000, or a lexer's own]
    #[arg(long, value_name = "STATES", help_heading = "Reading sources", value_parser = count(1))]
    pub limit: Option<usize>,
}

#[derive(Clone)]
pub enum Given {
    Regex(String),
    File(OsString),
}

#[derive(Args)]
pub struct Lexers {
    /// A Rust file with `lexer!` in it, or `-`
    #[arg(value_name = "LEXER.rs")]
    pub source: PathBuf,
    /// Take the lexer whose enum has this name
    #[arg(long, value_name = "NAME")]
    pub lexer: Option<String>,
}

#[derive(Args)]
pub struct Diff {
    /// A Rust file with the lexer as it was, or `-`
    #[arg(value_name = "OLD.rs")]
    pub old: PathBuf,
    /// One with the lexer as it is now
    #[arg(value_name = "NEW.rs")]
    pub new: PathBuf,
    /// Take the lexer whose enum has this name; given twice, the old and then the new
    #[arg(long, value_name = "NAME")]
    pub lexer: Vec<String>,
    /// Compare only the inputs that the old lexer lexes without an error
    #[arg(long)]
    pub valid: bool,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub listing: Listing,
}

#[derive(Args)]
pub struct Samples {
    #[command(flatten)]
    pub lexers: Lexers,
    /// Write each input to a file of its own, in this new or empty folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "format", value_hint = ValueHint::DirPath)]
    pub dir: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub listing: Listing,
}

/// Where a search for inputs starts, and when it gives up.
#[derive(Args)]
pub struct Search {
    /// Start in this mode [default: Main]
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Give up the search past this many states [default: 1000000]
    #[arg(long, value_name = "STATES", value_parser = count(1))]
    limit: Option<usize>,
}

impl Search {
    pub fn limit(&self) -> Limit {
        self.limit.map_or_else(Limit::default, Limit::new)
    }
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub lexers: Lexers,
    /// Print the whole file with the part of the runtime that it uses, so that it needs no dependency
    #[arg(long)]
    pub standalone: bool,
    /// The runtime's Cargo features, beside `std`
    #[arg(long, requires = "standalone", value_delimiter = ',', value_parser = ["alloc", "std", "bulk", "forbid_unsafe"])]
    pub features: Vec<String>,
    /// Leave out the runtime's feature `std`
    #[arg(long, requires = "standalone")]
    pub no_default_features: bool,
    /// Refuse an automaton larger than this [default: the lexer's own limit]
    #[arg(long, value_name = "STATES", value_parser = count(1))]
    pub limit: Option<usize>,
}

/// How an automaton is printed.
#[derive(Args)]
pub struct Shape {
    /// How to print the automaton [default: table]
    #[arg(short, long)]
    pub format: Option<Format>,
    /// Draw at most this many states [default: 60; in DOT, all]
    #[arg(long, value_name = "STATES", value_parser = count(1))]
    pub draw: Option<usize>,
}

/// How anything else is printed.
#[derive(Args)]
pub struct Listing {
    /// How to print the answer [default: table]
    #[arg(short, long)]
    pub format: Option<ListFormat>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Dot,
    Svg,
    Mermaid,
    Jff,
    Markdown,
    Rust,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ListFormat {
    Table,
    Json,
    Markdown,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Removal {
    /// Move to closure(move(closure(q), a))
    Closure,
    /// Copy the moves of closure(q) to q, and start in all of the start's closure
    Copy,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Op {
    And,
    Or,
    Minus,
}

fn count(least: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=Limit::MAX.states() as u64)
}

/// Parses the command line, or exits with help or an error.
pub fn parse() -> Cli {
    let matches = Cli::command().get_matches();
    let mut cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let (Some(sources), Some((_, matches))) = (cli.command.sources(), matches.subcommand()) {
        sources.put_in_order(matches);
    }
    cli
}

impl Command {
    /// The files that it reads.
    pub fn inputs(&mut self) -> Vec<PathBuf> {
        let file = |given: &Given| match given {
            Given::File(path) => Some(path.into()),
            Given::Regex(_) => None,
        };
        match self {
            Self::Tokens { lexers, file, .. } => vec![lexers.source.clone(), file.clone()],
            Self::Diff(Diff { old, new, .. }) => vec![old.clone(), new.clone()],
            Self::Samples(Samples { lexers, .. })
            | Self::Check { lexers, .. }
            | Self::Import { lexers, .. }
            | Self::Generate(Generate { lexers, .. }) => vec![lexers.source.clone()],
            // The last argument of `run` is a word.
            Self::Run { sources, .. } => sources.given.iter().take(1).filter_map(file).collect(),
            _ => self.sources().iter().flat_map(|all| &all.given).filter_map(file).collect(),
        }
    }

    fn sources(&mut self) -> Option<&mut Sources> {
        match self {
            Self::Nfa { sources, .. }
            | Self::Closure { sources, .. }
            | Self::Dfa(Stage { sources, .. })
            | Self::Min(Stage { sources, .. })
            | Self::Regex(sources)
            | Self::Run { sources, .. }
            | Self::Equiv { sources, .. }
            | Self::Product { sources, .. }
            | Self::Stats { sources, .. }
            | Self::Report { sources, .. } => Some(sources),
            Self::Tokens { .. }
            | Self::Diff(_)
            | Self::Samples(_)
            | Self::Check { .. }
            | Self::Generate(_)
            | Self::Import { .. }
            | Self::Completions { .. } => None,
        }
    }
}

impl Sources {
    fn put_in_order(&mut self, matches: &ArgMatches) {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = places("files").zip(self.files.drain(..).map(Given::File));
        let regexes = places("regexes").zip(self.regexes.drain(..).map(Given::Regex));
        let mut given: Vec<(usize, Given)> = files.chain(regexes).collect();
        given.sort_by_key(|(place, _)| *place);
        self.given = given.into_iter().map(|(_, source)| source).collect();
    }

    pub fn limit(&self) -> Limit {
        self.limit.map_or_else(Limit::default, Limit::new)
    }
}
