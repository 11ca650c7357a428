//! Problems on which one technique decides the number of rounds.

use std::collections::BTreeSet;
use std::sync::{Arc, mpsc};

use hol::{Options, Round, Technique};
use kodkod_core::{
    Bounds, Change, Covered, Decl, Error, Expr, Formula, Multiplicity, Problem, Relation, Solver, TupleSet, Universe,
    Variable,
};

use crate::configured;

/// A problem about one set of `size` atoms, and that set.
fn about_a_set(size: usize, constraint: impl FnOnce(&Expr) -> Formula) -> (Problem, Relation) {
    let mut universe = Universe::new();
    let set = Relation::new("set", 1);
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
    let shuffle = Relation::new("shuffle", 2);
    let single = Variable::new("single", 1);
    let atom = Variable::new("atom", 1);
    let (mut problem, _) = about_a_set(4, |set| {
        let image = single.expr().join(&shuffle.expr());
        let preimage = shuffle.expr().join(&atom.expr());
        let is_the_set = single.expr().equals(set).and(&atom.expr().subset_of(&image).iff(&set.at_least(4)));
        let has_witness = Formula::exists([Decl::new(&single, Multiplicity::Lone, &Expr::univ())], &is_the_set);
        let for_each_atom =
            preimage.one().and(&atom.expr().join(&shuffle.expr()).one()).and(&has_witness.or(&set.at_least(3)));
        set.at_least(2).and(&Formula::for_all([Decl::one(&atom, &Expr::univ())], &for_each_atom))
    });
    problem.bounds.bound_by(&shuffle, &Expr::univ().product(&Expr::univ())).unwrap();
    assert!(hol::solver(&problem, &Options::default()).unwrap().next_instance(&Change::Any).unwrap().is_some());
}

#[test]
fn a_relation_that_a_quantifier_defines_may_be_acyclic() {
    let edges = Relation::new("edges", 2);
    let (mut problem, _) = about_a_set(3, |set| {
        let is_whole = for_all_sets(|other| other.subset_of(set));
        Formula::acyclic(&is_whole.choose_expr(&edges.expr(), &Expr::none(2))).and(&edges.expr().at_least(4))
    });
    problem.bounds.bound_by(&edges, &Expr::univ().product(&Expr::univ())).unwrap();
    assert!(hol::solver(&problem, &Options::default()).unwrap().next_instance(&Change::Any).unwrap().is_some());
}

/// Each round of finding a largest set among twelve atoms, and the solver afterwards.
fn rounds_to_the_largest(configure: impl FnOnce(&mut Options)) -> (Vec<Round>, Solver) {
    let (problem, _) = about_a_set(12, |set| for_all_sets(|other| other.count().at_most(&set.count())));
    let (sender, rounds) = mpsc::channel();
    let mut options = configured(configure);
    options.on_round = Some(Arc::new(move |round| sender.send(round.clone()).unwrap()));
    let mut solver = hol::solver(&problem, &options).unwrap();
    let best = solver.next_instance(&Change::Any).unwrap().unwrap();
    assert_eq!(best.certificate().map(|it| it.covers()), options.engine.certify.then_some(Covered::LastVerification));
    (rounds.try_iter().collect(), solver)
}

#[test]
fn climbing_takes_each_counterexample_as_the_next_candidate() {
    let (rounds, solver) = rounds_to_the_largest(|options| options.engine.symmetry = Some(0));
    assert!(rounds.len() > 1 && rounds.len() == solver.statistics().candidates);
    assert!(rounds.windows(2).all(|pair| pair[0].counterexample[0].1 == pair[1].candidate[0].1), "{rounds:?}");
    for (round, number) in rounds.iter().zip(1..) {
        assert_eq!((round.depth, round.number, round.verified), (0, number, number == rounds.len()));
    }
}

#[test]
fn an_instance_has_a_certificate_of_its_verification_whatever_the_techniques() {
    for disabled in [&[], Technique::ALL, &[Technique::Climbing]] {
        rounds_to_the_largest(|options| (options.engine.certify, options.disabled) = (true, disabled.into()));
    }
    // Only the whole set meets this, and the quantifier is written out long before that is found.
    let (problem, _) = about_a_set(6, |set| for_all_sets(|other| other.equals(set).implies(&other.at_least(6))));
    let options = configured(|options| {
        options.engine.certify = true;
        options.engine.symmetry = Some(0);
        options.disabled = vec![Technique::Generalisation];
    });
    let instance = hol::solver(&problem, &options).unwrap().next_instance(&Change::Any).unwrap().unwrap();
    assert!(instance.certificate().is_some());
}

#[test]
fn a_candidate_that_a_quantifier_may_rule_out_is_never_the_best_so_far() {
    let (problem, _) = about_a_set(12, |set| for_all_sets(|other| other.union(set).at_least(3)));
    let mut options = Options::default();
    let cancellation = options.engine.cancellation.clone();
    options.on_round = Some(Arc::new(move |_| cancellation.cancel()));
    let mut solver = hol::solver(&problem, &options).unwrap();
    assert_eq!(solver.next_instance(&Change::Any).unwrap_err(), Error::Cancelled);
    assert!(solver.best_so_far().is_none());
}

#[test]
fn the_rounds_of_a_nested_loop_have_their_depth() {
    let (problem, _) = about_a_set(3, |set| {
        Expr::univ().all_subsets(|a| Expr::univ().any_subset(|b| b.union(&a).equals(set).and(&b.intersection(&a).no())))
    });
    let (sender, depths) = mpsc::channel();
    let options =
        configured(|options| options.on_round = Some(Arc::new(move |round| sender.send(round.depth).unwrap())));
    assert!(hol::solver(&problem, &options).unwrap().next_instance(&Change::Any).unwrap().is_some());
    assert_eq!(depths.try_iter().collect::<BTreeSet<_>>(), [0, 1].into());
}

#[test]
fn generalising_works_for_functions_in_either_encoding() {
    // Rows of 16 integers have an input for each, and longer rows are in binary.
    for integers in [16, 64] {
        let mut universe = Universe::new();
        let own = Relation::new("own", 2);
        (0..2).for_each(|index| _ = universe.add(format!("a{index}")));
        (0..integers).for_each(|value| _ = universe.add_int(value));
        let mut problem = Problem::new(Bounds::new(universe));
        let atoms = Relation::new("atoms", 1);
        problem.bounds.bound_exactly(&atoms, TupleSet::from_atoms(problem.bounds.universe().atoms().take(2))).unwrap();
        let pairs = atoms.expr().product(&Expr::ints());
        let atoms = atoms.expr();
        problem.bounds.bound_by(&own, &pairs).unwrap();
        let is_function = |relation: &Expr| Formula::function(relation, &atoms, &Expr::ints());
        let differs = pairs.all_subsets(|other| is_function(&other).implies(&other.equals(&own.expr()).not()));
        problem.constraints = vec![is_function(&own.expr()), differs];
        problem.bitwidth = 8;
        let mut solver = hol::solver(&problem, &Options::default()).unwrap();
        assert!(solver.next_instance(&Change::Any).unwrap().is_none());
        assert_eq!(solver.statistics().candidates, 1, "{integers}");
    }
}

#[test]
fn guidance_finds_an_instance_in_which_the_domain_is_not_empty() {
    let (problem, set) = about_a_set(6, |set| {
        for_all_sets(|other| other.subset_of(set).and(&other.at_least(3)).implies(&other.at_most(4)))
    });
    let size = |disabled: Vec<Technique>| {
        let mut solver = hol::solver(&problem, &configured(|options| options.disabled = disabled)).unwrap();
        solver.next_instance(&Change::Any).unwrap().unwrap().tuples(&set, 0).unwrap().len()
    };
    assert!(matches!([size(vec![]), size(vec![Technique::Guidance])], [3 | 4, 0]));
}

#[test]
fn symmetry_is_broken_on_the_candidates() {
    let (problem, _) = about_a_set(5, |set| for_all_sets(|other| other.union(set).at_least(2)));
    let mut solver = hol::solver(&problem, &Options::default()).unwrap();
    assert_eq!(std::iter::from_fn(|| solver.next_instance(&Change::Any).unwrap()).count(), 4);
}

#[test]
fn a_search_that_stalls_still_ends_with_the_right_answer() {
    for (spare_holes, is_possible) in [(0, false), (1, true)] {
        let [hole, nest] = [("hole", 1), ("nest", 2)].map(|(name, arity)| Relation::new(name, arity));
        let (mut problem, _) = about_a_set(10, |_| {
            // The first counterexample turns an easy problem into that of the pigeons.
            let apart = hole.expr().all(|hole| nest.expr().join(&hole).lone());
            let apart = for_all_sets(|other| other.no().implies(&apart));
            Formula::function(&nest.expr(), &Expr::univ(), &hole.expr()).and(&apart)
        });
        let holes = TupleSet::from_atoms(problem.bounds.universe().atoms().take(9 + spare_holes));
        problem.bounds.bound_exactly(&hole, holes).unwrap();
        problem.bounds.bound_by(&nest, &Expr::univ().product(&hole.expr())).unwrap();
        let mut solver = hol::solver(&problem, &configured(|options| options.engine.symmetry = Some(0))).unwrap();
        assert_eq!(solver.next_instance(&Change::Any).unwrap().is_some(), is_possible);
    }
}

#[test]
fn a_large_verifier_is_kept_and_told_each_candidate() {
    // Any atom can lie on a cycle, and the closure's gates hardly depend on the candidate.
    let (problem, set) = about_a_set(14, |set| {
        let on_cycles = |edges: Expr| edges.closure().intersection(&Expr::iden()).join(&Expr::univ());
        Expr::univ().product(&Expr::univ()).all_subsets(|edges| on_cycles(edges).subset_of(set))
    });
    for disabled in [vec![], vec![Technique::PersistentVerifier]] {
        let mut solver = hol::solver(&problem, &configured(|options| options.disabled = disabled)).unwrap();
        assert_eq!(solver.next_instance(&Change::Any).unwrap().unwrap().tuples(&set, 0).unwrap().len(), 14);
    }
}

#[test]
fn the_quantifiers_inside_one_that_is_written_out_are_still_verified() {
    // The size rules out the early candidates, and only the inner quantifier rules out sets of five.
    let (problem, _) = about_a_set(6, |set| {
        let is_whole = |own: &Expr| own.at_least(5).and(&Expr::univ().all_subsets(|other| other.subset_of(own)));
        Expr::univ().all_subsets(|own| own.equals(set).implies(&is_whole(&own)))
    });
    let options =
        configured(|options| (options.disabled, options.engine.symmetry) = (vec![Technique::Generalisation], Some(0)));
    let mut solver = hol::solver(&problem, &options).unwrap();
    assert_eq!(std::iter::from_fn(|| solver.next_instance(&Change::Any).unwrap()).count(), 1);
}
