//! The facts and the goal of a command, as constraints. Each conjunct gets its own, so that an explanation can name it.

use kodkod_core::{Expr, Formula, Relation};

use super::builder::Outcome;
use super::formulas::disjoint;
use super::given;
use super::lowerer::Lowerer;
use super::quantifiers::for_all;
use super::value::TermValue;
use crate::given::TableTarget;
use crate::ids::VariableId;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::{Decl, Function, Goal, Program, Target, Term};

pub(super) fn require_facts(lowerer: &mut Lowerer) -> Outcome<()> {
    let program = lowerer.program;
    for fact in &program.sig_facts {
        let this = lowerer.bind_this(fact.sig, fact.this);
        for conjunct in fact.body.conjuncts() {
            let mut formula = lowerer.formula(conjunct)?;
            match &this {
                Some(this) => formula = Formula::for_all([this.clone()], &formula),
                None => lowerer.orders.note_required(&formula),
            }
            lowerer.builder.require_always(formula, conjunct.span);
        }
    }
    for fact in &program.facts {
        require_conjuncts(lowerer, fact)?;
    }
    Ok(())
}

/// For `itemise`, see [`LowerOptions::itemise`](super::options::LowerOptions::itemise).
pub(super) fn require_goal(lowerer: &mut Lowerer, goal: &Goal, itemise: bool) -> Outcome<()> {
    let function = match &goal.target {
        Target::Formula(formula) => return require_conjuncts(lowerer, formula),
        Target::Function(function) => lowerer.program.function(*function),
    };
    let is_pred = function.result.is_none();
    if is_pred && (itemise || function.decls.is_empty()) {
        require_itemised(lowerer, function)
    } else {
        require_arguments(lowerer, function)
    }
}

fn require_conjuncts(lowerer: &mut Lowerer, term: &Term) -> Outcome<()> {
    for conjunct in term.conjuncts() {
        let formula = lowerer.formula(conjunct)?;
        lowerer.orders.note_required(&formula);
        lowerer.builder.require(formula, conjunct.span);
    }
    Ok(())
}

/// Requires arguments within the declared bounds for which a pred holds, or a fun has a result as declared.
fn require_arguments(lowerer: &mut Lowerer, function: &Function) -> Outcome<()> {
    let (levels, body) = lowerer.with_decls(&function.decls, |lowerer| {
        let body = lowerer.value(&function.body)?;
        let body = match &function.result {
            Some(result) => lowerer.bound(result)?.contains(&body.into_relation()),
            None => body.into_formula(),
        };
        Ok(given_arguments(lowerer, function)?.and(&body))
    })?;
    let exists = for_all(&levels, Formula::constant(true), &body.not()).not();
    lowerer.builder.require(exists, function.body.span);
    lowerer.builder.problem.parameters = levels.into_iter().map(|level| level.variable).collect();
    Ok(())
}

/// What the data says of the parameters of `function`, which are in scope.
fn given_arguments(lowerer: &mut Lowerer, function: &Function) -> Outcome<Formula> {
    let mut formulas = Vec::new();
    for parameter in &function.parameters {
        let value = lowerer.variable(*parameter).into_relation();
        for list in lowerer.scopes.data.lists_of(TableTarget::Parameter(*parameter)) {
            formulas.push(given::covered(lowerer.scopes, &mut lowerer.builder, list, &value)?);
        }
    }
    Ok(Formula::all_of(formulas))
}

/// Requires each conjunct of a pred apart. They share the parameters, which therefore become relations of the problem.
fn require_itemised(lowerer: &mut Lowerer, pred: &Function) -> Outcome<()> {
    for decl in &pred.decls {
        let values = decl.variables.iter().map(|id| declare_parameter(lowerer, decl, *id));
        let values: Vec<Expr> = values.collect::<Outcome<_>>()?;
        if decl.is_disjoint {
            lowerer.builder.require(disjoint(&values), span_of(lowerer.program, decl));
        }
    }
    require_conjuncts(lowerer, &pred.body)
}

fn declare_parameter(lowerer: &mut Lowerer, decl: &Decl, id: VariableId) -> Outcome<Expr> {
    let bound = lowerer.bound(&decl.bound)?;
    let builder = &mut lowerer.builder;
    let mut value = bound.set.clone();
    if decl.bound.operands_of(Op::Exactly).is_none() {
        let relation = Relation::new(&*lowerer.program.variable(id).name, decl.bound.arity());
        builder.change_bounds(|bounds| bounds.bound_by(&relation, &bound.set))?;
        value = relation.expr();
        builder.require(bound.contains(&value), span_of(lowerer.program, decl));
    }
    for list in lowerer.scopes.data.lists_of(TableTarget::Parameter(id)) {
        let argument = given::covered(lowerer.scopes, builder, list, &value)?;
        builder.require(argument, list.span);
    }
    lowerer.variables.insert(id, TermValue::Relation(value.clone()));
    Ok(value)
}

fn span_of(program: &Program, decl: &Decl) -> Span {
    decl.variables.iter().fold(decl.bound.span, |span, id| span.to(program.variable(*id).span))
}
