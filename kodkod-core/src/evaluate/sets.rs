//! The values of expressions.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Evaluator, Tuples, VariableValue, every, some};
use crate::error::Error;
use crate::logic::{Op, Term};
use crate::model::{Atom, TupleSet};

/// The most tuples of a product that is listed in full.
const MAX_PRODUCT: usize = 100_000_000;
/// A union of more parts is a list of data, and is looked up as a whole.
const MAX_SEARCHED_PARTS: usize = 16;
/// How many levels of operators [`breadth`] looks at. It is asked often, so it must not walk a whole term.
const BREADTH_LEVELS: usize = 3;

impl Evaluator<'_> {
    pub(super) fn tuples(&mut self, term: &Term, at: usize) -> Result<Tuples, Error> {
        match term.op() {
            Op::Relation(relation) => {
                self.instance.shared_tuples(relation, at).cloned().ok_or_else(|| Error::Unbounded(relation.clone()))
            }
            Op::Listed(tuples) => Ok(tuples.clone()),
            Op::Variable(variable) => Ok(match self.value_of(variable) {
                VariableValue::Atom(atom) => TupleSet::from_atoms([*atom]).into(),
                VariableValue::Tuples(tuples) => tuples.clone(),
            }),
            _ => self.remembered(term, at, |memos| &mut memos.sets, Self::compute),
        }
    }

    fn compute(&mut self, term: &Term, at: usize) -> Result<Tuples, Error> {
        let universe = &self.instance.universe;
        let atoms: Vec<Atom> = match (term.op(), term.args()) {
            (Op::Univ, _) => universe.atoms().collect(),
            (Op::Iden, _) => universe.atoms().flat_map(|atom| [atom, atom]).collect(),
            (Op::Ints, _) => universe.atoms().filter(|&atom| universe.int_value(atom).is_some()).collect(),
            (Op::Empty(_) | Op::Union, parts) => {
                let parts = parts.iter().map(|part| self.tuples(part, at)).collect::<Result<Vec<_>, _>>()?;
                parts.iter().flat_map(|part| part.atoms()).copied().collect()
            }
            (Op::Intersection, [a, b]) if breadth(a) > breadth(b) => self.filter(b, a, true, at)?,
            (Op::Intersection, [a, b]) => self.filter(a, b, true, at)?,
            (Op::Difference, [a, b]) => self.filter(a, b, false, at)?,
            (Op::Override, [old, new]) => {
                let old = self.tuples(old, at)?;
                let new = self.tuples(new, at)?;
                let kept = old.iter().filter(|tuple| new.starting_with(&tuple[..1]).next().is_none());
                kept.chain(new.iter()).flatten().copied().collect()
            }
            (Op::Product, [a, b]) => {
                let a = self.tuples(a, at)?;
                let b = self.tuples(b, at)?;
                if a.len().saturating_mul(b.len()) > MAX_PRODUCT {
                    return Err(Error::Limit(format!(
                        "a product to evaluate is over the limit of {MAX_PRODUCT} tuples"
                    )));
                }
                self.spend(a.len() * b.len() * term.arity())?;
                return Ok(a.product(&b).into());
            }
            (Op::Join, [a, b]) => self.join(a, b, at)?,
            (Op::Transpose, [set]) => self.tuples(set, at)?.iter().flat_map(|pair| [pair[1], pair[0]]).collect(),
            (Op::Project(columns), [set]) => {
                let set = self.tuples(set, at)?;
                set.iter().flat_map(|tuple| columns.iter().map(|&column| tuple[column])).collect()
            }
            (Op::Closure, _) => self.paths(term, at)?.pairs().flatten().collect(),
            (Op::Comprehension(_), _) => self.comprehend(term, &mut Vec::new(), at)?,
            (Op::AtomOf, [number]) => {
                let value = i64::try_from(self.number(number, at)?).ok();
                Vec::from_iter(value.and_then(|value| universe.int_atom(value)))
            }
            (Op::BitsOf, [number]) => {
                let value = self.number(number, at)?;
                let width = self.instance.bitwidth;
                let weight = |place: u32| if place + 1 == width { -1 << place } else { 1 << place };
                (0..width)
                    .filter(|&place| value.bit(place.into()))
                    .filter_map(|place| universe.int_atom(weight(place)))
                    .collect()
            }
            (Op::IfElse, _) => return self.branch(term, at).and_then(|taken| self.tuples(taken, at)),
            (Op::Next, [operand]) => return self.tuples(operand, at + 1),
            (Op::Incumbent | Op::AsIntegers, [operand]) => return self.tuples(operand, at),
            (op, _) => return Err(Error::Internal(format!("{op:?} is not a set"))),
        };
        self.spend(atoms.len())?;
        Ok(Arc::new(TupleSet::from_flat(term.arity(), atoms)))
    }

    pub(super) fn is_subset(&mut self, a: &Term, b: &Term, at: usize) -> Result<bool, Error> {
        match self.atom_of(a) {
            Some(atom) => self.contains(b, &[atom], at),
            None => every(self.tuples(a, at)?.iter(), |tuple| self.contains(b, tuple, at)),
        }
    }

    /// Whether `term` holds `tuple`, without listing a product or a closure.
    pub(super) fn contains(&mut self, term: &Term, tuple: &[Atom], at: usize) -> Result<bool, Error> {
        Ok(match (term.op(), term.args()) {
            (Op::Relation(relation), _)
                if self.instance.tuples(relation, at).is_some_and(|set| set.contains(tuple)) =>
            {
                true
            }
            (Op::Univ, _) => true,
            (Op::Iden, _) => tuple[0] == tuple[1],
            (Op::Product, [front, back]) => {
                self.contains(front, &tuple[..front.arity()], at)?
                    && self.contains(back, &tuple[front.arity()..], at)?
            }
            (Op::Closure, _) => self.paths(term, at)?.connects(tuple[0], tuple[1]),
            (Op::Union, parts) if breadth(term) > 0 => some(parts, |part| self.contains(part, tuple, at))?,
            (Op::Intersection, [a, b]) if breadth(term) > 0 => {
                self.contains(a, tuple, at)? && self.contains(b, tuple, at)?
            }
            (Op::Difference, [a, b]) if breadth(term) > 0 => {
                self.contains(a, tuple, at)? && !self.contains(b, tuple, at)?
            }
            (Op::Join, [front, rest]) => match self.atom_of(front) {
                Some(atom) => {
                    let longer: SmallVec<[Atom; 4]> = [atom].iter().chain(tuple).copied().collect();
                    self.contains(rest, &longer, at)?
                }
                None => self.tuples(term, at)?.contains(tuple),
            },
            _ => self.tuples(term, at)?.contains(tuple),
        })
    }

    fn atom_of(&self, term: &Term) -> Option<Atom> {
        let Op::Variable(variable) = term.op() else { return None };
        if let VariableValue::Atom(atom) = self.value_of(variable) { Some(*atom) } else { None }
    }

    /// The tuples of `set` whose membership in `test` is as `wanted`, end to end.
    fn filter(&mut self, set: &Term, test: &Term, wanted: bool, at: usize) -> Result<Vec<Atom>, Error> {
        let mut atoms = Vec::new();
        for tuple in self.tuples(set, at)?.iter() {
            if self.contains(test, tuple, at)? == wanted {
                atoms.extend(tuple);
            }
        }
        Ok(atoms)
    }

    fn join(&mut self, left: &Term, right: &Term, at: usize) -> Result<Vec<Atom>, Error> {
        let mut atoms = Vec::new();
        match (left.op(), right.op()) {
            (_, Op::Closure) if left.arity() == 1 => {
                atoms = self.paths(right, at)?.reached_from(self.tuples(left, at)?.atoms())
            }
            (Op::Closure, _) if right.arity() == 1 => {
                atoms = self.paths(left, at)?.leading_to(self.tuples(right, at)?.atoms())
            }
            (_, Op::Union) if breadth(right) > 0 => {
                for part in right.args() {
                    atoms.extend(self.join(left, part, at)?);
                }
            }
            (Op::Union, _) if breadth(left) > 0 => {
                for part in left.args() {
                    atoms.extend(self.join(part, right, at)?);
                }
            }
            _ => {
                let left = self.tuples(left, at)?;
                let right = self.tuples(right, at)?;
                for tuple in left.iter() {
                    let (front, middle) = tuple.split_at(tuple.len() - 1);
                    let known = atoms.len();
                    for back in right.starting_with(middle) {
                        atoms.extend(front.iter().chain(&back[1..]));
                    }
                    self.spend(atoms.len() - known)?;
                }
            }
        }
        Ok(atoms)
    }

    /// The tuples that extend `prefix`, which has the atoms of the variables bound so far.
    fn comprehend(&mut self, term: &Term, prefix: &mut Vec<Atom>, at: usize) -> Result<Vec<Atom>, Error> {
        let operand = term.arg(prefix.len());
        let Some(variable) = term.op().binds().get(prefix.len()) else {
            return Ok(if self.holds(operand, at)? { prefix.clone() } else { Vec::new() });
        };
        let mut atoms = Vec::new();
        for &atom in self.tuples(operand, at)?.atoms() {
            prefix.push(atom);
            atoms.extend(self.with(variable, VariableValue::Atom(atom), |this| this.comprehend(term, prefix, at))?);
            prefix.pop();
        }
        Ok(atoms)
    }
}

/// A guess at how costly a term is to list, from its outer operators: 0 if it is no larger than what it is made of.
fn breadth(term: &Term) -> usize {
    fn within(term: &Term, levels: usize) -> usize {
        let parts = || term.args().iter().map(|part| within(part, levels - 1));
        match term.op() {
            Op::Product | Op::Closure => term.arity(),
            Op::Univ | Op::Iden => 1,
            _ if levels == 0 => 0,
            Op::Union if term.args().len() <= MAX_SEARCHED_PARTS => parts().max().unwrap_or(0),
            Op::Intersection => parts().min().unwrap_or(0),
            Op::Difference => within(term.arg(0), levels - 1),
            _ => 0,
        }
    }
    within(term, BREADTH_LEVELS)
}
