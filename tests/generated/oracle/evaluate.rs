//! The value of a term at a position of a trace.

use std::rc::Rc;

use super::sets::{self, Atom, Set};
use super::states::State;
use super::{Oracle, TooLarge, Trace};
use crate::tree::{Bound, Term, Variables};

/// How often the loop is unrolled. After as many laps as past operators are nested, each lap is like the last.
const LAPS: usize = 3;
/// A product or closure of larger sets would take too long.
const LARGEST_SET: usize = 300;
const TUPLES_PER_FUEL: usize = 8;

#[derive(Clone)]
pub(super) struct Context<'a> {
    pub oracle: &'a Oracle<'a>,
    trace: &'a Trace,
    position: usize,
    innermost: Option<Rc<Binding<'a>>>,
}

struct Binding<'a> {
    name: &'a str,
    meaning: Meaning<'a>,
    outer: Option<Rc<Binding<'a>>>,
}

enum Meaning<'a> {
    Value(Set),
    /// An argument or the value of a `let`, which is evaluated at the position where it is used.
    Substitute(&'a Term, Context<'a>),
}

impl<'a> Context<'a> {
    pub(super) fn new(oracle: &'a Oracle<'a>, trace: &'a Trace) -> Self {
        Context { oracle, trace, position: 0, innermost: None }
    }

    pub(super) fn holds(&self, formula: &'a Term) -> Result<bool, TooLarge> {
        self.spend_fuel()?;
        Ok(match formula {
            Term::Prefix("not", operand) => !self.holds(operand)?,
            Term::Prefix("after", operand) => self.next().holds(operand)?,
            Term::Prefix("before", operand) => self.position > 0 && self.at(self.position - 1).holds(operand)?,
            Term::Prefix("eventually", goal) => self.reaches(self.future(), None, goal, true)?,
            Term::Prefix("always", goal) => !self.reaches(self.future(), None, goal, false)?,
            Term::Prefix("once", goal) => self.reaches(self.past(), None, goal, true)?,
            Term::Prefix("historically", goal) => !self.reaches(self.past(), None, goal, false)?,
            Term::Prefix(multiplicity, operand) => sets::allows(multiplicity, self.set(operand)?.len()),
            Term::Infix(left, operator, right) => self.infix_holds(left, operator, right)?,
            Term::If(parts) => self.holds(self.branch(parts)?)?,
            Term::Let(name, value, body) => self.with_substitute(name, value).holds(body)?,
            Term::Within(relation, bound) => self.is_within(&self.set(relation)?, bound)?,
            Term::Binder(quantifier, variables, body) => {
                let bindings = self.bindings(variables)?;
                let count =
                    bindings.iter().map(|(inner, _)| inner.holds(body).map(usize::from)).sum::<Result<_, _>>()?;
                if *quantifier == "all" { count == bindings.len() } else { sets::allows(quantifier, count) }
            }
            Term::Call(name, arguments) => match self.enter(name, arguments) {
                Some((inner, body)) => inner.holds(body)?,
                None => self.library_pred(name, &self.set(&arguments[0])?, &self.set(&arguments[1])?),
            },
            _ => unreachable!("{formula} is not a formula"),
        })
    }

    fn infix_holds(&self, left: &'a Term, operator: &str, right: &'a Term) -> Result<bool, TooLarge> {
        Ok(match operator {
            "and" => self.holds(left)? && self.holds(right)?,
            "or" => self.holds(left)? || self.holds(right)?,
            "=>" => !self.holds(left)? || self.holds(right)?,
            "iff" => self.holds(left)? == self.holds(right)?,
            "until" => self.reaches(self.future(), Some(left), right, true)?,
            "releases" => !self.reaches(self.future(), Some(left), right, false)?,
            "since" => self.reaches(self.past(), Some(left), right, true)?,
            "triggered" => !self.reaches(self.past(), Some(left), right, false)?,
            "=" => self.are_equal(left, right)?,
            "!=" => !self.are_equal(left, right)?,
            "in" => self.set(left)?.is_subset(&self.set(right)?),
            "not in" => !self.set(left)?.is_subset(&self.set(right)?),
            "<" => self.number(left)? < self.number(right)?,
            ">" => self.number(left)? > self.number(right)?,
            "=<" => self.number(left)? <= self.number(right)?,
            ">=" => self.number(left)? >= self.number(right)?,
            _ => unreachable!("`{operator}` makes no formula"),
        })
    }

    /// Whether `goal` has the value `truth` at one of the positions, and `meanwhile` has it at all before that one.
    fn reaches(
        &self,
        positions: Vec<usize>,
        meanwhile: Option<&'a Term>,
        goal: &'a Term,
        truth: bool,
    ) -> Result<bool, TooLarge> {
        for there in positions.into_iter().map(|position| self.at(position)) {
            if there.holds(goal)? == truth {
                return Ok(true);
            }
            if meanwhile.map(|formula| there.holds(formula)).transpose()? == Some(!truth) {
                break;
            }
        }
        Ok(false)
    }

    pub(super) fn set(&self, term: &'a Term) -> Result<Set, TooLarge> {
        let set = self.compute_set(term)?;
        if set.len() > LARGEST_SET {
            return Err(TooLarge);
        }
        (0..=set.len() / TUPLES_PER_FUEL).try_for_each(|_| self.spend_fuel())?;
        Ok(set)
    }

    fn compute_set(&self, term: &'a Term) -> Result<Set, TooLarge> {
        Ok(match term {
            Term::Name(name) | Term::Overloaded { field: name, .. } => self.look_up(name)?,
            Term::Next(operand) => self.next().set(operand)?,
            Term::If(parts) => self.set(self.branch(parts)?)?,
            _ if self.computes_number(term) => self.oracle.atom_of(self.number(term)?),
            Term::Prefix("~", operand) => sets::transpose(&self.set(operand)?),
            Term::Prefix("^", operand) => sets::closure(&self.set(operand)?),
            Term::Prefix("*", operand) => &sets::closure(&self.set(operand)?) | &self.look_up("iden")?,
            Term::Infix(left, operator, right) => combine(&self.set(left)?, operator, &self.set(right)?),
            Term::Binder("{}", variables, body) => {
                let keep = |(inner, tuple): (Self, _)| inner.holds(body).map(|yes| yes.then_some(tuple)).transpose();
                self.bindings(variables)?.into_iter().filter_map(keep).collect::<Result<_, _>>()?
            }
            Term::Call(name, arguments) => match self.enter(name, arguments) {
                Some((inner, body)) => inner.set(body)?,
                None => self.library_fun(name, &self.set(&arguments[0])?),
            },
            _ => unreachable!("{term} is not a relation"),
        })
    }

    /// Two numbers are compared as such, whether or not they have atoms.
    fn are_equal(&self, left: &'a Term, right: &'a Term) -> Result<bool, TooLarge> {
        if self.oracle.model.arithmetic.is_exact && self.is_number(left)? && self.is_number(right)? {
            return Ok(self.number(left)? == self.number(right)?);
        }
        Ok(self.set(left)? == self.set(right)?)
    }

    /// What a name stands for, if that is an argument or the value of a `let`.
    pub(super) fn substitute(&self, name: &str) -> Option<(Self, &'a Term)> {
        match self.meaning(name)? {
            Meaning::Substitute(term, context) => Some((context.at(self.position), term)),
            Meaning::Value(_) => None,
        }
    }

    fn meaning(&self, name: &str) -> Option<&Meaning<'a>> {
        let mut bindings = std::iter::successors(self.innermost.as_deref(), |binding| binding.outer.as_deref());
        bindings.find(|binding| binding.name == name).map(|binding| &binding.meaning)
    }

    pub(super) fn branch(&self, [condition, then, otherwise]: &'a [Term; 3]) -> Result<&'a Term, TooLarge> {
        Ok(if self.holds(condition)? { then } else { otherwise })
    }

    /// Each way to bind the variables, with their atoms in a row.
    pub(super) fn bindings(&self, variables: &'a Variables) -> Result<Vec<(Self, Vec<Atom>)>, TooLarge> {
        let values = self.values_within(&variables.bound, &self.upper(&variables.bound)?)?;
        let mut bindings = vec![(self.clone(), Vec::new())];
        for name in &variables.names {
            let mut longer = Vec::new();
            for (context, row) in &bindings {
                for value in &values {
                    self.spend_fuel()?;
                    if !variables.disjoint || value.iter().all(|atom| !row.contains(&atom[0])) {
                        let row = row.iter().chain(value.iter().flatten()).copied().collect();
                        longer.push((context.with_value(name, value.clone()), row));
                    }
                }
            }
            bindings = longer;
        }
        Ok(bindings)
    }

    /// The parts of `upper` that have the multiplicities of `bound`.
    pub(super) fn values_within(&self, bound: &'a Bound, upper: &Set) -> Result<Vec<Set>, TooLarge> {
        match bound {
            Bound::Set("one", _) => Ok(sets::singletons(upper).collect()),
            Bound::Set("lone", _) => Ok(sets::singletons(upper).chain([Set::new()]).collect()),
            _ => {
                let keep = |value| self.is_within(&value, bound).map(|yes| yes.then_some(value)).transpose();
                sets::subsets(upper)?.into_iter().filter_map(keep).collect()
            }
        }
    }

    pub(super) fn upper(&self, bound: &'a Bound) -> Result<Set, TooLarge> {
        Ok(match bound {
            Bound::Set(_, set) => self.set(set)?,
            Bound::Arrow(from, _, _, to) => sets::product(&self.set(from)?, &self.set(to)?),
            Bound::Sequence(elements) => sets::product(&self.oracle.sequence_indices(), &self.set(elements)?),
        })
    }

    pub(super) fn is_within(&self, value: &Set, bound: &'a Bound) -> Result<bool, TooLarge> {
        let is_counted_right = match bound {
            Bound::Set(multiplicity, _) => sets::allows(multiplicity, value.len()),
            Bound::Arrow(from, sources, targets, to) => {
                sets::maps_each(value, &self.set(from)?, targets)
                    && sets::maps_each(&sets::transpose(value), &self.set(to)?, sources)
            }
            Bound::Sequence(_) => value.iter().zip(0..).all(|(entry, index)| entry[0] == index),
        };
        Ok(is_counted_right && value.is_subset(&self.upper(bound)?))
    }

    /// The body of the model's own definition of this name, and its context.
    pub(super) fn enter(&self, name: &str, arguments: &'a [Term]) -> Option<(Self, &'a Term)> {
        let definition = self.oracle.model.definitions.iter().find(|definition| definition.name == name)?;
        let outside = Context { innermost: None, ..self.clone() };
        Some((outside.with(&definition.parameter, Meaning::Substitute(&arguments[0], self.clone())), &definition.body))
    }

    fn look_up(&self, name: &str) -> Result<Set, TooLarge> {
        match self.meaning(name) {
            Some(Meaning::Value(value)) => Ok(value.clone()),
            Some(Meaning::Substitute(term, context)) => context.at(self.position).set(term),
            None => Ok(match self.state().get(name.trim_start_matches('@')) {
                Some(value) => Set::clone(value),
                None => self.library_constant(name),
            }),
        }
    }

    pub(super) fn with_value(&self, name: &'a str, value: Set) -> Self {
        self.with(name, Meaning::Value(value))
    }

    fn with_substitute(&self, name: &'a str, term: &'a Term) -> Self {
        self.with(name, Meaning::Substitute(term, self.clone()))
    }

    fn with(&self, name: &'a str, meaning: Meaning<'a>) -> Self {
        Context { innermost: Some(Rc::new(Binding { name, meaning, outer: self.innermost.clone() })), ..*self }
    }

    pub(super) fn state(&self) -> &'a State {
        self.trace.at(self.position)
    }

    fn period(&self) -> usize {
        self.trace.states.len() - self.trace.loop_start
    }

    fn at(&self, position: usize) -> Self {
        Context { position, ..self.clone() }
    }

    pub(super) fn next(&self) -> Self {
        self.at(self.position + 1)
    }

    fn future(&self) -> Vec<usize> {
        let settled = self.trace.states.len() + LAPS * self.period();
        (self.position..settled.max(self.position + self.period())).collect()
    }

    fn past(&self) -> Vec<usize> {
        (0..=self.position).rev().collect()
    }

    pub(super) fn spend_fuel(&self) -> Result<(), TooLarge> {
        self.oracle.fuel.set(self.oracle.fuel.get().checked_sub(1).ok_or(TooLarge)?);
        Ok(())
    }
}

fn combine(left: &Set, operator: &str, right: &Set) -> Set {
    match operator {
        "+" => left | right,
        "-" => left - right,
        "&" => left & right,
        "." => sets::join(left, right),
        "->" => sets::product(left, right),
        "<:" => sets::filter(right, |tuple| left.contains(&tuple[..1])),
        ":>" => sets::filter(left, |tuple| right.contains(&tuple[tuple.len() - 1..])),
        "++" => &sets::filter(left, |old| right.iter().all(|new| new[0] != old[0])) | right,
        _ => unreachable!("`{operator}` makes no relation"),
    }
}
