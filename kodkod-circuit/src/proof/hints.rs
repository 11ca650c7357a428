//! Finding the hints for clauses that follow by unit propagation, for a solver that gives none.
//!
//! Nothing here is trusted: a wrong hint makes the checker refuse the proof.

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::Claim;
use super::record::Record;
use crate::control::stop::Stop;
use crate::error::Error;

pub(super) struct Hinter<'a> {
    record: &'a mut Record,
    /// By number. The first two literals of each are watched.
    clauses: FxHashMap<u64, Box<[i32]>>,
    /// The numbers of the learnt clauses, by their sorted literals.
    learnt: FxHashMap<Box<[i32]>, u64>,
    /// For each literal, the clauses that watch it, each with another of its literals that may show it satisfied.
    watchers: Vec<Vec<(u64, i32)>>,
    variables: Vec<Variable>,
    /// The literals that hold. Between steps, each has a unit clause as its reason.
    trail: Vec<i32>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// The literal that holds, or 0.
    holds: i32,
    /// The clause that made it hold, or 0 if it is assumed.
    reason: u64,
    place: usize,
}

impl<'a> Hinter<'a> {
    pub(super) fn new(claim: &Claim, record: &'a mut Record, stop: &Stop) -> Result<Hinter<'a>, Error> {
        let size = claim.clauses().variables() + 1;
        let mut hinter = Hinter {
            record,
            clauses: FxHashMap::default(),
            learnt: FxHashMap::default(),
            watchers: vec![Vec::new(); 2 * size],
            variables: vec![Variable::default(); size],
            trail: Vec::new(),
        };
        for (number, clause) in (1..).zip(claim.in_dimacs()) {
            hinter.add(number, clause);
            stop.check()?;
        }
        Ok(hinter)
    }

    pub(super) fn is_over(&self) -> bool {
        self.record.is_over()
    }

    pub(super) fn learn(&mut self, mut clause: Box<[i32]>) {
        if self.is_over() || clause.iter().any(|&literal| self.holds(literal)) {
            return;
        }
        let settled = self.trail.len();
        for &literal in &clause {
            if !self.holds(-literal) {
                self.assign(-literal, 0);
            }
        }
        let hints = self.propagate(settled).map_or(Vec::new(), |conflict| self.reasons(conflict, &clause));
        for literal in self.trail.split_off(settled) {
            self.variables[index(literal)].holds = 0;
        }
        let number = self.record.derive(&clause, &hints);
        clause.sort_unstable();
        self.learnt.insert(clause.clone(), number);
        self.add(number, clause);
    }

    /// A clause that the solver has shortened since learning it is not recognised, and stays.
    pub(super) fn forget(&mut self, mut clause: Box<[i32]>) {
        clause.sort_unstable();
        if let Some(number) = self.learnt.remove(&clause) {
            self.clauses.remove(&number);
            self.record.delete(number);
        }
    }

    /// Takes a clause in, and derives the units and the contradiction that follow from it.
    fn add(&mut self, number: u64, mut clause: Box<[i32]>) {
        if self.is_over() || clause.iter().any(|&literal| self.holds(literal)) {
            return;
        }
        clause.sort_by_key(|&literal| self.holds(-literal));
        let open = clause.partition_point(|&literal| !self.holds(-literal));
        let settled = self.trail.len();
        match (open, &clause[..]) {
            (2.., &[first, second, ..]) => {
                self.watchers[slot(first)].push((number, second));
                self.watchers[slot(second)].push((number, first));
            }
            (1, &[unit, ..]) => self.assign(unit, number),
            _ => {}
        }
        self.clauses.insert(number, clause);
        let conflict = if open == 0 { Some(number) } else { self.propagate(settled) };
        for place in settled..self.trail.len() {
            let unit = self.trail[place];
            let hints = self.reasons(self.variables[index(unit)].reason, &[unit]);
            self.variables[index(unit)].reason = self.record.derive(&[unit], &hints);
        }
        if let Some(conflict) = conflict {
            self.record.derive(&[], &self.reasons(conflict, &[]));
        }
    }

    fn holds(&self, literal: i32) -> bool {
        self.variables[index(literal)].holds == literal
    }

    fn assign(&mut self, literal: i32, reason: u64) {
        self.variables[index(literal)] = Variable { holds: literal, reason, place: self.trail.len() };
        self.trail.push(literal);
    }

    /// Draws the consequences of the trail from `next` on, up to a clause that is false.
    fn propagate(&mut self, mut next: usize) -> Option<u64> {
        let mut conflict = None;
        while let (Some(&literal), None) = (self.trail.get(next), conflict) {
            next += 1;
            let mut watchers = std::mem::take(&mut self.watchers[slot(-literal)]);
            watchers.retain(|&(number, other)| {
                conflict.is_some() || self.holds(other) || self.keeps_watch(number, -literal, &mut conflict)
            });
            self.watchers[slot(-literal)] = watchers;
        }
        conflict
    }

    /// Visits a clause whose watched literal has become false, and says whether it has nothing else to watch.
    fn keeps_watch(&mut self, number: u64, falsified: i32, conflict: &mut Option<u64>) -> bool {
        let Some(clause) = self.clauses.get_mut(&number) else { return false };
        let holds = |literal: i32| self.variables[index(literal)].holds == literal;
        clause.swap(0, usize::from(clause[0] == falsified));
        let other = clause[0];
        if holds(other) {
            return true;
        }
        if let Some(place) = (2..clause.len()).find(|&place| !holds(-clause[place])) {
            clause.swap(1, place);
            self.watchers[slot(clause[1])].push((number, other));
            return false;
        }
        if holds(-other) {
            *conflict = Some(number);
        } else {
            self.assign(other, number);
        }
        true
    }

    /// The clauses that make `last` false once `goal` is, in the order in which they apply, and then `last`.
    fn reasons(&self, last: u64, goal: &[i32]) -> Vec<u64> {
        let mut seen: FxHashSet<usize> = goal.iter().map(|&literal| index(literal)).collect();
        let mut pending = vec![last];
        let mut causes = Vec::new();
        while let Some(number) = pending.pop() {
            // The units that were derived here are not kept, and have no causes of their own.
            for &literal in self.clauses.get(&number).into_iter().flatten() {
                if seen.insert(index(literal)) {
                    causes.push(self.variables[index(literal)]);
                    pending.push(self.variables[index(literal)].reason);
                }
            }
        }
        causes.sort_unstable_by_key(|cause| cause.place);
        causes.iter().map(|cause| cause.reason).chain([last]).collect()
    }
}

fn index(literal: i32) -> usize {
    literal.unsigned_abs() as usize
}

fn slot(literal: i32) -> usize {
    2 * index(literal) + usize::from(literal < 0)
}
