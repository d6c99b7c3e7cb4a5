//! Folds the case of the ASCII letters in a class, and of no other character.
//!
//! As under the `i` flag, each item is folded before it is negated, so `[^k]` leaves out `K` too.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};

use crate::CharSet;

/// A bit for each ASCII character.
type Ascii = u128;

const UPPER_CASE: Ascii = ((1 << 26) - 1) << b'A';

/// The members of `leaf` in either case. `exact` has its members as written, and `members` gives
/// those of any other leaf.
pub(super) fn fold(leaf: &Ast, exact: &CharSet, members: &dyn Fn(&Ast) -> CharSet) -> CharSet {
    let ascii = match leaf {
        Ast::ClassBracketed(class) => bracketed(class, members),
        Ast::ClassUnicode(class) => both_cases(exact, class.is_negated()),
        _ => both_cases(exact, false),
    };
    let others = exact.ranges().iter().map(|&(low, high)| (low.max(0x80), high));
    CharSet::new((0..0x80).filter(|c| ascii >> c & 1 == 1).map(|c| (c, c)).chain(others))
}

fn bracketed(class: &ast::ClassBracketed, members: &dyn Fn(&Ast) -> CharSet) -> Ascii {
    negated_if(class.negated, set(&class.kind, members))
}

fn set(class: &ClassSet, members: &dyn Fn(&Ast) -> CharSet) -> Ascii {
    match class {
        ClassSet::Item(only) => item(only, members),
        ClassSet::BinaryOp(operation) => {
            let (left, right) = (set(&operation.lhs, members), set(&operation.rhs, members));
            match operation.kind {
                ClassSetBinaryOpKind::Intersection => left & right,
                ClassSetBinaryOpKind::Difference => left & !right,
                ClassSetBinaryOpKind::SymmetricDifference => left ^ right,
            }
        }
    }
}

fn item(part: &ClassSetItem, members: &dyn Fn(&Ast) -> CharSet) -> Ascii {
    let is_negated = match part {
        ClassSetItem::Bracketed(class) => return bracketed(class, members),
        ClassSetItem::Union(union) => {
            return union.items.iter().fold(0, |all, part| all | item(part, members));
        }
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(class) => class.is_negated(),
        _ => false,
    };
    let (span, kind) = (*part.span(), ClassSet::Item(part.clone()));
    let alone = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
    both_cases(&members(&alone), is_negated)
}

fn both_cases(set: &CharSet, is_negated: bool) -> Ascii {
    let ascii = set.iter().take_while(|&c| c < 0x80).fold(0, |all, c| all | 1 << c);
    let listed = negated_if(is_negated, ascii);
    let letters = (listed | listed >> 32) & UPPER_CASE;
    negated_if(is_negated, listed | letters | letters << 32)
}

fn negated_if(is_negated: bool, ascii: Ascii) -> Ascii {
    if is_negated { !ascii } else { ascii }
}
