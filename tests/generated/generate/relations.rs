//! Random relations of a given type.

use super::{Column, Generator, Named};
use crate::tree::{Bound, STRINGS, Term, has_alias};

impl Generator {
    pub(super) fn relation(&mut self, columns: &[Column], depth: usize) -> Term {
        let operation = depth.checked_sub(1).and_then(|below| self.operation(columns, below));
        let relation = operation.unwrap_or_else(|| self.leaf(columns));
        if self.may_use_time && self.chance(12) { Term::Next(Box::new(relation)) } else { relation }
    }

    fn leaf(&mut self, columns: &[Column]) -> Term {
        let variable = self.named(&self.variables.clone(), columns).filter(|_| self.chance(75));
        if let Some(name) = variable.or_else(|| self.named(&self.fields.clone(), columns)) {
            return name;
        }
        match columns {
            [column] if self.chance(60) => self.sig_of(*column),
            _ => self.navigation(columns, 0).unwrap_or_else(|| match columns {
                [Column::Int] => Term::Number(self.random.i32(-2..=2)),
                [Column::String] => Term::name(self.pick(&STRINGS[..2])),
                [column] => self.sig_of(*column),
                _ => self.product(columns, 0),
            }),
        }
    }

    fn operation(&mut self, columns: &[Column], depth: usize) -> Option<Term> {
        let first = columns[0];
        let last = columns[columns.len() - 1];
        Some(match (self.random.usize(..16), columns.len()) {
            (0..=3, _) => {
                let operator = self.pick(&["+", "+", "-", "-", "&", "++"]);
                Term::infix(self.relation(columns, depth), operator, self.relation(columns, depth))
            }
            (4..=6, _) => self.navigation(columns, depth)?,
            (7, 1 | 2) => {
                let middle = self.column();
                Term::infix(
                    self.relation(&[first, middle], depth),
                    ".",
                    self.relation(&[&[middle], &columns[1..]].concat(), depth),
                )
            }
            (8, _) => {
                Term::If(Box::new([self.formula(0), self.relation(columns, depth), self.relation(columns, depth)]))
            }
            (9, 1 | 2) if first == last => self.over_atoms("{}", first, columns.len(), |this| this.formula(depth)),
            (10, 1) => self.call(Some(first), depth)?,
            (11, 1) if first == Column::Int => self.arithmetic(depth),
            (11 | 12, 1) => {
                let name = format!("{}/{}", self.ordering(first)?, self.pick(&["nexts", "prevs", "min", "max"]));
                Term::call(name, [self.ordered_set(first)])
            }
            (13, 1) if self.has_sequences() => Term::call(
                self.pick(&["seq/first", "seq/last", "seq/elems"]),
                [self.relation(&[Column::Int, first], depth)],
            ),
            (14, 1) => Term::infix(
                self.relation(columns, depth),
                ".",
                Term::prefix("*", self.relation(&[first, first], depth)),
            ),
            (10, 2) => Term::prefix("~", self.relation(&[last, first], depth)),
            (11, 2) if first == last => Term::prefix("^", self.relation(columns, depth)),
            (12, 2) if first == last => match self.ordering(first) {
                Some(alias) => Term::name(format!("{alias}/{}", self.pick(&["next", "prev"]))),
                None => Term::infix(self.sig_of(first), "<:", Term::name("iden")),
            },
            (13, 2..) => Term::infix(self.relation(&[first], depth), "<:", self.relation(columns, depth)),
            (14, 2..) => Term::infix(self.relation(columns, depth), ":>", self.relation(&[last], depth)),
            (15, 2..) => self.product(columns, depth),
            _ => return None,
        })
    }

    fn product(&mut self, columns: &[Column], depth: usize) -> Term {
        let (left, right) = columns.split_at(self.random.usize(1..columns.len()));
        Term::infix(self.relation(left, depth), "->", self.relation(right, depth))
    }

    /// `x.f` or `f.x`, if a field or a variable has such columns.
    fn navigation(&mut self, columns: &[Column], depth: usize) -> Option<Term> {
        let along = self.pick(&[&self.fields[..], &self.variables].concat());
        let mut start = |column| if depth == 0 { self.atom_or_sig(column) } else { self.relation(&[column], depth) };
        match (along.columns.split_first()?, along.columns.split_last()?) {
            ((&first, rest), _) if rest == columns => Some(Term::infix(start(first), ".", Term::name(&along.name))),
            (_, (&last, rest)) if rest == columns => Some(Term::infix(Term::name(&along.name), ".", start(last))),
            _ => None,
        }
    }

    pub(super) fn call(&mut self, result: Option<Column>, depth: usize) -> Option<Term> {
        let fitting: Vec<_> = self.callables.iter().filter(|callable| callable.result == result).cloned().collect();
        let callable = self.random.choice(fitting)?;
        Some(Term::call(callable.name, [self.relation(&[callable.parameter], depth)]))
    }

    fn named(&mut self, names: &[Named], columns: &[Column]) -> Option<Term> {
        let fitting: Vec<_> = names.iter().filter(|named| named.columns == columns).collect();
        self.random.choice(fitting).map(|named| Term::name(&named.name))
    }

    fn atom_or_sig(&mut self, column: Column) -> Term {
        self.named(&self.variables.clone(), &[column]).unwrap_or_else(|| self.sig_of(column))
    }

    /// Any sig of this type.
    pub(super) fn sig_of(&mut self, column: Column) -> Term {
        let sigs: Vec<_> =
            (0..self.model.sigs.len()).filter(|&sig| Column::Sig(self.model.top(sig)) == column).collect();
        let sig = self.random.choice(sigs);
        Term::name(sig.map_or(self.whole(column), |sig| &self.model.sigs[sig].name))
    }

    /// The sig that holds all of this type.
    pub(super) fn whole(&self, column: Column) -> &str {
        match column {
            Column::Int => "Int",
            Column::String => "String",
            Column::Sig(sig) => &self.model.sigs[sig].name,
        }
    }

    /// The alias of the ordering of a sig of this type.
    pub(super) fn ordering(&self, column: Column) -> Option<String> {
        let sig = self.model.sigs.iter().position(|sig| sig.is_ordered)?;
        (Column::Sig(self.model.top(sig)) == column).then(|| format!("ord{}", self.model.sigs[sig].name))
    }

    /// An argument for a function of the ordering, whose type must not lie outside the ordered sig.
    pub(super) fn ordered_set(&mut self, column: Column) -> Term {
        let alias = self.ordering(column).expect("the type has an ordering");
        if self.chance(30) {
            return Term::name(format!("{alias}/{}", self.pick(&["first", "last"])));
        }
        Term::infix(self.atom_or_sig(column), "&", Term::name(alias.trim_start_matches("ord")))
    }

    fn has_sequences(&self) -> bool {
        self.model.fields.iter().any(|field| matches!(field.bound, Bound::Sequence(_)) && !has_alias(&field.name))
    }
}
