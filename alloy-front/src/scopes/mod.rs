//! From a command's scope to the atoms that it searches over.

mod dialect_choice;
mod extent;
mod families;
mod integers;
mod layout;
mod sizes;
mod usage;
mod widening;

pub(crate) use dialect_choice::DialectChoice;
pub(crate) use widening::{WIDEST_WITH_ALL_ATOMS, follows_data, numbers_of, scope_on_int};

use std::sync::Arc;

use kodkod_circuit::Interval;
use kodkod_core::Steps;

use crate::diagnostic::Report;
use crate::given::GivenData;
use crate::ids::SigId;
use crate::limits;
use crate::syntax::Dialect;
use crate::syntax::ast::{Amount, Count, High, ScopeEntry, Subject};
use crate::types::{Goal, Program};
use extent::Extent;
use families::Families;
use integers::IntegerScope;
use layout::AtomLayout;
use usage::Usage;
use widening::Needs;

/// The longest sequence if the scope has neither `seq` nor an overall number, as in Alloy.
const DEFAULT_SEQUENCE_LENGTH: usize = 4;
/// The longest trace if the scope has no `steps`, as in Alloy.
const DEFAULT_STATES: usize = 10;

/// Everything that a scope decides.
pub(crate) struct Scopes {
    pub layout: AtomLayout,
    pub data: Arc<GivenData>,
    /// Whether constraints are to say all that the scope does not.
    pub is_loose: bool,
    pub integers: IntegerScope,
    pub sequence_length: usize,
    /// The lengths of traces, if the command is temporal.
    pub steps: Option<Steps>,
    pub warnings: Vec<Report>,
}

impl Scopes {
    pub(crate) fn extent(&self, sig: SigId) -> &Extent {
        &self.layout.extents[sig.index()]
    }

    /// Under `0 Int` no number has an atom, but Alloy still computes, with enough bits to count all atoms.
    pub(crate) fn bitwidth_of_arithmetic(&self) -> u32 {
        match self.integers.bitwidth {
            0 => integers::bits_for(self.layout.universe.len().max(1) as i64),
            bits => bits,
        }
    }
}

/// How the scopes to work out differ from those that a command states.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variation {
    /// How often ranges such as `2..5 A` have grown.
    pub round: usize,
    /// Whether constraints are to say all that the scope does not.
    pub is_loose: bool,
    /// Further numbers to give atoms to.
    pub numbers: Option<Interval>,
}

/// Works out the scopes of a command.
pub(crate) fn compute(
    program: &Program,
    goal: &Goal,
    data: &Arc<GivenData>,
    variation: Variation,
    dialect_choice: DialectChoice,
) -> Result<Scopes, Report> {
    let Variation { round, is_loose, numbers: wanted } = variation;
    let mut usage = Usage::of(program, goal);
    let mut warnings = Vec::new();
    let mut integers = IntegerScope::new(program, goal, &usage.literals, dialect_choice, &mut warnings)?;
    let sizes = sizes::derive(program, goal, round, &integers)?;
    integers.fit(&Needs { goal, data, literals: &usage.literals, wanted }, &mut warnings)?;
    usage.strings.extend(data.strings.iter().cloned());
    usage.strings.sort_unstable();
    usage.strings.dedup();
    let strings = strings(goal, usage.strings)?;
    let long_enough = |steps: Steps| Steps::between(steps.min(), steps.max().max(data.states()));
    Ok(Scopes {
        layout: AtomLayout::new(Families { program, goal, data, sizes: &sizes, is_loose }, &integers, strings)?,
        data: Arc::clone(data),
        is_loose,
        sequence_length: sequence_length(goal, &integers, dialect_choice)?.max(data.sequence_length),
        steps: steps(goal, usage.is_temporal)?.map(long_enough),
        integers,
        warnings,
    })
}

/// How often the command's ranges can all grow by a step.
pub(crate) fn growth_steps(program: &Program, goal: &Goal) -> usize {
    let steps = goal.scope.entries.iter().filter_map(|entry| match (&entry.subject, &entry.amount) {
        (Subject::Sig(sig), Amount::Count(count)) if program.sig(*sig).takes_scope() => match count.high {
            High::At(high) if high > count.low => Some(((high - count.low) / count.step) as usize),
            High::Unbounded => Some(usize::MAX),
            _ => None,
        },
        _ => None,
    });
    steps.min().unwrap_or(0)
}

fn find_count(goal: &Goal, subject: Subject<SigId>) -> Option<(&ScopeEntry<SigId>, Count)> {
    goal.scope.entries.iter().find_map(|entry| match entry.amount {
        Amount::Count(count) if entry.subject == subject => Some((entry, count)),
        _ => None,
    })
}

/// The literals that the command can reach, padded up to an `exactly n String`.
fn strings(goal: &Goal, mut strings: Vec<Box<str>>) -> Result<Vec<Box<str>>, Report> {
    let Some((entry, count)) = find_count(goal, Subject::Sig(SigId::STRING)) else { return Ok(strings) };
    if !count.is_exact() {
        return Err(Report::new(entry.span, "the scope of `String` must be exact").note("write `exactly` before it"));
    }
    let wanted = count.low as usize;
    if wanted > limits::ATOMS {
        return Err(Report::new(entry.span, limits::too_many_atoms()));
    }
    let candidates = (0..).map(|index| format!("String{index}").into());
    let padding = candidates.filter(|text| strings.binary_search(text).is_err());
    let padding: Vec<Box<str>> = padding.take(wanted.saturating_sub(strings.len())).collect();
    strings.extend(padding);
    Ok(strings)
}

fn sequence_length(goal: &Goal, integers: &IntegerScope, dialect_choice: DialectChoice) -> Result<usize, Report> {
    let longest = integers.atoms.last().map_or(0, |greatest| usize::try_from(*greatest).unwrap_or(0));
    match find_count(goal, Subject::Seq) {
        Some((entry, count)) if count.low as usize > longest && dialect_choice.dialect == Dialect::Alloy6 => {
            Err(Report::new(entry.span, format!("a sequence cannot be longer than the greatest integer, {longest}"))
                .note(format!("`{} Int` would do", integers::bits_for(count.low.into()))))
        }
        Some((_, count)) => Ok(longest.min(count.low as usize)),
        None => Ok(longest.min(goal.scope.overall.unwrap_or(DEFAULT_SEQUENCE_LENGTH))),
    }
}

fn steps(goal: &Goal, is_temporal: bool) -> Result<Option<Steps>, Report> {
    let Some((entry, count)) = find_count(goal, Subject::Steps) else {
        return Ok(is_temporal.then(|| Steps::between(1, DEFAULT_STATES)));
    };
    if !is_temporal {
        return Err(Report::new(entry.span, "a static model takes no scope on `steps`")
            .note("nothing is declared `var`, and the command uses no temporal operator"));
    }
    let low = count.low as usize;
    if low > limits::STATES || matches!(count.high, High::At(high) if high as usize > limits::STATES) {
        let message = format!("this trace has more states than the limit of {}", limits::STATES);
        return Err(Report::new(entry.span, message).note("`1.. steps` searches ever longer traces"));
    }
    Ok(Some(match count.high {
        High::Absent if count.says_exactly => Steps::between(low, low),
        High::Absent => Steps::between(1, low),
        High::At(high) => Steps::between(low, high as usize),
        High::Unbounded => Steps::between(low, usize::MAX),
    }))
}
