//! The parts of a new `lexer!`, each translated by itself.

use lexgen_codegen::internals::text::{indentation, reindent, tokens};
use lexgen_codegen::internals::{Derive, DeriveVariant, Model, SourceLifetime};
use lexgen_core::Encoding;
use proc_macro2::{TokenStream, TokenTree};

use super::callbacks::{Action, Translator, no_counterpart};
use super::functions::{Function, scope_of};
use super::order::{Entry, entries};
use super::patterns::{references, regex, spellings};
use super::port::{port, substitute, without_alias};
use super::returns::words;

pub struct Draft {
    /// What is left for the user to do, apart from what is marked at a rule.
    pub marks: Vec<String>,
    /// The declarations that bear on what is matched, and the others.
    pub lets: Vec<String>,
    pub types: Vec<String>,
    pub attributes: Vec<String>,
    /// As in `pub enum Token<'a>`.
    pub header: String,
    pub entries: Vec<Entry>,
    pub variants: Vec<Variant>,
    pub rules: Vec<Rule>,
    /// The callbacks that are functions, each with what is left to do in it.
    pub functions: Vec<(String, Vec<String>)>,
}

pub struct Variant {
    pub name: String,
    /// Blank lines, comments and attributes.
    pub above: Vec<String>,
    /// As in `Int(u64)`, and the same with any discriminant.
    pub head: String,
    pub declaration: String,
    /// A comment at the end of its line.
    pub beside: String,
}

pub struct Rule {
    /// The variant that it gives in logos.
    pub variant: Option<usize>,
    /// The ways to write its pattern that are yet to be tried, or why none will do.
    pub patterns: Result<Vec<String>, String>,
    pub action: Action,
}

impl Draft {
    pub fn new(source: &str, model: &Model, derive: &Derive, functions: &[Function]) -> Self {
        let name = derive.name.to_string();
        let lifetime = derive.lifetimes.first().map(|(lifetime, _)| lifetime.to_string());
        let names = names(source, derive, lifetime.as_deref());
        let ty = |ty: &TokenStream| substitute(&written(source, ty), &names);
        let error = derive.error.as_ref().map(ty);

        let scope = scope_of(source, derive.name.span().byte_range().start);
        let own = functions.iter().filter(|function| {
            function.has_alias
                || function.parameters.iter().any(|word| *word == name || word == "Self")
        });
        let functions = own.map(|function| (function, function.scope == scope)).collect();
        let translator = Translator { source, token: &name, error: error.as_deref(), functions };
        let rule = |rule: &lexgen_codegen::internals::DeriveRule| {
            let variant = rule.variant.map(|variant| &derive.variants[variant]);
            let (name, field) =
                variant.map(|v| (v.name.to_string(), v.payload.as_ref().map(ty))).unzip();
            let variant = name.as_deref().zip(field.as_ref().map(Option::as_deref));
            let action =
                |code: &TokenStream| translator.action(&Vec::from_iter(code.clone()), variant);
            Rule {
                variant: rule.variant.filter(|_| !rule.is_skipped),
                patterns: Ok(spellings(rule, model.encoding)),
                action: rule.callback.as_ref().map(action).unwrap_or_default(),
            }
        };
        let rules: Vec<Rule> = derive.rules.iter().map(rule).collect();

        let can_fail = rules.iter().any(|rule| rule.action.can_fail);
        let types = [
            ("Error", error.clone().or(can_fail.then(|| "()".to_owned()))),
            ("State", derive.extras.as_ref().map(ty)),
        ];
        let header = [written(source, &derive.visibility), format!("enum {name}")].join(" ");
        Self {
            marks: marks(source, derive),
            lets: lets(model, derive),
            types: types
                .into_iter()
                .filter_map(|(name, ty)| Some(format!("type {name} = {};", ty?)))
                .collect(),
            attributes: attributes(source, &derive.attributes),
            header: header.trim().to_owned()
                + &lifetime.map(|l| format!("<{l}>")).unwrap_or_default(),
            entries: entries(model, derive),
            variants: variants(source, derive, &names),
            functions: ported(derive, &translator),
            rules,
        }
    }
}

fn range(code: &TokenStream) -> Option<std::ops::Range<usize>> {
    let mut ranges = code.clone().into_iter().map(|token| token.span().byte_range());
    let first = ranges.next()?;
    Some(first.start..ranges.last().unwrap_or(first).end)
}

fn written(source: &str, code: &TokenStream) -> String {
    let text = |range: std::ops::Range<usize>| {
        reindent(&source[range.clone()], indentation(source, range.start), 0)
    };
    range(code).map(text).unwrap_or_default()
}

/// What stands for each type parameter, and for `'s`, which is logos' name for the lifetime.
fn names(source: &str, derive: &Derive, lifetime: Option<&str>) -> Vec<(String, String)> {
    let lifetime = lifetime.unwrap_or("'src");
    let mut names = vec![("'s".to_owned(), lifetime.to_owned())];
    for (name, ty) in &derive.types {
        let ty = ty.as_ref().map(|ty| substitute(&written(source, ty), &names[..1]));
        names.extend(ty.map(|ty| (name.to_string(), ty)));
    }
    names
}

fn marks(source: &str, derive: &Derive) -> Vec<String> {
    let mut marks = Vec::new();
    if let Some(callback) = &derive.error_callback {
        let callback = written(source, callback);
        marks.push(format!(
            "text that no rule matches is `ErrorKind::NoMatch`, and `{callback}` is not called"
        ));
    }
    if !derive.types.is_empty() {
        marks.push(
            "the enum has lost its type parameters, for the types that logos was given".to_owned(),
        );
    }
    let is_own = !matches!(derive.source_lifetime, SourceLifetime::Fresh);
    if derive.lifetimes.len() > usize::from(is_own) {
        marks.push("the enum can have no lifetime but the input's".to_owned());
    }
    marks
}

fn lets(model: &Model, derive: &Derive) -> Vec<String> {
    const DEFAULT_LIMIT: usize = 50_000;
    let mut lets = Vec::from_iter(
        (model.encoding == Encoding::Bytes).then(|| "type Input = [u8];".to_owned()),
    );
    lets.push("const SKIP_BOM = false; // as in logos".to_owned());
    let automaton = &model.modes[0].automaton;
    if derive.state_limit.is_some()
        || automaton.nfa().len().max(automaton.subsets().dfa.len()) > DEFAULT_LIMIT / 10
    {
        lets.push(format!("const STATE_LIMIT = {};", model.limit.states()));
    }
    // A subpattern can use only those before it.
    let regexes = derive.rules.iter().filter(|rule| rule.is_regex);
    let mut used: Vec<String> = regexes.flat_map(|rule| references(&rule.text)).collect();
    let first = lets.len();
    for (name, text) in derive.subpatterns.iter().rev() {
        if used.contains(&name.to_string()) {
            used.extend(references(text));
            lets.insert(first, format!("let {name} = {};", regex(text, model.encoding)));
        }
    }
    lets
}

/// Each attribute or doc comment as it was written, but for the derive of `Logos`.
fn attributes(source: &str, attributes: &TokenStream) -> Vec<String> {
    let attribute = |brackets: TokenTree| {
        let text = written(source, &brackets.into());
        let text = if text.starts_with('[') { format!("#{text}") } else { text };
        let Some(list) = text.strip_prefix("#[derive(").and_then(|rest| rest.strip_suffix(")]"))
        else {
            return Some(text);
        };
        let is_kept = |path: &&str| !matches!(path.rsplit(':').next(), Some("" | "Logos"));
        let kept: Vec<&str> = list.split(',').map(str::trim).filter(is_kept).collect();
        (!kept.is_empty()).then(|| format!("#[derive({})]", kept.join(", ")))
    };
    attributes.clone().into_iter().skip(1).step_by(2).filter_map(attribute).collect()
}

fn variants(source: &str, derive: &Derive, names: &[(String, String)]) -> Vec<Variant> {
    let mut after_last = derive.name.span().byte_range().end;
    let variant = |variant: &DeriveVariant| {
        let (name, place) = (variant.name.to_string(), variant.name.span().byte_range());
        let is_remark =
            |line: &&str| line.is_empty() || (line.starts_with("//") && !line.starts_with("///"));
        let gap = source[after_last..place.start].rsplit_once('\n').map_or("", |(gap, _)| gap);
        let remarks = gap.split('\n').skip(1).map(str::trim).filter(is_remark).map(str::to_owned);
        let above = remarks.chain(attributes(source, &variant.attributes)).collect();
        after_last = range(&variant.rest).unwrap_or(place.clone()).end;
        let line = source[after_last..].lines().next().unwrap_or_default();
        let beside =
            Some(line.trim_start_matches([',', ' '])).filter(|rest| rest.starts_with("//"));
        let rest = substitute(&source[place.end..after_last], names);
        let field = variant
            .payload
            .as_ref()
            .map(|ty| format!("({})", substitute(&written(source, ty), names)));
        Variant {
            head: name.clone() + &field.unwrap_or_default(),
            declaration: name.clone() + &rest,
            beside: beside.map(|comment| format!(" {comment}")).unwrap_or_default(),
            name,
            above,
        }
    };
    derive.variants.iter().map(variant).collect()
}

/// The functions beside the enum that its callbacks call, directly or not.
fn ported(derive: &Derive, translator: &Translator<'_>) -> Vec<(String, Vec<String>)> {
    let (source, mut called) = (translator.source, Vec::<&Function>::new());
    let mut worklist: Vec<TokenStream> =
        derive.rules.iter().filter_map(|rule| rule.callback.clone()).collect();
    while let Some(code) = worklist.pop() {
        let words = words(&Vec::from_iter(code));
        for &(function, is_ported) in &translator.functions {
            if is_ported
                && words.contains(&function.name)
                && called.iter().all(|f| f.range != function.range)
            {
                called.push(function);
                worklist.push(tokens(&source[function.range.clone()]));
            }
        }
    }
    called.sort_by_key(|function| function.range.start);
    let port = |function: &Function| {
        let text =
            reindent(&source[function.range.clone()], indentation(source, function.range.start), 0);
        let (mut text, missing) = port(&text, &function.lexer);
        if function.has_alias {
            text = without_alias(&text, translator.token, !derive.lifetimes.is_empty());
        }
        (text, missing.iter().map(|member| no_counterpart(member)).collect())
    };
    called.into_iter().map(port).collect()
}
