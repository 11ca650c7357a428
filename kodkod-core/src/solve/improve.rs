//! Optimising as [`Formula::improving`] asks.

use kodkod_circuit::{improve, with_stack};

use super::quote::Quoter;
use super::{Assumed, Solver};
use crate::logic::{Op, Term, rewrite};
use crate::{Covered, Error, Expr, Formula, Instance};

impl Solver {
    pub(super) fn optimise(&mut self) -> Result<Option<Instance>, Error> {
        let Assumed::Instance(mut best) = self.solve_assuming(&[])? else { return Ok(None) };
        let objectives = self.objectives.clone();
        for (rank, objective) in objectives.iter().enumerate() {
            improve(&mut best, |best| self.better_than(best, objective, &objectives[..rank]))?;
        }
        best.certificate = self.certify_conflict(Covered::LastVerification)?;
        self.best = None;
        Ok(Some(best))
    }

    /// An instance that beats `best`. All later ones must beat it too.
    fn better_than(&mut self, best: &Instance, objective: &Term, settled: &[Term]) -> Result<Option<Instance>, Error> {
        self.best = Some(best.clone());
        let step = with_stack(self.depth, || self.step_beyond(best, objective, settled))?;
        let Assumed::Instance(better) = self.solve_assuming(std::slice::from_ref(&step))? else { return Ok(None) };
        self.add_unchecked(&Quoter::new(&self.problem).constants, &step)?;
        Ok(Some(better))
    }

    /// Says that an instance is another than `best`, beats it on `objective`, and loses to it on none of `settled`.
    fn step_beyond(&mut self, best: &Instance, objective: &Term, settled: &[Term]) -> Result<Formula, Error> {
        let mut quoter = Quoter::new(&self.problem);
        let mut relations = self.undecided_relations(best);
        relations.extend(best.witnesses.iter().map(|(_, witness)| witness.clone()));
        let mut parts = vec![quoter.agreement(best, &relations, best.states)?.not()];
        parts.push(Formula(quote_incumbents(objective, best, &mut quoter)?));
        for earlier in settled {
            parts.push(Formula(quote_incumbents(&reversed(earlier), best, &mut quoter)?).not());
        }
        self.add_unchecked(&quoter.constants, &Formula::constant(true))?;
        Ok(Formula::all_of(parts))
    }
}

/// Puts the values in `best` for the relations that `term` reads from the incumbent.
fn quote_incumbents(term: &Term, best: &Instance, quoter: &mut Quoter) -> Result<Term, Error> {
    let mut failure = None;
    let mut quote =
        |node: &Term| quoter.quote(best, node.as_relation()?, 0).map_err(|error| failure = Some(error)).ok();
    let quoted = rewrite(term, &mut |node| {
        (*node.op() == Op::Incumbent).then(|| rewrite(node, &mut |inner| quote(inner).map(|constant| constant.0)))
    });
    failure.map_or(Ok(quoted), Err)
}

/// "The incumbent is better", from "the instance is better": each relation read in both changes sides.
fn reversed(objective: &Term) -> Term {
    let mut compared = Vec::new();
    rewrite(objective, &mut |node| {
        (*node.op() == Op::Incumbent).then(|| {
            rewrite(node, &mut |inner| inner.as_relation().map(|relation| compared.push(relation.clone())).and(None))
        })
    });
    rewrite(objective, &mut |node| match node.op() {
        Op::Incumbent => Some(node.arg(0).clone()),
        Op::Relation(relation) if compared.contains(relation) => Some(Expr(node.clone()).incumbent().0),
        _ => None,
    })
}
