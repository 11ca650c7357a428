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
    /// The fields that it reads and that have no term yet.
    open_fields: Vec<usize>,
}

/// Terms for the inputs of `scope`, not all constant, given values that make `violation` true.
pub(crate) fn generalise(
    circuit: &mut Circuit,
    violation: Bit,
    scope: &Scope,
    outer: &[(Bit, Bit)],
    found: &[Bit],
) -> Option<Vec<Bit>> {
    let fields = small_fields(scope);
    let conjuncts: Vec<Bit> =
        circuit.conjuncts(&[violation]).into_iter().filter(|&bit| !circuit.is_quantified(bit)).collect();
    if conjuncts.len().max(fields.len()).saturating_mul(circuit.size_below(&conjuncts)) > MAX_GATES_SEARCHED {
        return None;
    }
    let mut constraints = read_constraints(circuit, &conjuncts, scope, &fields);
    let example: Vec<(Bit, Bit)> =
        outer.iter().copied().chain(scope.inputs.iter().copied().zip(found.iter().copied())).collect();
    let mut terms = found.to_vec();
    let (mut open, mut to_try): (Vec<usize>, Vec<usize>) = ((0..fields.len()).collect(), (0..fields.len()).collect());
    while !open.is_empty() {
        let demands_on = |field: usize| constraints.iter().filter(move |c| c.open_fields == [field]).map(|c| c.bit);
        let settled = match to_try.pop() {
            Some(field) => {
                let demands: Vec<Bit> = demands_on(field).collect();
                if !open.contains(&field) || !has_one_fit(circuit, &demands, scope, &fields[field], &example) {
                    continue;
                }
                define(circuit, &demands, scope, &fields[field], &mut terms);
                field
            }
            // Nothing more is determined, so one field keeps its constants.
            None => open[0],
        };
        open.retain(|&field| field != settled);
        for constraint in constraints.iter_mut().filter(|constraint| constraint.open_fields.contains(&settled)) {
            constraint.open_fields.retain(|&field| field != settled);
            to_try.extend(
                constraint
                    .open_fields
                    .first()
                    .filter(|&last| constraint.open_fields.len() == 1 && !to_try.contains(last)),
            );
        }
    }
    (terms != found).then_some(terms)
}

/// The fields of `scope`, with those of too many values split into single inputs.
fn small_fields(scope: &Scope) -> Vec<Field> {
    let split = |field: &Field| match value_count(field) {
        ..=MAX_FIELD_VALUES => vec![field.clone()],
        _ => field.places.clone().map(|place| Field { places: place..place + 1, one_hot: false }).collect(),
    };
    scope.fields.iter().flat_map(split).collect()
}

fn read_constraints(circuit: &Circuit, conjuncts: &[Bit], scope: &Scope, fields: &[Field]) -> Vec<Constraint> {
    let inputs_of =
        |(index, field): (usize, &Field)| scope.inputs[field.places.clone()].iter().map(move |&input| (input, index));
    let field_of: FxHashMap<Bit, usize> = fields.iter().enumerate().flat_map(inputs_of).collect();
    let read = |&bit: &Bit| {
        let mut open_fields: Vec<usize> =
            circuit.free_inputs(&[bit]).iter().filter_map(|input| field_of.get(input).copied()).collect();
        open_fields.sort_unstable();
        open_fields.dedup();
        Constraint { bit, open_fields }
    };
    conjuncts.iter().map(read).collect()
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
