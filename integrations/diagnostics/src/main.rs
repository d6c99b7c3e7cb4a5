//! Shows lexing errors with their source lines, through annotate-snippets.
//!
//! `cargo run -p with-diagnostics`

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

lexgen::lexer! {
    enum Token {
        _ = r"\s+",
        Equals = "=",
        Name = r"\p{XID_Start}\p{XID_Continue}*",
        Int = r"[0-9]+",
        String = r#""([^"\\\n]|\\["\\n])*""#,
        _ = "/*" -> push(Comment),
        mode Comment {
            _ = "/*" -> push(Comment),
            _ = "*/" -> pop,
            _ = r"[^*/]+|[*/]",
        }
    }
}

const SAMPLE: &str = "größe = 4 €\nname = \"a\\qb\nx = 1 /* one /* two */";

fn render(error: &lexgen::Error, path: &str, source: &str, renderer: &Renderer) -> String {
    let mut snippet = Snippet::source(source).path(path);
    snippet = snippet.annotation(AnnotationKind::Primary.span(error.span()));
    if error.expected().next().is_some() {
        let stop = AnnotationKind::Context.span(error.scan_end()..error.scan_end());
        snippet = snippet.annotation(stop.label("the token cannot go on from here"));
    }
    renderer.render(&[Level::ERROR.primary_title(error.to_string()).element(snippet)])
}

fn report(path: &str, source: &str, renderer: &Renderer) -> Vec<String> {
    let mut lexer = Token::lexer(source);
    let mut messages = Vec::new();
    while let Some(item) = lexer.next() {
        if let Err(error) = item {
            messages.push(render(&error, path, source, renderer));
            // Going on from where the scan stopped gives one message for a broken token.
            lexer.seek(error.scan_end().max(error.span().end)).expect("both are boundaries");
        }
    }
    messages
}

fn main() {
    let colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    println!("{}", report("sample.txt", SAMPLE, &renderer).join("\n\n"));
}

#[test]
fn each_error_is_shown_under_its_source_line() {
    let shown = report("sample.txt", SAMPLE, &Renderer::plain()).join("\n\n");
    assert_eq!(shown, include_str!("sample.out").trim_end());
}
