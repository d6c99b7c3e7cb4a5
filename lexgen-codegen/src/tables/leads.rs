//! The first bytes of each symbol's characters, which decide where logos ends an error.

use lexgen_core::Encoding;

use crate::check::Model;

/// By symbol, 64 bits for the bytes from 0xC0 up, set where one of its characters starts with that
/// byte. The `mismatch` module of `lexgen-logos` gives the reason.
pub fn leads(model: &Model) -> Vec<u8> {
    let Model { alphabet, encoding, .. } = model;
    let lead = |c: u32| match c {
        ..0x800 => c >> 6,
        0x800..0x10000 => 0x20 | c >> 12,
        _ => 0x30 | c >> 18,
    };
    let bits = |symbol| {
        let wide = alphabet.class(symbol).ranges().iter().filter(|range| range.1 >= 0x80);
        let spans = wide.map(|&(low, high)| (2 << lead(high)) - (1 << lead(low.max(0x80))));
        spans.fold(0_u64, |bits, span| bits | span).to_le_bytes()
    };
    let symbols = alphabet.symbols().filter(|_| *encoding == Encoding::Chars);
    symbols.flat_map(bits).collect()
}
