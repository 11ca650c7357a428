//! The `alloy` binary, end to end.

mod diagnostics;
mod examples;
mod files;
mod flags;
mod given;
mod json;
mod limits;
mod lint;
mod lsp;
mod output;
mod support;
mod text;
