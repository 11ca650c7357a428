//! Quantifiers whose bodies are closures, so that no variable has to be made by hand.

use super::{Decl, Expr, Formula, IntExpr, Multiplicity, Variable};

impl Expr {
    /// Declares a new variable over this, and gives it to `body`.
    fn bind<T>(&self, multiplicity: Multiplicity, body: impl FnOnce(Expr) -> T) -> ([Decl; 1], T) {
        let variable = Variable::new("x", self.0.arity().max(1));
        ([Decl::new(&variable, multiplicity, self)], body(variable.expr()))
    }

    /// `body` holds for each tuple of this.
    ///
    /// ```
    /// # use kodkod_core::Relation;
    /// let node = Relation::new("Node", 1).expr();
    /// let edge = Relation::new("edge", 2).expr();
    /// let has_triangle = node.any(|a| a.join(&edge).any(|b| (a.join(&edge) & b.join(&edge)).some()));
    /// let is_simple = node.all(|a| !a.subset_of(&a.join(&edge)));
    /// let both = has_triangle & is_simple;
    /// ```
    pub fn all(&self, body: impl FnOnce(Expr) -> Formula) -> Formula {
        let (decls, body) = self.bind(Multiplicity::One, body);
        Formula::for_all(decls, &body)
    }

    /// `body` holds for some tuple of this.
    pub fn any(&self, body: impl FnOnce(Expr) -> Formula) -> Formula {
        self.all(|tuple| body(tuple).not()).not()
    }

    /// `body` holds for each subset of this. This is higher-order.
    pub fn all_subsets(&self, body: impl FnOnce(Expr) -> Formula) -> Formula {
        let (decls, body) = self.bind(Multiplicity::Set, body);
        Formula::for_all(decls, &body)
    }

    /// `body` holds for some subset of this. This is higher-order.
    pub fn any_subset(&self, body: impl FnOnce(Expr) -> Formula) -> Formula {
        self.all_subsets(|subset| body(subset).not()).not()
    }

    /// The atoms of this set for which `keep` holds.
    pub fn filter(&self, keep: impl FnOnce(Expr) -> Formula) -> Expr {
        let (decls, condition) = self.bind(Multiplicity::One, keep);
        Expr::comprehension(decls, &condition)
    }

    /// The sum of `summand` over the atoms of this set.
    pub fn sum_by(&self, summand: impl FnOnce(Expr) -> IntExpr) -> IntExpr {
        let (decls, summand) = self.bind(Multiplicity::One, summand);
        IntExpr::sum_over(decls, &summand)
    }
}
