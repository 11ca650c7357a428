//! What is built in, and the parts of `util/*` that the generator calls.

use super::atoms;
use super::evaluate::Context;
use super::sets::{self, Set};
use super::states::order_name;

impl Context<'_> {
    pub(super) fn library_constant(&self, name: &str) -> Set {
        self.oracle.doubt_if(matches!(name, "Int" | "iden") && self.oracle.may_lack_integers());
        match name.split_once('/') {
            None if name == "Int" => sets::atoms(self.oracle.integers()),
            None if name == "String" => self.oracle.atoms.strings.clone(),
            None if name == "iden" => {
                let sets = self.state().values().map(|value| &**value).chain([&self.oracle.atoms.strings]);
                let in_use = sets.flat_map(|value| value.iter().map(|tuple| tuple[0]));
                in_use.chain(self.oracle.integers()).map(|atom| vec![atom, atom]).collect()
            }
            None => sets::atoms([atoms::string(name).expect(name)]),
            Some((alias, "first")) => self.ordered(alias) - &self.beyond(alias, self.ordered(alias), true),
            Some((alias, "last")) => self.ordered(alias) - &self.beyond(alias, self.ordered(alias), false),
            Some((alias, "prev")) => sets::transpose(self.successors(alias)),
            _ => unreachable!("no constant `{name}`"),
        }
    }

    pub(super) fn library_fun(&self, name: &str, argument: &Set) -> Set {
        let at = |indices: Set| sets::join(&indices, argument);
        match name.split_once('/').unwrap() {
            ("seq", "first") => at(sets::atoms([0])),
            ("seq", "last") => {
                // What is no integer has no greater index either.
                let (integers, others): (Vec<_>, Vec<_>) =
                    argument.iter().map(|entry| entry[0]).partition(|&atom| atoms::is_integer(atom));
                at(sets::atoms(integers.into_iter().max().into_iter().chain(others)))
            }
            ("seq", "elems") => at(self.oracle.sequence_indices()),
            (alias, "nexts") => self.beyond(alias, argument, true),
            (alias, "prevs") => self.beyond(alias, argument, false),
            (alias, "min") => argument - &self.beyond(alias, argument, true),
            (alias, "max") => argument - &self.beyond(alias, argument, false),
            _ => unreachable!("no fun `{name}`"),
        }
    }

    pub(super) fn library_pred(&self, name: &str, left: &Set, right: &Set) -> bool {
        match name.split_once('/').unwrap() {
            ("rel", "acyclic") => {
                sets::closure(left).iter().all(|pair| pair[0] != pair[1] || !right.contains(&pair[..1]))
            }
            ("rel", "function") => sets::maps_each(left, right, "one"),
            ("rel", "injective") => sets::maps_each(&sets::transpose(left), right, "lone"),
            (_, "lte" | "gte") if left == right => true,
            (alias, "lt" | "lte") => left.is_subset(&self.beyond(alias, right, false)),
            (alias, "gt" | "gte") => left.is_subset(&self.beyond(alias, right, true)),
            _ => unreachable!("no pred `{name}`"),
        }
    }

    /// The atoms after, or before, some atom of `set`.
    fn beyond(&self, alias: &str, set: &Set, is_after: bool) -> Set {
        let later = sets::closure(self.successors(alias));
        if is_after { sets::join(set, &later) } else { sets::join(&later, set) }
    }

    fn successors(&self, alias: &str) -> &Set {
        &self.state()[order_name(alias.trim_start_matches("ord")).as_str()]
    }

    fn ordered(&self, alias: &str) -> &Set {
        &self.state()[alias.trim_start_matches("ord")]
    }
}
