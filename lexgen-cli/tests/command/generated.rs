//! The Rust that the command prints is built with `rustc` alone, without a warning, and run.

use std::fs;
use std::process::Command;

use fastrand::Rng;

use crate::{lexgen, output, refuses, scratch};

/// Builds a program that must draw no warning, and gives what it prints for `input`.
#[track_caller]
pub fn compile_and_run(name: &str, program: &str, input: &str, flags: &[&str]) -> String {
    let source = scratch(&format!("{name}.rs"));
    let (binary, text) = (source.with_extension("exe"), source.with_extension("txt"));
    fs::write(&source, program).unwrap();
    fs::write(&text, input).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    let built = rustc.args(flags).arg("-Dwarnings").arg(&source).arg("-o").arg(&binary);
    let built = built.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let ran = Command::new(binary).stdin(fs::File::open(text).unwrap()).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

fn random_regex(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: [&str; 11] =
        ["a", "b", "'", r"\\", "é", "[a-c]", "[^b]", "(?s:.)", r"\d", "()", "[a&&b]"];
    match if depth == 0 { 0 } else { rng.u8(..7) } {
        0 => LEAVES[rng.usize(..LEAVES.len())].to_owned(),
        1..4 => random_regex(rng, depth - 1) + &random_regex(rng, depth - 1),
        4 | 5 => format!("({}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1)),
        _ => format!("({})*", random_regex(rng, depth - 1)),
    }
}

/// A program with each function in a module, which prints for each line what `call` gives for it.
fn functions(modules: &[String], call: &str) -> String {
    let module = |(number, code)| format!("mod m{number} {{\n{code}}}\n");
    let print = |number| format!("for w in &words {{ println!(\"{{:?}}\", m{number}::{call}); }}");
    format!(
        "{}fn main() {{ let words: Vec<_> = std::io::stdin().lines().map(Result::unwrap).collect(); {} }}",
        String::from_iter(modules.iter().enumerate().map(module)),
        String::from_iter((0..modules.len()).map(print)),
    )
}

#[test]
fn a_dfa_as_rust_accepts_the_words_of_its_regex() {
    use lexgen_core::{Limit, Pattern, Syntax, lexer};
    let rng = &mut Rng::with_seed(14);
    let letters = ['a', 'a', 'b', 'c', '\'', '\\', 'é', '7', '٣', '\u{E000}'];
    let word = |_| (0..rng.u8(..4)).map(|_| letters[rng.usize(..letters.len())]).collect();
    let words: Vec<String> = (0..150).map(word).collect();
    let mut regexes = Vec::from(["[a&&b]", "()", "(?s).*"].map(String::from));
    regexes.extend((0..30).map(|_| random_regex(rng, 3)));
    let (mut modules, mut expected) = (Vec::new(), String::new());
    for (number, regex) in regexes.iter().enumerate() {
        let stage: &[&str] = [&["min"][..], &["dfa"], &["min", "--complete"]][number % 3];
        modules.push(output(&[stage, &["-e", regex, "--format", "rust"]].concat(), ""));
        let patterns = [Pattern::regex(regex, Syntax::default()).unwrap()];
        let alphabet = lexer::alphabet(&patterns, Default::default(), Limit::default()).unwrap();
        let mode = lexer::Mode::new(&patterns, &alphabet, Limit::default()).unwrap();
        let dfa = mode.minimal();
        for word in &words {
            let step = |state, c: char| dfa.next(state, alphabet.symbol_of(c.into())?);
            let end = word.chars().try_fold(dfa.start(), step);
            expected += &format!("{}\n", end.is_some_and(|state| dfa.accept(state).is_some()));
        }
    }
    let program = functions(&modules, "accepts(w)");
    assert!(expected.matches("true").count() > 300);
    assert!(compile_and_run("dfas", &program, &(words.join("\n") + "\n"), &[]) == expected);
}

#[test]
fn a_dfa_as_rust_takes_any_names_and_symbols() {
    let table = "state,coin,[0-9],\"\"\"\"\n->self,Some,self,-\n*Some,-,q*/0,Self\nq*/0,-,-,Some\n\
                 *Self,-,-,-\nunreached,self,-,-\n";
    let modules = [
        output(&["nfa", "-", "-f", "rust"], table),
        output(&["min", "--bytes", "-e", r"(?-u)[^ ]+ \xC3.|[0-9]", "-f", "rust"], ""),
    ];
    let words = "7 coin\ncoin 1 \"\ncoin 12\nx é\n7\n";
    let verdicts = compile_and_run("names", &functions(&modules, "accepts(w)"), words, &[]);
    assert_eq!(
        verdicts.replace('\n', " "),
        "true true false false false false false false true true "
    );
    refuses(&["nfa", "-e", "a|ab", "-f", "rust"], "", "needs a DFA");
}

/// The lexer, compiled by the macro, and its source.
macro_rules! both {
    ($name:ident, $($definition:tt)*) => {
        lexgen::lexer! { $($definition)* }
        const $name: &str = concat!("lexgen::lexer! {", stringify!($($definition)*), "}\n");
    };
}

both! {
    WORDS,
    #[derive(Debug)]
    pub enum Words {
        If = "if",
        Call = r"[a-z]+" if next("("),
        Last = r"[a-z]+" if !next(r"\w"),
        Number = r"\d+",
        Line = r"^#.*$",
    }
}

#[test]
fn a_lexer_as_rust_names_the_token_that_the_macro_gives() {
    let words = ["if", "i", "iff", "f(", "7٣", "#x", "a7", ""];
    let token = |word: &&str| {
        let whole = Words::lexer(word).next()?.ok().filter(|(_, span)| span.end == word.len());
        Some(format!("{:?}", whole?.0))
    };
    let expected: String = words.iter().map(|word| format!("{:?}\n", token(word))).collect();
    let module =
        output(&["min", "-", "-f", "rust"], WORDS).replace("pub fn accepts", "fn _accepts");
    let program = functions(&[module], "token(w)");
    assert_eq!(compile_and_run("words", &program, &(words.join("\n") + "\n"), &[]), expected);
}

const PROGRAM: &str = r#"//! A program.
#![deny(missing_docs)]
use lexgen::{Lex, Stream, lexer};
pub use lexgen::{Feed, Incremental, LineIndex};

// The tokens.
#[cfg(all())]
lexer! {
    type State = usize;
    #[derive(Debug, PartialEq)]
    enum Token {
        _ = " ",
        Open = "(" -> push(Main) => |lex| {
            // A comment, and Rust that a formatter may not know.
            unsafe extern "C" { safe fn abs(x: i32) -> i32; }
            lex.state += abs(-1) as usize + "a
    b".len();
        },
        Close(usize) = ")" -> pop => close,
    }
}

#[cfg(any())]
lexer! { enum Token { Never = "x" => missing } }

fn close(lex: &mut lexgen::Context<'_, Token>) -> usize { lex.state }

mod outer {
    pub mod inner {
        use ::lexgen::lexer;
        lexer!(#[derive(Debug, PartialEq)] pub enum Digit { Is(u8) = r"[0-9]" => twice });
        fn twice(lex: &mut ::lexgen::Context<'_, Digit>) -> u8 { 2 * lex.text().parse::<u8>().unwrap() }
    }
}

fn main() {
    let mut lexer = Token::lexer("( )$");
    println!("{:?}", lexer.peek().map(|item| item.as_ref().unwrap().0.kind()));
    lexer.for_each(|item| println!("{:?}", item.map_err(|error| error.to_string())));
    println!("{:?}", outer::inner::Digit::lexer("4").next());
    println!("{:?}", Stream::<Token, _>::new(std::io::stdin()).next().is_some());
}
"#;

#[test]
fn a_standalone_file_is_the_whole_program_with_the_runtime_that_it_uses() {
    let code = output(&["generate", "--standalone", "-"], PROGRAM);
    assert_eq!(
        compile_and_run("program", &code, "(", &["--edition=2021"]),
        "Some(Open)\nOk((Open, 0..1))\nOk((Close(8), 2..3))\nErr(\"unexpected character '$'\")\n\
         Some(Ok((Is(8), 0..1)))\ntrue\n"
    );
    assert!(code.contains("// The tokens.") && code.contains("// A comment, and Rust"));
    assert!(!code.contains("(feature = ") && !code.contains("```"));
    let small = output(&["generate", "--standalone", "-"], WORDS);
    assert!(code.contains("pub struct Stream<") && !small.contains("pub struct Stream<"));
    assert!(
        !small.contains("std::")
            && !small.contains("pub struct LineIndex")
            && !small.contains("mod lanes")
    );
}

#[test]
fn a_standalone_file_has_the_features_that_are_asked_for() {
    let safe = format!("#![forbid(unsafe_code)]\n{WORDS}");
    let bare = output(&["generate", "--standalone", "--no-default-features", "-"], safe);
    assert!(!bare.contains("alloc::") && !bare.contains("std::"));
    let bulk = output(&["generate", "--standalone", "--features", "bulk", "-"], WORDS);
    let program = format!(
        "mod bare {{\n{bare}}}\nmod bulk {{\n{bulk}}}\nfn main() {{
            let mut tokens = bulk::lexgen::Tokens::new();
            bulk::Words::lexer(\"if7\").fill(&mut tokens).unwrap();
            print!(\"{{}} {{:?}}\", bare::Words::lexer(\"if7\").count(), tokens.kinds());
        }}"
    );
    assert_eq!(compile_and_run("features", &program, "", &["--edition=2024"]), "2 [If, Number]");
}

#[test]
fn generate_keeps_conditions_and_modules() {
    let source = "#![cfg(unix)]\nfn left_out() {}\n\
        #[cfg(a)] lexer! { enum A { X = 'x' } }\n\
        #[cfg(b)] #[inline] fn f() { #[cfg(c)] lexer! { enum B { X = 'x' } } }\n\
        #[cfg(d)] pub mod m { use lexgen::lexer; fn kept() {} lexer! { enum C { X = 'x' } } }";
    let code = output(&["generate", "-"], source);
    for part in [
        "#[cfg(unix)]\n#[cfg(a)]\nenum A",
        "#[cfg(unix)]\n#[cfg(b)]\n#[cfg(c)]\nenum B",
        "#[cfg(unix)]\n#[cfg(d)] pub mod m {  fn kept() {} enum C",
    ] {
        assert!(code.contains(part), "{part}\n{code}");
    }
    assert!(code.matches("#[cfg(a)]").count() > 1 && !code.contains("left_out"));
}

#[test]
fn generate_names_what_is_wrong_with_an_action() {
    let ran = lexgen(&["generate", "-"], "lexer! { enum T { A = 'a' => |_| 1 + } }");
    assert!(ran.status == 2 && ran.err.contains("not valid Rust"), "{}", ran.err);
}

#[test]
fn the_limit_bounds_what_is_generated() {
    let lexer = r#"lexer! { enum T { A = r"[01]*1[01]{9}" } }"#;
    refuses(&["generate", "--standalone", "--limit", "500", "-"], lexer, "`--limit 500`");
    refuses(&["min", "--format", "rust", "--limit", "500", "-"], lexer, "--limit");
}

#[test]
#[cfg(target_os = "linux")]
fn generate_needs_little_address_space() {
    let script = "ulimit -v 500000; exec \"$0\" generate --standalone ../docs/walkthrough/calls.rs";
    let ran =
        Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_lexgen")]).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}

fn depth(code: &str) -> usize {
    code.lines().map(|line| (line.len() - line.trim_start().len()) / 4).max().unwrap()
}

#[test]
fn a_reader_finds_each_state_and_token_by_name_and_sets_as_ranges() {
    let lexer = r#"lexer! { enum T {
        _ = " ", If = "if", Name = r"[a-z][a-z0-9]*", Open = "(", Number(u8) = r"[0-9]+\.[0-9]+",
        A = "+", B = "++", C = "-x", D = "*x", E = "/x", Long = "@a_very_long_word_that_no_name_matches",
    } }"#;
    let code = output(&["generate", "-"], lexer);
    for part in [
        "\"if\" is If",
        "b'(' => code::Open as u8",
        "code::Number_line_2",
        "return Found { code: code::Long, start, end: at };",
        "matches!(byte, b'0'..=b'9' | b'a'..=b'z')",
        "each!(b'0'..=b'9')",
    ] {
        assert!(code.contains(part), "{part}\n{code}");
    }
    let numbers = code.split(|c: char| !c.is_ascii_digit());
    assert!(numbers.map(str::len).max() < Some(25) && depth(&code) < 16, "{code}");

    // Each state is the one in which `run` ends on its example.
    let examples = code.lines().filter_map(|line| line.trim().strip_prefix("// State "));
    let examples: Vec<_> = examples.filter_map(|rest| rest.split_once(", as after \"")).collect();
    assert!(examples.len() > 40);
    for (state, example) in examples.into_iter().take(14) {
        let word = example.strip_suffix("\".").unwrap();
        let path = lexgen(&["run", "-", "--", word], lexer).out;
        let last = path.lines().take_while(|line| !line.is_empty()).last().unwrap();
        assert!(last.split([' ', '{', '}']).any(|name| name == state), "{state}\n{path}");
    }
}

#[test]
fn the_code_of_real_lexers_is_shallow() {
    for name in ["c", "python", "rust"] {
        let code = output(&["generate", &format!("../examples/tokenize/{name}.rs")], "");
        assert!(depth(&code) < 30, "{name} is {} deep", depth(&code));
    }
}
