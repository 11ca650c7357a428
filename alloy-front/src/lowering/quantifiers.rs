//! Quantifiers, comprehensions and sums.

use kodkod_core::{Expr, Formula, IntExpr, Variable};

use super::builder::Outcome;
use super::lowerer::Lowerer;
use super::value::TermValue;
use crate::diagnostic::Report;
use crate::ids::{SigId, VariableId};
use crate::syntax::{Multiplicity, Op, Quantifier};
use crate::types::{Binder, Decl, reachable};

/// One variable, with what `disj` and the multiplicities of its arrows ask of it.
pub(super) struct Quantified {
    pub variable: Variable,
    decl: kodkod_core::Decl,
    condition: Formula,
}

impl Lowerer<'_> {
    pub(super) fn binder(&mut self, binder: &Binder) -> Outcome<TermValue> {
        let (levels, (domain, body)) = self.with_decls(&binder.decls, |lowerer| {
            let domain = binder.domain.as_ref().map(|domain| lowerer.formula(domain)).transpose()?;
            Ok((Formula::all_of(domain), lowerer.value(&binder.body)?))
        })?;
        let decls = levels.iter().map(|level| level.decl.clone());
        let conditions = Formula::all_of(levels.iter().map(|level| level.condition.clone()));
        Ok(match binder.quantifier {
            Quantifier::All => TermValue::Formula(for_all(&levels, domain, &body.into_formula())),
            Quantifier::No => TermValue::Formula(for_all(&levels, domain, &body.into_formula().not())),
            Quantifier::Some => TermValue::Formula(for_all(&levels, domain, &body.into_formula().not()).not()),
            Quantifier::Lone => {
                TermValue::Formula(Formula::exists_at_most_one(decls, &conditions.and(&body.into_formula())))
            }
            Quantifier::One => TermValue::Formula(Formula::exists_one(decls, &conditions.and(&body.into_formula()))),
            Quantifier::Comprehension => {
                TermValue::Relation(Expr::comprehension(decls, &conditions.and(&body.into_formula())))
            }
            Quantifier::Sum if binder.decls.iter().any(|decl| decl.is_disjoint) => {
                let summand = conditions.choose_int(&body.into_number(), &IntExpr::constant(0));
                TermValue::Number(IntExpr::sum_over(decls, &summand))
            }
            Quantifier::Sum => TermValue::Number(IntExpr::sum_over(decls, &body.into_number())),
        })
    }

    /// Declares variables while `lower` runs.
    pub(super) fn with_decls<T>(
        &mut self,
        decls: &[Decl],
        lower: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(Vec<Quantified>, T)> {
        let unbound = TermValue::Relation(Expr::none(1));
        let variables = decls.iter().flat_map(|decl| &decl.variables).map(|variable| (*variable, unbound.clone()));
        self.with_variables(variables.collect(), |lowerer| {
            let mut levels = Vec::new();
            for decl in decls {
                lowerer.declare(decl, &mut levels)?;
            }
            Ok((levels, lower(lowerer)?))
        })
    }

    fn declare(&mut self, decl: &Decl, levels: &mut Vec<Quantified>) -> Outcome<()> {
        if let Some(span) = decl.disjoint_images {
            return Err(Report::new(span, "only a field can have `disj` after the colon")
                .note("for variables, write `disj x, y: A`"));
        }
        let bound = self.bound(&decl.bound)?;
        let is_integer = |columns: &[SigId]| matches!(columns, [SigId::INT | SigId::SEQ_INT]);
        let is_integers = decl.bound.arity() == 1 && decl.bound.ty.inhabited().all(|columns| is_integer(columns));
        let range = self.quantified_range(bound.set.clone(), is_integers);
        let mut earlier = Vec::new();
        for id in &decl.variables {
            if decl.bound.operands_of(Op::Exactly).is_some() {
                self.variables.insert(*id, TermValue::Relation(bound.set.clone()));
                continue;
            }
            let variable = Variable::new(self.skolem_name(*id), decl.bound.arity());
            let value = variable.expr();
            let mut conditions = bound.arrow_multiplicities(&value);
            if decl.is_disjoint {
                conditions.extend(earlier.iter().map(|other| value.intersection(other).no()));
                earlier.push(value.clone());
            }
            self.variables.insert(*id, TermValue::Relation(value));
            let decl = kodkod_core::Decl::new(&variable, engine_multiplicity(bound.size), &range);
            levels.push(Quantified { variable, decl, condition: Formula::all_of(conditions) });
        }
        Ok(())
    }

    /// Binds `this` to the atom of a singleton, or else to a variable, whose declaration is returned.
    pub(super) fn bind_this(&mut self, sig: SigId, this: VariableId) -> Option<kodkod_core::Decl> {
        let atoms = self.relations.sig(sig);
        if self.program.sig(sig).is_singleton() {
            self.variables.insert(this, TermValue::Relation(atoms));
            return None;
        }
        let variable = Variable::new("this", 1);
        self.variables.insert(this, TermValue::Relation(variable.expr()));
        let range = self.quantified_range(atoms, self.holds_only_integers(sig));
        Some(kodkod_core::Decl::one(&variable, &range))
    }

    /// The engine must be told of a quantifier over integers, which skips the bindings that overflow.
    fn quantified_range(&self, set: Expr, is_integers: bool) -> Expr {
        if is_integers && self.builder.problem.no_overflow { set.as_integers() } else { set }
    }

    /// Whether the type of `sig` is `Int`.
    fn holds_only_integers(&self, sig: SigId) -> bool {
        let supersets = |sig: SigId| self.program.sig(sig).subset_of.iter().copied();
        reachable(sig, supersets).all(|sig| supersets(sig).len() > 0 || matches!(sig, SigId::INT | SigId::SEQ_INT))
    }

    fn skolem_name(&self, variable: VariableId) -> String {
        let name = &self.program.variable(variable).name;
        self.label.map_or_else(|| name.to_string(), |label| format!("{label}_{name}"))
    }
}

/// Each variable's condition stays with its own quantifier, where it guides the search. `domain` joins the innermost.
pub(super) fn for_all(levels: &[Quantified], mut domain: Formula, body: &Formula) -> Formula {
    let mut formula = body.clone();
    for level in levels.iter().rev() {
        formula = Formula::for_all_when([level.decl.clone()], &level.condition.and(&domain), &formula);
        domain = Formula::constant(true);
    }
    domain.implies(&formula)
}

fn engine_multiplicity(size: Multiplicity) -> kodkod_core::Multiplicity {
    match size {
        Multiplicity::One => kodkod_core::Multiplicity::One,
        Multiplicity::Lone => kodkod_core::Multiplicity::Lone,
        Multiplicity::Some => kodkod_core::Multiplicity::Some,
        Multiplicity::Set | Multiplicity::No => kodkod_core::Multiplicity::Set,
    }
}
