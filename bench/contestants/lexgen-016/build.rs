//! Prints each grammar for the `lexgen` package.

use grammars::{languages, print, write_output};

fn main() {
    let modules: String = languages::all().iter().map(print::lexgen_016::module).collect();
    write_output("lexers.rs", &modules);
}
