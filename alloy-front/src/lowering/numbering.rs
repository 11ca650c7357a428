//! Which of the instances that print alike has its atoms in the order of their names.
//!
//! Sort each run of interchangeable atoms by their most specific sig, and within a sig by their names. No name changes,
//! and the result is an instance again. So a search that keeps to sorted runs loses nothing that can be printed.

use kodkod_core::{Decl, Expr, Formula, Variable};

use super::formulas::ever_in;
use super::lowered::Lowered;
use crate::types::Sig;

impl Lowered {
    /// Says that the atoms are sorted, wherever `neighbours` leads from one to the next.
    pub fn atoms_are_sorted(&self, neighbours: &Expr) -> Formula {
        let mut demands = Vec::new();
        for sig in self.program.sigs.iter().filter(|sig| sig.takes_scope()) {
            let members = self.members_ever(sig);
            let children: Vec<Expr> = sig.children.iter().map(|it| self.members_ever(self.program.sig(*it))).collect();
            // The atoms of each child come in turn, then the sig's own, and last those that are not used.
            let mut earlier = Expr::none(1);
            for child in &children {
                earlier = earlier.union(child);
                let members_just_before = neighbours.join(&earlier).intersection(&members);
                demands.push(members_just_before.subset_of(&earlier));
            }
            if sig.is_top_level() {
                demands.push(neighbours.join(&members).subset_of(&members));
            }
            let own = members.difference(&earlier);
            demands.push(self.names_ascend(sig, &neighbours.restrict_domain(&own).restrict_range(&own)));
        }
        Formula::all_of(demands)
    }

    fn members_ever(&self, sig: &Sig) -> Expr {
        if sig.is_var { ever_in(self.sig(sig.id)) } else { self.sig(sig.id).clone() }
    }

    /// Of each pair of atoms that are named after `sig`, the first has the lower number.
    fn names_ascend(&self, sig: &Sig, pairs: &Expr) -> Formula {
        let is_subset = |ordered| !self.program.sig(ordered).takes_scope();
        match self.orders.iter().find(|order| is_subset(order.sig) || self.program.extends(sig.id, order.sig)) {
            // Its atoms could be numbered by several orders.
            Some(order) if is_subset(order.sig) => Formula::constant(true),
            Some(order) => pairs.transpose().intersection(&order.next.expr().closure()).no(),
            None if sig.is_var => arrive_in_turn(pairs, self.sig(sig.id)),
            None => Formula::constant(true),
        }
    }
}

/// The second atom of a pair is never in `set` before the first has been.
fn arrive_in_turn(pairs: &Expr, set: &Expr) -> Formula {
    let variable = Variable::new("atom", 1);
    let is_absent = variable.expr().subset_of(set).not();
    let is_overtaken = is_absent.and(&variable.expr().join(pairs).intersection(set).some());
    Formula::for_all([Decl::one(&variable, &Expr::univ())], &is_absent.until(&is_overtaken).not())
}
