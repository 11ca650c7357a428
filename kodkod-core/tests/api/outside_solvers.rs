//! DIMACS out and answers in, from programs and from text.

use super::*;

/// A problem with one instance, in which a set holds the one atom, but that leaves the choice to the SAT solver.
fn forced_choice() -> (Problem, Options, Relation) {
    let set = Relation::new("set", 1);
    let mut problem = problem_over(1, &[&set]);
    let mut options = Options::default();
    problem.constraints = vec![set.expr().some()];
    options.disabled = vec![Optimisation::Propagation];
    (problem, options, set)
}

#[test]
fn an_exported_formula_names_its_tuples_and_takes_back_only_true_models() {
    let (problem, options, set) = forced_choice();
    let dimacs = Dimacs::new(&problem, &options).unwrap();
    let mut text = Vec::new();
    dimacs.write(&mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), "c loop\t2\t0\nc tuple\t1\tset\t0\ta0\np cnf 2 2\n1 0\n2 0\n");
    for output in ["c hello\ns SATISFIABLE\nv 1\nv 2 0\n", "SAT\r\n1 2 0\r\n"] {
        assert_eq!(dimacs.read_answer(output).unwrap().unwrap().tuples(&set, 0).unwrap().len(), 1);
    }
    assert!(dimacs.read_answer("s UNSATISFIABLE\n").unwrap().is_none());
    for output in ["", "s UNKNOWN", "s SATISFIABLE\nv -1 2 0", "s SATISFIABLE\nv 1 2 3 0", "s SATISFIABLE\nv x"] {
        assert!(matches!(dimacs.read_answer(output), Err(Error::SatSolver(_))), "{output:?}");
    }
}

#[cfg(unix)]
fn ask_script(script: &str, deadline: Option<std::time::Instant>) -> Result<Option<Instance>, Error> {
    let (problem, mut options, _) = forced_choice();
    options.solver = SatSolver::External(["sh", "-c", script, "solver", "{}"].map(String::from).into());
    options.deadline = deadline;
    first_instance(&problem, &options)
}

#[cfg(unix)]
#[test]
fn a_program_is_believed_only_as_far_as_it_is_consistent() {
    assert!(ask_script("grep -q 'p cnf 2 2' \"$1\" && echo 'v 1 2 0' && exit 10", None).unwrap().is_some());
    assert!(ask_script("exit 20", None).unwrap().is_none());
    for faulty in [
        "true",
        "kill -9 $$",
        "echo s UNSATISFIABLE; exit 1",
        "echo s UNSATISFIABLE; exit 10",
        "echo v -1 2 0; exit 10",
    ] {
        assert!(matches!(ask_script(faulty, None), Err(Error::SatSolver(_))), "{faulty}");
    }
}

#[cfg(unix)]
#[test]
fn a_program_is_stopped_at_the_deadline() {
    let soon = std::time::Instant::now() + std::time::Duration::from_millis(100);
    assert_eq!(ask_script("exec sleep 1000", Some(soon)).unwrap_err(), Error::TimedOut);
}
