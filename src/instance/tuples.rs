//! Atoms, and the sets of tuples that sigs, fields and skolems hold.

use std::fmt;
use std::slice::ChunksExact;
use std::sync::Arc;

/// A named atom: `Node$0`, the integer `-3`, or the string `"text"` with its quotes. Cloning is cheap.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(Arc<str>);

impl Atom {
    pub(crate) fn new(name: &str) -> Atom {
        Atom(name.into())
    }

    /// The name, which no other atom of the instance has.
    pub fn name(&self) -> &str {
        &self.0
    }

    /// The value, if this is an integer.
    pub fn as_int(&self) -> Option<i64> {
        self.0.parse().ok()
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl PartialEq<str> for Atom {
    fn eq(&self, name: &str) -> bool {
        self.name() == name
    }
}

impl PartialEq<&str> for Atom {
    fn eq(&self, name: &&str) -> bool {
        self.name() == *name
    }
}

/// A set of tuples of one arity. Those that begin alike stand together. Cloning is cheap.
///
/// It displays as in `{Node$0->Node$1, Node$1->Node$1}`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tuples {
    arity: usize,
    atoms: Arc<[Atom]>,
}

impl Tuples {
    /// Cuts `atoms` into tuples of `arity`, which is at least 1.
    pub(crate) fn new(arity: usize, atoms: Arc<[Atom]>) -> Tuples {
        Tuples { arity, atoms }
    }

    /// The number of columns. For a field, the first column is the owner.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The number of tuples.
    pub fn len(&self) -> usize {
        self.atoms.len() / self.arity
    }

    /// Whether there is no tuple.
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }

    /// The tuples.
    pub fn iter(&self) -> ChunksExact<'_, Atom> {
        self.atoms.chunks_exact(self.arity)
    }

    /// The atoms of all tuples, end to end: for a sig, its members.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }
}

impl<'a> IntoIterator for &'a Tuples {
    type Item = &'a [Atom];
    type IntoIter = ChunksExact<'a, Atom>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for Tuples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
