//! Turns a rule's callback into an action.

use lexgen_codegen::internals::text::{indentation, reindent, tokens};
use proc_macro2::TokenTree;

use super::functions::Function;
use super::port::port;
use super::returns::{Callee, Returns, words};

#[derive(Default)]
pub struct Action {
    /// What follows `=>`. There is none if the payload comes by itself.
    pub code: Option<String>,
    /// Whether the rule is to be `_`, because the action decides on the token.
    pub is_unnamed: bool,
    pub can_fail: bool,
    /// What is left for the user to do.
    pub marks: Vec<String>,
}

pub struct Translator<'a> {
    pub source: &'a str,
    pub token: &'a str,
    /// Logos' type of error.
    pub error: Option<&'a str>,
    /// The functions that take a lexer of this enum, and whether each is ported with it.
    pub functions: Vec<(&'a Function, bool)>,
}

impl Translator<'_> {
    /// `variant` is its name, and the type of its field.
    pub fn action(&self, callback: &[TokenTree], variant: Option<(&str, Option<&str>)>) -> Action {
        let field =
            variant.and_then(|(_, field)| field).map(|ty| words(&Vec::from_iter(tokens(ty))));
        let function =
            |name: &str| self.functions.iter().find(|(function, _)| function.name == name);
        let result_of = |name: &str| function(name).map(|(function, _)| &function.result[..]);
        let callee = Callee { token: self.token, field, result_of: &result_of };
        let (all, mut marks) = (words(callback), Vec::new());

        let bar = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == '|');
        let parts: Vec<&[TokenTree]> = callback.splitn(3, bar).collect();
        let (lexer, body, returns) = if let [[] | [_], parameter, body @ [_, ..]] = parts[..] {
            let lexer = words(parameter).into_iter().find(|word| word != "mut").unwrap_or_default();
            let (body, returns) = match body {
                [arrow, _, ty @ .., _]
                    if arrow.to_string() == "-" && body[1].to_string() == ">" =>
                {
                    (&body[body.len() - 1..], callee.of_type(&words(ty)))
                }
                _ => (body, callee.of_body(body)),
            };
            if callee.field.as_ref().is_some_and(|field| is_implied(&words(body), &lexer, field)) {
                return Action::default();
            }
            let (body, missing) = port(&self.text(body), &lexer);
            marks.extend(missing.iter().map(|member| no_counterpart(member)));
            (lexer, body, returns)
        } else {
            let name = all.last().map_or("", String::as_str);
            if name == "skip" && function(name).is_none() {
                return Action { is_unnamed: true, ..Action::default() };
            }
            if function(name).is_none() {
                marks.push(make_it_take_context(&self.text(callback)));
            }
            let returns = result_of(name).map_or(Returns::Unknown, |ty| callee.of_type(ty));
            ("lex".to_owned(), format!("{}(lex)", self.text(callback)), returns)
        };
        let is_left = |&&(function, is_ported): &&(&Function, bool)| {
            !is_ported && all.contains(&function.name)
        };
        marks.extend(self.functions.iter().filter(is_left).map(|(f, _)| lies_elsewhere(f)));

        let is_unnamed = !matches!(
            returns,
            Returns::Value
                | Returns::Unknown
                | Returns::Option
                | Returns::Bool
                | Returns::Result(false)
        );
        let can_fail = !matches!(returns, Returns::Value | Returns::Token | Returns::Filter(_))
            && (returns != Returns::Skip || self.mentions_result(&all));
        let mut code = self.adapted(&lexer, &body, returns, variant);
        // A function that needs no adapting is an action as it is, unless it takes `&Lexer`.
        let named = all.last().and_then(|name| function(name)).filter(|_| parts.len() == 1);
        if named.is_some_and(|(function, _)| function.parameters.iter().any(|word| word == "mut"))
            && code == Some(format!("|lex| {body}"))
        {
            code = Some(self.text(callback));
        }
        Action { code, is_unnamed, can_fail, marks }
    }

    fn mentions_result(&self, callback: &[String]) -> bool {
        let called =
            self.functions.iter().filter(|(function, _)| callback.contains(&function.name));
        let mut all = called.flat_map(|(function, _)| &function.result).chain(callback);
        all.any(|word| ["Result", "Ok", "Err"].contains(&&**word))
    }

    /// A closure that does with the value of `body` what logos would.
    fn adapted(
        &self,
        lexer: &str,
        body: &str,
        returns: Returns,
        variant: Option<(&str, Option<&str>)>,
    ) -> Option<String> {
        let lex = if lexer == "_" { "lex" } else { lexer };
        let (value, token) = match (returns, variant) {
            (Returns::Filter(false) | Returns::FilterResult(false), Some((name, None))) => {
                ("()", format!("{}::{name}", self.token))
            }
            (Returns::Filter(false) | Returns::FilterResult(false), Some((name, _))) => {
                ("value", format!("{}::{name}(value)", self.token))
            }
            _ => ("token", "token".to_owned()),
        };
        let or_error = match self.error {
            None => "ok_or(())".to_owned(),
            Some(ty) if ty.contains(['<', '(', '&']) => format!("ok_or_else(<{ty}>::default)"),
            Some(ty) => format!("ok_or_else({ty}::default)"),
        };
        // A `return` or a `?` must leave only the callback.
        let leaves = words(&Vec::from_iter(tokens(body))).iter().any(|w| w == "return" || w == "?");
        let whole = if leaves { format!("(|| {body})()") } else { body.to_owned() };
        let operand = operand(&whole);
        let emit = format!("{lex}.emit({token})");
        Some(match returns {
            Returns::Skip if body == "()" => return None,
            Returns::Option => format!("|{lexer}| {operand}.{or_error}"),
            Returns::Bool => format!("|{lexer}| {operand}.then_some(()).{or_error}"),
            Returns::Token => format!("|{lex}| {{ let token = {whole}; {emit} }}"),
            Returns::Result(true) => format!("|{lex}| {operand}.map(|token| {emit})"),
            Returns::Filter(_) => format!("|{lex}| if let Some({value}) = {whole} {{ {emit} }}"),
            Returns::FilterResult(_) => {
                format!("|{lex}| {operand}.map(|kept| if let Some({value}) = kept {{ {emit} }})")
            }
            _ => format!("|{lexer}| {body}"),
        })
    }

    /// As written, with its later lines indented from the margin.
    fn text(&self, code: &[TokenTree]) -> String {
        let (start, end) = (code[0].span().byte_range(), code[code.len() - 1].span().byte_range());
        reindent(&self.source[start.start..end.end], indentation(self.source, start.start), 0)
    }
}

/// Whether `lexer!` makes the same payload without an action.
fn is_implied(body: &[String], lexer: &str, field: &[String]) -> bool {
    let (body, field) = (body.concat(), field.concat());
    let Some(rest) = body.strip_prefix(&format!("{lexer}.slice(")) else { return false };
    rest.is_empty()
        || (field == "String" && [".to_string(", ".to_owned(", ".into("].contains(&rest))
        || (!field.starts_with("Option<")
            && [".parse(.ok(", &format!(".parse::<{field}>(.ok(")].contains(&rest))
}

/// An expression in a form that a method can be called on.
fn operand(body: &str) -> String {
    let top = Vec::from_iter(tokens(body));
    let is_postfix = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => ".:".contains(punct.as_char()),
        TokenTree::Ident(word) => !["if", "match", "as"].iter().any(|keyword| word == keyword),
        _ => true,
    };
    if top.iter().all(is_postfix) { body.to_owned() } else { format!("({body})") }
}

pub fn no_counterpart(member: &str) -> String {
    let advice = if member == "morph" { "; use a mode" } else { "" };
    format!("an action's `lex` has no `{member}`{advice}")
}

fn make_it_take_context(function: &str) -> String {
    format!("make `{function}` take `&mut lexgen::Context`, and return the payload or a `Result`")
}

/// The action is adapted to what the function will return once it is ported.
fn lies_elsewhere(function: &Function) -> String {
    let change = function.result.iter().find_map(|word| match word.as_str() {
        "Skip" => Some(", and return `()` for `Skip`"),
        "Filter" => Some(", and return an `Option` for its `Filter`"),
        "FilterResult" => Some(", and return a `Result` of an `Option` for its `FilterResult`"),
        _ => None,
    });
    let change = change.unwrap_or_default();
    format!("make `{}` take `&mut lexgen::Context`{change}", function.name)
}
