//! From normal form to a circuit: relations become matrices of inputs, and formulas become bits.

mod cache;
mod coded;
mod decode;
mod exprs;
mod forecast;
mod formulas;
mod leaves;
mod numbers;
mod sets;
mod subsets;
mod symmetry;
mod time;

use std::rc::Rc;

use kodkod_circuit::{Bit, BlockId, Calculator, Circuit, Integers, Stop};
use rustc_hash::FxHashMap;

use self::cache::Caches;
use self::forecast::Forecast;
use self::leaves::{Leaf, Leaves, by_difficulty};
use self::sets::{Algebra, Packing};
use self::symmetry::Symmetry;
pub(crate) use self::symmetry::interchangeable_atoms;
use self::time::{Lasso, Time};
use crate::logic::{Interner, Term};
use crate::model::Bound;
use crate::prepare::{Conjunct, NormalForm, Skolem};
use crate::{Atom, Bounds, Error, Optimisation, Options, Problem, Relation, Universe, Variable};

/// What a quantified variable stands for.
#[derive(Clone)]
enum Binding {
    Atom(Atom),
    /// Any subset of a bound. The number tells this binding from all others.
    Subset(u32, Rc<Leaf>),
}

/// A problem as a circuit, which grows as constraints, states and questions are added.
pub(crate) struct Translator {
    circuit: Circuit,
    universe: Universe,
    packing: Packing,
    bitwidth: u32,
    integers: Integers,
    options: Options,
    has_started: bool,
    /// Why some constraints were only half translated.
    failure: Option<Error>,
    interner: Interner,
    leaves: Leaves,
    conjuncts: Vec<Conjunct>,
    skolems: Vec<Skolem>,
    symmetry: Symmetry,
    lasso: Lasso,
    bindings: Vec<(Variable, Binding)>,
    forecast: Forecast,
    caches: Caches,
    block_variables: FxHashMap<BlockId, Vec<(Variable, Rc<Leaf>)>>,
    /// Bits that must hold and that the search has not been given yet.
    facts: Vec<Bit>,
    /// For each constraint, the gates that it has taken so far.
    gates_by_constraint: Vec<usize>,
}

impl Translator {
    pub(crate) fn new(problem: &Problem, options: &Options, stop: Stop) -> Result<Translator, Error> {
        if problem.bitwidth > 32 {
            return Err(Error::Limit(format!("a bitwidth of {} is over the limit of 32", problem.bitwidth)));
        }
        let universe = problem.bounds.universe().clone();
        if universe.int_intervals().any(|(low, high)| i32::try_from(low).and(i32::try_from(high)).is_err()) {
            return Err(Error::Limit("an atom stands for an integer beyond the limit of 32 bits".to_owned()));
        }
        Ok(Translator {
            circuit: Circuit::new(&options.for_circuit(), stop),
            packing: Packing::new(universe.len()),
            universe,
            bitwidth: problem.bitwidth,
            integers: problem.integers,
            options: options.clone(),
            has_started: false,
            failure: None,
            interner: Interner::default(),
            leaves: Leaves::default(),
            conjuncts: Vec::new(),
            skolems: Vec::new(),
            symmetry: Symmetry::default(),
            lasso: Lasso::default(),
            bindings: Vec::new(),
            forecast: Forecast::default(),
            caches: Caches::default(),
            block_variables: FxHashMap::default(),
            facts: Vec::new(),
            gates_by_constraint: Vec::new(),
        })
    }

    /// Translates the relations from the `first_new` on, and constraints, apart from what depends on the trace's length.
    pub(crate) fn take_on(&mut self, bounds: &Bounds, first_new: usize, normal: NormalForm) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)?;
        self.circuit.status()?;
        let NormalForm { mut conjuncts, skolems, objectives } = normal;
        for conjunct in &mut conjuncts {
            conjunct.term = self.interner.intern(&conjunct.term);
        }
        let new_bounds: Vec<Bound> =
            bounds.entries()[first_new..].iter().cloned().chain(skolems.iter().map(Skolem::bounds)).collect();
        self.skolems.extend(skolems);
        self.conjuncts.extend_from_slice(&conjuncts);
        let result = if std::mem::replace(&mut self.has_started, true) {
            self.create_leaves(&new_bounds, &conjuncts, &FxHashMap::default())
                .and_then(|()| self.assert_in_first_state(&conjuncts))
        } else {
            let orders = self.find_symmetry(bounds, !objectives.is_empty());
            self.create_leaves(&new_bounds, &conjuncts, &orders).and_then(|()| self.start(&conjuncts))
        };
        // With constraints half translated, no later answer could be trusted.
        result.inspect_err(|error| self.failure = Some(error.clone()))
    }

    /// Only before the search has seen any input may symmetry breaking and propagation replace inputs.
    fn start(&mut self, conjuncts: &[Conjunct]) -> Result<(), Error> {
        let [listings, simple, other] = by_difficulty(conjuncts);
        self.assert_and_propagate(&listings)?;
        self.break_symmetry_directly()?;
        self.assert_and_propagate(&simple)?;
        self.assert_in_first_state(&other)
    }

    fn assert_in_first_state(&mut self, conjuncts: &[Conjunct]) -> Result<(), Error> {
        for conjunct in conjuncts.iter().filter(|conjunct| !conjunct.term.traits().sees_loop) {
            let fact = self.conjunct(conjunct, Time::FIRST)?;
            self.facts.push(fact);
        }
        Ok(())
    }

    fn conjunct(&mut self, conjunct: &Conjunct, time: Time) -> Result<Bit, Error> {
        let before = self.circuit.gate_count();
        let bit = self.formula(&conjunct.term, time);
        self.gates_by_constraint.resize(self.gates_by_constraint.len().max(conjunct.origin + 1), 0);
        let gates = &mut self.gates_by_constraint[conjunct.origin];
        // A constraint that is too large by itself counts as the largest, however few gates it got to.
        let is_too_large = matches!(bit, Err(Error::Limit(_))) && self.circuit.status().is_ok();
        *gates = if is_too_large { usize::MAX } else { gates.saturating_add(self.circuit.gate_count() - before + 1) };
        self.circuit.status()?;
        bit
    }

    /// A closed formula, in the first state of a trace of the current length.
    pub(crate) fn condition(&mut self, formula: &Term) -> Result<Bit, Error> {
        let formula = self.interner.intern(formula);
        self.formula(&formula, Time::FIRST)
    }

    /// The facts that have come up since the last call.
    pub(crate) fn take_facts(&mut self) -> Vec<Bit> {
        std::mem::take(&mut self.facts)
    }

    pub(crate) fn conjuncts(&self) -> &[Conjunct] {
        &self.conjuncts
    }

    /// The position of the constraint that has taken the most gates.
    pub(crate) fn largest_constraint(&self) -> Option<usize> {
        (0..self.gates_by_constraint.len()).rev().max_by_key(|&origin| self.gates_by_constraint[origin])
    }

    /// The relation with the most undecided tuples.
    pub(crate) fn largest_relation(&self) -> Option<Relation> {
        self.leaves.largest()
    }

    /// The gates so far.
    pub(crate) fn circuit(&mut self) -> &mut Circuit {
        &mut self.circuit
    }

    /// The same, to read.
    pub(crate) fn gates(&self) -> &Circuit {
        &self.circuit
    }

    fn sets(&mut self) -> Algebra<'_> {
        Algebra {
            circuit: &mut self.circuit,
            packing: self.packing,
            is_lazy: self.options.uses(Optimisation::LazySets),
        }
    }

    fn numbers(&mut self) -> Calculator<'_> {
        Calculator {
            circuit: &mut self.circuit,
            bitwidth: self.bitwidth,
            integers: self.integers,
            unary: self.options.uses(Optimisation::UnaryNumbers),
        }
    }

    fn binding(&self, variable: &Variable) -> &Binding {
        let found = self.bindings.iter().rev().find(|(bound, _)| bound == variable);
        &found.expect("terms are checked to be closed").1
    }

    /// Calls `visit` with the `place`-th variable of `binder` bound to each atom that its bound may hold, and with the
    /// bit that says it does, for as long as `visit` returns true.
    fn for_each_atom(
        &mut self,
        binder: &Term,
        place: usize,
        time: Time,
        mut visit: impl FnMut(&mut Self, Atom, Bit) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let variable = &binder.op().binds()[place];
        let bound = self.set(binder.arg(place), time)?;
        let bound = self.sets().matrix(&bound)?;
        self.forecast.enter(binder, place, bound.len(), &self.circuit);
        let mut visit_all = || {
            for (key, is_in) in bound.cells() {
                self.circuit.spend(8)?;
                let atom = Atom(key as u32);
                self.bindings.push((variable.clone(), Binding::Atom(atom)));
                let goes_on = visit(self, atom, is_in);
                self.bindings.pop();
                if !goes_on? {
                    break;
                }
                self.forecast.finish_case(&mut self.circuit)?;
            }
            Ok(())
        };
        let result = visit_all();
        self.forecast.leave();
        result
    }
}
