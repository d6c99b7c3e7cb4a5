//! The inputs: seeded, and too long for the branch predictor to learn.

const LENGTH: usize = 400_000;

const WORDS: &[&str] = &[
    "a",
    "x",
    "if",
    "of",
    "the",
    "let",
    "car",
    "list",
    "cons",
    "value",
    "define",
    "lambda",
    "result",
    "between",
    "sequence",
    "accumulate",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn word(&mut self) -> &'static str {
        WORDS[self.below(WORDS.len())]
    }
}

fn repeat(mut part: impl FnMut(&mut Random, &mut String)) -> String {
    let (mut random, mut text) = (Random(1), String::new());
    while text.len() < LENGTH {
        part(&mut random, &mut text);
    }
    text
}

fn form(random: &mut Random, text: &mut String, depth: usize) {
    match random.below(if depth < 6 { 16 } else { 11 }) {
        0..7 if depth > 0 => *text += random.word(),
        7..10 if depth > 0 => *text += &(random.below(100_000) >> random.below(16)).to_string(),
        10 if depth > 0 => *text += &format!("\"{} {}\"", random.word(), random.word()),
        _ => {
            *text += "(";
            *text += random.word();
            for _ in 0..random.below(5) {
                *text += if random.below(6) == 0 { "\n    " } else { " " };
                form(random, text, depth + 1);
            }
            *text += ")";
        }
    }
}

pub fn lisp() -> String {
    repeat(|random, text| {
        form(random, text, 0);
        *text += if random.below(4) == 0 { " ; the value of a list\n" } else { "\n" };
    })
}

/// One word in twenty is `&name;`, and a few are an `&` that starts nothing, or are not ASCII.
pub fn prose() -> String {
    repeat(|random, text| match random.below(100) {
        0..5 => *text += &format!("&{}; ", random.word()),
        5 => *text += "& ",
        6 => *text += "café ",
        _ => *text += &format!("{} ", random.word()),
    })
}

/// Code and strings, with code inside the strings.
pub fn templates() -> String {
    repeat(|random, text| {
        *text += &format!("{} \"{} ", random.word(), random.word());
        for _ in 0..random.below(3) {
            *text += &format!("{{{} {}}} {}", random.word(), random.below(100), random.word());
        }
        *text += "\"\n";
    })
}
