//! Bounds such as `lone A` and `A one -> (B -> lone C)`, and the constraints that their multiplicities stand for.

use kodkod_core::{Decl, Expr, Formula, IntExpr, Variable};

use super::builder::Outcome;
use super::formulas::first_column;
use super::lowerer::Lowerer;
use crate::limits;
use crate::syntax::{Multiplicity, Op};
use crate::types::{Kind, Term};

pub(super) struct Bound {
    /// Its value without the multiplicities.
    pub set: Expr,
    /// The keyword before it.
    pub size: Multiplicity,
    arity: usize,
    arrow: Option<Box<Arrow>>,
}

/// `left m -> n right`
struct Arrow {
    left: Bound,
    right: Bound,
    /// `m`: how many tuples of `left` map to each of `right`.
    sources: Multiplicity,
    /// `n`: how many tuples of `right` each of `left` maps to.
    targets: Multiplicity,
    /// For a sequence, the successor relation on its indices.
    successor: Option<Expr>,
}

impl Lowerer<'_> {
    pub(super) fn bound(&mut self, term: &Term) -> Outcome<Bound> {
        match &term.kind {
            Kind::Operator(Op::Bound(size), operands) => Ok(Bound { size: *size, ..self.bound(&operands[0])? }),
            Kind::Operator(Op::Product(sources, targets), operands) => {
                let arrow = self.arrow(*sources, *targets, operands)?;
                Ok(Bound::of_arrow(arrow, term.arity()))
            }
            Kind::Operator(Op::Sequence, operands) => {
                let successor = Some(self.successor()?);
                let arrow = self.arrow(Multiplicity::Set, Multiplicity::Lone, operands)?;
                Ok(Bound::of_arrow(Arrow { successor, ..arrow }, term.arity()))
            }
            _ => Ok(Bound { set: self.relation(term)?, size: Multiplicity::Set, arity: term.arity(), arrow: None }),
        }
    }

    fn arrow(&mut self, sources: Multiplicity, targets: Multiplicity, operands: &[Term]) -> Outcome<Arrow> {
        limits::with_stack(|| {
            let left = self.bound(&operands[0])?;
            let right = self.bound(&operands[1])?;
            Ok(Arrow { left, right, sources, targets, successor: None })
        })
    }
}

impl Bound {
    fn of_arrow(arrow: Arrow, arity: usize) -> Self {
        let set = arrow.left.set.product(&arrow.right.set);
        Self { set, size: Multiplicity::Set, arity, arrow: Some(Box::new(arrow)) }
    }

    /// `relation in self`, multiplicities included.
    pub(super) fn contains(&self, relation: &Expr) -> Formula {
        Formula::all_of([relation.subset_of(&self.set)].into_iter().chain(self.multiplicities(relation)))
    }

    /// What the multiplicities ask of a relation that lies within the set.
    pub(super) fn multiplicities(&self, relation: &Expr) -> Vec<Formula> {
        has_size(relation, self.size).into_iter().chain(self.arrow_multiplicities(relation)).collect()
    }

    pub(super) fn arrow_multiplicities(&self, relation: &Expr) -> Vec<Formula> {
        let Arrow { left, right, sources, targets, successor } = match &self.arrow {
            Some(arrow) if self.constrains() => &**arrow,
            _ => return Vec::new(),
        };
        let mut constraints = left.for_each_tuple(*targets, right, |tuple| tuple.image(relation));
        constraints.extend(right.for_each_tuple(*sources, left, |tuple| tuple.preimage(relation)));
        if let Some(successor) = successor {
            // The indices have no gaps: only 0 may follow no other.
            let indices = first_column(relation, right.arity + 1);
            let starts = indices.difference(&indices.join(successor));
            constraints.push(starts.subset_of(&IntExpr::constant(0).to_atom()));
        }
        constraints
    }

    /// Whether any of its arrows has a multiplicity.
    fn constrains(&self) -> bool {
        self.arrow.as_ref().is_some_and(|arrow| {
            [arrow.sources, arrow.targets] != [Multiplicity::Set; 2]
                || arrow.left.constrains()
                || arrow.right.constrains()
        })
    }

    /// For each tuple of this side of an arrow, its `partners` have the given size and meet the `other` side.
    fn for_each_tuple(
        &self,
        size: Multiplicity,
        other: &Bound,
        partners: impl Fn(&ColumnVariables) -> Expr,
    ) -> Vec<Formula> {
        if size == Multiplicity::Set && !other.constrains() {
            return Vec::new();
        }
        let tuple = self.columns();
        let partners = partners(&tuple);
        // As in Alloy, a tuple counts only if it meets this side's own multiplicities by itself.
        let counts =
            Formula::all_of(tuple.as_relation().into_iter().flat_map(|tuple| self.arrow_multiplicities(&tuple)));
        let constraints = has_size(&partners, size).into_iter().chain(other.arrow_multiplicities(&partners));
        constraints.map(|constraint| tuple.for_all(&counts.implies(&constraint))).collect()
    }

    fn columns(&self) -> ColumnVariables {
        match &self.arrow {
            Some(arrow) => arrow.left.columns().followed_by(arrow.right.columns()),
            None => ColumnVariables::of_set(&self.set, self.arity),
        }
    }
}

/// The formula that a keyword stands for, unless it allows any size.
pub(super) fn has_size(relation: &Expr, size: Multiplicity) -> Option<Formula> {
    match size {
        Multiplicity::Set => None,
        Multiplicity::No => Some(relation.no()),
        Multiplicity::Lone => Some(relation.lone()),
        Multiplicity::One => Some(relation.one()),
        Multiplicity::Some => Some(relation.some()),
    }
}

/// One variable for each column of a relation, so that together they range over its tuples.
pub(super) struct ColumnVariables {
    atoms: Vec<Expr>,
    decls: Vec<Decl>,
}

impl ColumnVariables {
    pub(super) fn of_set(set: &Expr, arity: usize) -> Self {
        let mut columns = Self { atoms: Vec::new(), decls: Vec::new() };
        // What follows the columns so far.
        let mut rest = set.clone();
        for arity_of_rest in (1..=arity).rev() {
            let variable = Variable::new("column", 1);
            columns.decls.push(Decl::one(&variable, &first_column(&rest, arity_of_rest)));
            columns.atoms.push(variable.expr());
            if arity_of_rest > 1 {
                rest = variable.expr().join(&rest);
            }
        }
        columns
    }

    fn followed_by(mut self, later: ColumnVariables) -> Self {
        self.atoms.extend(later.atoms);
        self.decls.extend(later.decls);
        self
    }

    pub(super) fn for_all(&self, body: &Formula) -> Formula {
        Formula::for_all(self.decls.iter().cloned(), body)
    }

    fn as_relation(&self) -> Option<Expr> {
        self.atoms.iter().cloned().reduce(|left, right| left.product(&right))
    }

    /// What follows this tuple in `relation`.
    fn image(&self, relation: &Expr) -> Expr {
        self.atoms.iter().fold(relation.clone(), |rest, atom| atom.join(&rest))
    }

    /// What precedes this tuple in `relation`.
    pub(super) fn preimage(&self, relation: &Expr) -> Expr {
        self.atoms.iter().rfold(relation.clone(), |rest, atom| rest.join(atom))
    }
}
