//! `import`: a logos enum as a `lexer!` with the same tokens.

use std::fs;

use fastrand::Rng;

use crate::generated::compile_and_run;
use crate::{lexgen, output, refuses, scratch};

fn names(code: &str) -> Vec<&str> {
    let rules = code.lines().filter_map(|line| line.strip_prefix("        "));
    rules.filter_map(|line| line.split([' ', ',', '(']).next()).collect()
}

#[test]
fn a_rule_waits_for_those_of_higher_priority_and_its_variant_keeps_its_place() {
    let code = output(
        &["import", "-"],
        r#"#[derive(Logos, PartialOrd)] #[repr(u8)] pub enum T {
            /// A name.
            #[regex("[a-z]+")] Name, // or a word
            #[token("+")] Plus = 7,

            // Keywords
            #[token("if")] If,
            #[regex("i[a-z]", priority = 3)] Short,
            #[token("-")] Minus,
        }"#,
    );
    assert_eq!(
        names(&code),
        ["///", "Name", "Plus", "Plus", "//", "If", "Short", "Name", "Minus"],
        "{code}"
    );
    for part in ["#[derive(PartialOrd)]\n    #[repr(u8)]", "Plus = 7,", "// or a word", "SKIP_BOM"]
    {
        assert!(code.contains(part), "{part}\n{code}");
    }
}

#[test]
fn random_enums_keep_their_tokens() {
    const PIECES: [&str; 14] = [
        "a", "b", "[ab]", "[a-c]+", "c*", "(a|bc)", "\n", "\"#", "é", r"\d", "(?&sub)", "b?", "$",
        "A",
    ];
    let (rng, mut imported) = (&mut Rng::with_seed(9), 0);
    for _ in 0..40 {
        let mut source = String::from("#[derive(Logos)] #[logos(subpattern sub = \"x|ab\")]");
        source += ["", "#[logos(skip \" *\")]", "#[logos(utf8 = false)]"][rng.usize(..3)];
        source += "enum T {";
        let mut priorities = Vec::from_iter(1..20);
        rng.shuffle(&mut priorities);
        for variant in 0..rng.u8(2..6) {
            for _ in 0..rng.u8(1..3) {
                let pieces = (0..rng.u8(0..3)).map(|_| PIECES[rng.usize(..PIECES.len())]);
                let text = String::from_iter(pieces).replace('$', "");
                let text = format!(
                    "{}{text}{}",
                    PIECES[rng.usize(..4)],
                    ["", "", "", "$"][rng.usize(..4)]
                );
                let sort = if rng.u8(..4) == 0 { "token" } else { "regex" };
                let more = [", ignore(case)", ", logos::skip", "", "", ""][rng.usize(..5)];
                let priority = priorities.pop().unwrap();
                source += &format!("#[{sort}({text:?}{more}, priority = {priority})]\n");
            }
            source += &format!("V{variant},\n");
        }
        source += "}";
        let (ran, old) = (lexgen(&["import", "-"], &source), scratch("random_logos.rs"));
        assert!(ran.status == 0 && !ran.out.contains("TODO"), "{source}\n{}{}", ran.out, ran.err);
        fs::write(&old, &source).unwrap();
        let diff = lexgen(&["diff", old.to_str().unwrap(), "-", "--valid"], &ran.out);
        assert!(diff.status == 0, "{source}\n{}{}{}", ran.out, diff.out, diff.err);
        assert!(output(&["check", "-"], &ran.out).contains("0 errors, 0 warnings"), "{}", ran.out);
        imported += usize::from(ran.out.contains("Left out"));
    }
    assert!(imported > 3, "no rule was hidden");
}

const CALLBACKS: &str = r##"
#[derive(logos::Logos, Debug, PartialEq)]
#[logos(extras = u32, error = u8, skip " ", skip("\n", |lex| lex.extras += 1))]
pub enum Token<'a> {
    #[regex("[a-z]+", |lex| lex.slice().to_owned())]
    Word(String),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    #[regex("0x[0-9a-f]+", |lex| u8::from_str_radix(&lex.slice()[2..], 16).ok())]
    #[regex("-[0-9]+", |lex| lex.slice()[1..].parse().map_err(|_| 5))]
    #[token("@", |lex| lex.extras as u8)]
    Byte(u8),
    #[regex("'[a-z]*'", |l| { let text = l.slice(); &text[1..text.len() - 1] })]
    #[token("<", until_closed)]
    Text(&'a str),
    #[regex("!+", |lex| lex.slice().len() < 3)]
    Bang,
    #[token("#", |_| logos::Skip)]
    #[token("%", logos::skip)]
    #[regex(r"\?+", |lex| if lex.span().len() > 1 { Token::Bang } else { Token::Other })]
    #[regex(r"\.+", |lex| match lex.slice() { "." => logos::Filter::Skip, _ => logos::Filter::Emit(()) })]
    Other,
    #[regex(r"\++", pluses)]
    Count(usize),
}

fn until_closed<'a>(lex: &mut logos::Lexer<'a, Token<'a>>) -> Option<&'a str> {
    lex.bump(lex.remainder().find('>')? + 1);
    Some(lex.slice())
}

fn pluses<'a>(lex: &mut Lexer<'a, Token<'a>>) -> FilterResult<usize, u8> {
    match length(lex) {
        1 => FilterResult::Skip,
        2 => FilterResult::Error(9),
        more => FilterResult::Emit(more),
    }
}

fn length<'a>(lex: &Lexer<'a, Token<'a>>) -> usize { (0..lex.slice().len()).count() }

fn unrelated(lex: &mut Lexer<Other>) {}
"##;

#[test]
fn callbacks_become_actions_that_compile_and_do_the_same() {
    let ran = lexgen(&["import", "-"], CALLBACKS);
    assert!(
        ran.err.is_empty() && ran.out.contains("Word(String) = r\"[a-z]+\","),
        "{}{}",
        ran.out,
        ran.err
    );
    let main = r#"fn main() {
        for item in Token::lexer("ab 7 0x10 0x100 -300\n@ 'c' <d e> ! !!! #% ? ?? . .. + ++ +++ <") {
            match item.map_err(|error| error.into_kind()) {
                Ok((token, _)) => print!("{token:?} "),
                Err(error) => print!("{error:?} "),
            }
        }
    }"#;
    let program = output(&["generate", "--standalone", "-"], ran.out + main);
    assert_eq!(
        compile_and_run("imported", &program, "", &["--edition=2021"]),
        "Word(\"ab\") Byte(7) Byte(16) Action(0) Action(5) Byte(1) Text(\"c\") Text(\"<d e>\") Bang \
         Action(0) Other Bang Other Action(9) Count(3) Action(0) "
    );
}

#[test]
fn what_cannot_be_translated_is_marked() {
    let ran = lexgen(
        &["import", "-"],
        r#"#[derive(Logos)] #[logos(error(E, E::new))] enum T {
            #[token("a", |lex| { lex.clone().morph::<U>(); })] A,
            #[token("b", elsewhere::b)] B,
            #[regex("c.*?")] C,
            #[token("cc", priority = 1)] Hidden,
        }"#,
    );
    for part in [
        "TODO(lexgen): text that no rule matches",
        "TODO(lexgen): an action's `lex` has no `clone`\n        A =",
        "TODO(lexgen): make `elsewhere::b` take",
        "TODO(lexgen): logos gives other tokens for \"c",
    ] {
        assert!(ran.out.contains(part), "{part}\n{}", ran.out);
    }
    assert!(ran.status == 0 && ran.err.contains("4 places are marked"), "{}", ran.err);
    refuses(&["import", "-"], "lexer! { enum T { A = 'a' } }", "has no enum with");
    refuses(&["import", "-"], "#[derive(Logos)] enum T { #[regex(\"(\")] A }", "invalid regex");
    refuses(&["import", "-", "--limit", "2"], CALLBACKS, "--limit");
}
