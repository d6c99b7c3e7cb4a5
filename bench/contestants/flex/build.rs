//! Prints each grammar for flex.

use std::process::Command;

use grammars::{languages, print, write_output};

fn main() {
    let grammars = languages::all();
    let mut build = cc::Build::new();
    for grammar in &grammars {
        let input = write_output(&format!("{}.l", grammar.name), &print::flex::definition(grammar));
        let output = input.with_extension("c");
        let mut flex = Command::new("flex");
        flex.args(["-Cf", "-w", "-o"]).arg(&output).arg(&input);
        assert!(flex.status().expect("flex is installed").success(), "flex refused {input:?}");
        build.file(output);
    }
    // Hidden globals are reached directly, as they would be in an executable.
    build.flag("-fvisibility=hidden").warnings(false).compile("scanners");
    write_output("lexers.rs", &grammars.iter().map(print::flex::module).collect::<String>());
}
