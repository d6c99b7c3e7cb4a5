//! What the results cannot show: that the kernels agree, and that guesses are of use.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::arrays::Arrays;
use super::boundaries::{Boundaries, LOST, NO_MARK, RULE, SKIP, SLACK};
use super::policy::{Policy, Stats};
use super::simd::{BATCH, Batch, Kernel};
use super::speculation::Speculation;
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
fn every_kernel_translates_by_the_table() {
    let mut below = random(1);
    for round in 0..200 {
        let columns = core::array::from_fn(|_| below(256) as u8);
        let length = if round % 5 == 0 { below(200) } else { SLACK * below(6) };
        let mut bytes: Vec<u8> = (0..length).map(|_| below(128 << (round % 2)) as u8).collect();
        if round % 4 == 0 && length > 0 {
            bytes[below(length)] |= 0x80;
        }
        let expected: Vec<u8> = bytes.iter().map(|&byte| columns[usize::from(byte)]).collect();
        for kernel in Kernel::available() {
            let mut text = std::vec![0; length];
            assert_eq!(kernel.translate(&columns, &bytes, &mut text), bytes.is_ascii());
            assert_eq!(text, expected, "{kernel:?}");
        }
    }
}

#[test]
fn every_kernel_compacts_and_filters_like_the_portable_one() {
    let mut below = random(2);
    for round in 0..200 {
        let (sparseness, calm) = ([1, 2, 10][round % 3], [4, 50, 5000, 5000][round % 4]);
        let marks = (0..SLACK * (1 + below(20))).map(|_| {
            let mark = match (below(sparseness), below(calm), below(3)) {
                (1.., _, _) => NO_MARK,
                (_, 0, choice) => [RULE, LOST, LOST][choice],
                (_, _, 0) => SKIP,
                _ => below(SKIP.into()) as u16,
            };
            mark | (below(16) as u16) << NO_MARK.count_ones()
        });
        let marks: Vec<u16> = marks.collect();
        let (first, base) = (below(60_000) as u16, below(1 << 31));
        let run = |kernel: Kernel| {
            let mut found = Boundaries { base, ..Boundaries::default() };
            kernel.compact(&marks, first, &mut found);
            let mut batches = Vec::new();
            for index in (0..found.count).step_by(29).chain(found.count.checked_sub(1)) {
                let (mut codes, [mut starts, mut ends]) =
                    ([0; BATCH + SLACK], [[0; BATCH + SLACK]; 2]);
                let batch = Batch { codes: &mut codes, starts: &mut starts, ends: &mut ends };
                let (passed, count) = kernel.filter(&found, index, batch);
                batches.push((
                    passed,
                    Vec::from_iter((0..count).map(|n| (codes[n], starts[n], ends[n]))),
                ));
            }
            (found.offsets[..found.count].to_vec(), found.marks[..found.count].to_vec(), batches)
        };
        let expected = run(Kernel::Portable);
        assert_eq!(
            expected.0.len(),
            marks.iter().filter(|&mark| mark & NO_MARK != NO_MARK).count()
        );
        Kernel::available().for_each(|kernel| assert_eq!(run(kernel), expected, "{kernel:?}"));
    }
}

/// The share of the tokens, in percent, that come from lanes, at one column a step as at two.
fn copied<'a, T: Lex<'a, Input = str, State = ()>>(input: &'a str) -> usize {
    let mut table = Table::new(T::tables(), 0).unwrap();
    let walk = |table: &Table| {
        let mut guess = Speculation { end: input.len(), ..Speculation::default() };
        guess.run(table, Kernel::best(), input.as_bytes(), 0..input.len());
        guess
    };
    let guess = walk(&table);
    assert!(table.pairs.take().is_some());
    for (double, single) in guess.lanes.iter().zip(&walk(&table).lanes) {
        assert_eq!(double.offsets[..double.count], single.offsets[..single.count]);
        assert_eq!(double.marks[..double.count], single.marks[..single.count]);
    }
    let stats = Arrays::new().follow(&mut Lexer::<T>::new(input, ()), &guess, Kernel::best());
    assert_eq!(stats.tokens, Lexer::<T>::new(input, ()).flatten().count());
    100 * stats.copied / stats.tokens
}

#[test]
fn a_lane_that_starts_inside_a_string_finds_its_way_out() {
    crate::lexer! {
        enum Token { _ = r"//.*", Text = r#""[^"\n]*""#, Comma = ",", Number = r"[0-9]+" }
    }
    let input: String = (0..1000).map(|n| format!("\"{n},{n} items\",")).collect();
    assert!(copied::<Token>(&input) >= 97);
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
    assert!(copied::<Token>(&"# größe(語) # слово 🦀 𐐀x\n".repeat(300)) >= 97);
}

#[test]
fn failed_guesses_bring_ever_longer_pauses_until_one_pays() {
    let (mut policy, mut guesses) = (Policy::NEW, 0);
    let block = Stats { bytes: 60_000, tokens: 20_000, ..Stats::default() };
    for _ in 0..1000 {
        let guessed = policy.pause == 0;
        policy.observe(&block);
        if guessed {
            policy.judge(false, block.bytes);
            guesses += 1;
        }
    }
    assert!(policy.is_dense(10) && (10..25).contains(&guesses), "{guesses}");
    policy.judge(true, block.bytes);
    (0..20).for_each(|_| policy.observe(&Stats { tokens: 100, ..block }));
    assert!(!policy.is_dense(10) && policy.pause == 0);
}
