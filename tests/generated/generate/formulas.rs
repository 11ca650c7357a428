//! Random formulas and numbers.

use super::{Column, Generator, Named};
use crate::tree::{Bound, Term, Variables, Word};

impl Generator {
    pub(super) fn formula(&mut self, depth: usize) -> Term {
        let Some(below) = depth.checked_sub(1) else { return self.atomic_formula(1) };
        match self.random.usize(..if self.may_use_time { 17 } else { 11 }) {
            0 => Term::prefix("not", self.formula(below)),
            1 | 2 => Term::infix(self.formula(below), self.pick(&["and", "or", "=>", "iff"]), self.formula(below)),
            3 => Term::If(Box::new([self.formula(0), self.formula(below), self.formula(below)])),
            4 => {
                let name = self.fresh("x");
                let columns = self.columns();
                let value = self.relation(&columns, 1);
                let body = self.with(vec![Named { name: name.clone(), columns }], |this| this.formula(below));
                Term::Let(name, Box::new(value), Box::new(body))
            }
            5..=8 => self.quantified(below),
            9 | 10 => self.atomic_formula(2),
            11..=14 => {
                let operators = ["always", "always", "eventually", "after", "before", "once", "historically"];
                Term::prefix(self.pick(&operators), self.formula(below))
            }
            _ => {
                let operator = self.pick(&["until", "releases", "since", "triggered"]);
                Term::infix(self.formula(below), operator, self.formula(below))
            }
        }
    }

    fn quantified(&mut self, depth: usize) -> Term {
        let from = self.column();
        let to = self.column();
        let count = self.pick(&[1, 1, 2]);
        let body = |this: &mut Self| this.formula(depth);
        if !self.has_set_quantifiers || from == Column::Int || to == Column::Int || self.chance(40) {
            let quantifier = self.pick(&["all", "all", "some", "some", "no", "one", "lone"]);
            return self.over_atoms(quantifier, from, count, body);
        }
        let quantifier = self.pick(&["all", "all", "all", "some", "some", "no", "one"]);
        if self.chance(70) {
            let bound = Bound::Set(self.pick(&["set", "set", "some", "lone"]), self.relation(&[from], 0));
            self.binder(quantifier, bound, &[from], count, body)
        } else {
            let bound = self.arrow(from, to);
            self.binder(quantifier, bound, &[from, to], 1, body)
        }
    }

    pub(super) fn over_atoms(
        &mut self,
        binder: Word,
        column: Column,
        count: usize,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let depth = self.random.usize(0..=1);
        let bound = Bound::Set("one", self.relation(&[column], depth));
        self.binder(binder, bound, &[column], count, body)
    }

    fn binder(
        &mut self,
        binder: Word,
        bound: Bound,
        columns: &[Column],
        count: usize,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let names: Vec<String> = (0..count).map(|_| self.fresh("x")).collect();
        let body =
            self.with(names.iter().map(|name| Named { name: name.clone(), columns: columns.to_vec() }).collect(), body);
        let disjoint = count > 1 && self.chance(50);
        Term::Binder(binder, Variables { disjoint, names, bound: Box::new(bound) }, Box::new(body))
    }

    fn arrow(&mut self, from: Column, to: Column) -> Bound {
        Bound::Arrow(self.relation(&[from], 0), self.multiplicity(), self.multiplicity(), self.relation(&[to], 0))
    }

    fn atomic_formula(&mut self, depth: usize) -> Term {
        let columns = self.columns();
        let column = self.column();
        let special = match self.random.usize(..16) {
            0..=2 => {
                let comparison = self.pick(&["=", "!=", "<", ">", "=<", ">="]);
                Some(Term::infix(self.number(depth), comparison, self.number(depth - 1)))
            }
            3 | 4 => self.call(None, depth - 1),
            5 => self.ordering(column).map(|alias| {
                let name = format!("{alias}/{}", self.pick(&["lt", "lte", "gt", "gte"]));
                Term::call(name, [self.ordered_set(column), self.ordered_set(column)])
            }),
            6 => {
                let name = self.pick(&["rel/acyclic", "rel/function", "rel/injective"]);
                Some(Term::call(name, [self.relation(&[column, column], depth), self.sig_of(column)]))
            }
            7 if columns.len() == 2 => Some(Term::Within(
                Box::new(self.relation(&columns, depth)),
                Box::new(self.arrow(columns[0], columns[1])),
            )),
            8..=10 => {
                Some(Term::prefix(self.pick(&["some", "some", "no", "one", "lone"]), self.relation(&columns, depth)))
            }
            _ => None,
        };
        special.unwrap_or_else(|| {
            let comparison = self.pick(&["in", "in", "=", "!=", "not in"]);
            Term::infix(self.relation(&columns, depth - 1), comparison, self.relation(&columns, depth))
        })
    }

    pub(super) fn number(&mut self, depth: usize) -> Term {
        let below = depth.saturating_sub(1);
        match self.random.usize(..if depth == 0 { 6 } else { 12 }) {
            0 | 1 => Term::Number(self.pick(&[0, 1, 1, 2, 2, 3, 5, -1, -2, -4])),
            2..=4 => {
                let columns = self.columns();
                Term::prefix("#", self.relation(&columns, below))
            }
            5 => Term::call("int", [self.relation(&[Column::Int], below)]),
            6..=8 => self.arithmetic(below),
            9 => Term::infix(self.number(below), self.pick(&["<<", ">>", ">>>"]), self.number(0)),
            10 => Term::If(Box::new([self.formula(0), self.number(below), self.number(below)])),
            _ => {
                let column = self.column();
                let count = self.pick(&[1, 1, 2]);
                self.over_atoms("sum", column, count, |this| this.number(below))
            }
        }
    }

    pub(super) fn arithmetic(&mut self, depth: usize) -> Term {
        Term::call(self.pick(&["plus", "plus", "minus", "mul", "div", "rem"]), [self.number(depth), self.number(depth)])
    }

    /// The type of something to talk about: most often that of a variable or a field.
    fn columns(&mut self) -> Vec<Column> {
        let field = self.random.usize(..self.fields.len());
        match self.random.usize(..6) {
            0..=2 if !self.variables.is_empty() => self.pick(&self.variables.clone()).columns,
            0 | 3 => self.fields[field].columns.clone(),
            1 | 4 => self.fields[field].columns[1..].to_vec(),
            _ => vec![self.column()],
        }
    }
}
