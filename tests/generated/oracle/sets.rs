//! Relations as plain sets of tuples.

use std::collections::BTreeSet;

use super::TooLarge;
use super::atoms::family;

/// An integer is its own atom. `atoms.rs` numbers the others.
pub(super) type Atom = i32;
pub(super) type Set = BTreeSet<Vec<Atom>>;

const LARGEST_SUPERSET: usize = 9;

pub(super) fn atoms(atoms: impl IntoIterator<Item = Atom>) -> Set {
    atoms.into_iter().map(|atom| vec![atom]).collect()
}

pub(super) fn join(left: &Set, right: &Set) -> Set {
    let mut joined = Set::new();
    for tuple in left {
        let (&last, start) = tuple.split_last().unwrap();
        let matches = right.range(vec![last]..vec![last + 1]);
        joined.extend(matches.map(|other| [start, &other[1..]].concat()));
    }
    joined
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

/// Each way to map the atoms of `from` to different atoms of `to`, each to one of its own top-level sig.
pub(super) fn injections(from: &[Atom], to: &[Atom]) -> Vec<Vec<Atom>> {
    let mut maps = vec![Vec::new()];
    for &atom in from {
        let mut longer = Vec::new();
        for map in &maps {
            let free = to.iter().filter(|image| family(**image) == family(atom) && !map.contains(*image));
            longer.extend(free.map(|image| [&map[..], &[*image]].concat()));
        }
        maps = longer;
    }
    maps
}

fn pairs<'a>(left: &'a Set, right: &'a Set) -> impl Iterator<Item = (&'a [Atom], &'a [Atom])> {
    left.iter().flat_map(move |a| right.iter().map(move |b| (&a[..], &b[..])))
}
