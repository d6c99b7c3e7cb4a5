//! What every contestant does with its tokens, and how the harness calls it.
//!
//! A contestant is a shared library that exports one [`Consumer`] for each grammar and use, named
//! `{generator}_{grammar}_{consumer}`. Libraries let both back ends of logos (a Cargo feature), and
//! debug and release builds, run interleaved in one process.

use std::ops::Range;

/// Lexes every text of a [`Job`], and returns a digest that all contestants must agree on.
pub type Consumer = unsafe extern "C" fn(&mut Job) -> u64;

/// The kind that stands for a lexing error.
pub const ERROR: u32 = u32::MAX;

/// Where a text or a token lies, in bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// A token, as reported by the `record` consumer.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recorded {
    pub kind: u32,
    pub span: Span,
}

/// Texts to lex. Each is followed by two NULs, which re2c and flex use as their sentinel.
#[derive(Clone, Default)]
pub struct Texts {
    buffer: String,
    spans: Vec<Span>,
}

impl Texts {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.spans.iter().map(|span| &self.buffer[span.start..span.end])
    }

    /// The total length, without the sentinels.
    pub fn bytes(&self) -> usize {
        self.buffer.len() - 2 * self.spans.len()
    }

    /// Calls `consumer` on the texts. Only the `record` consumer adds to `tokens`.
    ///
    /// # Safety
    /// `consumer` must have been exported by [`export!`].
    pub unsafe fn run(&mut self, consumer: Consumer, tokens: &mut Vec<Recorded>) -> u64 {
        extern "C" fn push(tokens: &mut Vec<Recorded>, token: Recorded) {
            tokens.push(token);
        }
        let mut job = Job {
            buffer: self.buffer.as_mut_ptr(),
            spans: self.spans.as_ptr(),
            count: self.spans.len(),
            tokens,
            push,
        };
        // SAFETY: the pointers in `job` outlive the call.
        unsafe { consumer(&mut job) }
    }
}

impl<'a> FromIterator<&'a str> for Texts {
    fn from_iter<I: IntoIterator<Item = &'a str>>(texts: I) -> Self {
        let mut all = Self::default();
        for text in texts {
            let start = all.buffer.len();
            all.buffer.extend([text, "\0\0"]);
            all.spans.push(Span { start, end: start + text.len() });
        }
        all
    }
}

/// [`Texts`] in a form that can cross to a library.
#[repr(C)]
pub struct Job<'a> {
    buffer: *mut u8,
    spans: *const Span,
    count: usize,
    tokens: &'a mut Vec<Recorded>,
    push: extern "C" fn(&mut Vec<Recorded>, Recorded),
}

impl<'a> Job<'a> {
    #[inline]
    pub fn texts(&self) -> impl Iterator<Item = Text<'a>> + use<'a> {
        let buffer = self.buffer;
        // SAFETY: `Texts::run` took these from a live `Vec`, and each span lies in `buffer`.
        let spans = unsafe { std::slice::from_raw_parts(self.spans, self.count) };
        spans.iter().map(move |span| Text {
            start: unsafe { buffer.add(span.start) },
            len: span.end - span.start,
            job: std::marker::PhantomData,
        })
    }

    pub fn record(&mut self, kind: u32, Range { start, end }: Range<usize>) {
        (self.push)(self.tokens, Recorded { kind, span: Span { start, end } });
    }
}

/// One input: UTF-8, followed by two NULs.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    start: *mut u8,
    len: usize,
    job: std::marker::PhantomData<&'a ()>,
}

impl<'a> Text<'a> {
    #[inline]
    pub fn as_str(self) -> &'a str {
        // SAFETY: this is one of the `&str`s that `Texts` was collected from.
        unsafe { std::str::from_utf8_unchecked(std::slice::from_raw_parts(self.start, self.len)) }
    }

    /// The start, and the length without the NULs. Whoever writes there must put the bytes back.
    #[inline]
    pub fn raw_parts(self) -> (*mut u8, usize) {
        (self.start, self.len)
    }
}

/// Folds a token into a checksum. Only a rotation and an addition depend on the token before, so
/// the fold is never the bottleneck.
#[inline(always)]
pub fn fold(sum: u64, kind: u32, span: Range<usize>) -> u64 {
    let token = u64::from(kind) ^ ((span.start as u64) << 8) ^ ((span.end as u64) << 32);
    sum.rotate_left(5).wrapping_add(token)
}

/// A stand-in for a parser: each role of token does different work, so that the compiler has to
/// keep a branch on the kind.
#[derive(Default)]
pub struct Parser {
    open: [u32; 32],
    depth: usize,
    names: u64,
    lengths: u64,
    items: u64,
    others: u64,
}

impl Parser {
    #[inline(always)]
    pub fn name(&mut self, span: Range<usize>) {
        self.names = fold(self.names, 0, span);
    }

    #[inline(always)]
    pub fn literal(&mut self, span: Range<usize>) {
        self.lengths = self.lengths.wrapping_add((span.end - span.start) as u64);
    }

    #[inline(always)]
    pub fn open(&mut self, span: Range<usize>) {
        self.open[self.depth % 32] = span.start as u32;
        self.depth = self.depth.wrapping_add(1);
    }

    #[inline(always)]
    pub fn close(&mut self, span: Range<usize>) {
        self.depth = self.depth.wrapping_sub(1);
        self.lengths ^= u64::from(self.open[self.depth % 32]) + span.end as u64;
    }

    #[inline(always)]
    pub fn separator(&mut self) {
        self.items = self.items.wrapping_add(self.depth as u64);
    }

    #[inline(always)]
    pub fn other(&mut self, kind: u32) {
        self.others = self.others.rotate_left(3) ^ u64::from(kind);
    }

    pub fn digest(&self) -> u64 {
        self.names ^ self.lengths.rotate_left(16) ^ self.items.rotate_left(32) ^ self.others
    }
}

/// Exports the consumers `checksum`, `branching` and `record` for one lexer.
///
/// `$tokens` turns a [`Text`] into an iterator of `Result<(Token, Range<usize>), Range<usize>>`.
#[macro_export]
macro_rules! export {
    (
        $prefix:literal, |$text:ident| $tokens:expr,
        $(name: $name:pat,)? $(literal: $literal:pat,)? $(open: $open:pat,)? $(close: $close:pat,)?
        $(separator: $separator:pat,)?
    ) => {
        #[inline(never)]
        #[unsafe(export_name = concat!($prefix, "_checksum"))]
        extern "C" fn checksum(job: &mut $crate::Job) -> u64 {
            let mut sum = 0;
            for $text in job.texts() {
                for item in $tokens {
                    sum = match item {
                        Ok((token, span)) => $crate::fold(sum, token as u32, span),
                        Err(span) => $crate::fold(sum, $crate::ERROR, span),
                    };
                }
            }
            sum
        }

        #[inline(never)]
        #[allow(unreachable_patterns)]
        #[unsafe(export_name = concat!($prefix, "_branching"))]
        extern "C" fn branching(job: &mut $crate::Job) -> u64 {
            let mut parser = $crate::Parser::default();
            for $text in job.texts() {
                for item in $tokens {
                    match item {
                        $(Ok(($name, span)) => parser.name(span),)?
                        $(Ok(($literal, span)) => parser.literal(span),)?
                        $(Ok(($open, span)) => parser.open(span),)?
                        $(Ok(($close, span)) => parser.close(span),)?
                        $(Ok(($separator, _)) => parser.separator(),)?
                        Ok((token, _)) => parser.other(token as u32),
                        Err(_) => parser.other($crate::ERROR),
                    }
                }
            }
            parser.digest()
        }

        #[inline(never)]
        #[unsafe(export_name = concat!($prefix, "_record"))]
        extern "C" fn record(job: &mut $crate::Job) -> u64 {
            for $text in job.texts() {
                for item in $tokens {
                    match item {
                        Ok((token, span)) => job.record(token as u32, span),
                        Err(span) => job.record($crate::ERROR, span),
                    }
                }
            }
            0
        }
    };
}

/// [`export!`] for the Rust example or its twin, whose `Token` is in scope.
#[macro_export]
macro_rules! export_rust {
    ($prefix:literal, |$text:ident| $tokens:expr) => {
        $crate::export! {
            $prefix, |$text| $tokens,
            name: Token::Ident | Token::Lifetime,
            literal: Token::Int | Token::Float | Token::Char | Token::Str | Token::RawStr,
            open: Token::LParen | Token::LBracket | Token::LBrace,
            close: Token::RParen | Token::RBracket | Token::RBrace,
            separator: Token::Comma | Token::Semi,
        }
    };
}

/// [`export!`] for the Python example or its twin, whose `Token` is in scope.
#[macro_export]
macro_rules! export_python {
    ($prefix:literal, |$text:ident| $tokens:expr) => {
        $crate::export! {
            $prefix, |$text| $tokens,
            name: Token::Name,
            literal: Token::Int | Token::Float | Token::Str | Token::Bytes | Token::FStringMiddle,
            open: Token::LParen | Token::LBracket | Token::LBrace | Token::Indent,
            close: Token::RParen | Token::RBracket | Token::RBrace | Token::Dedent,
            separator: Token::Comma | Token::Newline,
        }
    };
}
