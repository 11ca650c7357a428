//! Searching for a counterexample to one universal, candidate after candidate.
//!
//! The candidate can be folded into the circuit as constants, or passed as assumptions to a circuit that is translated
//! once. Either way the question is the same, so the choice is made by size alone. What a kept loop has learnt holds for
//! every candidate, since candidates reach it only as assumptions. No symmetry is broken here.

use std::rc::Rc;

use kodkod_core::Error;
use kodkod_core::internal::{Assignment, Bit, Circuit, Claim, Cone, Search, Translator, Verdict, with_stack};

use crate::cegis::{Cegis, Nesting};
use crate::{Options, Technique};

/// Below this many gates, folding a candidate in is cheap whatever it leaves.
const SMALL_CIRCUIT: usize = 2000;
/// A kept loop is dropped once the leftovers of old candidates have made it this many times its first size.
const MAX_GROWTH: usize = 4;

pub(crate) struct Verifier {
    options: Rc<Options>,
    nesting: Nesting,
    /// What a counterexample must meet whatever the candidate is.
    fixed: Vec<Bit>,
    /// The rest, and the way to it from the candidate.
    dependent: Bit,
    cone: Cone,
    kept: Option<Kept>,
    /// If it [is certified](Verifier::is_certified): the clauses of the last search that found no counterexample.
    pub(crate) last_conflict: Option<Claim>,
}

impl Drop for Verifier {
    // Loops hold each other as deeply as quantifiers alternate.
    fn drop(&mut self) {
        with_stack(0, || self.kept = None);
    }
}

struct Kept {
    cegis: Box<Cegis>,
    has_whole_circuit: bool,
    first_size: Option<usize>,
}

impl Verifier {
    pub(crate) fn new(
        circuit: &mut Circuit,
        violation: Bit,
        outer: &[Bit],
        options: Rc<Options>,
        nesting: Nesting,
    ) -> Verifier {
        let conjuncts = circuit.conjuncts(&[violation]);
        let whole = Cone::new(circuit, outer, &conjuncts);
        let (dependent, fixed): (Vec<Bit>, Vec<Bit>) =
            conjuncts.into_iter().partition(|&conjunct| whole.contains(conjunct));
        let dependent = circuit.all(dependent);
        let cone = Cone::new(circuit, outer, &[dependent]);
        Verifier { options, nesting, fixed, dependent, cone, kept: None, last_conflict: None }
    }

    /// Whether an instance's certificate is to cover this search, as it does those of the outermost quantifiers.
    pub(crate) fn is_certified(&self) -> bool {
        self.nesting.depth == 1 && self.options.engine.certifies()
    }

    /// A counterexample to the candidate that gives the outer inputs these `values`, with `wishes` holding if they fit.
    pub(crate) fn find(
        &mut self,
        translator: &mut Translator,
        values: &[Bit],
        wishes: Vec<Bit>,
    ) -> Result<Option<Assignment>, Error> {
        let (mut kept, assumptions) = self.pose(translator.circuit(), values);
        kept.cegis.hints.scatter = wishes;
        let verdict = kept.cegis.solve(translator, &assumptions)?;
        if self.is_certified() && matches!(verdict, Verdict::Conflict(_)) {
            self.last_conflict = kept.cegis.last_conflict();
        }
        let size = kept.cegis.effort().variables.max(SMALL_CIRCUIT);
        let is_cluttered = !kept.has_whole_circuit && size > MAX_GROWTH * *kept.first_size.get_or_insert(size);
        self.kept = (!assumptions.is_empty() && !is_cluttered).then_some(kept);
        Ok(match verdict {
            Verdict::Found(counterexample) => Some(counterexample),
            Verdict::Conflict(_) => None,
        })
    }

    /// A loop and what it is to assume. One that assumes nothing serves this candidate only.
    fn pose(&mut self, circuit: &mut Circuit, values: &[Bit]) -> (Kept, Vec<Bit>) {
        let pins = || {
            self.cone.inputs().iter().zip(values).map(|(input, &value)| input.negated_if(value == Bit::FALSE)).collect()
        };
        if let Some(kept) = self.kept.take() {
            let assumptions = if kept.has_whole_circuit { pins() } else { self.cone.copy(circuit, values) };
            return (kept, assumptions);
        }
        let mut cegis = Box::new(Cegis::new(self.options.clone(), Some(self.nesting)));
        self.fixed.iter().for_each(|&fact| cegis.assert(fact));
        let folded = self.cone.copy(circuit, values)[0];
        let (fixed_size, folded_size) = (circuit.size_below(&self.fixed), circuit.size_below(&[folded]));
        let may_keep = self.options.uses(Technique::PersistentVerifier);
        let has_whole_circuit =
            may_keep && folded_size > SMALL_CIRCUIT && 2 * folded_size > circuit.size_below(&[self.dependent]);
        let assumptions = if has_whole_circuit {
            cegis.assert(self.dependent);
            pins()
        } else if may_keep && !circuit.is_quantified(folded) && fixed_size >= folded_size {
            vec![folded]
        } else {
            cegis.assert(folded);
            Vec::new()
        };
        (Kept { cegis, has_whole_circuit, first_size: None }, assumptions)
    }
}
