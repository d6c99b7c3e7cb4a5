//! Each grammar without modes is described once, and printed in the language of each generator.

pub mod languages;
pub mod print;

use std::path::PathBuf;

/// Rules in order of priority. Kinds are numbered by their order, skipped rules apart.
pub struct Grammar {
    pub name: &'static str,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// The token's name and role; `None` for text that is skipped.
    pub token: Option<(String, Role)>,
    pub pattern: Pattern,
}

pub enum Pattern {
    Literal(String),
    Caseless(String),
    /// In the syntax of the `regex` crate, without assertions or lazy repetition.
    Regex(String),
}

/// The arm that a token takes in the branching consumer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name,
    Literal,
    Open,
    Close,
    Separator,
    Other,
}

impl Grammar {
    fn new(name: &'static str) -> Self {
        Self { name, rules: Vec::new() }
    }

    pub fn tokens(&self) -> impl Iterator<Item = (&str, Role)> {
        self.rules.iter().flat_map(|rule| &rule.token).map(|(name, role)| (name.as_str(), *role))
    }

    fn rule(mut self, name: &str, role: Role, pattern: Pattern) -> Self {
        self.rules.push(Rule { token: Some((name.into(), role)), pattern });
        self
    }

    fn skip(mut self, regex: &str) -> Self {
        self.rules.push(Rule { token: None, pattern: Pattern::Regex(regex.into()) });
        self
    }

    fn regex(self, name: &str, role: Role, regex: &str) -> Self {
        self.rule(name, role, Pattern::Regex(regex.into()))
    }

    /// One token for each word of `words`.
    pub fn keywords(self, pattern: fn(String) -> Pattern, words: &str) -> Self {
        words.split_whitespace().fold(self, |grammar, word| {
            grammar.rule(&format!("Kw_{word}"), Role::Other, pattern(word.into()))
        })
    }

    /// One token for each mark of `marks`, named after its characters.
    fn punctuation(self, marks: &str) -> Self {
        marks.split_whitespace().fold(self, |grammar, mark| {
            let role = match mark {
                "(" | "[" | "{" => Role::Open,
                ")" | "]" | "}" => Role::Close,
                "," | ";" => Role::Separator,
                _ => Role::Other,
            };
            let name: String = mark.chars().map(character_name).collect();
            grammar.rule(&name, role, Pattern::Literal(mark.into()))
        })
    }
}

fn character_name(mark: char) -> &'static str {
    const NAMES: &str = "(LParen )RParen [LBracket ]RBracket {LBrace }RBrace ,Comma ;Semi :Colon \
        .Dot +Plus -Minus *Star /Slash %Percent &And |Or ^Caret ~Tilde !Not ?Question <Lt >Gt =Eq \
        #Pound $Dollar @At \\Backslash";
    NAMES.split(' ').find_map(|entry| entry.strip_prefix(mark)).expect("every mark has a name")
}

/// For build scripts: writes a file into `OUT_DIR`, and returns its path.
pub fn write_output(name: &str, contents: &str) -> PathBuf {
    let path = PathBuf::from(std::env::var_os("OUT_DIR").expect("run by Cargo")).join(name);
    std::fs::write(&path, contents).expect("OUT_DIR is writable");
    path
}
