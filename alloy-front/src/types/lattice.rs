//! Types, and the relational operators on them.
//!
//! The type of a relation is a union of products of sigs, which bounds its value. While a name is overloaded, a type
//! may mix arities and also be that of a formula. See Edwards, Jackson and Torlak, *A Type System for Object Models*.

use smallvec::{SmallVec, smallvec};

use crate::ids::SigId;

/// A type with more products is widened, so that a long list of tuples costs no more than its length.
const MOST_PRODUCTS: usize = 128;

/// One sig a column. In a product without tuples, every column is `none`.
pub(crate) type Product = SmallVec<[SigId; 4]>;

/// No product in it lies within another.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Type {
    products: SmallVec<[Product; 1]>,
    is_formula: bool,
}

/// A set of arities, one bit each.
pub(super) type Arities = u128;

fn arity_bit(arity: usize) -> Arities {
    Arities::checked_shl(1, arity as u32).unwrap_or(0)
}

fn is_inhabited(product: &[SigId]) -> bool {
    !product.contains(&SigId::NONE)
}

impl Type {
    /// The type of an expression with an error.
    pub(super) fn invalid() -> Self {
        Self { products: SmallVec::new(), is_formula: false }
    }

    pub(super) fn formula() -> Self {
        Self { products: SmallVec::new(), is_formula: true }
    }

    pub(super) fn of(columns: &[SigId]) -> Self {
        Self { products: smallvec![columns.into()], is_formula: false }
    }

    pub(super) fn int() -> Self {
        Self::of(&[SigId::INT])
    }

    pub(crate) fn products(&self) -> &[Product] {
        &self.products
    }

    /// The products that have tuples.
    pub(crate) fn inhabited(&self) -> impl Iterator<Item = &Product> + Clone {
        self.products.iter().filter(|product| is_inhabited(product))
    }

    pub(crate) fn is_formula(&self) -> bool {
        self.is_formula
    }

    pub(super) fn is_relation(&self) -> bool {
        !self.products.is_empty()
    }

    pub(super) fn is_invalid(&self) -> bool {
        !self.is_formula && self.products.is_empty()
    }

    pub(super) fn has_tuples(&self) -> bool {
        self.inhabited().next().is_some()
    }

    /// Whether it names the integers. `univ` holds them, but does not count.
    pub(super) fn has_numbers(&self) -> bool {
        self.products.iter().any(|product| matches!(product[..], [SigId::INT | SigId::SEQ_INT]))
    }

    pub(super) fn arities(&self) -> Arities {
        self.products.iter().fold(0, |arities, product| arities | arity_bit(product.len()))
    }

    pub(super) fn has_arity(&self, arity: usize) -> bool {
        self.arities() & arity_bit(arity) != 0
    }

    pub(super) fn shares_arity(&self, other: &Type) -> bool {
        self.arities() & other.arities() != 0
    }

    /// The products for which `keep` holds.
    pub(super) fn filter(&self, keep: impl Fn(&Product) -> bool) -> Type {
        Self { products: self.products.iter().filter(|product| keep(product)).cloned().collect(), is_formula: false }
    }

    pub(super) fn with_arities(&self, arities: Arities) -> Type {
        self.filter(|product| arities & arity_bit(product.len()) != 0)
    }

    pub(super) fn with_arity(&self, arity: usize) -> Type {
        self.with_arities(arity_bit(arity))
    }

    pub(super) fn without_formula(&self) -> Type {
        self.or_formula(false)
    }

    pub(super) fn or_formula(&self, is_formula: bool) -> Type {
        Self { products: self.products.clone(), is_formula }
    }

    /// The pairs in it, reversed.
    pub(super) fn transpose(&self) -> Type {
        let mut pairs = self.with_arity(2);
        for pair in &mut pairs.products {
            pair.reverse();
        }
        pairs
    }
}

/// The tree of sigs under `extends`.
#[derive(Clone, Default)]
pub(super) struct Lattice {
    /// By sig.
    nodes: Vec<TreeNode>,
}

#[derive(Clone, Copy)]
struct TreeNode {
    /// A root is its own parent.
    parent: SigId,
    /// The distance from the root.
    depth: usize,
}

impl Lattice {
    /// The parent must have been added before.
    pub(super) fn add(&mut self, sig: SigId, parent: Option<SigId>) {
        let node = match parent {
            Some(parent) => TreeNode { parent, depth: self.depth(parent) + 1 },
            None => TreeNode { parent: sig, depth: 0 },
        };
        self.nodes.resize(self.nodes.len().max(sig.index() + 1), node);
        self.nodes[sig.index()] = node;
    }

    pub(super) fn depth(&self, sig: SigId) -> usize {
        self.nodes.get(sig.index()).map_or(0, |node| node.depth)
    }

    /// A sig and those that it extends, up to `univ`.
    pub(super) fn lineage(&self, sig: SigId) -> impl Iterator<Item = SigId> {
        std::iter::successors(Some(sig), |sig| (self.depth(*sig) > 0).then(|| self.nodes[sig.index()].parent))
    }

    fn is_within(&self, mut sig: SigId, ancestor: SigId) -> bool {
        if sig == SigId::NONE || ancestor == SigId::NONE {
            return sig == SigId::NONE;
        }
        while self.depth(sig) > self.depth(ancestor) {
            sig = self.nodes[sig.index()].parent;
        }
        sig == ancestor
    }

    /// The sig of the atoms that both have.
    pub(super) fn meet(&self, a: SigId, b: SigId) -> SigId {
        if self.is_within(a, b) {
            a
        } else if self.is_within(b, a) {
            b
        } else {
            SigId::NONE
        }
    }

    fn covers(&self, outer: &[SigId], inner: &[SigId]) -> bool {
        outer.len() == inner.len() && inner.iter().zip(outer).all(|(inner, outer)| self.is_within(*inner, *outer))
    }

    /// The tuples that two products of one arity share.
    pub(super) fn meet_products(&self, a: &[SigId], b: &[SigId]) -> Product {
        a.iter().zip(b).map(|(a, b)| self.meet(*a, *b)).collect()
    }

    /// The union of some products.
    pub(super) fn collect(&self, products: impl IntoIterator<Item = Product>) -> Type {
        let mut products: SmallVec<[Product; 1]> = products.into_iter().collect();
        for product in products.iter_mut().filter(|product| !is_inhabited(product)) {
            product.fill(SigId::NONE);
        }
        if products.len() > 1 {
            products.dedup();
            self.widen(&mut products);
            self.remove_covered(&mut products);
            products.shrink_to_fit();
        }
        Type { products, is_formula: false }
    }

    /// Removes each product that lies within another.
    fn remove_covered(&self, products: &mut SmallVec<[Product; 1]>) {
        let all = products.clone();
        let is_covered = |product: &Product| all.iter().any(|other| other != product && self.covers(other, product));
        // Only a product that is nearer to `univ` can cover one with tuples.
        let depth = |product: &Product| product.iter().map(|sig| self.depth(*sig)).sum::<usize>();
        let least_depth = all.iter().map(depth).min();
        let is_topmost = |product: &Product| Some(depth(product)) == least_depth && is_inhabited(product);
        products.retain(|product| is_topmost(product) || !is_covered(product));
    }

    /// Removes repeats, and puts parents for the deepest sigs until few products are left.
    fn widen(&self, products: &mut SmallVec<[Product; 1]>) {
        loop {
            products.sort_unstable();
            products.dedup();
            let deepest = products.iter().flatten().map(|sig| self.depth(*sig)).max().unwrap_or(0);
            if products.len() <= MOST_PRODUCTS || deepest == 0 {
                return;
            }
            for sig in products.iter_mut().flatten().filter(|sig| self.depth(**sig) == deepest) {
                *sig = self.nodes[sig.index()].parent;
            }
        }
    }

    /// What any of them may be.
    pub(super) fn union<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> Type {
        let mut is_formula = false;
        let mut union = self.collect(types.into_iter().flat_map(|ty| {
            is_formula |= ty.is_formula;
            ty.products.iter().cloned()
        }));
        union.is_formula = is_formula;
        union
    }

    /// Combines each product of `a` with each of `b`.
    pub(super) fn pairwise(&self, a: &Type, b: &Type, combine: impl Fn(&Product, &Product) -> Option<Product>) -> Type {
        let combine = &combine;
        self.collect(a.products.iter().flat_map(|a| b.products.iter().filter_map(move |b| combine(a, b))))
    }

    pub(super) fn intersection(&self, a: &Type, b: &Type) -> Type {
        self.pairwise(a, b, |a, b| (a.len() == b.len()).then(|| self.meet_products(a, b)))
    }

    pub(super) fn overlap(&self, a: &Type, b: &Type) -> bool {
        let meets = |a: &Product, b: &Product| a.len() == b.len() && is_inhabited(&self.meet_products(a, b));
        a.products.iter().any(|a| b.products.iter().any(|b| meets(a, b)))
    }

    /// Whether both have tuples, but none in common.
    pub(super) fn are_disjoint(&self, a: &Type, b: &Type) -> bool {
        a.has_tuples() && b.has_tuples() && !self.overlap(a, b)
    }

    /// Whether something of type `ty` can be what is `wanted`, as a formula or as a relation.
    pub(super) fn is_wanted(&self, ty: &Type, wanted: &Type) -> bool {
        (ty.is_formula() && wanted.is_formula()) || self.overlap(ty, wanted)
    }

    pub(super) fn is_subtype(&self, inner: &Type, outer: &Type) -> bool {
        inner.products.iter().all(|inner| outer.products.iter().any(|outer| self.covers(outer, inner)))
    }

    pub(super) fn product(&self, a: &Type, b: &Type) -> Type {
        self.pairwise(a, b, |a, b| Some(a.iter().chain(b).copied().collect()))
    }

    pub(super) fn join(&self, a: &Type, b: &Type) -> Type {
        self.pairwise(a, b, |a, b| {
            let (last, left) = a.split_last()?;
            let (first, right) = b.split_first()?;
            let connects = self.meet(*last, *first) != SigId::NONE;
            let columns = left.iter().chain(right).map(|sig| if connects { *sig } else { SigId::NONE });
            Some(columns.collect()).filter(|columns: &Product| !columns.is_empty())
        })
    }

    /// `set <: relation`, or with `at_end`, `relation :> set`.
    pub(super) fn restrict(&self, relation: &Type, set: &Type, at_end: bool) -> Type {
        self.pairwise(relation, &set.with_arity(1), |product, set| {
            let mut product = product.clone();
            let column = if at_end { product.last_mut()? } else { product.first_mut()? };
            *column = self.meet(*column, set[0]);
            Some(product)
        })
    }

    pub(super) fn closure(&self, relation: &Type) -> Type {
        let mut closure = relation.with_arity(2);
        loop {
            let longer = self.join(&closure, &closure);
            if self.is_subtype(&longer, &closure) {
                return closure;
            }
            closure = self.union([&closure, &longer]);
        }
    }

    /// The union of the given columns of each product.
    pub(super) fn columns(&self, ty: &Type, pick: impl Fn(&Product) -> &[SigId]) -> Type {
        self.collect(ty.products.iter().map(|product| pick(product).into()))
    }
}
