use grammars::{languages, print, write_output};

fn main() {
    let modules = languages::all().into_iter().map(|grammar| {
        let (name, module) = (grammar.name, print::lexgen::module(&grammar));
        let bulk = format!("#[cfg(all(feature = \"bulk\", feature = {name:?}))]\nexport_bulk!({name:?}, {name}::Token);");
        format!("#[cfg(feature = {name:?})]\n{module}{bulk}\n")
    });
    write_output("lexers.rs", &modules.collect::<String>());
}
