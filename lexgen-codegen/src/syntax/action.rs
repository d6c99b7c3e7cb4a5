//! Finds where an action ends, and what its tokens alone say of it.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::cursor::starts_entry;
use super::rust::{descend, flattened, is_punct};

/// The number of tokens in the expression that `tokens` starts with.
///
/// It ends at a comma that is outside a closure's parameters and outside generic arguments. `<`
/// opens those after `::`, where no operand precedes it, and in a type; otherwise it compares.
/// It also ends before what cannot go on an expression: `;`, a command, or the next rule.
pub(super) fn expression_length(tokens: &[TokenTree]) -> usize {
    let (mut angles, mut in_parameters, mut in_type, mut after_operand) = (0, false, false, false);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let may_end = (after_operand || is_half_typed(tokens, at)) && angles == 0 && !in_parameters;
        at += 1;
        let punct = match token {
            TokenTree::Punct(punct) => punct,
            TokenTree::Ident(_) if may_end && starts_entry(&tokens[at - 1..]) => return at - 1,
            TokenTree::Ident(word) => {
                const BEFORE_OPERAND: [&str; 13] = [
                    "as", "move", "return", "if", "while", "match", "in", "mut", "dyn", "impl",
                    "let", "ref", "const",
                ];
                let word = word.to_string();
                in_type = word == "as" || (in_type && !after_operand);
                after_operand = !BEFORE_OPERAND.contains(&&*word);
                continue;
            }
            other => {
                let is_block =
                    matches!(other, TokenTree::Group(g) if g.delimiter() == Delimiter::Brace);
                in_type &= angles > 0 || !is_block;
                after_operand = true;
                continue;
            }
        };
        let joined = |c| punct.spacing() == Spacing::Joint && is_punct(tokens.get(at), c);
        let mut ends_operand = false;
        match punct.as_char() {
            ',' | ';' if angles == 0 && !in_parameters => return at - 1,
            '-' if joined('>') && may_end && !in_type => return at - 1,
            '-' if joined('>') => (in_type, at) = (true, at + 1),
            '\'' => at += 1,
            '<' if angles > 0 || in_type || in_parameters || !after_operand => angles += 1,
            '>' if angles > 0 => (angles, ends_operand) = (angles - 1, true),
            '|' if in_parameters => in_parameters = false,
            c @ ('<' | '|') if joined(c) => (in_type, at) = (false, at + 1),
            '|' if !after_operand => in_parameters = true,
            '?' => ends_operand = true,
            ':' => {}
            _ => in_type &= angles > 0 || !after_operand,
        }
        after_operand = ends_operand;
    }
    tokens.len()
}

/// Whether `at` follows `lex.` in `|lex| …`, and is not the context's one field. That is how an
/// action looks while an editor offers its methods.
fn is_half_typed(tokens: &[TokenTree], at: usize) -> bool {
    match (tokens, &tokens[..at], &tokens[at]) {
        (
            [bar, TokenTree::Ident(parameter), ..],
            [.., before, TokenTree::Ident(receiver), dot],
            TokenTree::Ident(next),
        ) if is_punct(Some(bar), '|') && is_punct(Some(dot), '.') => {
            receiver == parameter && !is_punct(Some(before), '.') && next != "state"
        }
        _ => false,
    }
}

/// What the grammar alone says of the expression after `=>`.
pub(crate) enum ActionForm {
    /// It is a string, which the payload may own.
    Text,
    /// It starts with a literal or a sign, so it is a value.
    Literal,
    /// It holds no closure, as a path does. Its type tells whether it is a value or a function.
    Path,
    /// It has a closure, or a macro that may give one, whose parameter needs the type that is
    /// expected of a function.
    Function,
}

pub(crate) fn action_form(action: &TokenStream) -> ActionForm {
    let is_visible = |token: &TokenTree| !matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::None);
    let mut tokens = descend(action).map(|(token, _)| token).filter(is_visible).peekable();
    match tokens.peek() {
        Some(TokenTree::Literal(literal)) => match literal.to_string().starts_with(['"', 'r']) {
            true if tokens.count() == 1 => ActionForm::Text,
            _ => ActionForm::Literal,
        },
        Some(TokenTree::Ident(word)) if word == "true" || word == "false" => ActionForm::Literal,
        first if is_punct(first, '-') || is_punct(first, '!') => ActionForm::Literal,
        _ => match tokens.find(|t| is_punct(Some(t), '|') || is_punct(Some(t), '!')) {
            Some(_) => ActionForm::Function,
            None => ActionForm::Path,
        },
    }
}

/// Whether `action` is a closure that surely calls `method` on its parameter. Once the name has
/// stood alone it may have been bound anew.
pub(crate) fn calls_method(action: &TokenStream, method: &str) -> bool {
    let words = flattened(action);
    let words: Vec<&str> = words.iter().map(|word| word.trim_start_matches("r#")).collect();
    let start = words.iter().take_while(|word| ["move", "|", "mut"].contains(word)).count();
    let Some((parameter, body)) = words[start..].split_first().filter(|_| start > 0) else {
        return false;
    };
    for at in 1..body.len() {
        match body[at - 1..] {
            [before, name, ref after @ ..] if name == *parameter && before != "." => match after {
                [".", called, "(", ..] if *called == method => return true,
                [".", ..] => {}
                _ => return false,
            },
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_on_the_context_is_reported_only_where_it_is_sure() {
        let calls = |action: &str| calls_method(&action.parse().unwrap(), "rest");
        for action in ["|lex| lex.rest()", "move |r#lex| { lex.pop(); f(r#lex.rest()) }"] {
            assert!(calls(action), "{action}");
        }
        for action in
            ["f", "|lex| lex.state.lex.rest()", "|lex| { let lex = &lex.state; lex.rest() }"]
        {
            assert!(!calls(action), "{action}");
        }
    }

    #[test]
    fn an_action_ends_at_the_first_comma_outside_generics_and_parameters() {
        for action in [
            "f",
            "f::<A, B, C>",
            "|lex| f::<A, B>(x)",
            "|lex| -> Result<A, B> { x }",
            "|lex| -> a::Result<&'a A, Box<dyn Fn() -> B>> { x }",
            "|lex: &mut Context<'_, Token>| 1",
            "move |_| <Map<A, B> as T<C, D>>::f()",
            "|lex| x as P<A, B>",
            "|lex| a < b",
            "|lex| lex.state = 1",
            "|lex| if let Some(x) = a && let ref y = b { x } else { y }",
            "|lex| f as fn(A) -> fn() -> P<A, B>",
            "|lex| f()? < b",
            "|lex| a << 2",
            "|lex| a <= 2 || b | c > 1",
            "|lex| x as u8 + y < 3",
            "|lex| if x as u8 == 1 { a } else { b } < c",
            "|lex| T::<A, B>::MAX < 3",
            "|lex| a.fold::<_, _>(0, g) | 1",
        ] {
            let tokens =
                |text: &str| text.parse::<TokenStream>().unwrap().into_iter().collect::<Vec<_>>();
            let followed =
                tokens(&format!("{action}, B = \"b\" | \"c\" -> pop => |lex| a > b, C,"));
            assert_eq!(expression_length(&followed), tokens(action).len(), "{action}");
        }
    }
}
