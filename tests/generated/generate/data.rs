//! Random partial instances. The tables are cut from a made-up instance, so that most of them agree with each other
//! and with the declarations. That instance pays no heed to the scope.

use super::Generator;
use crate::data::{Cell, Coverage, Lasso, Row, Table};
use crate::tree::{Bound, Field, Place, STRINGS, Term, has_alias};

/// The atoms of each sig in one state.
type Members = Vec<Vec<Cell>>;

impl Generator {
    pub(super) fn add_data(&mut self) {
        // What the multiplicities of such an arrow ask depends on how many integers the product chooses to have.
        let spans_integers =
            |field: &Field| matches!(field.bound, Bound::Arrow(..)) && field.bound.to_string().contains("Int");
        if self.model.fields.iter().any(spans_integers) {
            self.model.scope.bitwidth.get_or_insert(3);
        }
        if self.model.scope.steps.is_some() && self.chance(30) {
            let states = self.random.usize(1..=3);
            self.model.data.lasso = Some(Lasso { states, loop_start: self.random.usize(..states) });
        }
        let population = self.population();
        let length = self.model.data.lasso.map_or(1, |lasso| lasso.states);
        let states: Vec<Members> = (0..length).map(|_| self.members_now(&population)).collect();
        let share = self.pick(&[25, 50, 50, 85]);
        while self.model.data.tables.is_empty() {
            for sig in 0..self.model.sigs.len() {
                if self.chance(share) {
                    self.give_sig(sig, &states, &population);
                }
            }
            for field in self.model.fields.clone() {
                if self.chance(share) {
                    self.give_field(&field, &states);
                }
            }
        }
    }

    /// The atoms that each sig ever holds.
    fn population(&mut self) -> Members {
        let mut members = vec![Vec::new(); self.model.sigs.len()];
        // A column that holds both atoms and integers could not tell the atom `1` from the number.
        let is_mixed = |field: &Field| matches!(field.bound, Bound::Set(_, Term::Infix(_, "+", _)));
        let stem = if !self.model.fields.iter().any(is_mixed) && self.chance(25) { "" } else { "n" };
        for sig in 0..members.len() {
            match self.model.sigs[sig].place {
                Place::Top => {
                    let is_one = |sig: &usize| self.model.sigs[*sig].multiplicity == "one";
                    let singletons = (0..members.len()).filter(is_one).filter(|&it| self.model.underlying(it) == it);
                    let mut starts: Vec<usize> = singletons.filter(|&it| self.model.top(it) == sig).rev().collect();
                    let others = if starts.is_empty() { 1..=3 } else { 0..=2 };
                    starts.extend([sig].repeat(self.random.usize(others)));
                    for (number, start) in starts.into_iter().enumerate() {
                        self.add_atom(start, format!("{stem}{number}"), &mut members);
                    }
                }
                Place::In(parent) => members[sig] = self.some_of(&members[parent], self.model.sigs[sig].multiplicity),
                Place::Extends(_) => {}
            }
        }
        members
    }

    /// Adds an atom to `start` or to a sig below it, if there is room.
    fn add_atom(&mut self, start: usize, mut name: String, members: &mut Members) {
        let model = &self.model;
        let is_full = |sig: usize| matches!(model.sigs[sig].multiplicity, "one" | "lone") && !members[sig].is_empty();
        let mut home = start;
        while model.sigs[home].is_abstract || self.random.bool() {
            let open: Vec<usize> = model.children(home).filter(|&child| !is_full(child)).collect();
            let Some(child) = self.random.choice(open) else { break };
            home = child;
        }
        let is_homeless = model.sigs[home].is_abstract && model.children(home).next().is_some();
        if is_homeless || model.lineage(home).any(is_full) {
            return;
        }
        let top = &model.sigs[model.top(home)];
        let sig = &model.sigs[home];
        if sig.multiplicity == "one" && !sig.is_var && !has_alias(&sig.name) && (top.is_enum || self.random.bool()) {
            name.clone_from(&sig.name);
        }
        let atom = Cell::Atom { family: top.name.clone(), name };
        for sig in model.lineage(home) {
            members[sig].push(atom.clone());
        }
    }

    fn members_now(&mut self, population: &Members) -> Members {
        let is_static = |sig: &usize| !self.model.sigs[*sig].is_var;
        let lasting: Vec<&Cell> = (0..population.len()).filter(is_static).flat_map(|sig| &population[sig]).collect();
        let mut members = Members::new();
        for (index, sig) in self.model.sigs.clone().into_iter().enumerate() {
            let atoms = population[index].iter().cloned();
            members.push(match sig.place {
                _ if !sig.is_var => atoms.collect(),
                Place::Top => atoms.filter(|atom| lasting.contains(&atom) || self.chance(75)).collect(),
                Place::Extends(parent) => atoms.filter(|atom| members[parent].contains(atom)).collect(),
                Place::In(parent) => self.some_of(&members[parent], sig.multiplicity),
            });
        }
        members
    }

    fn give_sig(&mut self, sig: usize, states: &[Members], population: &Members) {
        let name = self.model.sigs[sig].name.clone();
        let top = self.model.top(sig);
        let mut others = population[top].clone();
        if !self.model.sigs[top].is_enum {
            others.push(Cell::Atom { family: self.model.sigs[top].name.clone(), name: "spare".into() });
        }
        let rows = |atoms: &[Cell]| atoms.iter().map(|atom| vec![atom.clone()]).collect();
        self.give(&name, states, |this, members| [rows(&members[sig]), rows(&this.some_of(&others, "set"))]);
    }

    fn give_field(&mut self, field: &Field, states: &[Members]) {
        self.give(&field.name, states, |this, members| [this.rows(field, members), this.rows(field, members)]);
    }

    /// Adds the tables of a relation. `draw` gives its rows in a state, and some that might be there instead.
    fn give(&mut self, relation: &str, states: &[Members], draw: impl Fn(&mut Self, &Members) -> [Vec<Row>; 2]) {
        use Coverage::{AtLeast, AtMost, Exactly};
        let coverages: &[Coverage] =
            self.pick(&[&[Exactly][..], &[Exactly], &[AtLeast], &[AtMost], &[AtLeast, AtMost]]);
        let length = if self.model.is_var(relation) { states.len() } else { 1 };
        for (state, members) in states[..length].iter().enumerate() {
            let [right, other] = draw(self, members);
            for &coverage in coverages {
                let mut rows = if self.chance(4) { other.clone() } else { right.clone() };
                match coverage {
                    Exactly => {}
                    AtLeast => rows.retain(|_| self.chance(65)),
                    AtMost => rows.extend(other.iter().filter(|row| !right.contains(row)).cloned()),
                }
                self.model.data.tables.push(Table { relation: relation.to_owned(), coverage, state, rows });
            }
        }
    }

    fn rows(&mut self, field: &Field, members: &Members) -> Vec<Row> {
        let mut rows = Vec::new();
        for owner in &members[field.owner] {
            let images: Vec<Row> = match &field.bound {
                Bound::Set(multiplicity, set) => {
                    let cells = self.cells(set, owner, members);
                    self.some_of(&cells, multiplicity).into_iter().map(|cell| vec![cell]).collect()
                }
                Bound::Arrow(from, _, targets, to) => {
                    let ends = self.cells(to, owner, members);
                    let mut pairs = Vec::new();
                    for start in self.cells(from, owner, members) {
                        pairs.extend(self.some_of(&ends, targets).into_iter().map(|end| vec![start.clone(), end]));
                    }
                    pairs
                }
                Bound::Sequence(elements) => {
                    let cells = self.cells(elements, owner, members);
                    let longest = if self.model.scope.bitwidth == Some(2) { 1 } else { 3 };
                    let indices = 0..self.random.i32(0..=longest);
                    indices.filter_map(|at| Some(vec![Cell::Number(at), self.random.choice(&cells)?.clone()])).collect()
                }
            };
            rows.extend(images.into_iter().map(|image| [vec![owner.clone()], image].concat()));
        }
        rows
    }

    /// What a column of a field's bound offers. Of the integers, only a few.
    fn cells(&mut self, column: &Term, owner: &Cell, members: &Members) -> Vec<Cell> {
        match column {
            Term::Infix(left, "+", right) => {
                [self.cells(left, owner, members), self.cells(right, owner, members)].concat()
            }
            Term::Infix(left, ..) => self.cells(left, owner, members).into_iter().filter(|it| it != owner).collect(),
            Term::Name(name) if name == "String" => STRINGS.map(Cell::String).to_vec(),
            Term::Name(name) if name == "Int" => {
                let bits = self.model.scope.bitwidth.unwrap_or_else(|| self.pick(&[4, 4, 4, 5]));
                let half = 1 << (bits - 1);
                vec![Cell::Number(self.random.i32(-half..0)), Cell::Number(self.random.i32(0..half))]
            }
            _ => members[self.model.sig_in(column).unwrap()].clone(),
        }
    }

    fn some_of(&mut self, cells: &[Cell], multiplicity: &str) -> Vec<Cell> {
        let least = usize::from(matches!(multiplicity, "one" | "some"));
        let most = if matches!(multiplicity, "one" | "lone") { 1 } else { cells.len().max(least) };
        let count = self.random.usize(least..=most);
        self.random.choose_multiple(cells.iter().cloned(), count)
    }
}
