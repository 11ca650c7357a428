//! Further instances, as the prompt asks for them.
//!
//! Each that is given is an instance, is new, and differs from the last as asked. When none is given, brute force
//! has none either, but for those that were given or skipped under other names.

use std::collections::HashSet;

use alloy_star::{Change, Instance, Options};

use super::history::History;
use super::prompt::request;
use super::{Outcome, Trial, fault};
use crate::oracle::{Facts, Reader, TooLarge, Trace};

/// A command with more instances than this by brute force is only steered, and not listed to the end.
const MOST_LISTED: usize = 40;
/// Of those that are listed, this many are given back as data.
const MOST_LISTED_TAKEN_BACK: usize = 3;
/// With more than this, what is given is not compared with them.
const MOST_COMPARED: usize = 300;

/// What was asked, and the answer.
pub(super) type Transcript = Vec<(Change, Option<Instance>)>;

/// The instances by brute force.
struct Expected<'a> {
    traces: Vec<&'a Trace>,
    facts: Vec<Facts>,
}

impl Trial<'_> {
    pub(super) fn check_session(&self) -> Outcome {
        let expected = self.expected();
        let lists_all = expected.as_ref().is_some_and(|expected| expected.traces.len() <= MOST_LISTED);
        if self.asked.session.changes.is_empty() && !lists_all {
            return Ok(());
        }
        let transcript = self.converse(lists_all)?;
        self.tally.count("sessions");
        self.tally.count_if(self.asked.session.is_minimal, "sessions with `--minimal`");
        if let Some(complaint) = self.complaint_about_transcript(&transcript, expected.as_ref())? {
            return fault(complaint, self.describe(&transcript));
        }
        if self.asked.session.uses_prompt { self.check_prompt(&transcript) } else { Ok(()) }
    }

    fn expected(&self) -> Option<Expected<'_>> {
        let traces: Vec<_> =
            self.oracle.instances(self.asked).take(MOST_COMPARED + 1).collect::<Result<_, _>>().ok()?;
        let facts = || traces.iter().map(|trace| self.oracle.facts(trace)).collect();
        (traces.len() <= MOST_COMPARED).then(facts).map(|facts| Expected { traces, facts })
    }

    fn session_options(&self) -> Options {
        let mut options = self.options();
        options.minimal = self.asked.session.is_minimal;
        options.symmetry = self.asked.session.keeps_symmetry.then_some(0);
        options
    }

    /// Asks for the first instance, then for each change, and then perhaps for all that are left.
    fn converse(&self, lists_all: bool) -> Outcome<Transcript> {
        let mut search = self.command()?.search(&self.session_options());
        let mut transcript = Transcript::new();
        for &change in [Change::Any].iter().chain(&self.asked.session.changes) {
            transcript.push((change, search.next_with(change).transpose()?));
        }
        for _ in 0..if lists_all { 2 * MOST_LISTED } else { 0 } {
            transcript.push((Change::Any, search.next().transpose()?));
            if matches!(transcript.last(), Some((_, None))) {
                break;
            }
        }
        Ok(transcript)
    }

    fn complaint_about_transcript(
        &self,
        transcript: &Transcript,
        expected: Option<&Expected>,
    ) -> Outcome<Option<String>> {
        let mut reader = Reader::new(self.oracle);
        let mut history = History::default();
        let mut texts = HashSet::new();
        for (step, (change, answer)) in transcript.iter().enumerate() {
            history.note_request(*change);
            let complaint = match answer {
                Some(instance) => {
                    let trace = self.judged(instance, &mut reader)?;
                    if step <= self.asked.session.changes.len() + MOST_LISTED_TAKEN_BACK {
                        self.check_round_trip(instance, self.asked.turn + step)?;
                    }
                    self.tally.count("sessions: instances given");
                    let facts = self.oracle.facts(&trace);
                    let complaint = self.complaint_about(&trace, &facts, *change, &history, expected);
                    history.note_answer(*change, facts);
                    if texts.insert(instance.to_string()) { complaint } else { Ok(Some("prints like an earlier one")) }
                }
                None if step == 0 => Ok(Some("finds nothing at all")),
                None => expected.map_or(Ok(None), |expected| self.complaint_about_end(*change, &history, expected)),
            };
            if let Ok(Some(complaint)) = complaint {
                return Ok(Some(format!("after {}: {complaint}", request(*change))));
            }
        }
        Ok(None)
    }

    fn complaint_about(
        &self,
        trace: &Trace,
        facts: &Facts,
        change: Change,
        history: &History,
        expected: Option<&Expected>,
    ) -> Result<Option<&'static str>, TooLarge> {
        if let Some(complaint) = history.complaint_about(facts, change)? {
            return Ok(Some(complaint));
        }
        let Some(expected) = expected.filter(|_| self.asked.session.is_minimal) else { return Ok(None) };
        if self.oracle.has_order_of_open_size() {
            return Ok(None);
        }
        for (other, its_facts) in expected.traces.iter().zip(&expected.facts) {
            if other.loops_like(trace) && its_facts.are_less_than(facts)? {
                return Ok(Some("is not minimal"));
            }
        }
        Ok(None)
    }

    fn complaint_about_end(
        &self,
        change: Change,
        history: &History,
        expected: &Expected,
    ) -> Result<Option<&'static str>, TooLarge> {
        let is_minimal = self.asked.session.is_minimal;
        // An instance that only seems minimal may contain one that brute force does not list.
        if is_minimal && !self.oracle.is_sharp() && (change != Change::Any || !history.skipped.is_empty()) {
            return Ok(None);
        }
        for owed in history.owed(change, &expected.facts)? {
            let is_excused = is_minimal
                && (any(&history.given, |given| given.fit_within(owed))?
                    || any(&expected.facts, |other| other.are_less_than(owed))?);
            if !is_excused {
                return Ok(Some("finds nothing, but brute force does"));
            }
        }
        if self.asked.session.keeps_symmetry && !is_minimal && change == Change::Any && history.skipped.is_empty() {
            let is_missing = |respelled: &Facts| Ok(!history.given.contains(respelled));
            if any(&history.given, |given| any(&given.respellings()?, is_missing))? {
                return Ok(Some("leaves out an instance that differs in the names of atoms"));
            }
        }
        self.tally.count("sessions: ends compared with brute force");
        Ok(None)
    }

    fn describe(&self, transcript: &Transcript) -> String {
        let step = |(change, answer): &(Change, Option<Instance>)| {
            let answer = answer.as_ref().map_or("nothing\n".to_owned(), Instance::to_string);
            format!("{}\n{answer}", request(*change))
        };
        format!("with {:?}\n{}", self.session_flags(), transcript.iter().map(step).collect::<String>())
    }
}

fn any(all: &[Facts], test: impl Fn(&Facts) -> Result<bool, TooLarge>) -> Result<bool, TooLarge> {
    all.iter().try_fold(false, |so_far, facts| Ok(so_far || test(facts)?))
}
