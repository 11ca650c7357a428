//! The one node type behind expressions, numbers and formulas.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use kodkod_circuit::Arithmetic;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Relation, Variable};
use crate::error::Error;
use crate::model::TupleSet;

const MAX_DEPTH: u32 = 20_000;

/// The primitive operators. Everything else in the public API is derived from them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Relation(Relation),
    Variable(Variable),
    Univ,
    Iden,
    Ints,
    Empty(usize),
    /// Tuples of atoms that the bounds each single out, so that naming them breaks no symmetry.
    Listed(Arc<TupleSet>),
    Union,
    Intersection,
    Difference,
    Override,
    Product,
    Join,
    Transpose,
    Closure,
    Project(Box<[usize]>),
    /// One bound for each variable, then the condition.
    Comprehension(Box<[Variable]>),
    /// The atom that stands for a number, if there is one.
    AtomOf,
    /// The atoms of the powers of two that add up to a number.
    BitsOf,
    /// The operand's value in the instance that an [`Op::Improve`] tries to beat.
    Incumbent,
    /// The operand, marked as a set of integers whatever it holds.
    AsIntegers,

    Literal(i64),
    Count,
    SumOfAtoms,
    /// Bound, summand.
    SumOver(Variable),
    Arithmetic(Arithmetic),

    Not,
    And,
    Or,
    Implies,
    Iff,
    Subset,
    Equal,
    AtLeast(usize),
    Less,
    SameNumber,
    /// The operand's own operator, apart from its operands, has a result that the bitwidth cannot hold.
    Overflows,
    /// Bound, domain, body: over single atoms.
    All(Variable),
    /// Bound, domain, body: over all subsets of the bound.
    AllSubsets(Variable),
    /// Definition, successor relation, set, first atom. It means its definition; the rest serves symmetry breaking.
    TotalOrder,
    /// Goal, improvement. It means its goal.
    Improve,
    Until,
    Since,
    Before,

    /// Condition, then two operands of any one sort.
    IfElse,
    /// An operand of any sort, in the next state.
    Next,
}

impl Op {
    /// The variables that this operator binds. The i-th is visible from operand i + 1 on.
    pub(crate) fn binds(&self) -> &[Variable] {
        match self {
            Op::Comprehension(variables) => variables,
            Op::SumOver(variable) | Op::All(variable) | Op::AllSubsets(variable) => std::slice::from_ref(variable),
            _ => &[],
        }
    }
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

/// What a term contains, at any depth.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits {
    /// A relation that varies.
    pub(crate) varies: bool,
    /// An operator of time other than "next", so that the value depends on where the trace loops.
    pub(crate) sees_loop: bool,
    pub(crate) higher_order: bool,
    pub(crate) closes: bool,
    pub(crate) counts: bool,
    pub(crate) improves: bool,
    pub(crate) ill_formed: bool,
    pub(crate) binder_depth: u32,
    pub(crate) past_depth: u32,
    pub(crate) depth: u32,
}

impl Traits {
    fn of(op: &Op, args: &[Term]) -> Self {
        let any = |has: fn(&Traits) -> bool| args.iter().any(|arg| has(arg.traits()));
        let most = |level: fn(&Traits) -> u32| args.iter().map(|arg| level(arg.traits())).max().unwrap_or(0);
        let looks_back = matches!(op, Op::Since | Op::Before);
        Traits {
            varies: matches!(op, Op::Relation(relation) if relation.varies()) || any(|t| t.varies),
            sees_loop: looks_back || *op == Op::Until || any(|t| t.sees_loop),
            higher_order: matches!(op, Op::AllSubsets(_)) || any(|t| t.higher_order),
            closes: *op == Op::Closure || any(|t| t.closes),
            counts: matches!(op, Op::Literal(_) | Op::Count | Op::SumOfAtoms) || any(|t| t.counts),
            improves: matches!(op, Op::Improve | Op::Incumbent) || any(|t| t.improves),
            ill_formed: any(|t| t.ill_formed),
            binder_depth: most(|t| t.binder_depth) + op.binds().len() as u32,
            past_depth: most(|t| t.past_depth) + u32::from(looks_back),
            depth: most(|t| t.depth) + 1,
        }
    }

    /// Whether the value may differ between positions of a trace.
    pub(crate) fn is_temporal(&self) -> bool {
        self.varies || self.sees_loop
    }
}

struct Node {
    op: Op,
    args: SmallVec<[Term; 2]>,
    arity: usize,
    free: SmallVec<[Variable; 2]>,
    traits: Traits,
}

/// A shared, immutable node. Terms compare by identity; after [`Interner`](super::Interner), that is by structure.
#[derive(Clone)]
pub(crate) struct Term(Arc<Node>);

pub(crate) type TermMap<V> = FxHashMap<Term, V>;

impl Term {
    pub(crate) fn new(op: Op, args: impl IntoIterator<Item = Term>) -> Term {
        let args: SmallVec<[Term; 2]> = args.into_iter().collect();
        let arity = arity_of(&op, &args);
        let mut traits = Traits::of(&op, &args);
        traits.ill_formed |= arity.is_none();
        let free = free_variables(&op, &args);
        Term(Arc::new(Node { op, args, arity: arity.unwrap_or(1), free, traits }))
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

impl Drop for Node {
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
