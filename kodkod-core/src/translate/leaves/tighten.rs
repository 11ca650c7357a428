//! Upper bounds: those declared, narrowed by the inclusions and equations among the constraints.
//!
//! A tuple is dropped only if some constraint rules it out, and that constraint is still translated.

use kodkod_circuit::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Op, Term, TermMap};
use crate::model::{Bound, Upper};
use crate::prepare::Conjunct;
use crate::translate::Translator;
use crate::translate::sets::Set;
use crate::{Error, Expr, Optimisation, Relation, TupleSet, Variable};

/// Past this many possible edges, a closure is taken to hold anything.
const MAX_ESTIMATED_EDGES: usize = 1 << 20;

/// A relation, or its rows for some atoms, lies within a term.
pub(super) struct Inclusion {
    relation: Relation,
    rows: Option<Term>,
    within: Term,
}

/// The inclusions that a formula states outright.
pub(super) fn inclusions(formula: &Term) -> Vec<Inclusion> {
    let inclusion = |part: &Term, within: &Term| {
        let (rows, whole) = if *part.op() == Op::Join { (Some(part.arg(0)), part.arg(1)) } else { (None, part) };
        if rows.is_some_and(|rows| rows.arity() > 1 || rows.as_relation().is_none() || whole.arity() == 1) {
            return None;
        }
        Some(Inclusion { relation: whole.as_relation()?.clone(), rows: rows.cloned(), within: within.clone() })
    };
    match (formula.op(), formula.args()) {
        (Op::Subset, [a, b]) => Vec::from_iter(inclusion(a, b)),
        (Op::Equal, [a, b]) => inclusion(a, b).into_iter().chain(inclusion(b, a)).collect(),
        (Op::Not, [some]) if *some.op() == Op::AtLeast(1) => {
            Vec::from_iter(inclusion(some.arg(0), &Expr::none(some.arg(0).arity()).0))
        }
        _ => Vec::new(),
    }
}

/// Works out, as a constant set, all that a term could hold in any state.
struct Estimator<'a> {
    translator: &'a mut Translator,
    bounds: FxHashMap<&'a Relation, &'a Bound>,
    settled: &'a FxHashMap<Relation, TupleSet>,
    uppers: FxHashMap<Relation, Set>,
    visiting: FxHashSet<Relation>,
    variables: Vec<(Variable, Set)>,
    closed_terms: TermMap<Set>,
}

impl Translator {
    /// For each of `bounds`, a constant set of the tuples that it may hold.
    pub(super) fn upper_bounds(
        &mut self,
        bounds: &[Bound],
        conjuncts: &[Conjunct],
        settled: &FxHashMap<Relation, TupleSet>,
    ) -> Result<Vec<Set>, Error> {
        let mut limits = FxHashMap::<Relation, Vec<Inclusion>>::default();
        for conjunct in conjuncts.iter().filter(|_| self.options.uses(Optimisation::Tightening)) {
            let lasting = |inclusion: &Inclusion| conjunct.holds_in_every_state() || !inclusion.relation.varies();
            for inclusion in inclusions(&conjunct.term).into_iter().filter(lasting) {
                limits.entry(inclusion.relation.clone()).or_default().push(inclusion);
            }
        }
        let (uppers, visiting, variables, closed_terms) = Default::default();
        let by_relation = bounds.iter().map(|bound| (&bound.relation, bound)).collect();
        let mut estimator =
            Estimator { translator: self, bounds: by_relation, settled, uppers, visiting, variables, closed_terms };
        let tighten = |bound: &Bound| {
            let upper = estimator.tighten(bound, limits.get(&bound.relation).map_or(&[], Vec::as_slice));
            // If the bound is too large even to work out, its relation is the one to blame.
            upper.inspect_err(|_| estimator.translator.leaves.note_size(&bound.relation, usize::MAX))
        };
        bounds.iter().map(tighten).collect()
    }
}

impl Estimator<'_> {
    fn tighten(&mut self, bound: &Bound, limits: &[Inclusion]) -> Result<Set, Error> {
        let (mut upper, arity) = (self.declared(bound)?, bound.relation.arity());
        let (mut listed_atoms, mut listed_rows) = (Vec::new(), Vec::new());
        for limit in limits.iter().filter(|_| !bound.is_exact()) {
            let within = match self.estimate(&limit.within) {
                Err(Error::Limit(_)) => continue,
                estimate => estimate?,
            };
            let Some(rows) = &limit.rows else {
                upper = self.translator.sets().intersection(&upper, &within)?;
                continue;
            };
            if let Some(exact) =
                rows.as_relation().and_then(|rows| self.bounds.get(rows)).filter(|rows| rows.is_exact())
            {
                let atoms = self.translator.sets().constant(&exact.lower);
                listed_rows.push(self.translator.sets().product(&atoms, &within)?);
                listed_atoms.push(atoms);
            }
        }
        if !listed_atoms.is_empty() {
            let mut sets = self.translator.sets();
            let (atoms, rows) = (sets.union(1, listed_atoms)?, sets.union(arity, listed_rows)?);
            let parts = vec![sets.without_rows(&upper, &atoms)?, sets.intersection(&upper, &rows)?];
            upper = sets.union(arity, parts)?;
        }
        if !limits.is_empty() {
            let parts = vec![upper, self.translator.sets().constant(&bound.lower)];
            upper = self.translator.sets().union(arity, parts)?;
        }
        self.uppers.insert(bound.relation.clone(), upper.clone());
        Ok(upper)
    }

    fn declared(&mut self, bound: &Bound) -> Result<Set, Error> {
        let relation = &bound.relation;
        self.translator.packing.check_arity(relation.arity())?;
        let mut upper = match &bound.upper {
            Upper::Listed(tuples) if !self.settled.contains_key(relation) => {
                return Ok(self.translator.sets().constant(tuples));
            }
            Upper::Listed(tuples) => self.translator.sets().constant(tuples),
            Upper::Within(within) => {
                within.0.validate()?;
                if !self.visiting.insert(relation.clone()) {
                    return Err(Error::Bounds(format!("the bound of {relation:?} depends on itself")));
                }
                // Bounds may refer to each other in a chain of any length.
                let estimate = with_stack(within.0.traits().depth, || self.estimate(&within.0));
                self.visiting.remove(relation);
                estimate?
            }
        };
        let mut sets = self.translator.sets();
        if let Some(value) = self.settled.get(relation) {
            upper = sets.intersection(&upper, &sets.constant(value))?;
        }
        sets.union(relation.arity(), vec![upper, sets.constant(&bound.lower)])
    }

    fn relation(&mut self, relation: &Relation) -> Result<Set, Error> {
        if let Some(upper) = self.uppers.get(relation) {
            return Ok(upper.clone());
        }
        let upper = if let Some(bound) = self.bounds.get(relation) {
            self.declared(bound)?
        } else {
            let leaves = &self.translator.leaves;
            let place = *leaves.places.get(relation).ok_or_else(|| Error::Unbounded(relation.clone()))?;
            Set::Cells(leaves.entries[place].template.upper.clone())
        };
        self.uppers.insert(relation.clone(), upper.clone());
        Ok(upper)
    }

    fn estimate(&mut self, term: &Term) -> Result<Set, Error> {
        if let Some(relation) = term.as_relation() {
            return self.relation(relation);
        }
        if let Some(known) = self.closed_terms.get(term) {
            return Ok(known.clone());
        }
        let estimate = self.new_estimate(term)?;
        if term.free().is_empty() {
            self.closed_terms.insert(term.clone(), estimate.clone());
        }
        Ok(estimate)
    }

    fn new_estimate(&mut self, term: &Term) -> Result<Set, Error> {
        self.translator.packing.check_arity(term.arity())?;
        match (term.op(), term.args()) {
            (Op::Variable(variable), _) => {
                let found = self.variables.iter().rev().find(|(bound, _)| bound == variable);
                found.map(|(_, atoms)| atoms.clone()).ok_or_else(|| Error::FreeVariable(variable.clone()))
            }
            (Op::AtomOf | Op::BitsOf, _) => Ok(self.translator.built_in(&Op::Ints)),
            (Op::Difference | Op::Next | Op::Incumbent | Op::AsIntegers, [first, ..]) => self.estimate(first),
            (Op::Override, parts) | (Op::IfElse, [_, parts @ ..]) => {
                let parts = parts.iter().map(|part| self.estimate(part)).collect::<Result<_, _>>()?;
                self.translator.sets().union(term.arity(), parts)
            }
            (Op::Comprehension(variables), bounds) => {
                let outer = self.variables.len();
                let product = self.product_of_bounds(variables, bounds);
                self.variables.truncate(outer);
                product
            }
            (op, operands) => {
                let operands = operands.iter().map(|operand| self.estimate(operand)).collect::<Result<Vec<_>, _>>()?;
                if *op == Op::Closure && operands[0].size() > MAX_ESTIMATED_EDGES {
                    return self.estimate(&Expr::univ().product(&Expr::univ()).0);
                }
                self.translator.apply(term, &operands)
            }
        }
    }

    fn product_of_bounds(&mut self, variables: &[Variable], bounds: &[Term]) -> Result<Set, Error> {
        let first = self.estimate(&bounds[0])?;
        if variables.len() == 1 {
            return Ok(first);
        }
        self.variables.push((variables[0].clone(), first.clone()));
        let rest = self.product_of_bounds(&variables[1..], &bounds[1..])?;
        self.translator.sets().product(&first, &rest)
    }
}
