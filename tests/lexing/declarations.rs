//! The declarations that name the enums of kinds and modes, or let the state borrow.

use lexgen::Lex;

#[test]
fn a_named_kind_takes_use_impl_and_attributes() {
    lexgen::lexer! {
        #[repr(u16)]
        type Kind = Sort;

        enum Token<'src> { ALL = "all", KINDS = "kinds", Name(&'src str) = r"\w+" }
    }
    use Sort::*;
    impl Sort {
        fn is_keyword(self) -> bool {
            self != Name
        }
    }
    let kinds: lexgen::Kind<Token<'static>> = Token::lexer("all").next().unwrap().unwrap().0.kind();
    assert!(kinds.is_keyword());
    assert_eq!(<Token as Lex>::KINDS, [ALL, KINDS, Name]);
    assert_eq!((size_of::<Sort>(), format!("{ALL} {ALL:?}")), (2, "`all` ALL".into()));
}

#[test]
fn the_enum_of_modes_can_be_named() {
    struct TokenMode;
    lexgen::lexer! {
        #[derive(Default, PartialOrd)]
        type Mode = Place;

        enum Token { Open = "<" -> goto(Tag), #[default] mode Tag { Close = ">" -> goto(Main) } }
    }
    let mut lexer = Token::lexer("<");
    assert!(lexer.mode() < Place::default());
    lexer.next();
    assert_eq!(lexer.mode(), Place::Tag);
}
