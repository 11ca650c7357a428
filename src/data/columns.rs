//! What the model says of the columns of a relation, as far as reading a file needs it.

use alloy_front::{Sig, SigId, SigMultiplicity};

use crate::model::Model;

pub(super) struct Columns<'a> {
    model: &'a Model,
    /// As the caller wrote it.
    pub(super) relation: &'a str,
    /// The sigs of each column. There are no columns if the relation is neither a sig nor a field.
    pub(super) sigs: Vec<Vec<&'a Sig>>,
    /// Whether the first column may be left out, as that of a `one` sig.
    has_single_owner: bool,
}

impl<'a> Columns<'a> {
    pub(super) fn of(model: &'a Model, relation: &'a str) -> Columns<'a> {
        let name = relation.strip_prefix("this/").unwrap_or(relation);
        if let Some(sig) = model.sigs().iter().find(|sig| sig.name == name) {
            let sigs = std::iter::once(sig).chain(sig.subset_of.iter().map(|&parent| model.sig(parent))).collect();
            return Columns { model, relation, sigs: vec![sigs], has_single_owner: false };
        }
        let Some(field) = model.field_named(name) else {
            return Columns { model, relation, sigs: Vec::new(), has_single_owner: false };
        };
        let column =
            |index: usize| field.types.iter().filter_map(|product| Some(model.sig(*product.get(index)?))).collect();
        let owner = model.sig(field.owner);
        Columns {
            model,
            relation,
            sigs: (0..field.types.first().map_or(0, Vec::len)).map(column).collect(),
            has_single_owner: owner.multiplicity == Some(SigMultiplicity::One) && !owner.is_var,
        }
    }

    /// The fewest cells that a row may have.
    pub(super) fn narrowest(&self) -> usize {
        self.sigs.len() - usize::from(self.has_single_owner && !self.sigs.is_empty())
    }

    pub(super) fn fits(&self, width: usize) -> bool {
        self.sigs.is_empty() || (self.narrowest()..=self.sigs.len()).contains(&width)
    }

    /// The first two columns that may hold the same atoms, which makes them the ends of an edge.
    pub(super) fn ends(&self) -> Option<[usize; 2]> {
        let lies_in = |sig: &Sig, other: &Sig| self.model.ancestry(sig.id).any(|ancestor| ancestor.id == other.id);
        let overlap = |a: &Sig, b: &Sig| (lies_in(a, b) || lies_in(b, a)) && ![a.id, b.id].contains(&SigId::SEQ_INT);
        let columns = self.sigs.len() - self.narrowest()..self.sigs.len();
        for from in columns.clone() {
            for to in from + 1..columns.end {
                if self.sigs[from].iter().any(|a| self.sigs[to].iter().any(|b| overlap(a, b))) {
                    return Some([from, to]);
                }
            }
        }
        None
    }

    /// The columns that a row of this many cells fills.
    pub(super) fn last(&self, width: usize) -> &[Vec<&'a Sig>] {
        &self.sigs[self.sigs.len().saturating_sub(width)..]
    }
}

pub(super) fn holds_numbers(column: &[&Sig]) -> bool {
    column.iter().all(|sig| [SigId::INT, SigId::SEQ_INT].contains(&sig.id) || sig.subset_of == [SigId::INT])
}
