//! Lines and columns.

use lexgen::{LineIndex, Position, Unit};

const UNITS: [Unit; 3] = [Unit::Bytes, Unit::Chars, Unit::Utf16];

/// The position of `$` in each unit.
fn marked(text: &str) -> [String; 3] {
    UNITS.map(|unit| Position::of(text, text.find('$').unwrap(), unit).to_string())
}

#[test]
fn a_column_counts_in_the_unit_that_is_asked_for() {
    assert_eq!(marked("é$"), ["1:3", "1:2", "1:2"]);
    assert_eq!(marked("語$"), ["1:4", "1:2", "1:2"]);
    assert_eq!(marked("🦀$"), ["1:5", "1:2", "1:3"]);
    assert_eq!(marked("\t$"), ["1:2"; 3]);
}

#[test]
fn lines_end_at_lf_crlf_and_cr_and_nothing_else() {
    assert_eq!(marked("🦀\n$"), ["2:1"; 3]);
    assert_eq!(marked("a\r\nb$"), ["2:2"; 3]);
    assert_eq!(marked("a\r\r\n\n\r$"), ["5:1"; 3]);
    assert_eq!(marked("\u{c}\u{2028}$"), ["1:5", "1:3", "1:3"]);
}

#[test]
fn the_middle_of_a_crlf_is_still_on_its_line() {
    assert_eq!(Position::of("a\r\n", 2, Unit::Chars).to_string(), "1:3");
}

#[test]
fn a_leading_byte_order_mark_takes_no_column() {
    assert_eq!(marked("\u{feff}a$"), ["1:2"; 3]);
    assert_eq!(Position::of("\u{feff}", 0, Unit::Bytes).to_string(), "1:1");
}

#[test]
fn the_language_server_protocol_gives_the_mark_a_column_on_the_first_line() {
    let text = format!("\u{feff}🦀{}\n🦀", " ".repeat(300));
    for (offset, expected) in [(0, "1:1"), (3, "1:2"), (7, "1:4"), (307, "1:304"), (312, "2:3")] {
        assert_eq!(Position::of(&text, offset, Unit::Lsp).to_string(), expected);
        assert_eq!(LineIndex::new(&text).position(offset, Unit::Lsp).to_string(), expected);
    }
    assert_eq!(Position::of("🦀", 4, Unit::Lsp).to_string(), "1:3");
}

#[test]
fn an_offset_past_the_end_means_the_end() {
    assert_eq!(Position::of("a\nb", usize::MAX, Unit::Chars).to_string(), "2:2");
    assert_eq!(LineIndex::new("").position(9, Unit::Chars).to_string(), "1:1");
}

#[test]
fn the_index_agrees_with_reading_from_the_start_wherever_its_marks_fall() {
    for shift in 0..13 {
        let text = format!(
            "\u{feff}{}{}{}",
            " ".repeat(shift),
            "é\r\n🦀\r語\n".repeat(25),
            "語".repeat(100)
        );
        let index = LineIndex::new(&text);
        for (offset, unit) in (0..text.len() + 2).zip(UNITS.into_iter().cycle()) {
            assert_eq!(
                index.position(offset, unit),
                Position::of(&text, offset, unit),
                "at {offset}"
            );
        }
    }
}
