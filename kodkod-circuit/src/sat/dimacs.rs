//! The text formats of the SAT competition: DIMACS in, and `s` and `v` lines out.

use std::io::{self, Write};

use smallvec::SmallVec;

use crate::cnf::clauses::{Clauses, Lit};
use crate::error::Error;

/// The literals that hold, or nothing if the formula is unsatisfiable.
pub(crate) type Model = Option<Vec<i32>>;

/// One whole formula: clauses, with assumptions as unit clauses.
#[derive(Clone, Copy)]
pub(crate) struct WholeFormula<'a> {
    pub(crate) clauses: &'a Clauses,
    pub(crate) units: &'a [Lit],
}

impl WholeFormula<'_> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        self.clauses.starting_at(0).chain(self.units.chunks(1))
    }

    /// The same formula with no variable twice in a clause, which the competition's rules forbid.
    pub(crate) fn tidied(&self) -> impl Iterator<Item = SmallVec<[Lit; 8]>> {
        self.iter().filter_map(|clause| {
            let mut lits = SmallVec::<[Lit; 8]>::from(clause);
            lits.sort_unstable_by_key(|lit| (lit.variable(), lit.is_positive()));
            lits.dedup();
            lits.windows(2).all(|pair| pair[0] != !pair[1]).then_some(lits)
        })
    }

    pub(crate) fn write(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "p cnf {} {}", self.clauses.variables(), self.tidied().count())?;
        for clause in self.tidied() {
            clause.iter().try_for_each(|lit| write!(out, "{} ", lit.to_dimacs()))?;
            writeln!(out, "0")?;
        }
        out.flush()
    }

    /// The value of each variable, if `model` satisfies the formula. Those that it leaves out are false.
    pub(crate) fn check(&self, model: &[i32]) -> Result<Vec<bool>, Error> {
        let mut values = vec![false; self.clauses.variables()];
        for &lit in model.iter().filter(|&&lit| lit != 0) {
            let unknown = || Error::SatSolver(format!("its model has the literal {lit}, which the formula lacks"));
            *values.get_mut(lit.unsigned_abs() as usize - 1).ok_or_else(unknown)? = lit > 0;
        }
        match self.tidied().position(|clause| !clause.iter().any(|lit| values[lit.variable()] == lit.is_positive())) {
            Some(index) => Err(Error::SatSolver(format!("its model does not satisfy clause {}", index + 1))),
            None => Ok(values),
        }
    }
}

/// Reads a solver's output, or MiniSat's result file. `claim` is what its exit status said, if anything.
pub(crate) fn read_model(text: &str, claim: Option<bool>) -> Result<Model, Error> {
    let failure = |what: &str| Error::SatSolver(what.to_owned());
    let mut claims = Vec::from_iter(claim);
    let mut model = Vec::new();
    let mut has_bare_literals = false;
    for line in text.split(['\n', '\r']) {
        let literals = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["s", "SATISFIABLE"] | ["SAT"] | ["s", "UNSATISFIABLE"] | ["UNSAT"] => {
                claims.push(!line.contains("UNSAT"));
                has_bare_literals = line.trim() == "SAT";
                continue;
            }
            ["v", ref literals @ ..] => literals.to_vec(),
            ref literals if has_bare_literals => literals.to_vec(),
            _ => continue,
        };
        for word in literals {
            model.push(word.parse().map_err(|_| failure(&format!("its output has {word:?} where a literal belongs")))?);
        }
    }
    claims.dedup();
    match claims[..] {
        [is_satisfiable] => Ok(is_satisfiable.then_some(model)),
        [] => Err(failure("it gave no answer")),
        _ => Err(failure("it gave answers that contradict each other")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_written_clause_has_a_variable_twice() {
        let mut clauses = Clauses::default();
        let mut text = Vec::new();
        let [a, b] = [(); 2].map(|()| clauses.new_variable());
        clauses.add([b, !a, b]);
        clauses.add([a, b, !a]);
        WholeFormula { clauses: &clauses, units: &[a] }.write(&mut text).unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), "p cnf 2 2\n-1 2 0\n1 0\n");
    }
}
