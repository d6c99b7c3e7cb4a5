//! An enum with `#[derive(Logos)]` as a source.

use crate::{lexgen, output, scratch};

const ENUM: &str = r#"
fn main() {
    #[derive(Debug, logos::Logos, Clone)]
    #[logos(skip " ")]
    enum Token<'a> {
        #[regex("[a-z]+")]
        Name(&'a str),
        #[token("if")]
        If,
        #[cfg_attr(feature = "loops", token("do", priority = 1))]
        Do,
        #[regex("'[a-z]*'", |lex| lex.slice().len())]
        Text(usize),
    }
}"#;

#[test]
fn check_reports_the_rule_that_logos_hides_in_silence() {
    let checked = output(&["check", "-"], ENUM);
    assert!(
        checked
            .contains(r#"`Do` can never win: all that it matches, such as "do", goes to `Name`"#)
    );
    assert!(checked.contains("standard input:10:45") && checked.ends_with("0 errors, 1 warning\n"));

    let tied = lexgen(&["check", "-"], ENUM.replace("priority = 1", "priority = 2"));
    assert_eq!(tied.status, 1);
    assert!(tied.out.contains(r#"`Do` ties with `Name`: both match "do", and have priority 2"#));
}

#[test]
fn tokens_have_the_priorities_and_the_errors_of_logos() {
    let input = scratch("derives.txt");
    std::fs::write(&input, "\u{feff}if do 'ab!'c'").unwrap();
    let listed = crate::json(&["tokens", "-", input.to_str().unwrap()], ENUM);
    let items = listed.as_array().unwrap().iter();
    let items: Vec<_> = items.map(|item| format!("{} {}", item["token"], item["end"])).collect();
    assert_eq!(items, ["null 3", r#""If" 5"#, r#""Name" 8"#, "null 12", "null 13", r#""Text" 16"#]);
}

#[test]
fn its_automaton_is_that_of_its_patterns() {
    let file = scratch("derives.rs");
    std::fs::write(&file, ENUM).unwrap();
    let compared = output(&["equiv", file.to_str().unwrap(), "-e", "[a-z]+|'[a-z]*'| "], "");
    assert_eq!(compared.lines().next(), Some("equal"));
}

#[test]
fn generate_writes_the_enum_and_its_implementation() {
    let code = output(&["generate", "-"], ENUM);
    assert!(
        code.contains("#[derive(Debug, Clone)]\nenum Token<'a> {\n    Name(&'a str),\n    If,")
    );
    assert!(
        code.contains("impl<'s> ::logos::Logos<'s> for Token<'s>") && !code.contains("#[regex")
    );
}
