//! `generate`: the Rust that the macro would emit, alone or with the runtime.

use std::io;

use anyhow::{Result, anyhow};
use lexgen_codegen::internals::text::{tokens, walk};
use lexgen_codegen::internals::{Runtime, format, standalone, with_large_stack};

use super::printer::Printer;
use crate::args::{Generate, Lexers};
use crate::console::{self, Paint};
use crate::input::read_text;
use crate::rust::RustFile;

pub fn generate(args: &Generate, out: &mut Printer) -> Result<()> {
    let Lexers { source, lexer } = &args.lexers;
    let code = with_large_stack(|| {
        let file = RustFile::within(source, read_text(source)?, lexer.as_deref(), args.limit)?;
        file.insist().map_err(|error| match args.limit {
            Some(limit) => {
                anyhow!("{error} with `--limit {limit}`, which overrules the lexer's own")
            }
            None => error,
        })?;
        let features = &features(args, &file.text);
        let runtime = Runtime { files: lexgen::support::SOURCES, features };
        let code = console::during("generating", || match args.standalone {
            true => standalone(&file.text, &file.models, &runtime),
            false => format(&file.text, &file.models),
        });
        code.map_err(|diagnostic| {
            console::say(file.render(&diagnostic, Paint::of(&io::stderr())).trim_end());
            anyhow!("no code is generated for {}", file.name)
        })
    })??;
    out.print(&code)
}

/// The runtime's features, with those that they imply.
fn features<'a>(args: &'a Generate, source: &str) -> Vec<&'a str> {
    let mut features: Vec<&str> = args.features.iter().map(String::as_str).collect();
    features.extend((!args.no_default_features).then_some("std"));
    if features.contains(&"std") || features.contains(&"bulk") {
        features.push("alloc");
    }
    if args.standalone && !features.contains(&"forbid_unsafe") && forbids_unsafe(source) {
        console::note(
            "the file forbids unsafe code, so the runtime has the feature `forbid_unsafe`",
        );
        features.push("forbid_unsafe");
    }
    features
}

fn forbids_unsafe(source: &str) -> bool {
    let mut forbids = false;
    walk(tokens(source), |cursor, around| {
        let in_forbid = around.last().is_some_and(|list| list.has(-1, &["forbid"]));
        forbids |= in_forbid && cursor.has(0, &["unsafe_code"]);
        !around.is_empty() || cursor.has(-2, &["#", "!", "["])
    });
    forbids
}
