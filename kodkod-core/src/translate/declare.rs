//! From the bounds of new relations to their first leaves.

use super::ground::Grounder;
use super::leaf::Template;
use super::tighten::{FixedValues, upper_bounds};
use crate::error::Error;
use crate::model::Bound;
use crate::prepare::{Conjunct, Functions};

/// Makes leaves for new relations, as small as `conjuncts` allow. Those in `fixed` have those values, if any.
pub(super) fn declare_relations(
    grounder: &mut Grounder,
    bounds: &[Bound],
    conjuncts: &[Conjunct],
    fixed: &FixedValues,
) -> Result<(), Error> {
    let lasting = conjuncts.iter().filter(|conjunct| conjunct.holds_in_every_state());
    let functions_at_first = Functions::among(conjuncts.iter().map(|conjunct| &conjunct.term));
    let functions_throughout = Functions::among(lasting.map(|conjunct| &conjunct.term));
    let uppers = upper_bounds(grounder.encoder, grounder.leaves, bounds, conjuncts, fixed)?;

    for (bound, upper) in bounds.iter().zip(uppers) {
        let relation = &bound.relation;
        let mut sets = grounder.encoder.sets();
        let lower = sets.matrix(&sets.constant(&bound.lower))?;
        // Noted first, so that a bound which is too large to expand is the one to blame.
        grounder.leaves.note_size(relation, upper.size().saturating_sub(bound.lower.len()));
        let upper = sets.matrix(&upper)?;
        let lower = if fixed.contains_key(relation) { Some(upper.clone()) } else { (lower.len() > 0).then_some(lower) };

        let functions = if relation.varies() { &functions_throughout } else { &functions_at_first };
        let is_function = grounder.is_function(&relation.expr().0, &upper, functions);
        grounder.leaves.add(grounder.encoder, relation, Template { lower, upper, is_function })?;
    }
    Ok(())
}
