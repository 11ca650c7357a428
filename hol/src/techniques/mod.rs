//! What makes the plain loop fast. Each technique has a file, an off switch and its reason for being sound.
//!
//! | When the loop | It calls | From |
//! |---|---|---|
//! | looks for a candidate | `climbing`, `guidance`, `repair`, `diversity` | `Hints::find_candidate` |
//! | asks for a counterexample | `persistence`, `diversity` | `Verifier::find`, `Universal::counterexample` |
//! | makes increments | `expansion`, `generalisation` | `Universal::increments` |
//! | has added them | `full_increments` | `Cegis::refine` |

pub(crate) mod climbing;
pub(crate) mod diversity;
pub(crate) mod expansion;
pub(crate) mod full_increments;
pub(crate) mod generalisation;
pub(crate) mod guidance;
pub(crate) mod persistence;
pub(crate) mod probe;
pub(crate) mod repair;
