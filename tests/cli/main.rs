//! The `alloy` binary, end to end.

mod alloy6;
mod certify;
mod diagnostics;
mod examples;
mod external;
mod files;
mod flags;
mod formats;
mod given;
mod habits;
mod integers;
mod json;
mod limits;
mod lint;
mod lsp;
mod output;
mod repl;
mod several;
mod support;
mod text;
