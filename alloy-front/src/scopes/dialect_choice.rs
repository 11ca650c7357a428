//! The dialect, as far as scopes depend on it.

use crate::syntax::Dialect;

/// How a model was read, which decides what its scopes may say.
#[derive(Clone, Copy)]
pub(crate) struct DialectChoice {
    pub dialect: Dialect,
    /// Whether the user chose the dialect.
    pub is_forced: bool,
}
