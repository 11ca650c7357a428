//! The Proc algebra: a formula as first-order, as a choice, or as something to find that universals must hold for.

use kodkod_circuit::{Bit, Circuit, Kind};

/// The outermost shape of a formula in negation normal form, with its existential quantifiers skolemized.
///
/// Parts stay bits until someone asks for their shape. So a conjunction is never multiplied out over its choices,
/// and a part that stands in several places is one part.
pub(crate) enum Proc {
    /// No quantifier over sets.
    Fol(Bit),
    /// One of these holds.
    Or(Vec<Bit>),
    /// There are values that meet `first_order`, each of `universals` and each of `nested`.
    Ea { first_order: Vec<Bit>, universals: Vec<Bit>, nested: Vec<Bit> },
}

impl Proc {
    pub(crate) fn of(circuit: &mut Circuit, formula: Bit) -> Proc {
        let equivalent = match (circuit.kind(formula), formula.is_negated()) {
            _ if !circuit.is_quantified(formula) => return Proc::Fol(formula),
            (Kind::And, true) => return Proc::Or(circuit.operands(formula).iter().map(|&operand| !operand).collect()),
            (Kind::And | Kind::ForAll(_), false) => return Proc::conjunction(circuit, formula),
            (Kind::ForAll(_), true) => circuit.witness(!formula, false),
            _ => circuit.unfold(formula),
        };
        Proc::of(circuit, equivalent)
    }

    fn conjunction(circuit: &Circuit, formula: Bit) -> Proc {
        let (quantified, first_order): (Vec<Bit>, _) =
            circuit.conjuncts(&[formula]).into_iter().partition(|&part| circuit.is_quantified(part));
        let is_universal = |part: &Bit| matches!(circuit.kind(*part), Kind::ForAll(_)) && !part.is_negated();
        let (universals, nested) = quantified.into_iter().partition(is_universal);
        Proc::Ea { first_order, universals, nested }
    }
}
