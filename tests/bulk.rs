//! `fill` and `par_fill` give the iterator's tokens and errors, whatever is guessed.
#![cfg(feature = "bulk")]

use std::fmt::Debug;
use std::rc::Rc;

use lexgen::{Kind, Lex, Lexer, Tokens};

type Fill<'a, T> = fn(
    &mut Lexer<'a, T>,
    &mut Tokens<<T as Lex<'a>>::Kind, <T as Lex<'a>>::Error>,
) -> Result<(), lexgen::InputTooLong>;

/// Compares every way of filling with the iterator, and returns the number of tokens.
fn check<'a, T>(open: impl Fn() -> Lexer<'a, T>, blocks: &[usize]) -> usize
where
    T: Lex<'a, Error: Debug + PartialEq, State: Debug + PartialEq>,
{
    let (mut plain, mut expected, mut errors) = (open(), Vec::new(), Vec::new());
    for item in &mut plain {
        match item {
            Ok((token, span)) => expected.push((token.kind(), span.start as u32, span.end as u32)),
            Err(error) => errors.push(error),
        }
    }
    let fills: &[Fill<'a, T>] = &[
        Lexer::fill,
        #[cfg(feature = "rayon")]
        Lexer::par_fill,
    ];
    for block in blocks.iter().copied().map(Some).chain([None]) {
        let mut tokens = block.map_or_else(Tokens::new, Tokens::always_guessing);
        for fill in fills {
            let mut lexer = open();
            fill(&mut lexer, &mut tokens).unwrap();
            let (kinds, starts, ends) = (tokens.kinds(), tokens.starts(), tokens.ends());
            assert_eq!([kinds.len(), starts.len(), ends.len()], [expected.len(); 3], "{block:?}");
            for (n, expected) in expected.iter().enumerate() {
                assert_eq!((kinds[n], starts[n], ends[n]), *expected, "token {n}, {block:?}");
            }
            assert_eq!(tokens.errors(), errors);
            assert_eq!((lexer.state(), lexer.mode()), (plain.state(), plain.mode()));
            assert!(lexer.next().is_none());
        }
    }
    expected.len()
}

const BLOCKS: &[usize] = &[37, 1000, 60_000];

/// About `length` bytes of `pieces`, in an order that is the same on every run.
fn shuffled(pieces: &[&str], length: usize) -> String {
    let (mut text, mut state) = (String::new(), 1_u64);
    while text.len() < length {
        state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        text += pieces[(state >> 33) as usize % pieces.len()];
    }
    text
}

lexgen::lexer! {
    enum Code<'src> {
        _ = r"\s+" | r"//.*" | r"/\*([^*]|\*+[^*/])*\*+/",
        If = "if",
        Name(&'src str) = r"\p{XID_Start}\p{XID_Continue}*",
        Byte(u8) = r"[0-9]+",
        Real = r"[0-9]+\.[0-9]+",
        Text = r#""([^"\\]|\\.)*""#,
        Dot = ".",
        Ellipsis = "...",
        Slash = "/",
        Star = "*",
    }
}

const CODE: &[&str] = &[
    "if",
    " ",
    " ",
    "\n",
    "x",
    "größe",
    "語",
    "𐐀",
    "🦀",
    "7",
    "300",
    "1.5",
    ".",
    "..",
    "\"a b\"",
    "\"// \\\" \n\"",
    "// \"\n",
    "/* \" \n*/",
    "/ ",
];

#[test]
fn errors_backtracks_and_payloads_are_the_iterators() {
    let text = shuffled(CODE, 100_000);
    assert!(check(|| Code::lexer(&text), BLOCKS) > 10_000);
}

#[test]
fn dense_and_sparse_parts_take_turns() {
    let (long, dense) = ("a b\n".repeat(20_000), shuffled(&["if ", "x.", "*", "\n"], 70_000));
    let sparse = format!("\"{}\"\n", "word ".repeat(20)).repeat(2000);
    let text = format!("{dense}/*{long}*/{sparse}{dense}\"{long}\"{dense}");
    assert!(check(|| Code::lexer(&text), &[60_000]) > 70_000);
}

#[test]
fn every_length_of_input_is_lexed_to_its_end() {
    let text = format!("\u{feff}{}", shuffled(CODE, 200));
    for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
        check(|| Code::lexer(&text[..end]), &[1, 20, 200]);
    }
}

#[test]
fn filling_goes_on_from_where_the_lexer_stands() {
    let text = shuffled(CODE, 5000);
    let open = || {
        let mut lexer = Code::lexer(&text);
        lexer.seek(text.find("größe").unwrap() + 1).unwrap();
        lexer.peek();
        lexer
    };
    assert!(check(open, BLOCKS) > 500);
}

#[test]
fn one_value_serves_inputs_that_do_not_outlive_it() {
    let mut tokens: Tokens<Kind<Code>> = Tokens::new();
    for (text, counts) in [("if x ? y", (3, 1)), ("", (0, 0)), ("x", (1, 0))] {
        let text = String::from(text);
        Code::lexer(&text).fill(&mut tokens).unwrap();
        assert_eq!((tokens.kinds().len(), tokens.errors().len()), counts);
    }
    let shown = "Tokens { kinds: [Name], starts: [0], ends: [1], errors: [] }";
    assert_eq!(format!("{tokens:?}"), shown);
}

#[test]
fn actions_run_once_and_in_order_and_need_not_be_send() {
    lexgen::lexer! {
        type State = Vec<Rc<usize>>;
        type Error = Rc<str>;
        enum Token {
            _ = r"\s+",
            Word = r"[a-z]+",
            Logged = "!" => |lex| lex.state.push(lex.span().start.into()),
            Failed = "?" => |_| Err("no"),
            Twice = "2" => |lex| { lex.emit(Token::Word); lex.emit(Token::Twice) },
            Greedy = ">" => |lex| lex.advance(2),
            _ = "@" -> more,
            Prefix = "#" -> more,
            _ = "(" -> push(Inner),
            End = eof,
            mode Inner { Letter = r"[^()]", _ = "(" -> push(Inner), _ = ")" -> pop, }
        }
    }
    let pieces =
        ["ab ", "c ", "d\n", "ef", "!", "?", "2", ">", "@", "#", "(ab ! c)", "((x)y z)", ")"];
    let text = shuffled(&pieces, 60_000);
    assert!(check(|| Token::lexer(&text), BLOCKS) > 20_000);
}

#[test]
fn a_lexer_of_bytes_may_tell_all_bytes_apart() {
    lexgen::lexer! {
        type Input = [u8];
        enum Token { _ = b"\0", High = br"[\x80-\xff]+", Pair = br"\xff[\x00-\x7f]", Low = br"[\x01-\x7e]" }
    }
    let bytes: Vec<u8> = (0..20_000_u32).map(|n| (n.wrapping_mul(n) >> 5) as u8).collect();
    assert!(check(|| Token::lexer(&bytes), BLOCKS) > 10_000);
}

#[test]
fn a_lexer_may_have_more_symbols_than_a_byte_has_values() {
    // Each property splits many of the classes that the others make.
    lexgen::lexer! {
        enum Token {
            A = r"a\p{Lu}", B = r"b\p{Ll}", C = r"c\p{Alphabetic}", D = r"d\p{Age=3.0}",
            E = r"e\p{Age=5.0}", F = r"f\p{Mn}", G = r"g\p{Age=8.0}", H = r"h\p{Han}",
            I = r"i\p{Latin}", J = r"j\p{Greek}", K = r"k\p{Nd}", L = r"l\p{So}",
            M = r"m\p{Po}", N = r"n\p{Arabic}", O = r"o\p{Case_Ignorable}", P = r"p\p{Math}",
            Q = r"q\p{Common}", R = r"r\p{Diacritic}", S = r"s\p{Age=11.0}", T = r"t\p{Emoji}",
            Any = r"(?s).",
        }
    }
    assert!(Token::tables().symbol_count > 256, "{}", Token::tables().symbol_count);
    let letters = ('a'..='t').cycle();
    let text: String =
        letters.zip(('\0'..'\u{20000}').step_by(3)).flat_map(|(a, b)| [a, b]).collect();
    assert!(check(|| Token::lexer(&text), &[5000]) > 50_000);
}

#[test]
fn a_lexer_may_have_one_kind_or_none() {
    lexgen::lexer! { enum One { _ = " ", A = "a" } }
    lexgen::lexer! { enum Nothing { _ = " " } }
    let text = "a a  b".repeat(1000);
    assert_eq!(check(|| One::lexer(&text), BLOCKS), 2000);
    assert_eq!(check(|| Nothing::lexer(&text), BLOCKS), 0);
}

#[test]
fn a_lexer_may_have_more_kinds_than_a_byte_has_values() {
    macro_rules! with_names {
        ($($name:ident)*) => {
            lexgen::lexer! { #[allow(dead_code)] enum Token { $($name,)* _ = " ", A = "a", B = "b" } }
        };
    }
    with_names! {
        Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az
        Ba Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz
        Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Cq Cr Cs Ct Cu Cv Cw Cx Cy Cz
        Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp Dq Dr Ds Dt Du Dv Dw Dx Dy Dz
        Ea Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Eq Er Es Et Eu Ev Ew Ex Ey Ez
        Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj Fk Fl Fm Fn Fo Fp Fq Fr Fs Ft Fu Fv Fw Fx Fy Fz
        Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Gq Gr Gs Gt Gu Gv Gw Gx Gy Gz
        Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp Hq Hr Hs Ht Hu Hv Hw Hx Hy Hz
        Ia Ib Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Iq Ir Is It Iu Iv Iw Ix Iy Iz
        Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk Jl Jm Jn Jo Jp Jq Jr Js Jt Ju Jv Jw Jx Jy Jz
    }
    assert_eq!(Kind::<Token>::B as usize, 261);
    let text = shuffled(&["a", "b", " "], 3000);
    assert!(check(|| Token::lexer(&text), BLOCKS) > 1500);
}

#[test]
fn a_match_may_depend_on_text_far_past_its_block() {
    lexgen::lexer! {
        enum Token {
            _ = "\n",
            Short = "a",
            Long = "a"{400} "!",
            Before = "b" if next("b"{0,400} "!"),
            Plain = "b",
            Run = "c"+,
        }
    }
    let [a, b, c] = ["a", "b", "c"].map(|letter| letter.repeat(400));
    let text = shuffled(&[&format!("{a}!"), &format!("{b}!"), &c, "a\n", "b\n", "\n"], 30_000);
    assert!(check(|| Token::lexer(&text), &[50, 333]) > 3000);
}

/// Were the memo lost at each block, or a guess free to read to the end, this would take minutes.
#[test]
fn scans_that_fail_at_the_end_of_the_input_are_not_repeated() {
    let text = "/* xxxxxxxxxxxxxxxxxxxx\n".repeat(10_000);
    assert_eq!(check(|| Code::lexer(&text), &[200]), 30_000);
}

/// Zeroed memory is not touched until it is read, so the input costs nothing.
#[cfg(all(target_pointer_width = "64", target_os = "linux"))]
#[test]
fn an_input_of_4_gib_is_refused() {
    lexgen::lexer! { type Input = [u8]; enum Token { Zero = b"\0" } }
    let mut tokens = Tokens::new();
    Token::lexer(b"\0").fill(&mut tokens).unwrap();
    let bytes = vec![0; 1 << 32];
    let mut lexer = Token::lexer(&bytes);
    assert_eq!(lexer.fill(&mut tokens).unwrap_err().length, 1 << 32);
    assert_eq!((tokens.kinds().len(), lexer.offset()), (0, 0));

    let mut lexer = Token::lexer(&bytes[1..]);
    lexer.seek((1 << 32) - 5001).unwrap();
    let mut tokens = Tokens::always_guessing(1000);
    lexer.fill(&mut tokens).unwrap();
    assert!(tokens.ends().iter().copied().eq(u32::MAX - 4999..=u32::MAX));
}
