//! Turning a counterexample's constants into terms over the candidate.
//!
//! Against `∀s. s ≠ t`, a constant refutes one value of `t` and the term `t` refutes them all. The same goes for
//! `∀eval. semantics(eval) → …`, where the semantics determines `eval` from the inputs of a program. So: where the
//! counterexample's value for a field is the only one that fits, given the candidate and the fields settled before it,
//! replace it by "the first value that fits". The idea is that of Janota's QFUN, with terms read off the constraints.
//!
//! A universal implies its instance for any terms at all, so this is sound. On the current candidate the terms have
//! the counterexample's values, so the instance still refutes that.

use kodkod_core::internal::{Assignment, Bit, Circuit, Cone, Field, Scope};
use rustc_hash::FxHashMap;

use crate::expand::{field_values, value_count};

const MAX_FIELD_VALUES: usize = 300;
const MAX_GATES_SEARCHED: usize = 20_000_000;

/// One conjunct of the violation.
struct Constraint {
    bit: Bit,
    /// The positions of the inputs that it reads and that have no term yet, in order.
    open: Vec<usize>,
}

/// Terms for the inputs of `scope`, not all constant, given values that make `violation` true.
pub(crate) fn generalise(
    circuit: &mut Circuit,
    violation: Bit,
    scope: &Scope,
    outer: &[(Bit, Bit)],
    found: &[Bit],
) -> Option<Vec<Bit>> {
    let conjuncts: Vec<Bit> =
        circuit.conjuncts(&[violation]).into_iter().filter(|&bit| !circuit.is_quantified(bit)).collect();
    if conjuncts.len().max(found.len()).saturating_mul(circuit.size_below(&conjuncts)) > MAX_GATES_SEARCHED {
        return None;
    }
    let place_of: FxHashMap<Bit, usize> = scope.inputs.iter().copied().zip(0..).collect();
    let read = |&bit: &Bit| {
        let mut open: Vec<usize> =
            circuit.free_inputs(&[bit]).iter().filter_map(|input| place_of.get(input).copied()).collect();
        open.sort_unstable();
        Constraint { bit, open }
    };
    let mut constraints: Vec<Constraint> = conjuncts.iter().map(read).collect();
    let example: Vec<(Bit, Bit)> =
        outer.iter().copied().chain(scope.inputs.iter().copied().zip(found.iter().copied())).collect();
    let (mut terms, mut parts) = (found.to_vec(), parts_of(scope));
    // For each part, how many constraints had left it undetermined when it was last tried.
    let mut tried: Vec<usize> = vec![0; parts.len()];
    while let Some(first) = parts.first().cloned() {
        circuit.spend(constraints.len()).ok()?;
        let mut determined = None;
        for (part, tried) in parts.iter().zip(&mut tried) {
            let is_about = |constraint: &&Constraint| {
                !constraint.open.is_empty() && constraint.open.iter().all(|place| part.places.contains(place))
            };
            let demands: Vec<Bit> = constraints.iter().filter(is_about).map(|constraint| constraint.bit).collect();
            if demands.len() != std::mem::replace(tried, demands.len())
                && has_one_fit(circuit, &demands, scope, part, &example)
            {
                define(circuit, &demands, scope, part, &mut terms);
                determined = Some(part.clone());
                break;
            }
        }
        // If nothing more is determined, one part keeps its constants.
        let settled = determined.unwrap_or(first).places;
        let is_open = |part: &Field| part.places.end <= settled.start || settled.end <= part.places.start;
        (parts, tried) = parts.into_iter().zip(tried).filter(|(part, _)| is_open(part)).unzip();
        constraints.iter_mut().for_each(|constraint| constraint.open.retain(|place| !settled.contains(place)));
    }
    (terms != found).then_some(terms)
}

/// What may be given terms in one step: single digits, which make the smallest terms, and then whole fields.
/// A one-hot field goes only as a whole, so that its terms exclude each other for every candidate.
fn parts_of(scope: &Scope) -> Vec<Field> {
    let is_small = |field: &&Field| value_count(field) <= MAX_FIELD_VALUES;
    let split = scope.fields.iter().filter(|field| field.places.len() > 1 && !field.one_hot);
    let digits =
        split.flat_map(|field| field.places.clone()).map(|place| Field { places: place..place + 1, one_hot: false });
    digits.chain(scope.fields.iter().filter(is_small).cloned()).collect()
}

/// Whether, with all else as in `example`, just one value of `field` meets `demands`.
fn has_one_fit(circuit: &Circuit, demands: &[Bit], scope: &Scope, field: &Field, example: &[(Bit, Bit)]) -> bool {
    let fits = |value: &Vec<Bit>| {
        let changed = scope.inputs[field.places.clone()].iter().copied().zip(value.iter().copied());
        let mut values =
            Assignment::new(example.iter().copied().chain(changed).map(|(input, value)| (input, value == Bit::TRUE)));
        demands.iter().all(|&demand| values.value(circuit, demand))
    };
    field_values(field).filter(fits).take(2).count() == 1
}

/// Makes the terms of `field` say: the first value that meets `demands`.
fn define(circuit: &mut Circuit, demands: &[Bit], scope: &Scope, field: &Field, terms: &mut [Bit]) {
    let cone = Cone::new(circuit, &scope.inputs, demands);
    let (mut definitions, mut is_taken) = (vec![Bit::FALSE; field.places.len()], Bit::FALSE);
    for value in field_values(field) {
        terms[field.places.clone()].copy_from_slice(&value);
        let met = cone.copy(circuit, terms);
        let fits = circuit.all(met);
        let is_first = circuit.and(fits, !is_taken);
        is_taken = circuit.or(is_taken, fits);
        for (definition, _) in definitions.iter_mut().zip(value).filter(|(_, bit)| *bit == Bit::TRUE) {
            *definition = circuit.or(*definition, is_first);
        }
    }
    terms[field.places.clone()].copy_from_slice(&definitions);
}
