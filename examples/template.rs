//! A template language, lexed by rules alone. Text holds `${code}`, code holds strings, and those
//! hold `${code}` again, to any depth.
//!
//! ```text
//! cargo run --example template -- 'Hi, ${ name | or("guest ${ id }") }!'
//! ```

use std::io::{self, Write};
use std::process::ExitCode;

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Token<'src> {
        Text(&'src str) = r"[^$\\]+",
        use Markup,

        mode Markup {
            Open = "${" -> push(Code),
            _ = "$(*" -> push(Comment),
            Text(&'src str) = "$",
            // An escape stands for the character after the backslash.
            Text(&'src str) = "\\" (r"(?s)." as _),
        }
        mode Code {
            _ = r"\s+",
            // Braces in code nest, so that the right one ends it.
            Open = "{" -> push(Code),
            Close = "}" -> pop,
            OpenQuote = '"' -> push(String),
            Name(&'src str) = r"[\p{XID_Start}_]\p{XID_Continue}*",
            Number(u64) = r"[0-9]+",
            Symbol(char) = r"[-+*/.,:|()\[\]]",
        }
        mode String {
            CloseQuote = '"' -> pop,
            Text(&'src str) = r#"[^"$\\]+"#,
            use Markup,
        }
        mode Comment {
            _ = "(*" -> push(Comment),
            _ = "*)" -> pop,
            _ = r"[^(*]+|[(*]",
        }
    }
}

const SAMPLE: &str =
    r#"Dear ${ name | or("guest ${ { id: 7 }.id }") },$(* a (* nested *) note *) you owe \${5}."#;

/// Prints the tokens, indented by their depth, and returns whether there was no error.
fn print(template: &str, out: &mut impl Write) -> io::Result<bool> {
    let (mut depth, mut clean) = (0, true);
    writeln!(out, "{template}\n")?;
    for item in Token::lexer(template) {
        match item {
            Ok((token, _)) => {
                depth -= usize::from(matches!(token, Token::Close | Token::CloseQuote));
                writeln!(out, "{}{token:?}", "  ".repeat(depth))?;
                depth += usize::from(matches!(token, Token::Open | Token::OpenQuote));
            }
            Err(error) => {
                let position =
                    lexgen::Position::of(template, error.span().start, lexgen::Unit::Chars);
                eprintln!("{position}: error: {error}");
                clean = false;
            }
        }
    }
    Ok(clean)
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let template = argument.as_ref().map_or(SAMPLE.into(), |text| text.to_string_lossy());
    match print(&template, &mut io::stdout()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) | Err(_) => ExitCode::FAILURE,
    }
}

#[cfg(test)]
mod tests {
    use super::Token::{self, *};

    fn tokens(template: &str) -> Vec<Token<'_>> {
        Token::lexer(template).map(|item| item.unwrap().0).collect()
    }

    #[test]
    fn strings_and_code_nest() {
        let inner = [OpenQuote, Text("b}"), Open, Open, Number(1), Close, Close, CloseQuote];
        let expected =
            [&[Text("a"), Open, Name("f"), Symbol('|')], &inner[..], &[Close, Text("\"}")]];
        assert_eq!(tokens(r#"a${ f | "b}${{1}}" }"}"#), expected.concat());
    }

    #[test]
    fn escapes_and_lone_dollars_are_text() {
        assert_eq!(
            tokens(r"\${a}$5\\"),
            [Text("$"), Text("{a}"), Text("$"), Text("5"), Text("\\")]
        );
    }

    #[test]
    fn comments_nest() {
        assert_eq!(tokens("a$(* (* ${ *) **)b"), [Text("a"), Text("b")]);
    }

    #[test]
    fn the_innermost_opener_is_blamed_for_an_early_end() {
        let errors: Vec<_> = Token::lexer(r#"${ "ab"#).filter_map(Result::err).collect();
        assert_eq!(errors.iter().map(lexgen::Error::span).collect::<Vec<_>>(), vec![3..6]);
    }

    #[test]
    fn the_sample_is_valid() {
        assert!(super::print(super::SAMPLE, &mut Vec::new()).unwrap());
    }
}
