//! What is to be proved: that some clauses have no solution.

use crate::cnf::clauses::{Clauses, Lit};
use crate::sat::dimacs::WholeFormula;

/// Clauses that a SAT solver has called unsatisfiable. They are tidied, so that they are numbered as they will be written.
pub struct Claim(Clauses);

impl Claim {
    pub(crate) fn new(formula: WholeFormula) -> Claim {
        let mut clauses = Clauses::default();
        append(&mut clauses, formula, None);
        Claim(clauses)
    }

    /// One formula that is unsatisfiable just if each of `claims` is: a solution would have to pick one and solve it.
    pub fn all_of(claims: &[&Claim]) -> Claim {
        let mut clauses = Clauses::default();
        let picks: Vec<Lit> = claims.iter().map(|_| clauses.new_variable()).collect();
        for (claim, &pick) in claims.iter().zip(&picks) {
            append(&mut clauses, claim.formula(), Some(!pick));
        }
        clauses.add(picks);
        Claim(clauses)
    }

    pub(super) fn formula(&self) -> WholeFormula<'_> {
        WholeFormula { clauses: &self.0, units: &[] }
    }

    pub(super) fn clauses(&self) -> &Clauses {
        &self.0
    }

    /// Each clause, with its literals as in DIMACS.
    pub(super) fn in_dimacs(&self) -> impl Iterator<Item = Box<[i32]>> {
        self.0.starting_at(0).map(|clause| clause.iter().map(|lit| lit.to_dimacs()).collect())
    }
}

/// Copies `formula` onto new variables, with `unless` in each clause.
fn append(clauses: &mut Clauses, formula: WholeFormula, unless: Option<Lit>) {
    let copies: Vec<Lit> = (0..formula.clauses.variables()).map(|_| clauses.new_variable()).collect();
    let copy = |lit: &Lit| if lit.is_positive() { copies[lit.variable()] } else { !copies[lit.variable()] };
    formula.tidied().for_each(|clause| clauses.add(clause.iter().map(copy).chain(unless)));
}
