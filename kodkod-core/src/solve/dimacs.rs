//! Handing a problem to a SAT solver elsewhere, and taking its answer back.

use std::io::{self, Write};

use kodkod_circuit::{Decider, IncrementalSat, with_stack};

use super::check::check;
use crate::logic::depth_of;
use crate::prepare::normalise;
use crate::translate::Translator;
use crate::{Error, Instance, Options, Problem};

/// A first-order problem as one formula in conjunctive normal form.
///
/// The same problem and options give the same formula, so an answer can be read by another process. Traces have the
/// greatest length; shorter ones are among them, unrolled.
pub struct Dimacs {
    problem: Problem,
    options: Options,
    translator: Translator,
    session: IncrementalSat,
}

impl Dimacs {
    /// Translates `problem`.
    ///
    /// # Errors
    /// If it is ill-formed, too large, or needs more than one SAT call, as higher-order problems do.
    pub fn new(problem: &Problem, options: &Options) -> Result<Dimacs, Error> {
        problem.constraints.iter().try_for_each(|constraint| constraint.0.validate())?;
        let depth = depth_of(problem.constraints.iter().map(|constraint| &constraint.0));
        with_stack(depth, || Dimacs::translate(problem, options))
    }

    fn translate(problem: &Problem, options: &Options) -> Result<Dimacs, Error> {
        let (mut translator, normal) = (Translator::new(problem, options, options.stop())?, normalise(problem, 0));
        if !normal.objectives.is_empty() {
            return Err(Error::HigherOrder);
        }
        translator.take_on(&problem.bounds, 0, normal)?;
        let has_length = problem.steps.min() <= problem.steps.max();
        let demands = [has_length.into(), translator.set_length(problem.steps.max().max(1))?, translator.close_loop()?];
        let mut session = IncrementalSat::new(&options.for_circuit());
        translator.take_facts().into_iter().chain(demands).for_each(|fact| session.assert(fact));
        session.prefer(translator.lex_leader());
        session.prepare(translator.circuit(), &[])?;
        Ok(Dimacs { problem: problem.clone(), options: options.clone(), translator, session })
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
        for (kind, bit, words) in self.translator.legend() {
            let literal =
                bit.constant().map(|value| value.to_string()).or_else(|| Some(self.session.literal(bit)?.to_string()));
            if let Some(literal) = literal {
                let words: Vec<String> = words.iter().map(|word| word.replace(char::is_control, " ")).collect();
                writeln!(out, "c {kind}\t{literal}\t{}", words.join("\t"))?;
            }
        }
        self.session.write_dimacs(out)
    }

    /// The instance in a SAT solver's output, which is checked; or nothing if the solver says that there is none.
    ///
    /// # Errors
    /// If the text holds no answer, or a model that is not one of this formula.
    pub fn read_answer(&self, output: &str) -> Result<Option<Instance>, Error> {
        let decode =
            |mut assignment| check(&self.problem, &self.translator, &mut assignment, &[], &self.options.stop());
        self.session.read_answer(output)?.map(decode).transpose()
    }
}
