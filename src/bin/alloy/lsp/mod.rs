//! `alloy lsp`: a language server. Loading takes about a millisecond, so every request analyses the text afresh.
//!
//! This file has the protocol's lifecycle. The helpers of `lsp-server` for it end the process on a message that the
//! protocol wants refused, so they are not used.

mod capabilities;
mod client;
mod completion;
mod decode;
mod diagnostics;
mod editor_watch;
mod lenses;
mod navigation;
mod outline;
mod positions;
mod progress;
mod protocol;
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
use lsp_types::request::{Initialize, Request as _};
use serde_json::json;

use crate::input::interrupt::Interruptible;
use crate::output::diagnostics::fail;
use crate::output::status::Status;
use capabilities::Support;
use client::Client;
use editor_watch::EditorWatch;
use protocol::{error, is_exit};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Some editors pass this; standard input and output are the only transport
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,

    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process: Option<u32>,
}

pub(crate) fn serve(args: &Args) -> io::Result<Status> {
    let (connection, leave, writer) = transport::open();
    let cancellation = Cancellation::new();
    let interruptible = Interruptible::new(&cancellation);
    let editor_watch = EditorWatch::start(args.client_process, cancellation, leave);
    // The protocol asks for status 1 when the editor leaves without `shutdown`.
    let status = converse(&connection, &editor_watch).map_or(Status::Unexpected, |()| Status::Success);
    drop(connection);
    let status = match writer.join() {
        Ok(Err(error)) => fail(format!("the conversation with the editor broke off: {error}")),
        _ => status,
    };
    Ok(interruptible.unless_interrupted(status))
}

/// `None` if the editor leaves before it asks for `shutdown`.
fn converse(connection: &Connection, editor_watch: &EditorWatch) -> Option<()> {
    let (id, params) = await_initialize(connection)?;
    editor_watch.follow(params.process_id);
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
        let refusal = if method == Initialize::METHOD {
            match serde_json::from_value(params) {
                Ok(params) => return Some((id, params)),
                Err(cause) => error(id, ErrorCode::InvalidParams, cause),
            }
        } else {
            error(id, ErrorCode::ServerNotInitialized, "`initialize` must come first")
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
