//! What each pass decides for small definitions. That the decisions keep the tokens is for the
//! random lexers in `tests/random` to show.

use super::*;
use crate::internals::analyze;

fn plan_of(rules: &str) -> Plan {
    let (model, diagnostics) = analyze(format!("enum Token {{ {rules} }}").parse().unwrap());
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let model = model.unwrap();
    let sources = sources(&model);
    let tables = Tables::with_look_aheads(&model, &look_aheads(&sources));
    plan(&model, sources, &tables).remove(0)
}

fn bytes(text: &str) -> ByteSet {
    text.bytes().collect()
}

fn runs(plan: &Plan) -> Vec<&Run> {
    plan.placed().filter_map(|node| node.run.as_ref()).collect()
}

fn dispatched(plan: &Plan) -> usize {
    plan.layout.placement.iter().filter(|&&place| place == Placement::Dispatched).count()
}

#[test]
fn covered_keywords_take_no_states() {
    let plan =
        plan_of(r#"If = "if", Loop = r"while|for", Any = nocase("any"), Name = r"[a-zA-Z]+""#);
    assert_eq!(plan.placed().count(), 2);
    assert!(plan.keywords.is_some_and(|table| table.caseless && !table.long));
}

#[test]
fn a_keyword_that_nothing_covers_keeps_its_states() {
    let plan = plan_of(r#"If = "if", Number = r"[0-9]+""#);
    assert!(plan.keywords.is_none());
    assert_eq!(plan.placed().count(), 4);
}

#[test]
fn thousands_of_keywords_fit_the_hash() {
    let keywords: Vec<String> = (0..3000).map(|n| format!("\"k{}\"", n * 7919)).collect();
    let plan = plan_of(&format!(r#"Keyword = {}, Name = r"[a-z0-9]+""#, keywords.join("|")));
    assert_eq!(plan.placed().count(), 2);
    assert_eq!(plan.keywords.unwrap().entries.len() / 4, 4096);
}

#[test]
fn a_fallback_is_saved_only_before_a_state_that_may_fail() {
    let saves =
        |rules| plan_of(rules).has_step(|step| matches!(step, Step::Go { save: Some(_), .. }));
    assert!(!saves(r#"Less = "<", Shift = "<<", String = r"'[^']*'""#));
    assert!(saves(r#"Dot = ".", Dots = "...""#));
}

#[test]
fn a_look_ahead_of_one_character_asks_nothing() {
    let asks = |rules| plan_of(rules).has_step(|step| matches!(step, Step::Ask { .. }));
    assert!(!asks(r#"Real = r"[0-9]+\." if !next("."), Word = r"[a-z]+\b""#));
    assert!(asks(r#"Call = r"[a-z]+" if next(" "* "(")"#));
}

#[test]
fn blanks_are_the_skipped_bytes_that_start_nothing_longer() {
    let plan = plan_of(r#"_ = r"[ \t]+", _ = "\n", _ = "\r", Break = "\r\n", _ = r"//.*""#);
    assert_eq!(plan.blanks.unwrap().run.bytes, bytes(" \t\n"));
    let blanks = plan_of(r#"Indent = r"^ +", _ = " " | "\n""#).blanks.unwrap();
    assert_eq!(blanks.run.bytes, bytes(" "));
    assert!(blanks.after.is_some_and(|after| after.contains(b'x') && !after.contains(b'\n')));
}

#[test]
fn a_string_skips_characters_outside_ascii_without_decoding() {
    let plan = plan_of(r#"String = r"'[^']*'""#);
    assert_eq!(runs(&plan)[0].bytes, bytes("'").complement());
    assert!(runs(&plan)[0].packed.is_some());
    assert!(plan.placed().all(|node| node.wide.is_none()));
}

#[test]
fn a_comment_skips_to_its_closer_and_a_string_does_not() {
    assert!(runs(&plan_of(r#"Comment = r"(?s)/\*.*?\*/""#)).iter().any(|run| run.closer.is_some()));
    assert!(
        runs(&plan_of(r#"String = r"'([^'\\]|\\.)*'""#)).iter().all(|run| run.closer.is_none())
    );
}

#[test]
fn operators_are_singles_unless_their_guard_trips() {
    let plan =
        plan_of(r#"Comma = ",", A = "<", B = ">", C = "=", D = r"[<>=]=", Name = r"[a-z]+""#);
    let FirstBytes { first, guards: [guards, trips], .. } = plan.first_bytes;
    assert_eq!([b',', b'<', b'x', b'?'].map(|byte| first[byte as usize]), [0, 1, WORD, 255]);
    let is_clear = |pair: &[u8; 2]| guards[pair[0] as usize] & trips[pair[1] as usize] == 0;
    assert_eq!([b",=", b"<x", b"<="].map(is_clear), [true, true, false]);
}

#[test]
fn only_a_cycle_with_two_ways_in_is_dispatched() {
    assert_eq!(
        dispatched(&plan_of(r#"Number = r"[0-9]+(\.[0-9]+)?(e[0-9]+)?", List = r"a(bc)*d""#)),
        0
    );
    assert!(dispatched(&plan_of(r#"Cycle = r"x(ab)*(ac|d)|y(ba)*(bd|c)""#)) > 0);
}

#[test]
fn a_long_chain_is_cut_before_it_nests_too_deeply() {
    let plan = plan_of(r#"Long = r"a{5000}""#);
    assert_eq!(plan.placed().count(), 1500);
    assert!(dispatched(&plan) >= 1500 / 65);
    assert!(matches!(Inlined::of(&[plan]), Inlined::FastPaths(_)));
}

#[test]
fn a_packed_set_has_exactly_its_members() {
    let mut seed = 1_u32;
    let mut random = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 24) as u8
    };
    for _ in 0..2000 {
        let (low, length, bit) = (random(), random() % 40, 1 << (random() % 8));
        let range = low..=low.saturating_add(length);
        let set: ByteSet =
            range.clone().chain(range.map(|byte| byte ^ bit)).chain([random()]).collect();
        let Some(packed) = set.packed().map(u128::to_le_bytes) else { continue };
        let tests = &packed[..3 * usize::from(packed[15] & 0x7F)];
        for byte in 0..=255 {
            let passes =
                tests.chunks(3).any(|test| (test[1]..=test[2]).contains(&(byte | test[0])));
            assert_eq!(passes != (packed[15] >= 0x80), set.contains(byte), "{set:?}");
        }
    }
}
