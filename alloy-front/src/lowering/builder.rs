//! The problem while it is being built: its bounds, and its constraints with the text that each comes from.

use kodkod_core::{Bounds, Expr, Formula, Integers, Problem, Relation, TupleSet};

use super::options::LowerOptions;
use crate::diagnostic::Report;
use crate::scopes::{Scopes, follows_data};
use crate::source::Span;
use crate::types::Goal;

pub(super) type Outcome<T> = Result<T, Report>;

/// What kind of text a constraint comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The scope of the command.
    Scope,
    /// The declaration of a sig or a field, or given data.
    Declaration,
    /// A fact, or a constraint that was added.
    Fact,
    /// What is run, or the negation of what is checked.
    Goal,
}

pub(super) struct ProblemBuilder {
    pub problem: Problem,
    /// One for each constraint.
    pub origins: Vec<Span>,
    /// One for each constraint.
    pub roles: Vec<Role>,
    pub warnings: Vec<Report>,
    /// The role of the constraints that are added next.
    pub role: Role,
    /// The text of the command, which is the origin of what its scope demands.
    pub command: Span,
    is_temporal: bool,
}

impl ProblemBuilder {
    /// A problem over the atoms of `scopes`, with no relations yet.
    pub(super) fn new(goal: &Goal, scopes: &Scopes, options: &LowerOptions) -> Self {
        let mut problem = Problem::new(Bounds::new(scopes.layout.universe.clone()));
        problem.bitwidth = scopes.bitwidth_of_arithmetic();
        let by_default = if follows_data(goal, &scopes.data) { Integers::Exact } else { Integers::Wrap };
        problem.integers = options.integers.unwrap_or(by_default);
        problem.no_overflow = options.no_overflow;
        problem.steps = scopes.steps.unwrap_or(problem.steps);
        Self {
            problem,
            origins: Vec::new(),
            roles: Vec::new(),
            warnings: scopes.warnings.clone(),
            role: Role::Declaration,
            command: goal.span,
            is_temporal: scopes.steps.is_some(),
        }
    }

    /// Adds a constraint on the first state.
    pub(super) fn require(&mut self, formula: Formula, origin: Span) {
        self.problem.constraints.push(formula);
        self.origins.push(origin);
        self.roles.push(if origin == self.command { Role::Scope } else { self.role });
    }

    /// Adds a constraint on every state.
    pub(super) fn require_always(&mut self, formula: Formula, origin: Span) {
        self.require(if self.is_temporal { formula.always() } else { formula }, origin);
    }

    /// A new relation with a fixed value.
    pub(super) fn constant(&mut self, name: &str, tuples: TupleSet) -> Outcome<Expr> {
        let relation = Relation::new(name, tuples.arity());
        self.fix(&relation, tuples)?;
        Ok(relation.expr())
    }

    /// Gives a relation a fixed value, in place of any bounds that it had.
    pub(super) fn fix(&mut self, relation: &Relation, tuples: TupleSet) -> Outcome<()> {
        self.change_bounds(|bounds| bounds.bound_exactly(relation, tuples))
    }

    pub(super) fn change_bounds(
        &mut self,
        change: impl FnOnce(&mut Bounds) -> Result<(), kodkod_core::Error>,
    ) -> Outcome<()> {
        let changed = change(&mut self.problem.bounds);
        self.accepted(changed)
    }

    /// The engine refuses only ill-formed bounds and terms, which type checking rules out.
    pub(super) fn accepted<T>(&self, result: Result<T, kodkod_core::Error>) -> Outcome<T> {
        result.map_err(|error| Report::new(self.command, format!("internal error, please report it: {error}")))
    }
}
