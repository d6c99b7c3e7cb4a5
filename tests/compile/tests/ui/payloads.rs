#[derive(Debug)]
struct Point;

lexgen::lexer! {
    enum Token {
        Int(u32) = r"[0-9]+",
        Int = "zero",
        Int(i32) = r"-[0-9]+" => |_| -1_i32,
        Point(Point) = "point",
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Int(1));
}
