//! How a problem is searched, and what ends that search early.

use kodkod_circuit::{Cancellation, Stop};

use super::engine::Engine;
use crate::options::Options;

/// A clone serves the same problem. Another problem needs a new one, as it is not refuted along with this.
#[derive(Clone)]
pub(super) struct Setup {
    pub(super) options: Options,
    pub(super) engine: Engine,
    /// The caller's limits.
    pub(super) stop: Stop,
    /// Cancelled by a member of the portfolio that has proved that there is no instance.
    pub(super) refuted: Cancellation,
}

impl Setup {
    pub(super) fn new(options: Options, engine: Engine) -> Setup {
        Setup { stop: options.stop(), options, engine, refuted: Cancellation::new() }
    }

    /// For a problem that names the tuples of an instance, which a symmetry-breaking predicate could clash with.
    pub(super) fn without_symmetry_breaking(&self) -> Setup {
        Setup::new(Options { symmetry: Some(0), ..self.options.clone() }, self.engine.clone())
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.refuted.is_cancelled()
    }
}
