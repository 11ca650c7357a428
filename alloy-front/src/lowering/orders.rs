//! `pred/totalOrder`, on which `util/ordering` and enums rest.

use kodkod_core::{Atom, Decl, Expr, Formula, Relation, TupleSet, Variable};
use rustc_hash::FxHashMap;

use super::{Lowerer, Outcome};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::source::Span;
use crate::types::Term;

#[derive(Default)]
pub(super) struct Orders {
    /// For a formula, the orders of sigs by stored relations that are among its conjuncts.
    stated: FxHashMap<Formula, Vec<Order>>,
    /// Those that are conjuncts of a constraint, and so hold in every instance.
    required: Vec<Order>,
    /// The static relations of the sigs and fields, by their values. Filled on first use.
    stored: Option<FxHashMap<Expr, (Relation, Option<SigId>)>>,
}

#[derive(Clone)]
pub(super) struct Order {
    pub first: Relation,
    pub next: Relation,
    pub sig: SigId,
    span: Span,
}

impl Orders {
    pub(super) fn note_required(&mut self, constraint: &Formula) {
        self.required.extend(self.stated.remove(constraint).unwrap_or_default());
    }

    /// The conjunction of `parts`, which states the orders that they do.
    pub(super) fn conjoin(&mut self, parts: Vec<Formula>) -> Formula {
        // It matters whether an order is stated once or more often, but not how often, which calls can double.
        let mut copies = FxHashMap::default();
        let is_needed = |order: &&Order| {
            let count = copies.entry((order.sig, order.first.clone(), order.next.clone())).or_insert(0);
            *count += 1;
            *count <= 2
        };
        let stated = parts.iter().filter_map(|part| self.stated.get(part)).flatten();
        let orders: Vec<Order> = stated.filter(is_needed).cloned().collect();
        let conjunction = Formula::all_of(parts);
        if !orders.is_empty() {
            self.stated.insert(conjunction.clone(), orders);
        }
        conjunction
    }
}

impl Lowerer<'_> {
    pub(super) fn total_order(&mut self, set: &Term, first: &Term, next: &Term, span: Span) -> Outcome<Formula> {
        let (set, first, next) = (self.relation(set)?, self.relation(first)?, self.relation(next)?);
        let [Some((_, sig)), Some((first_relation, _)), Some((next_relation, _))] =
            [&set, &first, &next].map(|value| self.stored(value))
        else {
            return Ok(loose_order(&set, &first, &next));
        };
        let is_library = self.files.is_bundled(span.file);
        let formula = match sig {
            // Alloy reads it loosely for a union. In `util/ordering`, only an empty sig shows that.
            Some(sig) if self.is_union_to_alloy(sig) && (!is_library || self.upper_bound(sig).is_empty()) => {
                loose_order(&set, &first, &next)
            }
            // Alloy keeps `next` within the set only when it breaks the symmetry of the set's atoms.
            _ if is_library || sig.is_some_and(|sig| self.are_interchangeable(&self.upper_bound(sig))) => {
                Formula::total_order(&next, &set, &first)
            }
            _ => Formula::total_order(&next.restrict_domain(&set), &set, &first).and(&next.join(&first).no()),
        };
        let order = sig.map(|sig| Order { first: first_relation, next: next_relation, sig, span });
        self.orders.stated.insert(formula.clone(), order.into_iter().collect());
        Ok(formula)
    }

    /// Alloy builds a sig from its children and, unless it is abstract, a remainder. One part alone makes no union.
    fn is_union_to_alloy(&self, mut sig: SigId) -> bool {
        while let (true, [only]) = (self.program.sig(sig).is_abstract, &self.program.sig(sig).children[..]) {
            sig = *only;
        }
        !self.program.sig(sig).children.is_empty()
    }

    /// The static relation that holds a value, and the sig that it is, if any.
    fn stored(&mut self, value: &Expr) -> Option<(Relation, Option<SigId>)> {
        let stored = self.orders.stored.get_or_insert_with(|| {
            let sigs = self.sigs.iter().enumerate().map(|(index, sig)| (sig, &sig.value, Some(SigId::new(index))));
            let fields = self
                .fields
                .iter()
                .map(|field| (field, self.owned.get(&field.value).map_or(&field.value, |(_, stored)| stored), None));
            let entries = sigs.chain(fields).filter_map(|(declared, value, sig)| {
                Some((value.clone(), (declared.relation.clone().filter(|relation| !relation.varies())?, sig)))
            });
            entries.collect()
        });
        stored.get(value).cloned()
    }

    /// Narrows the bounds as the required orders demand, and returns those orders.
    pub(super) fn settle_orders(&mut self) -> Outcome<Vec<Order>> {
        let orders = std::mem::take(&mut self.orders.required);
        let atoms: Vec<TupleSet> = orders.iter().map(|order| self.upper_bound(order.sig)).collect();
        for (order, own) in orders.iter().zip(&atoms) {
            let sig = self.program.sig(order.sig);
            if sig.is_enum && self.files.is_bundled(order.span.file) {
                let values = sig.children.iter().flat_map(|value| self.extent(*value).certain().atoms().to_vec());
                self.fix_order(order, &values.collect::<Vec<_>>())?;
            } else if self.fills_scope(order.sig, own) && atoms.iter().filter(|other| *other == own).count() == 1 {
                self.warnings.push(Report::new(
                    sig.span,
                    format!("`{}` is ordered, so it holds every atom that it can", sig.name),
                ));
                if let Some(relation) = self.sigs[order.sig.index()].relation.clone() {
                    self.fix(&relation, own.clone())?;
                }
            }
        }
        Ok(orders)
    }

    /// In Alloy, an ordered sig without children takes all the atoms open to it, if they are interchangeable.
    fn fills_scope(&self, sig: SigId, atoms: &TupleSet) -> bool {
        let is_open = !self.program.sig(sig).subset_of.is_empty() || !self.extent(sig).is_constant();
        is_open && self.program.sig(sig).children.is_empty() && self.are_interchangeable(atoms)
    }

    /// Whether they are just the atoms that some sig shares with its children.
    fn are_interchangeable(&self, atoms: &TupleSet) -> bool {
        let (Some(first), Some(last)) = (atoms.atoms().first(), atoms.atoms().last()) else { return false };
        let mut extents = self.scopes.layout.extents.iter().filter(|extent| extent.listing.is_none());
        extents.any(|extent| extent.shared == (first.index()..last.index() + 1))
    }

    /// An enum is ordered as written.
    fn fix_order(&mut self, order: &Order, atoms: &[Atom]) -> Outcome<()> {
        self.fix(&order.first, TupleSet::from_atoms(atoms.first().copied()))?;
        self.fix(&order.next, self.accepted(TupleSet::from_tuples(2, atoms.windows(2)))?)
    }

    fn fix(&mut self, relation: &Relation, tuples: TupleSet) -> Outcome<()> {
        let bounded = self.problem.bounds.bound_exactly(relation, tuples);
        self.accepted(bounded)
    }
}

/// What Alloy makes of an order on computed relations: the set may be empty, and `next` may relate other atoms too.
fn loose_order(set: &Expr, first: &Expr, next: &Expr) -> Formula {
    let variable = Variable::new("atom", 1);
    let atom = variable.expr();
    let last = set.difference(&next.join(set));
    let is_link = Formula::all_of([
        atom.equals(first).or(&next.join(&atom).one()),
        atom.equals(&last).or(&atom.join(next).one()),
        atom.subset_of(&atom.join(&next.closure())).not(),
    ]);
    Formula::all_of([
        set.subset_of(&first.join(&next.reflexive_closure())),
        next.join(first).no(),
        Formula::for_all([Decl::one(&variable, set)], &is_link),
    ])
}
