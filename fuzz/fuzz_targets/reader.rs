//! What every reader must do: refuse a file, or give an automaton that can be drawn, and that
//! comes back the same from a table, from Markdown and from JSON.

use lexgen_cli::draw::{Diagram, svg};
use lexgen_cli::read::{self, Reader, Reading};
use lexgen_cli::write::{self, sheet::Paint};
use lexgen_core::Limit;

pub fn check(bytes: &[u8], reader: Reader) {
    let as_meant = bytes.len().is_multiple_of(2);
    let mut reading = Reading { limit: Limit::new(200), as_meant, ..Reading::default() };
    let Ok(automaton) =
        read::decode(bytes, &mut reading).and_then(|text| reader(&text, &mut reading))
    else {
        return;
    };
    assert!(!svg(&Diagram::new(&automaton, 6)).contains(",NaN"));
    let (json, table) = (write::json(&automaton), write::table(&automaton, usize::MAX));
    let written = [
        (read::json as Reader, json.clone()),
        (read::table, table.text(Paint(false))),
        (read::table, table.markdown()),
    ];
    for (reader, text) in written {
        let mut reading = Reading::default();
        let back = read::decode(text.as_bytes(), &mut reading)
            .and_then(|text| reader(&text, &mut reading));
        let back = back.unwrap_or_else(|problem| panic!("{problem:?} in\n{text}"));
        assert_eq!(write::json(&back), json, "from\n{text}");
    }
}
