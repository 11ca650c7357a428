//! Simplifying around relations that hold exactly one known atom, so that later stages see plain relations.

use smallvec::SmallVec;

use crate::logic::{Op, Term, TermMap, substitute};
use crate::{Bounds, Formula};

pub(super) struct Singletons<'a> {
    bounds: &'a Bounds,
    done: TermMap<Term>,
}

impl<'a> Singletons<'a> {
    pub(super) fn new(bounds: &'a Bounds) -> Self {
        Singletons { bounds, done: TermMap::default() }
    }

    pub(super) fn simplify(&mut self, term: &Term) -> Term {
        if term.args().is_empty() {
            return term.clone();
        }
        if let Some(done) = self.done.get(term) {
            return done.clone();
        }
        let result = match (term.op(), term.args()) {
            (Op::All(variable), [bound, domain, body]) if self.is_singleton(bound) => {
                let instance = Formula(domain.clone()).implies(&Formula(body.clone()));
                self.simplify(&substitute(&instance.0, variable, bound))
            }
            (_, args) => {
                let args: SmallVec<[Term; 4]> = args.iter().map(|arg| self.simplify(arg)).collect();
                self.cancel_owner(term, &args).unwrap_or_else(|| term.with_args(&args))
            }
        };
        self.done.insert(term.clone(), result.clone());
        result
    }

    /// `s.(s -> r)` is `r`, and `s -> a in s -> b` is `a in b`.
    fn cancel_owner(&self, term: &Term, args: &[Term]) -> Option<Term> {
        match (term.op(), args) {
            (Op::Join, [owner, owned]) => self.without_owner(owner, owned),
            (Op::Subset | Op::Equal, [a, b]) if *a.op() == Op::Product => {
                Some(term.with_args(&[self.without_owner(a.arg(0), a)?, self.without_owner(a.arg(0), b)?]))
            }
            _ => None,
        }
    }

    fn without_owner(&self, owner: &Term, owned: &Term) -> Option<Term> {
        let (Op::Product, [first, rest]) = (owned.op(), owned.args()) else { return None };
        if first.arity() > 1 {
            return Some(owned.with_args(&[self.without_owner(owner, first)?, rest.clone()]));
        }
        (self.is_singleton(owner) && first.op() == owner.op()).then(|| rest.clone())
    }

    fn is_singleton(&self, term: &Term) -> bool {
        term.as_relation().and_then(|relation| self.bounds.single_atom(relation)).is_some()
    }
}
