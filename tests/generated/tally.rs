//! Counts of what a run has covered.

use std::collections::BTreeMap;
use std::fmt::{Display, Formatter, Result};
use std::sync::Mutex;

#[derive(Default)]
pub(crate) struct Tally(Mutex<BTreeMap<&'static str, usize>>);

impl Tally {
    pub(crate) fn count(&self, what: &'static str) {
        self.count_if(true, what);
    }

    pub(crate) fn count_if(&self, applies: bool, what: &'static str) {
        *self.0.lock().unwrap().entry(what).or_default() += usize::from(applies);
    }

    pub(crate) fn get(&self, what: &str) -> usize {
        self.0.lock().unwrap().get(what).copied().unwrap_or(0)
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0.lock().unwrap().iter().try_for_each(|(what, count)| writeln!(f, "{count:>8}  {what}"))
    }
}
