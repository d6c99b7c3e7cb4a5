//! The crates, and how to drive the lexer and the parser of each.

use crate::fetch::Package::{self, Npm};

pub struct Crate {
    pub name: &'static str,
    pub version: &'static str,
    /// The features that its tests need.
    pub features: &'static str,
    /// The file with its main lexer.
    pub file: &'static str,
    /// Expressions that are valid in that file, given `text: &str`: the lexer, and whether the
    /// parser accepts the text.
    pub lexer: &'static str,
    pub parses: &'static str,
    /// The files to read, by package and by how their paths end. `None` is the crate itself.
    pub inputs: (Option<Package>, &'static str),
}

const GITHUB_SCHEMA: (Option<Package>, &str) =
    (Some(Npm("@octokit/graphql-schema", "15.26.0")), "schema.graphql");

pub const ALL: &[Crate] = &[
    Crate {
        name: "protox-parse",
        version: "0.10.0",
        features: "",
        file: "src/lex/mod.rs",
        lexer: "Token::lexer(text)",
        parses: r#"crate::parse("input.proto", text).is_ok()"#,
        inputs: (Some(Npm("google-gax", "4.4.1")), ".proto"),
    },
    Crate {
        name: "cynic-parser",
        version: "0.11.2",
        features: "pretty,report",
        file: "src/lexer/tokens.rs",
        lexer: "Token::lexer(text)",
        parses: "crate::parse_type_system_document(text).is_ok()",
        inputs: GITHUB_SCHEMA,
    },
    Crate {
        name: "wac-parser",
        version: "0.12.0",
        features: "",
        file: "src/lexer.rs",
        lexer: "Token::lexer(text)",
        parses: "crate::Document::parse(text).is_ok()",
        inputs: (None, ".wac"),
    },
    Crate {
        name: "lelwel",
        version: "0.10.4",
        features: "",
        file: "src/frontend/lexer.rs",
        lexer: "Token::lexer(text)",
        parses: "{ let mut errors = Vec::new(); crate::frontend::parser::Parser::new(text, &mut errors).parse(&mut errors); errors.is_empty() }",
        inputs: (None, ".llw"),
    },
    Crate {
        name: "wasm-wave",
        version: "0.264.0",
        features: "",
        file: "src/lex.rs",
        lexer: "Token::lexer(text)",
        parses: r#"text.split(";\n").filter(|call| crate::untyped::UntypedFuncCall::parse(call).is_ok()).count() > 0"#,
        inputs: (None, ".waves"),
    },
    Crate {
        name: "wdl-grammar",
        version: "0.27.1",
        features: "",
        file: "src/lexer/v1.rs",
        lexer: "Token::lexer(text)",
        parses: "crate::SyntaxTree::parse(text, None).1.is_empty()",
        inputs: (None, ".wdl"),
    },
    Crate {
        name: "yara-x-parser",
        version: "1.25.0",
        features: "",
        file: "src/tokenizer/mod.rs",
        lexer: "NormalToken::lexer(text.as_bytes())",
        parses: "crate::ast::AST::from(text).errors().is_empty()",
        inputs: (None, ".in"),
    },
    Crate {
        name: "bluejay-parser",
        version: "0.5.0",
        features: "",
        file: "src/lexer/logos_lexer.rs",
        lexer: "Token::lexer(text)",
        parses: "<crate::ast::definition::DefinitionDocument as crate::ast::Parse>::parse(text).result.is_ok()",
        inputs: GITHUB_SCHEMA,
    },
];
