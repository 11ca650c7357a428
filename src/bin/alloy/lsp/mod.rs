//! `alloy lsp`: a language server. Loading takes about a millisecond, so every request analyses the text afresh.
//!
//! This file has the protocol's lifecycle. The helpers of `lsp-server` for it end the process on a message that the
//! protocol wants refused, so they are not used.

mod capabilities;
mod client;
mod completion;
mod diagnostics;
mod lenses;
mod navigation;
mod outline;
mod positions;
mod progress;
mod rename;
mod runs;
mod server;
mod uris;
mod workspace;

use std::io;

use lsp_server::{Connection, ErrorCode, Message, Request, RequestId, Response};
use lsp_types::InitializeParams;
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Initialize, Request as _};
use serde_json::json;

use crate::output::diagnostics::fail;
use crate::output::status::Status;
use capabilities::Support;
use client::Client;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Some editors pass this; standard input and output are the only transport
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

/// Why a request cannot be granted, in words for the user.
type Refusal = String;

pub(crate) fn serve() -> io::Result<Status> {
    let (connection, threads) = Connection::stdio();
    // The protocol asks for status 1 when the editor leaves without `shutdown`.
    let status = converse(&connection).map_or(Status::Unexpected, |()| Status::Success);
    drop(connection);
    let ended = threads.join().map(|()| status);
    Ok(ended.unwrap_or_else(|error| fail(format!("the conversation with the editor broke off: {error}"))))
}

/// `None` if the editor leaves before it asks for `shutdown`.
fn converse(connection: &Connection) -> Option<()> {
    let (id, params) = await_initialize(connection)?;
    let client = Client::new(connection, Support::of(&params.capabilities));
    let info = json!({"name": "alloy", "version": env!("CARGO_PKG_VERSION")});
    client.send(Response::new_ok(id, json!({"capabilities": capabilities::ours(client.supports), "serverInfo": info})));
    let shutdown = server::serve_until_shutdown(connection, &client, &params)?;
    client.send(Response::new_ok(shutdown, ()));
    for request in requests(connection) {
        client.send(error(request.id, ErrorCode::InvalidRequest, "the server is shut down"));
    }
    Some(())
}

fn await_initialize(connection: &Connection) -> Option<(RequestId, InitializeParams)> {
    for Request { id, method, params } in requests(connection) {
        let refusal = match (method == Initialize::METHOD).then(|| serde_json::from_value(params)) {
            Some(Ok(params)) => return Some((id, params)),
            Some(Err(cause)) => error(id, ErrorCode::InvalidParams, cause),
            None => error(id, ErrorCode::ServerNotInitialized, "`initialize` must come first"),
        };
        connection.sender.send(refusal.into()).ok()?;
    }
    None
}

/// The requests up to `exit`. All else is dropped, as it must be before `initialize` and after `shutdown`.
fn requests(connection: &Connection) -> impl Iterator<Item = Request> {
    let messages = connection.receiver.iter().take_while(|message| !is_exit(message));
    messages.filter_map(|message| if let Message::Request(request) = message { Some(request) } else { None })
}

fn is_exit(message: &Message) -> bool {
    matches!(message, Message::Notification(notification) if notification.method == Exit::METHOD)
}

fn error(id: RequestId, code: ErrorCode, message: impl ToString) -> Response {
    Response::new_err(id, code as i32, message.to_string())
}
