//! Grounding: the recursive walk that turns a formula into a bit, an expression into a set, and an integer term into a
//! number, with each quantifier over atoms spelled out case by case.
//!
//! The sorts of term nest in each other, so the walk is one type, with a file for each sort.

mod cache;
mod coded;
mod exprs;
mod forecast;
mod formulas;
mod functions;
mod numbers;
mod subsets;
mod temporal;

use std::ops::ControlFlow;
use std::rc::Rc;

use kodkod_circuit::Bit;

use self::cache::Caches;
use self::forecast::Forecast;
use super::encoder::Encoder;
use super::lasso::{Lasso, Time};
use super::leaf::Leaf;
use super::leaves::Leaves;
use super::sets::Matrix;
use crate::error::Error;
use crate::logic::{Interner, Term, Variable};
use crate::model::Atom;

/// The work that is counted for binding a variable to one atom, so that even a body without gates meets the limits.
const WORK_PER_CASE: usize = 8;

/// One walk over closed terms.
pub(super) struct Grounder<'a> {
    pub(super) encoder: &'a mut Encoder,
    /// It gains leaves as terms look ahead to later states.
    pub(super) leaves: &'a mut Leaves,
    lasso: &'a Lasso,
    grounded: &'a mut Grounded,
    /// The variables in scope, innermost last.
    bindings: Vec<(Variable, BoundValue)>,
    forecast: Forecast,
}

/// What one walk leaves to the next.
#[derive(Default)]
pub(super) struct Grounded {
    interner: Interner,
    caches: Caches,
    /// How many times a variable has been bound to a subset.
    subsets_bound: u32,
}

/// What a quantified variable stands for.
#[derive(Clone)]
enum BoundValue {
    Atom(Atom),
    /// Any subset of a bound. The `serial` number, from 1, tells this binding from all others.
    Subset {
        serial: u32,
        leaf: Rc<Leaf>,
    },
}

/// Grounds a term of some sort.
type Ground<G, T> = fn(&mut G, &Term, Time) -> Result<T, Error>;
/// `if condition then a else b`, on values of some sort.
type Choose<T> = fn(&mut Encoder, Bit, &T, &T) -> Result<T, Error>;

impl<'a> Grounder<'a> {
    pub(super) fn new(
        encoder: &'a mut Encoder,
        leaves: &'a mut Leaves,
        lasso: &'a Lasso,
        grounded: &'a mut Grounded,
    ) -> Self {
        Grounder { encoder, leaves, lasso, grounded, bindings: Vec::new(), forecast: Forecast::default() }
    }

    fn value_of(&self, variable: &Variable) -> &BoundValue {
        let innermost = self.bindings.iter().rev().find(|(bound, _)| bound == variable);
        let (_, value) = innermost.expect("terms are checked to be closed");
        value
    }

    /// Calls `visit` with the `place`-th variable of `binder` bound to each atom that its bound may hold, and with the
    /// bit that says it does.
    fn for_each_atom(
        &mut self,
        binder: &Term,
        place: usize,
        time: Time,
        visit: impl FnMut(&mut Self, Atom, Bit) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let bound = self.matrix(binder.arg(place), time)?;
        self.forecast.enter(binder, place, bound.len(), &self.encoder.circuit);
        let result = self.visit_cases(&binder.op().binds()[place], &bound, visit);
        self.forecast.leave();
        result
    }

    fn visit_cases(
        &mut self,
        variable: &Variable,
        bound: &Matrix,
        mut visit: impl FnMut(&mut Self, Atom, Bit) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        for (key, is_in) in bound.cells() {
            self.encoder.circuit.spend(WORK_PER_CASE)?;
            let atom = Atom(key as u32);
            self.bindings.push((variable.clone(), BoundValue::Atom(atom)));
            let flow = visit(self, atom, is_in);
            self.bindings.pop();
            if flow?.is_break() {
                break;
            }
            self.forecast.finish_case(&mut self.encoder.circuit)?;
        }
        Ok(())
    }

    /// An `IfElse` of any sort, without grounding a branch that cannot be taken.
    fn if_else<T>(&mut self, term: &Term, time: Time, ground: Ground<Self, T>, choose: Choose<T>) -> Result<T, Error> {
        let condition = self.formula(term.arg(0), time)?;
        match condition.constant() {
            Some(true) => ground(self, term.arg(1), time),
            Some(false) => ground(self, term.arg(2), time),
            None => {
                let then = ground(self, term.arg(1), time)?;
                let otherwise = ground(self, term.arg(2), time)?;
                choose(self.encoder, condition, &then, &otherwise)
            }
        }
    }
}

impl Grounded {
    /// The one node for all terms of this shape. The caches go by identity, so terms are interned before a walk.
    pub(super) fn intern(&mut self, term: &Term) -> Term {
        self.interner.intern(term)
    }

    /// For when the leaves have changed.
    pub(super) fn forget_translations(&mut self) {
        self.caches = Caches::default();
    }
}
