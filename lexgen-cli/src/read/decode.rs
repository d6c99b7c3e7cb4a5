//! From a file's bytes to text, in the one place that knows about encodings.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::reading::{Problem, Reading};

/// The text, with every line end made `\n`.
pub fn decode(bytes: &[u8], reading: &mut Reading) -> Result<String, Problem> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (detect(bytes, reading), 0));
    let (text, broken) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let line = |at: usize| text[..at].matches('\n').count() + 1;
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        Err(Problem::new("this is a workbook or an archive: save the table as CSV"))
    } else if let Some(at) = text.find('\0') {
        Err(Problem::at(line(at), "this is not a text file: it has a NUL character"))
    } else if let Some(at) = text.find('\u{FFFD}').filter(|_| broken) {
        Err(Problem::at(line(at), format!("this line is not valid {}", encoding.name())))
    } else {
        // MS-DOS marked the end of a file with Ctrl-Z.
        Ok(text.trim_end_matches('\u{1A}').to_owned())
    }
}

fn detect(bytes: &[u8], reading: &mut Reading) -> &'static Encoding {
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 4 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // Text in a code page seldom looks like UTF-8, so a file that mostly does is damaged UTF-8.
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().len() - chunk.valid().chars().count();
        bad += chunk.invalid().len();
    }
    if bad == 0 || good > bad {
        return UTF_8;
    }
    declared(bytes).unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        // The first megabyte is evidence enough, and the detector is slow.
        let sample = &bytes[..bytes.len().min(1 << 20)];
        detector.feed(sample, sample.len() == bytes.len());
        let guess = detector.guess(None, Utf8Detection::Deny);
        let name = guess.name();
        let message = format!("not UTF-8, so read as {name}; if that is wrong, save it as UTF-8");
        reading.warnings.push(Problem::new(message));
        guess
    })
}

/// The legacy encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = str::from_utf8(declaration).ok()?.split_once("encoding")?.1;
    let encoding = Encoding::for_label(after.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}
