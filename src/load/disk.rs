//! The bytes of a file of any kind, or in plain words why there are none.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use alloy_front::FILE_BYTES;

/// Reads a file. One that passes the limit is refused unread, or at the limit if it is a stream.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    read_within_limit(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => missing(),
        _ if path.is_dir() => io::Error::new(ErrorKind::IsADirectory, "it is a folder"),
        _ => error,
    })
}

pub(super) fn missing() -> io::Error {
    io::Error::new(ErrorKind::NotFound, "there is no such file")
}

fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let limit = FILE_BYTES as u64;
    let mut bytes = Vec::new();
    if file.metadata()?.len() > limit || file.take(limit + 1).read_to_end(&mut bytes)? > FILE_BYTES {
        let message = format!("it is larger than the limit of {} MB", FILE_BYTES >> 20);
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}
