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

#[test]
fn tokens_do_not_hold_the_borrow_of_a_state_with_its_own_lifetime() {
    fn intern<'s>(lex: &mut lexgen::Context<'s, Token<'s>, &mut Vec<&'s str>>) -> usize {
        lex.state.push(lex.text());
        lex.state.len()
    }
    lexgen::lexer! {
        type State<'t> = &'t mut Vec<&'s str>;

        #[derive(Debug, PartialEq)]
        enum Token<'s> {
            _ = " ",
            Number(&'s str) = r"[0-9]+",
            Byte(u8) = r"\+[0-9]",
            Name(usize) = r"[a-z]+" => intern,
            Tail(&'s str) = r"#.*" -> push(Main) -> pop => |lex| &lex.text()[1..],
        }
    }
    let mut table = Vec::new();
    let tokens: Vec<_> = Token::lexer_with("a 1+2#c", &mut table).flatten().collect();
    let mut again = Token::lexer_with("b c", &mut table);
    assert!(matches!(again.peek(), Some(Ok((Token::Name(2), _)))));
    assert_eq!(again.lossless().count(), 3);
    assert_eq!(table, ["a", "b", "c"]);
    use Token::*;
    assert!(tokens.into_iter().map(|item| item.0).eq([Name(1), Number("1"), Byte(2), Tail("c")]));
}

#[test]
fn a_state_may_outlive_the_input_and_be_shared_by_clones() {
    lexgen::lexer! {
        type State<'t> = Option<&'t [&'t str]>;

        #[derive(Clone, Debug, PartialEq)]
        enum Token { Word(bool) = r"\w+" => |lex| lex.state.is_some_and(|it| it.contains(&lex.text())) }
    }
    let keywords = {
        let input = String::from("if");
        let mut lexer = Token::lexer_with(&input, Some(&["if"]));
        let start = lexer.checkpoint();
        assert_eq!(lexer.next(), Some(Ok((Token::Word(true), 0..2))));
        lexer.rewind(&start);
        assert_eq!(lexer.clone().triples().count(), 1);
        lexer.into_state()
    };
    assert_eq!(keywords, Some(&["if"][..]));
    assert_eq!(Token::lexer("if").next(), Some(Ok((Token::Word(false), 0..2))));
}

#[test]
fn a_borrowed_state_goes_with_captures_and_empty_rules() {
    lexgen::lexer! {
        type State<'t> = &'t mut String;

        #[derive(Debug)]
        enum Token<'s> {
            Pair { key: &'s str, value: u8 } = r"(?<key>[a-z]+)=(?<value>[0-9]+)" -> push(After),
            mode After {
                _ = r"#(?<note>[a-z]+)" => |lex| { let note = lex.capture("note"); lex.state.extend(note) },
                _ = "" -> pop,
            }
        }
    }
    let mut notes = String::new();
    let items = crate::show(Token::lexer_with("a=1#x#y", &mut notes));
    assert_eq!((&*items, &*notes), (r#"Pair { key: "a", value: 1 } 0..3"#, "xy"));
}
