//! What each change may give, and must, in the light of what came before it.

use std::collections::BTreeSet;

use alloy_star::Change;

use crate::oracle::{Facts, TooLarge};

/// What a session has done so far.
#[derive(Default)]
pub(super) struct History {
    pub given: Vec<Facts>,
    /// The configurations that were left for another.
    pub skipped: Vec<Facts>,
    /// The position of each fork, and the trace up to and with that.
    forks: Vec<(usize, Facts)>,
}

impl History {
    pub(super) fn note_request(&mut self, change: Change) {
        if let (Some(position), Some(last)) = (fork_position(change), self.given.last()) {
            self.forks.push((position, last.prefix(position + 1)));
        }
    }

    pub(super) fn note_answer(&mut self, change: Change, facts: Facts) {
        if change == Change::Configuration {
            self.skipped.extend(self.given.last().map(Facts::configuration));
        }
        self.given.push(facts);
    }

    pub(super) fn complaint_about(&self, facts: &Facts, change: Change) -> Result<Option<&'static str>, TooLarge> {
        let Some(last) = self.given.last() else { return Ok(None) };
        let is_forked = |position: usize| self.forks.contains(&(position, facts.prefix(position + 1)));
        // An atom of a `var` sig may be named otherwise in another trace, even where a static field holds it.
        let keeps =
            |end| Ok(facts.prefix(end) == last.prefix(end) || facts.prefix(end).class()? == last.prefix(end).class()?);
        Ok(if self.given.contains(facts) {
            Some("repeats a trace")
        } else if self.skipped.contains(&facts.configuration()) {
            Some("returns to a configuration that was left")
        } else if change == Change::Configuration && facts.configuration() == last.configuration() {
            Some("keeps the configuration")
        } else if fork_position(change).is_some_and(is_forked) {
            Some("offers a state again")
        } else if kept_states(change).map(keeps).transpose()? == Some(false) {
            Some("changes what was to be kept")
        } else {
            None
        })
    }

    /// Those of `instances` that `change` asks for, and that were neither given nor skipped under any names.
    pub(super) fn owed<'f>(&self, change: Change, instances: &'f [Facts]) -> Result<Vec<&'f Facts>, TooLarge> {
        let last = self.given.last().expect("the first answer was an instance");
        let given = classes(&self.given)?;
        let mut skipped = classes(&self.skipped)?;
        if change == Change::Configuration {
            skipped.insert(last.configuration().class()?);
        }
        let kept = kept_states(change).map(|end| Ok((end, last.prefix(end).class()?))).transpose()?;
        let position = fork_position(change);
        let forks = classes(self.forks.iter().filter(|fork| Some(fork.0) == position).map(|fork| &fork.1))?;
        let mut owed = Vec::new();
        for facts in instances {
            let is_asked_for = match &kept {
                Some((end, kept)) => facts.prefix(*end).class()? == *kept,
                None => true,
            };
            let is_forked = match position {
                Some(position) => is_asked_for && forks.contains(&facts.prefix(position + 1).class()?),
                None => false,
            };
            if is_asked_for
                && !is_forked
                && !skipped.contains(&facts.configuration().class()?)
                && !given.contains(&facts.class()?)
            {
                owed.push(facts);
            }
        }
        Ok(owed)
    }
}

fn fork_position(change: Change) -> Option<usize> {
    match change {
        Change::FirstState => Some(0),
        Change::Fork(position) => Some(position),
        _ => None,
    }
}

/// How many states stay as they are, if the configuration does.
fn kept_states(change: Change) -> Option<usize> {
    if change == Change::Trace { Some(0) } else { fork_position(change) }
}

fn classes<'f>(all: impl IntoIterator<Item = &'f Facts>) -> Result<BTreeSet<Facts>, TooLarge> {
    all.into_iter().map(Facts::class).collect()
}
