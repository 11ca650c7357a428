//! Random commands, and what is asked for after their first instance.

use alloy_star::Change;

use super::{Column, Generator};
use crate::tree::{Bound, Command, Session, Term, Variables};

impl Generator {
    /// One random formula is nearly always satisfiable, so a command asks for several at once.
    pub(super) fn add_command(&mut self) {
        // `fix` is of the dialect without time, and cannot speak of the earlier value of a module's relation.
        let may_optimise = !self.has_time && self.model.module.is_none();
        let objective = (may_optimise && self.chance(15)).then(|| self.objective(2));
        let is_check = objective.is_none() && self.chance(40);
        let mut body = self.formula(3);
        // Data rules out much by itself.
        let most_premises = if self.model.data.tables.is_empty() { 2 } else { 1 };
        for _ in 0..self.random.usize(0..=most_premises) {
            body = Term::infix(self.formula(2), if is_check { "=>" } else { "and" }, body);
        }
        let session = self.session();
        let turn = self.random.usize(..1 << 16);
        self.model.commands.push(Command { is_check, body, objective, session, turn });
    }

    /// A number that is made of sigs and fields alone, as only those have an earlier value.
    fn objective(&mut self, depth: usize) -> Term {
        let field = self.pick(&self.fields.clone());
        let owners = self.sig_of(field.columns[0]);
        let images = |owner| Term::infix(owner, ".", Term::name(&field.name));
        let total = |set| if field.columns[1..] == [Column::Int] { Term::call("int", [set]) } else { count(set) };
        match self.random.usize(..if depth == 0 { 4 } else { 7 }) {
            0 => count(owners),
            1 => count(Term::name(&field.name)),
            2 => total(images(owners)),
            3 => {
                let owner = self.fresh("x");
                let summand = total(images(Term::name(&owner)));
                let bound = Box::new(Bound::Set("one", owners));
                Term::Binder("sum", Variables { disjoint: false, names: vec![owner], bound }, Box::new(summand))
            }
            4 => Term::call("mul", [self.objective(depth - 1), Term::Number(self.pick(&[-1, 2, 3]))]),
            _ => Term::call(self.pick(&["plus", "minus"]), [self.objective(depth - 1), self.objective(depth - 1)]),
        }
    }

    fn session(&mut self) -> Session {
        let mut choices = vec![Change::Any, Change::Any, Change::Configuration, Change::Trace, Change::FirstState];
        if self.may_use_time {
            choices.extend([Change::Trace, Change::Fork(0), Change::Fork(1), Change::Fork(1), Change::Fork(2)]);
        }
        let mut changes = Vec::new();
        if self.chance(if self.may_use_time { 70 } else { 20 }) {
            for _ in 0..self.random.usize(1..=5) {
                // Asking again is what comes to the end of a kind of change.
                changes.extend([self.pick(&choices)].repeat(self.pick(&[1, 1, 2, 4])));
            }
        }
        let uses_prompt = !changes.is_empty() && self.chance(10);
        Session { changes, is_minimal: self.chance(30), keeps_symmetry: self.chance(30), uses_prompt }
    }
}

fn count(relation: Term) -> Term {
    Term::prefix("#", relation)
}
