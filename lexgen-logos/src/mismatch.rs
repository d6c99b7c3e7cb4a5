//! Where an error ends. As in logos, that is where the scan stopped, after one character at least.

use lexgen::support::{Mismatch, Tables, Text, width};

/// The end of the error for a scan from `start` to `stop`, unless the input had ended.
#[inline(always)]
pub fn error_end(
    bytes: &[u8],
    start: usize,
    stop: usize,
    tables: &Tables,
    leads: &[u8],
) -> Option<usize> {
    match bytes.get(stop) {
        Some(0xC0..) if tables.is_text => Some(before_wide(bytes, start, stop, tables, leads)),
        Some(_) => Some(stop.max(start + 1)),
        None => (start < stop).then_some(stop),
    }
}

/// Logos' automaton reads bytes. So its error also takes in the character that stopped the scan, if
/// another with the same first byte would not have. `leads` tells which symbols have such a one.
#[inline(never)]
fn before_wide(bytes: &[u8], start: usize, stop: usize, tables: &Tables, leads: &[u8]) -> usize {
    let first = bytes[stop];
    let could_go_on = || {
        let text = Text { bytes, origin: 0, closed: true };
        let state = Mismatch::retrace(tables, text, start..stop, 0).state;
        let (byte, bit) = (usize::from(first - 0xC0) / 8, first % 8);
        let mut alike = (0..).zip(leads.chunks(8)).filter(|(_, bits)| bits[byte] >> bit & 1 == 1);
        alike.any(|(symbol, _)| tables.next(state, symbol) != 0)
    };
    if start == stop || could_go_on() { stop + width(first) } else { stop }
}
