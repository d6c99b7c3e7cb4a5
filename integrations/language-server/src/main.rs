//! A language server for Python, on standard input and output. It serves semantic tokens and
//! lexing errors, and after each keystroke lexes only what that may have changed.

mod document;
mod lines;
#[allow(dead_code, reason = "the other example lexers have other problems")]
#[path = "../../../examples/tokenize/problem.rs"]
mod problem;
#[path = "../../../examples/tokenize/python.rs"]
mod python;

use std::collections::HashMap;
use std::process::ExitCode;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{Request as _, SemanticTokensFullRequest, SemanticTokensRangeRequest};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LogMessageParams, MessageType, PublishDiagnosticsParams, SemanticTokens,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, SemanticTokensParams,
    SemanticTokensRangeParams, ServerCapabilities, TextDocumentSyncKind, Uri,
};
use serde_json::from_value;

use document::{Document, LEGEND};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<ExitCode> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(serde_json::to_value(capabilities())?)?;
    let status = serve(connection)?;
    threads.join()?;
    Ok(status)
}

fn capabilities() -> ServerCapabilities {
    let tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types: LEGEND.into(), token_modifiers: Vec::new() },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    }
}

/// The protocol asks for a failure if the client leaves without `shutdown`.
fn serve(connection: Connection) -> Result<ExitCode> {
    let mut server = Server::default();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => {
                return Ok(ExitCode::SUCCESS);
            }
            Message::Request(request) => Some(server.answer(request).into()),
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => server
                .follow(notification)
                .unwrap_or_else(|error| Some(log(&error)))
                .map(Into::into),
            Message::Response(_) => None,
        };
        if let Some(reply) = reply {
            connection.sender.send(reply)?;
        }
    }
    Ok(ExitCode::FAILURE)
}

fn log(error: &dyn std::fmt::Display) -> Notification {
    let params = LogMessageParams { typ: MessageType::ERROR, message: error.to_string() };
    Notification::new(LogMessage::METHOD.into(), params)
}

#[derive(Default)]
struct Server {
    /// By URI.
    documents: HashMap<String, Document>,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let asked = match method.as_str() {
            SemanticTokensFullRequest::METHOD => {
                from_value(params).map(|it: SemanticTokensParams| (it.text_document, None))
            }
            SemanticTokensRangeRequest::METHOD => from_value(params)
                .map(|it: SemanticTokensRangeParams| (it.text_document, Some(it.range))),
            _ => {
                let message = format!("this server has no method {method}");
                return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
            }
        };
        let tokens =
            || Result::Ok(asked?).and_then(|(it, range)| Ok(self.document(&it.uri)?.tokens(range)));
        match tokens() {
            Ok(data) => Response::new_ok(id, SemanticTokens { result_id: None, data }),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    /// Follows the client's documents, and gives the errors of the one that has changed.
    fn follow(&mut self, notification: Notification) -> Result<Option<Notification>> {
        let (uri, diagnostics, version) = match notification.method.as_str() {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: it } =
                    from_value(notification.params)?;
                let document = Document::new(it.text);
                let diagnostics = document.diagnostics();
                self.documents.insert(it.uri.to_string(), document);
                (it.uri, diagnostics, Some(it.version))
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: it, content_changes } =
                    from_value(notification.params)?;
                let document = self.document(&it.uri)?;
                for change in content_changes {
                    document.change(change.range, &change.text)?;
                }
                (it.uri, document.diagnostics(), Some(it.version))
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document: it } =
                    from_value(notification.params)?;
                self.documents.remove(it.uri.as_str());
                (it.uri, Vec::new(), None)
            }
            _ => return Ok(None),
        };
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        Ok(Some(Notification::new(PublishDiagnostics::METHOD.into(), params)))
    }

    fn document(&mut self, uri: &Uri) -> Result<&mut Document> {
        let document = self.documents.get_mut(uri.as_str());
        document.ok_or_else(|| format!("{} is not open", uri.as_str()).into())
    }
}
