//! Each kernel against the definition of a packed set, and so against the others.

use std::vec::Vec;

use super::set::test;
use super::*;

const fn pack(negated: bool, tests: &[(u8, u8, u8)]) -> u128 {
    let (mut set, mut number) = ((tests.len() as u128 | (negated as u128) << 7) << 120, 0);
    while number < tests.len() {
        let (or, low, high) = tests[number];
        set |= (u32::from_le_bytes([or, low, high, 0]) as u128) << (24 * number);
        number += 1;
    }
    set
}

const WORD: u128 = pack(false, &[(0x20, b'a', b'z'), (0, b'0', b'9'), (0, b'_', b'_')]);
const STRING: u128 = pack(true, &[(0, 0, 0x1F), (0, b'"', b'"'), (0, b'\\', b'\\')]);
const EDGES: u128 =
    pack(false, &[(0, 0, 0), (0, 0x7F, 0x80), (0, 0xFF, 0xFF), (0, 0xC0, 0xDF), (1, 9, 9)]);
const NEARLY_ALL: u128 = pack(false, &[(0, 1, 0xFF)]);
const ALL_BYTES: u128 = pack(true, &[]);

macro_rules! for_each_set {
    ($check:ident) => {
        $check::<WORD>();
        $check::<STRING>();
        $check::<EDGES>();
        $check::<NEARLY_ALL>();
        $check::<ALL_BYTES>();
    };
}

fn passes(set: u128, byte: u8) -> bool {
    (0..5).filter_map(|n| test(set, n)).any(|(or, low, high)| (low..=high).contains(&(byte | or)))
}

fn table(set: u128) -> [u8; 256] {
    core::array::from_fn(|byte| (passes(set, byte as u8) != is_negated(set)).into())
}

#[test]
fn every_kernel_classifies_every_byte_beside_every_other() {
    fn agree<const N: usize>(set: u128, bits_per_byte: usize, kernel: fn(&[u8; N]) -> u64) {
        for (even, odd) in (0..=255).flat_map(|even| (0..=255).map(move |odd| (even, odd))) {
            let mask = kernel(&core::array::from_fn(|at| if at % 2 == 0 { even } else { odd }));
            let bit = |at: usize| {
                u64::from(passes(set, [even, odd][at % 2])) << ((at + 1) * bits_per_byte - 1)
            };
            assert_eq!(mask, (0..N).map(bit).sum(), "{even} beside {odd} in {set:#x}");
        }
    }
    fn check<const SET: u128>() {
        agree(SET, BITS_PER_BYTE, passing::<SET>);
        agree(SET, portable::BITS_PER_BYTE, portable::passing::<SET>);
    }
    for_each_set!(check);
}

#[test]
fn a_run_ends_at_its_stop_or_the_end_from_every_offset() {
    fn check<const SET: u128>() {
        let table = table(SET);
        let byte = |member| (0..=255).rfind(|&byte: &u8| table[byte as usize] == member);
        for length in (0..40).chain([63, 64, 65, 79, 80, 81, 96, 150]) {
            for stop in 0..=length {
                let bytes: Vec<u8> =
                    (0..length).map(|at| byte((at != stop).into()).unwrap_or(0)).collect();
                for at in 0..=length {
                    assert_eq!(
                        skip_by_blocks::<SET>(&bytes, at, &table),
                        skip_by_table(&bytes, at, &table)
                    );
                }
            }
        }
    }
    for_each_set!(check);
}

#[test]
fn a_closer_is_never_passed_and_a_lone_star_is() {
    const STAR: u128 = pack(false, &[(0, b'*', b'*')]);
    const SLASH: u128 = pack(false, &[(0, b'/', b'/')]);
    let table = table(pack(true, &[(0, b'*', b'*')]));
    for closer in 0..140 {
        let mut bytes = b"/ *x".repeat(60);
        bytes[closer..closer + 2].copy_from_slice(b"*/");
        assert_eq!(closer_by_blocks::<ALL_BYTES, STAR, SLASH>(&bytes, 0, &table), closer);
        assert!(
            closer_by_blocks::<ALL_BYTES, STAR, SLASH>(&bytes[..closer + 2], 0, &table) <= closer
        );
    }
}

#[test]
fn a_block_is_never_read_past_the_end() {
    assert_eq!(block::<2>(b"abc", 1), Some(b"bc"));
    for at in [2, 3, 4, usize::MAX - 1, usize::MAX] {
        assert_eq!(block::<2>(b"abc", at), None);
    }
}
