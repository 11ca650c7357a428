//! Where to look for the next candidate first: the order in which the techniques with a hint get their try.
//!
//! A hint is only ever an assumption, tried within a budget. Only a search without hints can end in "no candidate",
//! so a hint that is wrong, or a domain that is empty, costs time and nothing else.

use kodkod_circuit::{Assignment, Bit, Circuit, Error, IncrementalSat, Verdict};

use crate::abstraction::Abstraction;
use crate::settings::{Settings, Technique};
use crate::techniques::climbing::Climbing;
use crate::techniques::diversity::Diversity;
use crate::techniques::guidance::Guidance;
use crate::techniques::probe::Probe;
use crate::techniques::repair::Repair;
use crate::universal::Universal;

pub(crate) struct Hints {
    climbing: Climbing,
    guidance: Option<Guidance>,
    repair: Option<Repair>,
    diversity: Diversity,
}

impl Hints {
    pub(crate) fn new(settings: &Settings, is_outermost: bool) -> Hints {
        Hints {
            climbing: Climbing::default(),
            guidance: settings.uses(Technique::Guidance).then(Guidance::default),
            repair: (is_outermost && settings.uses(Technique::Repair)).then(Repair::default),
            diversity: Diversity::default(),
        }
    }

    pub(crate) fn find_candidate(
        &mut self,
        sat: &mut IncrementalSat,
        circuit: &mut Circuit,
        assumptions: &[Bit],
    ) -> Result<Verdict, Error> {
        let mut probe = Probe { sat, circuit, assumptions };
        if let Some(candidate) = self.climbing.try_step(&mut probe)? {
            return Ok(Verdict::Found(candidate));
        }
        if let Some(guidance) = &mut self.guidance
            && let Some(candidate) = guidance.try_witnesses(&mut probe)?
        {
            let assumptions = &[assumptions, guidance.witnesses()].concat();
            return self.diversity.scatter(&mut Probe { assumptions, ..probe }, candidate).map(Verdict::Found);
        }
        if let Some(repair) = &mut self.repair
            && let Some(verdict) = repair.try_nearby(&mut probe)?
        {
            return Ok(verdict);
        }
        match probe.sat.solve(probe.circuit, assumptions)? {
            Verdict::Found(candidate) => self.diversity.scatter(&mut probe, candidate).map(Verdict::Found),
            conflict => Ok(conflict),
        }
    }

    /// Takes in facts that have universals in them.
    pub(crate) fn note_goals(&mut self, abstraction: &mut Abstraction, circuit: &mut Circuit, goals: &[Bit]) {
        if let Some(guidance) = &mut self.guidance {
            guidance.add_witnesses(abstraction, circuit, goals);
        }
    }

    /// Takes in that `universal` has a `counterexample` to `candidate`.
    pub(crate) fn learn(
        &mut self,
        circuit: &Circuit,
        universal: &Universal,
        candidate: &mut Assignment,
        counterexample: &mut Assignment,
    ) {
        if universal.is_climbing() {
            self.climbing.adopt(circuit, universal, counterexample);
        } else if let Some(repair) = &mut self.repair {
            repair.remember(&universal.view_of(circuit, candidate));
        }
    }

    pub(crate) fn aim_at(&mut self, random_values: Vec<Bit>) {
        self.diversity = Diversity::aiming_at(random_values);
    }
}
