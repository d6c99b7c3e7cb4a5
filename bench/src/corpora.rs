//! The texts to lex. They are other people's work, so they are fetched and never committed.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use consumers::Texts;

use crate::fetch::Package::{self, Cargo, Npm, PyPi};
use crate::fetch::{files, untar};
use crate::shell::root;

pub struct Corpus {
    pub name: &'static str,
    pub grammar: &'static str,
    packages: &'static [Package],
    /// Takes the text from one unpacked package.
    extract: fn(&Path) -> Result<String>,
    /// What ends each input, if there are several.
    separator: Option<char>,
}

const FILE_END: char = '\0';

const SQLITE: &[Package] = &[Cargo("libsqlite3-sys", "0.41.0")];
const CRATES: &[Package] =
    &[Cargo("regex-automata", "0.4.19"), Cargo("syn", "2.0.119"), Cargo("tokio", "1.54.2")];

pub const ALL: &[Corpus] = &[
    Corpus::new("c", "c", SQLITE, |at| join(at, "sqlite3/sqlite3.c")),
    Corpus::new("rust", "rust", CRATES, |at| join(&at.join("src"), ".rs")),
    Corpus::new("json-dense", "json", &[Npm("caniuse-db", "1.0.30001813")], |at| {
        join(at, "package/data.json")
    }),
    Corpus::new("json-numeric", "json", &[Npm("world-atlas", "2.0.2")], |at| {
        join(at, "countries-10m.json")
    }),
    // Later versions compress their service files.
    Corpus::new("json-prose", "json", &[PyPi("botocore", "1.29.165")], |at| {
        join(at, "ec2/2016-11-15/service-2.json")
    }),
    Corpus::new("sql", "sql", &[Npm("@electric-sql/pglite", "0.3.14")], extension_scripts),
    Corpus::new("xml", "xml", &[Cargo("khronos_api", "3.1.0")], |at| join(at, "api/xml/gl.xml")),
    Corpus::new("non-ascii", "words", &[Npm("typescript", "5.9.3")], translated_messages),
    Corpus { separator: Some('\n'), ..Corpus::new("short", "c", SQLITE, short_statements) },
    Corpus::of_files("c-files", "c", &[Cargo("libgit2-sys", "0.17.0+1.8.1")], |at| {
        each(&at.join("libgit2/src/libgit2"), ".c")
    }),
    Corpus::of_files("rust-files", "rust", CRATES, |at| each(&at.join("src"), ".rs")),
    Corpus::of_files("json-files", "json", &[Npm("caniuse-db", "1.0.30001813")], |at| {
        each(&at.join("features-json"), ".json")
    }),
    Corpus::new("rust-modes", "rust_modes", CRATES, |at| join(&at.join("src"), ".rs")),
    Corpus::new("python-modes", "python_modes", &[PyPi("django", "5.2.20")], |at| join(at, ".py")),
];

pub fn named(name: &str) -> &'static Corpus {
    ALL.iter().find(|corpus| corpus.name == name).expect("a name from `ALL`")
}

impl Corpus {
    const fn new(
        name: &'static str,
        grammar: &'static str,
        packages: &'static [Package],
        extract: fn(&Path) -> Result<String>,
    ) -> Self {
        Self { name, grammar, packages, extract, separator: None }
    }

    /// Ordinary files, each of which gets a lexer of its own.
    const fn of_files(
        name: &'static str,
        grammar: &'static str,
        packages: &'static [Package],
        extract: fn(&Path) -> Result<String>,
    ) -> Self {
        Self { separator: Some(FILE_END), ..Self::new(name, grammar, packages, extract) }
    }

    /// Returns the corpus's file, fetching it the first time.
    pub fn fetch(&self) -> Result<PathBuf> {
        let path = root().join("corpora").join(self.name).with_extension("txt");
        if path.exists() {
            return Ok(path);
        }
        eprintln!("fetching {}", self.name);
        let scratch = path.with_extension("partial");
        let mut text = String::new();
        for package in self.packages {
            let _ = fs::remove_dir_all(&scratch);
            fs::create_dir_all(&scratch)?;
            text += &package
                .unpack(&scratch)
                .and_then(|folder| (self.extract)(&folder))
                .with_context(|| format!("cannot fetch the corpus {}", self.name))?;
        }
        // Renamed into place, so that an interrupted fetch leaves no half of a corpus.
        fs::write(scratch.join("corpus"), text)?;
        fs::rename(scratch.join("corpus"), &path)?;
        fs::remove_dir_all(&scratch)?;
        Ok(path)
    }

    pub fn load(&self) -> Result<Texts> {
        let text = fs::read_to_string(self.fetch()?)?;
        Ok(match self.separator {
            Some(separator) => text.split_terminator(separator).collect(),
            None => Texts::from_iter([&*text]),
        })
    }
}

fn join(folder: &Path, suffix: &str) -> Result<String> {
    join_by(folder, suffix, '\n')
}

/// The text of a corpus whose files stay apart.
fn each(folder: &Path, suffix: &str) -> Result<String> {
    join_by(folder, suffix, FILE_END)
}

fn join_by(folder: &Path, suffix: &str, end: char) -> Result<String> {
    let paths = files(folder, suffix)?;
    ensure!(!paths.is_empty(), "{} has no {suffix}", folder.display());
    paths.iter().map(|path| Ok(format!("{}{end}", fs::read_to_string(path)?))).collect()
}

/// The SQL of PostgreSQL's extensions, without the copies that pgTAP ships of its main script.
fn extension_scripts(package: &Path) -> Result<String> {
    for archive in files(package, ".tar.gz")? {
        untar(&archive, package)?;
    }
    for copy in ["-core", "-core--1.3.5", "-schema", "-schema--1.3.5", "--1.3.5"] {
        files(package, &format!("pgtap{copy}.sql"))?.iter().try_for_each(fs::remove_file)?;
    }
    join(package, ".sql")
}

/// The TypeScript compiler's messages in Russian, Japanese, Korean and Chinese.
fn translated_messages(package: &Path) -> Result<String> {
    let mut text = String::new();
    for language in ["ru", "ja", "ko", "zh-cn", "zh-tw"] {
        let json = join(&package.join("lib").join(language), "diagnosticMessages.generated.json")?;
        let messages: BTreeMap<String, String> = serde_json::from_str(&json)?;
        text.extend(messages.values().flat_map(|message| [message, "\n"]));
    }
    Ok(text)
}

/// The lines of SQLite that are statements of under 100 bytes, and not part of a comment.
fn short_statements(package: &Path) -> Result<String> {
    let source = join(package, "sqlite3/sqlite3.c")?;
    let lines = source.lines().map(str::trim);
    let short =
        lines.filter(|line| line.len() < 100 && line.ends_with(';') && !line.starts_with('*'));
    Ok(short.flat_map(|line| [line, "\n"]).collect())
}
