//! An outline of all values that a set of tuples may take. Its size follows the universe, never a product of it.

use std::sync::Arc;

use crate::model::{Atom, TupleSet};

#[derive(Clone)]
pub(super) struct SetShape {
    /// The atoms that each column may hold.
    columns: Vec<Arc<TupleSet>>,
    /// At position k, the most tuples that agree in their first k atoms. The first is the size, and the last is 1.
    most: Vec<usize>,
}

impl SetShape {
    /// Narrows `most` by what the columns allow, and by the limits for shorter prefixes.
    fn new(columns: Vec<Arc<TupleSet>>, mut most: Vec<usize>) -> SetShape {
        for k in (0..columns.len()).rev() {
            most[k] = most[k].min(most[k + 1].saturating_mul(columns[k].len()));
        }
        for k in 1..columns.len() {
            most[k] = most[k].min(most[k - 1]);
        }
        most[columns.len()] = 1;
        SetShape { columns, most }
    }

    /// Any tuples over these columns.
    pub(super) fn of_columns(columns: Vec<Arc<TupleSet>>) -> SetShape {
        let mut most = vec![usize::MAX; columns.len()];
        most.push(1);
        SetShape::new(columns, most)
    }

    pub(super) fn of_atoms(atoms: impl IntoIterator<Item = Atom>) -> SetShape {
        SetShape::of_columns(vec![TupleSet::from_atoms(atoms).into()])
    }

    /// Any subset of `tuples`.
    pub(super) fn of_tuples(tuples: &TupleSet) -> SetShape {
        let rows: Vec<&[Atom]> = tuples.iter().collect();
        let column = |k: usize| Arc::new(TupleSet::from_atoms(rows.iter().map(|row| row[k])));
        let longest_run = |k: usize| rows.chunk_by(|a, b| a[..k] == b[..k]).map(<[_]>::len).max().unwrap_or(0);
        SetShape::new((0..tuples.arity()).map(column).collect(), (0..=tuples.arity()).map(longest_run).collect())
    }

    pub(super) fn size(&self) -> usize {
        self.most[0]
    }

    pub(super) fn column(&self, place: usize) -> &Arc<TupleSet> {
        &self.columns[place]
    }

    /// With at most `limit` tuples that agree in their first `prefix` atoms.
    pub(super) fn limited(mut self, prefix: usize, limit: usize) -> SetShape {
        self.most[prefix] = self.most[prefix].min(limit);
        SetShape::new(self.columns, self.most)
    }

    /// With one tuple at most.
    pub(super) fn lone(self) -> SetShape {
        self.limited(0, 1)
    }

    pub(super) fn union(arity: usize, parts: &[SetShape]) -> SetShape {
        SetShape::merged(arity, parts, usize::saturating_add)
    }

    /// The value of any one of `choices`.
    pub(super) fn either(arity: usize, choices: &[SetShape]) -> SetShape {
        SetShape::merged(arity, choices, usize::max)
    }

    fn merged(arity: usize, parts: &[SetShape], combine: fn(usize, usize) -> usize) -> SetShape {
        let column = |k: usize| match parts {
            [only] => only.columns[k].clone(),
            _ => TupleSet::from_atoms(parts.iter().flat_map(|part| part.columns[k].atoms()).copied()).into(),
        };
        let most = |k: usize| parts.iter().map(|part| part.most[k]).fold(0, combine);
        let mut most: Vec<usize> = (0..arity).map(most).collect();
        most.push(1);
        SetShape::new((0..arity).map(column).collect(), most)
    }

    pub(super) fn intersection(&self, other: &SetShape) -> SetShape {
        let columns = self.columns.iter().zip(&other.columns).map(|(a, b)| common(a, b));
        let most = self.most.iter().zip(&other.most).map(|(a, b)| *a.min(b));
        SetShape::new(columns.collect(), most.collect())
    }

    pub(super) fn product(&self, other: &SetShape) -> SetShape {
        let in_front = self.most.iter().map(|most| most.saturating_mul(other.size()));
        let most = in_front.chain(other.most[1..].iter().copied());
        SetShape::new([&self.columns[..], &other.columns].concat(), most.collect())
    }

    pub(super) fn join(&self, other: &SetShape) -> SetShape {
        let kept = self.columns.len() - 1;
        // Each tuple of this meets one row of `other`, and each whole front meets as many rows as it has last atoms.
        let in_front = self.most[..kept].iter().map(|most| most.saturating_mul(other.most[1]));
        let behind = other.most[1..].iter().map(|most| most.saturating_mul(self.most[kept]));
        let mut most: Vec<usize> = in_front.chain(behind).collect();
        let columns = [&self.columns[..kept], &other.columns[1..]].concat();
        most[columns.len()] = 1;
        let joined = SetShape::new(columns, most);
        if other.columns.len() == 1 { joined.limited(0, self.size()) } else { joined }
    }

    pub(super) fn project(&self, places: &[usize]) -> SetShape {
        let columns = places.iter().map(|&place| self.columns[place].clone());
        SetShape::of_columns(columns.collect()).limited(0, self.size())
    }

    /// Any tuples over the same columns.
    pub(super) fn columns_only(&self) -> SetShape {
        SetShape::of_columns(self.columns.clone())
    }
}

fn common(a: &Arc<TupleSet>, b: &Arc<TupleSet>) -> Arc<TupleSet> {
    match (a, b) {
        _ if Arc::ptr_eq(a, b) => a.clone(),
        _ if a.len() > b.len() => common(b, a),
        _ => a.filter(|atom| b.contains(atom)).into(),
    }
}
