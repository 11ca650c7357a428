//! The flags of `alloy run`.

use alloy_star::Optimisation;

use crate::support::{alloy_with, run};

const NAMED: &str = "sig A {}\nrun show {}\nrun showAll {}\ncheck safe {}\nrun {}";
const SUBSETS: &str = "sig A {}  sig S in A {}  run {} for exactly 3 A";
const LARGEST: &str = "sig A {}  pred p[s: set A] { all t: set A | #t <= #s }  run p for exactly 3 A";

#[test]
fn commands_are_picked_by_name_pattern_or_index() {
    let cases: [(&str, &[usize]); 5] = [
        ("", &[0, 1, 2, 3]),
        ("--command show", &[0]),
        ("--command show*", &[0, 1]),
        ("--command run$4 --command s?fe", &[2, 3]),
        ("-c 2 -c 0 -c show", &[0, 2]),
    ];
    for (flags, indices) in cases {
        assert_eq!(run(NAMED, &format!("--json {flags}")).column("index"), indices, "{flags}");
    }
}

#[test]
fn a_pattern_that_matches_nothing_lists_the_commands() {
    for pattern in ["shw", "4"] {
        let output = run(NAMED, &format!("--command {pattern}"));
        assert_eq!((output.status, output.stdout.as_str()), (2, ""));
        assert!(output.stderr.contains("0 show, 1 showAll, 2 safe, 3 run$4"), "{}", output.stderr);
    }
}

#[test]
fn a_missing_subcommand_points_to_run() {
    for arguments in ["m.als", "check m.als"] {
        let output = alloy_with(&[], arguments);
        assert!(output.status == 2 && output.stderr.contains("alloy run MODEL"), "{}", output.stderr);
    }
}

#[test]
fn bad_values_are_usage_errors() {
    for flags in ["--solver z3", "--timeout 0", "--timeout nan", "--jobs 0", "--dialect 5", "--disable x", "-n x"] {
        let output = run(NAMED, flags);
        assert_eq!((output.status, output.stdout.as_str()), (2, ""), "{flags}");
    }
}

#[test]
fn instances_sets_how_many_are_shown() {
    for (flags, count) in [("", 1), ("--instances 5", 5), ("--instances 0", 8), ("--instances 99", 8)] {
        assert_eq!(run(SUBSETS, &format!("--json --symmetry 0 {flags}")).instance_count(), count, "{flags}");
    }
}

#[test]
fn symmetry_breaking_leaves_one_subset_of_each_size() {
    assert_eq!(run(SUBSETS, "--json --instances 0").instance_count(), 4);
}

#[test]
fn every_way_of_searching_gives_the_same_answer() {
    let mut ways = Vec::from(["--solver batsat", "--solver splr", "--full-increments"].map(String::from));
    ways.extend(alloy_star::SatSolver::Cadical.is_available().then(|| "--solver cadical".to_owned()));
    ways.extend(Optimisation::all().map(|optimisation| format!("--disable {}", optimisation.name())));
    for flags in ways {
        let output = run(LARGEST, &format!("--json --instances 0 {flags}"));
        let found = &output.row()["instances"][0]["states"][0];
        assert_eq!(found["skolems"]["$p_s"].as_array().map(Vec::len), Some(3), "{flags}");
        assert_eq!(output.instance_count(), 1, "{flags}");
    }
}

#[test]
fn the_number_of_jobs_does_not_change_the_results() {
    let commands = (1..=6).rev().map(|n| format!("run {{ all a: A | one a.f and a not in a.f }} for exactly {n} A\n"));
    let model = format!("sig A {{ f: set A }}\n{}", commands.collect::<String>());
    let [alone, together] = [1, 4].map(|jobs| run(&model, &format!("--json --instances 3 --jobs {jobs}")));
    assert_eq!(together.column("index"), [0, 1, 2, 3, 4, 5]);
    assert_eq!(together.column("instances"), alone.column("instances"));
}

#[test]
fn no_overflow_rules_out_wrap_around() {
    let model = "check { all i: Int | plus[i, 1] > i }";
    assert_eq!([run(model, "").status, run(model, "--no-overflow").status], [1, 0]);
}

#[test]
fn recursion_needs_unrolls() {
    let model = "sig A { next: lone A }  pred ends[a: A] { no a.next or ends[a.next] }  run ends";
    assert_eq!([run(model, "").status, run(model, "--unrolls 2").status], [2, 0]);
}

#[test]
fn the_dialect_is_detected_unless_it_is_forced() {
    let model = "sig A {}  pred p[a, a': A] { a != a' }  run p";
    assert_eq!(["", "--dialect 4", "--dialect 6"].map(|flags| run(model, flags).status), [0, 0, 2]);
    assert!(run(model, "").stderr.contains("Alloy 4"));
}

#[test]
fn verbose_shows_the_rounds_on_standard_error() {
    let output = run(include_str!("../../examples/models/synthesize_max.als"), "-c maxOfThree --json --verbose");
    assert_eq!(output.row()["outcome"], "sat");
    assert!(output.stderr.contains("[maxOfThree] round "), "{}", output.stderr);
}
