//! The bitwidth, and which numbers have atoms.

use std::collections::BTreeSet;

use super::dialect_choice::DialectChoice;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::limits;
use crate::syntax::Dialect;
use crate::syntax::ast::{Amount, Count, High, IntegerAtoms, ScopeEntry, Subject};
use crate::types::{Goal, Program};

/// The bitwidth if the scope does not mention `Int`, as in Alloy.
const DEFAULT_BITWIDTH: u32 = 4;

/// What a scope says of integers.
pub(crate) struct IntegerScope {
    pub bitwidth: u32,
    /// The members of `Int`.
    pub atoms: BTreeSet<i32>,
    /// The subset sigs of `Int` whose members the scope lists, as Alloy* allows. Those need not be in `Int`.
    pub subsets: Vec<(SigId, BTreeSet<i32>)>,
}

impl IntegerScope {
    pub(super) fn new(
        program: &Program,
        goal: &Goal,
        literals: &BTreeSet<i32>,
        dialect_choice: DialectChoice,
        warnings: &mut Vec<Report>,
    ) -> Result<Self, Report> {
        let mut integers =
            Self { bitwidth: DEFAULT_BITWIDTH, atoms: all_of_bitwidth(DEFAULT_BITWIDTH), subsets: Vec::new() };
        let is_only_alloy_6 = dialect_choice.dialect == Dialect::Alloy6 && dialect_choice.is_forced;
        for entry in &goal.scope.entries {
            match entry.subject {
                Subject::Int => {
                    let Numbers { bitwidth, atoms } = numbers(entry, literals)?;
                    integers.bitwidth = bitwidth;
                    integers.atoms = atoms;
                }
                Subject::Sig(sig) if program.sig(sig).subset_of == [SigId::INT] && !is_only_alloy_6 => {
                    if matches!(entry.amount, Amount::Count(_)) && dialect_choice.dialect == Dialect::Alloy6 {
                        let message = "as in Alloy*, this scope is a bitwidth: the sig holds exactly the numbers of that many bits";
                        warnings.push(Report::new(entry.span, message));
                    }
                    integers.subsets.push((sig, numbers(entry, literals)?.atoms));
                }
                _ => {}
            }
        }
        if let Some(stray) = integers.strays().first() {
            let message = format!("a sig is given the number {stray}, which is not in `Int` and so counts as 0");
            warnings.push(Report::new(goal.scope.span.unwrap_or(goal.span), message));
        }
        Ok(integers)
    }

    /// The numbers that a subset sig holds and `Int` does not.
    pub(super) fn strays(&self) -> BTreeSet<i32> {
        self.subsets.iter().flat_map(|(_, members)| members.difference(&self.atoms)).copied().collect()
    }

    /// The members of a subset sig, if the scope lists them.
    pub(crate) fn members(&self, sig: SigId) -> Option<&BTreeSet<i32>> {
        self.subsets.iter().find(|(subset, _)| *subset == sig).map(|(_, members)| members)
    }

    /// Whether each number of the bitwidth is in `Int`.
    pub(crate) fn is_complete(&self) -> bool {
        self.atoms.len() as u64 == 1 << self.bitwidth
    }

    /// A bitwidth that holds `number`, if this one does not.
    pub(crate) fn bitwidth_needed(&self, number: i64) -> Option<u32> {
        Some(bits_for(number)).filter(|bits| *bits > self.bitwidth && self.bitwidth > 0)
    }
}

/// The least bitwidth that holds a number.
pub(super) fn bits_for(number: i64) -> u32 {
    let copies_of_sign = if number < 0 { number.leading_ones() } else { number.leading_zeros() };
    i64::BITS - copies_of_sign + 1
}

/// Every number of 1 to 31 bits.
pub(super) fn all_of_bitwidth(bits: u32) -> BTreeSet<i32> {
    let half = 1 << (bits - 1);
    (-half..half).collect()
}

/// `number` wrapped around to 1 to 32 bits.
fn wrapped(number: i32, bits: u32) -> i32 {
    let spare = i32::BITS - bits;
    (number << spare) >> spare
}

struct Numbers {
    bitwidth: u32,
    atoms: BTreeSet<i32>,
}

/// The bitwidth and the numbers that a scope entry stands for.
fn numbers(entry: &ScopeEntry<SigId>, literals: &BTreeSet<i32>) -> Result<Numbers, Report> {
    let (bitwidth, listed) = match entry.amount.clone() {
        Amount::Integers { bitwidth, atoms } => (bitwidth, atoms),
        Amount::Count(Count { low, high: High::At(high), step, .. }) if entry.subject == Subject::Int => {
            (None, Some(vec![IntegerAtoms::Range { low, high, step }]))
        }
        Amount::Count(count) => (Some((count.low as u32).min(i32::BITS)), None),
    };
    let mut atoms = BTreeSet::new();
    for part in listed.unwrap_or_else(|| vec![IntegerAtoms::of_bitwidth(bitwidth.unwrap_or(DEFAULT_BITWIDTH))]) {
        match part {
            IntegerAtoms::Literals => atoms.extend(literals),
            IntegerAtoms::Range { low, high, step } => {
                let steps = (i64::from(high) - i64::from(low)) / i64::from(step);
                if atoms.len() as i64 + steps >= limits::ATOMS as i64 {
                    return Err(Report::new(entry.span, limits::too_many_atoms())
                        .note("`{bitwidth: 32, atoms: -100..100} Int` has wide arithmetic and few atoms"));
                }
                atoms.extend((low..high).step_by(step as usize));
                // The range has its upper end, whether or not a step lands on it.
                if low <= high {
                    atoms.insert(high);
                }
            }
        }
    }
    Ok(match bitwidth {
        Some(0) => Numbers { bitwidth: 0, atoms: BTreeSet::new() },
        Some(bitwidth) => {
            Numbers { bitwidth, atoms: atoms.into_iter().map(|number| wrapped(number, bitwidth)).collect() }
        }
        None => {
            let needed = atoms.iter().map(|number| bits_for((*number).into()));
            Numbers { bitwidth: needed.fold(DEFAULT_BITWIDTH, u32::max), atoms }
        }
    })
}
