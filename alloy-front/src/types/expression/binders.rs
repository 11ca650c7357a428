//! Declarations of variables, and what binds them: quantifiers, comprehensions and `let`.

use super::context::Local;
use super::draft::{Bindings, Draft};
use super::drafter::Drafter;
use super::operators::too_wide;
use crate::diagnostic::Report;
use crate::ids::{SigId, VariableId};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Multiplicity, Op, Quantifier, ast};
use crate::types::lattice::Type;
use crate::types::meta;
use crate::types::term::{Binder, Decl, Kind, Term};

impl<'a> Drafter<'_, 'a> {
    /// Checks declarations in turn, and leaves their variables in scope.
    pub(in crate::types) fn decls(&mut self, decls: &'a [ast::Decl]) -> Vec<Decl> {
        decls.iter().map(|decl| self.decl(decl)).collect()
    }

    fn decl(&mut self, decl: &'a ast::Decl) -> Decl {
        if decl.is_var || decl.is_private {
            self.findings
                .warnings
                .push(Report::new(decl.names[0].span, "`var` and `private` have no effect on a variable"));
        }
        let bound = self.bound(&decl.bound);
        let variables = decl.names.iter().map(|name| self.bind(name, bound.ty.clone())).collect();
        Decl { variables, bound, is_disjoint: decl.is_disjoint, disjoint_images: decl.disjoint_images }
    }

    fn bind(&mut self, name: &'a ast::Name, ty: Type) -> VariableId {
        let variable = self.program.add_variable(&name.text, name.span, ty);
        self.context.bind_variable(&name.text, variable);
        variable
    }

    pub(super) fn let_binding(&mut self, binding: &'a ast::Let, span: Span) -> Draft {
        let value = self.draft(&binding.value);
        let value = self.resolver().resolve(&value, &value.ty);
        let variable = self.bind(&binding.name, value.ty.clone());
        let body = self.draft(&binding.body);
        self.context.locals.pop();
        self.warn_if_unused(variable);
        Draft::within(Bindings { values: vec![(variable, value)], is_macro: false }, body, span)
    }

    pub(super) fn binder(&mut self, binder: &'a ast::Binder, span: Span) -> Term {
        let outer = self.context.locals.len();
        let decls = self.decls(&binder.decls);
        let term = match self.meta_range(binder, &decls) {
            Some((set, atoms)) => self.expand_meta(binder, &set, &atoms, span),
            None => self.bind_body(binder, decls, span),
        };
        self.context.locals.truncate(outer);
        term
    }

    fn bind_body(&mut self, binder: &'a ast::Binder, decls: Vec<Decl>, span: Span) -> Term {
        let quantifier = binder.quantifier;
        let domain = binder.domain.as_ref().map(|domain| self.formula(domain));
        let body = if quantifier == Quantifier::Sum { self.summand(&binder.body) } else { self.formula(&binder.body) };
        let ty = match quantifier {
            Quantifier::Comprehension => self.tuples_of(&decls, span),
            Quantifier::Sum if self.tuples_of(&decls, span).is_invalid() => Type::invalid(),
            Quantifier::Sum => Type::int(),
            _ => Type::formula(),
        };
        if quantifier != Quantifier::Comprehension {
            for variable in decls.iter().filter(|decl| !decl.is_disjoint).flat_map(|decl| &decl.variables) {
                self.warn_if_unused(*variable);
            }
        }
        Term::new(Kind::Binder(Box::new(Binder { quantifier, decls, domain, body })), ty, span)
    }

    fn summand(&mut self, body: &'a ast::Expr) -> Term {
        let draft = self.draft(body);
        self.resolver().resolve_expecting(&draft, &Type::int(), "a number")
    }

    /// The type of the bindings of variables that must be single atoms.
    fn tuples_of(&mut self, decls: &[Decl], span: Span) -> Type {
        let is_atom = |decl: &&Decl| decl.bound.operands_of(Op::Bound(Multiplicity::One)).is_some();
        if let Some(decl) = decls.iter().find(|decl| !is_atom(decl)) {
            if !decl.bound.ty.is_invalid() {
                let message = "the variables of a comprehension or a sum must be single atoms";
                self.findings.errors.push(Report::new(decl.bound.span, message));
            }
            return Type::invalid();
        }
        let columns: Vec<&Type> = decls.iter().flat_map(|decl| decl.variables.iter().map(|_| &decl.bound.ty)).collect();
        if columns.len() > limits::ARITY {
            self.findings.errors.push(Report::new(span, too_wide()));
            return Type::invalid();
        }
        columns[1..].iter().fold(columns[0].clone(), |tuples, column| self.program.lattice.product(&tuples, column))
    }

    fn warn_if_unused(&mut self, variable: VariableId) {
        if !self.findings.used_variables.contains(&variable) {
            let variable = self.program.variable(variable);
            self.findings
                .warnings
                .push(Report::new(variable.span, format!("the variable `{}` is never used", variable.name)));
        }
    }

    /// The bound of a binder over one meta variable, and the atoms that it may hold.
    fn meta_range(&self, binder: &ast::Binder, decls: &[Decl]) -> Option<(Term, Vec<SigId>)> {
        let is_expanded = matches!(binder.quantifier, Quantifier::All | Quantifier::Some | Quantifier::Comprehension);
        let [decl] = decls else { return None };
        if self.program.meta_roots.is_empty() || !is_expanded || decl.variables.len() != 1 || binder.domain.is_some() {
            return None;
        }
        let set = &decl.bound.operands_of(Op::Bound(Multiplicity::One))?[0];
        Some((set.clone(), meta::atoms_of_type(self.program, &set.ty)?))
    }

    /// Checks the body once for each atom, since the `value` of each has a type of its own.
    fn expand_meta(&mut self, binder: &'a ast::Binder, set: &Term, atoms: &[SigId], span: Span) -> Term {
        let name = &binder.decls[0].names[0];
        let earlier_warnings = self.findings.warnings.len();
        let was_repeated = std::mem::replace(&mut self.context.is_repeated, true);
        let none = self.program.sig_term(SigId::NONE, span);
        let mut cases = Vec::new();
        for atom in atoms {
            let atom = self.program.sig_term(*atom, name.span);
            self.context.locals.push((&name.text, Local::Substitute(Draft::done(atom.clone()), name.span)));
            let body = self.formula(&binder.body);
            self.context.locals.pop();
            let is_member = Term::connective(Op::In, vec![atom.clone(), set.clone()], span);
            let op = if binder.quantifier == Quantifier::All { Op::Implies } else { Op::And };
            let case = Term::connective(op, vec![is_member, body], span);
            cases.push(match binder.quantifier {
                Quantifier::Comprehension => {
                    Term::new(Kind::Operator(Op::IfElse, vec![case, atom.clone(), none.clone()]), atom.ty.clone(), span)
                }
                _ => case,
            });
        }
        self.context.is_repeated = was_repeated;
        self.findings.warnings.truncate(earlier_warnings);
        self.findings.meta_binders.insert(span);
        match binder.quantifier {
            Quantifier::All => Term::connective(Op::And, cases, span),
            Quantifier::Some => Term::connective(Op::Or, cases, span),
            _ if cases.is_empty() => none,
            _ => Term::new(Kind::Operator(Op::Union, cases), set.ty.clone(), span),
        }
    }
}
