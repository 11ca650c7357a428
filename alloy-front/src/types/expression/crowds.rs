//! Names with very many meanings, such as a field that each of a thousand sigs declares.
//!
//! To draft every meaning at every use would take quadratic time. So the meanings are indexed once, and a use drafts
//! only those whose types can meet what is joined onto the name, or else what is wanted of it. The others could be
//! chosen only if nothing fits, and then a few of each kind give the same verdict as all.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Meaning, Shape};
use super::names::Use;
use crate::ids::{ModuleId, SigId};
use crate::modules::{Found, Item};
use crate::types::lattice::{Lattice, Product};
use crate::types::sig_index::SigIndex;
use crate::types::{Checker, Type};

/// The fewest meanings that are worth an index.
pub(super) const CROWD: usize = 16;
/// Two make a name ambiguous, even if a third belongs to the sig around the use.
const DELEGATES: usize = 3;

/// By the module that a name is written in, and the name.
pub(in crate::types) type Crowds = FxHashMap<(ModuleId, Box<str>), Rc<Crowd>>;

/// The items of one name. They are known by their places in `items`.
pub(in crate::types) struct Crowd {
    name: Rc<str>,
    items: Found,
    /// The type of each, outside any sig.
    types: Vec<Type>,
    /// What the name alone may be, outside any sig.
    ty: Type,
    /// By the first column of the value, or of the first parameter.
    by_first: SigIndex,
    /// By the last column of the value.
    by_last: SigIndex,
    /// Those that are always drafted: a few of each kind, and those that the indices cannot hold.
    delegates: Vec<usize>,
    /// Those that are no fields, and so are as near inside a sig as outside.
    unowned: Vec<usize>,
}

/// One use of a name with a [`Crowd`].
pub(super) struct CrowdUse {
    crowd: Rc<Crowd>,
    at: Use,
    /// The items that can take the `this` of the sig around the use.
    own: Vec<usize>,
}

impl Checker<'_> {
    pub(super) fn crowd(&self, name: &str, items: Found, at: Use) -> Crowd {
        let lattice = &self.program.lattice;
        let plain = self.meanings(items.iter().copied(), Use { sig: None, ..at });
        let (mut by_first, mut by_last) = (SigIndex::default(), SigIndex::default());
        let (mut delegates, mut unowned, mut kinds) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (place, meaning) in plain.iter().enumerate() {
            let parameters = match meaning.item {
                Item::Function(function) => &self.program.function(function).parameters[..],
                _ => &[],
            };
            let value = &meaning.draft.ty;
            let start = parameters.first().map_or(value, |first| &self.program.variable(*first).ty);
            start.inhabited().for_each(|product| by_first.insert(lattice, first(product), place));
            value.inhabited().for_each(|product| by_last.insert(lattice, last(product), place));
            let is_field = matches!(meaning.item, Item::Field(_));
            let alike = kinds.entry((value.arities(), is_field, meaning.loses_ties)).or_insert(0);
            *alike += 1;
            let is_indexed = start.has_tuples() && (parameters.is_empty() || start.has_arity(1));
            delegates.extend((*alike <= DELEGATES || !is_indexed).then_some(place));
            unowned.extend((!is_field).then_some(place));
        }
        let types: Vec<Type> = plain.iter().map(|meaning| meaning.draft.ty.clone()).collect();
        Crowd { name: name.into(), items, ty: lattice.union(&types), types, by_first, by_last, delegates, unowned }
    }

    pub(super) fn use_crowd(&self, crowd: Rc<Crowd>, at: Use) -> Draft {
        let lattice = &self.program.lattice;
        let this = at.sig.map(|(_, this)| &self.program.variable(this).ty);
        let own = this.map(|this| overlapping(lattice, &crowd.by_first, this, first).concat()).unwrap_or_default();
        let used = CrowdUse { crowd, at, own };
        let own_types: Vec<Type> = self.drafted(&used, &[]).iter().map(|meaning| meaning.draft.ty.clone()).collect();
        let ty = lattice.union(own_types.iter().chain([&used.crowd.ty]));
        Draft::new(Shape::Crowd(Box::new(used)), ty, at.span)
    }

    /// The choice among all meanings.
    pub(super) fn whole_crowd(&self, used: &CrowdUse) -> Draft {
        self.choice_among(used, &(0..used.crowd.items.len()).collect::<Vec<_>>())
    }

    /// The choice among the meanings that `left` can be joined onto, or passed to.
    pub(super) fn crowd_after(&self, left: &Type, used: &CrowdUse) -> Draft {
        // An empty argument fits any parameter.
        if !left.has_tuples() {
            return self.whole_crowd(used);
        }
        self.choice_among(used, &overlapping(&self.program.lattice, &used.crowd.by_first, left, last).concat())
    }

    /// The choice among the meanings that a path from `left` can follow.
    pub(super) fn crowd_beyond(&self, left: &Type, used: &CrowdUse) -> Draft {
        let (crowd, own) = (&used.crowd, self.meanings(used.own.iter().map(|place| used.crowd.items[*place]), used.at));
        let mut pending: Vec<&Type> = own.iter().map(|meaning| &meaning.draft.ty).chain([left]).collect();
        let mut reached = FxHashSet::default();
        while let Some(from) = pending.pop() {
            let next = overlapping(&self.program.lattice, &crowd.by_first, from, last).concat();
            pending.extend(next.into_iter().filter(|place| reached.insert(*place)).map(|place| &crowd.types[place]));
        }
        self.choice_among(used, &Vec::from_iter(reached))
    }

    /// The choice among the meanings that can be what is `wanted`.
    pub(super) fn crowd_within(&self, wanted: &Type, used: &CrowdUse) -> Draft {
        let (lattice, crowd) = (&self.program.lattice, &used.crowd);
        let settles = |meaning: &Meaning| !meaning.is_far_fetched && self.is_wanted(&meaning.draft.ty, wanted);
        if used.at.sig.is_some() && self.drafted(used, &[]).iter().any(settles) {
            return self.choice_among(used, &crowd.unowned);
        }
        let either =
            [overlapping(lattice, &crowd.by_first, wanted, first), overlapping(lattice, &crowd.by_last, wanted, last)];
        let fewest = either.into_iter().min_by_key(|lists| lists.iter().map(|list| list.len()).sum::<usize>());
        self.choice_among(used, &fewest.unwrap_or_default().concat())
    }

    fn choice_among(&self, used: &CrowdUse, places: &[usize]) -> Draft {
        self.choice(&used.crowd.name, self.drafted(used, places), used.at.span)
    }

    /// The meanings of the items at `places`, and of those that any use needs.
    fn drafted(&self, used: &CrowdUse, places: &[usize]) -> Vec<Meaning> {
        let mut places = [places, &used.own, &used.crowd.delegates].concat();
        places.sort_unstable();
        places.dedup();
        self.meanings(places.into_iter().map(|place| used.crowd.items[place]), used.at)
    }
}

/// What is filed under sigs that share atoms with one `column` of a type.
fn overlapping<'i>(
    lattice: &'i Lattice,
    index: &'i SigIndex,
    ty: &Type,
    column: fn(&Product) -> SigId,
) -> Vec<&'i [usize]> {
    let sigs = lattice.collect(ty.inhabited().map(|product| Product::from_slice(&[column(product)])));
    sigs.products().iter().flat_map(|sig| index.overlapping(lattice, sig[0])).collect()
}

fn first(product: &Product) -> SigId {
    product[0]
}

fn last(product: &Product) -> SigId {
    product[product.len() - 1]
}
