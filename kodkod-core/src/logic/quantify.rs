//! Declarations, and the terms that bind them.

use super::{Expr, Formula, IntExpr, Op, Term, Variable, substitute};

/// How many tuples a declared variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Multiplicity {
    /// Exactly one.
    One,
    /// One at most.
    Lone,
    /// One at least.
    Some,
    /// Any number.
    Set,
}

/// A variable and the values that it ranges over. A bound may mention the variables declared before it.
#[derive(Clone, Debug)]
pub struct Decl {
    variable: Variable,
    multiplicity: Multiplicity,
    bound: Expr,
}

impl Decl {
    /// Ranges over the subsets of `bound` with that many tuples. All but single atoms are higher-order.
    pub fn new(variable: &Variable, multiplicity: Multiplicity, bound: &Expr) -> Decl {
        Decl { variable: variable.clone(), multiplicity, bound: bound.clone() }
    }

    /// Ranges over the tuples of `bound`, one at a time.
    pub fn one(variable: &Variable, bound: &Expr) -> Decl {
        Decl::new(variable, Multiplicity::One, bound)
    }

    /// Ranges over the subsets of `bound`.
    pub fn set(variable: &Variable, bound: &Expr) -> Decl {
        Decl::new(variable, Multiplicity::Set, bound)
    }

    fn is_atom(&self) -> bool {
        self.multiplicity == Multiplicity::One && self.variable.arity() == 1
    }

    fn fresh_variable(&self) -> Variable {
        Variable::new(self.variable.name(), self.variable.arity())
    }

    fn for_all(&self, domain: &Formula, body: &Formula) -> Formula {
        if self.bound.0.free().contains(&self.variable) {
            // The bound speaks of an outer binding of the same variable; later stages move bounds into bodies.
            let fresh = self.fresh_variable();
            let renamed = |formula: &Formula| Formula(substitute(&formula.0, &self.variable, &fresh.expr().0));
            return Decl::new(&fresh, self.multiplicity, &self.bound).for_all(&renamed(domain), &renamed(body));
        }
        let variable = self.variable.clone();
        let value = self.variable.expr();
        let (op, size) = match self.multiplicity {
            _ if self.is_atom() => (Op::All(variable), Formula::constant(true)),
            Multiplicity::One => (Op::AllSubsets(variable), value.one()),
            Multiplicity::Lone => (Op::AllSubsets(variable), value.lone()),
            Multiplicity::Some => (Op::AllSubsets(variable), value.some()),
            Multiplicity::Set => (Op::AllSubsets(variable), Formula::constant(true)),
        };
        Formula(Term::new(op, [self.bound.0.clone(), size.and(domain).0, body.0.clone()]))
    }
}

impl Formula {
    /// `body` holds for each binding.
    pub fn for_all(decls: impl IntoIterator<Item = Decl>, body: &Formula) -> Formula {
        Formula::for_all_when(decls, &Formula::constant(true), body)
    }

    /// `body` holds for each binding that meets `domain`. The split guides the search and changes no answer.
    pub fn for_all_when(decls: impl IntoIterator<Item = Decl>, domain: &Formula, body: &Formula) -> Formula {
        let mut domain = domain.clone();
        let mut body = body.clone();
        while *body.0.op() == Op::Implies {
            domain = domain.and(&Formula(body.0.arg(0).clone()));
            body = Formula(body.0.arg(1).clone());
        }
        let decls: Vec<Decl> = decls.into_iter().collect();
        for decl in decls.iter().rev() {
            body = decl.for_all(&domain, &body);
            domain = Formula::constant(true);
        }
        domain.implies(&body)
    }

    /// `body` holds for some binding.
    pub fn exists(decls: impl IntoIterator<Item = Decl>, body: &Formula) -> Formula {
        Formula::exists_when(decls, &Formula::constant(true), body)
    }

    /// `body` holds for some binding that meets `domain`. The split guides the search and changes no answer.
    pub fn exists_when(decls: impl IntoIterator<Item = Decl>, domain: &Formula, body: &Formula) -> Formula {
        Formula::for_all_when(decls, domain, &body.not()).not()
    }

    /// `body` holds for one binding at most.
    pub fn exists_at_most_one(decls: impl IntoIterator<Item = Decl>, body: &Formula) -> Formula {
        let decls: Vec<Decl> = decls.into_iter().collect();
        if decls.iter().all(Decl::is_atom) {
            return Expr::comprehension(decls, body).lone();
        }
        // all x | body(x) implies all y | body(y) implies x = y
        let copies: Vec<Variable> = decls.iter().map(Decl::fresh_variable).collect();
        let renamed = |term: &Term| {
            let mut term = term.clone();
            for (decl, copy) in decls.iter().zip(&copies) {
                term = substitute(&term, &decl.variable, &copy.expr().0);
            }
            term
        };
        let mut copied_decls = Vec::new();
        let mut equations = Vec::new();
        for (decl, copy) in decls.iter().zip(&copies) {
            copied_decls.push(Decl::new(copy, decl.multiplicity, &Expr(renamed(&decl.bound.0))));
            equations.push(decl.variable.expr().equals(&copy.expr()));
        }
        let is_unique = Formula::for_all_when(copied_decls, &Formula(renamed(&body.0)), &Formula::all_of(equations));
        Formula::for_all_when(decls, body, &is_unique)
    }

    /// `body` holds for exactly one binding.
    pub fn exists_one(decls: impl IntoIterator<Item = Decl>, body: &Formula) -> Formula {
        let decls: Vec<Decl> = decls.into_iter().collect();
        if decls.iter().all(Decl::is_atom) {
            return Expr::comprehension(decls, body).one();
        }
        Formula::exists(decls.clone(), body).and(&Formula::exists_at_most_one(decls, body))
    }
}

impl Expr {
    /// The tuples of atoms for which `condition` holds. Each variable is one atom, whatever its multiplicity.
    pub fn comprehension(decls: impl IntoIterator<Item = Decl>, condition: &Formula) -> Expr {
        let (variables, mut args): (Vec<_>, Vec<_>) = decls.into_iter().map(|d| (d.variable, d.bound.0)).unzip();
        args.push(condition.0.clone());
        Expr(Term::new(Op::Comprehension(variables.into()), args))
    }
}

impl IntExpr {
    /// The sum of `summand` over all bindings. Each variable is one atom, whatever its multiplicity.
    pub fn sum_over(decls: impl IntoIterator<Item = Decl>, summand: &IntExpr) -> IntExpr {
        let decls: Vec<Decl> = decls.into_iter().collect();
        let nest = |inner, decl: Decl| Term::new(Op::SumOver(decl.variable), [decl.bound.0, inner]);
        IntExpr(decls.into_iter().rev().fold(summand.0.clone(), nest))
    }
}
