//! Finding the relations that some formulas make functions: at most one last atom for the atoms before it.

use rustc_hash::FxHashSet;

use super::conjuncts_of;
use crate::logic::Variable;
use crate::logic::{Op, Term, TermMap};

/// How deep in nested unions a set is looked for. Terms share parts, so a full search could take exponential time.
const MAX_UNION_LEVELS: usize = 4;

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
        for fact in facts.clone() {
            note_limited_rows(fact, &mut Vec::new(), &mut functions.limited);
        }
        for inclusion in facts.filter(|fact| *fact.op() == Op::Subset) {
            let left = inclusion.arg(0);
            let right = inclusion.arg(1);
            let is_projected = *left.op() == Op::Join && *left.arg(1).op() == Op::Univ;
            let leaf = if is_projected { left.arg(0) } else { left };
            let is_limited = |product: &Term| functions.limits_rows_in(leaf, product);
            if functions.limited.contains_key(leaf) && summands(right).iter().all(is_limited) {
                functions.covered.insert(leaf.clone());
            }
        }
        functions
    }

    /// Whether each row of `leaf` that begins a tuple of `product` has one atom at most.
    fn limits_rows_in(&self, leaf: &Term, product: &Term) -> bool {
        let columns = factors(product);
        self.limited_rows(leaf).iter().any(|sets| {
            columns.len() >= sets.len() && sets.iter().zip(&columns).all(|(set, column)| includes(set, column))
        })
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
        let may_descend = levels > 0 && *whole.op() == Op::Union;
        whole == part || (may_descend && whole.args().iter().any(|side| within(side, part, levels - 1)))
    }
    within(whole, part, MAX_UNION_LEVELS)
}

/// Notes `(r, [A, B])` for `all a: A, b: B | lone b.(a.r)`, where `quantified` has the declarations so far.
fn note_limited_rows(fact: &Term, quantified: &mut Vec<(Variable, Term)>, limited: &mut TermMap<Vec<Vec<Term>>>) {
    if let (Op::All(variable), [bound, domain, body]) = (fact.op(), fact.args()) {
        let is_independent = quantified.iter().all(|(outer, _)| outer != variable && !bound.free().contains(outer));
        if domain.is_true() && is_independent {
            quantified.push((variable.clone(), bound.clone()));
            for part in conjuncts_of(body) {
                note_limited_rows(&part, quantified, limited);
            }
            quantified.pop();
        }
    } else if let Some(many) = fact.as_negation()
        && *many.op() == Op::AtLeast(2)
        && let Some(leaf) = leaf_of_row(many.arg(0), quantified)
    {
        let bounds = quantified.iter().map(|(_, bound)| bound.clone());
        limited.entry(leaf.clone()).or_default().push(bounds.collect());
    }
}

/// `r`, if `row` is `b.(a.r)` for just the `quantified` variables `a` and `b`.
fn leaf_of_row<'a>(mut row: &'a Term, quantified: &[(Variable, Term)]) -> Option<&'a Term> {
    for (variable, _) in quantified.iter().rev() {
        match (row.op(), row.args()) {
            (Op::Join, [atom, rest]) if atom.is_variable(variable) => row = rest,
            _ => return None,
        }
    }
    matches!(row.op(), Op::Relation(_) | Op::Variable(_)).then_some(row)
}

fn factors(term: &Term) -> Vec<Term> {
    if *term.op() == Op::Product { term.args().iter().flat_map(factors).collect() } else { vec![term.clone()] }
}

/// The parts of a union of products; a union of sets stays whole.
fn summands(term: &Term) -> Vec<Term> {
    let splits = *term.op() == Op::Union && term.arity() > 1;
    if splits { term.args().iter().flat_map(summands).collect() } else { vec![term.clone()] }
}
