//! Given data: bounds where the engine's bounds can say it, and constraints for `var` relations and parameters.
//!
//! A loose lowering states each row as a constraint instead, so that an explanation can name it.

use kodkod_core::{Atom, Expr, Formula, Relation, TupleSet};

use super::terms::Value;
use super::{Lowerer, Outcome, disjoint};
use crate::diagnostic::Report;
use crate::given::{Cell, Coverage, List, Target};
use crate::source::Span;
use crate::types::{Function, Sig};

impl Lowerer<'_> {
    /// Narrows the bounds of a field or a subset sig to its lists, within `within`.
    pub(super) fn bound_as_given(&mut self, target: Target, relation: &Relation, within: &Expr) -> Outcome<()> {
        if !self.is_bounded_by_data(target) {
            return Ok(());
        }
        let lists = || self.scopes.data.lists_of(target);
        let lower = lists().filter(|list| list.coverage.is_lower()).flat_map(List::tuples);
        let lower = self.tuples(relation.arity(), lower.map(|(cells, _)| cells))?;
        let mut upper: Option<TupleSet> = None;
        for list in lists().filter(|list| list.coverage.is_upper()) {
            let allowed = self.tuples_of(list)?;
            upper = Some(upper.map_or_else(|| allowed.clone(), |upper| upper.filter(|tuple| allowed.contains(tuple))));
        }
        let bounded = match upper {
            Some(upper) => self.problem.bounds.bound(relation, lower, upper),
            None => self.problem.bounds.bound_between(relation, lower, within),
        };
        self.accepted(bounded)
    }

    fn is_bounded_by_data(&self, target: Target) -> bool {
        let mut lists = self.scopes.data.lists_of(target).peekable();
        !self.scopes.is_loose && lists.peek().is_some() && lists.all(|list| !list.is_var && !list.chooses_owner)
    }

    /// States the lists that the bounds do not.
    pub(super) fn require_data(&mut self) -> Outcome<()> {
        self.warnings.extend_from_slice(&self.scopes.data.warnings);
        for list in &self.scopes.data.lists {
            let (declared, is_in_bounds) = match list.target {
                Target::Sig(sig) if self.program.sig(sig).takes_scope() && !list.is_var => {
                    continue;
                }
                Target::Sig(sig) => (&self.sigs[sig.index()], self.scopes.integers.members(sig).is_none()),
                // The order of an enum replaces the bounds of these.
                Target::Field(id) => {
                    (&self.fields[id.index()], !self.files.is_bundled(self.program.field(id).span.file))
                }
                Target::Parameter(_) => continue,
            };
            if !(is_in_bounds && declared.relation.is_some() && self.is_bounded_by_data(list.target)) {
                let without_owner = self.owned.get(&declared.value).filter(|_| !list.chooses_owner);
                let value = without_owner.map_or(&declared.value, |(_, stored)| stored).clone();
                for (formula, origin) in self.formulas_of(list, &value)? {
                    self.require(formula, origin);
                }
            }
        }
        Ok(())
    }

    /// What the data says of the parameters of `function`, which are in scope.
    pub(super) fn given_arguments(&mut self, function: &Function) -> Outcome<Formula> {
        let mut formulas = Vec::new();
        for parameter in &function.parameters {
            let value = self.variable(*parameter).into_relation();
            for list in self.scopes.data.lists_of(Target::Parameter(*parameter)) {
                formulas.push(self.covered(list, &value)?);
            }
        }
        Ok(Formula::all_of(formulas))
    }

    fn formulas_of(&mut self, list: &List, value: &Expr) -> Outcome<Vec<(Formula, Span)>> {
        let (now, mut formulas) = (self.in_state(value, list.state), Vec::new());
        if self.scopes.is_loose {
            for (cells, row) in list.tuples().filter(|_| list.coverage.is_lower()) {
                let tuple = self.constant("given row", self.tuples(list.arity, [cells])?)?;
                formulas.push((tuple.expr().subset_of(&now), row));
            }
            if list.coverage.is_upper() {
                formulas.push((now.subset_of(&self.constant("given rows", self.tuples_of(list)?)?.expr()), list.span));
            }
        } else {
            formulas.push((self.covered(list, &now)?, list.span));
        }
        if let Some(loop_start) = list.loop_start.filter(|_| list.is_var) {
            formulas.push((now.prime().equals(&self.in_state(value, loop_start)).always(), list.span));
        }
        Ok(formulas)
    }

    /// `value` with `state` primes. Later states share the term of earlier ones, or a long trace would be quadratic.
    fn in_state(&mut self, value: &Expr, state: usize) -> Expr {
        let states = self.terms.states.entry(value.clone()).or_insert_with(|| vec![value.clone()]);
        while states.len() <= state {
            states.push(states[states.len() - 1].prime());
        }
        states[state].clone()
    }

    pub(super) fn covered(&mut self, list: &List, value: &Expr) -> Outcome<Formula> {
        let rows = self.constant("given rows", self.tuples_of(list)?)?.expr();
        Ok(match list.coverage {
            Coverage::Exactly => value.equals(&rows),
            Coverage::AtLeast => rows.subset_of(value),
            Coverage::AtMost => value.subset_of(&rows),
        })
    }

    /// States what the bounds of a sig with a pool leave unsaid.
    pub(super) fn constrain_listing(&mut self, sig: &Sig) -> Outcome<()> {
        let Some(listing) = &self.extent(sig.id).listing else { return Ok(()) };
        let atoms = self.sig(sig.id);
        if listing.least > self.extent(sig.id).least() {
            self.require_always(atoms.at_least(listing.least), self.command);
        }
        if !listing.is_loose {
            return Ok(());
        }
        for residents in listing.residents.chunk_by(|a, b| a.1 == b.1) {
            let members = self.constant("members", TupleSet::from_atoms(residents.iter().map(|(atom, _)| *atom)))?;
            let (origin, mut holds) = (residents[0].1, members.expr().subset_of(&atoms));
            // Which unnamed atoms a sig takes is a free choice, but it must not stand in for the hierarchy.
            if origin == sig.span || origin == self.command {
                holds = self.siblings_are_disjoint(sig).implies(&holds);
            }
            self.require_always(holds, origin);
        }
        if let Some(list) = listing.closed_by {
            let allowed = self.constant("members", listing.upper.clone())?;
            self.require_always(atoms.subset_of(&allowed.expr()), list);
        }
        Ok(())
    }

    /// No sig from `sig` upwards shares an atom with a sibling.
    fn siblings_are_disjoint(&self, sig: &Sig) -> Formula {
        Formula::all_of(self.program.lineage(sig.id).skip(1).map(|parent| {
            disjoint(&self.program.sig(parent).children.iter().map(|child| self.sig(*child)).collect::<Vec<_>>())
        }))
    }

    /// A named atom is not interchangeable with any other. A chain through them all tells the engine so.
    pub(super) fn tell_named_atoms_apart(&mut self) -> Outcome<()> {
        let atoms = &self.scopes.layout.named;
        if let Some(last) = atoms.last() {
            let chain = TupleSet::from_tuples(2, atoms.windows(2).chain([&[*last, *last][..]]));
            self.constant("given atoms", self.accepted(chain)?)?;
        }
        Ok(())
    }

    /// Binds the names of given atoms that added constraints use.
    pub(super) fn bind_atom_names(&mut self) -> Outcome<()> {
        for variable in &self.program.outside {
            let name = &self.program.variable(*variable).name;
            let atom = self.scopes.data.atoms.find(self.program, name).map(|place| self.scopes.layout.named[place]);
            let missing = || format!("`{name}` no longer names just one atom of the data");
            let atom = atom.ok_or_else(|| Report::new(self.program.variable(*variable).span, missing()))?;
            let value = self.constant(name, TupleSet::from_atoms([atom]))?.expr();
            self.variables.insert(*variable, Value::Relation(value));
        }
        Ok(())
    }

    fn tuples_of(&self, list: &List) -> Outcome<TupleSet> {
        self.tuples(list.arity, list.tuples().map(|(cells, _)| cells))
    }

    fn tuples<'c>(&self, arity: usize, rows: impl IntoIterator<Item = &'c [Cell]>) -> Outcome<TupleSet> {
        let (layout, data) = (&self.scopes.layout, &self.scopes.data);
        // The scopes have made an atom for each number and string.
        let atom = |cell: &Cell| match *cell {
            Cell::Atom(place) => Some(layout.named[place]),
            Cell::Number(number) => layout.universe.int_atom(number.into()).or(layout.strays.get(&number).copied()),
            Cell::String(place) => layout.strings.get(&data.strings[place]).copied(),
        };
        let rows =
            rows.into_iter().map(|cells| cells.iter().filter_map(atom).collect::<smallvec::SmallVec<[Atom; 4]>>());
        self.accepted(TupleSet::from_tuples(arity, rows))
    }
}
