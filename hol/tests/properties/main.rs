//! Seeded random problems, solved in every configuration and compared with brute force.
//!
//! `PROPERTY_CASES` multiplies the number of problems, and `PROPERTY_SEED` sets the first seed.

mod brute_force;
mod depth;
mod integers;
mod problems;
mod techniques;
mod terms;

use std::collections::BTreeSet;

use brute_force::{Trace, all_traces, orbit_leader, trace_of};
use hol::{Options, Technique};
use kodkod_core::{Assumed, Bounds, Change, Covered, Formula, Instance, Optimisation, Problem, SatSolver, Solver};
use problems::{Case, Flavour};

fn for_each_case(flavour: Flavour, count: u64, check: impl Fn(&Case)) {
    let setting =
        |name: &str, default: u64| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let first = setting("PROPERTY_SEED", 0);
    let mut with_instance = 0;
    let total = count * setting("PROPERTY_CASES", 1);
    for seed in first..first + total {
        let case = Case::new(flavour, seed);
        with_instance += u64::from(!case.expected.is_empty());
        check(&case);
    }
    assert!(
        (total / 10..=total - total / 10).contains(&with_instance),
        "{with_instance} of {total} cases have an instance"
    );
}

fn drain(case: &Case, solver: &mut Solver) -> Vec<Instance> {
    std::iter::from_fn(|| solver.next_instance(&Change::Any).unwrap_or_else(|error| panic!("{error} in {case}")))
        .collect()
}

/// The solver lists each trace of `case` once and shortest first; or with symmetry breaking, one of each class.
fn assert_complete(case: &Case, options: &Options) {
    let instances = drain(case, &mut hol::solver(&case.problem, options).unwrap());
    let found: BTreeSet<Trace> = instances.iter().map(|instance| trace_of(case, instance)).collect();
    assert_eq!(found.len(), instances.len(), "a repeat with {options:?} in {case}");
    assert!(found.iter().all(|trace| case.expected.contains_key(trace)), "a false instance with {options:?} in {case}");
    assert_eq!(
        instances.first().map(Instance::state_count),
        case.expected.values().min().copied(),
        "{options:?} in {case}"
    );
    if options.engine.symmetry == Some(0) {
        assert_eq!(found.len(), case.expected.len(), "a lost instance with {options:?} in {case}");
    } else {
        let leaders =
            |traces: &mut dyn Iterator<Item = &Trace>| traces.map(|t| orbit_leader(case, t)).collect::<BTreeSet<_>>();
        assert!(
            leaders(&mut found.iter()) == leaders(&mut case.expected.keys()),
            "a lost class with {options:?} in {case}"
        );
    }
}

fn configured(configure: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    configure(&mut options);
    options
}

/// With and without symmetry breaking, with everything off, and with one switch off that the seed picks.
fn assert_complete_with_each_switch(case: &Case) {
    let pick = |count: usize| case.seed as usize % count;
    for options in [
        Options::default(),
        configured(|options| options.engine.symmetry = Some(0)),
        configured(|options| options.engine.symmetry = Some(1 + pick(3))),
        configured(|options| options.engine.disabled = vec![Optimisation::ALL[pick(Optimisation::ALL.len())]]),
        configured(|options| {
            (options.engine.disabled, options.disabled) = (Optimisation::ALL.into(), Technique::ALL.into())
        }),
    ] {
        assert_complete(case, &options);
    }
}

#[test]
fn relational_problems_match_brute_force() {
    for_each_case(Flavour::Relational, 400, assert_complete_with_each_switch);
}

#[test]
fn integer_problems_match_brute_force() {
    for_each_case(Flavour::Integer, 400, assert_complete_with_each_switch);
}

#[test]
fn wide_functions_and_large_sets_match_brute_force() {
    for_each_case(Flavour::Wide, 150, assert_complete_with_each_switch);
}

#[test]
fn counts_under_exclusions_match_brute_force() {
    for_each_case(Flavour::Counting, 100, assert_complete_with_each_switch);
}

#[test]
fn temporal_problems_match_brute_force() {
    for_each_case(Flavour::Temporal, 250, assert_complete_with_each_switch);
}

#[test]
fn higher_order_problems_match_brute_force() {
    let check = |case: &Case| {
        assert_complete_with_each_switch(case);
        assert_complete(case, &configured(|options| options.full_increments = true));
        assert_complete(
            case,
            &configured(|options| options.disabled = vec![Technique::ALL[case.seed as usize % Technique::ALL.len()]]),
        );
    };
    for_each_case(Flavour::HigherOrder, 400, check);
    for_each_case(Flavour::Optimising, 100, check);
    for_each_case(Flavour::Synthesis, 60, check);
    for_each_case(Flavour::HigherOrderTemporal, 60, check);
}

#[test]
fn each_sat_solver_matches_brute_force() {
    let cadical = SatSolver::Cadical.is_available().then_some(SatSolver::Cadical);
    for solver in [SatSolver::Batsat, SatSolver::Splr].into_iter().chain(cadical) {
        let options = configured(|options| options.engine.solver = solver);
        for flavour in [Flavour::Relational, Flavour::Integer, Flavour::Temporal, Flavour::HigherOrder] {
            for_each_case(flavour, 25, |case| assert_complete(case, &options));
        }
    }
}

#[test]
fn added_and_assumed_constraints_act_as_if_given_at_the_start() {
    let check = |case: &Case| {
        let mut start: Problem = case.problem.clone();
        let later: Vec<Formula> = start.constraints.split_off(start.constraints.len() - 2);
        let mut solver = hol::solver(&start, &Options::default()).unwrap();
        match solver.solve_assuming(&later).unwrap() {
            Assumed::Instance(instance) => assert!(case.expected.contains_key(&trace_of(case, &instance)), "{case}"),
            Assumed::Conflict(places) => {
                start.constraints.extend(places.iter().map(|&place| later[place].clone()));
                assert!(all_traces(case, &start).is_empty(), "the conflict is none in {case}");
            }
            other => panic!("{other:?}"),
        }
        later
            .iter()
            .for_each(|constraint| solver.add(&Bounds::new(start.bounds.universe().clone()), constraint).unwrap());
        let found: BTreeSet<_> =
            drain(case, &mut solver).iter().map(|i| orbit_leader(case, &trace_of(case, i))).collect();
        assert!(found == case.expected.keys().map(|trace| orbit_leader(case, trace)).collect(), "{case}");
    };
    for flavour in [Flavour::Relational, Flavour::Temporal, Flavour::HigherOrder] {
        for_each_case(flavour, 100, check);
    }
}

#[test]
fn certified_answers_are_the_same_and_have_their_evidence() {
    let check = |case: &Case| {
        let solver = if case.seed.is_multiple_of(2) { SatSolver::Auto } else { SatSolver::Batsat };
        let [plain, certified] = [false, true].map(|certify| {
            let options =
                configured(|options| (options.engine.certify, options.engine.solver) = (certify, solver.clone()));
            let mut solver = hol::solver(&case.problem, &options).unwrap();
            (solver.next_instance(&Change::Any).unwrap_or_else(|error| panic!("{error} in {case}")), solver)
        });
        let traces = [&plain.0, &certified.0].map(|found| found.as_ref().map(|instance| trace_of(case, instance)));
        assert_eq!(traces[0], traces[1], "{case}");
        assert!(plain.1.certificate().or(plain.0.as_ref().and_then(Instance::certificate)).is_none());
        let (found, solver) = certified;
        let covered = found.as_ref().map_or(solver.certificate(), Instance::certificate).map(|it| it.covers());
        match (found, solver.statistics().candidates) {
            (None, 0) => assert_eq!(covered, Some(Covered::Problem), "{case}"),
            (None, _) => assert_eq!(covered, Some(Covered::LastCandidateProblem), "{case}"),
            (Some(_), 0) => assert_eq!(covered, None, "{case}"),
            (Some(_), _) => assert!(covered.is_none_or(|it| it == Covered::LastVerification), "{case}"),
        }
    };
    for flavour in [Flavour::Integer, Flavour::Temporal, Flavour::HigherOrder, Flavour::Optimising, Flavour::Synthesis]
    {
        for_each_case(flavour, 60, check);
    }
}
