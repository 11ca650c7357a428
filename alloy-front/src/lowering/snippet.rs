//! An expression from outside the model, in the terms of a command that is already lowered.

use std::collections::BTreeSet;

use kodkod_core::{Atom, Bounds, Expr, Formula, Instance, IntExpr, Integers, TupleSet};

use super::builder::{Outcome, ProblemBuilder};
use super::lowered::Lowered;
use super::lowerer::Lowerer;
use super::relations::Relations;
use super::skolems::skolems;
use super::value::TermValue;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Files;
use crate::types::{Kind, Program, Term};

/// What [`Model::lower_expression`](crate::Model::lower_expression) makes of a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snippet {
    /// Its meaning.
    pub term: SnippetTerm,
    /// The exact relations that it mentions beside those of the command: named atoms, strings and the like.
    pub constants: Bounds,
}

/// The meaning of a [`Snippet`].
#[derive(Clone, Debug)]
pub enum SnippetTerm {
    /// True or false.
    Formula(Formula),
    /// A set of tuples.
    Relation(Expr),
    /// A number.
    Number(IntExpr),
    /// A number or a set, depending on the instance.
    Choice {
        /// Which of the two it is.
        is_number: Formula,
        /// Its value as a number.
        number: IntExpr,
        /// Its value as a set.
        relation: Expr,
    },
}

/// The atoms and skolems that an expression may name.
pub(crate) struct OutsideNames<'a> {
    lowered: &'a Lowered,
    found: Option<NamedInstance<'a>>,
}

/// An instance, with the name and the sig of each atom.
struct NamedInstance<'a> {
    instance: &'a Instance,
    names: Vec<String>,
    owners: Vec<Option<SigId>>,
    skolems: Vec<(String, &'a TupleSet)>,
}

impl<'a> OutsideNames<'a> {
    pub(crate) fn new(lowered: &'a Lowered, instance: Option<&'a Instance>) -> Self {
        let found = instance.map(|instance| NamedInstance {
            instance,
            names: lowered.atom_names(instance),
            owners: lowered.owners(instance),
            skolems: skolems(instance),
        });
        Self { lowered, found }
    }

    /// The value behind a name, and the sigs of each of its tuples.
    pub(crate) fn get(&self, name: &str) -> Option<(TupleSet, Vec<Vec<SigId>>)> {
        let scopes = &self.lowered.scopes;
        let place_in_data = scopes.data.atoms.find(&self.lowered.program, name);
        let given = place_in_data.map(|place| scopes.layout.named[place]);
        let Some(found) = &self.found else {
            let sig = scopes.data.atoms.all[place_in_data?].sig();
            return Some((TupleSet::from_atoms(given), vec![vec![sig]]));
        };
        let value = match found.only_atom_named(name).or(given) {
            Some(atom) => TupleSet::from_atoms([atom]),
            None => found.skolem_named(name)?.clone(),
        };
        let types = found.types_of(&value);
        Some((value, types))
    }
}

impl NamedInstance<'_> {
    fn only_atom_named(&self, name: &str) -> Option<Atom> {
        let mut atoms = self.instance.universe().atoms().filter(|atom| self.names[atom.index()] == name);
        let first = atoms.next()?;
        atoms.next().is_none().then_some(first)
    }

    fn skolem_named(&self, name: &str) -> Option<&TupleSet> {
        self.skolems.iter().find(|(skolem, _)| skolem == name).map(|(_, value)| *value)
    }

    fn types_of(&self, value: &TupleSet) -> Vec<Vec<SigId>> {
        if value.is_empty() {
            return vec![vec![SigId::UNIV; value.arity()]];
        }
        let sig = |atom: &Atom| self.owners[atom.index()].unwrap_or(SigId::UNIV);
        let types: BTreeSet<Vec<SigId>> = value.iter().map(|tuple| tuple.iter().map(sig).collect()).collect();
        types.into_iter().collect()
    }
}

/// Lowers a term of `program`, which is that of `names` with the term's own variables added.
pub(crate) fn lower_snippet(
    program: &Program,
    files: &Files,
    term: &Term,
    names: &OutsideNames,
    integers: Integers,
) -> Outcome<Snippet> {
    let Lowered { scopes, stage, .. } = names.lowered;
    let goal = &program.commands[stage.command][stage.link];
    let mut builder = ProblemBuilder::new(goal, scopes, &stage.options);
    builder.problem.integers = integers;
    let mut relations = Relations::new(program, scopes);
    relations.sigs.clone_from(&names.lowered.sigs);
    relations.fields.clone_from(&names.lowered.fields);
    let mut lowerer = Lowerer::new(files, goal, relations, builder, stage.options.unrolls);
    for id in &program.outside {
        let name = &program.variable(*id).name;
        if let Some((value, _)) = names.get(name) {
            let constant = lowerer.builder.constant(name, value)?;
            lowerer.variables.insert(*id, TermValue::Relation(constant));
        }
    }
    let is_foreign = |it: &&Term| matches!(&it.kind, Kind::String(text) if !scopes.layout.strings.contains_key(text));
    if let Some(literal) = term.subterms().find(is_foreign) {
        return Err(Report::new(literal.span, "this string is not among the atoms of the command"));
    }
    let term = match lowerer.value(term)? {
        TermValue::Formula(formula) => SnippetTerm::Formula(formula),
        TermValue::Relation(relation) => SnippetTerm::Relation(relation),
        TermValue::Mixed(mixed) => SnippetTerm::Choice {
            is_number: mixed.is_number.clone(),
            number: mixed.number.clone(),
            relation: mixed.relation.clone(),
        },
        TermValue::Singleton(number) | TermValue::Number(number) => SnippetTerm::Number(number),
    };
    Ok(Snippet { term, constants: lowerer.builder.problem.bounds })
}
