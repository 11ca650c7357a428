//! Proofs that there is no instance.

use std::sync::Arc;

use super::*;

fn refuted(problem: &Problem, options: &Options) -> Result<Certificate, Error> {
    let mut solver = Solver::new(problem, options)?;
    assert!(solver.next_instance(&Change::Any)?.is_none());
    Ok(solver.certificate().unwrap().clone())
}

fn certifying() -> Options {
    let mut options = without_symmetry_breaking();
    options.certify = true;
    options
}

#[test]
fn a_long_proof_checks_whichever_solver_writes_it() {
    for solver in [SatSolver::Auto, SatSolver::Batsat] {
        let mut options = certifying();
        options.solver = solver;
        let certificate = refuted(&pigeonhole(8, 7), &options).unwrap();
        assert!(certificate.covers() == Covered::Problem && certificate.proof_steps() > 500, "{certificate:?}");
        assert!(certificate.write_proof(Vec::new()).is_err());
    }
}

#[test]
fn a_contradiction_that_translation_finds_has_a_proof_of_one_step() {
    let mut problem = problem_over(2, &[]);
    let mut options = Options::default();
    problem.constraints = vec![Expr::univ().no()];
    options.proof_format = Some(ProofFormat::Lrat);
    let certificate = refuted(&problem, &options).unwrap();
    let mut cnf = Vec::new();
    let mut proof = Vec::new();
    certificate.write_cnf(&mut cnf).and_then(|()| certificate.write_proof(&mut proof)).unwrap();
    let [cnf, proof] = [cnf, proof].map(|text| String::from_utf8(text).unwrap());
    assert_eq!((cnf.lines().nth(1), proof), (Some("0"), format!("{} 0 1 0\n", certificate.clauses() + 1)));
}

#[test]
fn an_answer_whose_proof_is_cut_short_is_not_given() {
    let mut options = certifying();
    let cancellation = options.cancellation.clone();
    options.on_progress = Some(Arc::new(move |progress| {
        if *progress == Progress::Certifying {
            cancellation.cancel();
        }
    }));
    assert_eq!(refuted(&pigeonhole(5, 4), &options).unwrap_err(), Error::Cancelled);
}

#[test]
fn the_best_instance_has_a_proof_that_none_is_better() {
    let set = Relation::new("set", 1);
    let mut problem = problem_over(5, &[&set]);
    problem.constraints = vec![set.expr().at_most(3)];
    assert!(first_instance(&problem, &certifying()).unwrap().unwrap().certificate().is_none());
    problem.constraints[0] =
        problem.constraints[0].improving(&set.expr().count().greater_than(&set.expr().incumbent().count()));
    let best = first_instance(&problem, &certifying()).unwrap().unwrap();
    assert_eq!(best.certificate().map(Certificate::covers), Some(Covered::LastVerification));
}
