//! Prints each grammar for re2c.

use std::process::Command;

use grammars::{languages, print, write_output};

fn main() {
    let modules: String = languages::all().iter().map(print::re2c::module).collect();
    let input = write_output("lexers.re", &modules);
    let mut re2c = Command::new("re2c");
    re2c.args(["--lang", "rust", "-o"]).arg(input.with_extension("rs")).arg(&input);
    assert!(re2c.status().expect("re2c is installed").success(), "re2c refused {input:?}");
}
