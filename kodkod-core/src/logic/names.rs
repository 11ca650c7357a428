//! The leaves of terms. Two leaves are equal only if one is a clone of the other, whatever their names.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::{Expr, Op, Term};

struct LeafData {
    name: String,
    arity: usize,
    varies: bool,
}

macro_rules! leaf {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name(Arc<LeafData>);

        impl $name {
            /// Creates one that differs from all others.
            pub fn new(name: impl Into<String>, arity: usize) -> Self {
                Self(Arc::new(LeafData { name: name.into(), arity, varies: false }))
            }

            /// The name given at creation. It serves display only.
            pub fn name(&self) -> &str {
                &self.0.name
            }

            /// The number of columns.
            pub fn arity(&self) -> usize {
                self.0.arity
            }

            /// Its value, as an expression.
            pub fn expr(&self) -> Expr {
                Expr(Term::new(Op::$name(self.clone()), []))
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                Arc::ptr_eq(&self.0, &other.0)
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                Arc::as_ptr(&self.0).hash(state);
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

leaf! {
    /// An unknown of a problem: a set of tuples that the solver chooses within its bounds.
    Relation
}

leaf! {
    /// A quantified name. Its value is the same in every state of a trace.
    Variable
}

impl Relation {
    /// Creates a relation whose value may change from state to state.
    pub fn varying(name: impl Into<String>, arity: usize) -> Self {
        Self(Arc::new(LeafData { name: name.into(), arity, varies: true }))
    }

    /// Whether its value may change from state to state.
    pub fn varies(&self) -> bool {
        self.0.varies
    }

    /// The positions of a trace that tell its values before `end`: just the first if it does not vary, whatever `end` is.
    pub(crate) fn positions_before(&self, end: usize) -> Range<usize> {
        if self.varies() { 0..end } else { 0..1 }
    }
}
