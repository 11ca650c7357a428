//! The answers, by trying every instance on the evaluator.

use std::collections::BTreeMap;

use kodkod_core::{Atom, Instance, Problem, TupleSet};

use crate::problems::{Case, Unknown};

/// Long enough to tell apart any two lassos of three states.
const UNROLLED: usize = 8;

/// For each unknown, its value in the first few states.
pub(crate) type Trace = Vec<Vec<TupleSet>>;

pub(crate) fn trace_of(case: &Case, instance: &Instance) -> Trace {
    let values = |unknown: &Unknown| {
        let positions = 0..if unknown.relation.varies() { UNROLLED } else { 1 };
        positions.map(|at| instance.tuples(&unknown.relation, at).unwrap().clone()).collect()
    };
    case.unknowns.iter().map(values).collect()
}

/// Each trace that meets the constraints of `problem`, with the fewest states that it can be written in.
pub(crate) fn all_traces(case: &Case, problem: &Problem) -> BTreeMap<Trace, usize> {
    let mut traces = BTreeMap::new();
    for states in problem.steps.min()..=problem.steps.max() {
        let copies = |unknown: &Unknown| if unknown.relation.varies() { states } else { 1 };
        let count: usize =
            case.unknowns.iter().map(|unknown| unknown.values.len().pow(copies(unknown) as u32)).product();
        for (loop_start, mut code) in (0..states).flat_map(|start| (0..count).map(move |code| (start, code))) {
            let mut instance = Instance::new(problem.bounds.universe().clone(), problem.bitwidth, states, loop_start);
            instance.set_integers(problem.integers);
            for unknown in &case.unknowns {
                let next_value = |_| {
                    let value = unknown.values[code % unknown.values.len()].clone();
                    code /= unknown.values.len();
                    value
                };
                instance.set(&unknown.relation, (0..copies(unknown)).map(next_value));
            }
            if problem.constraints.iter().all(|constraint| instance.holds(constraint, 0).unwrap()) {
                traces.entry(trace_of(case, &instance)).or_insert(states);
            }
        }
    }
    traces
}

/// The least of the traces that permuting the interchangeable atoms makes of `trace`.
pub(crate) fn orbit_leader(case: &Case, trace: &Trace) -> Trace {
    let permuted = |order: Vec<Atom>| {
        let image =
            |atom: &Atom| case.interchangeable.iter().position(|own| own == atom).map_or(*atom, |place| order[place]);
        let map = |set: &TupleSet| {
            TupleSet::from_tuples(set.arity(), set.iter().map(|t| t.iter().map(image).collect::<Vec<_>>()))
        };
        trace.iter().map(|values| values.iter().map(|set| map(set).unwrap()).collect()).collect()
    };
    permutations(&case.interchangeable).into_iter().map(permuted).min().unwrap()
}

fn permutations(atoms: &[Atom]) -> Vec<Vec<Atom>> {
    let Some((&first, rest)) = atoms.split_first() else { return vec![Vec::new()] };
    let insertions =
        |order: Vec<Atom>| (0..=order.len()).map(move |place| [&order[..place], &[first], &order[place..]].concat());
    permutations(rest).into_iter().flat_map(insertions).collect()
}
