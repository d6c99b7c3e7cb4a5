//! Makes up logs, the same ones on every run.

use fastrand::Rng;

const WORDS: [&str; 16] = [
    "api",
    "users",
    "static",
    "images",
    "v2",
    "search",
    "checkout",
    "session",
    "index",
    "reports",
    "cache",
    "connection",
    "retry",
    "db",
    "upstream",
    "authentication",
];

const AGENTS: [&str; 5] = [
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0",
    "curl/8.5.0",
    "python-requests/2.31.0",
    "-",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn words(rng: &mut Rng, most: usize, separator: &str) -> String {
    Vec::from_iter((0..rng.usize(1..=most)).map(|_| pick(rng, &WORDS))).join(separator)
}

fn clock(rng: &mut Rng) -> String {
    format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60))
}

/// A web server's combined log format.
pub fn access(lines: usize) -> String {
    let rng = &mut Rng::with_seed(1);
    let line = |_| {
        let host = [(); 4].map(|()| rng.u8(..).to_string()).join(".");
        let user = pick(rng, &["-", "-", "-", "admin", "deploy"]);
        let time = format!("{:02}/Mar/2031:{} +0000", rng.u8(1..29), clock(rng));
        let method = pick(rng, &["GET", "GET", "GET", "POST", "PUT", "DELETE"]);
        let (path, status) = (words(rng, 4, "/"), pick(rng, &["200", "200", "304", "404", "500"]));
        let size = rng.u32(..1_000_000) >> rng.u8(..16);
        let referrer = if rng.bool() {
            "-".into()
        } else {
            format!("https://example.com/{}", words(rng, 3, "/"))
        };
        let agent = pick(rng, &AGENTS);
        format!(
            "{host} - {user} [{time}] \"{method} /{path} HTTP/1.1\" {status} {size} \"{referrer}\" \"{agent}\"\n"
        )
    };
    (0..lines).map(line).collect()
}

/// A service's log, with short lines and a field that may be missing.
pub fn service(lines: usize) -> String {
    let rng = &mut Rng::with_seed(2);
    let line = |_| {
        let time = format!("2031-03-{:02}T{}.{:03}Z", rng.u8(1..29), clock(rng), rng.u16(..1000));
        let level = pick(rng, &["INFO", "INFO", "DEBUG", "WARN", "ERROR"]);
        let process = if rng.bool() { format!("[{}]", rng.u16(..)) } else { String::new() };
        format!("{time} {level} {}{process}: {}\n", words(rng, 2, "."), words(rng, 8, " "))
    };
    (0..lines).map(line).collect()
}
