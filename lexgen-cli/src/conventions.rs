//! The signs and words with which people write automata and regexes, as data.
//!
//! Every reader takes its conventions from here. Words are listed as [`fold`] leaves them.

/// Before a start state. Longer signs come before their prefixes.
pub const START_SIGNS: &[&str] =
    &["-->", "->", "=>", "–>", "—>", "→", "⟶", "⇒", "➔", "➜", "➡️", "➡", "▶", "►", ">", "-", "–"];
/// Before or after an accepting state.
pub const ACCEPT_SIGNS: &[&str] =
    &["*", "∗", "＊", "⋆", "★", "⭐", "✓", "✔️", "✔", "✅", "◎", "←", "<-"];
/// Before a state that is both.
pub const START_AND_ACCEPT_SIGNS: &[&str] = &["<->", "↔", "⇔", "⇄", "±"];

#[rustfmt::skip]
pub const START_WORDS: &[&str] = &[
    "start", "starts", "starting", "initial", "initials", "init", "begin", "entry", "s", "i", "q0", "s0",
    "inicial", "inicio", "iniciales", "iniziale", "startzustand",
];
#[rustfmt::skip]
pub const ACCEPT_WORDS: &[&str] = &[
    "accept", "accepts", "accepting", "accepted", "acceptance", "acceptable", "acc", "final", "finals",
    "finish", "end", "ending", "terminal", "terminating", "finalaccept", "acceptfinal", "f",
    "finale", "finales", "finais", "aceptacion", "aceptación", "endzustand", "endzustände",
];
pub const YES: &[&str] = &["yes", "y", "true", "t", "1", "x", "+", "sí", "si", "sim", "ja", "oui"];
pub const NO: &[&str] = &["no", "n", "false", "f", "0", "✗", "✘", "❌", "×", "não", "nein", "non"];

/// A cell with no move. A state with such a name is written with escapes, so this list is part of
/// the format, and a new spelling goes in [`DEAD`].
pub const NOTHING: &[&str] = &["∅", "ϕ", "Φ", "φ", "Ø", "ø", "⌀", "", "-", "--", "–", "—", "−"];
/// What stands for no move, unless a state has that name.
#[rustfmt::skip]
pub const DEAD: &[&str] = &[
    "-1", "-1.0", "−1", "---", "_", "/", "×", "✗", "❌", "⊥", "ɸ", "𝜙", "𝜑", "x", "dead", "trap", "sink", "error", "err",
    "reject", "fail", "stuck", "none", "null", "nil", "nan", "na", "undefined", "empty", "phi",
    "qdead", "qtrap", "qerr", "qerror", "qreject", "notransition", "nomove",
];

/// The empty word, in any case. No version of lexgen writes one of these for a symbol.
pub const EPSILON: &[&str] = &["ε", "ϵ", "λ", "ɛ", "𝜀", "eps", "epsilon", "lambda"];
/// What is typed for the empty word because it looks like `ε`.
pub const EPSILON_LOOKALIKES: &[&str] = &["∈", "∊", "є", "ԑ", "𝜖", "𝛆", "𝛜", "𝜆", "ℇ"];
/// What some courses write for the empty word, and others use as a symbol.
pub const MAYBE_EPSILON: &[char] =
    &['e', 'E', '$', '&', '#', '~', '∼', '^', '_', '-', '@', '!', ' '];
/// Any symbol of the alphabet.
pub const SIGMA: &[&str] = &["Σ", "∑", "𝛴"];

/// Symbols with names, and the characters that `--as-meant` takes them for.
pub const CLASS_WORDS: &[(&[&str], &str)] = &[
    (&["digit", "digits", "digito", "dígito"], "[0-9]"),
    (&["letter", "letters", "alpha", "letra"], "[A-Za-z]"),
    (&["alnum", "alphanumeric"], "[0-9A-Za-z]"),
    (&["lower", "lowercase"], "[a-z]"),
    (&["upper", "uppercase"], "[A-Z]"),
    (&["whitespace", "ws"], r"[\t\n\r\x20]"),
    (&["space", "blank"], r"\x20"),
    (&["newline"], r"\n"),
    (&["tab"], r"\t"),
    (&["dot", "period", "point"], r"\."),
    (&["comma"], ","),
    (&["underscore"], "_"),
    (&["plus"], r"\+"),
    (&["minus", "hyphen"], "-"),
    (&["sign"], "[-+]"),
];
/// Whatever no other column or edge reads.
pub const OTHER_WORDS: &[&str] = &["other", "others", "otherwise", "else", "default", "otro"];

/// The words of a table's top left cell.
#[rustfmt::skip]
const CORNER_WORDS: &[&str] = &[
    "state", "states", "present", "current", "input", "inputs", "symbol", "symbols", "byte", "δ", "delta",
    "q", "σ", "dfa", "nfa", "estado", "estados", "actual", "état", "états", "zustand", "stato",
];
/// The words around a symbol in a heading, as in `next state on input a`.
#[rustfmt::skip]
pub const HEADING_WORDS: &[&str] = &[
    "input", "inputs", "symbol", "char", "character", "bit", "on", "for", "with", "when", "if", "is", "read",
    "reads", "reading", "next", "state", "states", "transition", "move", "goto", "entrada", "eingabe", "entrée",
];
/// The names of the transition function, as in the heading `δ(q, a)`.
pub const FUNCTION_NAMES: &[&str] = &["δ", "delta", "d", "f", "move", "next"];
/// Before the symbols that a label leaves out.
pub const NEGATIONS: &[&str] =
    &["any but ", "anything but ", "any except ", "other than ", "not ", "¬"];
/// Words in the heading of a column that holds sets of states, and yet no moves.
pub const SET_WORDS: &[&str] = &["closure", "closures", "eclose", "eclosure", "subset", "nfa"];
/// Words in the heading of a column of notes.
pub const NOTE_WORDS: &[&str] = &["notes", "remarks", "meaning", "description"];
pub const CLOSURE_HEADINGS: &[&str] =
    &["E(q)", "E(s)", "E({q})", "C(q)", "CL(q)", "cl(q)", "ε*", "λ*", "ε(q)"];
pub const COMMENT_SIGNS: &[&str] = &["#", "//", "%"];

/// The three parts of an edge, as headings or as keys.
#[rustfmt::skip]
pub const FROM_WORDS: &[&str] = &[
    "from", "source", "src", "state", "current", "present", "origin", "start", "old", "origen", "estado",
];
#[rustfmt::skip]
pub const SYMBOL_WORDS: &[&str] = &[
    "symbol", "symbols", "input", "inputs", "inputsymbol", "inputcharacter", "label", "on", "read", "char",
    "character", "letter", "event", "trigger", "with", "via", "sym", "delta", "value", "simbolo", "símbolo",
    "entrada",
];
#[rustfmt::skip]
pub const TO_WORDS: &[&str] = &[
    "to", "target", "targets", "dst", "dest", "destination", "destinations", "next", "new", "end", "goto",
    "subsequent", "destino",
];
/// A field that only a machine with a stack, a tape or an output has.
#[rustfmt::skip]
pub const NOT_FINITE_WORDS: &[&str] = &[
    "pop", "push", "stack", "stacksymbols", "stackalphabet", "tapesymbols", "tapealphabet", "blanksymbol",
    "write", "outputalphabet",
];

/// The parts of an automaton, as keys or in a line such as `Alphabet: a, b`.
pub const STATES_WORDS: &[&str] = &["states", "q", "k", "nodes", "estados"];
#[rustfmt::skip]
pub const ALPHABET_WORDS: &[&str] = &[
    "alphabet", "alphabets", "inputalphabet", "inputsymbols", "symbols", "inputs", "letters", "sigma", "σ",
    "alfabeto", "simbolos",
];
#[rustfmt::skip]
pub const MOVES_WORDS: &[&str] = &[
    "transitions", "transition", "transitionfunction", "transitionfunc", "transitiontable", "transitionmatrix",
    "tfunc", "delta", "δ", "deltafunction", "edges", "links", "rules", "table", "on", "transiciones", "transicoes",
];

/// The empty language of a regex.
pub const EMPTY_SET: &[&str] = &["∅", "ϕ", "Φ", "φ", "Ø", "ø", "⌀", "ɸ", "𝜙", "𝜑", "⦰"];
/// The operators on languages that a regex lacks.
pub const NOT_REGULAR_SIGNS: &[&str] = &["∩", "¬", "∖"];
/// The operators of a textbook's regex, and what they are in the usual syntax.
pub const OPERATORS: &[(&[&str], &str)] = &[
    (&["+", "＋", "∪", "⋃", "∨", "∣", "｜"], "|"),
    (&["·", "⋅", "∙", "•", "∘", "◦", "○"], ""),
    (&["∗", "⋆", "＊", "★", "✱", "⁎", "﹡", "^*", "^∗", "^⋆"], "*"),
    (&["⁺", "^+"], "+"),
    (&["^?"], "?"),
    (&["（"], "("),
    (&["）"], ")"),
];
pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The commands of TeX that stand for a character, or for nothing.
#[rustfmt::skip]
const TEX: &[(&[&str], &str)] = &[
    (&["rightarrow", "to", "longrightarrow", "Rightarrow", "rarr", "mapsto"], "→"),
    (&["leftarrow", "gets"], "←"), (&["leftrightarrow"], "↔"), (&["pm"], "±"),
    (&["ast", "star", "textasteriskcentered"], "*"), (&["checkmark"], "✓"), (&["times"], "×"),
    (&["varepsilon", "epsilon", "eps"], "ε"), (&["lambda", "Lambda"], "λ"), (&["in"], "∈"),
    (&["emptyset", "varnothing", "empty", "phi", "Phi", "varphi"], "∅"), (&["bot"], "⊥"),
    (&["delta", "Delta"], "δ"), (&["Sigma"], "Σ"), (&["sigma"], "σ"), (&["alpha"], "α"), (&["beta"], "β"),
    (&["lbrace"], "{"), (&["rbrace"], "}"), (&["backslash", "setminus"], "/"), (&["prime"], "'"),
    (&["cup"], "∪"), (&["cap"], "∩"), (&["mid", "vert"], "|"), (&["cdot", "circ"], "·"),
    (&["ldots", "dots", "cdots"], "…"), (&["quad", "qquad"], " "),
    (&["left", "right", "big", "Big", "bf", "rm", "tt", "text", "textbf", "textit", "texttt", "textrm", "mathbf",
       "mathit", "mathrm", "mathtt", "mathsf", "boldsymbol", "emph"], ""),
];

/// What a command of TeX, without its backslash, stands for.
pub fn tex(command: &str) -> Option<&'static str> {
    TEX.iter().find(|(names, _)| names.contains(&command)).map(|(_, text)| *text)
}

/// The letters and digits of a word, in lower case.
pub fn fold(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether `text` is one of `words`, as `Final states`, `isFinal` and `final_state` are `final`.
pub fn means(words: &[&str], text: &str) -> bool {
    /// No listed word is as long, even with all its trimmings.
    const LONGEST: usize = 60;
    if text.len() > LONGEST {
        return false;
    }
    let folded = fold(text);
    let mut stem = folded.as_str();
    words.contains(&text)
        || (!stem.is_empty() && words.contains(&stem))
        || ["is", "name", "states", "state", "estados", "estado", "nodes", "node"].iter().any(
            |affix| {
                stem = stem.strip_suffix(affix).or(stem.strip_prefix(affix)).unwrap_or(stem);
                stem.len() > 1 && words.contains(&stem)
            },
        )
}

pub fn is_epsilon(text: &str) -> bool {
    EPSILON_LOOKALIKES.contains(&text)
        || (text.len() < 9 && EPSILON.contains(&&*text.to_lowercase()))
}

/// The class that a word such as `digit` is taken for.
pub fn class_of(word: &str) -> Option<&'static str> {
    CLASS_WORDS.iter().find(|(words, _)| means(words, word)).map(|(_, class)| *class)
}

/// Whether a cell is empty, or says what the top left cell of a table says.
pub fn is_corner(cell: &str) -> bool {
    let text = cell.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.all(|word| CORNER_WORDS.contains(&word))
}
