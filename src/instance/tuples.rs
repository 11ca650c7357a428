//! Atoms, and the sets of tuples that sigs, fields and skolems hold.

use std::fmt;
use std::slice::ChunksExact;
use std::sync::Arc;

use alloy_front::{Sig, SigId};

/// A named atom: `Node$0`, the integer `-3`, or the string `"text"` with its quotes. Cloning is cheap.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    name: Arc<str>,
    /// The top-level sig behind a name from data, which tells the node `1` from the integer.
    given_sig: Option<SigId>,
}

impl Atom {
    pub(crate) fn new(name: &str) -> Atom {
        Atom { name: name.into(), given_sig: None }
    }

    /// A name like `Node$0` tells its sig already, and so equals that of the instance that it came from.
    pub(super) fn set_given_sig(&mut self, sig: SigId) {
        self.given_sig = Some(sig).filter(|_| !self.name.contains('$'));
    }

    /// The name without the quotes of a string.
    pub(super) fn plain(&self) -> &str {
        let quoted = self.name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        quoted.filter(|_| self.given_sig.is_none()).unwrap_or(&self.name)
    }

    /// The `3` of `Node$3`, if `sig` is `Node`.
    pub(crate) fn number_in(&self, sig: &Sig) -> Option<&str> {
        self.name.strip_prefix(&sig.name)?.strip_prefix('$')
    }

    /// The name. Two atoms share one only if data gives it to unrelated sigs, or it is also a number.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value, if this is an integer.
    pub fn as_int(&self) -> Option<i64> {
        self.name.parse().ok().filter(|_| self.given_sig.is_none())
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

impl AsRef<str> for Atom {
    fn as_ref(&self) -> &str {
        self.name()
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
