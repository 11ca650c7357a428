//! Drafts only some meanings of a name that has an [`OverloadSet`].
//!
//! To draft every meaning at every use would take quadratic time. So the meanings are indexed once, and a use drafts
//! only those whose types can meet what is joined onto the name, or else what is wanted of it. The others could be
//! chosen only if nothing fits, and then a few of each kind give the same verdict as all.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Meaning, NameUse, OverloadUse, Shape};
use super::overload_set::OverloadSet;
use super::view::View;
use crate::ids::SigId;
use crate::modules::{Item, Items};
use crate::types::lattice::{Lattice, Product, Type};
use crate::types::sig_index::SigIndex;

/// How many meanings of each kind every use drafts. Two make a name ambiguous, even if a third is the enclosing sig's.
const SAMPLES_PER_KIND: usize = 3;

impl View<'_> {
    pub(super) fn overload_set(&self, name: &str, items: Items, at: NameUse) -> OverloadSet {
        let lattice = &self.program.lattice;
        let meanings = self.meanings(items.iter().copied(), NameUse { sig: None, ..at });
        let types: Vec<Type> = meanings.iter().map(|meaning| meaning.draft.ty.clone()).collect();
        let mut set = OverloadSet {
            name: name.into(),
            items,
            ty: lattice.union(&types),
            types,
            by_first: SigIndex::default(),
            by_last: SigIndex::default(),
            always_drafted: Vec::new(),
            unowned: Vec::new(),
        };
        let mut counts_by_kind = FxHashMap::default();
        for (place, meaning) in meanings.iter().enumerate() {
            let parameters = match meaning.item {
                Item::Function(function) => &self.program.function(function).parameters[..],
                _ => &[],
            };
            let value = &meaning.draft.ty;
            let start = parameters.first().map_or(value, |first| &self.program.variable(*first).ty);
            for product in start.inhabited() {
                set.by_first.insert(lattice, first(product), place);
            }
            for product in value.inhabited() {
                set.by_last.insert(lattice, last(product), place);
            }
            let is_field = matches!(meaning.item, Item::Field(_));
            let alike = counts_by_kind.entry((value.arities(), is_field, meaning.loses_ties)).or_insert(0);
            *alike += 1;
            let is_indexed = start.has_tuples() && (parameters.is_empty() || start.has_arity(1));
            if *alike <= SAMPLES_PER_KIND || !is_indexed {
                set.always_drafted.push(place);
            }
            if !is_field {
                set.unowned.push(place);
            }
        }
        set
    }

    pub(super) fn use_overload_set(&self, set: Rc<OverloadSet>, at: NameUse) -> Draft {
        let lattice = &self.program.lattice;
        let own = match at.sig {
            Some(around) => overlapping(lattice, &set.by_first, &self.program.variable(around.this).ty, first).concat(),
            None => Vec::new(),
        };
        let used = OverloadUse { set, at, own };
        let drafted = self.drafted(&used, &[]);
        let ty = lattice.union(drafted.iter().map(|meaning| &meaning.draft.ty).chain([&used.set.ty]));
        Draft::new(Shape::Overloaded(Box::new(used)), ty, at.span)
    }

    /// The choice among all meanings.
    pub(super) fn all_overloads(&self, used: &OverloadUse) -> Draft {
        self.choice_among(used, &Vec::from_iter(0..used.set.items.len()))
    }

    /// The choice among the meanings that `left` can be joined onto, or passed to.
    pub(super) fn overloads_after(&self, left: &Type, used: &OverloadUse) -> Draft {
        // An empty argument fits any parameter.
        if !left.has_tuples() {
            return self.all_overloads(used);
        }
        self.choice_among(used, &overlapping(&self.program.lattice, &used.set.by_first, left, last).concat())
    }

    /// The choice among the meanings that a path from `left` can follow.
    pub(super) fn overloads_beyond(&self, left: &Type, used: &OverloadUse) -> Draft {
        let set = &used.set;
        let own = self.meanings(used.own.iter().map(|place| set.items[*place]), used.at);
        let mut pending: Vec<&Type> = own.iter().map(|meaning| &meaning.draft.ty).chain([left]).collect();
        let mut reached = FxHashSet::default();
        while let Some(from) = pending.pop() {
            for place in overlapping(&self.program.lattice, &set.by_first, from, last).concat() {
                if reached.insert(place) {
                    pending.push(&set.types[place]);
                }
            }
        }
        self.choice_among(used, &Vec::from_iter(reached))
    }

    /// The choice among the meanings that can be what is `wanted`.
    pub(super) fn overloads_within(&self, wanted: &Type, used: &OverloadUse) -> Draft {
        let lattice = &self.program.lattice;
        let settles = |meaning: &Meaning| !meaning.is_far_fetched && lattice.is_wanted(&meaning.draft.ty, wanted);
        if used.at.sig.is_some() && self.drafted(used, &[]).iter().any(settles) {
            return self.choice_among(used, &used.set.unowned);
        }
        let by_first = overlapping(lattice, &used.set.by_first, wanted, first);
        let by_last = overlapping(lattice, &used.set.by_last, wanted, last);
        let size = |lists: &[&[usize]]| lists.iter().map(|list| list.len()).sum::<usize>();
        let fewest = if size(&by_first) <= size(&by_last) { by_first } else { by_last };
        self.choice_among(used, &fewest.concat())
    }

    fn choice_among(&self, used: &OverloadUse, places: &[usize]) -> Draft {
        Draft::choice(&self.program.lattice, &used.set.name, self.drafted(used, places), used.at.span)
    }

    /// The meanings of the items at `places`, and of those that any use needs.
    fn drafted(&self, used: &OverloadUse, places: &[usize]) -> Vec<Meaning> {
        let mut places = [places, &used.own, &used.set.always_drafted].concat();
        places.sort_unstable();
        places.dedup();
        self.meanings(places.into_iter().map(|place| used.set.items[place]), used.at)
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
