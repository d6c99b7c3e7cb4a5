//! Prints each grammar for `lexer!`.

use grammars::{languages, print, write_output};

fn main() {
    let modules = languages::all().into_iter().map(|grammar| {
        let (name, module) = (grammar.name, print::lexgen::module(&grammar));
        // The module's last item exports the consumers, and `buffered` is to have the same ones.
        let (_, export) = module.rsplit_once("consumers::export!").expect("consumers are exported");
        let export = export.replacen(name, &format!("{name}_buffered"), 1);
        let export = export.replacen(".map(", ".buffered().map(", 1);
        let bulk = format!(
            "#[cfg(all(feature = \"bulk\", feature = {name:?}))]\nmod {name}_bulk {{\n\
             use crate::{name}::Token;\nexport_bulk!({name:?}, Token);\nconsumers::export!{export}"
        );
        format!("#[cfg(feature = {name:?})]\n{module}{bulk}\n")
    });
    write_output("lexers.rs", &modules.collect::<String>());
}
