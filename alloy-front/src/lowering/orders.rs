//! `pred/totalOrder`, on which `util/ordering` and enums rest.

use kodkod_core::{Atom, Decl, Expr, Formula, Instance, Relation, TupleSet, Variable};
use rustc_hash::FxHashMap;

use super::builder::{Outcome, ProblemBuilder};
use super::relations::{Declared, Relations};
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::scopes::Scopes;
use crate::source::{Files, Span};
use crate::types::{Program, Sig};

#[derive(Default)]
pub(super) struct Orders {
    /// For a formula, the orders of sigs by stored relations that are among its conjuncts.
    stated: FxHashMap<Formula, Vec<Order>>,
    /// Those that are conjuncts of a constraint, and so hold in every instance.
    required: Vec<Order>,
    /// The static relations of the sigs and fields, by their values. Filled on first use.
    stored: Option<FxHashMap<Expr, Stored>>,
}

/// A static relation that holds a sig or a field.
struct Stored {
    relation: Relation,
    sig: Option<SigId>,
}

/// A total order on a sig, by stored relations.
#[derive(Clone)]
pub(super) struct Order {
    pub first: Relation,
    pub next: Relation,
    pub sig: SigId,
    span: Span,
}

impl Order {
    /// The atoms from first to last.
    pub(super) fn atoms<'i>(&self, instance: &'i Instance) -> impl Iterator<Item = Atom> + use<'i> {
        let first = instance.tuples(&self.first, 0).and_then(|first| first.atoms().first().copied());
        let next = instance.tuples(&self.next, 0);
        let successor = move |atom: &Atom| Some(next?.starting_with(&[*atom]).next()?[1]);
        std::iter::successors(first, successor).take(instance.universe().len())
    }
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

    /// `pred/totalOrder[set, first, next]`, as written at `span`.
    pub(super) fn total_order(
        &mut self,
        files: &Files,
        relations: &Relations,
        [set, first, next]: [&Expr; 3],
        span: Span,
    ) -> Formula {
        let stored = self.stored.get_or_insert_with(|| stored_relations(relations));
        let [Some(stored_set), Some(stored_first), Some(stored_next)] =
            [set, first, next].map(|value| stored.get(value))
        else {
            return loose_order(set, first, next);
        };
        let is_library = files.is_bundled(span.file);
        // Alloy reads it loosely for a union. In `util/ordering`, only an empty sig shows that.
        let is_loose =
            |sig| is_union_to_alloy(relations.program, sig) && (!is_library || relations.upper_bound(sig).is_empty());
        // Alloy keeps `next` within the set only when it breaks the symmetry of the set's atoms.
        let breaks_symmetry = |sig| are_interchangeable(relations.scopes, &relations.upper_bound(sig));
        let formula = if stored_set.sig.is_some_and(is_loose) {
            loose_order(set, first, next)
        } else if is_library || stored_set.sig.is_some_and(breaks_symmetry) {
            Formula::total_order(next, set, first)
        } else {
            Formula::total_order(&next.restrict_domain(set), set, first).and(&next.join(first).no())
        };
        let order = stored_set.sig.map(|sig| Order {
            first: stored_first.relation.clone(),
            next: stored_next.relation.clone(),
            sig,
            span,
        });
        self.stated.insert(formula.clone(), order.into_iter().collect());
        formula
    }

    /// Narrows the bounds as the required orders demand, and returns those orders.
    pub(super) fn settle(
        self,
        files: &Files,
        relations: &Relations,
        builder: &mut ProblemBuilder,
    ) -> Outcome<Vec<Order>> {
        let uppers: Vec<TupleSet> = self.required.iter().map(|order| relations.upper_bound(order.sig)).collect();
        for (order, upper) in self.required.iter().zip(&uppers) {
            let sig = relations.program.sig(order.sig);
            let is_ordered_once = || uppers.iter().filter(|other| *other == upper).count() == 1;
            if sig.is_enum && files.is_bundled(order.span.file) {
                order_as_written(relations.scopes, builder, order, &sig.children)?;
            } else if fills_scope(relations.scopes, sig, upper) && is_ordered_once() {
                let message = format!("`{}` is ordered, so it holds every atom that it can", sig.name);
                builder.warnings.push(Report::new(sig.span, message));
                if let Some(relation) = &relations.sigs[sig.id.index()].relation {
                    builder.fix(relation, upper.clone())?;
                }
            }
        }
        Ok(self.required)
    }
}

fn stored_relations(relations: &Relations) -> FxHashMap<Expr, Stored> {
    let mut stored = FxHashMap::default();
    let mut add = |value: &Expr, declared: &Declared, sig| {
        if let Some(relation) = declared.relation.clone().filter(|relation| !relation.varies()) {
            stored.insert(value.clone(), Stored { relation, sig });
        }
    };
    for (index, sig) in relations.sigs.iter().enumerate() {
        add(&sig.value, sig, Some(SigId::new(index)));
    }
    for field in &relations.fields {
        add(relations.without_singleton(&field.value), field, None);
    }
    stored
}

/// Alloy builds a sig from its children and, unless it is abstract, a remainder. One part alone makes no union.
fn is_union_to_alloy(program: &Program, sig: SigId) -> bool {
    let mut sig = program.sig(sig);
    while sig.is_abstract
        && let [only] = sig.children[..]
    {
        sig = program.sig(only);
    }
    !sig.children.is_empty()
}

/// In Alloy, an ordered sig without children takes all the atoms open to it, if they are interchangeable.
fn fills_scope(scopes: &Scopes, sig: &Sig, atoms: &TupleSet) -> bool {
    let is_open = !sig.subset_of.is_empty() || !scopes.extent(sig.id).is_constant();
    is_open && sig.children.is_empty() && are_interchangeable(scopes, atoms)
}

/// Whether they are just the atoms that some sig shares with its children.
fn are_interchangeable(scopes: &Scopes, atoms: &TupleSet) -> bool {
    let Some(first) = atoms.atoms().first() else { return false };
    let last = atoms.atoms().last().unwrap_or(first);
    let mut extents = scopes.layout.extents.iter().filter(|extent| extent.listing.is_none());
    extents.any(|extent| extent.shared == (first.index()..last.index() + 1))
}

/// Fixes the order of an enum to that of its `values`.
fn order_as_written(scopes: &Scopes, builder: &mut ProblemBuilder, order: &Order, values: &[SigId]) -> Outcome<()> {
    let atoms: Vec<Atom> = values.iter().flat_map(|value| scopes.extent(*value).certain().atoms().to_vec()).collect();
    builder.fix(&order.first, TupleSet::from_atoms(atoms.first().copied()))?;
    let steps = builder.accepted(TupleSet::from_tuples(2, atoms.windows(2)))?;
    builder.fix(&order.next, steps)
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
