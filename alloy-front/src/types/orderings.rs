//! The total orders that opened modules keep to themselves, as `util/ordering` does.

use super::program::Program;
use super::schema::Ordering;
use super::term::{Kind, Term};
use crate::ids::{FieldId, ModuleId};
use crate::modules::Modules;
use crate::syntax::Op;

/// All orderings of a model, in the order of their modules.
pub(super) fn find(program: &Program, modules: &Modules) -> Vec<Ordering> {
    let sig_facts = program.sig_facts.iter().map(|fact| &fact.body);
    let conjuncts = program.facts.iter().chain(sig_facts).flat_map(Term::conjuncts);
    let mut orderings: Vec<Ordering> = conjuncts.filter_map(|fact| stated_by(fact, program, modules)).collect();
    orderings.sort_by_key(|ordering| ordering.next);
    orderings
}

fn stated_by(fact: &Term, program: &Program, modules: &Modules) -> Option<Ordering> {
    let [_, first, next] = fact.operands_of(Op::TotalOrder)? else { return None };
    let first = joined_field(first)?;
    let next = joined_field(next)?;
    let owner = program.sig(program.field(next).owner);
    let is_opened = modules.declared(owner.id)?.module != ModuleId::ROOT;
    if !is_opened || !owner.is_private || !owner.is_singleton() || program.field(first).owner != owner.id {
        return None;
    }
    let (alias, _) = owner.name.rsplit_once('/')?;
    Some(Ordering { alias: alias.to_owned(), first, next })
}

/// The `f` of `owner.f`.
fn joined_field(term: &Term) -> Option<FieldId> {
    match term.operands_of(Op::Join)?[1].kind {
        Kind::Field(field) => Some(field),
        _ => None,
    }
}
