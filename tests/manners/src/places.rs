//! Awkward places for a definition, and awkward names in and around it.

/// Inside a function, beside the items that its actions use.
#[must_use]
pub fn sum(input: &str) -> u32 {
    const SCALE: u32 = 10;
    scanner::lexer! {
        enum Token { _ = " ", Digit(u32) = r"[0-9]" => |lex| SCALE * u32::from(lex.text().as_bytes()[0] - b'0') }
    }
    Token::lexer(input).flatten().map(|(Token::Digit(value), _)| value).sum()
}

macro_rules! with_every_fragment {
    (
        #[$attribute:meta] $visibility:vis $name:ident $lifetime:lifetime,
        $state:ty, $text:ty, $number:path, $literal:literal, $regex:expr, $count:literal,
        $action:expr, $body:block, $parameter:pat_param, $statement:stmt, $item:item
        $($rules:tt)*
    ) => {
        $item
        scanner::lexer! {
            type State = $state;
            let word = $regex;

            #[$attribute]
            #[derive(Debug, PartialEq)]
            $visibility enum $name<$lifetime> {
                #[$attribute] Literal = $literal{$count},
                #[$attribute] Word($text) = word+,
                #[$attribute] Quoted(&$lifetime str) = "'" nocase($regex),
                #[$attribute] Number($number) = r"[0-9]+",
                #[$attribute] Action($state) = "!" => $action,
                #[$attribute] Block($state) = "?" => |$parameter| $body,
                _ = "," => |_| { $statement },
                $($rules)*
            }
        }
    };
}

with_every_fragment! {
    #[doc = "From a macro."] pub Fragments 'a,
    usize, &'a str, u8, "-", r"[a-z]", 2,
    |lex| lex.state + 1, { ONE + 1 }, _, assert_eq!(ONE, 1), const ONE: usize = 1;
    _ = " ",
}

macro_rules! keywords {
    ($input:ty: $($name:ident $text:literal)*) => {
        scanner::lexer! {
            type Input = $input;
            /// By repetition.
            #[derive(Debug, PartialEq)]
            pub enum Keyword { $(#[doc = $text] $name = $text,)* }
        }
    };
}

keywords!([u8]: If "if" Else "else");

/// Where the prelude is missing, and its names and ours mean something else.
#[no_implicit_prelude]
#[allow(dead_code, missing_docs, missing_debug_implementations, non_camel_case_types)]
#[allow(non_upper_case_globals, unreachable_pub)]
pub mod shadowed {
    pub struct Option;
    pub struct Some;
    pub struct None;
    pub struct Result;
    pub struct Ok;
    pub struct Kind;
    pub struct Default;
    pub struct u32;
    pub struct usize;
    pub mod core {}
    pub mod support {}

    ::scanner::lexer! {
        pub enum Token<'a> {
            Error = "e", State = "s", Input = "i", Mode = "m" -> goto(Mode), Kind = "k",
            Token(&'a str) = "t", Threads = "h", KINDS = "K", ALL = "A", name = "n", r#if = "f",
            Some(u8) = "1", None = "0" => |_| (),
            mode Mode { Main = "M" -> goto(Main) }
        }
    }

    ::scanner::lexer! { pub enum Lexer { Token = "t", Error(u8) = "1" } }
    ::scanner::lexer! { pub enum Nothing { _ = " " } }
    ::scanner::lexer! { pub enum Empty {} }
}

/// Where the names of variables are constants, and macros and methods are the user's own.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
#[allow(clippy::enum_glob_use, clippy::wrong_self_convention)]
mod captured {
    macro_rules! matches {
        () => {};
    }
    macro_rules! cfg {
        () => {};
    }
    macro_rules! Clone {
        () => {};
    }

    trait Everything: Sized {
        fn result(self) {}
        fn converted(self) {}
        fn text(self) {}
        fn goto(self) {}
        fn more(self) {}
        fn name(self) {}
        fn pad(self) {}
        fn as_bytes(self) {}
        fn may_hold(self) {}
    }
    impl<T> Everything for T {}

    const token: u8 = 0;
    const f: u8 = 0;
    static payload: u8 = 0;

    scanner::lexer! {
        type Kind = Kind;

        pub(super) enum Token<'a> {
            input = "input", state = "state", code = "code", start = "start", end = "end",
            bytes = "bytes", at = "at", mode = "mode", origin = "origin", text(u8) = "0",
            word(&'a [u8]) = r"[a-z]+" -> goto(Other), number = "1" => |_| (), _ = "-" -> more,
            mode Other { use Main }
        }
    }
    use Token::*;

    const LAST: Token<'_> = end;
}

/// Where no lint may be allowed.
#[forbid(warnings, missing_docs, deprecated, unused, dead_code, nonstandard_style, unreachable_pub)]
#[forbid(private_interfaces, unused_comparisons, single_use_lifetimes, unused_lifetimes)]
#[forbid(clippy::all, clippy::pedantic, clippy::nursery)]
pub mod forbidding {
    scanner::lexer! {
        type State<'t> = &'t mut u8;
        type Kind = Kind;

        /// A token.
        #[derive(Clone, Copy, Debug)]
        pub enum Token<'a> {
            _ = r"\s+",
            /// A keyword.
            If = "if" | "iff",
            /// A word.
            Word(&'a str) = r"\w+" if !next("!") -> goto(Other),
            Word(&'a str) = r"(?s)<.*?>" => |lex| { *lex.state = 1; lex.text() },
            /// A sign.
            Sign(i8) = "-" => -1,
            mode Other { use Main }
        }
    }

    scanner::lexer! {
        /// No token.
        #[derive(Clone, Copy, Debug)]
        pub enum Nothing { _ = " " }
    }
}

/// Inside a macro of the user's, whose code lints do look at, and where most of ours goes unused.
#[forbid(unused)]
mod wrapped {
    macro_rules! define {
        ($word:literal) => {
            scanner::lexer! {
                type Kind = Kind;

                pub(super) enum Token<'a> {
                    Keyword = $word,
                    Word(&'a str) = r"[a-z]+" -> goto(Other),
                    Word(&'a str) = "?" => |lex| lex.text(),
                    mode Other { use Main }
                }
            }
        };
    }
    define!("if");
}

/// Counts the tokens of a lexer that a macro defines.
#[must_use]
pub fn count(input: &str) -> usize {
    wrapped::Token::lexer(input).count()
}

/// A rule's `allow` reaches its action, and the enum's the types that are printed again.
#[deny(unused, deprecated)]
pub mod allowing {
    /// Old.
    #[deprecated]
    pub type Old = u8;

    scanner::lexer! {
        /// A token.
        #[allow(deprecated)]
        #[derive(Debug)]
        #[rustfmt::skip::macros(Copy)]
        pub enum Token {
            #[cfg_attr(all(), allow(unused_variables))]
            _ = " " => |lex| (),
            /// A number.
            Number(Old) = r"[0-9]",
            /// A dot.
            Dot = ".",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Fragments, Keyword, captured, shadowed, sum};

    #[test]
    fn a_lexer_works_inside_a_function() {
        assert_eq!(sum("1 2"), 30);
    }

    #[test]
    fn a_definition_can_be_made_of_macro_fragments() {
        use Fragments::{Action, Block, Literal, Number, Quoted, Word};
        let expected = [Literal, Word("ab"), Quoted("'A"), Number(7), Action(1), Block(2)];
        assert!(Fragments::lexer("--ab 'A7!,?").map(|item| item.unwrap().0).eq(expected));
        assert_eq!(Keyword::lexer(b"else").next(), Some(Ok((Keyword::Else, 0..4))));
    }

    #[test]
    fn the_user_s_names_do_not_disturb_generated_code() {
        assert_eq!(shadowed::Token::lexer("esimMkt10").flatten().count(), 9);
        assert!(matches!(
            captured::Token::lexer("end").next(),
            Some(Ok((captured::Token::end, _)))
        ));
        assert_eq!(shadowed::Nothing::lexer("  ").count(), 0);
        assert!(shadowed::Empty::lexer("x").map(|item| item.is_err()).eq([true]));
    }
}
