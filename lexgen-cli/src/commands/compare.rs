//! `equiv` and `product`: two automata, over the union of their alphabets.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Result, ensure};
use lexgen_core::{Dfa, Encoding, Label, Operation, StateId, Symbol, distinguish, minimize};
use serde::Serialize;

use super::printer::Printer;
use crate::alphabet::InputAlphabet;
use crate::args::{ListFormat, Listing, Op, Shape, Sources};
use crate::automaton::{Automaton, Origin, capitals};
use crate::console::{during, note};
use crate::escape::markdown;
use crate::pipeline::{NamedDfa, Pipeline};

struct Operand {
    dfa: Dfa,
    names: Vec<String>,
}

fn operands(pipelines: &[Pipeline; 2]) -> Result<(InputAlphabet, [Operand; 2])> {
    let [left, right] = pipelines.each_ref().map(|pipeline| &pipeline.language().alphabet);
    ensure!(
        left.encoding == right.encoding,
        "one source reads bytes and the other characters; `--bytes` makes a regex read bytes"
    );
    let all = [&left.list[..], &right.list].concat();
    let (alphabet, parts) = InputAlphabet::refine(&all, left.encoding, pipelines[0].limit)?;
    let operand = |pipeline: &Pipeline, parts: &[Vec<Symbol>]| {
        let automaton = pipeline.language();
        let mut known: HashMap<Arc<[Symbol]>, Arc<[Symbol]>> = HashMap::new();
        let symbols = |old: &Arc<[Symbol]>| {
            let new = || old.iter().flat_map(|symbol| &parts[symbol.index()]).copied().collect();
            known.entry(old.clone()).or_insert_with(new).clone()
        };
        let accepts = |state| automaton.nfa.accept(state).map(|_| Label::ACCEPT);
        let nfa = Automaton::rebuilt(
            &automaton.nfa,
            alphabet.list.len(),
            symbols,
            accepts,
            automaton.nfa.starts(),
        );
        let subsets = pipeline.determinize(&nfa)?;
        let names = pipeline.own_names(&subsets).unwrap_or_else(|| capitals(subsets.dfa.len()));
        anyhow::Ok(Operand { names, dfa: subsets.dfa })
    };
    let (first, second) = parts.split_at(left.list.len());
    let operands = [operand(&pipelines[0], first)?, operand(&pipelines[1], second)?];
    Ok((alphabet, operands))
}

#[derive(Serialize)]
struct Compared {
    equal: bool,
    witness: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accepted_by: Option<&'static str>,
}

pub fn equiv(sources: &Sources, listing: &Listing, out: &mut Printer) -> Result<bool> {
    let (format, pipelines) = (out.list_format(listing)?, sources.pipelines()?);
    let (alphabet, operands) = operands(&pipelines)?;
    // Equal minimal DFAs have a product no larger than themselves.
    let witness = during("comparing", || {
        let [left, right] = operands.map(|operand| minimize(&operand.dfa).dfa);
        distinguish(&left, &right, pipelines[0].limit)
    })?;
    let word = witness.as_ref().map(|witness| alphabet.write_word(&witness.word));
    let equal = witness.is_none();
    if pipelines.iter().all(|pipeline| pipeline.lexer.is_some()) {
        note(
            "`equiv` compares only the words that are one token; `lexgen diff` compares the tokens",
        );
    }
    if format == ListFormat::Json {
        let accepted_by = witness.map(|witness| if witness.in_left { "first" } else { "second" });
        return out.json(&Compared { equal, witness: word, accepted_by }).map(|()| equal);
    }
    let detail = witness.zip(word).map(|(witness, word)| {
        let word = match alphabet.encoding {
            _ if word.is_empty() => "the empty word".to_owned(),
            Encoding::Bytes => {
                format!("\"{}\"", word.chars().map(|c| c as u8).collect::<Vec<_>>().escape_ascii())
            }
            _ => format!("{word:?}"),
        };
        let [yes, no] =
            [!witness.in_left, witness.in_left].map(|n| pipelines[usize::from(n)].short_name());
        format!(": {word} is accepted by {yes} but not by {no}")
    });
    let detail =
        detail.map(|text| if format == ListFormat::Markdown { markdown(&text) } else { text });
    let verdict = out.out.paint().verdict(equal, if equal { "equal" } else { "not equal" });
    out.print(&format!("{verdict}{}\n", detail.unwrap_or_default()))?;
    Ok(equal)
}

pub fn product(
    sources: &Sources,
    op: Op,
    complete: bool,
    shape: &Shape,
    out: &mut Printer,
) -> Result<()> {
    let pipelines = sources.pipelines()?;
    let (alphabet, [left, right]) = operands(&pipelines)?;
    let operation = match op {
        Op::And => Operation::And,
        Op::Or => Operation::Or,
        Op::Minus => Operation::Minus,
    };
    let product = during("the product", || {
        lexgen_core::product(&left.dfa, &right.dfa, operation, pipelines[0].limit)
    })?;

    let names = [&["dead".to_owned()], &left.names[..], &right.names].concat();
    let place =
        |state: Option<StateId>, first: usize| StateId::new(state.map_or(0, |s| first + s.index()));
    let pair = |&(a, b): &_| vec![place(a, 1), place(b, 1 + left.names.len())];
    let origin = Origin { is_pair: true, names, members: product.pairs.iter().map(pair).collect() };
    let named = NamedDfa {
        names: capitals(product.dfa.len()),
        dfa: Cow::Owned(product.dfa),
        origin: Some(origin),
    };
    out.automaton(&named.into_automaton(alphabet, complete), shape)
}
