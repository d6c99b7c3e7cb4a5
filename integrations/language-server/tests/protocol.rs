//! Starts the server as an editor would, and talks the protocol to it.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

const FILE: &str = "file:///sample.py";

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    legend: Value,
    requests: i32,
}

/// Lines and columns, from the start to the end.
fn range([line, character, end_line, end_character]: [usize; 4]) -> Value {
    json!({
        "start": { "line": line, "character": character },
        "end": { "line": end_line, "character": end_character },
    })
}

impl Editor {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_python-language-server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { server, output, legend: Value::Null, requests: 0 };
        let answer = editor.ask("initialize", json!({ "capabilities": {} })).unwrap();
        let capabilities = &answer["capabilities"];
        assert_eq!(capabilities["textDocumentSync"], 2, "changes are to be incremental");
        editor.legend = capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        editor.tell("initialized", json!({}));
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), method.into(), params));
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Response(it)) if it.id == self.requests.into() => it.response_result,
            other => panic!("{other:?} answers {method}"),
        }
    }

    fn hear(&mut self, method: &str) -> Value {
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Notification(it)) if it.method == method => it.params,
            other => panic!("{other:?} came in place of {method}"),
        }
    }

    /// Each as `line:column-line:column message`.
    fn diagnostics(&mut self) -> Vec<String> {
        let place = |at: &Value| format!("{}:{}", at["line"], at["character"]);
        let show = |it: &Value| {
            let (range, message) = (&it["range"], it["message"].as_str().unwrap());
            format!("{}-{} {message}", place(&range["start"]), place(&range["end"]))
        };
        let params = self.hear("textDocument/publishDiagnostics");
        params["diagnostics"].as_array().unwrap().iter().map(show).collect()
    }

    fn open(&mut self, uri: &str, text: &str) -> Vec<String> {
        let document = json!({ "uri": uri, "languageId": "python", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics()
    }

    fn send_changes(&mut self, changes: Value) {
        let document = json!({ "uri": FILE, "version": 1 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.tell("textDocument/didChange", params);
    }

    fn change(&mut self, place: [usize; 4], text: &str) -> Vec<String> {
        self.send_changes(json!([{ "range": range(place), "text": text }]));
        self.diagnostics()
    }

    /// Each as `line:column+length type`.
    fn tokens(&mut self, uri: &str, place: Option<[usize; 4]>) -> String {
        let method = format!("textDocument/semanticTokens/{}", place.map_or("full", |_| "range"));
        let params = json!({ "textDocument": { "uri": uri }, "range": place.map(range) });
        let data = self.ask(&method, params).unwrap()["data"].take();
        let (mut line, mut column) = (0, 0);
        let show = |token: &[usize]| {
            line += token[0];
            column = token[1] + if token[0] == 0 { column } else { 0 };
            format!("{line}:{column}+{} {}", token[2], self.legend[token[3]].as_str().unwrap())
        };
        let data: Vec<usize> = serde_json::from_value(data).unwrap();
        Vec::from_iter(data.chunks(5).map(show)).join(", ")
    }

    fn leave(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

#[test]
fn tokens_and_errors_follow_edits_in_utf16_columns() {
    let mut editor = Editor::start();
    assert!(editor.open(FILE, "if '🦀' < é:\r\n  1").is_empty());
    assert_eq!(
        editor.tokens(FILE, None),
        "0:0+2 keyword, 0:3+4 string, 0:8+1 operator, 0:10+1 variable, 1:2+1 number"
    );
    assert_eq!(editor.change([0, 8, 0, 9], "$"), ["0:8-0:9 unexpected character '$'"]);
    assert_eq!(editor.change([0, 8, 0, 9], "'''"), ["0:8-1:3 this string is never closed"]);
    assert!(editor.change([1, 1, 1, 99], "'''").is_empty());
    assert_eq!(
        editor.tokens(FILE, None),
        "0:0+2 keyword, 0:3+4 string, 0:8+6 string, 1:0+4 string"
    );
    assert_eq!(editor.tokens(FILE, Some([0, 2, 0, 5])), "0:3+4 string");

    // Each change is to the text that the one before it has left.
    editor.send_changes(json!([{ "text": "a\n" }, { "range": range([1, 0, 1, 0]), "text": "(" }]));
    assert_eq!(editor.diagnostics(), ["1:0-1:1 the input ends before this Brackets is closed"]);
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": FILE } }));
    assert!(editor.diagnostics().is_empty());
    editor.leave();
}

#[test]
fn a_byte_order_mark_has_a_column() {
    let mut editor = Editor::start();
    editor.open(FILE, "\u{feff}if");
    assert_eq!(editor.tokens(FILE, None), "0:1+2 keyword");
    editor.leave();
}

#[test]
fn after_many_edits_a_document_is_served_as_if_it_had_just_been_opened() {
    const TYPED: [&str; 13] =
        ["", "(", ")", "'''", "\n", "\r", "\r\n", "  ", "#", "🦀", "f'{", "é", "x = 1\n"];
    let mut text =
        "def f(a):\r\n    if a:\n        return f'{a}🦀' # é\n    '''b\nc'''\n".repeat(20);
    let mut editor = Editor::start();
    editor.open(FILE, &text);
    for round in 1..=60 {
        let is_place =
            |&at: &usize| text.is_char_boundary(at) && text.get(at - 1..=at) != Some("\r\n");
        let start = (1 + round * 7919 % (text.len() - 9)..).find(is_place).unwrap();
        let end = (start + round % 3..).find(is_place).unwrap();
        let [from, to] = [start, end].map(|at| lexgen::Position::of(&text, at, lexgen::Unit::Lsp));
        let typed = TYPED[round % TYPED.len()];
        let errors =
            editor.change([from.line, from.column, to.line, to.column].map(|n| n - 1), typed);
        text.replace_range(start..end, typed);

        assert_eq!(errors, editor.open("file:///fresh.py", &text));
        assert_eq!(editor.tokens(FILE, None), editor.tokens("file:///fresh.py", None));
    }
    editor.leave();
}

#[test]
fn a_mistake_of_the_editor_is_named_and_the_server_goes_on() {
    let mut editor = Editor::start();
    let params = json!({ "textDocument": { "uri": FILE } });
    let error = editor.ask("textDocument/semanticTokens/full", params).unwrap_err();
    assert_eq!(error.message, "file:///sample.py is not open");
    assert_eq!(editor.ask("textDocument/hover", json!({})).unwrap_err().code, -32601);

    editor.open(FILE, "abc");
    editor.send_changes(json!([{ "range": range([0, 2, 0, 1]), "text": "" }]));
    let log = editor.hear("window/logMessage");
    assert_eq!(log["message"], "the range of a change ends before it starts");
    assert_eq!(editor.tokens(FILE, None), "0:0+3 variable");

    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}
