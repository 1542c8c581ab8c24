//! A language server for Python: `cargo build --release --example language_server`.
//!
//! It speaks over standard input and output. This file keeps the open documents, and knows nothing of
//! Python. `features` has the answers. docs/editors.md says how to set up an editor.

mod features;
mod file;
#[cfg(test)]
mod tests;

#[allow(dead_code, reason = "a server needs the trees, and not the actions")]
#[path = "../python"]
mod python {
    pub mod ast;
    pub mod builder;
    pub mod check;
    pub mod fstring;
    pub mod literal;
    pub mod syntax;
}

use anyhow::{Context, Result};
use file::File;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types as lsp;
use serde_json::{Value, from_value, json, to_value};
use std::collections::HashMap;

/// The open files, by their URIs.
type Files = HashMap<String, File>;

fn main() -> Result<()> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}

fn serve(connection: Connection) -> Result<()> {
    connection.initialize(json!({
        "textDocumentSync": lsp::TextDocumentSyncKind::INCREMENTAL,
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "completionProvider": {},
    }))?;
    let mut files = Files::new();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(respond(&files, request).into())?,
            Message::Notification(notification) => match follow(&mut files, notification) {
                Ok(None) => {}
                Ok(Some(diagnostics)) => {
                    let method = "textDocument/publishDiagnostics".into();
                    connection.sender.send(Notification::new(method, diagnostics).into())?;
                }
                Err(error) => eprintln!("{error:#}"),
            },
            Message::Response(_) => {}
        }
    }
    Ok(())
}

/// Follows what the editor does to a file, and gives its new diagnostics.
fn follow(
    files: &mut Files,
    Notification { method, params }: Notification,
) -> Result<Option<lsp::PublishDiagnosticsParams>> {
    let (uri, version) = match method.as_str() {
        "textDocument/didOpen" => {
            let lsp::DidOpenTextDocumentParams { text_document: opened } = from_value(params)?;
            files.insert(opened.uri.to_string(), File::new(opened.text));
            (opened.uri, Some(opened.version))
        }
        "textDocument/didChange" => {
            let lsp::DidChangeTextDocumentParams { text_document, content_changes } =
                from_value(params)?;
            let file = files.get_mut(text_document.uri.as_str()).context("the file is not open")?;
            for change in content_changes {
                file.edit(change.range, &change.text)?;
            }
            (text_document.uri, Some(text_document.version))
        }
        "textDocument/didClose" => {
            let lsp::DidCloseTextDocumentParams { text_document } = from_value(params)?;
            files.remove(text_document.uri.as_str());
            (text_document.uri, None)
        }
        _ => return Ok(None),
    };
    let diagnostics = files.get(uri.as_str()).map(|file| features::diagnostics(file, &uri));
    Ok(Some(lsp::PublishDiagnosticsParams::new(uri, diagnostics.unwrap_or_default(), version)))
}

fn respond(files: &Files, Request { id, method, params }: Request) -> Response {
    match answer(files, &method, params) {
        Ok(Some(result)) => Response::new_ok(id, result),
        Ok(None) => {
            Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("no method {method}"))
        }
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, format!("{error:#}")),
    }
}

/// The result of a request, unless the server has no such method.
fn answer(files: &Files, method: &str, params: Value) -> Result<Option<Value>> {
    let uri = params["textDocument"]["uri"].as_str();
    let file = uri.and_then(|uri| files.get(uri)).context("the file is not open");
    Ok(Some(match method {
        "textDocument/documentSymbol" => to_value(features::outline(file?))?,
        "textDocument/foldingRange" => to_value(features::folds(file?))?,
        "textDocument/selectionRange" => {
            let lsp::SelectionRangeParams { positions, .. } = from_value(params)?;
            let file = file?;
            let ranges = positions
                .into_iter()
                .map(|position| Ok(features::selection(file, file.offset(position)?)));
            to_value(ranges.collect::<Result<Vec<_>>>()?)?
        }
        "textDocument/completion" => {
            let lsp::CompletionParams { text_document_position: place, .. } = from_value(params)?;
            let file = file?;
            to_value(features::keywords(file, file.offset(place.position)?))?
        }
        _ => return Ok(None),
    }))
}
