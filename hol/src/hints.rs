//! Where to look for the next candidate first.
//!
//! A hint is only ever an assumption, tried within a budget. Only a search without hints can end in "no candidate",
//! so a hint that is wrong, or a domain that is empty, costs time and nothing else.

use kodkod_core::Error;
use kodkod_core::internal::{Bit, Circuit, Verdict};

use crate::Technique;
use crate::cegis::Cegis;

const HINT_CONFLICTS: u64 = 2000;
/// After this many rounds the increments guide better than one witness does.
const MAX_GUIDED_ROUNDS: usize = 4;
const MAX_SCATTER_TRIES: usize = 8;
const MAX_REPAIR_TRIES: usize = 40;

#[derive(Default)]
pub(crate) struct Hints {
    /// Makes the last counterexample, which beat its candidate, the next candidate.
    pub(crate) climb: Option<Vec<Bit>>,
    /// Random values for a counterexample, to keep as many of as will fit.
    pub(crate) scatter: Vec<Bit>,
    /// The inputs that hold in the last candidate, to keep most of if a free search stalls.
    pub(crate) previous: Vec<Bit>,
    /// Each says that a universal has a witness inside its domain.
    guidance: Vec<Bit>,
    guided_rounds: usize,
}

impl Cegis {
    pub(crate) fn find_candidate(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<Verdict, Error> {
        if let Some(climb) = self.hints.climb.take()
            && let Some(found @ Verdict::Found(_)) = self.try_hint(circuit, assumptions, &climb)?
        {
            return Ok(found);
        }
        if !self.hints.guidance.is_empty() && self.hints.guided_rounds < MAX_GUIDED_ROUNDS {
            self.hints.guided_rounds += 1;
            let guided = [assumptions, &self.hints.guidance].concat();
            if let Some(found @ Verdict::Found(_)) = self.try_hint(circuit, &guided, &[])? {
                return self.scattered(circuit, &guided, found);
            }
            self.hints.guidance.clear();
        }
        if !self.hints.previous.is_empty() {
            let quick = self.try_hint(circuit, assumptions, &[])?;
            if let Some(verdict) =
                quick.map_or_else(|| self.repaired(circuit, assumptions), |verdict| Ok(Some(verdict)))?
            {
                return Ok(verdict);
            }
        }
        let verdict = self.session.solve(circuit, assumptions)?;
        self.scattered(circuit, assumptions, verdict)
    }

    fn try_hint(&mut self, circuit: &mut Circuit, assumptions: &[Bit], hint: &[Bit]) -> Result<Option<Verdict>, Error> {
        self.session.solve_within(circuit, &[assumptions, hint].concat(), Some(HINT_CONFLICTS))
    }

    /// A candidate near the last one, found by giving up one clashing input after another.
    fn repaired(&mut self, circuit: &mut Circuit, assumptions: &[Bit]) -> Result<Option<Verdict>, Error> {
        let mut wishes = std::mem::take(&mut self.hints.previous);
        let mut random = fastrand::Rng::with_seed(self.session.variables() as u64);
        for _ in 0..MAX_REPAIR_TRIES {
            random.shuffle(&mut wishes);
            match self.try_hint(circuit, assumptions, &wishes)? {
                Some(Verdict::Conflict(failed)) => {
                    match failed.last().and_then(|place| place.checked_sub(assumptions.len())) {
                        Some(place) => _ = wishes.remove(place),
                        None => break,
                    }
                }
                None if wishes.is_empty() => break,
                None => wishes.truncate(wishes.len() * 3 / 4),
                found => return Ok(found),
            }
        }
        Ok(None)
    }

    /// Another solution nearer to the random values, if one is quickly found. A SAT solver's own are all alike.
    fn scattered(&mut self, circuit: &mut Circuit, assumptions: &[Bit], verdict: Verdict) -> Result<Verdict, Error> {
        let mut wishes = if matches!(verdict, Verdict::Found(_)) { self.hints.scatter.clone() } else { Vec::new() };
        for _ in 0..MAX_SCATTER_TRIES {
            if wishes.is_empty() {
                break;
            }
            match self.try_hint(circuit, assumptions, &wishes)? {
                Some(Verdict::Conflict(failed)) => {
                    let clashing = failed.iter().rev().filter_map(|place| place.checked_sub(assumptions.len()));
                    clashing.step_by(2).for_each(|place| _ = wishes.remove(place));
                }
                found => return Ok(found.unwrap_or(verdict)),
            }
        }
        Ok(verdict)
    }

    /// Adds guidance for the universals that `goals` require, if the candidate has a say in their domain.
    pub(crate) fn guide(&mut self, circuit: &mut Circuit, goals: &[Bit]) {
        if !self.options.uses(Technique::Guidance) {
            return;
        }
        for universal in self.abstraction.relied_on(circuit, goals, None) {
            let (outer, domain) = (circuit.free_inputs(&[universal]), circuit.operands(universal)[0]);
            if circuit.free_inputs(&[domain]).iter().any(|input| outer.binary_search(input).is_ok()) {
                let witness = circuit.witness(universal, true);
                self.hints.guidance.push(self.abstraction.relax(circuit, witness));
            }
        }
    }
}
