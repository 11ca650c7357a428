//! Solvers outside the process: `--solver external:`, `alloy export` and `--assignment`.

use batsat::{BasicSolver, SolverInterface, lbool};
use serde_json::json;

use crate::support::Folder;

const MODEL: &str = "sig A { f: A }  var sig On in A {}
    run swap { no f & iden and no On and eventually On = A } for exactly 2 A, 2 steps
    check fixedPoint { #A = 3 and f = ~f => some f & iden }
    run higher { all s: set A | #s < 3 }
    run growing {} for 1..2 A
    run endless {} for 1.. steps";

fn folder() -> Folder {
    Folder::with(&[("m.als", MODEL.as_bytes())])
}

/// What a competition solver would print for `dimacs`.
fn solve(dimacs: &str) -> String {
    let mut solver = BasicSolver::default();
    batsat::dimacs::parse(&mut dimacs.as_bytes(), &mut solver, true, false).unwrap();
    if solver.solve_limited(&[]) != lbool::TRUE {
        return "s UNSATISFIABLE\n".to_owned();
    }
    let literal = |(value, variable): (&lbool, i32)| if *value == lbool::TRUE { variable } else { -variable };
    let literals: String = solver.get_model().iter().zip(1..).map(|pair| format!("{} ", literal(pair))).collect();
    format!("c a comment\ns SATISFIABLE\nv {literals}0\n")
}

#[test]
fn an_exported_command_comes_back_as_an_instance() {
    let folder = folder();
    let dimacs = folder.alloy("export m.als -c swap").stdout;
    assert!(dimacs.lines().any(|line| line.starts_with("c tuple\t") && line.contains("On")), "{dimacs}");
    folder.write("answer", solve(&dimacs));
    let row = folder.alloy("run m.als -c swap --assignment answer --json").row();
    let states = &row["instances"][0]["states"];
    assert_eq!(states[0]["fields"]["A.f"], json!([["A$0", "A$1"], ["A$1", "A$0"]]));
    assert_eq!((&states[0]["sigs"]["On"], &states[1]["sigs"]["On"]), (&json!([]), &json!(["A$0", "A$1"])));
}

#[test]
fn an_exported_check_that_holds_is_unsatisfiable() {
    let folder = folder();
    assert_eq!(folder.alloy("export m.als -c 1 --output check.cnf").status, 0);
    folder.write("answer", solve(&folder.read("check.cnf")));
    assert_eq!(folder.alloy("run m.als -c 1 --assignment answer --json").row()["outcome"], "unsat");
}

#[test]
fn what_is_not_one_formula_is_not_exported() {
    for flags in ["-c higher", "-c growing", "-c endless", ""] {
        let output = folder().alloy(&format!("export m.als {flags}"));
        assert_eq!((output.status, output.stdout.as_str()), (2, ""), "{flags}");
    }
}

#[test]
fn a_wrong_assignment_is_an_error() {
    for answer in ["", "s UNKNOWN", "s SATISFIABLE\nv 0", "s SATISFIABLE\nv 999999 0", "s SATISFIABLE\nv x"] {
        let folder = folder();
        folder.write("answer", answer);
        let row = folder.alloy("run m.als -c swap --assignment answer --json").row();
        assert!(row["error"]["message"].as_str().is_some_and(|it| it.contains("the same command")), "{answer}: {row}");
    }
}

#[cfg(unix)]
mod scripts {
    use std::process::Command;

    use super::*;
    use crate::support::{await_end, exists};

    const WITH_SCRIPT: &str = "run m.als -c swap --json --solver 'external:sh solver.sh {}'";
    const HANG: &str = "echo $$ > pid; echo started >&2; exec sleep 600";

    fn with_script(script: &str) -> Folder {
        let folder = folder();
        folder.write("solver.sh", script);
        folder
    }

    #[test]
    fn a_solver_that_crashes_lies_or_is_silent_gives_no_answer() {
        let scripts = [
            "kill -KILL $$",
            "exit 1",
            "exit 0",
            "exit 10",
            "echo 's SATISFIABLE'; echo 'v 0'",
            "echo 's SATISFIABLE'; exit 20",
        ];
        for script in scripts {
            let output = with_script(script).alloy(WITH_SCRIPT);
            assert_eq!((output.status, &output.row()["outcome"]), (2, &json!("error")), "{script}");
        }
    }

    #[test]
    fn a_solver_is_handed_a_file_and_believed_if_it_finds_nothing() {
        let output = with_script("grep -q '^p cnf' \"$1\" && exit 20").alloy(WITH_SCRIPT);
        assert_eq!(output.row()["outcome"], "unsat");
    }

    #[test]
    fn a_time_out_stops_the_solver() {
        let folder = with_script(HANG);
        assert_eq!(folder.alloy(&format!("{WITH_SCRIPT} --timeout 2")).status, 3);
        assert!(!exists(&folder.read("pid")));
    }

    #[test]
    fn ctrl_c_stops_the_solver() {
        let folder = with_script(HANG);
        let mut alloy = folder.start(WITH_SCRIPT);
        alloy.wait_for("started");
        assert_eq!(alloy.interrupt(), Some(130));
        assert!(!exists(&folder.read("pid")));
    }

    /// The child notes the id of its process and the name of the file, and is deaf to any gentle request.
    const STUBBORN_CHILD: &str =
        "trap '' TERM INT HUP; echo $$ > pid; echo \"$1\" > input; echo started >&2; exec sleep 600";

    fn assert_nothing_is_left_after(signal: &str, script: &str) -> Option<i32> {
        let folder = with_script(script);
        folder.write("child.sh", STUBBORN_CHILD);
        let mut alloy = folder.start(WITH_SCRIPT);
        alloy.wait_for("started");
        let status = alloy.end_by(signal);
        await_end(&folder.read("pid"));
        assert!(!std::fs::exists(folder.read("input").trim()).unwrap(), "{signal}");
        status
    }

    #[test]
    fn the_children_of_a_solver_and_its_file_go_however_we_end() {
        let statuses =
            ["INT", "TERM", "HUP", "KILL"].map(|it| assert_nothing_is_left_after(it, "sh child.sh $1; exit"));
        assert_eq!(statuses, [Some(130), Some(143), Some(129), None]);
    }

    #[test]
    fn so_does_an_orphan() {
        assert_nothing_is_left_after("TERM", "(sh child.sh $1 &); sleep 600");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn so_does_a_child_in_a_group_of_its_own() {
        assert_nothing_is_left_after("TERM", "setsid sh child.sh $1; exit");
    }

    #[test]
    fn a_solver_that_answers_takes_its_helpers_along() {
        let folder = with_script("sleep 600 2>/dev/null & echo $! > pid; exit 20");
        assert_eq!(folder.alloy(WITH_SCRIPT).row()["outcome"], "unsat");
        await_end(&folder.read("pid"));
    }

    #[test]
    #[ignore = "needs the `cadical` program"]
    fn cadical_answers_as_the_built_in_solver_does() {
        assert!(Command::new("cadical").arg("--version").output().is_ok());
        let flags = "run m.als -c swap -c fixedPoint -c higher -c growing --json --instances 0 --symmetry 0";
        let counts = |solver: &str| {
            let instances =
                folder().alloy(&format!("{flags} --scope 'exactly 2 A, 2 steps' {solver}")).column("instances");
            instances.iter().map(|found| found.as_array().unwrap().len()).collect::<Vec<_>>()
        };
        let built_in = counts("");
        assert_eq!((counts("--solver 'external:cadical -q {}'"), built_in.len()), (built_in, 4));
    }
}
