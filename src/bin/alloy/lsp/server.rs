//! The time between `initialize` and `shutdown`: each message goes to the feature that handles it.

use std::thread::{self, Scope};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as notes, Notification as _};
use lsp_types::request::{self as asks, Request as _};
use lsp_types::{InitializeParams, Registration, RegistrationParams};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::Client;
use super::diagnostics::Published;
use super::protocol::{Refusal, error, is_exit};
use super::runs::Runs;
use super::workspace::Workspace;
use super::{completion, lenses, navigation, outline, rename};

/// Gives the id of the `shutdown` request, or `None` if the editor leaves without one. All runs have ended by then.
pub(super) fn serve_until_shutdown(
    connection: &Connection,
    client: &Client,
    params: &InitializeParams,
) -> Option<RequestId> {
    let runs = Runs::default();
    let mut server = Server { client, runs: &runs, workspace: Workspace::new(params), published: Published::default() };
    thread::scope(|scope| {
        let shutdown = server.listen(connection, scope);
        runs.cancel_all();
        shutdown
    })
}

struct Server<'a> {
    client: &'a Client<'a>,
    runs: &'a Runs,
    workspace: Workspace,
    published: Published,
}

impl<'a> Server<'a> {
    fn listen<'s>(&mut self, connection: &Connection, scope: &'s Scope<'s, 'a>) -> Option<RequestId> {
        let mut is_stale = false;
        loop {
            // A burst of keystrokes is checked once, at its end.
            let waiting = connection.receiver.try_recv().or_else(|_| {
                if std::mem::take(&mut is_stale) {
                    self.published.refresh(&self.workspace, self.client);
                }
                connection.receiver.recv()
            });
            match waiting.ok().filter(|message| !is_exit(message))? {
                Message::Request(request) if request.method == asks::Shutdown::METHOD => return Some(request.id),
                Message::Request(request) => self.answer(request, scope),
                Message::Notification(notification) => is_stale |= self.take_note(notification),
                Message::Response(response) => self.runs.hear(&response, self.client),
            }
        }
    }

    fn answer<'s>(&self, request: Request, scope: &'s Scope<'s, 'a>) {
        let workspace = &self.workspace;
        let runs = self.runs;
        let supports = self.client.supports;
        let response = match request.method.as_str() {
            asks::HoverRequest::METHOD => {
                respond(request, |params| Ok(navigation::hover(workspace, &params, supports)))
            }
            asks::GotoDefinition::METHOD => respond(request, |params| Ok(navigation::definition(workspace, &params))),
            asks::References::METHOD => respond(request, |params| Ok(navigation::references(workspace, &params))),
            asks::DocumentSymbolRequest::METHOD => {
                respond(request, |params| Ok(outline::outline(workspace, &params, supports)))
            }
            asks::PrepareRenameRequest::METHOD => respond(request, |params| rename::prepare(workspace, &params)),
            asks::Rename::METHOD => respond(request, |params| rename::rename(workspace, &params, supports)),
            asks::Completion::METHOD => respond(request, |params| Ok(completion::complete(workspace, &params))),
            asks::CodeLensRequest::METHOD => respond(request, |params| Ok(lenses::lenses(workspace, runs, &params))),
            asks::CodeActionRequest::METHOD => respond(request, |params| Ok(lenses::actions(workspace, runs, &params))),
            asks::ExecuteCommand::METHOD => return runs.execute(request, workspace, self.client, scope),
            asks::Initialize::METHOD => error(request.id, ErrorCode::InvalidRequest, "`initialize` comes only once"),
            method => error(request.id, ErrorCode::MethodNotFound, format!("no method `{method}`")),
        };
        self.client.send(response);
    }

    /// Returns whether any text may have changed.
    fn take_note(&mut self, Notification { method, params }: Notification) -> bool {
        match method.as_str() {
            notes::Initialized::METHOD => self.watch_files(),
            notes::DidOpenTextDocument::METHOD => heed(params, |params| self.workspace.open(params)),
            notes::DidChangeTextDocument::METHOD => heed(params, |params| self.workspace.change(params)),
            notes::DidCloseTextDocument::METHOD => heed(params, |params| self.workspace.close(&params)),
            notes::DidChangeWorkspaceFolders::METHOD => heed(params, |params| self.workspace.change_folders(&params)),
            notes::Cancel::METHOD => heed(params, |params| self.runs.cancel_request(params)),
            notes::WorkDoneProgressCancel::METHOD => heed(params, |params| self.runs.cancel_progress(&params)),
            _ => {}
        }
        method.starts_with("textDocument/did") || method == notes::DidChangeWatchedFiles::METHOD
    }

    /// An editor tells of files that change on disk only if it is asked to.
    fn watch_files(&self) {
        let method = notes::DidChangeWatchedFiles::METHOD.to_owned();
        let register_options = Some(json!({"watchers": [{"globPattern": "**/*.{als,md}"}]}));
        let registrations = vec![Registration { id: method.clone(), method, register_options }];
        if self.client.supports.file_watchers {
            self.client.ask::<asks::RegisterCapability>(RegistrationParams { registrations });
        }
    }
}

fn respond<P: DeserializeOwned, R: Serialize>(
    request: Request,
    handle: impl FnOnce(P) -> Result<R, Refusal>,
) -> Response {
    match serde_json::from_value(request.params).map(handle) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(refusal)) => error(request.id, ErrorCode::RequestFailed, refusal),
        Err(cause) => error(request.id, ErrorCode::InvalidParams, cause),
    }
}

/// A notification gets no answer, so a malformed one is dropped.
fn heed<P: DeserializeOwned>(params: Value, handle: impl FnOnce(P)) {
    if let Ok(params) = serde_json::from_value(params) {
        handle(params);
    }
}
