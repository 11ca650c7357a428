//! Operators and closure quantifiers mean what their methods do.

use kodkod_core::{Expr, Formula, Instance, IntExpr, Relation, TupleSet, Universe};

/// The numbers 1 to 3, with `low` = {1, 2} and `high` = {2, 3}.
fn numbers() -> (Instance, Expr, Expr) {
    let mut universe = Universe::new();
    let [one, two, three] = [1, 2, 3].map(|number| universe.add_int(number));
    let low = Relation::new("low", 1);
    let high = Relation::new("high", 1);
    let mut instance = Instance::new(universe, 8, 1, 0);
    instance.set(&low, [TupleSet::from_atoms([one, two])]);
    instance.set(&high, [TupleSet::from_atoms([two, three])]);
    (instance, low.expr(), high.expr())
}

#[test]
fn operators() {
    let (instance, low, high) = numbers();
    let value = |number: IntExpr| instance.evaluate_int(&number, 0).unwrap();
    assert_eq!([&low + &high, &low - &high, &low & &high].map(|set| value(set.sum())), [6, 1, 2]);
    assert_eq!(value((low * high).count()), 4);
    let a = &IntExpr::from(7);
    let b = &IntExpr::from(2);
    assert_eq!([a + b, a - b, a * b, a / b, a % b, -a].map(value), [9, 5, 14, 3, 1, -7]);
    let yes = &Formula::constant(true);
    let no = &Formula::constant(false);
    assert_eq!([yes & no, yes | no, !no].map(|it| instance.holds(&it, 0).unwrap()), [false, true, true]);
}

#[test]
fn closures() {
    let (instance, low, high) = numbers();
    let is_high = |set: Expr| set.subset_of(&high);
    let quantified = [low.all(is_high), low.any(is_high), low.all_subsets(is_high), low.any_subset(|it| it.no())];
    assert_eq!(quantified.map(|it| instance.holds(&it, 0).unwrap()), [false, true, false, true]);
    let sums = [low.filter(is_high).sum(), high.sum_by(|it| it.sum() * it.sum())];
    assert_eq!(sums.map(|it| instance.evaluate_int(&it, 0).unwrap()), [2, 13]);
}
