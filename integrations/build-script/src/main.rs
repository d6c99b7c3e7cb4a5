//! Prints the tokens of its arguments, with a lexer from `build.rs`.
//!
//! `cargo run -p with-build-script -- '3 apples'`

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

fn main() {
    for argument in std::env::args().skip(1) {
        Token::lexer(&argument).for_each(|item| println!("{item:?}"));
    }
}

#[test]
fn the_generated_lexer_runs() {
    let tokens: Vec<_> = Token::lexer("3 Äpfel").collect();
    assert_eq!(tokens, [Ok((Token::Int(3), 0..1)), Ok((Token::Word("Äpfel"), 2..8))]);
}
