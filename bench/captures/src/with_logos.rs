//! The logs with logos, which finds a line, and `regex`, which then takes it apart. The regexes are
//! compiled once, and their slots are used again for each line.

use std::sync::LazyLock;

use logos::{Lexer, Logos};
use regex::{CaptureLocations, Regex};

use crate::fold;

static ACCESS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r#"^([0-9.]+) - ([^ \n]+) \[([^\]\n]+)\] "([A-Z]+) ([^ \n]+) HTTP/[0-9]\.[0-9]" "#,
        r#"([0-9]{3}) ([0-9]+) "([^"\n]*)" "([^"\n]*)"\n$"#,
    ))
    .unwrap()
});

static SERVICE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^([0-9]{4}-[0-9]{2}-[0-9]{2})T([0-9:.]+)Z ([A-Z]+) ([a-z0-9.]+)(?:\[([0-9]+)\])?: (.*)\n$").unwrap()
});

struct Slots(&'static Regex, CaptureLocations);

#[derive(Logos)]
#[logos(extras = Slots)]
enum Access<'s> {
    #[regex(r#"[0-9.]+ - [^ \n]+ \[[^\]\n]+\] "[A-Z]+ [^ \n]+ HTTP/[0-9]\.[0-9]" [0-9]{3} [0-9]+ "[^"\n]*" "[^"\n]*"\n"#, fields)]
    Line([Option<&'s str>; 9]),
}

#[derive(Logos)]
#[logos(extras = Slots)]
enum Service<'s> {
    #[regex(
        r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]+Z [A-Z]+ [a-z0-9.]+(\[[0-9]+\])?: .*\n",
        fields,
        allow_greedy = true
    )]
    Line([Option<&'s str>; 6]),
}

fn fields<'s, T, const N: usize>(lexer: &mut Lexer<'s, T>) -> [Option<&'s str>; N]
where
    T: Logos<'s, Source = str, Extras = Slots>,
{
    let (line, Slots(regex, slots)) = (lexer.slice(), &mut lexer.extras);
    regex.captures_read(slots, line);
    std::array::from_fn(|field| slots.get(field + 1).map(|(start, end)| &line[start..end]))
}

pub fn access(text: &str) -> u64 {
    Access::lexer_with_extras(text, Slots(&ACCESS, ACCESS.capture_locations())).fold(
        0,
        |sum, item| {
            let Access::Line(fields) = item.unwrap();
            fold(sum, fields.map(Option::unwrap))
        },
    )
}

pub fn service(text: &str) -> u64 {
    Service::lexer_with_extras(text, Slots(&SERVICE, SERVICE.capture_locations())).fold(
        0,
        |sum, item| {
            let Service::Line(fields) = item.unwrap();
            fold(sum, fields.map(|field| field.or(fields[3]).unwrap()))
        },
    )
}
