//! `--certify` and `--proof`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, assert_text, run};

const MODEL: &str = "sig A { f: A }  var sig On in A {}
    check fixedPoint { #A = 5 and f = ~f => some f & iden } for 5
    run some_ {}
    check spreads { (some On and always On in On') => always some On } for 4
    run greatest { some s: set A | all t: set A | #t <= #s } for exactly 3 A
    run above { some s: set A | all t: set A | #t < #s } for 3 expect 0";

#[test]
fn each_kind_of_answer_says_what_is_certified() {
    for solver in ["auto", "batsat", "splr"] {
        let output = run(MODEL, &format!("--certify --json --solver {solver}"));
        let covered: Vec<Value> = output.column("certificate").iter().map(|it| it["covers"].clone()).collect();
        assert_eq!(json!(covered), json!(["problem", null, "problem", "last_verification", "last_candidate_problem"]));
        assert_eq!(output.status, 0);
    }
    assert_text(
        &run(MODEL, "--certify -c 0").stdout,
        "check fixedPoint: no counterexample within the scope; certified ([..])",
    );
    assert_eq!(run(MODEL, "--json -c 0").row()["certificate"], Value::Null);
}

/// The numbers of a line, without the 0 that ends it.
fn numbers(line: &str) -> Vec<i32> {
    let mut numbers: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
    assert_eq!(numbers.pop(), Some(0));
    numbers
}

/// Whether unit propagation finds `clauses` contradictory once `lemma` is false.
fn follows<'a>(lemma: &[i32], clauses: impl Iterator<Item = &'a Vec<i32>> + Clone) -> bool {
    let mut false_literals: BTreeSet<i32> = lemma.iter().copied().collect();
    loop {
        let known = false_literals.len();
        for clause in clauses.clone() {
            match clause.iter().filter(|literal| !false_literals.contains(literal)).collect::<Vec<_>>()[..] {
                [] => return true,
                [unit] => _ = false_literals.insert(-unit),
                _ => {}
            }
        }
        if false_literals.len() == known {
            return false;
        }
    }
}

#[test]
fn the_files_hold_a_proof_of_their_clauses() {
    for (solver, proof) in [("auto", "p.lrat"), ("batsat", "p.lrat"), ("auto", "p.drat"), ("batsat", "p.drat")] {
        let folder = Folder::with(&[("m.als", MODEL.as_bytes())]);
        let row = folder.alloy(&format!("run m.als -c 0 --json --solver {solver} --proof {proof}")).row();
        let cnf = folder.read("p.cnf");
        let size = &row["certificate"];
        assert_eq!(cnf.lines().next().unwrap(), format!("p cnf {} {}", size["variables"], size["clauses"]));
        let mut clauses: Vec<Vec<i32>> = cnf.lines().skip(1).map(numbers).collect();
        for step in folder.read(proof).lines().filter(|line| !line.contains('d')).map(numbers) {
            if let Some(end) = step.iter().position(|&number| number == 0) {
                assert_eq!(step[0] as usize, clauses.len() + 1);
                assert!(follows(&step[1..end], step[end + 1..].iter().map(|&hint| &clauses[hint as usize - 1])));
                clauses.push(step[1..end].to_vec());
            } else {
                assert!(proof.ends_with("drat") && follows(&step, clauses.iter()));
                clauses.push(step);
            }
        }
        assert_eq!(clauses.last(), Some(&Vec::new()));
        assert_eq!(json!(clauses.len() - cnf.lines().skip(1).count()), size["proof_steps"]);
    }
}

#[test]
fn further_proofs_go_beside_the_first() {
    let folder = Folder::with(&[("m.als", MODEL.as_bytes())]);
    assert_eq!(folder.alloy("run m.als -c 0 -c 1 -c 2 --proof out/p.cnf").status, 0);
    assert_eq!(folder.list("out"), ["p-2-spreads.cnf", "p-2-spreads.lrat", "p.cnf", "p.lrat"]);
    assert_eq!(folder.alloy("run m.als -c 0 --proof m.als/p").status, 2);
}

#[test]
fn a_model_is_never_taken_for_the_name_of_the_proof() {
    let folder = Folder::with(&[("a.als", MODEL.as_bytes()), ("b.als", MODEL.as_bytes())]);
    assert_eq!((folder.alloy("run --proof a.als b.als").status, folder.read("a.als").as_str()), (2, MODEL));
}

#[cfg(unix)]
#[test]
fn a_solver_that_lies_is_caught() {
    let folder = Folder::with(&[("m.als", b"sig A {}  check { lone A }"), ("liar", b"exit 20")]);
    let run = |flags| folder.alloy(&format!("run m.als --json --solver 'external:sh liar' {flags}"));
    assert_eq!(run("").row()["outcome"], "unsat");
    let caught = run("--certify");
    assert_eq!((caught.status, &caught.row()["outcome"]), (2, &json!("error")));
    assert!(caught.stderr.contains("could not be certified"), "{}", caught.stderr);
}

#[cfg(unix)]
#[test]
fn nothing_is_claimed_if_the_proof_is_cut_short() {
    let folder = Folder::with(&[("m.als", crate::support::PIGEONS.as_bytes()), ("liar", b"exit 20")]);
    let row = folder.alloy("run m.als --json --solver 'external:sh liar' --certify --timeout 1").row();
    assert_eq!((&row["outcome"], &row["stopped"]["states_exhausted"]), (&json!("timeout"), &json!(0)));
}
