#![deny(deprecated)]

lexgen::lexer! {
    type State = &mut Vec<u8>;
    type Error<'a> = &'a str;
    const SKIP_BOM = 0;

    enum Token {
        Twice = 1,
        Twice = 2,
        _ = 3,
        Ten(u8) = 10 => |_| 10,
        Comment { _ = "x" }
        Point { x: u8, y: u8 } = "p" => (1, 2),
        Point { y: u8, x: u8 } = "q" => (2, 1),
    }
}

lexgen::lexer! {
    #[derive(Debug)]
    type State = u8;

    enum Warned {
        #[inline]
        _ = " ",
        Bool = "yes|no",
        End = eof -> goto(Main),
    }
}

fn main() {}
