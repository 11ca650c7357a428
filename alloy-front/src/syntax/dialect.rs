//! The versions of the language.

/// A version of the Alloy language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Alloy 6: `'` is the next-state operator, and words such as `var` and `always` are reserved.
    Alloy6,
    /// Alloy 4 with the additions of Alloy*: `'` may be part of a name, and there is no time.
    Alloy4,
}
