//! The pieces of the protocol that several parts of the server need.

use lsp_server::{ErrorCode, Message, RequestId, Response};
use lsp_types::notification::{Exit, Notification as _};

/// The commands that an editor can ask us to execute. Both take a document's URI and the index of a command in it.
pub(super) const RUN: &str = "alloy.run";
pub(super) const CANCEL: &str = "alloy.cancel";

/// Why a request cannot be granted, in words for the user.
pub(super) type Refusal = String;

pub(super) fn is_exit(message: &Message) -> bool {
    matches!(message, Message::Notification(notification) if notification.method == Exit::METHOD)
}

pub(super) fn error(id: RequestId, code: ErrorCode, message: impl ToString) -> Response {
    Response::new_err(id, code as i32, message.to_string())
}
