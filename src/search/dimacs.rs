//! Solving elsewhere: a command as a SAT problem, and a solver's answer as an instance.

use std::sync::Arc;
use std::time::Instant;

use alloy_front::Lowered;
use kodkod_core::Dimacs;

use super::Search;
use super::options::Options;
use super::staged::is_unbounded;
use super::wrap_around::Audit;
use crate::error::Error;
use crate::instance::Instance;
use crate::model::Command;

impl Command {
    /// The command as one SAT problem, in DIMACS. Comments before the clauses say what the variables mean:
    ///
    /// - `c tuple LITERAL RELATION STATE ATOM…`: the relation holds the tuple in that state.
    /// - `c defined LITERAL RELATION STATE ATOM…`: an integer field has a value for those atoms.
    /// - `c digit LITERAL RELATION STATE WEIGHT ATOM…`: that value includes the weight.
    /// - `c loop LITERAL STATE`: the trace loops back to that state.
    ///
    /// # Errors
    /// If the command has a fault, or takes more than one SAT call: higher-order quantifiers, `fix`, growing scopes,
    /// chains and `1.. steps` do.
    pub fn to_dimacs(&self, options: &Options) -> Result<String, Error> {
        let command = self.clone();
        let own_options = options.clone();
        options.watchdog().run(move |deadline| {
            let (_, dimacs) = command.translate(&own_options, deadline)?;
            let mut text = Vec::new();
            dimacs.write(&mut text).map_err(|error| Error::Limit(error.to_string()))?;
            String::from_utf8(text).map_err(|_| Error::crashed())
        })
    }

    /// A search whose one answer is the `output` of a SAT solver that was given [`Command::to_dimacs`].
    ///
    /// The model, the options and the version of this library must be those of the export. An instance is checked
    /// against the command; a claim that there is none is taken on trust, so [`Options::certify`] makes it an error. So
    /// is asking for a second instance.
    pub fn replay(&self, options: &Options, output: &str) -> Search {
        let started = Instant::now();
        let mut search = self.search(options);
        let command = self.clone();
        let own_options = options.clone();
        let output = output.to_owned();
        let answer = options.watchdog().run(move |deadline| {
            let (lowered, dimacs) = command.translate(&own_options, deadline)?;
            let found = dimacs.read_answer(&output).map_err(misfit)?;
            if found.is_none() && (own_options.certify || own_options.proof_format.is_some()) {
                return Err(Error::Solver("the answer of a solver elsewhere cannot be certified".to_owned()));
            }
            let found = found.map(|found| Instance::read(&command, &lowered, &found)).transpose()?;
            let audit = Audit { command: &command, lowered: &lowered, options: &own_options, deadline };
            let mut warnings = lowered.warnings().to_vec();
            warnings.extend(match &found {
                Some(instance) => audit.of_instance(instance).or_else(|| audit.of_instance_for_lack_of_atoms(instance)),
                None => audit.of_no_instance(),
            });
            Ok((warnings, found))
        });
        let found = answer.map(|(warnings, found)| {
            search.warnings = warnings;
            found
        });
        search.statistics.total_time = started.elapsed();
        search.replayed = Some(found);
        search
    }

    fn translate(&self, options: &Options, deadline: Option<Instant>) -> Result<(Arc<Lowered>, Dimacs), Error> {
        let refusal = |what: &str| Error::Solver(format!("{what} more than one SAT call, so there is no one formula"));
        let lowered = self.lower(&options.for_lowering())?;
        if self.declared().is_staged {
            return Err(refusal("a growing scope or a chain of commands takes"));
        } else if is_unbounded(&lowered) {
            return Err(refusal("`1.. steps` takes"));
        }
        let problem = lowered.problem();
        match Dimacs::new(problem, &options.for_solving(problem.bounds.universe(), deadline).engine) {
            Err(kodkod_core::Error::HigherOrder) => Err(refusal("higher-order quantifiers and `fix` take")),
            dimacs => Ok((Arc::new(lowered), dimacs?)),
        }
    }
}

/// The likeliest reason for a wrong answer is that it is to another formula.
fn misfit(error: kodkod_core::Error) -> Error {
    match Error::from(error) {
        Error::Solver(reason) => {
            Error::Solver(format!("{reason}; is this the answer for the same command and options?"))
        }
        other => other,
    }
}
