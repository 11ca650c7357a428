//! Simplifying around relations that hold exactly one known atom, so that later stages see plain relations.

use smallvec::SmallVec;

use crate::logic::{Formula, Op, Term, TermMap, substitute};
use crate::model::{Atom, Bounds, TupleSet};

/// A union of more products than this is taken for a list of data.
const MAX_UNFOLDED_PARTS: usize = 16;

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
        if let Some(tuples) = self.as_list(term) {
            let list = Term::new(Op::Listed(tuples.into()), []);
            self.done.insert(term.clone(), list.clone());
            return list;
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

    /// The tuples of a long union such as `a -> b + c -> (d + e) + …`, which then need no term each.
    fn as_list(&self, term: &Term) -> Option<TupleSet> {
        if *term.op() != Op::Union || term.arity() == 1 || term.args().len() <= MAX_UNFOLDED_PARTS {
            return None;
        }
        let mut atoms = Vec::new();
        for part in term.args() {
            let mut front = Vec::new();
            let mut last = part;
            while let (Op::Product, [first, rest]) = (last.op(), last.args()) {
                self.push_atoms(first, &mut front)?;
                last = rest;
            }
            let ends = if *last.op() == Op::Union { last.args() } else { std::slice::from_ref(last) };
            for end in ends {
                atoms.extend(&front);
                self.push_atoms(end, &mut atoms)?;
            }
        }
        Some(TupleSet::from_flat(term.arity(), atoms))
    }

    /// Appends the atoms of a product of singletons.
    fn push_atoms(&self, term: &Term, atoms: &mut Vec<Atom>) -> Option<()> {
        match term.op() {
            Op::Product => term.args().iter().try_for_each(|factor| self.push_atoms(factor, atoms)),
            _ => self.bounds.single_atom(term.as_relation()?).map(|atom| atoms.push(atom)),
        }
    }

    /// `s.(s -> r)` is `r`, and `s -> a in s -> b` is `a in b`.
    fn cancel_owner(&self, term: &Term, args: &[Term]) -> Option<Term> {
        match (term.op(), args) {
            (Op::Join, [owner, owned]) => self.without_owner(owner, owned),
            (Op::Subset | Op::Equal, [a, b]) if *a.op() == Op::Product => {
                let owner = a.arg(0);
                Some(term.with_args(&[self.without_owner(owner, a)?, self.without_owner(owner, b)?]))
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
