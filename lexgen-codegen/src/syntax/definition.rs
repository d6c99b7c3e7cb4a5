//! Parses declarations, the enum, and its modes. After a syntax error it goes on from the next
//! declaration or rule.

use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::Lifetime;

use super::attribute;
use super::cursor::{Cursor, Parsed, within_depth};
use super::include::{include, sees_include};
use super::pattern::{let_declaration, number};
use super::rule::{rule_body, separator, skip_entry};
use super::rust::flattened;
use super::{Definition, Entry, Let, Mode, NamedEnum, Pattern, PatternKind, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `source` is the definition's file, if it was not the compiler that read it.
pub(crate) fn parse(
    tokens: TokenStream,
    source: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Option<Definition> {
    let main = Mode {
        attributes: TokenStream::new(),
        name: Ident::new("Main", Span::call_site()),
        entries: Vec::new(),
    };
    let definition = Definition {
        lets: Vec::new(),
        included: Vec::new(),
        lacks_lets: false,
        error: None,
        state: None,
        state_lifetime: None,
        type_attributes: TokenStream::new(),
        kind_enum: None,
        mode_enum: None,
        reads_bytes: false,
        skips_mark: None,
        state_limit: None,
        attributes: TokenStream::new(),
        visibility: TokenStream::new(),
        name: main.name.clone(),
        lifetime: None,
        rules: Vec::new(),
        modes: vec![main],
    };
    let mut parser =
        Parser { definition, source, declared: Vec::new(), nested: Vec::new(), diagnostics };
    match parser.definition(&mut Cursor::new(tokens, Span::call_site())) {
        Ok(()) => Some(parser.definition),
        Err(error) => {
            parser.diagnostics.report(error);
            None
        }
    }
}

struct Parser<'a> {
    definition: Definition,
    source: Option<&'a Path>,
    /// The types and constants declared so far.
    declared: Vec<Ident>,
    /// Modes that were wrongly inside others. They are read last, so that nothing recurses.
    nested: Vec<(Group, usize)>,
    diagnostics: &'a mut Diagnostics,
}

impl Parser<'_> {
    fn definition(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        loop {
            let attributes = self.attributes(cursor);
            let declared = if cursor.eat_word("let") {
                self.warn_of_lost(&attributes, "a `let`");
                let_declaration(cursor, |name, pattern| {
                    self.definition.lets.push(Let { attributes, name, pattern, file: None })
                })
            } else if sees_include(cursor).is_some() {
                self.warn_of_lost(&attributes, "an `include!`");
                include(cursor, self.source, &mut self.definition, self.diagnostics)
                    .inspect_err(|_| self.definition.lacks_lets = true)
            } else if cursor.eat_word("type") {
                self.type_declaration(cursor, attributes)
            } else if cursor.eat_word("const") {
                self.warn_of_lost(&attributes, "a `const`");
                self.const_declaration(cursor)
            } else if starts_enum(cursor) {
                self.definition.attributes = attributes;
                break;
            } else {
                let error = cursor.expected("`let`, `type`, `const` or `enum`");
                if !cursor.rest().iter().any(|t| matches!(t, TokenTree::Ident(w) if w == "enum")) {
                    return Err(
                        error.help(r#"the rules go in an enum: `enum Token { Plus = "+" }`"#)
                    );
                }
                cursor.at += 1;
                Err(error.help("other items go outside `lexer!`, where actions can still see them"))
            };
            if let Err(error) = declared.and_then(|()| cursor.expect(";")) {
                self.diagnostics.report(error);
                while !cursor.is_empty() && !starts_declaration(cursor) && !cursor.eat(";") {
                    cursor.at += 1;
                }
            }
        }

        let start = cursor.at;
        if cursor.eat_word("pub") {
            cursor.eat_group(Delimiter::Parenthesis);
        }
        self.definition.visibility = cursor.since(start);
        if !cursor.eat_word("enum") {
            return Err(cursor.expected("`let`, `type`, `const` or `enum`"));
        }
        self.definition.name = self.unreserved(cursor.ident("the enum's name")?);
        self.definition.lifetime = self.lifetime_parameter(
            cursor,
            "a token enum can have one parameter, the input's lifetime: `<'src>`",
        );
        let body = cursor.eat_group(Delimiter::Brace).ok_or_else(|| cursor.expected("`{`"))?;
        self.entries(&mut Cursor::inside(&body), 0);
        while let Some((body, mode)) = self.nested.pop() {
            self.entries(&mut Cursor::inside(&body), mode);
        }
        if !cursor.is_empty() {
            let error = Diagnostic::error(cursor.span(), "nothing can follow the enum");
            self.diagnostics.report(
                error.help("declarations come before it, and other items go outside `lexer!`"),
            );
        }
        Ok(())
    }

    /// Reads `<'name>`, if there is a `<`. `help` is for anything else in the brackets.
    fn lifetime_parameter(&mut self, cursor: &mut Cursor, help: &str) -> Option<Lifetime> {
        if !cursor.eat("<") {
            return None;
        }
        let (apostrophe, mut lifetime) = (cursor.span(), None);
        let parsed = cursor.expect("'").and_then(|()| {
            let ident = cursor.ident("a lifetime")?;
            if ident == "static" || ident == "_" {
                return Err(Diagnostic::error(ident.span(), "the lifetime needs a name"));
            }
            lifetime = Some(Lifetime { apostrophe, ident });
            if matches!(cursor.rest(), [_, TokenTree::Punct(end), ..] if end.as_char() == '>') {
                cursor.eat(",");
            }
            cursor.expect(">")
        });
        if let Err(error) = parsed {
            self.diagnostics.report(error.help(help));
            cursor.skip_to(">");
            cursor.eat(">");
        }
        lifetime
    }

    fn declare(&mut self, cursor: &mut Cursor, known: &[&str]) -> Parsed<Ident> {
        let name = cursor.ident("a name")?;
        if known.iter().all(|known| name != known) {
            let message =
                format!("`{name}` cannot be declared here; expected `{}`", known.join("`, `"));
            return Err(Diagnostic::error(name.span(), message)
                .suggest(&name.to_string(), known.iter().copied()));
        }
        if self.declared.contains(&name) {
            return Err(Diagnostic::error(name.span(), format!("`{name}` is declared twice")));
        }
        self.declared.push(name.clone());
        Ok(name)
    }

    fn type_declaration(&mut self, cursor: &mut Cursor, attributes: TokenStream) -> Parsed<()> {
        let name = self.declare(cursor, &["Error", "State", "Input", "Kind", "Mode"])?;
        if name == "State" {
            let help = "the state can have one parameter, a lifetime of its own: `type State<'t> = &'t mut Table;`";
            self.definition.state_lifetime = self.lifetime_parameter(cursor, help);
        }
        let takes_input = name == "Error" && cursor.sees("<");
        cursor.expect("=").map_err(|error| match takes_input {
            true => error.help("to borrow from the input, use the enum's lifetime, or `'src` if it has none: `type Error = &'src str;`"),
            false => error,
        })?;
        if name == "Kind" || name == "Mode" {
            let given = self.unreserved(cursor.ident("a name for the enum that this defines")?);
            let Definition { kind_enum, mode_enum, .. } = &mut self.definition;
            *if name == "Kind" { kind_enum } else { mode_enum } =
                Some(NamedEnum { attributes, name: given });
            return Ok(());
        }
        self.warn_of_lost(&attributes, &format!("`type {name}`"));
        self.definition.type_attributes.extend(attributes);
        within_depth(cursor, ";")?;
        let start = cursor.at;
        while !cursor.is_empty() && !cursor.sees(";") && !starts_declaration(cursor) {
            // The `const` of `*const` starts nothing.
            cursor.at += if cursor.sees("*") { cursor.rest().len().min(2) } else { 1 };
        }
        let tokens = cursor.since(start);
        if tokens.is_empty() {
            return Err(cursor.expected("a type"));
        } else if name == "Error" {
            self.definition.error = Some(tokens);
        } else if name == "State" {
            self.definition.state = Some(tokens);
        } else if flattened(&tokens) == ["[", "u8"] {
            self.definition.reads_bytes = true;
        } else if flattened(&tokens) != ["str"] {
            return Err(Diagnostic::error(
                cursor.place(start),
                "the input must be `str` or `[u8]`",
            ));
        }
        Ok(())
    }

    fn const_declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        if self.declare(cursor, &["STATE_LIMIT", "SKIP_BOM"])? == "SKIP_BOM" {
            if cursor.eat(":") && !cursor.eat_word("bool") {
                return Err(cursor.expected("`bool`"));
            }
            cursor.expect("=")?;
            let value = [true, false].into_iter().find(|value| cursor.eat_word(&value.to_string()));
            self.definition.skips_mark =
                Some(value.ok_or_else(|| cursor.expected("`true` or `false`"))?);
            return Ok(());
        }
        if cursor.eat(":") {
            cursor.ident("`usize`")?;
        }
        cursor.expect("=")?;
        let limit = number(cursor)? as usize;
        if matches!(cursor.rest(), [TokenTree::Punct(punct), ..] if !";#".contains(punct.as_char()))
        {
            return Err(cursor
                .expected("`;`")
                .help("a macro cannot calculate: write the number out"));
        }
        self.definition.state_limit = Some(limit);
        Ok(())
    }

    fn entries(&mut self, cursor: &mut Cursor, mode: usize) {
        while !cursor.is_empty() {
            let attributes = self.attributes(cursor);
            let parsed = if matches!(cursor.rest(), [_, TokenTree::Ident(_), ..])
                && cursor.eat_word("mode")
            {
                self.mode(cursor, attributes, mode)
            } else if cursor.eat_word("use") {
                self.warn_of_lost(&attributes, "a `use`");
                cursor.ident("the name of a mode").and_then(|name| {
                    self.definition.modes[mode].entries.push(Entry::Use(name));
                    separator(cursor)
                })
            } else {
                self.rule(cursor, attributes, mode)
            };
            if let Err(error) = parsed {
                self.diagnostics.report(error);
                skip_entry(cursor);
            }
        }
    }

    fn mode(&mut self, cursor: &mut Cursor, attributes: TokenStream, outer: usize) -> Parsed<()> {
        let name = self.unreserved(cursor.ident("the mode's name")?);
        let body = cursor.eat_group(Delimiter::Brace).ok_or_else(|| cursor.expected("`{`"))?;
        cursor.eat(",");
        if outer != 0 {
            let error =
                Diagnostic::error(name.span(), format!("the mode `{name}` is inside another"));
            self.diagnostics.report(
                error.help("modes stand side by side in the enum; `push` nests them while lexing"),
            );
        }
        let mode = self.definition.modes.len();
        self.definition.modes.push(Mode { attributes, name, entries: Vec::new() });
        if outer == 0 {
            self.entries(&mut Cursor::inside(&body), mode);
        } else {
            self.nested.push((body, mode));
        }
        Ok(())
    }

    fn rule(&mut self, cursor: &mut Cursor, attributes: TokenStream, mode: usize) -> Parsed<()> {
        let start = cursor.at;
        let name = cursor.ident("a token's name, `_`, `mode` or `use`");
        let name = name.map_err(|error| error.help(r#"a rule is written `Name = "text",`"#))?;
        if (name == "let" || name == "type") && matches!(cursor.rest(), [TokenTree::Ident(_), ..]) {
            cursor.skip_to(";");
            return Err(Diagnostic::error(
                name.span(),
                format!("`{name}` comes before the enum, not inside it"),
            ));
        }
        if name == "_" {
            self.warn_of_lost(&attributes, "a `_` rule");
        }
        let name = if name == "_" { name } else { self.unreserved(name) };
        let mut rule = Rule {
            attributes,
            name: (name != "_").then_some(name),
            fields: Vec::new(),
            discriminant: None,
            place: cursor.place(start),
            pattern: None,
            source: TokenStream::new(),
            look_ahead: None,
            commands: Vec::new(),
            action: None,
        };
        let parsed = rule_body(cursor, start, &mut rule);
        if parsed.is_err() {
            // The variant stays, so that the code which uses it still compiles.
            rule.pattern = Some(Pattern { kind: PatternKind::Invalid, place: rule.place });
        }
        self.definition.modes[mode].entries.push(Entry::Rule(self.definition.rules.len()));
        self.definition.rules.push(rule);
        parsed.and_then(|()| separator(cursor))
    }

    /// The attributes here, without any that is refused.
    fn attributes(&mut self, cursor: &mut Cursor) -> TokenStream {
        let mut attributes = TokenStream::new();
        while cursor.sees_attribute() {
            let start = cursor.at;
            cursor.at += 2;
            let attribute = cursor.since(start);
            match attribute::refused_cfg(&attribute, cursor.place(start)) {
                Some(error) => self.diagnostics.report(error),
                None => attributes.extend(attribute),
            }
        }
        attributes
    }

    /// Warns of an attribute on something that becomes no item of Rust. Comments, the levels of
    /// lints and words for the formatter lose nothing there.
    fn warn_of_lost(&mut self, attributes: &TokenStream, what: &str) {
        for lost in attribute::attributes(attributes) {
            if !(lost.is_doc() || lost.is_lint_level() || lost.path.starts_with("rustfmt::")) {
                let message = format!("the attribute `{}` has no effect on {what}", lost.path);
                let help = "put it directly above the enum, or the variant, that it is meant for";
                self.diagnostics.report(Diagnostic::warning(lost.span, message).help(help));
            }
        }
    }

    /// The name; or, if it is a keyword, an error and another name for the stub.
    fn unreserved(&mut self, name: Ident) -> Ident {
        if syn::parse2::<Ident>(TokenTree::from(name.clone()).into()).is_ok() {
            return name;
        }
        let message = format!("`{name}` is a keyword of Rust, and cannot be a name");
        self.diagnostics.report(Diagnostic::error(name.span(), message));
        Ident::new(&format!("Keyword{name}"), name.span())
    }
}

fn starts_enum(cursor: &Cursor) -> bool {
    let is = |token: &TokenTree, word| matches!(token, TokenTree::Ident(ident) if ident == word);
    cursor.sees_word("enum")
        || (cursor.sees_word("pub") && cursor.rest().iter().take(3).any(|token| is(token, "enum")))
}

fn starts_declaration(cursor: &Cursor) -> bool {
    cursor.sees_attribute()
        || starts_enum(cursor)
        || sees_include(cursor).is_some()
        || ["let", "type", "const"].iter().any(|word| cursor.sees_word(word))
}
