//! Turning a counterexample's constants into terms over the candidate.
//!
//! Against `∀s. s ≠ t`, a constant refutes one value of `t` and the term `t` refutes them all. The same goes for
//! `∀eval. semantics(eval) → …`, where the semantics determines `eval` from the inputs of a program. So: where the
//! counterexample's value for a group is the only one that fits, given the candidate and the groups settled before it,
//! replace it by "the first value that fits". The idea is that of Janota's QFUN, with terms read off the constraints.
//!
//! A universal implies its instance for any terms at all, so this is sound. On the current candidate the terms have
//! the counterexample's values, so the instance still refutes that.

use kodkod_circuit::{Assignment, Bit, Block, Circuit, Cone, InputGroup};
use rustc_hash::FxHashMap;

use super::expansion::{group_values, value_count};

/// A term has a case for each value. This admits the bytes, and the choices among a program's nodes.
const MAX_GROUP_VALUES: usize = 300;
/// Keeps one attempt to a fraction of a second.
const MAX_GATES_SEARCHED: usize = 20_000_000;

/// Generalising is costly and mostly works at once or not at all, so it is tried only in rounds 1, 4, 16 and so on.
pub(crate) fn is_due(round: usize) -> bool {
    round.is_power_of_two() && round.trailing_zeros().is_multiple_of(2)
}

/// One conjunct of the violation.
struct Constraint {
    bit: Bit,
    /// The positions of the inputs that it reads and that have no term yet, in order.
    open: Vec<usize>,
}

/// Terms for the inputs of `block`, not all constant, given values that make `violation` true.
pub(crate) fn generalise(
    circuit: &mut Circuit,
    violation: Bit,
    block: &Block,
    outer: &[(Bit, Bit)],
    found: &[Bit],
) -> Option<Vec<Bit>> {
    let conjuncts: Vec<Bit> =
        circuit.conjuncts(&[violation]).into_iter().filter(|&bit| !circuit.is_quantified(bit)).collect();
    if conjuncts.len().max(found.len()).saturating_mul(circuit.size_below(&conjuncts)) > MAX_GATES_SEARCHED {
        return None;
    }
    let place_of: FxHashMap<Bit, usize> = block.inputs.iter().copied().zip(0..).collect();
    let read = |&bit: &Bit| {
        let mut open: Vec<usize> =
            circuit.free_inputs(&[bit]).iter().filter_map(|input| place_of.get(input).copied()).collect();
        open.sort_unstable();
        Constraint { bit, open }
    };
    let mut constraints: Vec<Constraint> = conjuncts.iter().map(read).collect();
    let example: Vec<(Bit, Bit)> =
        outer.iter().copied().chain(block.inputs.iter().copied().zip(found.iter().copied())).collect();
    let mut terms = found.to_vec();
    let mut parts: Vec<Part> = parts_of(block).into_iter().map(|inputs| Part { inputs, demands_tried: 0 }).collect();
    while !parts.is_empty() {
        circuit.spend(constraints.len()).ok()?;
        let determined = parts.iter_mut().find_map(|part| {
            let demands = part.new_demands(&constraints)?;
            has_one_fit(circuit, &demands, block, &part.inputs, &example).then(|| (part.inputs.clone(), demands))
        });
        let settled = match determined {
            Some((inputs, demands)) => {
                define(circuit, &demands, block, &inputs, &mut terms);
                inputs.places
            }
            // If nothing more is determined, one part keeps its constants.
            None => parts[0].inputs.places.clone(),
        };
        parts.retain(|part| part.inputs.places.end <= settled.start || settled.end <= part.inputs.places.start);
        for constraint in &mut constraints {
            constraint.open.retain(|place| !settled.contains(place));
        }
    }
    (terms != found).then_some(terms)
}

/// Inputs that have no terms yet.
struct Part {
    inputs: InputGroup,
    /// How many constraints had left it undetermined when it was last tried.
    demands_tried: usize,
}

impl Part {
    /// The constraints in which only this part is open, unless they are those of the last try.
    fn new_demands(&mut self, constraints: &[Constraint]) -> Option<Vec<Bit>> {
        let is_about_part = |constraint: &&Constraint| {
            !constraint.open.is_empty() && constraint.open.iter().all(|place| self.inputs.places.contains(place))
        };
        let demands: Vec<Bit> = constraints.iter().filter(is_about_part).map(|constraint| constraint.bit).collect();
        let is_new = demands.len() != self.demands_tried;
        self.demands_tried = demands.len();
        is_new.then_some(demands)
    }
}

/// What may be given terms in one step: single digits, which make the smallest terms, and then whole groups.
/// A one-hot group goes only as a whole, so that its terms exclude each other for every candidate.
fn parts_of(block: &Block) -> Vec<InputGroup> {
    let is_small = |group: &&InputGroup| value_count(group) <= MAX_GROUP_VALUES;
    let split = block.groups.iter().filter(|group| group.places.len() > 1 && !group.one_hot);
    let digits = split
        .flat_map(|group| group.places.clone())
        .map(|place| InputGroup { places: place..place + 1, one_hot: false });
    digits.chain(block.groups.iter().filter(is_small).cloned()).collect()
}

/// Whether, with all else as in `example`, just one value of `group` meets `demands`.
fn has_one_fit(circuit: &Circuit, demands: &[Bit], block: &Block, group: &InputGroup, example: &[(Bit, Bit)]) -> bool {
    let fits = |value: &Vec<Bit>| {
        let changed = block.inputs[group.places.clone()].iter().copied().zip(value.iter().copied());
        let mut values =
            Assignment::new(example.iter().copied().chain(changed).map(|(input, value)| (input, value == Bit::TRUE)));
        demands.iter().all(|&demand| values.value(circuit, demand))
    };
    group_values(group).filter(fits).take(2).count() == 1
}

/// Makes the terms of `group` say: the first value that meets `demands`.
fn define(circuit: &mut Circuit, demands: &[Bit], block: &Block, group: &InputGroup, terms: &mut [Bit]) {
    let cone = Cone::new(circuit, &block.inputs, demands);
    let mut definitions = vec![Bit::FALSE; group.places.len()];
    let mut is_taken = Bit::FALSE;
    for value in group_values(group) {
        terms[group.places.clone()].copy_from_slice(&value);
        let met = cone.copy(circuit, terms);
        let fits = circuit.all(met);
        let is_first = circuit.and(fits, !is_taken);
        is_taken = circuit.or(is_taken, fits);
        for (definition, _) in definitions.iter_mut().zip(value).filter(|(_, bit)| *bit == Bit::TRUE) {
            *definition = circuit.or(*definition, is_first);
        }
    }
    terms[group.places.clone()].copy_from_slice(&definitions);
}
