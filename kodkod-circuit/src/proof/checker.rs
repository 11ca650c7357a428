//! The proof checker. It is all that a certificate has to trust, so it uses nothing else of this crate or of a solver.
//!
//! It takes the steps of LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp) that follow by unit propagation.
//! A step names the clauses that, one after another, lead from the negation of its clause to a contradiction. So each
//! clause follows from the formula, and if one is empty, the formula has no solution.

use std::collections::HashMap;

/// Clauses are numbered from 1 in the order in which they come. Literals are as in DIMACS.
pub(super) struct Checker {
    clauses: HashMap<u64, Box<[i32]>, rustc_hash::FxBuildHasher>,
    count: u64,
    variables: u32,
    /// For each literal, the number of the last step in which it was taken to be false.
    false_in: Vec<u64>,
    is_refuted: bool,
}

impl Checker {
    pub(super) fn new(formula: impl Iterator<Item = Box<[i32]>>) -> Checker {
        let clauses: HashMap<_, _, _> = (1..).zip(formula).collect();
        let variables = clauses.values().flatten().map(|literal| literal.unsigned_abs()).max().unwrap_or(0);
        let false_in = vec![0; 2 * (variables as usize + 1)];
        Checker { count: clauses.len() as u64, clauses, variables, false_in, is_refuted: false }
    }

    /// Adds `clause` and gives its number, if `hints` show that it follows.
    pub(super) fn derive(&mut self, clause: &[i32], hints: &[u64]) -> Option<u64> {
        self.count += 1;
        let is_clause = clause.iter().all(|literal| (1..=self.variables).contains(&literal.unsigned_abs()));
        (is_clause && self.follows(clause, hints)).then(|| {
            self.is_refuted |= clause.is_empty();
            self.clauses.insert(self.count, clause.into());
            self.count
        })
    }

    /// Forgets a clause, and gives it back.
    pub(super) fn delete(&mut self, number: u64) -> Option<Box<[i32]>> {
        self.clauses.remove(&number)
    }

    /// Whether the empty clause has been derived.
    pub(super) fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    fn follows(&mut self, clause: &[i32], hints: &[u64]) -> bool {
        let false_in = &mut self.false_in;
        let step = self.count;
        clause.iter().for_each(|&literal| false_in[place(literal)] = step);
        for hint in hints {
            let Some(reason) = self.clauses.get(hint) else { return false };
            let mut open = reason.iter().copied().filter(|&literal| false_in[place(literal)] != step);
            let Some(unit) = open.next() else { return true };
            if open.any(|other| other != unit) {
                return false;
            }
            false_in[place(-unit)] = step;
        }
        clause.iter().any(|literal| clause.contains(&-literal))
    }
}

fn place(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_four_clauses() -> Checker {
        Checker::new([[1, 2], [1, -2], [-1, 2], [-1, -2]].into_iter().map(Box::from))
    }

    #[test]
    fn a_proof_ends_with_the_empty_clause() {
        let mut checker = all_four_clauses();
        assert_eq!(checker.derive(&[1], &[1, 2]), Some(5));
        assert_eq!(checker.derive(&[2, -2], &[]), Some(6));
        assert!(!checker.is_refuted());
        assert_eq!(checker.derive(&[], &[5, 3, 4]), Some(7));
        assert!(checker.is_refuted());
    }

    #[test]
    fn a_step_with_a_gap_is_refused() {
        let no_contradiction = (&[1][..], &[1][..]);
        let no_unit = (&[][..], &[1, 2, 3, 4][..]);
        let unknown_clause = (&[1][..], &[1, 9][..]);
        let itself = (&[1][..], &[5][..]);
        for (clause, hints) in [no_contradiction, no_unit, unknown_clause, itself, (&[], &[]), (&[-1], &[1, 2])] {
            let mut checker = all_four_clauses();
            assert_eq!(checker.derive(clause, hints), None, "{clause:?} by {hints:?}");
            assert!(!checker.is_refuted());
        }
    }

    #[test]
    fn a_step_may_have_only_literals_of_the_formula() {
        // Zero would pass for its own negation.
        for literal in [0, 3, i32::MIN] {
            assert_eq!(all_four_clauses().derive(&[literal, 1], &[1, 2]), None);
        }
    }

    #[test]
    fn a_step_may_use_neither_a_deleted_clause_nor_what_another_step_assumed() {
        let mut checker = all_four_clauses();
        assert!(checker.derive(&[1], &[1, 2]).is_some());
        assert_eq!(checker.derive(&[], &[1, 2]), None);
        assert_eq!(checker.delete(3).as_deref(), Some(&[-1, 2][..]));
        assert_eq!(checker.derive(&[], &[5, 3, 4]), None);
    }
}
