//! Prints the grammars that are streamed.

use grammars::{languages, print, write_output};

fn main() {
    write_output("c.rs", &print::lexgen::definition(&languages::c(languages::ASCII_NAME)));
    write_output("json.rs", &print::lexgen::definition(&languages::json()));
}
