//! Data as a caller gives it: rows of names for one relation.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::source::Location;

/// What the rows of a [`Table`] say of their relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// It holds these and no others.
    Exactly,
    /// It holds these, and perhaps others.
    AtLeast,
    /// It holds no others.
    AtMost,
}

impl Coverage {
    pub(crate) fn is_lower(self) -> bool {
        self != Self::AtMost
    }

    pub(crate) fn is_upper(self) -> bool {
        self != Self::AtLeast
    }
}

/// Tuples of a sig, a field or a parameter, for [`Model::with_tables`](crate::Model::with_tables).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The relation, as in `Node`, `Node.edge`, or `edge` if nothing else has that name.
    pub relation: String,
    /// What the rows say of it.
    pub coverage: Coverage,
    /// The state that they speak of, if it is `var`. The default is the first.
    pub state: usize,
    /// If that state is the last of a trace: the one that follows it.
    pub loop_start: Option<usize>,
    /// Whether to skip the table if the model has no such relation.
    pub is_optional: bool,
    /// Where it is written.
    pub location: Location,
    /// The cells of each row, and its bytes in the source of `location`.
    pub rows: Vec<(Vec<String>, Range<usize>)>,
    /// Rows whose last cells are empty. They give no tuple, but their other cells are atoms of their columns.
    pub unfinished_rows: Vec<(Vec<String>, Range<usize>)>,
    /// The top-level or built-in sig of some cells, by row and column, for names that several have.
    pub kinds: BTreeMap<(usize, usize), String>,
}

impl Table {
    /// A table without rows.
    pub fn new(relation: impl Into<String>, coverage: Coverage, location: Location) -> Self {
        let relation = relation.into();
        Self {
            relation,
            coverage,
            state: 0,
            loop_start: None,
            is_optional: false,
            location,
            rows: Vec::new(),
            unfinished_rows: Vec::new(),
            kinds: BTreeMap::new(),
        }
    }
}
