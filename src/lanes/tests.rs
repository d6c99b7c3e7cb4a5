//! What the results cannot show: that the kernels agree, and that speculation is of use.

use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::cache::Mode;
use super::cursor::{Cursor, Place, Source, Stats, is_plain};
use super::marks::{LOST, NO_MARK, SKIP};
use super::matches::Matches;
use super::policy::{Policy, Way};
use super::simd::{self, GROUP};
use super::speculation::{Scratch, line_start};
use super::table::Table;
use crate::{Lex, Lexer};

fn random(seed: u64) -> impl FnMut(usize) -> usize {
    let mut state = seed;
    move |bound| {
        state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x9E37_79B9);
        (state >> 33) as usize % bound
    }
}

#[test]
#[cfg(all(target_arch = "aarch64", not(feature = "forbid_unsafe")))]
fn neon_is_among_the_kernels() {
    assert_eq!(simd::best().name(), "NEON");
}

#[test]
fn every_kernel_copies_and_translates() {
    let mut below = random(1);
    for round in 0..200 {
        let table = core::array::from_fn(|_| below(256) as u8);
        let length = GROUP * below(6);
        let mut bytes: Vec<u8> = (0..length).map(|_| below(128 << (round % 2)) as u8).collect();
        if round % 4 == 0 && length > 0 {
            bytes[below(length)] |= 0x80;
        }
        let expected: Vec<u8> = bytes.iter().map(|&byte| table[usize::from(byte)]).collect();
        for kernel in simd::available() {
            let mut entries = vec![0; length];
            let is_ascii = kernel.translate(&table, bytes.as_chunks().0, entries.as_chunks_mut().0);
            assert_eq!((is_ascii, &entries), (bytes.is_ascii(), &expected), "{}", kernel.name());
            let is_ascii = kernel.copy(bytes.as_chunks().0, entries.as_chunks_mut().0);
            assert_eq!((is_ascii, &entries), (bytes.is_ascii(), &bytes), "{}", kernel.name());
        }
    }
}

#[test]
fn every_kernel_numbers_pairs_of_columns() {
    let mut below = random(5);
    for width in 1..128 {
        let columns = [[0; GROUP]; 3].map(|group| group.map(|_| below(width) as u8));
        let number =
            |&[first, second]: &[u8; 2]| u16::from(first) * width as u16 + u16::from(second);
        let expected = columns.as_flattened().as_chunks().0.iter().map(number);
        let expected = Vec::from_iter(expected.flat_map(u16::to_le_bytes));
        for kernel in simd::available() {
            let mut pairs = columns;
            kernel.pair(&mut pairs, width as u8);
            assert_eq!(pairs.as_flattened(), expected, "{}", kernel.name());
        }
    }
}

/// Marks of which about one in `sparseness` is not `common`.
fn marks(below: &mut impl FnMut(usize) -> usize, common: u16, sparseness: usize) -> Vec<u16> {
    let length = GROUP * below(12);
    let mark = |_| match (below(sparseness), below(4)) {
        (1.., _) => common,
        (_, 0) => [SKIP, LOST][below(2)],
        _ => below(SKIP.into()) as u16,
    };
    (0..length).map(mark).collect()
}

#[test]
fn every_kernel_keeps_the_marks_where_a_match_ends() {
    let mut below = random(2);
    for round in 0..150 {
        let (marks, first) =
            (marks(&mut below, NO_MARK, [1, 2, 30][round % 3]), below(30_000) as u16);
        let expected =
            Vec::from_iter((first..).zip(marks.clone()).filter(|pair| pair.1 != NO_MARK));
        let noisy = Vec::from_iter(marks.iter().map(|mark| mark | (below(16) as u16) << 12));
        for kernel in simd::available() {
            let [mut offsets, mut kept] = [(); 2].map(|()| vec![0; expected.len() + GROUP]);
            let count = kernel.compact(noisy.as_chunks().0, first, &mut offsets, &mut kept);
            let found = Vec::from_iter(offsets.into_iter().zip(kept).take(count));
            assert_eq!(found, expected, "{}", kernel.name());
        }
    }
}

#[test]
fn every_kernel_keeps_the_matches_that_are_not_skipped() {
    let mut below = random(3);
    for round in 0..150 {
        let marks = marks(&mut below, [SKIP, 7][round % 2], [1, 2, 30][round % 3]);
        let offsets = Vec::from_iter((0..=marks.len()).map(|_| below(1 << 16) as u16));
        let all =
            marks.iter().zip(offsets.windows(2)).map(|(&mark, span)| [mark, span[0], span[1]]);
        let expected = Vec::from_iter(all.filter(|found| found[0] != SKIP));
        for kernel in simd::available() {
            let mut arrays = [(); 3].map(|()| vec![0; expected.len() + GROUP]);
            let room = arrays.each_mut().map(|array| &mut array[..]);
            let count = kernel.filter(&offsets, marks.as_chunks().0, room);
            let found = Vec::from_iter((0..count).map(|n| arrays.each_ref().map(|array| array[n])));
            assert_eq!(found, expected, "{}", kernel.name());
        }
    }
}

#[test]
fn a_line_starts_after_the_nearest_line_break_within_reach() {
    let text = b"a\nb\x0b\n\x0bcdefghijklmnopqrstuvwxyz";
    assert_eq!([8, 13, 14].map(|at| line_start(text, at, 8)), [Some(5), None, None]);
    assert_eq!([12, 20, 21].map(|at| line_start(text, at, at)), [Some(5), Some(5), None]);
}

/// The whole input as one block.
struct OneBlock(Option<Matches>, Stats);

impl Source for OneBlock {
    fn finish(&mut self, _: Matches, stats: &Stats) {
        self.1 = *stats;
    }

    fn next_block(&mut self, _: &Place<'_>) -> Result<Matches, usize> {
        self.0.take().ok_or(usize::MAX)
    }
}

/// How the lexer follows lanes through `input`, which is the same in every form of table and with
/// every kernel, and how many tokens it has.
fn follow<'a, T: Lex<'a, Input = str, State = ()>>(input: &'a str) -> (Stats, usize) {
    let tables = [Table::with_stride1, Table::with_stride2].map(|new| new(T::tables(), 0).unwrap());
    let ways = tables.iter().flat_map(|table| simd::available().map(move |kernel| (table, kernel)));
    let mut blocks = Vec::from_iter(ways.map(|(table, kernel)| {
        let mut matches = Matches::new();
        matches.restart(&(0..input.len()), 0);
        Scratch::default().speculate(table, kernel, input.as_bytes(), &mut matches);
        matches
    }));
    let list = |matches: &Matches| matches.arrays().map(|array| array[..matches.count].to_vec());
    assert!(blocks.iter().all(|matches| list(matches) == list(&blocks[0])));

    let (mut lexer, mut cursor) = (Lexer::<T>::new(input, ()), Cursor::NEW);
    let (mut source, mut tokens) = (OneBlock(blocks.pop(), Stats::NEW), 0);
    loop {
        match cursor.peek() {
            Some(found) if is_plain::<T>(found.code) => cursor.advance(1),
            Some(found) if found.code != LOST.into() => drop(cursor.run_rule(&mut lexer, found)),
            _ if cursor.resume(&mut lexer, &mut source) == 0 => continue,
            _ if lexer.next().is_none() => break,
            _ => {}
        }
        tokens += 1;
    }
    cursor.close(&mut source);
    assert_eq!(tokens, Lexer::<T>::new(input, ()).count());
    (source.1, tokens)
}

#[test]
fn a_lane_that_starts_inside_a_string_finds_its_way_out() {
    crate::lexer! {
        enum Token { _ = r"//.*", Text = r#""[^"\n]*""#, Comma = ",", Number = r"[0-9]+" }
    }
    let input: String = (0..1000).map(|n| format!("\"{n},{n} items\",")).collect();
    let (stats, tokens) = follow::<Token>(&input);
    assert!(100 * stats.matches >= 97 * tokens, "{stats:?}");
}

#[test]
fn lanes_know_all_scripts_assertions_and_one_character_of_look_ahead() {
    crate::lexer! {
        enum Token {
            _ = r"\s+",
            Heading = r"^#",
            Hash = "#",
            Call = r"\p{L}+" if next("("),
            Word = r"\p{L}+",
            Other = r"[\p{S}()]",
        }
    }
    let (stats, tokens) = follow::<Token>(&"# größe(語) # слово 🦀 𐐀x\n".repeat(300));
    assert!(100 * stats.matches >= 97 * tokens, "{stats:?}");
}

#[test]
#[allow(unused_imports)]
fn payloads_and_commands_that_stay_in_the_mode_do_not_stop_the_cursor() {
    crate::lexer! {
        #[allow(dead_code)]
        enum Token { _ = " ", Digit(u8) = r"[0-9]", Open = "(" -> push(Main), Close = ")" -> pop }
    }
    let (stats, tokens) = follow::<Token>(&"(1 2 3 4) ".repeat(1000));
    assert!(100 * stats.matches >= 99 * tokens && stats.stops < 30, "{stats:?}");
}

#[test]
fn a_table_is_composed_once_many_small_inputs_repay_it() {
    crate::lexer! { enum Token { A = "a" } }
    let table = || Mode::find(Token::tables(), 0).table(2000, 2000).map(core::ptr::from_ref);
    let inputs = (1..100).find(|_| table().is_some());
    assert_eq!(inputs, Some(Table::cost(Token::tables()).div_ceil(2000)));
    assert_eq!(table(), table());
}

/// The time that a policy takes over that of the better way, where `costs` gives each way's
/// nanoseconds a byte at an offset. Timings are off by up to a third, and one in 20 is interrupted.
fn regret(costs: impl Fn(usize) -> [f32; 2]) -> f32 {
    let (mut policy, mut below) = (Policy::NEW, random(4));
    let (mut at, mut time, mut best) = (0, 0.0, 0.0);
    while at < 200 << 20 {
        let stretch = policy.next();
        let (bytes, [direct, lanes]) = (stretch.most.min(30_000), costs(at));
        let spent = bytes as f32 * if stretch.way == Way::Direct { direct } else { lanes };
        if stretch.is_timed {
            let noise = (70 + below(60)) as f32 / if below(20) == 0 { 1.0 } else { 100.0 };
            policy.record(stretch.way, bytes, spent * noise);
        }
        policy.pass(bytes);
        // Direct code is so fast only on long tokens, which the engine notices.
        if stretch.way == Way::Lanes && direct < 0.3 {
            policy.doubt();
        }
        (at, time, best) = (at + bytes, time + spent, best + bytes as f32 * direct.min(lanes));
    }
    time / best
}

#[test]
fn the_policy_stays_close_to_the_faster_way() {
    for costs in
        [[3.0, 1.0], [1.5, 1.0], [1.0, 1.0], [1.0, 1.2], [1.0, 2.4], [0.3, 1.0], [0.1, 1.0]]
    {
        assert!(regret(|_| costs) < 1.05, "{costs:?}: {}", regret(|_| costs));
    }
}

#[test]
fn the_policy_follows_an_input_that_changes() {
    let regret = regret(|at| if at >> 24 & 1 == 0 { [2.0, 1.0] } else { [0.5, 1.0] });
    assert!(regret < 1.12, "{regret}");
}
