//! The editor at the other end: what it supports, and sending to it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, Ordering};

use lsp_server::{Connection, Message, Notification, Request, RequestId};
use lsp_types::{notification, request};
use tempfile::TempDir;

use super::capabilities::Support;
use crate::output::files::write_whole;

pub(super) struct Client<'a> {
    connection: &'a Connection,
    requests_sent: AtomicI32,
    pub(super) supports: Support,
}

impl<'a> Client<'a> {
    pub(super) fn new(connection: &'a Connection, supports: Support) -> Self {
        Self { connection, requests_sent: AtomicI32::new(0), supports }
    }

    /// Sending fails only once the editor has gone, which also ends the server's loop.
    pub(super) fn send(&self, message: impl Into<Message>) {
        let _ = self.connection.sender.send(message.into());
    }

    pub(super) fn notify<N: notification::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.to_owned(), params));
    }

    /// Sends a request without waiting, and gives the id that its response will have.
    pub(super) fn ask<R: request::Request>(&self, params: R::Params) -> RequestId {
        let id = RequestId::from(self.requests_sent.fetch_add(1, Ordering::Relaxed));
        self.send(Request::new(id.clone(), R::METHOD.to_owned(), params));
        id
    }
}

/// A folder for text that the editor should open but that is in no file. It goes when the server does.
#[derive(Default)]
pub(super) struct Scratch(OnceLock<Option<TempDir>>);

impl Scratch {
    /// Writes a file unless it is there already, and returns its path.
    pub(super) fn put(&self, name: &Path, text: &str) -> Option<PathBuf> {
        let folder = self.0.get_or_init(|| TempDir::with_prefix("alloy-").ok());
        let path = folder.as_ref()?.path().join(name);
        if !path.exists() {
            write_whole(&path, text).ok()?;
        }
        Some(path)
    }

    pub(super) fn holds(&self, path: &Path) -> bool {
        self.0.get().and_then(Option::as_ref).is_some_and(|folder| path.starts_with(folder))
    }
}
