//! Small formulas and expressions that several parts of lowering build.

use kodkod_core::{Decl, Expr, Formula, Variable};

/// No two of the relations share a tuple. Halving keeps the formula small for long lists.
pub(super) fn disjoint(relations: &[Expr]) -> Formula {
    if relations.len() < 2 {
        return Formula::constant(true);
    }
    let (left, right) = relations.split_at(relations.len() / 2);
    let apart = Expr::union_of(left.to_vec()).intersection(&Expr::union_of(right.to_vec())).no();
    Formula::all_of([apart, disjoint(left), disjoint(right)])
}

/// The atoms that are in `set` in some state.
pub(super) fn ever_in(set: &Expr) -> Expr {
    let atom = Variable::new("atom", 1);
    Expr::comprehension([Decl::one(&atom, &Expr::univ())], &atom.expr().subset_of(set).eventually())
}

/// The first column of a relation of `arity` columns.
pub(super) fn first_column(relation: &Expr, arity: usize) -> Expr {
    (1..arity).fold(relation.clone(), |columns, _| columns.join(&Expr::univ()))
}
