//! From normal form to a circuit: relations become matrices of inputs, and formulas become bits.
//!
//! [`Translator`] owns the parts and calls them in turn. Each part uses only those above it:
//!
//! | Part | Job |
//! |---|---|
//! | `sets` | Relational operators on sparse matrices of bits |
//! | `encoder` | The circuit, what its atoms stand for, and the facts that it has gathered |
//! | `coded`, `leaf` | The inputs for one value of a relation: a bit for each tuple, or binary numbers |
//! | `leaves` | The leaf of each relation in each state |
//! | `lasso` | The length of the trace, and its loop |
//! | `ground` | The recursive walk over terms |
//! | `tighten`, `declare` | Narrow bounds, and the first leaves within them |
//! | `conjuncts`, `propagate` | Asserting the constraints, and replacing the inputs that they decide |
//! | `symmetry` | Keeping few of each class of isomorphic instances |
//! | `decode` | From values for the inputs back to tuples |

mod coded;
mod conjuncts;
mod declare;
mod decode;
mod encoder;
mod ground;
mod lasso;
mod leaf;
mod leaves;
mod propagate;
mod sets;
mod symmetry;
mod tighten;

use kodkod_circuit::{Bit, Circuit, Stop};

use self::conjuncts::Conjuncts;
use self::declare::declare_relations;
use self::decode::{Decoder, RoundDecoder};
use self::encoder::Encoder;
use self::ground::{Grounded, Grounder};
use self::lasso::{Lasso, Time};
use self::leaves::Leaves;
use self::propagate::{MAX_ROUNDS, Tiers, propagate};
use self::symmetry::Symmetry;
pub(crate) use self::symmetry::interchangeable_atoms;
use self::tighten::FixedValues;
use crate::error::Error;
use crate::logic::{Relation, Term};
use crate::model::{Bound, Bounds, Problem};
use crate::options::Options;
use crate::prepare::{Conjunct, NormalForm, Skolem};

/// A problem as a circuit, which grows as constraints, states and questions are added.
pub(crate) struct Translator {
    phase: Phase,
    encoder: Encoder,
    leaves: Leaves,
    lasso: Lasso,
    grounded: Grounded,
    conjuncts: Conjuncts,
    skolems: Vec<Skolem>,
    symmetry: Symmetry,
}

enum Phase {
    /// The search has seen no input, so symmetry breaking and propagation may still replace inputs.
    Fresh,
    Started,
    /// Some constraints are only half translated, so no later answer could be trusted.
    Failed(Error),
}

impl Translator {
    pub(crate) fn new(problem: &Problem, options: &Options, stop: Stop) -> Result<Translator, Error> {
        Ok(Translator {
            phase: Phase::Fresh,
            encoder: Encoder::new(problem, options, stop)?,
            leaves: Leaves::default(),
            lasso: Lasso::default(),
            grounded: Grounded::default(),
            conjuncts: Conjuncts::default(),
            skolems: Vec::new(),
            symmetry: Symmetry::default(),
        })
    }

    /// Translates the relations from the `first_new` on, and constraints, apart from what depends on the trace's length.
    pub(crate) fn extend(&mut self, bounds: &Bounds, first_new: usize, normal: NormalForm) -> Result<(), Error> {
        if let Phase::Failed(error) = &self.phase {
            return Err(error.clone());
        }
        self.encoder.circuit.status()?;

        let NormalForm { mut conjuncts, skolems, objectives } = normal;
        for conjunct in &mut conjuncts {
            conjunct.term = self.grounded.intern(&conjunct.term);
        }
        let mut new_bounds = bounds.entries()[first_new..].to_vec();
        new_bounds.extend(skolems.iter().map(Skolem::bounds));
        self.skolems.extend(skolems);
        self.conjuncts.extend(&conjuncts);

        let result = if matches!(self.phase, Phase::Fresh) {
            let orders = self.find_symmetry(bounds, !objectives.is_empty());
            self.translate_first(&new_bounds, &conjuncts, &orders)
        } else {
            self.translate_more(&new_bounds, &conjuncts)
        };
        self.phase = match &result {
            Ok(()) => Phase::Started,
            Err(error) => Phase::Failed(error.clone()),
        };
        result
    }

    /// Returns values for the relations of the total orders that break some of it.
    fn find_symmetry(&mut self, bounds: &Bounds, is_optimising: bool) -> FixedValues {
        self.symmetry = Symmetry::detect(bounds, &self.skolems, &self.encoder.options);
        let orders = self.symmetry.fix_total_orders(bounds, self.conjuncts.all());
        // An improvement names the atoms of the instance before it, so every other instance must stay within reach.
        if is_optimising {
            self.symmetry.break_no_more();
        }
        orders
    }

    fn translate_first(&mut self, bounds: &[Bound], conjuncts: &[Conjunct], orders: &FixedValues) -> Result<(), Error> {
        declare_relations(&mut self.grounder(), bounds, conjuncts, orders)?;
        let tiers = Tiers::of(conjuncts);
        self.assert_and_propagate(&tiers.listings)?;
        let mut grounder = Grounder::new(&mut self.encoder, &mut self.leaves, &self.lasso, &mut self.grounded);
        self.symmetry.break_directly(&mut grounder, self.conjuncts.all(), &self.skolems)?;
        self.assert_and_propagate(&tiers.simple)?;
        self.assert_in_first_state(&tiers.hard)
    }

    fn translate_more(&mut self, bounds: &[Bound], conjuncts: &[Conjunct]) -> Result<(), Error> {
        declare_relations(&mut self.grounder(), bounds, conjuncts, &FixedValues::default())?;
        self.assert_in_first_state(conjuncts)
    }

    fn assert_and_propagate(&mut self, conjuncts: &[Conjunct]) -> Result<(), Error> {
        self.propagate(1);
        self.assert_in_first_state(conjuncts)?;
        self.propagate(MAX_ROUNDS);
        Ok(self.encoder.circuit.status()?)
    }

    fn propagate(&mut self, rounds: usize) {
        let has_replaced = propagate(&mut self.encoder, &mut self.leaves, rounds);
        if has_replaced {
            self.grounded.forget_translations();
        }
    }

    fn assert_in_first_state(&mut self, conjuncts: &[Conjunct]) -> Result<(), Error> {
        let mut grounder = Grounder::new(&mut self.encoder, &mut self.leaves, &self.lasso, &mut self.grounded);
        self.conjuncts.assert_in_first_state(&mut grounder, conjuncts)
    }

    fn grounder(&mut self) -> Grounder<'_> {
        Grounder::new(&mut self.encoder, &mut self.leaves, &self.lasso, &mut self.grounded)
    }

    /// Turns to traces of `length` states. Returns what the constraints ask of those alone, apart from the looping.
    pub(crate) fn set_length(&mut self, length: usize) -> Result<Bit, Error> {
        self.lasso.set_length(&mut self.encoder, length)?;
        let mut grounder = Grounder::new(&mut self.encoder, &mut self.leaves, &self.lasso, &mut self.grounded);
        let demands = self.conjuncts.apply_to_trace(&mut grounder, self.lasso.length())?;
        self.leaves.reach_state(&mut self.encoder, self.lasso.length() - 1)?;
        Ok(self.encoder.circuit.all(demands))
    }

    /// A closed formula, in the first state of a trace of the current length.
    pub(crate) fn condition(&mut self, formula: &Term) -> Result<Bit, Error> {
        let formula = self.grounded.intern(formula);
        self.grounder().formula(&formula, Time::FIRST)
    }

    /// The trace loops at its length. Call it once all that is asked of this length has been translated.
    pub(crate) fn close_loop(&mut self) -> Result<Bit, Error> {
        self.lasso.close(&mut self.encoder, &mut self.leaves)
    }

    /// The symmetry-breaking predicate for traces of the current length.
    pub(crate) fn lex_leader(&mut self) -> Bit {
        self.symmetry.lex_leader(&mut self.encoder, &self.leaves, self.lasso.length())
    }

    /// Refuses bounds that tell apart atoms whose symmetry may have been broken.
    pub(crate) fn check_symmetry(&self, bounds: &[Bound]) -> Result<(), Error> {
        self.symmetry.check_preserved_by(bounds)
    }

    /// The facts that have come up since the last call.
    pub(crate) fn take_facts(&mut self) -> Vec<Bit> {
        std::mem::take(&mut self.encoder.facts)
    }

    pub(crate) fn conjuncts(&self) -> &[Conjunct] {
        self.conjuncts.all()
    }

    /// The position of the constraint that has taken the most gates.
    pub(crate) fn largest_constraint(&self) -> Option<usize> {
        self.conjuncts.largest_constraint()
    }

    /// The relation with the most undecided tuples.
    pub(crate) fn largest_relation(&self) -> Option<Relation> {
        self.leaves.largest()
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.encoder.circuit
    }

    pub(crate) fn circuit_mut(&mut self) -> &mut Circuit {
        &mut self.encoder.circuit
    }

    pub(crate) fn decoder(&self) -> Decoder<'_> {
        Decoder::new(&self.encoder, &self.leaves, &self.lasso, &self.skolems)
    }

    /// The circuit, and beside it the means to read values back while a search changes it.
    pub(crate) fn circuit_and_decoder(&mut self) -> (&mut Circuit, RoundDecoder<'_>) {
        let Encoder { circuit, universe, packing, .. } = &mut self.encoder;
        (circuit, RoundDecoder::new(universe, *packing, &self.leaves))
    }
}
