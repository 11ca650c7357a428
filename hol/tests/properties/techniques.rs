//! Problems on which one technique decides the number of rounds.

use std::sync::Arc;

use hol::{Options, Technique};
use kodkod_core::{Bounds, Change, Decl, Error, Expr, Formula, Multiplicity, Problem, Relation, Universe, Variable};

use crate::configured;

/// A problem about one set of `size` atoms, and that set.
fn about_a_set(size: usize, constraint: impl FnOnce(&Expr) -> Formula) -> (Problem, Relation) {
    let (mut universe, set) = (Universe::new(), Relation::new("set", 1));
    (0..size).for_each(|index| _ = universe.add(format!("a{index}")));
    let mut problem = Problem::new(Bounds::new(universe));
    problem.bounds.bound_by(&set, &Expr::univ()).unwrap();
    problem.constraints = vec![constraint(&set.expr())];
    problem.bitwidth = 8;
    (problem, set)
}

fn for_all_sets(body: impl FnOnce(&Expr) -> Formula) -> Formula {
    let other = Variable::new("other", 1);
    Formula::for_all([Decl::set(&other, &Expr::univ())], &body(&other.expr()))
}

/// The rounds that it takes to show that no set differs from every set's complement.
fn rounds_with_only(technique: Option<Technique>) -> usize {
    let (problem, _) = about_a_set(7, |set| for_all_sets(|other| Expr::univ().difference(other).equals(set).not()));
    let options = configured(|options| {
        options.engine.symmetry = Some(0);
        options.disabled = Technique::ALL.iter().copied().filter(|&other| Some(other) != technique).collect();
    });
    let mut solver = hol::solver(&problem, &options).unwrap();
    assert!(solver.next_instance(&Change::Any).unwrap().is_none());
    solver.statistics().candidates
}

#[test]
fn generalising_or_expanding_spares_a_round_for_each_value() {
    assert_eq!(rounds_with_only(None), 128);
    assert_eq!(rounds_with_only(Some(Technique::Generalisation)), 1);
    assert_eq!(rounds_with_only(Some(Technique::Expansion)), 8);
}

#[test]
fn an_optimisation_that_is_cut_short_keeps_its_best_candidate() {
    let (problem, set) =
        about_a_set(40, |set| set.some().and(&for_all_sets(|other| other.count().at_most(&set.count()))));
    let mut options = Options::default();
    let cancellation = options.engine.cancellation.clone();
    options.on_round = Some(Arc::new(move |_| cancellation.cancel()));
    let mut solver = hol::solver(&problem, &options).unwrap();
    assert_eq!(solver.next_instance(&Change::Any).unwrap_err(), Error::Cancelled);
    assert!(!solver.best_so_far().unwrap().tuples(&set, 0).unwrap().is_empty());
}

#[test]
fn a_universal_with_an_empty_domain_holds() {
    let other = Variable::new("other", 1);
    let (problem, _) = about_a_set(3, |set| {
        let is_impossible = other.expr().count().greater_than(&set.count()).and(&other.expr().subset_of(set));
        Formula::for_all_when([Decl::set(&other, &Expr::univ())], &is_impossible, &other.expr().no())
    });
    assert!(hol::solver(&problem, &Options::default()).unwrap().next_instance(&Change::Any).unwrap().is_some());
}

#[test]
fn a_witness_that_is_not_needed_constrains_nothing() {
    let (shuffle, single, atom) = (Relation::new("shuffle", 2), Variable::new("single", 1), Variable::new("atom", 1));
    let (mut problem, _) = about_a_set(4, |set| {
        let (image, preimage) = (single.expr().join(&shuffle.expr()), shuffle.expr().join(&atom.expr()));
        let is_the_set = single.expr().equals(set).and(&atom.expr().subset_of(&image).iff(&set.at_least(4)));
        let has_witness = Formula::exists([Decl::new(&single, Multiplicity::Lone, &Expr::univ())], &is_the_set);
        let for_each_atom =
            preimage.one().and(&atom.expr().join(&shuffle.expr()).one()).and(&has_witness.or(&set.at_least(3)));
        set.at_least(2).and(&Formula::for_all([Decl::one(&atom, &Expr::univ())], &for_each_atom))
    });
    problem.bounds.bound_by(&shuffle, &Expr::univ().product(&Expr::univ())).unwrap();
    assert!(hol::solver(&problem, &Options::default()).unwrap().next_instance(&Change::Any).unwrap().is_some());
}
