//! Between paths and the protocol's URIs.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// How paths are written. It is an argument, so that either way can be tested on any system.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Unix,
    Windows,
}

const NATIVE: Style = if cfg!(windows) { Style::Windows } else { Style::Unix };

/// The file that a URI names. A buffer that is not saved yet gets a name that no file has.
pub(super) fn path(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        return format!("<{}>", utf8_percent_encode(uri.as_str(), NON_ALPHANUMERIC)).into();
    }
    path_in(NATIVE, uri).into()
}

pub(super) fn uri(path: &Path) -> Option<Uri> {
    uri_in(NATIVE, std::path::absolute(path).ok()?.to_str()?)
}

fn path_in(style: Style, uri: &Uri) -> String {
    let host = uri.authority().map_or("", |authority| authority.as_str());
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let path = if is_local { uri.path().as_str().to_owned() } else { format!("//{host}{}", uri.path()) };
    let path = percent_decode_str(&path).decode_utf8_lossy();
    match style {
        Style::Unix => path.into_owned(),
        Style::Windows => {
            let bare = path.trim_start_matches('/');
            let has_drive = matches!(bare.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic());
            let path = if has_drive { bare } else { &path };
            path.replace('/', r"\")
        }
    }
}

fn uri_in(style: Style, absolute: &str) -> Option<Uri> {
    let path = match style {
        Style::Unix => absolute.to_owned(),
        // Without the prefixes that mark a path as verbatim.
        Style::Windows => absolute.replacen(r"\\?\UNC\", r"\\", 1).trim_start_matches(r"\\?\").replace('\\', "/"),
    };
    let host_and_path = match path.strip_prefix("//") {
        Some(shared) => shared.to_owned(),
        None => format!("/{}", path.trim_start_matches('/')),
    };
    format!("file://{}", utf8_percent_encode(&host_and_path, ESCAPED_IN_PATHS)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_and_its_uri_lead_to_each_other() {
        let cases = [
            (Style::Unix, "/home/é/a b#.als", "file:///home/%C3%A9/a%20b%23.als"),
            (Style::Unix, r"/c:/a\b.als", "file:///c:/a%5Cb.als"),
            (Style::Unix, "//server/share/m.als", "file://server/share/m.als"),
            (Style::Windows, r"C:\my models\m.als", "file:///C:/my%20models/m.als"),
            (Style::Windows, r"\\server\share\m.als", "file://server/share/m.als"),
            (Style::Windows, r"\\wsl$\Debian\m.als", "file://wsl%24/Debian/m.als"),
        ];
        for (style, path, uri) in cases {
            assert_eq!(uri_in(style, path).unwrap().as_str(), uri);
            assert_eq!(path_in(style, &uri.parse().unwrap()), path);
        }
    }

    #[test]
    fn windows_has_further_spellings_of_both() {
        let path = |uri: &str| path_in(Style::Windows, &uri.parse().unwrap());
        for uri in ["file:///c%3A/m.als", "file://localhost/c:/m.als", "file:/c:/m.als", "file://c:/m.als"] {
            assert_eq!(path(uri), r"c:\m.als", "{uri}");
        }
        assert_eq!(path("file:////server/share/m.als"), r"\\server\share\m.als");
        let uri = |path| uri_in(Style::Windows, path).unwrap();
        assert_eq!(uri(r"\\?\C:\m.als").as_str(), "file:///C:/m.als");
        assert_eq!(uri(r"\\?\UNC\server\share\m.als").as_str(), "file://server/share/m.als");
    }
}
