//! An enum with `#[derive(Logos)]`, as written.

mod attributes;
mod derive;
mod item;

pub use derive::{Case, Derive, DeriveRule, DeriveVariant, SourceLifetime, Text};
pub(crate) use item::parse;
#[cfg(feature = "files")]
pub(crate) use item::{attribute_groups, derives_logos, without_derive};
