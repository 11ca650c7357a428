//! Handing a problem to a SAT solver elsewhere, and taking its answer back.

use std::io::{self, Write};

use kodkod_circuit::{Bit, Decider, IncrementalSat, with_stack};

use super::check::check;
use crate::error::Error;
use crate::logic::depth_of;
use crate::model::{Instance, Problem};
use crate::options::Options;
use crate::prepare::normalise;
use crate::translate::Translator;

/// A first-order problem as one formula in conjunctive normal form.
///
/// The same problem and options give the same formula, so an answer can be read by another process. Traces have the
/// greatest length; shorter ones are among them, unrolled.
pub struct Dimacs {
    problem: Problem,
    options: Options,
    translator: Translator,
    sat: IncrementalSat,
}

impl Dimacs {
    /// Translates `problem`.
    ///
    /// # Errors
    /// If it is ill-formed, too large, or needs more than one SAT call, as higher-order problems do.
    pub fn new(problem: &Problem, options: &Options) -> Result<Dimacs, Error> {
        problem.validate()?;
        with_stack(depth_of(problem.terms()), || Dimacs::translate(problem, options))
    }

    fn translate(problem: &Problem, options: &Options) -> Result<Dimacs, Error> {
        let mut translator = Translator::new(problem, options, options.stop())?;
        let normal = normalise(problem, 0);
        if !normal.objectives.is_empty() {
            return Err(Error::HigherOrder);
        }
        translator.extend(&problem.bounds, 0, normal)?;
        let has_length = Bit::from(!problem.steps.is_empty());
        let at_greatest_length = translator.set_length(problem.steps.max().max(1))?;
        let loops = translator.close_loop()?;
        let mut sat = IncrementalSat::new(&options.for_circuit());
        for fact in translator.take_facts().into_iter().chain([has_length, at_greatest_length, loops]) {
            sat.assert(fact);
        }
        sat.prefer(translator.lex_leader());
        sat.prepare(translator.circuit_mut(), &[])?;
        Ok(Dimacs { problem: problem.clone(), options: options.clone(), translator, sat })
    }

    /// Writes the formula. Comments before it say what the literals mean, in lines of tab-separated words:
    ///
    /// - `c tuple LITERAL RELATION STATE ATOM…`: the relation holds the tuple in that state.
    /// - `c defined LITERAL RELATION STATE ATOM…`: a function into the integers has a value for those atoms.
    /// - `c digit LITERAL RELATION STATE WEIGHT ATOM…`: that value includes the weight.
    /// - `c loop LITERAL STATE`: the trace loops back to that state.
    ///
    /// `true` stands for the literal of what always holds. What is not listed is false, or may be taken to be.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        for entry in self.translator.decoder().legend() {
            let literal = match (entry.bit.constant(), self.sat.literal(entry.bit)) {
                (Some(value), _) => value.to_string(),
                (None, Some(literal)) => literal.to_string(),
                (None, None) => continue,
            };
            let words: Vec<String> = entry.words.iter().map(|word| word.replace(char::is_control, " ")).collect();
            writeln!(out, "c {}\t{literal}\t{}", entry.kind, words.join("\t"))?;
        }
        self.sat.write_dimacs(out)
    }

    /// The instance in a SAT solver's output, which is checked; or nothing if the solver says that there is none.
    ///
    /// # Errors
    /// If the text holds no answer, or a model that is not one of this formula.
    pub fn read_answer(&self, output: &str) -> Result<Option<Instance>, Error> {
        let Some(mut values) = self.sat.read_answer(output)? else { return Ok(None) };
        check(&self.problem, &self.translator, &mut values, &[], &self.options.stop()).map(Some)
    }
}
