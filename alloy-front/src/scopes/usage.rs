//! What a command can reach: its own formula, the facts, the declarations, and all that those call.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::syntax::Constant;
use crate::types::{Goal, Kind, Program, Target, Term};

#[derive(Default)]
pub(super) struct Usage {
    pub strings: Vec<Box<str>>,
    pub literals: BTreeSet<i32>,
    pub is_temporal: bool,
}

impl Usage {
    pub(super) fn of(program: &Program, goal: &Goal) -> Self {
        let mut pending: Vec<&Term> = program.standing_terms().collect();
        match &goal.target {
            Target::Formula(formula) => pending.push(formula),
            Target::Function(function) => {
                let function = program.function(*function);
                pending.extend(function.decls.iter().map(|decl| &decl.bound));
                pending.extend(&function.result);
                pending.push(&function.body);
            }
        }
        let mut usage = Self { is_temporal: program.has_var(), ..Self::default() };
        let mut called = FxHashSet::default();
        while let Some(root) = pending.pop() {
            for term in root.subterms() {
                match term.kind {
                    Kind::Call(function, _) if called.insert(function) => {
                        pending.push(&program.function(function).body)
                    }
                    _ => usage.note(term),
                }
            }
        }
        usage
    }

    fn note(&mut self, term: &Term) {
        self.is_temporal |= term.is_temporal_operator();
        match &term.kind {
            Kind::String(text) => self.strings.push(text.clone()),
            Kind::Constant(Constant::Number(number)) => _ = self.literals.insert(*number),
            _ => {}
        }
    }
}
