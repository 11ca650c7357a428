//! From a typed program and the scopes of one command to a problem in relational logic.

mod calls;
mod carry_over;
mod fields;
mod given;
mod itemise;
mod lowered;
mod multiplicities;
mod numbering;
mod numbers;
mod operators;
mod orders;
mod quantifiers;
mod sigs;
mod skolems;
mod snippet;
mod terms;

pub(crate) use lowered::Stage;
pub use lowered::{Lowered, Role};
pub use skolems::skolems;
pub(crate) use snippet::{Names, lower_snippet};
pub use snippet::{Snippet, SnippetTerm};

use std::sync::Arc;

use kodkod_core::{Bounds, Expr, Formula, Instance, Integers, Problem, Relation, TupleSet};
use rustc_hash::FxHashMap;

use crate::diagnostic::{Report, Severity, publish_all};
use crate::ids::{SigId, VariableId};
use crate::scopes::{Scopes, follows_data};
use crate::source::{Files, Span};

use crate::types::{Goal, Program, Target, Term};
use terms::Value;

/// Settings that change what a command means.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LowerOptions {
    /// Allows recursion: a pred or fun may be active this many times at once, and once more.
    /// A further call gives false, the empty relation or 0. Without it, recursion is an error.
    pub unrolls: Option<u32>,
    /// Makes a number that overflows undefined, so that it supports no instance and no counterexample.
    pub no_overflow: bool,
    /// Whether numbers wrap around. By default they are exact just where the bitwidth follows from data.
    pub integers: Option<Integers>,
    /// Gives each conjunct of the pred being run a constraint of its own. Its parameters then have no skolems.
    pub itemise: bool,
}

type Outcome<T> = Result<T, Report>;

/// Lowers one stage of a command. With `earlier`, its instances must extend that one.
pub(crate) fn lower(
    program: &Arc<Program>,
    files: &Files,
    goal: &Goal,
    scopes: &Arc<Scopes>,
    stage: Stage,
    earlier: Option<(&Lowered, &Instance)>,
) -> Outcome<Lowered> {
    let mut lowerer = Lowerer::new(program, files, goal, scopes, &stage.options);
    lowerer.declare_sigs()?;
    lowerer.declare_fields()?;
    lowerer.tell_named_atoms_apart()?;
    lowerer.bind_atom_names()?;
    lowerer.require_data()?;
    let mut roles = vec![Role::Declaration; lowerer.origins.len()];
    lowerer.require_facts()?;
    roles.resize(lowerer.origins.len(), Role::Fact);
    match &goal.target {
        Target::Formula(formula) => lowerer.require_term(formula, false)?,
        Target::Function(pred) if stage.options.itemise && program.function(*pred).result.is_none() => {
            lowerer.require_itemised(program.function(*pred))?;
        }
        Target::Function(function) => lowerer.require_arguments(program.function(*function))?,
    }
    let orders = lowerer.settle_orders()?;
    if let Some((lowered, instance)) = earlier {
        lowerer.carry_over(lowered, instance)?;
    }
    let Lowerer { problem, origins, sigs, fields, warnings, numbers, .. } = lowerer;
    roles.resize(origins.len(), Role::Goal);
    roles.iter_mut().zip(&origins).filter(|(_, span)| **span == goal.span).for_each(|(role, _)| *role = Role::Scope);
    Ok(Lowered {
        problem,
        roles,
        origins: origins.into_iter().map(|span| files.locate(span)).collect(),
        sigs,
        fields,
        orders,
        warnings: publish_all(warnings, Severity::Warning, files),
        numbers,
        scopes: Arc::clone(scopes),
        program: Arc::clone(program),
        stage,
    })
}

/// A sig or a field in the problem.
#[derive(Clone)]
struct Declared {
    value: Expr,
    /// The relation that holds it, unless it is made of others. That of a singleton's field lacks the first column.
    relation: Option<Relation>,
}

/// The state of lowering. Each file of this folder adds the methods for one part of the language.
struct Lowerer<'a> {
    program: &'a Program,
    files: &'a Files,
    scopes: &'a Scopes,
    unrolls: Option<u32>,
    command: Span,
    /// False if a `var` sig can drop an atom that a variable keeps, or a sig holds numbers outside `Int`.
    univ_holds_all_values: bool,
    problem: Problem,
    /// One for each constraint.
    origins: Vec<Span>,
    warnings: Vec<Report>,
    sigs: Vec<Declared>,
    fields: Vec<Declared>,
    /// The sizes of the sigs' upper bounds, added up.
    atoms_in_bounds: usize,
    /// The atoms that each subset sig may hold.
    subset_bounds: FxHashMap<SigId, TupleSet>,
    /// For the value of each singleton's field, the singleton and the rest.
    owned: FxHashMap<Expr, (Expr, Expr)>,
    /// The latest value of each variable.
    variables: FxHashMap<VariableId, Value>,
    /// What the names of skolems start with.
    label: Option<&'a str>,
    terms: terms::Cache,
    numbers: numbers::NumberNotes,
    calls: calls::Calls,
    orders: orders::Orders,
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a Program, files: &'a Files, goal: &'a Goal, scopes: &'a Scopes, options: &LowerOptions) -> Self {
        let mut problem = Problem::new(Bounds::new(scopes.layout.universe.clone()));
        problem.bitwidth = scopes.bitwidth_of_arithmetic();
        let by_default = if follows_data(goal, &scopes.data) { Integers::Exact } else { Integers::Wrap };
        problem.integers = options.integers.unwrap_or(by_default);
        problem.no_overflow = options.no_overflow;
        problem.steps = scopes.steps.unwrap_or(problem.steps);
        let undeclared = Declared { value: Expr::none(1), relation: None };
        Self {
            program,
            files,
            scopes,
            unrolls: options.unrolls,
            command: goal.span,
            univ_holds_all_values: scopes.layout.strays.is_empty()
                && !program.sigs.iter().any(|sig| sig.is_var && sig.is_top_level()),
            problem,
            origins: Vec::new(),
            warnings: scopes.warnings.clone(),
            sigs: vec![undeclared.clone(); program.sigs.len()],
            fields: vec![undeclared; program.fields.len()],
            atoms_in_bounds: 0,
            subset_bounds: FxHashMap::default(),
            owned: FxHashMap::default(),
            variables: FxHashMap::default(),
            label: goal.label.as_deref().and_then(|label| label.rsplit('/').next()),
            terms: terms::Cache::default(),
            numbers: numbers::NumberNotes::default(),
            calls: calls::Calls::default(),
            orders: orders::Orders::default(),
        }
    }

    /// Adds a constraint on the first state.
    fn require(&mut self, formula: Formula, origin: Span) {
        self.problem.constraints.push(formula);
        self.origins.push(origin);
    }

    /// Adds a constraint on every state.
    fn require_always(&mut self, formula: Formula, origin: Span) {
        self.require(if self.scopes.steps.is_some() { formula.always() } else { formula }, origin);
    }

    /// Adds each conjunct of a formula as a constraint of its own.
    fn require_term(&mut self, term: &Term, is_invariant: bool) -> Outcome<()> {
        for conjunct in term.conjuncts() {
            let formula = self.formula(conjunct)?;
            self.orders.note_required(&formula);
            if is_invariant {
                self.require_always(formula, conjunct.span)
            } else {
                self.require(formula, conjunct.span)
            }
        }
        Ok(())
    }

    fn require_facts(&mut self) -> Outcome<()> {
        for fact in &self.program.sig_facts {
            match self.bind_this(fact.sig, fact.this) {
                None => self.require_term(&fact.body, true)?,
                Some(this) => {
                    for conjunct in fact.body.conjuncts() {
                        let formula = self.formula(conjunct)?;
                        self.require_always(Formula::for_all([this.clone()], &formula), conjunct.span);
                    }
                }
            }
        }
        self.program.facts.iter().try_for_each(|fact| self.require_term(fact, false))
    }

    /// A relation with a fixed value.
    fn constant(&mut self, name: &str, tuples: TupleSet) -> Outcome<Relation> {
        let relation = Relation::new(name, tuples.arity());
        let bounded = self.problem.bounds.bound_exactly(&relation, tuples);
        self.accepted(bounded).map(|()| relation)
    }

    /// The engine refuses only ill-formed bounds and terms, which type checking rules out.
    fn accepted<T>(&self, result: Result<T, kodkod_core::Error>) -> Outcome<T> {
        result.map_err(|error| Report::new(self.command, format!("internal error, please report it: {error}")))
    }
}

fn new_relation(name: &str, arity: usize, is_var: bool) -> Relation {
    if is_var { Relation::varying(name, arity) } else { Relation::new(name, arity) }
}

/// No two of the relations share a tuple. Halving keeps the formula small for long lists.
fn disjoint(relations: &[Expr]) -> Formula {
    if relations.len() < 2 {
        return Formula::constant(true);
    }
    let (left, right) = relations.split_at(relations.len() / 2);
    let apart = Expr::union_of(left.to_vec()).intersection(&Expr::union_of(right.to_vec())).no();
    Formula::all_of([apart, disjoint(left), disjoint(right)])
}
