//! Prints a grammar as a `lexer!`, with each rule on a line of its own.

use super::pattern::{Case, Class, Pattern, Property};
use super::{CONSTANT, Command, Effect, Entry, Grammar, Payload, Rule, Style};

fn mode_name(mode: usize) -> String {
    if mode == 0 { "Main".to_owned() } else { format!("M{mode}") }
}

fn listed(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(", ")
}

impl Grammar {
    pub fn borrows(&self) -> bool {
        self.variants.iter().any(|payload| !matches!(payload, Payload::None | Payload::Number))
    }

    pub fn is_streamable(&self) -> bool {
        let mut effects = self.rules.iter().filter_map(|rule| rule.action.as_ref()).flatten();
        !effects.any(|effect| matches!(effect, Effect::Advance(_)))
    }

    pub fn source(&self) -> String {
        let mut lets = Vec::new();
        let is_numbered = self.style == Style::Numbered;
        let declared = (0..self.variants.len()).map(|v| match self.variant_source(v) {
            variant if is_numbered => format!("{variant} = {},", 60_000 - 3 * v),
            variant => variant + ",",
        });
        let mut lines = vec![Vec::from_iter(declared).join(" ")];
        for (mode, entries) in self.modes.iter().enumerate() {
            lines.extend((mode > 0).then(|| format!("mode M{mode} {{")));
            lines.extend(entries.iter().map(|&entry| match entry {
                Entry::Rule(rule) => self.rule_source(&self.rules[rule], &mut lets),
                Entry::Use(other) => format!("use M{other},"),
            }));
            lines.extend((mode > 0).then(|| "}".to_owned()));
        }
        lets.extend(self.skips_mark.map(|skips| format!("const SKIP_BOM = {skips};")));
        lets.extend(is_numbered.then(|| "type Kind = Kind;\n#[derive(Copy)] #[repr(u16)]".into()));
        format!(
            "lexgen::lexer! {{\ntype Error = Odd; type State = u8; type Input = {};\n\
             const STATE_LIMIT = {};\n{}\n#[derive(Clone)]\npub enum Token{} {{\n{}\n}}\n}}",
            if self.of_bytes { "[u8]" } else { "str" },
            if self.rules.len() < 8 { 8000 } else { 3000 },
            lets.join("\n"),
            if self.borrows() { "<'src>" } else { "" },
            lines.join("\n")
        )
    }

    /// The implementation of `Observe`, and of `Drop` if there is one.
    pub fn observe_source(&self) -> String {
        let arms = self.variants.iter().enumerate().map(|(v, payload)| match payload {
            Payload::None => format!("Self::V{v} => ({v}, Vec::new()),"),
            Payload::Text => format!("Self::V{v}(text) => ({v}, Vec::from(&**text)),"),
            Payload::Number => format!("Self::V{v}(number) => ({v}, vec![*number]),"),
            Payload::Part => format!(
                r#"Self::V{v}(text) => ({v}, format!("{{:?}}", [text.map(Vec::from)]).into()),"#
            ),
            &Payload::Fields(count) => {
                let (names, values) = (
                    listed(count, |n| format!("c{n}")),
                    listed(count, |n| format!("c{n}.map(Vec::from)")),
                );
                format!(
                    r#"Self::V{v} {{ {names} }} => ({v}, format!("{{:?}}", [{values}]).into()),"#
                )
            }
        });
        let token = if self.borrows() { "Token<'_>" } else { "Token" };
        let destructor = (self.style == Style::WithDestructor)
            .then(|| format!("impl Drop for {token} {{ fn drop(&mut self) {{}} }}"));
        format!(
            "impl Observe for {token} {{ fn observe(&self) -> (usize, Vec<u8>) {{ match self {{ {} }} }} }} {}",
            arms.collect::<String>(),
            destructor.unwrap_or_default()
        )
    }

    fn variant_source(&self, variant: usize) -> String {
        let text = if self.of_bytes { "&'src [u8]" } else { "&'src str" };
        match self.variants[variant] {
            Payload::None => format!("V{variant}"),
            Payload::Text if self.style == Style::Converted => {
                format!("V{variant}(std::borrow::Cow<'src, {}>)", text.trim_start_matches("&'src "))
            }
            Payload::Text => format!("V{variant}({text})"),
            Payload::Part => format!("V{variant}(Option<{text}>)"),
            Payload::Fields(count) => {
                format!("V{variant} {{ {} }}", listed(count, |n| format!("c{n}: Option<{text}>")))
            }
            Payload::Number => format!("V{variant}(u8)"),
        }
    }

    fn rule_source(&self, rule: &Rule, lets: &mut Vec<String>) -> String {
        let name = rule.variant.map_or("_".to_owned(), |variant| self.variant_source(variant));
        let pattern = rule.pattern.as_ref().map_or("eof".to_owned(), |p| written(p, lets));
        let mut line = format!("    {name} = {pattern}");
        if let Some((ahead, must_match)) = &rule.ahead {
            line += &format!(
                " if {}next({})",
                if *must_match { "" } else { "!" },
                written(ahead, lets)
            );
        }
        for command in &rule.commands {
            line += &match *command {
                Command::Push(mode) => format!(" -> push({})", mode_name(mode)),
                Command::Goto(mode) => format!(" -> goto({})", mode_name(mode)),
                Command::Pop => " -> pop".to_owned(),
                Command::More => " -> more".to_owned(),
            };
        }
        if rule.has_no_effect() && rule.variant.is_some_and(|v| self.variants[v] == Payload::Number)
        {
            line += &format!(" => {CONSTANT}");
        } else if let Some(effects) = &rule.action {
            let body: String = effects.iter().map(|&effect| self.effect_source(effect)).collect();
            let value = match rule.variant.map(|variant| self.variants[variant]) {
                Some(Payload::Text) => "lex.text().into()",
                Some(Payload::Number) => "lex.state",
                Some(Payload::Part) => r#"lex.capture("_")"#,
                Some(Payload::Fields(1)) => r#"lex.capture("c0")"#,
                Some(Payload::Fields(count)) => {
                    &format!("({})", listed(count, |n| format!(r#"lex.capture("c{n}")"#)))
                }
                _ => "()",
            };
            let may_fail = effects.iter().any(|effect| matches!(effect, Effect::FailIfOdd));
            let value = if may_fail { format!("Ok({value})") } else { value.to_owned() };
            line += &format!(" => |lex| {{ {body}{value} }}");
        }
        line + ","
    }

    fn effect_source(&self, effect: Effect) -> String {
        match effect {
            Effect::Command(Command::Push(m)) => format!("lex.push(TokenMode::{}); ", mode_name(m)),
            Effect::Command(Command::Goto(m)) => format!("lex.goto(TokenMode::{}); ", mode_name(m)),
            Effect::Command(Command::Pop) => "lex.pop(); ".to_owned(),
            Effect::Command(Command::More) => "lex.more(); ".to_owned(),
            Effect::Count => "lex.state = lex.state.wrapping_add(lex.text().len() as u8); ".into(),
            Effect::Emit(v) => match self.variants[v] {
                Payload::None => format!("lex.emit(Token::V{v}); "),
                Payload::Text => format!("lex.emit(Token::V{v}(lex.text().into())); "),
                Payload::Number => format!("lex.emit(Token::V{v}(lex.state)); "),
                Payload::Part => format!("lex.emit(Token::V{v}(Some(lex.text()))); "),
                Payload::Fields(count) => format!("lex.emit(Token::V{v} {{ {} }}); ", listed(count, |n| format!("c{n}: Some(lex.text())"))),
            },
            Effect::CountCapture => r#"let span = lex.capture_span("c0").or(lex.capture_span("_")); lex.state = lex.state.wrapping_add(span.map_or(1, |span| (span.start + 2 * span.end) as u8)); "#.into(),
            Effect::Advance(length) => format!("lex.advance({length}); "),
            Effect::Retreat(length) => format!("lex.retreat({length}); "),
            Effect::FailIfOdd => "if lex.span().len() % 2 == 1 { return Err(Odd); } ".to_owned(),
        }
    }
}

fn count(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if min == max => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// A pattern in the macro's own syntax.
fn written(pattern: &Pattern, lets: &mut Vec<String>) -> String {
    let mut joined = |parts: &[&Pattern], operator: &str| {
        let parts: Vec<String> = parts.iter().map(|part| written(part, lets)).collect();
        format!("({})", parts.join(operator))
    };
    match pattern {
        Pattern::Text(text) => match text.split_at_checked(2).filter(|_| text.len() % 3 == 0) {
            Some((first, second)) => format!("concat!({first:?}, {second:?})"),
            None => format!("{text:?}"),
        },
        Pattern::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Pattern::Class(class) if class.of_bytes => format!("br\"{}\"", class_source(class)),
        Pattern::Class(_) | Pattern::Look(_) | Pattern::Regex(_) => {
            format!("r\"{}\"", regex(pattern, lets))
        }
        Pattern::Sequence(parts) => joined(&Vec::from_iter(parts), " "),
        Pattern::Choice(parts) => joined(&Vec::from_iter(parts), " | "),
        Pattern::Both(a, b) => joined(&[a, b], " & "),
        Pattern::Except(a, b) => joined(&[a, b], " - "),
        Pattern::Repeat { inner, min, max, .. } => written(inner, lets) + &count(*min, *max),
        Pattern::NoCase(inner, Case::AnyAscii) => format!("ascii_nocase({})", written(inner, lets)),
        Pattern::NoCase(inner, _) => format!("nocase({})", written(inner, lets)),
        Pattern::Capture(inner, None) => format!("({} as _)", written(inner, lets)),
        Pattern::Capture(inner, Some(number)) => format!("({} as c{number})", written(inner, lets)),
        Pattern::Named(inner) => {
            let inner = written(inner, lets);
            lets.push(format!("let p{} = {inner};", lets.len()));
            format!("p{}", lets.len() - 1)
        }
    }
}

fn regex(pattern: &Pattern, lets: &mut Vec<String>) -> String {
    let mut joined = |parts: &[Pattern], operator| {
        Vec::from_iter(parts.iter().map(|part| regex(part, lets))).join(operator)
    };
    match pattern {
        Pattern::Text(text) => text.chars().map(|c| escaped(c.into())).collect(),
        Pattern::Bytes(bytes) => {
            format!("(?-u:{})", String::from_iter(bytes.iter().map(|&byte| escaped(byte.into()))))
        }
        Pattern::Class(class) if class.of_bytes => format!("(?-u:{})", class_source(class)),
        Pattern::Class(class) => class_source(class),
        Pattern::Look(look) if look.unicode => format!("(?:{})", look.spelling),
        Pattern::Look(look) => format!("(?-u:{})", look.spelling),
        Pattern::Sequence(parts) => joined(parts, ""),
        Pattern::Choice(parts) => format!("({})", joined(parts, "|")),
        Pattern::Repeat { inner, min, max, lazy } => {
            format!(
                "(?:{}){}{}",
                regex(inner, lets),
                count(*min, *max),
                if *lazy { "?" } else { "" }
            )
        }
        Pattern::NoCase(inner, _) => format!("(?i:{})", regex(inner, lets)),
        Pattern::Capture(inner, Some(number)) => format!("(?<c{number}>{})", regex(inner, lets)),
        Pattern::Regex(inner) => regex(inner, lets),
        Pattern::Named(_) => format!("(?&{})", written(pattern, lets)),
        Pattern::Both(..) | Pattern::Except(..) | Pattern::Capture(_, None) => {
            unreachable!("not a regex")
        }
    }
}

fn class_source(class: &Class) -> String {
    let range = |&(low, high): &(u32, u32)| {
        if low == high { escaped(low) } else { format!("{}-{}", escaped(low), escaped(high)) }
    };
    let property = match class.property {
        None => "",
        Some(Property::Word) => r"\w",
        Some(Property::Space) => r"\s",
        Some(Property::Alphabetic) if class.of_bytes => "[:alpha:]",
        Some(Property::Alphabetic) => r"\p{Alphabetic}",
    };
    let ranges: String = class.ranges.iter().map(range).collect();
    format!("[{}{ranges}{property}]", if class.negated { "^" } else { "" })
}

fn escaped(c: u32) -> String {
    match u8::try_from(c) {
        Ok(byte) if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        Ok(byte) => format!(r"\x{byte:02x}"),
        Err(_) => format!(r"\x{{{c:x}}}"),
    }
}
