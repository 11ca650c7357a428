//! Running a pred with a constraint for each conjunct of its body, so that an explanation can name one.
//!
//! The conjuncts share the parameters, which therefore become relations of the problem.

use kodkod_core::{Expr, Relation};

use super::terms::Value;
use super::{Lowerer, Outcome, disjoint};
use crate::given::Target;
use crate::ids::VariableId;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::{Decl, Function};

impl Lowerer<'_> {
    pub(super) fn require_itemised(&mut self, pred: &Function) -> Outcome<()> {
        for decl in &pred.decls {
            let values = decl.variables.iter().map(|id| self.declare_parameter(decl, *id));
            let values: Vec<Expr> = values.collect::<Outcome<_>>()?;
            if decl.is_disjoint {
                self.require(disjoint(&values), self.span_of(decl));
            }
        }
        self.require_term(&pred.body, false)
    }

    fn declare_parameter(&mut self, decl: &Decl, id: VariableId) -> Outcome<Expr> {
        let bound = self.bound(&decl.bound)?;
        let mut value = bound.set.clone();
        if decl.bound.operands_of(Op::Exactly).is_none() {
            let relation = Relation::new(&*self.program.variable(id).name, decl.bound.arity());
            let bounded = self.problem.bounds.bound_by(&relation, &bound.set);
            value = self.accepted(bounded).map(|()| relation.expr())?;
            self.require(bound.contains(&value), self.span_of(decl));
        }
        for list in self.scopes.data.lists_of(Target::Parameter(id)) {
            let argument = self.covered(list, &value)?;
            self.require(argument, list.span);
        }
        self.variables.insert(id, Value::Relation(value.clone()));
        Ok(value)
    }

    fn span_of(&self, decl: &Decl) -> Span {
        decl.variables.iter().fold(decl.bound.span, |span, id| span.to(self.program.variable(*id).span))
    }
}
