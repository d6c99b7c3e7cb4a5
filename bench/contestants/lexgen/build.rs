use grammars::{languages, print, write_output};

fn main() {
    let modules = languages::all().into_iter().map(|grammar| {
        format!("#[cfg(feature = {:?})]\n{}", grammar.name, print::lexgen::module(&grammar))
    });
    write_output("lexers.rs", &modules.collect::<String>());
}
