//! What is built in, and the parts of `util/*` that the generator calls. Ordered atoms are in numerical order.

use super::evaluate::Context;
use super::sets::{self, Atom, Set};

impl Context<'_> {
    pub(super) fn library_constant(&self, name: &str) -> Set {
        let largest = self.oracle.largest_integer();
        let integers = -largest - 1..=largest;
        match name.split_once('/') {
            None if name == "Int" => sets::atoms(integers),
            None => {
                assert_eq!(name, "iden");
                let in_use = self.state().values().flat_map(|value| value.iter().map(|tuple| tuple[0]));
                in_use.chain(integers).map(|atom| vec![atom, atom]).collect()
            }
            Some((alias, "first")) => sets::atoms(self.ordered(alias).first().copied()),
            Some((alias, "last")) => sets::atoms(self.ordered(alias).last().copied()),
            Some((alias, "next")) => self.successors(alias),
            Some((alias, "prev")) => sets::transpose(&self.successors(alias)),
            _ => unreachable!("no constant `{name}`"),
        }
    }

    pub(super) fn library_fun(&self, name: &str, argument: &Set) -> Set {
        let at = |indices: Set| sets::join(&indices, argument);
        match name.split_once('/').unwrap_or(("", name)) {
            ("", "int") => self.integer(self.sum(argument)),
            ("seq", "first") => at(sets::atoms([0])),
            ("seq", "last") => {
                let indices = sets::atoms(argument.iter().map(|entry| entry[0]));
                at(sets::atoms(indices.last().map(|index| index[0])))
            }
            ("seq", "elems") => at(self.oracle.sequence_indices()),
            (alias, "nexts") => self.beyond(alias, argument, true),
            (alias, "prevs") => self.beyond(alias, argument, false),
            (_, "min") => argument.first().cloned().into_iter().collect(),
            (_, "max") => argument.last().cloned().into_iter().collect(),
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

    pub(super) fn arithmetic(&self, left: i32, operator: &str, right: i32) -> Set {
        let bits = self.oracle.bitwidth();
        let distance = right.rem_euclid(bits.next_power_of_two() as i32);
        self.integer(match operator {
            "plus" => left + right,
            "minus" => left - right,
            "mul" => left * right,
            "div" => left.checked_div(right).unwrap_or(-left.signum()),
            "rem" => left.checked_rem(right).unwrap_or(left),
            "<<" => left << distance,
            ">>" => left >> distance,
            ">>>" => left.rem_euclid(1 << bits) >> distance,
            _ => unreachable!("no operator `{operator}`"),
        })
    }

    /// The atoms after, or before, some atom of `set`.
    fn beyond(&self, alias: &str, set: &Set, is_after: bool) -> Set {
        let later = sets::closure(&self.successors(alias));
        if is_after { sets::join(set, &later) } else { sets::join(&later, set) }
    }

    fn successors(&self, alias: &str) -> Set {
        self.ordered(alias).windows(2).map(<[Atom]>::to_vec).collect()
    }

    fn ordered(&self, alias: &str) -> Vec<Atom> {
        self.state()[alias.trim_start_matches("ord")].iter().map(|atom| atom[0]).collect()
    }
}
