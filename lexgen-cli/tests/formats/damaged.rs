//! Whatever a reader is given, it refuses it or gives an automaton that can be written and read back.

use fastrand::Rng;
use lexgen_cli::read::Reading;
use lexgen_cli::write;
use lexgen_core::{Encoding, Limit};

use crate::{AWKWARD, read, rounds, table};

const SAMPLES: &[&str] = &[
    "state a b eps\n->p {p, r} - r\n*r -1 r p\n* marks a final state\n",
    "Title\n,state,a-z,\"0,1\",final\n->,p,r,p,no\n,r,\"p,r\",dead,yes\n",
    "# A\n\n| $\\delta$ | Input `a` | δ(q,b) | Notes |\n|-|:-:|-|-|\n| $\\to q_{0}$ | **q1** | \\{q0\\} | start |\n| (q1) | q0q1 | &empty; | x |\n\nF = {q1}\n",
    "\\begin{tabular}{c|c}\n& a \\\\ \\hline\n$\\to p$ & $p$\n\\end{tabular}\n<table><tr><td></td><td>a</td></tr><tr><td>->*p</td><td>p</td></tr></table>",
    "from,symbol,to\n->p,a,*r\nr,Σ,{p,r}\n,other,p\n",
    "start: p\nfinal: r\nδ(p, a) = r\np --b--> r\nr -> p : ε\n",
    "->p a r\nr b p\n*r c r\n",
    "digraph { s [shape=point] node [shape=doublecircle] a, b { c } s -> a:n -> {b c} [label=\"any but ',',x\" + \"y\"] b -> c [label=<&#97;>] }",
    "flowchart LR\nstart --> p((p)) -- a --> r(((\"r\")))\nr -->|\"#98;,0-9\"| p\n%% reads \"[b]\"\n",
    "```mermaid\nstateDiagram\n[*] --> p\np --> r : a\nr --> [*]\n```\n",
    r#"{"states": ["p", "r"], "alphabet": "ab", "delta": {"p": {"a": ["r"]}, "r,b": "p"}, "q0": "p", "F": ["r"]}"#,
    r#"{"start": 0, "final": [1], "edges": [[0, "a", 1], {"from": 1, "on": null, "to": [0]}, "1 -b-> 1"]}"#,
    "<structure><type>re</type><expression>(a+!)*b</expression></structure>",
    "<structure><type>grammar</type><production><left>S</left><right>aS|b</right></production></structure>",
    "<structure><type>fa</type><state id='0'><initial/></state><transition><from>0</from><to>0</to><read>[a-z],λ</read></transition></structure>",
];
const REGEX: &str = r"(a + \epsilon)^{*} · {0,1}* U Σ² [a+b].eps^+? \x41 \p{L}";

fn damage(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.u8(1..5) {
        let at = rng.usize(..=chars.len());
        let cut = at..chars.len().min(at + rng.usize(..3).pow(2));
        let copied = text.chars().skip(rng.usize(..text.len())).take(rng.usize(..8)).collect();
        let added: String =
            if rng.bool() { AWKWARD[rng.usize(..AWKWARD.len())].to_owned() } else { copied };
        chars.splice(cut, added.chars());
    }
    String::from_iter(chars)
}

#[test]
fn a_damaged_file_is_refused_or_read_whole() {
    let mut read_whole = 0;
    for seed in 0..1000 * rounds() {
        let mut rng = Rng::with_seed(seed);
        let text = damage(SAMPLES[rng.usize(..SAMPLES.len())], &mut rng).replace('\r', "\n");
        let mut reading =
            Reading { limit: Limit::new(200), as_meant: rng.bool(), ..Reading::default() };
        if let Ok(automaton) = read::reader_for("", &text).unwrap()(&text, &mut reading) {
            let back = read(read::table, &table(&automaton));
            assert_eq!(write::json(&back), write::json(&automaton), "{text}");
            read_whole += 1;
        }
    }
    assert!(read_whole > 100, "{read_whole}");
}

#[test]
fn a_damaged_regex_is_refused_or_read() {
    let mut read = 0;
    for seed in 0..200 * rounds() {
        let mut rng = Rng::with_seed(seed);
        let text = damage(REGEX, &mut rng).replace(r"\p{L}", r"\p{Zl}");
        let mut reading = Reading {
            alphabet: read::alphabet("01").unwrap(),
            limit: Limit::new(2000),
            ..Reading::default()
        };
        read +=
            u32::from(read::regex(&text, rng.u8(..4) > 0, Encoding::Chars, &mut reading).is_ok());
    }
    assert!(read > 20, "{read}");
}
