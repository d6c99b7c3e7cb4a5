//! The API of logos 0.16, on lexgen's automata.
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip r"\s+")]
//! enum Token<'a> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'a str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(u64),
//! }
//!
//! let mut lexer = Token::lexer("let x ? 42");
//! assert_eq!(lexer.next(), Some(Ok(Token::Let)));
//! assert_eq!(lexer.next(), Some(Ok(Token::Name("x"))));
//! assert_eq!((lexer.next(), lexer.span()), (Some(Err(())), 6..7));
//! assert_eq!(lexer.next(), Some(Ok(Token::Int(42))));
//! ```
//!
//! The longest match wins, and then the higher priority. By default that is twice the length of the
//! pattern's shortest match, so a keyword beats a name. A tie stops the build.
//!
//! # Attributes
//! | on a variant | meaning |
//! | --- | --- |
//! | `#[token("text", …)]` | It matches exactly that. |
//! | `#[regex(r"regex", …)]` | It matches a regex, in the syntax of the `regex` crate. |
//!
//! After the pattern may come a callback, `priority = 3`, and `ignore(case)` or `ignore(ascii_case)`.
//!
//! | in `#[logos(…)]` on the enum | meaning |
//! | --- | --- |
//! | `skip r"regex"`, `skip(r"regex", …)` | Text that gives no token. |
//! | `subpattern name = r"regex"` | What `(?&name)` stands for. |
//! | `extras = Type` | The type of [`Lexer::extras`]. |
//! | `error = Type`, `error(Type, callback)` | The type of an error, and how to make one if not by `Default`. |
//! | `utf8 = false` | The source is `[u8]`. |
//! | `type T = Type` | What a type parameter is. |
//! | `lifetime = 'a`, `lifetime = none` | Which of the enum's lifetimes is the source's. |
//! | `crate = path` | Where this crate is. |
//!
//! # Callbacks
//! A callback takes `&mut Lexer`. With `P` for the variant's field, or `()` if it has none, it returns:
//!
//! | type | gives |
//! | --- | --- |
//! | `P` | The token. |
//! | `Option<P>`, `Result<P, E>`, or without a field `bool` | The token or an error. |
//! | [`Filter<P>`], [`FilterResult<P, E>`] | Also nothing: the text is skipped. |
//! | Without a field: [`Skip`], `Result<Skip, E>` | Nothing, or an error. |
//! | Without a field: the enum, alone or in `Result`, `Filter` or `FilterResult` | Any token. |
//!
//! # Features
//! | feature | adds |
//! | --- | --- |
//! | `export_derive` (default) | `#[derive(Logos)]` |
//! | `std` (default), `alloc` | Linear time on every input |
//! | `forbid_unsafe` | A build without `unsafe` |
//! | `debug`, `state_machine_codegen` | Nothing |
#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;

mod callback;
#[doc(hidden)]
pub mod internal;
mod lexer;
mod mismatch;
pub mod source;
mod spanned;
mod walker;

pub use callback::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Logos, Span};
#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
pub use source::Source;
pub use spanned::SpannedIter;
