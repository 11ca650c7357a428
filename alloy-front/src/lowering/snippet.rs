//! An expression from outside the model, in the terms of a command that is already lowered.

use kodkod_core::{Atom, Bounds, Expr, Formula, Instance, IntExpr, Integers, TupleSet};

use super::terms::Value;
use super::{Lowered, Lowerer, Outcome};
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
pub(crate) struct Names<'a> {
    lowered: &'a Lowered,
    found: Option<Found<'a>>,
}

/// An instance, with the name and the sig of each atom.
struct Found<'a> {
    instance: &'a Instance,
    names: Vec<String>,
    owners: Vec<Option<SigId>>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(lowered: &'a Lowered, instance: Option<&'a Instance>) -> Self {
        let found =
            |instance| Found { instance, names: lowered.atom_names(instance), owners: lowered.owners(instance) };
        Self { lowered, found: instance.map(found) }
    }

    /// The value behind a name, and the sigs of each of its tuples.
    pub(crate) fn get(&self, name: &str) -> Option<(TupleSet, Vec<Vec<SigId>>)> {
        let (data, named) = (&self.lowered.scopes.data, &self.lowered.scopes.layout.named);
        let given = data.atoms.find(&self.lowered.program, name);
        let Some(Found { instance, names, owners }) = &self.found else {
            let atom = &data.atoms.all[given?];
            return Some((TupleSet::from_atoms([named[given?]]), vec![vec![atom.home.unwrap_or(atom.family)]]));
        };
        let mut atoms = instance.universe().atoms().filter(|atom| names[atom.index()] == name);
        let atom = atoms.next().filter(|_| atoms.next().is_none()).or(given.map(|place| named[place]));
        let value = atom.map(|atom| TupleSet::from_atoms([atom])).or_else(|| {
            let mut witnesses = instance.witnesses();
            witnesses.find(|(variable, _)| name.strip_prefix('$') == Some(variable.name())).map(|(_, it)| it.clone())
        })?;
        let sig = |atom: &Atom| owners[atom.index()].unwrap_or(SigId::UNIV);
        let mut types: std::collections::BTreeSet<Vec<_>> =
            value.iter().map(|it| it.iter().map(sig).collect()).collect();
        types.extend(value.is_empty().then(|| vec![SigId::UNIV; value.arity()]));
        Some((value, types.into_iter().collect()))
    }
}

/// Lowers a term of `program`, which is that of `names` with the term's own variables added.
pub(crate) fn lower_snippet(
    program: &Program,
    files: &Files,
    term: &Term,
    names: &Names,
    integers: Integers,
) -> Outcome<Snippet> {
    let Lowered { scopes, stage, .. } = names.lowered;
    let goal = &program.commands[stage.command][stage.link];
    let mut lowerer = Lowerer::new(program, files, goal, scopes, &stage.options);
    lowerer.problem.integers = integers;
    (lowerer.sigs, lowerer.fields) = (names.lowered.sigs.clone(), names.lowered.fields.clone());
    for id in &program.outside {
        let name = &program.variable(*id).name;
        if let Some((value, _)) = names.get(name) {
            let constant = lowerer.constant(name, value)?;
            lowerer.variables.insert(*id, Value::Relation(constant.expr()));
        }
    }
    let is_foreign = |it: &&Term| matches!(&it.kind, Kind::String(text) if !scopes.layout.strings.contains_key(text));
    if let Some(literal) = term.subterms().find(is_foreign) {
        return Err(Report::new(literal.span, "this string is not among the atoms of the command"));
    }
    let term = match lowerer.value(term)? {
        Value::Formula(formula) => SnippetTerm::Formula(formula),
        Value::Relation(relation) => SnippetTerm::Relation(relation),
        Value::Mixed(mixed) => SnippetTerm::Choice {
            is_number: mixed.is_number.clone(),
            number: mixed.number.clone(),
            relation: mixed.relation.clone(),
        },
        Value::Singleton(number) | Value::Number(number) => SnippetTerm::Number(number),
    };
    Ok(Snippet { term, constants: lowerer.problem.bounds })
}
