//! Finding the relations that some formulas make functions: at most one last atom for the atoms before it.

use rustc_hash::FxHashSet;

use super::conjuncts_of;
use crate::logic::Variable;
use crate::logic::{Op, Term, TermMap};

/// What some facts say about the rows of relations and variables.
#[derive(Default)]
pub(crate) struct Functions {
    /// Products of sets, given by their factors, in which each row has one atom at most.
    limited: TermMap<Vec<Vec<Term>>>,
    /// Those whose rows all lie in such products.
    covered: FxHashSet<Term>,
}

impl Functions {
    /// Reads `facts`, which are interned.
    pub(crate) fn among<'a>(facts: impl Iterator<Item = &'a Term> + Clone) -> Functions {
        let mut functions = Functions::default();
        facts.clone().for_each(|fact| note_limited_rows(fact, &mut Vec::new(), &mut functions.limited));
        for inclusion in facts.filter(|fact| *fact.op() == Op::Subset) {
            let left = inclusion.arg(0);
            let right = inclusion.arg(1);
            let is_projected = *left.op() == Op::Join && *left.arg(1).op() == Op::Univ;
            let leaf = if is_projected { left.arg(0) } else { left };
            let is_limited = |product: &Term| {
                let columns = factors(product);
                let covers = |sets: &Vec<Term>| {
                    columns.len() >= sets.len() && sets.iter().zip(&columns).all(|(set, c)| includes(set, c))
                };
                functions.limited_rows(leaf).iter().any(covers)
            };
            if functions.limited.contains_key(leaf) && summands(right).iter().all(is_limited) {
                functions.covered.insert(leaf.clone());
            }
        }
        functions
    }

    /// Whether the facts alone make `leaf` a function.
    pub(crate) fn contains(&self, leaf: &Term) -> bool {
        self.covered.contains(leaf) || self.limited_rows(leaf).iter().any(Vec::is_empty)
    }

    /// The products of sets, given by their factors, in which each row of `leaf` has one atom at most.
    pub(crate) fn limited_rows(&self, leaf: &Term) -> &[Vec<Term>] {
        self.limited.get(leaf).map_or(&[], Vec::as_slice)
    }
}

/// Whether `whole` is `part`, or a union with it inside.
fn includes(whole: &Term, part: &Term) -> bool {
    fn within(whole: &Term, part: &Term, levels: usize) -> bool {
        whole == part
            || levels > 0 && *whole.op() == Op::Union && whole.args().iter().any(|side| within(side, part, levels - 1))
    }
    within(whole, part, 4)
}

/// Notes `(r, [A, B])` for `all a: A, b: B | lone b.(a.r)`, where `quantified` has the declarations so far.
fn note_limited_rows(fact: &Term, quantified: &mut Vec<(Variable, Term)>, limited: &mut TermMap<Vec<Vec<Term>>>) {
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
            limited.entry(leaf.clone()).or_default().push(quantified.iter().map(|(_, bound)| bound.clone()).collect());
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
