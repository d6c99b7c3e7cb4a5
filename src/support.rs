//! What generated code calls. None of this is public interface: it changes with the generator.

pub use lexgen_macro::expand;

pub use crate::__needs_alloc as needs_alloc;
pub use crate::action::{
    Errors, captured, empty, find_captures, finish, given, offer, pop, push, run, text,
};
pub use crate::captures::{ABSENT, Captured};
pub use crate::code::{Found, GAVE_UP, LOOKED_UP, MARGIN, NO_RULE, REACH};
pub use crate::direct::first_byte::{follows, is_clear, sort};
pub use crate::direct::keywords::Keywords;
pub use crate::direct::sets::{any_of, none_of};
pub use crate::direct::simd::{skip, skip_by_table, skip_to_closer};
#[cfg(feature = "bulk")]
pub use crate::lanes::simd::allow_avx512;
pub use crate::lex::{StateWithItsOwnLifetime, state_counts};
pub use crate::payload::{Units, convert, payload};
pub use crate::rebind::{Borrowing, Field, Texts, Whole};
pub use crate::tables::classes::{Classes, skip_characters, width};
pub use crate::tables::dfa::{Accept, Tables, Text};
pub use crate::tables::memo::Memo;
pub use crate::tables::mismatch::Mismatch;
pub use crate::tables::numbers::Numbers;
#[cfg(feature = "alloc")]
pub use crate::tables::scans::Spilled;
pub use crate::tables::scans::{Inline, Scan, Scans};
pub use crate::tables::walk::{Outcome, Walk};

/// The traits whose methods generated code calls, without names that could hide the user's.
pub mod methods {
    pub use crate::action::{
        AsFunction as _, FromResult as _, Incomparable as _, IntoError as _, Mistaken as _,
    };
    pub use crate::payload::{Converted as _, NotCopy as _, Refused as _};
    pub use crate::rebind::{Immovable as _, Opaque as _, Open as _};
}

/// The path of each file of this crate below `src`, and its text.
#[cfg(feature = "__sources")]
pub static SOURCES: &[(&str, &str)] = lexgen_macro::sources!();
