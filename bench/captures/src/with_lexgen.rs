//! The logs with fields that captures fill.

use crate::fold;

lexgen::lexer! {
    let word = r"[^ \n]+";
    let quoted = r#"[^"\n]*"#;

    enum Access<'src> {
        Line {
            host: &'src str,
            user: &'src str,
            time: &'src str,
            method: &'src str,
            path: &'src str,
            status: &'src str,
            size: &'src str,
            referrer: &'src str,
            agent: &'src str,
        } = (r"[0-9.]+" as host) " - " (word as user) " [" (r"[^\]\n]+" as time) "] \""
            (r"[A-Z]+" as method) " " (word as path) r#" HTTP/[0-9]\.[0-9]" "#
            (r"[0-9]{3}" as status) " " (r"[0-9]+" as size)
            " \"" (quoted as referrer) "\" \"" (quoted as agent) "\"\n",
    }
}

lexgen::lexer! {
    enum Service<'src> {
        Line {
            date: &'src str,
            time: &'src str,
            level: &'src str,
            target: &'src str,
            process: Option<&'src str>,
            message: &'src str,
        } = r"(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})T(?<time>[0-9:.]+)Z (?<level>[A-Z]+) "
            r"(?<target>[a-z0-9.]+)(\[(?<process>[0-9]+)\])?: (?<message>.*)\n",
    }
}

pub fn access(text: &str) -> u64 {
    Access::lexer(text).fold(0, |sum, item| {
        let Access::Line { host, user, time, method, path, status, size, referrer, agent } =
            item.unwrap().0;
        fold(sum, [host, user, time, method, path, status, size, referrer, agent])
    })
}

pub fn service(text: &str) -> u64 {
    Service::lexer(text).fold(0, |sum, item| {
        let Service::Line { date, time, level, target, process, message } = item.unwrap().0;
        fold(sum, [date, time, level, target, process.unwrap_or(target), message])
    })
}
