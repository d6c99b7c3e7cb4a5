//! Turns a file's bytes into text: UTF-8, or UTF-16 with a byte-order mark.

/// Why a file is not text that can be lexed.
#[derive(Debug, PartialEq)]
pub struct Undecodable {
    /// The text before the fault, which gives its line and column.
    pub before: String,
    pub reason: String,
}

/// Returns the text, without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let refuse = |what| {
        Err(Undecodable {
            before: String::new(),
            reason: format!("{what}; save the file as UTF-8"),
        })
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => refuse("this is UTF-32"),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0, _, ..] | [_, 0, ..] => refuse("this is binary, or UTF-16 without a byte-order mark"),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, Undecodable> {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    let text = chunk.valid().to_owned();
    match chunk.invalid().first() {
        None => Ok(text),
        Some(byte) => Err(Undecodable {
            before: text,
            reason: format!("the byte {byte:#04x} is not valid UTF-8; save the file as UTF-8"),
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let mut text = String::new();
    let mut complete = bytes.len() % 2 == 0;
    for character in char::decode_utf16(units) {
        let Ok(character) = character else {
            complete = false;
            break;
        };
        text.push(character);
    }
    if complete {
        Ok(text)
    } else {
        Err(Undecodable { before: text, reason: "this UTF-16 has half of a character".into() })
    }
}
