//! What an error says.

use lexgen::{Error, lexer};

lexer! {
    type Error = &'static str;
    #[derive(Debug)]
    enum Token {
        _ = " ",
        Text = r#""[^"\n]*""#,
        Arrow = "->",
        Minus = "-=",
        Byte(u8) = r"[0-9]+",
        Call = "f" if next("("),
        _ = "<!" r"[^>]*" ">",
        Reserved = "goto" => |_| Err("`goto` is reserved"),
        A = "@a", B = "@b", C = "@c", D = "@d", E = "@e",
        _ = "{" -> push(Block),
        _ = "}" -> pop,
        mode Block {}
    }
}

fn first(input: &str) -> Error<&'static str> {
    Token::lexer(input).find_map(Result::err).unwrap()
}

#[test]
fn a_message_names_the_cause() {
    for (input, message) in [
        ("§", "unexpected character '§'"),
        ("\0", r"unexpected character '\0'"),
        ("\"abc", "unterminated Text"),
        ("\"abc\n", r"unexpected character '\n' in unfinished Text"),
        ("-x", "unexpected character 'x' in unfinished Arrow or Minus"),
        ("<!x", "unterminated token"),
        ("@", "unterminated A, B, C, D or another token"),
        ("300", "the text is not a valid `Byte(u8)`"),
        ("goto", "`goto` is reserved"),
        ("}", "this closes something that was not opened"),
        ("{", "the input ends before this Block is closed"),
    ] {
        assert_eq!(first(input).to_string(), message, "on {input:?}");
    }
}

#[test]
fn a_lexer_of_bytes_names_the_byte() {
    lexer! { type Input = [u8]; #[derive(Debug)] enum Token { A = b"a" } }
    assert_eq!(
        Token::lexer(b"\xFF").next().unwrap().unwrap_err().to_string(),
        "unexpected byte 0xff"
    );
}

#[test]
fn an_error_says_how_far_the_scan_got_and_what_was_still_possible() {
    let details = |input| {
        let error = first(input);
        (error.span(), error.scan_end(), error.expected().collect::<Vec<_>>())
    };
    assert_eq!(details(" \"größe\nx"), (1..2, 9, vec!["Text"]));
    assert_eq!(details("-"), (0..1, 1, vec!["Arrow", "Minus"]));
    assert_eq!(details("f["), (0..1, 1, vec!["Call"]));
    assert_eq!(details("§"), (0..2, 0, vec![]));
    assert_eq!(details("300"), (0..3, 3, vec![]));
}

#[test]
fn an_error_that_the_memo_cuts_short_says_the_same() {
    let input = "<!".repeat(100);
    let errors: Vec<_> = Token::lexer(&input).filter_map(Result::err).step_by(2).collect();
    assert_eq!(errors.len(), 100);
    assert!(errors.iter().all(|error| error.scan_end() == 200 && error.expected().count() == 1));
}

#[test]
fn an_error_outlives_its_input_and_can_be_cloned_compared_and_boxed() {
    let error = first(&String::from("§"));
    assert_eq!(error.clone(), error);
    assert_ne!(first("¶"), error);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(boxed.to_string(), "unexpected character '§'");
}
