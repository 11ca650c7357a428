//! Deciding whether the quantifiers inside an increment must be verified too.
//!
//! As in Alloy*, an increment at first counts only with its first-order part, which follows from it. That may let the
//! refuted candidate come again, and the loop would not end. So unless the weaker form is shown to keep that candidate
//! out, the increment is kept in full.

use kodkod_circuit::{Assignment, Bit, Circuit, Error, Verdict};

use crate::candidates::CandidateSearch;
use crate::settings::Settings;
use crate::universal::Universal;

/// With the candidate fixed, this is mostly propagation. Giving up is safe: it only keeps an increment in full.
const EXCLUSION_CONFLICTS: u64 = 1000;

/// `increments` have just been added for `universal`, which refuted `candidate`.
pub(crate) fn keep_if_needed(
    settings: &Settings,
    search: &mut CandidateSearch,
    circuit: &mut Circuit,
    universal: &mut Universal,
    candidate: &mut Assignment,
    increments: &[Bit],
) -> Result<(), Error> {
    let mut weakened = increments.to_vec();
    weakened.retain(|&increment| search.abstraction().has_universals(increment));
    if weakened.is_empty() {
        return Ok(());
    }
    // Nothing but its increments stands for a universal that has been expanded.
    let is_needed =
        settings.full_increments || universal.is_expanded() || !is_kept_out(search, circuit, universal, candidate)?;
    if is_needed {
        universal.full_increments.extend(weakened);
    }
    Ok(())
}

fn is_kept_out(
    search: &mut CandidateSearch,
    circuit: &mut Circuit,
    universal: &Universal,
    candidate: &mut Assignment,
) -> Result<bool, Error> {
    let mut assumptions = vec![search.abstraction().guard(circuit, universal.gate())];
    assumptions.extend(universal.view_of(circuit, candidate));
    let verdict = search.sat().solve_within(circuit, &assumptions, Some(EXCLUSION_CONFLICTS))?;
    Ok(matches!(verdict, Some(Verdict::Conflict(_))))
}
