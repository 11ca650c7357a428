//! Random terms that use every operator.

use fastrand::Rng;
use kodkod_core::{Decl, Expr, Formula, IntExpr, Multiplicity, Variable};

#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) random: Rng,
    /// Relations, and the variables in scope.
    pub(crate) leaves: Vec<Expr>,
    pub(crate) counts: bool,
    pub(crate) has_ints: bool,
    pub(crate) is_temporal: bool,
    /// If there are to be quantifiers over sets: a set whose subsets are few.
    pub(crate) subsets_of: Option<Expr>,
    binders: usize,
}

impl Terms {
    pub(crate) fn new(seed: u64) -> Terms {
        Terms { random: Rng::with_seed(seed), ..Terms::default() }
    }

    /// A formula, often in a shape that the solver treats specially at the top.
    pub(crate) fn constraint(&mut self, depth: u32) -> Formula {
        let arity = self.random.usize(1..=2);
        let formula = match self.random.u8(..12) {
            0 => self.leaf(arity).subset_of(&self.expr(arity, 2)),
            1 => self.leaf(arity).equals(&self.expr(arity, 2)),
            2..7 if self.subsets_of.is_some() => self.over_sets(depth),
            2 | 3 => self.over_atoms(depth),
            _ => self.formula(depth),
        };
        if self.is_temporal && self.random.u8(..3) == 0 { formula.always() } else { formula }
    }

    pub(crate) fn formula(&mut self, depth: u32) -> Formula {
        let Some(below) = depth.checked_sub(1) else { return self.atomic(1) };
        match self.random.u8(..14) {
            0 => self.formula(below).not(),
            1 => Formula::all_of([self.formula(below), self.formula(below)]),
            2 => Formula::any_of([self.formula(below), self.formula(below), self.formula(0)]),
            3 => self.formula(below).implies(&self.formula(below)),
            4 => self.formula(below).iff(&self.formula(below)),
            5 => self.formula(0).choose(&self.formula(below), &self.formula(below)),
            6 | 7 if self.binders < 3 => self.over_atoms(depth),
            8..13 if self.is_temporal && (self.subsets_of.is_none() || self.random.bool()) => self.temporal(below),
            8..13 if self.subsets_of.is_some() && self.binders < 3 => self.over_sets(depth),
            _ => self.atomic(depth.min(3)),
        }
    }

    fn temporal(&mut self, depth: u32) -> Formula {
        let unary = [
            Formula::after,
            Formula::before,
            Formula::always,
            Formula::eventually,
            Formula::once,
            Formula::historically,
        ];
        let binary = [Formula::until, Formula::releases, Formula::since, Formula::triggered];
        if self.random.u8(..3) > 0 {
            self.pick(&unary)(&self.formula(depth))
        } else {
            self.pick(&binary)(&self.formula(depth), &self.formula(depth))
        }
    }

    fn atomic(&mut self, depth: u32) -> Formula {
        let arity = self.pick(&[1, 1, 1, 2, 2]);
        match self.random.u8(..if self.has_ints { 14 } else { 9 }) {
            0 | 1 => self.expr(arity, depth).subset_of(&self.expr(arity, depth)),
            2 | 3 => self.expr(arity, depth).equals(&self.expr(arity, depth)),
            4 => self.expr(arity, depth).at_least(self.random.usize(..5)),
            7.. if self.counts => {
                let a = self.number(depth);
                let b = self.number(depth);
                self.compare(&a, &b)
            }
            _ => self.pick(&[Expr::no, Expr::some, Expr::one, Expr::lone])(&self.expr(arity, depth)),
        }
    }

    pub(crate) fn compare(&mut self, a: &IntExpr, b: &IntExpr) -> Formula {
        self.pick(&[IntExpr::less_than, IntExpr::greater_than, IntExpr::at_most, IntExpr::equals])(a, b)
    }

    fn over_atoms(&mut self, depth: u32) -> Formula {
        let bound = self.small_set();
        self.quantified(Multiplicity::One, &bound, depth)
    }

    fn over_sets(&mut self, depth: u32) -> Formula {
        let all = self.subsets_of.clone().unwrap();
        let bound = match self.random.u8(..8) {
            0 if self.binders == 0 => return self.over_functions(&all, depth),
            0..3 => self.expr(1, 1).intersection(&all),
            _ => all,
        };
        let multiplicity = self.pick(&[Multiplicity::Set, Multiplicity::Set, Multiplicity::Lone, Multiplicity::Some]);
        self.quantified(multiplicity, &bound, depth)
    }

    fn over_functions(&mut self, all: &Expr, depth: u32) -> Formula {
        let function = Variable::new("g", 2);
        let domain = self.leaves[0].difference(&self.leaves[self.leaves.len() - 1].project(&[0]));
        let body = self.within(&function, |terms| terms.within(&function, |terms| terms.formula(depth - 1)));
        let quantify = self.pick(&[Formula::for_all_when, Formula::exists_when]);
        quantify(
            [Decl::set(&function, &domain.product(all))],
            &Formula::function(&function.expr(), &domain, all),
            &body,
        )
    }

    fn quantified(&mut self, multiplicity: Multiplicity, bound: &Expr, depth: u32) -> Formula {
        let variable = Variable::new(format!("x{}", self.binders), 1);
        let (domain, body) = self.within(&variable, |terms| {
            (
                if terms.random.u8(..3) == 0 { terms.formula(0) } else { Formula::constant(true) },
                terms.formula(depth - 1),
            )
        });
        let decls = [Decl::new(&variable, multiplicity, bound)];
        match self.random.u8(..12) {
            0 if self.binders < 2 => Formula::exists_one(decls, &body),
            0..6 => Formula::for_all_when(decls, &domain, &body),
            _ => Formula::exists_when(decls, &domain, &body),
        }
    }

    fn within<T>(&mut self, variable: &Variable, make: impl FnOnce(&mut Terms) -> T) -> T {
        self.leaves.extend(std::iter::repeat_n(variable.expr(), 3));
        self.binders += 1;
        let made = make(self);
        self.binders -= 1;
        self.leaves.truncate(self.leaves.len() - 3);
        made
    }

    /// A bound that does not make brute force walk through all the integers at each level.
    fn small_set(&mut self) -> Expr {
        if self.has_ints && self.binders > 0 { self.leaves[0].clone() } else { self.expr(1, 1) }
    }

    pub(crate) fn expr(&mut self, arity: usize, depth: u32) -> Expr {
        let Some(below) = depth.checked_sub(1) else { return self.leaf(arity) };
        match (self.random.u8(..18), arity) {
            (0..4, _) => {
                let combine = self.pick(&[Expr::union, Expr::intersection, Expr::difference, Expr::overridden_by]);
                combine(&self.expr(arity, below), &self.expr(arity, below))
            }
            (4 | 5, 1) => self.expr(1, below).join(&self.expr(2, below)),
            (6, 1) => self.expr(2, below).join(&self.expr(1, below)),
            (7, 1) => self.expr(2, below).project(&[self.random.usize(..2)]),
            (4, _) => self.expr(2, below).join(&self.expr(2, below)),
            (5, _) => self.expr(1, below).product(&self.expr(1, below)),
            (6 | 7, _) => self.pick(&[Expr::transpose, Expr::closure, Expr::reflexive_closure])(&self.expr(2, below)),
            (8, _) => self.formula(below).choose_expr(&self.expr(arity, below), &self.expr(arity, below)),
            (9, _) if self.binders < 2 => self.comprehension(arity, Vec::new(), below),
            (10, _) => self.pick(&[Expr::restrict_domain, Expr::restrict_range])(
                &self.expr(arity, below),
                &self.expr(1, below),
            ),
            (11, 2) if !self.has_ints => self.expr(1, below).join(&self.expr(2, below).product(&self.expr(1, below))),
            (12..15, _) if self.is_temporal => self.expr(arity, below).prime(),
            (12..15, 1) if self.has_ints => {
                self.pick(&[IntExpr::to_atom, IntExpr::to_atom, IntExpr::to_bit_set])(&self.number(below))
            }
            _ => self.leaf(arity),
        }
    }

    fn comprehension(&mut self, arity: usize, mut decls: Vec<Decl>, depth: u32) -> Expr {
        if decls.len() == arity {
            return Expr::comprehension(decls, &self.formula(depth));
        }
        let variable = Variable::new(format!("y{}", self.binders), 1);
        decls.push(Decl::one(&variable, &self.small_set()));
        self.within(&variable, |terms| terms.comprehension(arity, decls, depth))
    }

    fn leaf(&mut self, arity: usize) -> Expr {
        let fitting: Vec<Expr> = self.leaves.iter().filter(|leaf| leaf.arity() == Ok(arity)).cloned().collect();
        match (self.random.u8(..24), arity) {
            (0, _) => Expr::none(arity),
            (1, 1) => self.pick(&[Expr::univ, Expr::ints])(),
            (1, _) => Expr::iden(),
            (2..10, 1) if self.has_ints => self.leaf(1).join(&self.leaf(2)),
            _ if fitting.is_empty() => self.leaf(1).product(&self.leaf(1)),
            _ => self.pick(&fitting),
        }
    }

    fn number(&mut self, depth: u32) -> IntExpr {
        match self.random.u8(..if depth == 0 { 6 } else { 14 }) {
            0 | 1 => IntExpr::constant(self.random.i64(-5..10)),
            2..5 if self.has_ints => self.expr(1, depth.min(1)).sum(),
            2..6 => {
                let arity = self.random.usize(1..=2);
                self.expr(arity, depth.min(1)).count()
            }
            6 => self.formula(depth - 1).choose_int(&self.number(depth - 1), &self.number(depth - 1)),
            7 => self.pick(&[IntExpr::negate, IntExpr::abs, IntExpr::signum, IntExpr::bit_not, IntExpr::prime])(
                &self.number(depth - 1),
            ),
            8 if self.binders < 2 => {
                let variable = Variable::new(format!("z{}", self.binders), 1);
                let bound = self.small_set();
                IntExpr::sum_over(
                    [Decl::one(&variable, &bound)],
                    &self.within(&variable, |terms| terms.number(depth - 1)),
                )
            }
            _ => self.pick(&ARITHMETIC)(&self.number(depth - 1), &self.number(depth - 1)),
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }
}

const ARITHMETIC: [fn(&IntExpr, &IntExpr) -> IntExpr; 11] = [
    IntExpr::plus,
    IntExpr::minus,
    IntExpr::times,
    IntExpr::divided_by,
    IntExpr::remainder,
    IntExpr::bit_and,
    IntExpr::bit_or,
    IntExpr::bit_xor,
    IntExpr::shift_left,
    IntExpr::shift_right_zeros,
    IntExpr::shift_right_sign,
];
