//! Bottom-up rewriting of terms, visiting each shared node once.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Op, Term, TermMap, Variable};

/// Rebuilds `term`, putting what `replace` returns in the place of a node and descending where it returns nothing.
pub(crate) fn rewrite(term: &Term, replace: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
    fn visit(term: &Term, replace: &mut impl FnMut(&Term) -> Option<Term>, done: &mut TermMap<Term>) -> Term {
        if let Some(result) = done.get(term) {
            return result.clone();
        }
        let result = replace(term).unwrap_or_else(|| {
            let args: SmallVec<[Term; 4]> = term.args().iter().map(|arg| visit(arg, replace, done)).collect();
            term.with_args(&args)
        });
        done.insert(term.clone(), result.clone());
        result
    }
    visit(term, replace, &mut TermMap::default())
}

/// Replaces the free occurrences of `variable`. No binder in `term` may bind a free variable of `value`.
pub(crate) fn substitute(term: &Term, variable: &Variable, value: &Term) -> Term {
    rewrite(term, &mut |node| {
        if !node.free().contains(variable) {
            return Some(node.clone());
        }
        if matches!(node.op(), Op::Variable(_)) {
            return Some(value.clone());
        }
        let shadowed_after = node.op().binds().iter().position(|bound| bound == variable)?;
        let mut args = node.args().to_vec();
        for arg in &mut args[..=shadowed_after] {
            *arg = substitute(arg, variable, value);
        }
        Some(node.with_args(&args))
    })
}

/// Gives equal terms one node, so that comparing and caching by identity sees all sharing.
#[derive(Default)]
pub(crate) struct Interner {
    representative: TermMap<Term>,
    by_shape: FxHashMap<(Op, SmallVec<[Term; 2]>), Term>,
    /// For each operand that has operands, whether it recurs.
    recurrences: TermMap<bool>,
}

impl Interner {
    pub(crate) fn intern(&mut self, term: &Term) -> Term {
        if let Some(known) = self.representative.get(term) {
            return known.clone();
        }
        let args: SmallVec<[Term; 2]> = term.args().iter().map(|arg| self.intern(arg)).collect();
        let unique = self.by_shape.entry((term.op().clone(), args)).or_insert_with_key(|(_, args)| {
            for (place, arg) in args.iter().enumerate().filter(|(_, arg)| !arg.args().is_empty()) {
                let is_in_second_place = self.recurrences.contains_key(arg);
                self.recurrences.insert(arg.clone(), is_in_second_place || depends_on_less(arg, place, term));
            }
            term.with_args(args)
        });
        self.representative.insert(term.clone(), unique.clone());
        unique.clone()
    }

    /// Whether one value of an interned term may be needed more than once: because the term stands in several
    /// places, or depends on less than what contains it.
    pub(crate) fn recurs(&self, term: &Term) -> bool {
        self.recurrences.get(term).is_some_and(|&recurs| recurs)
    }
}

/// Whether one value of `operand`, which stands at that `place` in `term`, may serve several values of `term`.
fn depends_on_less(operand: &Term, place: usize, term: &Term) -> bool {
    let variables_in_scope = term.free().len() + place.min(term.op().binds().len());
    let ignores_a_variable = operand.free().len() < variables_in_scope;
    let ignores_time = term.traits().varies != operand.traits().varies;
    ignores_a_variable || ignores_time || term.traits().sees_loop
}
