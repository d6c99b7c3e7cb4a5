//! A shortest input on which two lexers give different items.

use anyhow::{Context, Result};
use lexgen_codegen::internals::Model;
use lexgen_core::Limit;

use super::budget::Budget;
use super::product::{Inputs, Product};
use super::shortest::Search;
use super::view::{Symbols, View};

/// Tokens are compared by name and span, and errors by span. The lexers have one encoding, and
/// start in `modes`. With `only_valid`, an input counts only if the first gives no error for it.
pub fn difference(
    models: [&Model; 2],
    modes: [usize; 2],
    only_valid: bool,
    limit: Limit,
) -> Result<Option<Vec<u8>>> {
    let (symbols, mut budget) = (Symbols::of(&models, limit)?, Budget::new(limit));
    let views = models.map(|model| View::new(model, &symbols));
    let inputs = if only_valid { Inputs::WithoutErrors } else { Inputs::All };
    let mut search = Search::new(Product { views: views.each_ref(), inputs }, modes, &mut budget);
    let so_far = |length| format!("no input shorter than {length} is lexed differently");
    while let Some(node) = search.next().with_context(|| so_far(search.length))? {
        let state = &search.nodes[node].state;
        if state.differs && state.is_final() {
            return Ok(Some(symbols.input(&search.word(node))));
        }
    }
    Ok(None)
}
