//! Why a command has no instance: a minimal set of its constraints that already leaves none.
//!
//! Each test is a search of its own, so no simplification can carry over from a constraint that was left out.
//! The facts and the goal are shrunk first, within the command's tight bounds. Those bounds also say what `one` sigs,
//! the hierarchy and the data do, so the declarations are then shrunk in a problem whose bounds say only the scope.

use std::ops::Range;
use std::path::Path;
use std::time::Instant;

use alloy_front::{CommandKind, Diagnostic, Location, Lowered, Role, Severity};
use kodkod_circuit::shrink;
use kodkod_core::Assumed;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;
use crate::model::Command;
use crate::search::{Options, bounded_in_time};

/// Constraints that leave a command no instance within its scope: facts, declarations, rows of data, and its own.
#[derive(Clone, Debug)]
pub struct Core {
    locations: Vec<Location>,
    /// For each location, whether it is in the assertion of a `check`.
    is_asserted: Vec<bool>,
    is_vacuous: bool,
    is_minimal: bool,
}

impl Core {
    /// Where the constraints are written, by file and position.
    pub fn locations(&self) -> &[Location] {
        &self.locations
    }

    /// Whether this is of a `check` that would pass whatever it asserted, as the rest has no instance.
    pub fn is_vacuous(&self) -> bool {
        self.is_vacuous
    }

    /// Whether it is proved that there is an instance without any one of the constraints.
    ///
    /// It is not if time or room ran out on the way.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// The core as a note with a label for each constraint, or as a warning if it [is vacuous](Core::is_vacuous).
    pub fn to_diagnostic(&self) -> Diagnostic {
        let asserted = self.is_asserted.iter().filter(|is_asserted| **is_asserted).count();
        let (severity, message) = match (asserted, self.locations.len() - asserted) {
            _ if self.is_vacuous => {
                (Severity::Warning, "the check passes only because the facts contradict each other")
            }
            (0, 0) => (Severity::Note, "the scope alone leaves no solution"),
            (0, 1) => (Severity::Note, "within the scope, this cannot hold"),
            (0, _) => (Severity::Note, "within the scope, these cannot all hold"),
            (_, 0) => (Severity::Note, "within the scope, the assertion holds by itself"),
            (_, 1) => (Severity::Note, "within the scope, the assertion follows from this"),
            (_, _) => (Severity::Note, "within the scope, the assertion follows from these"),
        };
        let mut labelled = Diagnostic::new(severity, message);
        for (location, is_asserted) in self.locations.iter().zip(&self.is_asserted) {
            labelled = labelled.with_label(location.clone(), if *is_asserted { "the assertion" } else { "" });
        }
        if self.is_minimal { labelled } else { labelled.with_note("time or room ran out, so some may play no part") }
    }
}

impl Command {
    /// Why a `run` has no instance or a `check` no counterexample; `None` if it has one.
    ///
    /// A `check` whose scope grows is explained at its largest scope.
    ///
    /// ```
    /// let model = alloy_star::Model::parse("sig A { f: one A }  fact { some A }  fact { #A < 3 }  run r { no f }")?;
    /// let core = model.command("r")?.core(&Default::default())?.expect("there is no instance");
    /// let texts: Vec<_> = core.locations().iter().map(|location| location.text()).collect();
    /// assert_eq!(texts, ["f: one A", "some A", "no f"]);
    /// # Ok::<(), alloy_star::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the command has a fault, or the search is cut short before it knows that there is no instance.
    pub fn core(&self, options: &Options) -> Result<Option<Core>, Error> {
        let watchdog = options.watchdog();
        let command = self.clone();
        let options = Options { certify: false, proof_format: None, ..options.clone() };
        watchdog.run(move |deadline| {
            Explainer { command: &command, options: &options, deadline, is_minimal: true, is_stopped: false }.explain()
        })
    }
}

/// The constraints that come from one stretch of text.
struct Unit<'a> {
    location: &'a Location,
    role: Role,
    constraints: Vec<usize>,
}

impl Unit<'_> {
    /// All but the scope, which is always kept.
    fn all_of(lowered: &Lowered) -> Vec<Unit<'_>> {
        let mut units = Vec::new();
        let mut places = FxHashMap::default();
        for (constraint, (location, &role)) in lowered.origins().iter().zip(lowered.roles()).enumerate() {
            if role == Role::Scope {
                continue;
            }
            let place = *places.entry((key(location), role)).or_insert_with(|| {
                units.push(Unit { location, role, constraints: Vec::new() });
                units.len() - 1
            });
            units[place].constraints.push(constraint);
        }
        units
    }
}

/// Added constraints share a path, so their text tells them apart.
fn key(location: &Location) -> (&Path, Range<usize>, *const u8) {
    (location.path(), location.range(), location.source().as_ptr())
}

/// The model's own file comes first.
fn rank<'a>(location: &'a Location, model: &Path) -> impl Ord + use<'a> {
    (location.path() != model, location.path(), location.source().len(), location.range().start, location.range().end)
}

struct Explainer<'a> {
    command: &'a Command,
    options: &'a Options,
    deadline: Option<Instant>,
    is_minimal: bool,
    is_stopped: bool,
}

impl Explainer<'_> {
    fn explain(mut self) -> Result<Option<Core>, Error> {
        let Some(lowered) = self.last_stage()? else { return Ok(None) };
        let units = Unit::all_of(&lowered);
        let is_check = self.command.kind() == CommandKind::Check;
        let all_but_goal: Vec<_> = units.iter().filter(|unit| unit.role != Role::Goal).collect();
        let is_vacuous = is_check && self.conflicts(&lowered, &all_but_goal)?;

        let (mut declarations, mut others): (Vec<_>, Vec<_>) =
            units.iter().partition(|unit| unit.role == Role::Declaration);
        if is_vacuous {
            others.retain(|unit| unit.role != Role::Goal);
        }
        let mut others = shrink(&mut declarations, &others, &mut |kept| self.conflicts(&lowered, kept))?;
        let mut locations: Vec<Location> = others.iter().map(|unit| unit.location.clone()).collect();
        match self.loose_declarations(&lowered, &others)? {
            Some(needed) => locations.extend(needed),
            None => locations.extend(self.tight_declarations(&lowered, &mut others, &declarations)?),
        }

        let model = self.command.location().path();
        locations.sort_by(|a, b| rank(a, model).cmp(&rank(b, model)));
        locations.dedup_by(|a, b| key(a) == key(b));
        let assertion = others.iter().filter(|unit| is_check && unit.role == Role::Goal);
        let assertion: FxHashSet<_> = assertion.map(|unit| key(unit.location)).collect();
        let is_asserted = locations.iter().map(|location| assertion.contains(&key(location))).collect();
        Ok(Some(Core { locations, is_asserted, is_vacuous, is_minimal: self.is_minimal }))
    }

    /// The last problem that the command poses, if none has an instance.
    fn last_stage(&self) -> Result<Option<Lowered>, Error> {
        let mut lowering = self.options.for_lowering();
        lowering.itemise = true;
        let mut lowered = self.command.lower(&lowering)?;
        while self.has_no_instance(&lowered, &Unit::all_of(&lowered).iter().collect::<Vec<_>>())? {
            match self.command.next_stage(&lowered, None)? {
                Some(next) => lowered = next,
                None => return Ok(Some(lowered)),
            }
        }
        Ok(None)
    }

    /// The declarations and data that `others` conflict with, unless the problem cannot be loosened.
    fn loose_declarations(&mut self, lowered: &Lowered, others: &[&Unit]) -> Result<Option<Vec<Location>>, Error> {
        let Some(loose) = self.command.checked().loosen(lowered) else { return Ok(None) };
        let loose = self.command.with_built(loose)?;
        let units = Unit::all_of(&loose);
        let wanted: FxHashSet<_> = others.iter().map(|unit| (key(unit.location), unit.role)).collect();
        let mut kept: Vec<_> = units.iter().filter(|unit| wanted.contains(&(key(unit.location), unit.role))).collect();
        let declarations: Vec<_> = units.iter().filter(|unit| unit.role == Role::Declaration).collect();
        if !self.conflicts(&loose, &[&kept[..], &declarations].concat())? {
            return Ok(None);
        }
        let needed = shrink(&mut kept, &declarations, &mut |kept| self.conflicts(&loose, kept))?;
        Ok(Some(needed.iter().map(|unit| unit.location.clone()).collect()))
    }

    /// The declarations that `others` conflict with in the command's own bounds, and all the data, which those hold.
    fn tight_declarations<'u>(
        &mut self,
        lowered: &Lowered,
        others: &mut Vec<&'u Unit<'u>>,
        declarations: &[&'u Unit<'u>],
    ) -> Result<Vec<Location>, Error> {
        self.is_minimal &= self.command.tables().next().is_none();
        let needed = shrink(others, declarations, &mut |kept| self.conflicts(lowered, kept))?;
        let data = self.command.tables().map(|table| &table.location);
        Ok(needed.iter().map(|unit| unit.location).chain(data).cloned().collect())
    }

    /// Whether `units` are proved to leave no instance.
    fn conflicts(&mut self, lowered: &Lowered, units: &[&Unit]) -> Result<bool, Error> {
        if self.is_stopped {
            return Ok(false);
        }
        match self.has_no_instance(lowered, units) {
            Err(error) if error.is_cut_short() => {
                self.is_stopped = matches!(error, Error::TimedOut | Error::Cancelled);
                self.is_minimal = false;
                Ok(false)
            }
            verdict => verdict,
        }
    }

    fn has_no_instance(&self, lowered: &Lowered, units: &[&Unit]) -> Result<bool, Error> {
        let mut is_kept: Vec<bool> = lowered.roles().iter().map(|role| *role == Role::Scope).collect();
        for &constraint in units.iter().flat_map(|unit| &unit.constraints) {
            is_kept[constraint] = true;
        }
        let mut problem = bounded_in_time(lowered, self.deadline);
        let mut is_kept = is_kept.into_iter();
        problem.constraints.retain(|_| is_kept.next() == Some(true));
        let options = self.options.for_solving(problem.bounds.universe(), self.deadline);
        match hol::solver(&problem, &options)?.solve_assuming(&[])? {
            Assumed::Conflict(_) if problem.steps != lowered.problem().steps => {
                Err(Error::StepLimit(problem.steps.max()))
            }
            answer => Ok(matches!(answer, Assumed::Conflict(_))),
        }
    }
}
