//! Exact integers, and the ranges that say where wrap-around cannot matter.

use kodkod_core::ranges::numbers_that_may_wrap;
use kodkod_core::{Error, Integers};

use crate::brute_force::all_traces;
use crate::problems::{Case, Flavour};
use crate::{assert_complete_with_each_switch, drain, for_each_case};

const WITH_NUMBERS: [(Flavour, u64); 5] = [
    (Flavour::Integer, 300),
    (Flavour::Wide, 60),
    (Flavour::Counting, 30),
    (Flavour::Temporal, 100),
    (Flavour::HigherOrder, 100),
];

/// The same problem with exact integers, unless a shift in it may pass the limit on their size.
fn exact(case: &Case) -> Option<Case> {
    let mut exact = Case::new(case.flavour, case.seed);
    exact.problem.integers = Integers::Exact;
    let answer = hol::solver(&exact.problem, &hol::Options::default()).unwrap().solve_assuming(&[]);
    if matches!(answer, Err(Error::Limit(_))) {
        return None;
    }
    exact.expected = all_traces(&exact, &exact.problem);
    Some(exact)
}

#[test]
fn exact_problems_match_brute_force() {
    for (flavour, count) in WITH_NUMBERS {
        for_each_case(flavour, count, |case| exact(case).iter().for_each(assert_complete_with_each_switch));
    }
}

#[test]
fn wrap_around_loses_no_instance_unless_a_range_says_that_it_may() {
    for (flavour, count) in WITH_NUMBERS {
        for_each_case(flavour, count, |case| {
            let Some(exact) = exact(case).filter(|_| numbers_that_may_wrap(&case.problem).is_empty()) else { return };
            assert!(exact.expected.keys().all(|trace| case.expected.contains_key(trace)), "{case}");
        });
    }
}

/// Each instance is checked by the three-valued evaluator, which shares nothing with the rewriting.
#[test]
fn instances_without_overflow_pass_the_check() {
    for (flavour, count) in WITH_NUMBERS {
        let mut instances = 0;
        for seed in 0..count {
            let mut case = Case::new(flavour, seed);
            case.problem.no_overflow = true;
            instances += drain(&case, &mut hol::solver(&case.problem, &hol::Options::default()).unwrap()).len();
        }
        assert!(instances > 0, "{flavour:?}");
    }
}
