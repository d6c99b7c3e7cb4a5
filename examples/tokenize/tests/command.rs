//! The command, from its arguments to its output.

use std::fs;

use crate::Status;

/// The status, the output and the messages.
fn run(arguments: &[&str]) -> (Status, String, String) {
    let (mut out, mut messages) = (Vec::new(), Vec::new());
    let status = crate::run(arguments.iter().map(Into::into), &mut out, &mut messages).unwrap();
    (status, String::from_utf8(out).unwrap(), String::from_utf8(messages).unwrap())
}

/// Runs on a file called `name`, which no other test may use.
fn run_on(options: &[&str], name: &str, contents: &[u8]) -> (Status, String, String) {
    let path = std::env::temp_dir().join(format!("tokenize-{}-{name}", std::process::id()));
    fs::write(&path, contents).unwrap();
    let path = path.to_str().unwrap();
    let (status, out, messages) = run(&[options, &[path]].concat());
    fs::remove_file(path).unwrap();
    (status, out.replace(path, "FILE"), messages.replace(path, "FILE"))
}

#[test]
fn the_sample_shows_tokens_and_state_counts() {
    let (status, out, messages) = run(&[]);
    assert_eq!((status, &*messages), (Status::Clean, ""));
    assert!(out.contains("2:4      Ident          \"größe\"\n"), "{out}");
    assert!(out.contains(&format!("{} once minimal", crate::rust::Token::STATES.minimal)), "{out}");
}

#[test]
fn every_error_has_a_line_and_a_column() {
    let (status, out, messages) =
        run_on(&["--count"], "errors.json", "[\r\n\r\n\"é🦀\",  @ 1 %]".as_bytes());
    assert_eq!((status, &*out), (Status::Errors, "FILE: 5 tokens, 2 errors\n"));
    let expected =
        "FILE:3:8: error: unexpected character '@'\nFILE:3:12: error: unexpected character '%'\n";
    assert_eq!(messages, expected);
}

#[test]
fn the_extension_picks_the_lexer() {
    for (name, kind) in
        [("a.c", "True"), ("a.H", "True"), ("a.json", "Bool"), ("a.py", "Name"), ("a.rs", "True")]
    {
        let (status, out, _) = run_on(&[], name, b"true");
        assert_eq!((status, out.split_whitespace().nth(1)), (Status::Clean, Some(kind)), "{name}");
    }
}

#[test]
fn a_byte_order_mark_gives_the_encoding() {
    let text = "\u{feff}[\"🦀\",\r\n1]";
    let expected = run_on(&[], "plain.json", &text.as_bytes()[3..]);
    assert_eq!(expected.0, Status::Clean);
    assert_eq!(run_on(&[], "marked.json", text.as_bytes()), expected);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
        assert_eq!(run_on(&[], "marked.json", &bytes), expected);
    }
}

#[test]
fn other_encodings_are_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"a\n// caf\xe9", "2:7: error: the byte 0xe9 is not valid UTF-8"),
        (b"a\0b\0", "1:1: error: this is binary, or UTF-16 without a byte-order mark"),
        (b"\xff\xfe\0\0a\0\0\0", "1:1: error: this is UTF-32"),
        (b"\xff\xfea\0b", "1:2: error: this UTF-16 has half of a character"),
        (b"\xff\xfea\0\x00\xd8b\0", "1:2: error: this UTF-16 has half of a character"),
    ];
    for (bytes, expected) in cases {
        let (status, out, messages) = run_on(&[], "encoded.c", bytes);
        assert_eq!((status, &*out), (Status::Errors, ""));
        assert!(messages.contains(expected), "{messages}");
    }
}

#[test]
fn bad_arguments_are_refused() {
    for (argument, expected) in [
        ("--cuont", "there is no option --cuont"),
        ("notes.txt", "notes.txt is not a .c, .h, .json, .py or .rs file"),
        ("missing.rs", "cannot read missing.rs"),
    ] {
        let (status, _, messages) = run(&[argument]);
        assert_eq!(status, Status::Refused);
        assert!(messages.contains(expected), "{messages}");
    }
}
