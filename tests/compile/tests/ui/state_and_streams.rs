struct Depth(u32);

lexgen::lexer! {
    type State = Depth;
    enum Stateful { Open = "(" => |lex| lex.state.0 += 1 }
}

lexgen::lexer! {
    enum Greedy { Rest = "#" => |lex| lex.advance(lex.rest().len()) }
}

fn main() {
    let _ = Stateful::lexer_with("", Depth(0));
    let _ = Stateful::lexer("");
    let _: Option<lexgen::Feed<Greedy>> = None;
}
