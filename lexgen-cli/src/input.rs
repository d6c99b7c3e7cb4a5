//! The bytes or the text of a file, or of standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};

use crate::console;
use crate::escape::visible;
use crate::read::{self, Reading};

/// The largest file that is read as a source.
const MOST_BYTES: u64 = 64 << 20;

pub fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".to_owned()
    } else {
        visible(&path.to_string_lossy())
    }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(most + 1).read_to_end(&mut bytes);
    let result = if path.as_os_str() == "-" {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.with_context(|| format!("cannot read {}", name_of(path)))?;
    ensure!(
        bytes.len() as u64 <= most,
        "{} is over the limit of {} MiB",
        name_of(path),
        most >> 20
    );
    Ok(bytes)
}

/// The text of a source, with its encoding and line ends undone.
pub fn read_text(path: &Path) -> Result<String> {
    let mut reading = Reading::default();
    let text = read::decode(&read_bytes(path, MOST_BYTES)?, &mut reading);
    reading.warnings.iter().for_each(|warning| console::warning(&warning.describe(&name_of(path))));
    text.map_err(|problem| anyhow!(problem.describe(&name_of(path))))
}
