//! Reads the README and the manual, for the build script and for the tests.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub struct Page {
    pub path: PathBuf,
    pub text: String,
}

/// A fenced block of code.
pub struct Block {
    /// Where the word after the opening fence lies in the page.
    pub language: Range<usize>,
    /// The file that a comment just above the block names: `<!-- from PATH -->`.
    pub source: Option<PathBuf>,
    /// From fence to fence.
    pub range: Range<usize>,
}

/// The README, and every page in `docs/`.
pub fn pages() -> Vec<Page> {
    let listed = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = listed.filter(|path| path.extension() == Some("md".as_ref())).collect();
    paths.push(root().join("README.md"));
    paths.sort();
    paths.into_iter().map(Page::read).collect()
}

impl Page {
    pub fn read(path: PathBuf) -> Self {
        Self { text: fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), path }
    }

    pub fn events(&self) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
        Parser::new_ext(&self.text, Options::ENABLE_TABLES).into_offset_iter()
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.events().filter_map(|(event, range)| {
            let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) = event else {
                return None;
            };
            let start = range.start + self.text[range.clone()].find(|c| c != '`' && c != '~')?;
            let above = self.text[..range.start].trim_end().lines().last().unwrap_or("");
            let source = above.strip_prefix("<!-- from ").and_then(|c| c.strip_suffix(" -->"));
            let source = source.map(|path| root().join(path));
            Some(Block { language: start..start + language.len(), source, range })
        })
    }
}
