//! Messages over standard input and output. The transport of `lsp-server` ends at the first that it cannot read.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use lsp_server::{Connection, Message, Notification};
use lsp_types::notification::{Exit, Notification as _};
use serde_json::{Value, json};

use super::decode::decode;
use super::spellings::Spellings;
use crate::lock::lock;

const LENGTH_HEADER: &str = "content-length:";

/// Gives the server's end, a way to make it leave, and the thread that writes until that end is dropped.
pub(super) fn open() -> (Connection, impl Fn() + Send, JoinHandle<io::Result<()>>) {
    let (server, Connection { sender, receiver }) = Connection::memory();
    let spellings = Arc::new(Mutex::new(Spellings::default()));
    let writer = thread::spawn({
        let spellings = spellings.clone();
        move || write_all(&spellings, receiver.iter())
    });
    // Sending fails only once the server has left.
    let deliver = move |message: Message| drop(sender.send(message));
    let leave = {
        let deliver = deliver.clone();
        move || deliver(Notification::new(Exit::METHOD.to_owned(), ()).into())
    };
    let at_end_of_input = leave.clone();
    // Nobody waits for this thread, as the editor may keep its end open.
    thread::spawn(move || {
        let _ = read_all(&spellings, deliver);
        at_end_of_input();
    });
    (server, leave, writer)
}

fn write_all(spellings: &Mutex<Spellings>, messages: impl Iterator<Item = Message>) -> io::Result<()> {
    for message in messages {
        let mut message = json!(message);
        lock(spellings).restore(&mut message);
        write(message)?;
    }
    Ok(())
}

fn read_all(spellings: &Mutex<Spellings>, deliver: impl Fn(Message)) -> io::Result<()> {
    let mut input = io::stdin().lock();
    while let Some(body) = read_body(&mut input)? {
        let decoded = decode(&body, &mut lock(spellings));
        if let Some(refusal) = decoded.refusal {
            write(refusal)?;
        }
        if let Some(message) = decoded.message {
            deliver(message);
        }
    }
    Ok(())
}

/// `None` at the end of the input. Headers without a length have an empty body, which is then refused as JSON.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        match length {
            Some(length) if line.is_empty() => {
                let mut body = Vec::new();
                let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
                return Ok(is_whole.then_some(body));
            }
            None if line.is_empty() => {}
            // After a length that was too short, the rest of that body stands before the next header.
            _ => length = stated_length(&line).or(length).or(Some(0)),
        }
    }
}

fn stated_length(line: &str) -> Option<u64> {
    line.rsplit_once(LENGTH_HEADER)?.1.trim().parse().ok()
}

fn write(mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = json!("2.0");
    let body = message.to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(mut input: &[u8]) -> Vec<String> {
        std::iter::from_fn(|| read_body(&mut input).unwrap()).map(|body| String::from_utf8(body).unwrap()).collect()
    }

    #[test]
    fn reading_finds_its_way_back_after_a_bad_header() {
        assert_eq!(bodies(b"Content-Type: x\r\ncontent-length:2\r\nOther: y\r\n\r\n{}\r\n"), ["{}"]);
        assert_eq!(bodies(b"Content-Length: 1\r\n\r\n{}Content-Length: 2\r\n\r\n[]"), ["{", "[]"]);
        assert_eq!(bodies(b"Content-Length: x\r\n\r\n{}Content-Length: 2\n\n[]"), ["", "[]"]);
        assert!(bodies(b"Content-Length: 999999999999999\r\n\r\n{}").is_empty());
    }
}
