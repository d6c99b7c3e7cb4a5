//! Pins every error and warning of the macro. Each file goes on to use its lexer, so that a cascade
//! would show. After changing a message, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn each_mistake_gets_one_clear_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
