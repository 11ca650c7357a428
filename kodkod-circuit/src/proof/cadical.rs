//! A proof from CaDiCaL, which gives the hints for each step itself.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, ProofTracer, Terminator};
use rustc_hash::FxHashMap;

use super::claim::Claim;
use super::record::Record;
use crate::control::stop::Stop;
use crate::error::Error;
use crate::sat::cadical::{configured, declare_variables};

struct Tracer {
    record: Record,
    /// CaDiCaL derives clauses while it still takes others in, so its numbers are not those of LRAT.
    numbers: FxHashMap<i64, u64>,
    originals: u64,
    stop: Stop,
}

pub(super) fn prove(claim: &Claim, record: Record, stop: &Stop) -> Result<Record, Error> {
    let tracer =
        Rc::new(RefCell::new(Tracer { record, numbers: FxHashMap::default(), originals: 0, stop: stop.clone() }));
    let mut solver: CaDiCal = configured(0);
    solver.connect_proof_tracer1(tracer.clone(), true, false);
    solver.connect_terminator(tracer.clone());
    declare_variables(&mut solver, claim.clauses(), stop)?;
    for clause in claim.in_dimacs() {
        clause.iter().chain(&[0]).for_each(|&literal| solver.add(literal));
        stop.check()?;
    }
    solver.solve();
    drop(solver);
    let tracer = Rc::into_inner(tracer).ok_or_else(|| Error::Internal("CaDiCaL has kept its tracer".to_owned()))?;
    Ok(tracer.into_inner().record)
}

impl Terminator for Tracer {
    fn terminated(&mut self) -> bool {
        self.record.is_over() || self.stop.check().is_err()
    }
}

/// The checker has the formula from the claim, so a mistake here can only make it refuse the proof.
impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _: bool, _: &[i32], _: bool) {
        self.originals += 1;
        self.numbers.insert(id, self.originals);
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], antecedents: &[i64]) {
        let hints: Vec<u64> = antecedents.iter().map(|id| self.numbers.get(id).copied().unwrap_or(0)).collect();
        self.numbers.insert(id, self.record.derive(clause, &hints));
    }

    fn delete_clause(&mut self, id: i64, _: bool, _: &[i32]) {
        if let Some(number) = self.numbers.remove(&id) {
            self.record.delete(number);
        }
    }

    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn add_assumption_clause(&mut self, _: i64, _: &[i32], _: &[i64]) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
