//! Whether a trace that was printed is an instance. This needs no brute force, and so works at every scope.

use super::evaluate::Context;
use super::sets::{self, Set};
use super::states::{State, order_name};
use super::{FUEL, Oracle, TooLarge, Trace};
use crate::tree::{Command, Field};

impl Oracle<'_> {
    /// What the trace breaks, if anything does beyond doubt.
    pub(crate) fn objection(
        &self,
        trace: &Trace,
        bitwidth: u32,
        command: &Command,
    ) -> Result<Option<&'static str>, TooLarge> {
        if bitwidth < self.least_bitwidth || bitwidth > self.least_bitwidth && !self.may_lack_integers() {
            return Ok(Some("the bitwidth"));
        }
        self.printed_bitwidth.set(Some(bitwidth));
        let objection = self.objection_to_trace(trace, command);
        self.printed_bitwidth.set(None);
        objection
    }

    fn objection_to_trace(&self, trace: &Trace, command: &Command) -> Result<Option<&'static str>, TooLarge> {
        self.fuel.set(FUEL);
        for state in &trace.states {
            if let Some(objection) = self.objection_to_state(state)? {
                return Ok(Some(objection));
            }
        }
        let states = &trace.states;
        let demands = [
            ("the number of steps", self.lengths().contains(&states.len())),
            ("what is static", states.iter().all(|one| states.iter().all(|other| self.may_coexist(one, other)))),
            ("the scope", self.stays_in_scope(states, |room| room.permitted)),
            ("the data", self.given.allows_trace(trace)),
            ("a fact or the command", self.beyond_doubt(|| self.answers(trace, command))? != Some(false)),
        ];
        Ok(first_unmet(demands))
    }

    fn objection_to_state(&self, state: &State) -> Result<Option<&'static str>, TooLarge> {
        for (index, sig) in self.model.sigs.iter().enumerate() {
            let value = self.sig(index, state);
            let is_sealed = self.rooms[index].is_some_and(|room| room.is_sealed);
            let demands = [
                ("the hierarchy", value.is_subset(&self.atoms_open_to(index, state))),
                ("the size or the data of a sig", self.meets_declaration_and_data(index, value)),
                ("what the columns of a sig mention", !is_sealed || *value == self.given.known[index]),
                ("an order", !sig.is_ordered || self.is_in_line(index, &state[order_name(&sig.name).as_str()], value)),
            ];
            if let Some(objection) = first_unmet(demands) {
                return Ok(Some(objection));
            }
        }
        for field in &self.model.fields {
            if !self.meets_bound(field, state)? {
                return Ok(Some("the declaration of a field"));
            }
        }
        Ok(first_unmet([
            ("an abstract sig", self.abstract_sigs_are_covered(state)),
            ("a sig fact", self.beyond_doubt(|| self.sig_facts_hold(state))? != Some(false)),
        ]))
    }

    fn is_in_line(&self, sig: usize, next: &Set, members: &Set) -> bool {
        let later = sets::closure(next);
        let count = members.len();
        (count > 0 || !self.has_one_part(sig))
            && next.is_subset(&sets::product(members, members))
            && next.len() == count.saturating_sub(1)
            && later.len() == count * count.saturating_sub(1) / 2
            && later.iter().all(|pair| pair[0] != pair[1])
    }

    fn meets_bound(&self, field: &Field, state: &State) -> Result<bool, TooLarge> {
        let trace = Trace::of(state);
        let value = &state[field.name.as_str()];
        let owners = self.sig(field.owner, state);
        for owner in sets::singletons(owners) {
            let image = sets::join(&owner, value);
            if !Context::new(self, &trace).with_value("this", owner).is_within(&image, &field.bound)? {
                return Ok(false);
            }
        }
        let shares_images = sets::join(owners, value).len() < value.len();
        Ok(value.iter().all(|tuple| owners.contains(&tuple[..1])) && !(field.disjoint && shares_images))
    }
}

fn first_unmet<const N: usize>(demands: [(&'static str, bool); N]) -> Option<&'static str> {
    demands.into_iter().find(|(_, is_met)| !is_met).map(|(what, _)| what)
}
