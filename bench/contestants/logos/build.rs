use grammars::{languages, print, write_output};

fn main() {
    let modules: String = languages::all().iter().map(print::logos::module).collect();
    write_output("lexers.rs", &modules);
}
