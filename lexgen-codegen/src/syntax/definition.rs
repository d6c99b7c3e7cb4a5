//! Parses declarations, the enum, its modes and their rules. After a syntax error it goes on from
//! the next `;` or `,`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::Lifetime;

use super::cursor::{Cursor, Parsed, starts_entry};
use super::pattern::{number, pattern};
use super::rust::{expression_length, flattened, too_deep, type_length};
use super::{Command, Definition, Entry, Let, Mode, Pattern, PatternKind, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// Parsing recurses on brackets, so they may nest only this deep.
const BRACKET_LIMIT: usize = 100;

pub(crate) fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<Definition> {
    let main = Mode {
        attributes: TokenStream::new(),
        name: Ident::new("Main", Span::call_site()),
        entries: Vec::new(),
    };
    let definition = Definition {
        lets: Vec::new(),
        error: None,
        state: None,
        reads_bytes: false,
        state_limit: None,
        attributes: TokenStream::new(),
        visibility: TokenStream::new(),
        name: main.name.clone(),
        lifetime: None,
        rules: Vec::new(),
        modes: vec![main],
    };
    let mut parser = Parser { definition, declared: Vec::new(), nested: Vec::new(), diagnostics };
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
    /// The types and constants declared so far.
    declared: Vec<Ident>,
    /// Modes that were wrongly inside others. They are read last, so that nothing recurses.
    nested: Vec<(Group, usize)>,
    diagnostics: &'a mut Diagnostics,
}

impl Parser<'_> {
    fn definition(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        loop {
            let attributes = attributes(cursor);
            let declared = if cursor.eat_word("let") {
                self.let_declaration(cursor, attributes)
            } else if cursor.eat_word("type") {
                self.type_declaration(cursor)
            } else if cursor.eat_word("const") {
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
        if cursor.eat("<") {
            let apostrophe = cursor.span();
            let parsed = cursor.expect("'").and_then(|()| {
                let ident = cursor.ident("a lifetime")?;
                if ident == "static" || ident == "_" {
                    return Err(Diagnostic::error(ident.span(), "the lifetime needs a name"));
                }
                self.definition.lifetime = Some(Lifetime { apostrophe, ident });
                cursor.expect(">")
            });
            if let Err(error) = parsed {
                let help = "a token enum can have one parameter, the input's lifetime: `<'src>`";
                self.diagnostics.report(error.help(help));
                cursor.skip_to(">");
                cursor.eat(">");
            }
        }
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

    fn let_declaration(&mut self, cursor: &mut Cursor, attributes: TokenStream) -> Parsed<()> {
        let name = cursor.ident("a name")?;
        let parsed = cursor
            .expect("=")
            .and_then(|()| within_depth(cursor, ";"))
            .and_then(|()| pattern(cursor));
        // A broken `let` still has its name, so that its uses are not reported too.
        let (pattern, result) = match parsed {
            Ok(pattern) => (pattern, Ok(())),
            Err(error) => (Pattern { kind: PatternKind::Invalid, place: error.place }, Err(error)),
        };
        self.definition.lets.push(Let { attributes, name, pattern });
        result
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

    fn type_declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = self.declare(cursor, &["Error", "State", "Input"])?;
        cursor.expect("=")?;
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
        self.declare(cursor, &["STATE_LIMIT"])?;
        if cursor.eat(":") {
            cursor.ident("`usize`")?;
        }
        cursor.expect("=")?;
        self.definition.state_limit = Some(number(cursor)? as usize);
        Ok(())
    }

    fn entries(&mut self, cursor: &mut Cursor, mode: usize) {
        while !cursor.is_empty() {
            let attributes = attributes(cursor);
            let parsed = if matches!(cursor.rest(), [_, TokenTree::Ident(_), ..])
                && cursor.eat_word("mode")
            {
                self.mode(cursor, attributes, mode)
            } else if cursor.eat_word("use") {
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
        let name = if name == "_" { name } else { self.unreserved(name) };
        let mut rule = Rule {
            attributes,
            name: (name != "_").then_some(name),
            payload: None,
            place: cursor.place(start),
            pattern: None,
            source: TokenStream::new(),
            look_ahead: None,
            commands: Vec::new(),
            action: None,
        };
        let parsed = rule_body(cursor, start, &mut rule).and_then(|()| in_order(cursor));
        if parsed.is_err() {
            // The variant stays, so that the code which uses it still compiles.
            rule.pattern = Some(Pattern { kind: PatternKind::Invalid, place: rule.place });
        }
        self.definition.modes[mode].entries.push(Entry::Rule(self.definition.rules.len()));
        self.definition.rules.push(rule);
        parsed.and_then(|()| separator(cursor))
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
    cursor.sees("#")
        || starts_enum(cursor)
        || ["let", "type", "const"].iter().any(|word| cursor.sees_word(word))
}

/// Passes over the rest of a broken entry. After a forgotten `,` there is none.
fn skip_entry(cursor: &mut Cursor) {
    while !cursor.is_empty() && !starts_entry(cursor.rest()) && !cursor.sees("#") {
        if cursor.eat(",") || cursor.eat(";") {
            return;
        }
        cursor.at += if cursor.eat("=>") { expression_length(cursor.rest()) } else { 1 };
    }
}

/// Refuses a part of a rule that has come too late.
fn in_order(cursor: &Cursor) -> Parsed<()> {
    if !cursor.sees_word("if") && !cursor.sees("->") {
        return Ok(());
    }
    let help = "a rule has these parts, in order: `Name = pattern if next(…) -> command => action`";
    Err(cursor.expected("`,`").help(help))
}

fn rule_body(cursor: &mut Cursor, start: usize, rule: &mut Rule) -> Parsed<()> {
    within_depth(cursor, ",")?;
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        if rule.name.is_none() {
            return Err(Diagnostic::error(
                group.span(),
                "`_` gives no token, so it has no payload",
            ));
        }
        let mut inside = Cursor::inside(&group);
        inside.at = type_length(inside.rest());
        if inside.at == 0 {
            return Err(inside.expected("the payload's type"));
        }
        rule.payload = Some(inside.since(0));
        if inside.eat(",") && !inside.is_empty() {
            let error = Diagnostic::error(group.span(), "a token has one payload");
            return Err(
                error.help("make it a tuple, `Name((A, B))`, and return that from an action")
            );
        }
    }
    if rule.name.is_some() && (cursor.is_empty() || cursor.sees(",") || starts_entry(cursor.rest()))
    {
        return Ok(());
    }
    if let Some(fields) = cursor.eat_group(Delimiter::Brace) {
        let error = Diagnostic::error(fields.span(), "a token cannot have named fields");
        return Err(error.help("write `Name(Payload)`; a mode is written `mode Name { … }`"));
    }
    if cursor.sees("=>") {
        return Err(cursor.expected("`=` and a pattern"));
    }
    cursor.expect("=")?;
    let pattern_start = cursor.at;
    rule.pattern = Some(pattern(cursor)?);
    (rule.place, rule.source) = (cursor.place(start), cursor.since(pattern_start));
    if cursor.eat_word("if") {
        let negated = cursor.eat("!");
        if !cursor.eat_word("next") {
            return Err(cursor.expected("`next(…)` or `!next(…)`"));
        }
        rule.look_ahead = Some((cursor.parenthesized(pattern)?, negated));
    }
    while cursor.eat("->") {
        rule.commands.push(command(cursor)?);
    }
    if cursor.eat("=>") {
        let action_start = cursor.at;
        cursor.at += expression_length(cursor.rest());
        if cursor.at == action_start {
            return Err(cursor.expected("an action, such as `|lex| lex.text().len()`"));
        }
        rule.action = Some(cursor.since(action_start));
    }
    Ok(())
}

fn command(cursor: &mut Cursor) -> Parsed<Command> {
    const EXPECTED: &str = "`push(Mode)`, `pop`, `goto(Mode)` or `more`";
    let mode =
        |cursor: &mut Cursor| cursor.parenthesized(|inside| inside.ident("the name of a mode"));
    let word = cursor.ident(EXPECTED)?;
    match word.to_string().as_str() {
        "push" => mode(cursor).map(Command::Push),
        "goto" => mode(cursor).map(Command::Goto),
        "pop" => Ok(Command::Pop),
        "more" => Ok(Command::More),
        other => {
            let error =
                Diagnostic::error(word.span(), format!("expected {EXPECTED}, found `{other}`"));
            let error =
                if other == "skip" { error.help("to skip a rule, name it `_`") } else { error };
            Err(error.suggest(other, ["push", "pop", "goto", "more"]))
        }
    }
}

fn separator(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.is_empty() { Ok(()) } else { cursor.expect(",") }
}

fn attributes(cursor: &mut Cursor) -> TokenStream {
    let start = cursor.at;
    while cursor.sees("#") && matches!(cursor.rest(), [_, TokenTree::Group(_), ..]) {
        cursor.at += 2;
    }
    cursor.since(start)
}

/// Refuses brackets that nest too deeply, from here to the next `end`.
fn within_depth(cursor: &Cursor, end: &str) -> Parsed<()> {
    let is_end = |token: &&TokenTree| matches!(token, TokenTree::Punct(punct) if end.starts_with(punct.as_char()));
    let deep =
        cursor.rest().iter().take_while(|token| !is_end(token)).find_map(|token| match token {
            TokenTree::Group(group) => too_deep(&group.stream(), BRACKET_LIMIT),
            _ => None,
        });
    deep.map_or(Ok(()), |span| {
        Err(Diagnostic::error(span, format!("brackets nest more than {BRACKET_LIMIT} deep here")))
    })
}
