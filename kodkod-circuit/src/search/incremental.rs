//! Incremental solving of quantifier-free bits.

use std::io::{self, Write};

use super::decider::{Decider, Effort, Observer, Verdict};
use crate::cnf::Cnf;
use crate::cnf::clauses::Lit;
use crate::error::Error;
use crate::gates::arena::Circuit;
use crate::gates::assignment::Assignment;
use crate::gates::bit::Bit;
use crate::options::CircuitOptions;
use crate::proof::claim::Claim;
use crate::sat::dimacs::{WholeFormula, read_model};
use crate::sat::{Answer, Sat};

/// A search on a budget pays for this many conflicts at a time.
const CONFLICTS_PER_INSTALMENT: u64 = 250;
/// A conflict in a small problem takes about as long as this much of a circuit's work.
const WORK_PER_CONFLICT: usize = 500;

/// One SAT solver, with the clauses for the facts given so far.
pub struct IncrementalSat {
    cnf: Cnf,
    sat: Sat,
    unencoded: Vec<Bit>,
    preferences: Vec<Bit>,
    /// The assumptions to blame, if the last search ended in a conflict.
    failed: Option<Vec<Lit>>,
}

impl IncrementalSat {
    /// A solver without facts.
    pub fn new(options: &CircuitOptions) -> IncrementalSat {
        IncrementalSat {
            cnf: Cnf::new(options),
            sat: Sat::new(options),
            unencoded: Vec::new(),
            preferences: Vec::new(),
            failed: None,
        }
    }

    /// Looks for values that make the facts and `assumptions` hold.
    pub fn solve(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<Verdict, Error> {
        while circuit.budget.is_some() {
            if let Some(verdict) = self.solve_within(circuit, assumptions, Some(CONFLICTS_PER_INSTALMENT))? {
                return Ok(verdict);
            }
        }
        let verdict = self.solve_within(circuit, assumptions, None)?;
        verdict.ok_or_else(|| Error::SatSolver("it gave up".to_owned()))
    }

    /// As [`IncrementalSat::solve`], but may give up after a number of conflicts.
    pub fn solve_within(
        &mut self,
        circuit: &mut Circuit,
        assumptions: &[Bit],
        conflicts: Option<u64>,
    ) -> Result<Option<Verdict>, Error> {
        let lits = self.encode(circuit, assumptions)?;
        circuit.spend(self.variables())?;
        Ok(match self.sat.solve(&self.cnf.clauses, &lits, conflicts, &circuit.stop)? {
            Answer::Satisfiable => {
                let values = self.cnf.inputs.iter().map(|&(input, lit)| (input, self.sat.value(lit)));
                Some(Verdict::Found(Assignment::new(values)))
            }
            Answer::Unsatisfiable => {
                let places: Vec<usize> = (0..lits.len()).filter(|&at| self.sat.failed(lits[at])).collect();
                self.failed = Some(places.iter().map(|&at| lits[at]).collect());
                Some(Verdict::Conflict(places))
            }
            Answer::Unknown => {
                circuit.spend(WORK_PER_CONFLICT * conflicts.unwrap_or(0) as usize)?;
                None
            }
        })
    }

    fn encode(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<Vec<Lit>, Error> {
        self.failed = None;
        let lits = self.cnf.encode(circuit, &self.unencoded, assumptions)?;
        self.unencoded.clear();
        if !self.preferences.is_empty() {
            self.cnf.encode_optional(circuit, &std::mem::take(&mut self.preferences))?;
        }
        circuit.status().map(|()| lits)
    }

    /// The DIMACS literal of an input, if a clause mentions it.
    pub fn literal(&self, input: Bit) -> Option<i32> {
        self.cnf.known_lit(input).map(Lit::to_dimacs)
    }

    /// Writes the clauses so far.
    pub fn write_dimacs(&self, out: impl Write) -> io::Result<()> {
        WholeFormula { clauses: &self.cnf.clauses, units: &[] }.write(out)
    }

    /// The values in another solver's output for the clauses so far, or nothing if it says that there are none.
    pub fn read_answer(&self, output: &str) -> Result<Option<Assignment>, Error> {
        let Some(model) = read_model(output, None)? else { return Ok(None) };
        let values = WholeFormula { clauses: &self.cnf.clauses, units: &[] }.check(&model)?;
        Ok(Some(Assignment::new(self.cnf.inputs.iter().map(|&(input, lit)| (input, values[lit.variable()])))))
    }

    /// The number of SAT variables so far.
    pub fn variables(&self) -> usize {
        self.cnf.clauses.variables()
    }
}

impl Decider for IncrementalSat {
    fn assert(&mut self, fact: Bit) {
        self.unencoded.push(fact);
    }

    fn prefer(&mut self, preference: Bit) {
        self.preferences.push(preference);
    }

    fn prepare(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<(), Error> {
        self.encode(circuit, assumptions).map(drop)
    }

    fn decide(&mut self, circuit: &mut Circuit, assumptions: &[Bit], _: Observer) -> Result<Verdict, Error> {
        self.solve(circuit, assumptions)
    }

    fn last_conflict(&self) -> Option<Claim> {
        self.failed.as_ref().map(|units| Claim::new(WholeFormula { clauses: &self.cnf.clauses, units }))
    }

    fn effort(&self) -> Effort {
        Effort { variables: self.variables(), clauses: self.cnf.clauses.len(), candidates: 0 }
    }
}
