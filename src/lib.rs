//! A lexer generator. List the tokens in [`lexer!`], and get a minimal DFA as plain Rust.
//!
//! ```
//! lexgen::lexer! {
//!     #[derive(Debug, PartialEq)]
//!     enum Token<'src> {
//!         _ = r"\s+",
//!         Let = "let",
//!         Equals = "=",
//!         Name(&'src str) = r"\p{XID_Start}\p{XID_Continue}*",
//!         Int(u64) = r"[0-9]+",
//!     }
//! }
//!
//! let tokens: Vec<_> = Token::lexer("let größe = 42").collect::<Result<_, _>>()?;
//! assert_eq!(tokens[1], (Token::Name("größe"), 4..11));
//! assert_eq!(tokens[3], (Token::Int(42), 14..16));
//! # Ok::<(), lexgen::Error>(())
//! ```
//!
//! # Features
//! The crate is `no_std`, and lexing a slice allocates nothing but a mode stack and a queue for
//! `emit`, in lexers that use them.
//!
//! | feature | adds |
//! | --- | --- |
//! | `alloc` | `push`, `emit`, `Feed`, `Incremental` and `LineIndex` |
//! | `std` (default) | `alloc`, and `Stream` |
//! | `bulk` | `alloc`, `Lexer::buffered`, a faster iterator, and `Lexer::fill`, which lexes into the arrays of `Tokens`. It needs Rust 1.89. |
//! | `rayon` | `bulk`, `std`, and `Lexer::par_fill` |
//! | `forbid_unsafe` | nothing, but the crate then compiles no `unsafe`, and so uses no vector instructions of its own |
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[allow(missing_docs)]
mod action;
#[cfg(feature = "bulk")]
#[clippy::msrv = "1.89"]
mod bulk;
#[allow(missing_docs)]
mod captures;
#[allow(missing_docs)]
mod code;
mod context;
mod direct;
mod error;
#[cfg(feature = "alloc")]
mod incremental;
mod input;
#[cfg(feature = "bulk")]
#[clippy::msrv = "1.89"]
mod lanes;
mod lex;
mod lexer;
mod lossless;
#[cfg(feature = "alloc")]
mod mode_stack;
mod modes;
mod next;
#[allow(missing_docs)]
mod payload;
mod position;
#[allow(missing_docs)]
mod rebind;
mod seen;
mod snapshot;
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
pub mod support;
mod tables;
mod triples;

#[cfg(feature = "bulk")]
pub use bulk::{Buffered, InputTooLong, Tokens};
pub use error::{Error, ErrorKind};
#[cfg(feature = "alloc")]
pub use incremental::{BadEdit, Incremental};
pub use input::Input;
pub use lex::{Act, Context, Editable, Kind, Lex, StateCounts, Streamable};
pub use lexer::{BadOffset, Checkpoint, Lexer};
pub use lossless::{Lossless, Piece};
#[cfg(feature = "alloc")]
pub use position::LineIndex;
pub use position::{Position, Unit};
pub use snapshot::Snapshot;
#[cfg(feature = "std")]
pub use stream::Stream;
#[cfg(feature = "alloc")]
pub use stream::{Feed, StreamError};
pub use triples::Triples;

/// Defines a token enum and its lexer.
///
/// The input is some declarations and then one enum whose variants are rules. The longest match
/// wins, and then the earlier rule.
///
/// ```
/// lexgen::lexer! {
///     type Error = core::num::ParseIntError;
///     let digit = r"[0-9]";
///
///     #[derive(Debug, PartialEq)]
///     pub enum Token<'src> {
///         _ = r"\s+",
///         Let = "let",
///         Name(&'src str) = r"\p{XID_Start}\p{XID_Continue}*",
///         Int(u64) = digit+,
///         Int(u64) = "0x" r"[0-9a-f]+" => |lex| u64::from_str_radix(&lex.text()[2..], 16),
///         Real(f64) = digit+ "." digit* if !next("." | r"\w"),
///         _ = "/*" -> push(Comment),
///         mode Comment {
///             _ = "/*" -> push(Comment),
///             _ = "*/" -> pop,
///             _ = r"(?s).",
///         }
///     }
/// }
///
/// let mut lexer = Token::lexer("/* a /* b */ */ 0xff");
/// assert_eq!(lexer.next(), Some(Ok((Token::Int(255), 16..20))));
/// ```
///
/// A rule is `Name(Payload) = pattern if next(pattern) -> command => action,` where all but the
/// name and the pattern may be left out. `_` in place of a name gives no token.
///
/// | pattern | matches |
/// | --- | --- |
/// | `"text"`, `'c'`, `b"\x89"` | exactly that |
/// | `r"…"`, `br"…"` | a regex, in the syntax of the `regex` crate |
/// | `name` | the pattern of `let name = …;` |
/// | `p*`, `p+`, `p?`, `p{n}`, `p{m,}`, `p{m,n}` | repetitions |
/// | `p q` | one after the other |
/// | `p & q`, `p - q` | both; the first but not the second |
/// | `p \| q` | either |
/// | `nocase(p)`, `ascii_nocase(p)` | `p` in any case; the same for its ASCII letters only |
/// | `(p as name)`, `(p as _)` | `p`, whose text fills the field `name`, or is the payload |
/// | `eof` | the end of the input, once |
///
/// A payload is made from the matched text by `FromStr`, or else by `From`. After `=>` may come a
/// constant instead, or an action, which gets a [`Context`] and returns the payload or a `Result` of
/// it. The commands are `push(Mode)`, `pop`, `goto(Mode)` and `more`.
///
/// | declaration | meaning |
/// | --- | --- |
/// | `let name = pattern;`, `include!("file");` | names a pattern; adds the `let`s of a file |
/// | `type Error = E;` | what actions fail with |
/// | `type State = S;`, `type State<'t> = S;` | the actions' own data, which may borrow |
/// | `type Input = [u8];` | makes a lexer of bytes |
/// | `type Kind = Name;`, `type Mode = Name;` | names the enum of [kinds](Kind), or of modes |
/// | `const SKIP_BOM = false;` | keeps a leading byte-order mark |
/// | `const STATE_LIMIT = 200_000;` | allows larger automata |
///
/// Beside the enum, the macro defines `Token::lexer(input)` and `Token::lexer_with(input, state)`,
/// which return a [`Lexer`]; `Token::STATES`, the [`StateCounts`]; an implementation of [`Lex`];
/// and, if there are modes, an enum `TokenMode`.
#[macro_export]
macro_rules! lexer {
    ($($definition:tt)*) => {
        $crate::support::expand! { $crate; $($definition)* }
    };
}

/// Stops the build, with the reason, if a definition needs an allocator and there is none.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "alloc")]
macro_rules! __needs_alloc {
    ($reason:literal) => {};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "alloc"))]
macro_rules! __needs_alloc {
    ($reason:literal) => {
        ::core::compile_error!(::core::concat!($reason, " needs lexgen's `alloc` feature"));
    };
}
