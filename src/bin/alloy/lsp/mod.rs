//! `alloy lsp`: a language server. Loading takes about a millisecond, so every request analyses the text afresh.
//!
//! This file has the protocol's lifecycle. The helpers of `lsp-server` for it end the process on a message that the
//! protocol wants refused, so they are not used.

mod capabilities;
mod client;
mod completion;
mod decode;
mod diagnostics;
mod lenses;
mod lifeline;
mod navigation;
mod outline;
mod positions;
mod progress;
mod rename;
mod runs;
mod server;
mod spellings;
mod transport;
mod uris;
mod workspace;

use std::io;

use alloy_star::Cancellation;
use lsp_server::{Connection, ErrorCode, Message, Request, RequestId, Response};
use lsp_types::InitializeParams;
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Initialize, Request as _};
use serde_json::json;

use crate::input::interrupt::Interruptible;
use crate::output::diagnostics::fail;
use crate::output::status::Status;
use capabilities::Support;
use client::Client;
use lifeline::Lifeline;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Some editors pass this; standard input and output are the only transport
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,

    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process: Option<u32>,
}

/// Why a request cannot be granted, in words for the user.
type Refusal = String;

pub(crate) fn serve(args: &Args) -> io::Result<Status> {
    let (connection, leave, writer) = transport::open();
    let cancellation = Cancellation::new();
    let interruptible = Interruptible::new(&cancellation);
    let lifeline = Lifeline::start(args.client_process, cancellation, leave);
    // The protocol asks for status 1 when the editor leaves without `shutdown`.
    let status = converse(&connection, &lifeline).map_or(Status::Unexpected, |()| Status::Success);
    drop(connection);
    Ok(interruptible.unless_interrupted(match writer.join() {
        Ok(Err(error)) => fail(format!("the conversation with the editor broke off: {error}")),
        _ => status,
    }))
}

/// `None` if the editor leaves before it asks for `shutdown`.
fn converse(connection: &Connection, lifeline: &Lifeline) -> Option<()> {
    let (id, params) = await_initialize(connection)?;
    lifeline.follow(params.process_id);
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
