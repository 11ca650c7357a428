//! An instance that was printed is accepted back as data, and is then found again.

use alloy_star::{Data, Instance, Integers};

use super::{Outcome, Stop, Trial, fault};
use crate::oracle::Reader;

#[derive(Clone, Copy, Debug)]
pub(super) enum Format {
    Json,
    Xml,
}

/// The scope of the command that takes an instance back.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scope {
    Own,
    /// It has to grow to fit.
    Least,
}

impl Trial<'_> {
    pub(super) fn check_round_trips(&self, instance: &Instance) -> Outcome {
        self.check_round_trip(instance, self.asked.turn)?;
        self.check_round_trip(instance, self.asked.turn ^ 3)
    }

    /// The lowest bit of `turn` picks the format, and the next the scope.
    pub(super) fn check_round_trip(&self, instance: &Instance, turn: usize) -> Outcome {
        let format = if turn & 1 == 0 { Format::Json } else { Format::Xml };
        let scope = if turn & 2 == 0 { Scope::Own } else { Scope::Least };
        let complaint = match self.found_again(instance, format, scope) {
            Ok(None) => "finds nothing".to_owned(),
            Ok(Some(again)) if !self.are_the_same(instance, &again) => "finds another".to_owned(),
            Ok(Some(_)) => return Ok(()),
            Err(Stop::Fault(fault)) => fault.kind,
            Err(Stop::TooHard) => return Err(Stop::TooHard),
        };
        fault(format!("given its own instance, {complaint}"), format!("as {format:?}, scope {scope:?}:\n{instance}"))
    }

    fn found_again(&self, instance: &Instance, format: Format, scope: Scope) -> Outcome<Option<Instance>> {
        let (text, counted) = match format {
            Format::Json => (serde_json::to_string(instance).unwrap(), "instances taken back as JSON"),
            Format::Xml => (instance.to_xml(), "instances taken back as XML"),
        };
        self.tally.count(counted);
        let mut data = Data::parse(&text)?;
        // A string of the first data is in `String`, even if the instance has no use for it.
        if let Some(first) = self.data.filter(|_| self.written.has_strings) {
            data = data.and(first.clone());
        }
        let command = match scope {
            Scope::Own => self.bare.with_scope(&self.written.scope_text(Some(instance.bitwidth())).unwrap())?,
            Scope::Least => {
                let steps = if self.written.scope.steps.is_some() { ", 1 steps" } else { "" };
                let numbers = format!("{} Int, {} seq", instance.bitwidth(), instance.max_sequence_length());
                self.bare.with_scope(&format!("1 but {numbers}{steps}"))?
            }
        };
        let mut options = self.options();
        options.integers = Some(if self.written.arithmetic.is_exact { Integers::Exact } else { Integers::Wrap });
        Ok(command.with_data(&data)?.solve(&options)?)
    }

    fn are_the_same(&self, one: &Instance, other: &Instance) -> bool {
        let mut reader = Reader::new(self.oracle);
        let mut facts = |instance| reader.read(instance).map(|trace| self.oracle.facts(&trace));
        facts(one) == facts(other)
    }
}
