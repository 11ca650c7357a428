//! The one node type behind expressions, numbers and formulas.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::names::{Relation, Variable};
use super::op::Op;
use super::traits::Traits;
use crate::error::Error;

/// The walks over a term recurse, so its depth decides how much stack they are given.
const MAX_DEPTH: u32 = 20_000;

/// A shared, immutable node. Terms compare by identity; after [`Interner`](super::Interner), that is by structure.
#[derive(Clone)]
pub(crate) struct Term(Arc<TermNode>);

pub(crate) type TermMap<V> = FxHashMap<Term, V>;

struct TermNode {
    op: Op,
    args: SmallVec<[Term; 2]>,
    arity: usize,
    free: SmallVec<[Variable; 2]>,
    traits: Traits,
}

/// An operator was applied to operands whose arities do not fit it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{operator} does not apply to operands of arities {arities:?}")]
#[non_exhaustive]
pub struct ArityError {
    /// The operator, for display.
    pub operator: String,
    /// The arities of its operands. Formulas and numbers count as 0.
    pub arities: Vec<usize>,
}

impl Term {
    pub(crate) fn new(op: Op, args: impl IntoIterator<Item = Term>) -> Term {
        let args: SmallVec<[Term; 2]> = args.into_iter().collect();
        let arity = arity_of(&op, &args);
        let mut traits = Traits::of(&op, args.iter().map(Term::traits));
        traits.ill_formed |= arity.is_none();
        let free = free_variables(&op, &args);
        Term(Arc::new(TermNode { op, args, arity: arity.unwrap_or(1), free, traits }))
    }

    pub(crate) fn op(&self) -> &Op {
        &self.0.op
    }

    pub(crate) fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub(crate) fn arg(&self, index: usize) -> &Term {
        &self.0.args[index]
    }

    /// The number of columns, or 0 for a formula or a number.
    pub(crate) fn arity(&self) -> usize {
        self.0.arity
    }

    pub(crate) fn free(&self) -> &[Variable] {
        &self.0.free
    }

    pub(crate) fn traits(&self) -> &Traits {
        &self.0.traits
    }

    pub(crate) fn as_relation(&self) -> Option<&Relation> {
        match self.op() {
            Op::Relation(relation) => Some(relation),
            _ => None,
        }
    }

    pub(crate) fn is_variable(&self, variable: &Variable) -> bool {
        matches!(self.op(), Op::Variable(own) if own == variable)
    }

    pub(crate) fn is_true(&self) -> bool {
        *self.op() == Op::And && self.args().is_empty()
    }

    /// Whether a quantifier with this bound is over integers. That goes by its form alone: if it went by what the
    /// relations may hold, a larger scope or narrower bounds would change the meaning of a formula.
    pub(crate) fn is_integers(&self) -> bool {
        match self.op() {
            Op::Ints | Op::AsIntegers => true,
            Op::Intersection => self.args().iter().any(|part| *part.op() == Op::Ints),
            _ => false,
        }
    }

    /// Whether the term may stand in several places. Holding clones of it can only make this true.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// The operand, if this is a negation.
    pub(crate) fn as_negation(&self) -> Option<&Term> {
        (*self.op() == Op::Not).then(|| self.arg(0))
    }

    /// The negation of a formula.
    pub(crate) fn not(&self) -> Term {
        self.as_negation().cloned().unwrap_or_else(|| Term::new(Op::Not, [self.clone()]))
    }

    /// The value in the next state.
    pub(crate) fn next(&self) -> Term {
        if self.traits().is_temporal() { Term::new(Op::Next, [self.clone()]) } else { self.clone() }
    }

    /// Whether this can be solved or evaluated: its arities fit, it has no free variable, and it is not too deep.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.check_arities()?;
        if self.traits().depth > MAX_DEPTH {
            return Err(Error::Limit(format!("a term is nested deeper than the limit of {MAX_DEPTH} levels")));
        }
        self.free().first().map_or(Ok(()), |variable| Err(Error::FreeVariable(variable.clone())))
    }

    /// The same operator on other operands.
    pub(crate) fn with_args(&self, args: &[Term]) -> Term {
        if args == self.args() { self.clone() } else { Term::new(self.op().clone(), args.iter().cloned()) }
    }

    /// The innermost clash of arities, if there is one.
    pub(crate) fn check_arities(&self) -> Result<(), ArityError> {
        if !self.traits().ill_formed {
            return Ok(());
        }
        let mut culprit = self;
        while let Some(arg) = culprit.args().iter().find(|arg| arg.traits().ill_formed) {
            culprit = arg;
        }
        let arities = culprit.args().iter().map(Term::arity).collect();
        Err(ArityError { operator: format!("{:?}", culprit.op()), arities })
    }
}

/// How deeply a walk over `terms` recurses.
pub(crate) fn depth_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> u32 {
    terms.into_iter().map(|term| term.traits().depth).max().unwrap_or(0)
}

fn arity_of(op: &Op, args: &[Term]) -> Option<usize> {
    let arity = |index: usize| args[index].arity();
    let common = |terms: &[Term]| terms.first().map(Term::arity).filter(|&n| terms.iter().all(|t| t.arity() == n));
    let positive = |n: usize| (n > 0).then_some(n);
    if op.binds().iter().zip(args).any(|(variable, bound)| variable.arity() != bound.arity()) {
        return None;
    }
    match op {
        Op::Relation(relation) => positive(relation.arity()),
        Op::Variable(variable) => positive(variable.arity()),
        Op::Univ | Op::Ints | Op::AtomOf | Op::BitsOf => Some(1),
        Op::Iden => Some(2),
        Op::Listed(tuples) => Some(tuples.arity()),
        Op::Empty(n) => positive(*n),
        Op::Union | Op::Intersection | Op::Difference | Op::Override | Op::Next | Op::Incumbent | Op::AsIntegers => {
            common(args)
        }
        Op::Product => Some(arity(0) + arity(1)),
        Op::Join => positive(arity(0) + arity(1) - 2),
        Op::Transpose | Op::Closure => (arity(0) == 2).then_some(2),
        Op::Project(columns) => positive(columns.len()).filter(|_| columns.iter().all(|&c| c < arity(0))),
        Op::Comprehension(variables) => positive(variables.len()).filter(|_| variables.iter().all(|v| v.arity() == 1)),
        Op::IfElse => common(&args[1..]),
        Op::Subset | Op::Equal => common(args).map(|_| 0),
        Op::SumOfAtoms | Op::SumOver(_) => (arity(0) == 1).then_some(0),
        _ => Some(0),
    }
}

fn free_variables(op: &Op, args: &[Term]) -> SmallVec<[Variable; 2]> {
    let mut free = SmallVec::new();
    if let Op::Variable(variable) = op {
        free.push(variable.clone());
    }
    for (index, arg) in args.iter().enumerate() {
        let bound = &op.binds()[..index.min(op.binds().len())];
        for variable in arg.free() {
            if !bound.contains(variable) && !free.contains(variable) {
                free.push(variable.clone());
            }
        }
    }
    free
}

impl Drop for TermNode {
    // A long chain would otherwise be dropped by recursion.
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.args);
        while let Some(Term(node)) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(node) {
                orphans.append(&mut node.args);
            }
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Written out, a term with shared parts can be exponentially large.
        const MAX_SHOWN: usize = 10_000;
        let mut pending = vec![Some(self)];
        for shown in 0..MAX_SHOWN {
            let Some(next) = pending.pop() else { return Ok(()) };
            let space = if shown == 0 { "" } else { " " };
            match next.map(|term| (term.op(), term.args())) {
                None => f.write_str(")")?,
                Some((Op::Relation(relation), _)) => write!(f, "{space}{relation:?}")?,
                Some((Op::Variable(variable), _)) => write!(f, "{space}{variable:?}")?,
                Some((op, args)) => {
                    write!(f, "{space}({op:?}")?;
                    pending.extend([None].into_iter().chain(args.iter().rev().map(Some)));
                }
            }
        }
        f.write_str(" …")
    }
}
