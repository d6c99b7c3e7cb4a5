//! Runs re2c on the grammars of the logs.

use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo:rerun-if-changed=src/with_re2c.re");
    let output = Path::new(&std::env::var("OUT_DIR").unwrap()).join("with_re2c.rs");
    let mut re2c = Command::new("re2c");
    re2c.args(["--lang", "rust", "--tags", "src/with_re2c.re", "-o"]).arg(output);
    assert!(re2c.status().expect("re2c is installed").success(), "re2c refused its input");
}
