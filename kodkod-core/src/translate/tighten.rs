//! Upper bounds: those declared, narrowed by the inclusions and equations among the constraints.
//!
//! A tuple is dropped only if some constraint rules it out, and that constraint is still translated.

use kodkod_circuit::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::encoder::Encoder;
use super::leaves::Leaves;
use super::sets::Set;
use crate::error::Error;
use crate::logic::{Expr, Op, Relation, Term, TermMap, Variable};
use crate::model::{Bound, TupleSet, Upper};
use crate::options::Optimisation;
use crate::prepare::Conjunct;

/// Past this many possible edges, a closure is taken to hold anything.
const MAX_ESTIMATED_EDGES: usize = 1 << 20;

/// The values that symmetry breaking has chosen for some relations.
pub(super) type FixedValues = FxHashMap<Relation, TupleSet>;

/// For each of `bounds`, a constant set of the tuples that it may hold. `leaves` has the relations declared before.
pub(super) fn upper_bounds(
    encoder: &mut Encoder,
    leaves: &mut Leaves,
    bounds: &[Bound],
    conjuncts: &[Conjunct],
    fixed: &FixedValues,
) -> Result<Vec<Set>, Error> {
    let is_on = encoder.options.uses(Optimisation::Tightening);
    let limits = if is_on { lasting_inclusions(conjuncts) } else { FxHashMap::default() };
    let mut tightener = Tightener {
        encoder,
        leaves,
        bounds: bounds.iter().map(|bound| (&bound.relation, bound)).collect(),
        fixed,
        uppers: FxHashMap::default(),
        visiting: FxHashSet::default(),
        variables: Vec::new(),
        closed_terms: TermMap::default(),
    };
    let mut uppers = Vec::new();
    for bound in bounds {
        let limits = limits.get(&bound.relation).map_or(&[][..], Vec::as_slice);
        match tightener.tighten(bound, limits) {
            Ok(upper) => uppers.push(upper),
            Err(error) => {
                // If the bound is too large even to work out, its relation is the one to blame.
                leaves.note_size(&bound.relation, usize::MAX);
                return Err(error);
            }
        }
    }
    Ok(uppers)
}

/// `relation in within`, or `rows.relation in within`.
pub(super) struct Inclusion {
    relation: Relation,
    rows: Option<Relation>,
    within: Term,
}

impl Inclusion {
    /// `part in within`, if `part` has one of those forms.
    fn new(part: &Term, within: &Term) -> Option<Inclusion> {
        let (rows, whole) = match (part.op(), part.args()) {
            (Op::Join, [rows, whole]) if rows.arity() == 1 && whole.arity() > 1 => (Some(rows.as_relation()?), whole),
            _ => (None, part),
        };
        Some(Inclusion { relation: whole.as_relation()?.clone(), rows: rows.cloned(), within: within.clone() })
    }
}

/// The inclusions that a formula states outright.
pub(super) fn inclusions(formula: &Term) -> Vec<Inclusion> {
    match (formula.op(), formula.args()) {
        (Op::Subset, [a, b]) => Vec::from_iter(Inclusion::new(a, b)),
        (Op::Equal, [a, b]) => [Inclusion::new(a, b), Inclusion::new(b, a)].into_iter().flatten().collect(),
        (Op::Not, [some]) if *some.op() == Op::AtLeast(1) => {
            let empty = some.arg(0);
            Vec::from_iter(Inclusion::new(empty, &Expr::none(empty.arity()).0))
        }
        _ => Vec::new(),
    }
}

/// By relation, the inclusions that hold of it in every state.
fn lasting_inclusions(conjuncts: &[Conjunct]) -> FxHashMap<Relation, Vec<Inclusion>> {
    let mut lasting = FxHashMap::<Relation, Vec<Inclusion>>::default();
    for conjunct in conjuncts {
        for inclusion in inclusions(&conjunct.term) {
            if conjunct.holds_in_every_state() || !inclusion.relation.varies() {
                lasting.entry(inclusion.relation.clone()).or_default().push(inclusion);
            }
        }
    }
    lasting
}

struct Tightener<'a> {
    encoder: &'a mut Encoder,
    leaves: &'a Leaves,
    /// Those of the new relations.
    bounds: FxHashMap<&'a Relation, &'a Bound>,
    fixed: &'a FixedValues,
    /// The narrowest bound so far for each relation that has come up.
    uppers: FxHashMap<Relation, Set>,
    /// The relations whose declared bounds are being worked out.
    visiting: FxHashSet<Relation>,
    /// The variables of the comprehensions around a term, with the atoms that each may be.
    variables: Vec<(Variable, Set)>,
    closed_terms: TermMap<Set>,
}

impl Tightener<'_> {
    fn tighten(&mut self, bound: &Bound, limits: &[Inclusion]) -> Result<Set, Error> {
        let arity = bound.relation.arity();
        let mut upper = self.declared(bound)?;
        if !bound.is_exact() {
            upper = self.narrow(upper, arity, limits)?;
        }
        if !limits.is_empty() {
            let mut sets = self.encoder.sets();
            upper = sets.union(arity, vec![upper, sets.constant(&bound.lower)])?;
        }
        self.uppers.insert(bound.relation.clone(), upper.clone());
        Ok(upper)
    }

    fn narrow(&mut self, mut upper: Set, arity: usize, limits: &[Inclusion]) -> Result<Set, Error> {
        // The first atoms of the rows that have a limit of their own, and what those rows may hold.
        let mut listed_atoms = Vec::new();
        let mut listed_rows = Vec::new();
        for limit in limits {
            let within = match self.estimate(&limit.within) {
                Err(Error::Limit(_)) => continue,
                estimate => estimate?,
            };
            let mut sets = self.encoder.sets();
            let Some(rows) = &limit.rows else {
                upper = sets.intersection(&upper, &within)?;
                continue;
            };
            if let Some(exact) = self.bounds.get(rows).filter(|rows| rows.is_exact()) {
                let atoms = sets.constant(&exact.lower);
                listed_rows.push(sets.product(&atoms, &within)?);
                listed_atoms.push(atoms);
            }
        }
        if listed_atoms.is_empty() {
            return Ok(upper);
        }
        let mut sets = self.encoder.sets();
        let atoms = sets.union(1, listed_atoms)?;
        let rows = sets.union(arity, listed_rows)?;
        let unlisted = sets.without_rows(&upper, &atoms)?;
        let listed = sets.intersection(&upper, &rows)?;
        sets.union(arity, vec![unlisted, listed])
    }

    fn declared(&mut self, bound: &Bound) -> Result<Set, Error> {
        let relation = &bound.relation;
        self.encoder.packing.check_arity(relation.arity())?;
        let mut upper = match &bound.upper {
            Upper::Listed(tuples) if !self.fixed.contains_key(relation) => {
                return Ok(self.encoder.sets().constant(tuples));
            }
            Upper::Listed(tuples) => self.encoder.sets().constant(tuples),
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
        let mut sets = self.encoder.sets();
        if let Some(value) = self.fixed.get(relation) {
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
            Set::Cells(self.leaves.upper_bound(relation)?)
        };
        self.uppers.insert(relation.clone(), upper.clone());
        Ok(upper)
    }

    /// All that `term` could hold in any state, as a constant set.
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
        self.encoder.packing.check_arity(term.arity())?;
        match (term.op(), term.args()) {
            (Op::Variable(variable), _) => {
                let found = self.variables.iter().rev().find(|(bound, _)| bound == variable);
                found.map(|(_, atoms)| atoms.clone()).ok_or_else(|| Error::FreeVariable(variable.clone()))
            }
            (Op::AtomOf | Op::BitsOf, _) => Ok(self.encoder.built_in(&Op::Ints)),
            (Op::Difference | Op::Next | Op::Incumbent | Op::AsIntegers, [first, ..]) => self.estimate(first),
            (Op::Override, parts) | (Op::IfElse, [_, parts @ ..]) => {
                let parts = parts.iter().map(|part| self.estimate(part)).collect::<Result<_, _>>()?;
                self.encoder.sets().union(term.arity(), parts)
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
                self.encoder.apply(term, &operands)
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
        self.encoder.sets().product(&first, &rest)
    }
}
