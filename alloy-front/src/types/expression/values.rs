//! Values as they are printed, which text from outside the model may hold: `{a, b}`, `{}`, `true` and `false`.

use super::draft::{Draft, Shape};
use super::drafter::Drafter;
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Constant, Op};
use crate::types::lattice::Type;
use crate::types::term::{Kind, Term};

impl Drafter<'_, '_> {
    /// `{}`: the empty relation of whatever arity is wanted, or the formula that it is in a model.
    pub(super) fn empty_braces(&self, span: Span) -> Draft {
        // Half the limit leaves room for the columns of a product.
        let widest = self.program.field_types.iter().flat_map(Type::products).map(|product| product.len()).max();
        let arities = 1..=widest.unwrap_or(0).max(limits::ARITY / 2);
        let truth = Term::connective(Op::And, Vec::new(), span);
        let readings = [truth].into_iter().chain(arities.map(|arity| Term::empty_relation(arity, span)));
        self.readings(readings.map(Draft::done).collect(), span)
    }

    /// A name in a printed set. Atoms of several sigs may have it, and so may a number.
    pub(super) fn cell(&mut self, name: &str, span: Span) -> Draft {
        if self.context.local(name).is_some() {
            return self.name(name, span);
        }
        let atoms = self.outside.map(|outside| (outside.atoms_named)(name)).unwrap_or_default();
        let mut readings: Vec<Draft> = atoms.iter().filter_map(|atom| self.outside_name(atom, span)).collect();
        let number = name.parse().ok().map(Constant::Number);
        readings.extend(number.map(|number| Draft::done(Term::new(Kind::Constant(number), Type::int(), span))));
        if readings.is_empty() { self.name(name, span) } else { self.readings(readings, span) }
    }

    /// The skolem that is printed as `operand` and a prime, like `$x'`, if there is one.
    ///
    /// Nothing is lost by reading it so, as a skolem is the same in every state.
    pub(super) fn primed_skolem(&mut self, mut operand: &Expr, span: Span) -> Option<Draft> {
        let mut primes = String::from("'");
        while let ExprKind::Operator(Op::Prime, inner) = &operand.kind {
            operand = &inner[0];
            primes.push('\'');
        }
        let ExprKind::Name(name) = &operand.kind else { return None };
        let text_after = &self.files.text(operand.span.file)[operand.span.range().end..];
        if !name.starts_with('$') || !text_after.starts_with(&primes) {
            return None;
        }
        self.outside_name(&format!("{name}{primes}"), span)
    }

    pub(super) fn truth_value(&self, name: &str, span: Span) -> Option<Draft> {
        let op = match name {
            "true" if self.outside.is_some() => Op::And,
            "false" if self.outside.is_some() => Op::Or,
            _ => return None,
        };
        Some(Draft::done(Term::connective(op, Vec::new(), span)))
    }

    fn readings(&self, readings: Vec<Draft>, span: Span) -> Draft {
        let ty = self.program.lattice.union(readings.iter().map(|reading| &reading.ty));
        Draft::new(Shape::Readings(readings), ty, span)
    }
}
