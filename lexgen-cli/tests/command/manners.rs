//! Help, colour, pipes and output files.

use std::fs;

use crate::{command, lexgen, output, refuses, scratch};

#[test]
fn every_command_has_help_with_an_example() {
    let help = output(&["--help"], "");
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = commands
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(names.len() >= 14, "{help}");
    for name in names {
        let help = output(&[name, "--help"], "");
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, rest)| rest.contains(&format!("lexgen {name} "))),
            "{help}"
        );
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(output(&["completions", shell], "").contains("remove-epsilon"));
    }
}

#[test]
fn a_pipe_gets_no_colour() {
    for args in [&["run", "-e", "a", "a"][..], &["dfa", "-e", "("], &["--help"]] {
        let ran = lexgen(args, "");
        assert!(!(ran.out + &ran.err).contains('\x1B'));
    }
}

#[test]
fn a_closed_pipe_is_met_with_silence_and_the_answer_stands() {
    for (args, status) in
        [(&["dfa", "-e", "(a|b)*a(a|b){9}"][..], 0), (&["run", "-e", "a", "b"], 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = command(args).stdout(writer).output().unwrap();
        assert_eq!((ran.status.code(), &ran.stderr[..]), (Some(status), &b""[..]));
    }
}

#[test]
fn an_output_file_gives_the_format_and_survives_a_failure() {
    let path = scratch("kept.svg");
    output(&["min", "-e", "ab", "-o", path.to_str().unwrap()], "");
    refuses(&["min", "-e", "(", "-o", path.to_str().unwrap()], "", "unclosed group");
    assert!(fs::read_to_string(path).unwrap().starts_with("<svg"));
}

#[test]
fn an_input_is_never_overwritten() {
    let (path, text) = (scratch("precious.rs"), "lexer! { enum T { A = 'a' } }");
    fs::write(&path, text).unwrap();
    let (path, alias) = (path.to_str().unwrap(), scratch("./precious.rs"));
    for args in
        [&["generate", path][..], &["min", path], &["tokens", "-", path], &["run", path, "a"]]
    {
        refuses(&[args, &["-o", alias.to_str().unwrap()]].concat(), text, "would overwrite it");
    }
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn text_is_not_written_under_the_name_of_an_image() {
    let path = scratch("picture.png");
    refuses(&["min", "-e", "a", "-o", path.to_str().unwrap()], "", "use .svg or .dot");
    assert!(!path.exists());
}

#[test]
fn misuse_is_explained() {
    refuses(&["dfa"], "", "no source is given");
    refuses(&["equiv", "-e", "a"], "", "takes two sources, not 1");
    refuses(&["equiv", "-", "-"], "", "standard input can be only one");
    refuses(&["run", "-e", "a"], "", "a source and then a word");
    refuses(&["dfa", "-e", "a", "--steps", "--format", "svg"], "", "`--steps` goes with");
    refuses(&["dfa", "-e", "a", "--mode", "Main"], "", "are for a .rs source");
    refuses(&["nfa", "-e", "(k{10000}){10000}"], "", "`--limit STATES` raises the limit");
}
