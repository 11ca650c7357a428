//! Gives atoms to the numbers of the data, and to those that a command needs as sets.

use std::collections::BTreeSet;

use kodkod_circuit::Interval;

use super::integers::{IntegerScope, all_of_bitwidth, bits_for};
use crate::diagnostic::Report;
use crate::given::{GivenData, List};
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::ast::{ScopeEntry, Subject};
use crate::types::Goal;

/// Past this bitwidth, only some numbers get an atom.
pub(crate) const WIDEST_WITH_ALL_ATOMS: u32 = 16;
/// The numbers of this many bits have one even so.
const SMALL_BITWIDTH: u32 = 8;

/// What the atoms of a command are to cover.
pub(super) struct Needs<'a> {
    pub goal: &'a Goal,
    pub data: &'a GivenData,
    pub literals: &'a BTreeSet<i32>,
    /// Numbers to give atoms to, whatever the scope says.
    pub wanted: Option<Interval>,
}

impl Needs<'_> {
    /// The bitwidth whose numbers all keep their atoms when the command as a whole asks for too many.
    ///
    /// What is `wanted` is an estimate, and often far too high. The values that it stands for are likelier to be of the
    /// size of the literals and the data, or of the data's total.
    fn dense_bitwidth(&self) -> u32 {
        let numbers = self.data.lists.iter().flat_map(List::numbers);
        let total = numbers.map(|(number, _)| i64::from(number).abs()).sum();
        let stated = self.literals.iter().map(|&literal| bits_for(literal.into())).fold(bits_of(self.data), u32::max);
        let choices = [stated.max(bits_for(total)), stated];
        choices.into_iter().find(|bits| *bits <= WIDEST_WITH_ALL_ATOMS).unwrap_or(0).max(SMALL_BITWIDTH)
    }
}

impl IntegerScope {
    /// Widens a bitwidth that the command leaves open. One that it states must hold each number of the data.
    pub(super) fn fit(&mut self, needs: &Needs, warnings: &mut Vec<Report>) -> Result<(), Report> {
        let numbers = || needs.data.lists.iter().flat_map(List::numbers);
        let mut range = needs.wanted.unwrap_or(Interval::point(0));
        match scope_on_int(needs.goal) {
            None => range = range.hull(numbers_of(needs.data)),
            Some(entry) => {
                self.check_holds(needs.data, entry.span)?;
                if needs.wanted.is_none() {
                    return Ok(());
                }
            }
        }
        let bitwidth = range.bitwidth().map_or(i32::BITS, |bits| bits.min(i32::BITS));
        if bitwidth <= self.bitwidth {
            return Ok(());
        }
        self.bitwidth = bitwidth;
        if bitwidth <= WIDEST_WITH_ALL_ATOMS {
            self.atoms = all_of_bitwidth(bitwidth);
            return Ok(());
        }
        self.bitwidth = needs.literals.iter().map(|&literal| bits_for(literal.into())).fold(bitwidth, u32::max);
        self.atoms = numbers().map(|(number, _)| number).collect();
        self.atoms.extend(needs.literals);
        let dense_bits = needs.dense_bitwidth();
        self.atoms.extend(all_of_bitwidth(dense_bits));
        self.atoms.extend(0..=needs.data.sequence_length as i32);
        let who_needs =
            if bits_of(needs.data) > WIDEST_WITH_ALL_ATOMS { "the data needs" } else { "this command may need" };
        let warning = Report::new(needs.goal.span, format!("{who_needs} integers of {bitwidth} bits"));
        let Interval { low, high } = Interval::of_bitwidth(dense_bits);
        let effect = format!(
            "arithmetic is not limited by this, but `Int` holds only {low} to {high} and the numbers in the data and the model"
        );
        warnings.push(warning.note(effect));
        Ok(())
    }

    /// Fails if a number of the data has no atom under the scope that is written at `scope`.
    fn check_holds(&self, data: &GivenData, scope: Span) -> Result<(), Report> {
        let strays = self.strays();
        let mut numbers = data.lists.iter().flat_map(List::numbers);
        let lacks_atom = |number: &i32| !self.atoms.contains(number) && !strays.contains(number);
        let Some((number, row)) = numbers.find(|(number, _)| lacks_atom(number)) else { return Ok(()) };
        Err(Report::new(row, format!("{number} is not among the integers of the command"))
            .label(scope, "they are set here")
            .note(format!("`{} Int` would hold the data, and so would no scope on `Int`", bits_of(data))))
    }
}

/// Whether the bitwidth is ours to choose, from the data.
pub(crate) fn follows_data(goal: &Goal, data: &GivenData) -> bool {
    !data.lists.is_empty() && scope_on_int(goal).is_none()
}

/// The range of the numbers in the data, with 0, 1 and the indices of its sequences.
pub(crate) fn numbers_of(data: &GivenData) -> Interval {
    let numbers = data.lists.iter().flat_map(List::numbers).map(|(number, _)| Interval::point(number.into()));
    numbers.fold(Interval::new(0, data.sequence_length.max(1) as i128), Interval::hull)
}

fn bits_of(data: &GivenData) -> u32 {
    numbers_of(data).bitwidth().unwrap_or(i32::BITS)
}

pub(crate) fn scope_on_int(goal: &Goal) -> Option<&ScopeEntry<SigId>> {
    goal.scope.entries.iter().find(|entry| entry.subject == Subject::Int)
}
