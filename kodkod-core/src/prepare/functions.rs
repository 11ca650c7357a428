//! Finding the relations that some formulas make functions: at most one last atom for the atoms before it.

use rustc_hash::FxHashSet;

use super::conjuncts_of;
use crate::Variable;
use crate::logic::{Op, Term};

/// The relations and variables that are functions wherever all of `facts`, which are interned, hold.
///
/// One is, if the facts confine its leading columns to some sets, and limit each row in those sets to one atom.
pub(crate) fn functions_among<'a>(facts: impl Iterator<Item = &'a Term> + Clone) -> FxHashSet<Term> {
    let mut limited = FxHashSet::default();
    for fact in facts.clone() {
        note_limited_rows(fact, &mut Vec::new(), &mut limited);
    }
    let is_covered = |leaf: &Term, product: &Term| {
        let mut columns = factors(product);
        columns.truncate(leaf.arity() - 1);
        limited.contains(&(leaf.clone(), columns))
    };
    let confined = facts.filter(|fact| *fact.op() == Op::Subset).filter_map(|inclusion| {
        let (left, right) = (inclusion.arg(0), inclusion.arg(1));
        let leaf = if *left.op() == Op::Join && *left.arg(1).op() == Op::Univ { left.arg(0) } else { left };
        summands(right).iter().all(|product| is_covered(leaf, product)).then(|| leaf.clone())
    });
    limited.iter().filter(|(_, columns)| columns.is_empty()).map(|(leaf, _)| leaf.clone()).chain(confined).collect()
}

/// Notes `(r, [A, B])` for `all a: A, b: B | lone b.(a.r)`, where `quantified` has the declarations so far.
fn note_limited_rows(fact: &Term, quantified: &mut Vec<(Variable, Term)>, limited: &mut FxHashSet<(Term, Vec<Term>)>) {
    if let (Op::All(variable), [bound, domain, body]) = (fact.op(), fact.args()) {
        if domain.is_true() && quantified.iter().all(|(outer, _)| outer != variable && !bound.free().contains(outer)) {
            quantified.push((variable.clone(), bound.clone()));
            conjuncts_of(body).iter().for_each(|part| note_limited_rows(part, quantified, limited));
            quantified.pop();
        }
    } else if let Some(many) = fact.as_negation().filter(|many| *many.op() == Op::AtLeast(2)) {
        let mut variables = quantified.iter().rev();
        let leaf = variables.try_fold(many.arg(0), |row, (variable, _)| {
            (*row.op() == Op::Join && matches!(row.arg(0).op(), Op::Variable(v) if v == variable)).then(|| row.arg(1))
        });
        if let Some(leaf) = leaf.filter(|leaf| matches!(leaf.op(), Op::Relation(_) | Op::Variable(_))) {
            limited.insert((leaf.clone(), quantified.iter().map(|(_, bound)| bound.clone()).collect()));
        }
    }
}

fn factors(term: &Term) -> Vec<Term> {
    if *term.op() == Op::Product { term.args().iter().flat_map(factors).collect() } else { vec![term.clone()] }
}

/// The parts of a union of products; a union of sets stays whole.
fn summands(term: &Term) -> Vec<Term> {
    let splits = *term.op() == Op::Union && term.arity() > 1;
    if splits { term.args().iter().flat_map(summands).collect() } else { vec![term.clone()] }
}
