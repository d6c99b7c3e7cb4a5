//! DOT, Mermaid, SVG and the report. `.ci/browser` tests the report's script.

use roxmltree::Document;

use crate::{lexgen, output, refuses};

const AWKWARD: &str = r#"{"states": [{"name": "</script><b>\"&\\N\u001b", "start": true, "accept": true,
    "moves": {"\"": ["`x`"], "<": ["`x`"]}}, {"name": "`x`"}]}"#;

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn edge_labels_are_short() {
    for (regex, label) in [
        ("a|b", "a,b"),
        ("[a-z]", "a-z"),
        (r"\p{L}", r"\p{L}"),
        ("[^\"]", "any but \""),
        ("(?s).", "any"),
        ("[ ,ε]", "' ',',','ε'"),
    ] {
        assert_eq!(texts(&output(&["min", "-e", regex, "-f", "svg"], ""))[0], label);
    }
}

#[test]
fn names_and_symbols_stay_text() {
    let drawn = |format| output(&["nfa", "-", "-f", format], AWKWARD);
    assert_eq!(texts(&drawn("svg")), ["\",<", r#"</script><b>"&\N\u{1b}"#, "`x`"]);
    assert!(
        drawn("dot").contains(r#"[label="</script><b>\"&amp;\\N\\u{1b}", shape=doublecircle]"#)
    );
    assert!(
        drawn("mermaid").contains("s0 -->|\"#34;,#60;\"| s1")
            && !drawn("mermaid").contains(['<', '`'])
    );
    assert!(!drawn("markdown").contains("<b>") && !drawn("table").contains('\x1B'));
    let report = output(&["report", "-"], AWKWARD);
    assert_eq!(report.matches("</script>").count(), report.matches("<script").count());
    assert!(!report.contains("<b>"));
}

#[test]
fn a_large_automaton_is_drawn_in_part() {
    let args = |format| ["min", "-e", "(a|b)*a(a|b){9}", "-f", format];
    let ran = lexgen(&args("svg"), "");
    assert!(ran.err.contains("60 of 1024 states are drawn"), "{}", ran.err);
    assert_eq!(texts(&ran.out).last().unwrap(), "964 more states");
    assert_eq!(output(&args("dot"), "").matches(" -> ").count(), 2 * 1024 + 1);
}

#[test]
fn states_do_not_overlap_and_lie_inside_the_picture() {
    for regex in ["(a|b)*a(a|b){4}", "(ab|c*d|(e|f)+)*(gh)?", "if|in|int|[a-z]+|[0-9]+", ""] {
        for stage in ["nfa", "dfa", "min"] {
            let svg = output(&[stage, "-e", regex, "-f", "svg"], "");
            let document = Document::parse(&svg).unwrap();
            let number = |node: roxmltree::Node<'_, '_>, name| {
                node.attribute(name).unwrap().parse::<f32>().unwrap()
            };
            let size = ["width", "height"].map(|name| number(document.root_element(), name));
            let states =
                document.descendants().filter(|node| node.attribute("class") == Some("state"));
            let centres: Vec<_> = states
                .map(|g| ["cx", "cy"].map(|name| number(g.first_element_child().unwrap(), name)))
                .collect();
            for (at, a) in centres.iter().enumerate() {
                assert!((0..2).all(|axis| (18.0..size[axis] - 18.0).contains(&a[axis])), "{regex}");
                assert!(
                    centres[..at].iter().all(|b| (a[0] - b[0]).hypot(a[1] - b[1]) > 40.0),
                    "{regex}"
                );
            }
            assert!(!svg.contains("NaN"));
        }
    }
}

#[test]
fn edges_into_and_out_of_a_state_do_not_meet() {
    let point = |text: &str| -> Vec<f32> { text.split(',').map(|n| n.parse().unwrap()).collect() };
    let hub = "(ab|bc|cd|de|ef|fg|gh|h[ab]i|i[cd]j)*";
    for regex in ["(a|b)*abb", "(a|b)*a(a|b){3}", r#""([^"\\]|\\.|\\u[0-9]{2})*""#, hub] {
        for stage in ["nfa", "dfa", "min"] {
            let svg = output(&[stage, "-e", regex, "-f", "svg"], "");
            let document = Document::parse(&svg).unwrap();
            let all = |tag, name| {
                let nodes = document.descendants().filter(move |node| node.has_tag_name(tag));
                nodes.map(move |node| node.attribute(name).unwrap().split(' ').next().unwrap())
            };
            for tail in all("path", "d").map(|first| point(&first[1..])) {
                for tip in all("polygon", "points").map(point) {
                    let distance = (tail[0] - tip[0]).hypot(tail[1] - tip[1]);
                    assert!(distance > 6.0, "{stage} of {regex}: {tail:?} and {tip:?}");
                }
            }
        }
    }
}

#[test]
fn loosely_joined_parts_of_a_diagram_stay_together() {
    let svg = output(&["min", "../examples/tokenize/python.rs", "--rule", "Str", "-f", "svg"], "");
    let document = Document::parse(&svg).unwrap();
    let height: f32 = document.root_element().attribute("height").unwrap().parse().unwrap();
    assert!(height < 1000.0, "{height}");
}

#[test]
fn a_report_shows_a_text_only_for_a_lexer() {
    let lexer = "../docs/walkthrough/calls.rs";
    let report = output(&["report", lexer, "-"], "é 300");
    assert!(report.contains(r#""2..5":"the text is not a valid `Byte(u8)`""#));
    let long = output(&["report", lexer, "-"], "x\n".repeat(150_000));
    assert!(long.contains("the first 200000 bytes of standard input"));
    refuses(&["report", lexer, "-"], b"x\n\xFF", "standard input:2:1: this is not UTF-8");
    refuses(&["report", "-", "-"], "", "the lexer or the text, not both");
    refuses(&["report", "-", lexer], "state,a\n->q,q\n", "only a lexer may be followed by a text");
}
