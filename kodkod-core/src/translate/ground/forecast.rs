//! Refusing nested quantifiers early, by extrapolating from the cases that have been grounded so far.
//!
//! The first case of a quantifier is left out of the rate, as it fills the caches. Where later cases may well be
//! cheaper, the forecast errs on the low side: the limits on gates, time and memory still stand behind it.

use kodkod_circuit::{Circuit, MAX_GATES};

use crate::error::Error;
use crate::logic::{Term, Variable};

/// A nest that takes less work than this, about half a second, is never judged.
const PROBATION_WORK: u64 = 30_000_000;
/// A new gate, which misses the caches, takes about as long as this much other work.
const WORK_PER_GATE: u64 = 30;
/// About two minutes of grounding.
const MAX_WORK: f64 = 1e10;
/// A forecast of gates must pass the limit by this factor, as later cases share more with earlier ones.
const GATES_MARGIN: f64 = 1.25;
/// A gate, two operands, and its entry in the table.
const BYTES_PER_GATE: usize = 40;
/// The rate of a quantifier with uneven cases is trusted only after one case in this many.
const UNEVEN_SAMPLE: usize = 20;
/// A rate is trusted only if it was measured over this much work.
const MIN_SAMPLE_WORK: u64 = PROBATION_WORK / 4;

#[derive(Default)]
pub(super) struct Forecast {
    /// Outermost first.
    levels: Vec<OpenQuantifier>,
}

#[derive(Clone, Copy)]
struct Cost {
    work: u64,
    gates: usize,
}

impl Cost {
    fn so_far(circuit: &Circuit) -> Cost {
        let gates = circuit.gate_count();
        Cost { work: circuit.work_done() + WORK_PER_GATE * gates as u64, gates }
    }
}

/// A quantifier that is being grounded.
struct OpenQuantifier {
    variable: Variable,
    cases: usize,
    done: usize,
    at_start: Cost,
    after_first_case: Cost,
    /// Whether each case seems to cost what the others do: each quantifier inside reads the variable, and none has a
    /// sparse bound that does.
    is_even: bool,
}

impl Forecast {
    /// Begins to ground the `place`-th variable of `binder`, which has that many `cases`.
    pub(super) fn enter(&mut self, binder: &Term, place: usize, cases: usize, circuit: &Circuit) {
        let variables = binder.op().binds();
        for outer in self.levels.iter_mut().filter(|outer| outer.is_even) {
            let is_read = binder.free().contains(&outer.variable) || variables.contains(&outer.variable);
            let is_sparse = 2 * cases < outer.cases && binder.arg(place).free().contains(&outer.variable);
            outer.is_even = is_read && !is_sparse;
        }
        let now = Cost::so_far(circuit);
        let variable = variables[place].clone();
        self.levels.push(OpenQuantifier {
            variable,
            cases,
            done: 0,
            at_start: now,
            after_first_case: now,
            is_even: true,
        });
    }

    pub(super) fn leave(&mut self) {
        self.levels.pop();
    }

    /// Counts one case of the innermost quantifier, and fails if the whole nest looks hopeless.
    pub(super) fn finish_case(&mut self, circuit: &mut Circuit) -> Result<(), Error> {
        let now = Cost::so_far(circuit);
        let Some(level) = self.levels.last_mut() else { return Ok(()) };
        level.done += 1;
        if level.done == 1 {
            level.after_first_case = now;
        }
        let work_on_nest = now.work - self.levels[0].at_start.work;
        if work_on_nest < PROBATION_WORK { Ok(()) } else { self.judge(now, circuit) }
    }

    /// Goes by the outermost quantifier that has a rate, and only just after one of its cases.
    fn judge(&self, now: Cost, circuit: &mut Circuit) -> Result<(), Error> {
        let [outer @ .., level] = &self.levels[..] else { return Ok(()) };
        let has_rate = level.done > 1 && (level.is_even || level.done * UNEVEN_SAMPLE >= level.cases);
        let is_fair_sample = now.work - level.after_first_case.work >= MIN_SAMPLE_WORK;
        if !has_rate || !is_fair_sample || outer.iter().any(|outer| outer.done > 1) {
            return Ok(());
        }
        // How often this quantifier is grounded from here on, this time included.
        let even_outer = outer.iter().filter(|outer| outer.is_even);
        let repeats: f64 = even_outer.map(|outer| (outer.cases - outer.done) as f64).product();
        let cases_left = repeats * level.cases as f64 - level.done as f64;
        let cases_sampled = (level.done - 1) as f64;
        let scale = cases_left / cases_sampled;
        let gates = now.gates as f64 + scale * (now.gates - level.after_first_case.gates) as f64;
        let work = scale * (now.work - level.after_first_case.work) as f64;
        let subject = format!("grounding the quantifiers from `{}` inward", self.levels[0].variable.name());
        if gates > GATES_MARGIN * MAX_GATES as f64 {
            // If the memory would run out first, that is the limit to name.
            circuit.spend_with(MAX_GATES, MAX_GATES * BYTES_PER_GATE)?;
            Err(Error::Limit(format!("{subject} would take about {gates:.0e} gates, over the limit of {MAX_GATES}")))
        } else if work > MAX_WORK {
            Err(Error::Limit(format!("{subject} would take about {work:.0e} steps, over the limit of {MAX_WORK:e}")))
        } else {
            Ok(())
        }
    }
}
