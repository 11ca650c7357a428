//! Exact numbers that have no atom: where an answer may rest on one, and the same command with more atoms.

use kodkod_circuit::Interval;
use kodkod_core::ranges::{Excess, atoms_wanted, numbers_that_may_lack_atoms, numbers_that_may_wrap};
use kodkod_core::{Bounds, Instance, Problem, TupleSet};

use super::checked::Model;
use super::numbers::Suspects;
use crate::diagnostic::Diagnostic;
use crate::ids::SigId;
use crate::lowering::Lowered;
use crate::scopes::{self, WIDEST_WITH_ALL_ATOMS};
use crate::types::Type;

/// How much wider a second look at a command makes `Int`: enough for a sum of 16 of its numbers.
const FURTHER_BITS: u32 = 4;

impl Suspects {
    /// The numbers that `problem` uses as sets, and that may have no atom with the values of `instance`.
    ///
    /// Those that range over all of `Int` are left out, as they have none at the edge of any scope.
    pub fn without_atoms_in(problem: &Problem, instance: &Instance) -> Option<Suspects> {
        if numbers_that_may_lack_atoms(problem).is_empty() {
            return None;
        }
        let mut narrowed = problem.clone();
        narrowed.bounds = narrowed_to(&problem.bounds, instance)?;
        let excesses = numbers_that_may_lack_atoms(&narrowed).into_iter().filter(|excess| !excess.is_open);
        Suspects::among(excesses.filter_map(|excess| as_seen_in(excess, instance)).collect())
    }

    /// Whether one of them has a single value, rather than a range that may be too wide.
    pub fn has_known_value(&self) -> bool {
        self.0.iter().any(|excess| excess.range.low == excess.range.high)
    }

    /// A number among them, far from 0.
    pub fn extreme(&self) -> Option<i128> {
        self.hull().extreme()
    }

    fn hull(&self) -> Interval {
        self.0.iter().fold(Interval::point(0), |all, excess| all.hull(excess.range))
    }
}

impl Model {
    /// For a command with exact integers and no instance: a warning if a number that is used as a set may have no atom.
    ///
    /// A number that grows with `Int` has none at the edge of any scope. It counts only if we chose that scope.
    pub fn missing_atom_warning(&self, lowered: &Lowered, message: String) -> Option<Diagnostic> {
        let mut excesses = numbers_that_may_lack_atoms(lowered.problem());
        let is_our_choice = scopes::follows_data(self.goal(&lowered.stage), &self.data);
        excesses.retain(|excess| is_our_choice || !excess.is_open);
        Some(self.warning_of_missing_atoms(lowered, &Suspects::among(excesses)?, message))
    }

    /// A warning that points at the `suspects` of `lowered`, which may have no atom.
    pub fn warning_of_missing_atoms(&self, lowered: &Lowered, suspects: &Suspects, message: String) -> Diagnostic {
        let warning = self.pointing_at(lowered, Some(suspects), message, &extent_of_int(lowered));
        let scope = match self.sufficient_bitwidth(lowered, numbers_that_may_lack_atoms) {
            Some(bits) => format!("a scope of `{bits} Int`"),
            None => "a larger scope on `Int`".to_owned(),
        };
        warning.with_note(format!("a number without an atom is empty as a set; try {scope} with `--integers exact`"))
    }

    /// A warning that `lowered` has no instance, though `wider` has.
    pub fn warning_of_small_int(&self, lowered: &Lowered, wider: &Lowered, message: String) -> Diagnostic {
        let advice = format!("there is one with a scope of `{} Int` and `--integers exact`", wider.bitwidth());
        self.pointing_at(lowered, None, message, &extent_of_int(lowered)).with_note(advice)
    }

    /// The same stage of the same command with atoms for the `suspects`, unless that takes too many.
    pub fn with_atoms_for(&self, lowered: &Lowered, suspects: &Suspects) -> Option<Lowered> {
        self.with_bitwidth(lowered, suspects.hull().bitwidth()?)
    }

    /// The same stage with a larger `Int`, if the command gives it no scope and may be held back by it.
    pub fn with_larger_int(&self, lowered: &Lowered) -> Option<Lowered> {
        let problem = lowered.problem();
        if scopes::scope_on_int(self.goal(&lowered.stage)).is_some() {
            return None;
        }
        if !picks_numbers(problem) && !self.sequences_fill_int(lowered) {
            return None;
        }
        let wanted = atoms_wanted(problem, Interval::of_bitwidth(problem.bitwidth)).bitwidth();
        let bits = wanted.map_or(WIDEST_WITH_ALL_ATOMS, |bits| bits.max(problem.bitwidth + FURTHER_BITS));
        self.with_bitwidth(lowered, bits.min(WIDEST_WITH_ALL_ATOMS))
    }

    /// Whether a field holds sequences, whose length `Int` may have cut short of the scope.
    fn sequences_fill_int(&self, lowered: &Lowered) -> bool {
        let mut products = self.program.field_types.iter().flat_map(Type::products);
        let greatest = lowered.scopes.integers.atoms.last().and_then(|greatest| usize::try_from(*greatest).ok());
        greatest == Some(lowered.max_sequence_length()) && products.any(|columns| columns.contains(&SigId::SEQ_INT))
    }

    fn with_bitwidth(&self, lowered: &Lowered, bits: u32) -> Option<Lowered> {
        if bits <= lowered.bitwidth() || bits > WIDEST_WITH_ALL_ATOMS {
            return None;
        }
        let mut stage = lowered.stage.clone();
        stage.variation.numbers = Some(Interval::of_bitwidth(bits));
        self.lower_as_stated(stage, None).ok()
    }
}

/// Whether some number of `problem` is read from a set that may hold any integer.
fn picks_numbers(problem: &Problem) -> bool {
    // No such number fits in one bit, so each is listed.
    let mut narrowest = problem.clone();
    narrowest.bitwidth = 1;
    numbers_that_may_wrap(&narrowest).iter().any(|excess| excess.is_open)
}

/// Bounds that allow each relation only the tuples that it has in some state of `instance`.
fn narrowed_to(bounds: &Bounds, instance: &Instance) -> Option<Bounds> {
    let mut narrowed = bounds.clone();
    for relation in bounds.relations() {
        let first = instance.tuples(relation, 0)?;
        if relation.varies() {
            let values = (0..instance.state_count()).filter_map(|state| instance.tuples(relation, state));
            let ever = TupleSet::from_tuples(first.arity(), values.flat_map(TupleSet::iter)).ok()?;
            narrowed.bound(relation, TupleSet::empty(first.arity()), ever).ok()?;
        } else {
            narrowed.bound_exactly(relation, first.clone()).ok()?;
        }
    }
    Some(narrowed)
}

/// `excess` with just its values that lack atoms, if any do. One that depends on a variable keeps its range.
fn as_seen_in(excess: Excess, instance: &Instance) -> Option<Excess> {
    let values = (0..instance.state_count()).map(|state| instance.evaluate_int(&excess.number, state));
    let Ok(values) = values.collect::<Result<Vec<i64>, _>>() else { return Some(excess) };
    let without_atoms = values.into_iter().filter(|value| instance.universe().int_atom(*value).is_none());
    let range = without_atoms.map(Interval::point).reduce(Interval::hull)?;
    Some(Excess { range, ..excess })
}

fn extent_of_int(lowered: &Lowered) -> String {
    let atoms = &lowered.scopes.integers.atoms;
    match atoms.first().zip(atoms.last()) {
        Some((least, greatest)) => format!("`Int` runs from {least} to {greatest} here"),
        None => "`Int` is empty here".to_owned(),
    }
}
