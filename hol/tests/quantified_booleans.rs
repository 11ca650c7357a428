//! The loop on a bare circuit: quantified boolean formulas, with no relation in sight.

use hol::{Cegis, Settings, Technique};
use kodkod_circuit::{Assignment, Bit, Block, Circuit, CircuitOptions, Decider, InputGroup, Stop, Verdict};

fn new_circuit() -> Circuit {
    Circuit::new(&CircuitOptions::default(), Stop::default())
}

fn for_all(circuit: &mut Circuit, inputs: &[Bit], body: Bit) -> Bit {
    let groups = (0..inputs.len()).map(|place| InputGroup { places: place..place + 1, one_hot: false }).collect();
    let block = circuit.add_block(Block { inputs: inputs.to_vec(), groups });
    circuit.for_all(block, Bit::TRUE, body, &[])
}

fn exists(circuit: &mut Circuit, inputs: &[Bit], body: Bit) -> Bit {
    !for_all(circuit, inputs, !body)
}

fn solve(circuit: &mut Circuit, formula: Bit, settings: Settings) -> Option<Assignment> {
    let mut cegis = Cegis::new(settings);
    cegis.assert(formula);
    match cegis.decide(circuit, &[], &mut |_, _| {}).unwrap() {
        Verdict::Found(values) => Some(values),
        Verdict::Conflict(_) => None,
    }
}

#[test]
fn the_order_of_quantifiers_matters() {
    let mut circuit = new_circuit();
    let [x, y] = [(); 2].map(|()| circuit.input());
    let agree = circuit.iff(x, y);
    let one_for_all = for_all(&mut circuit, &[y], agree);
    assert!(solve(&mut circuit, one_for_all, Settings::default()).is_none());

    let some_agrees = exists(&mut circuit, &[x], agree);
    let one_for_each = for_all(&mut circuit, &[y], some_agrees);
    assert!(solve(&mut circuit, one_for_each, Settings::default()).is_some());
}

#[test]
fn the_free_inputs_get_values() {
    // Which c makes (c and a) or (not c and b) equal to b, for all a and b?
    let mut circuit = new_circuit();
    let [c, a, b] = [(); 3].map(|()| circuit.input());
    let chosen = circuit.if_else(c, a, b);
    let is_b = circuit.iff(chosen, b);
    let always = for_all(&mut circuit, &[a, b], is_b);
    let mut values = solve(&mut circuit, always, Settings::default()).expect("c is false");
    assert!(!values.value(&circuit, c));
}

const BLOCKS: usize = 4;
const BLOCK_SIZE: usize = 2;

/// A variable's number, and the value that satisfies the literal.
type Clause = Vec<(usize, bool)>;

/// Whether ∃∀∃∀ of the `clauses` holds, once the first variables have these `values`.
fn holds(clauses: &[Clause], values: &[bool]) -> bool {
    if values.len() == BLOCKS * BLOCK_SIZE {
        return clauses.iter().all(|clause| clause.iter().any(|&(variable, wanted)| values[variable] == wanted));
    }
    let outcomes = [false, true].map(|value| holds(clauses, &[values, &[value]].concat()));
    let is_existential = (values.len() / BLOCK_SIZE).is_multiple_of(2);
    if is_existential { outcomes.contains(&true) } else { !outcomes.contains(&false) }
}

#[test]
fn random_formulas_with_three_alternations_match_brute_force() {
    let mut true_ones = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut clause = || (0..4).map(|_| (random.usize(..BLOCKS * BLOCK_SIZE), random.bool())).collect();
        let clauses: Vec<Clause> = (0..7).map(|_| clause()).collect();
        let expected = holds(&clauses, &[]);
        true_ones += usize::from(expected);

        let mut circuit = new_circuit();
        let inputs: Vec<Bit> = (0..BLOCKS * BLOCK_SIZE).map(|_| circuit.input()).collect();
        let literal = |&(variable, wanted): &(usize, bool)| inputs[variable].negated_if(!wanted);
        let bits: Vec<Bit> = clauses.iter().map(|clause| circuit.any(clause.iter().map(literal))).collect();
        let mut formula = circuit.all(bits);
        for (depth, block) in inputs.chunks(BLOCK_SIZE).enumerate().rev() {
            let quantify = if depth.is_multiple_of(2) { exists } else { for_all };
            formula = quantify(&mut circuit, block, formula);
        }
        let plain = Settings { disabled: Technique::ALL.into(), ..Settings::default() };
        let full = Settings { full_increments: true, ..Settings::default() };
        for settings in [Settings::default(), plain, full] {
            assert_eq!(solve(&mut circuit, formula, settings).is_some(), expected, "seed {seed}");
        }
    }
    assert!((30..270).contains(&true_ones), "{true_ones} are true");
}
