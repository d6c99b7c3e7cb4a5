//! Lexers in Rust source.

use anyhow::{Result, bail};

use crate::args::Sources;
use crate::rules::Rules;

pub struct RustFile(String);

impl RustFile {
    pub fn new(name: String, _: String) -> Self {
        Self(name)
    }

    pub fn rules(&self, _: &Sources) -> Result<Vec<Rules>> {
        bail!("{}: Rust sources cannot be read yet", self.0)
    }
}
