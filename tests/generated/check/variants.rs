//! The same command under other options.

use alloy_star::{Diagnostic, Instance, Integers, Optimisation, SatSolver};

use super::{Outcome, Trial, fault};

impl Trial<'_> {
    /// Another solver, one optimisation off, and all off give traces of the same length. Solvers and optimisations
    /// take turns.
    pub(super) fn check_variants(&self, first: Option<&Instance>) -> Outcome {
        let turn = self.asked.turn;
        let optimisations: Vec<_> = Optimisation::all().collect();
        let mut solvers = vec![SatSolver::Batsat, SatSolver::Splr, SatSolver::Cadical];
        solvers.retain(SatSolver::is_available);
        let [mut other_solver, mut one_off, mut all_off] = std::array::from_fn(|_| self.options());
        other_solver.solver = solvers[turn % solvers.len()].clone();
        one_off.disabled = vec![optimisations[turn / solvers.len() % optimisations.len()]];
        all_off.disabled = optimisations;
        all_off.symmetry = Some(0);
        all_off.full_increments = turn.is_multiple_of(2);
        let command = self.command()?;
        let length = |instance: Option<&Instance>| instance.map(|instance| instance.states().len());
        for options in [other_solver, one_off, all_off] {
            let other = length(command.solve(&options)?.as_ref());
            if other != length(first) {
                return fault("depends on the options", format!("{:?}, but {other:?} with {options:?}", length(first)));
            }
        }
        Ok(())
    }

    /// After "no instance" under wrap-around: if exact integers give one, a warning has said that they might.
    pub(super) fn check_wrap_around_is_told(&self, warnings: &[Diagnostic]) -> Outcome {
        if self.written.arithmetic.is_exact || self.written.arithmetic.no_overflow {
            return Ok(());
        }
        let mut exact = self.options();
        exact.integers = Some(Integers::Exact);
        let is_warned = warnings.iter().any(|warning| warning.message.contains("wrap-around"));
        let instance = self.command()?.solve(&exact)?;
        self.tally.count("\"no instance\" under wrap-around");
        self.tally.count_if(is_warned, "\"no instance\" under wrap-around, with a warning");
        self.tally.count_if(instance.is_some(), "\"no instance\" under wrap-around, but not with exact integers");
        match instance {
            Some(instance) if !is_warned => fault("rests on wrap-around in silence", instance),
            _ => Ok(()),
        }
    }
}
