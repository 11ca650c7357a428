//! Relations as plain sets of tuples.

use std::collections::BTreeSet;

use super::TooLarge;

/// An integer is its own atom. The atoms of sigs start at [`FIRST_SIG_ATOM`].
pub(super) type Atom = i32;
pub(super) type Set = BTreeSet<Vec<Atom>>;

pub(super) const FIRST_SIG_ATOM: Atom = 100;
const LARGEST_SUPERSET: usize = 9;

pub(super) fn atoms(atoms: impl IntoIterator<Item = Atom>) -> Set {
    atoms.into_iter().map(|atom| vec![atom]).collect()
}

pub(super) fn join(left: &Set, right: &Set) -> Set {
    let matches = pairs(left, right).filter(|(a, b)| a.last() == b.first());
    matches.map(|(a, b)| [&a[..a.len() - 1], &b[1..]].concat()).collect()
}

pub(super) fn product(left: &Set, right: &Set) -> Set {
    pairs(left, right).map(|(a, b)| [a, b].concat()).collect()
}

pub(super) fn transpose(relation: &Set) -> Set {
    relation.iter().map(|pair| vec![pair[1], pair[0]]).collect()
}

pub(super) fn closure(relation: &Set) -> Set {
    let longer = relation | &join(relation, relation);
    if longer == *relation { longer } else { closure(&longer) }
}

pub(super) fn filter(relation: &Set, keep: impl Fn(&[Atom]) -> bool) -> Set {
    relation.iter().filter(|tuple| keep(tuple)).cloned().collect()
}

/// Whether a multiplicity or a quantifier allows this many.
pub(super) fn allows(multiplicity: &str, count: usize) -> bool {
    match multiplicity {
        "no" => count == 0,
        "one" => count == 1,
        "lone" => count <= 1,
        "some" => count >= 1,
        _ => true,
    }
}

/// Whether `relation` maps each atom of `set` to as many as `multiplicity` allows.
pub(super) fn maps_each(relation: &Set, set: &Set, multiplicity: &str) -> bool {
    set.iter().all(|atom| allows(multiplicity, relation.iter().filter(|tuple| tuple[0] == atom[0]).count()))
}

pub(super) fn singletons(set: &Set) -> impl Iterator<Item = Set> {
    set.iter().map(|tuple| Set::from([tuple.clone()]))
}

pub(super) fn subsets(set: &Set) -> Result<Vec<Set>, TooLarge> {
    if set.len() > LARGEST_SUPERSET {
        return Err(TooLarge);
    }
    let subset =
        |mask: usize| set.iter().zip(0..).filter(|(_, i)| mask >> i & 1 == 1).map(|(t, _)| t.clone()).collect();
    Ok((0..1 << set.len()).map(subset).collect())
}

fn pairs<'a>(left: &'a Set, right: &'a Set) -> impl Iterator<Item = (&'a [Atom], &'a [Atom])> {
    left.iter().flat_map(move |a| right.iter().map(move |b| (&a[..], &b[..])))
}
