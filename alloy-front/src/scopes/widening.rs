//! Makes the integers fit the data.

use std::collections::BTreeSet;

use super::integers::{Integers, bits_for};
use super::sizes::Size;
use super::usage::Usage;
use crate::diagnostic::Report;
use crate::given::{Data, List};
use crate::ids::SigId;
use crate::syntax::ast::Subject;
use crate::types::{Goal, Program};

/// Past this bitwidth, only some numbers get an atom.
const WIDEST_WITH_ALL_ATOMS: u32 = 16;
/// The numbers that have one even so.
const SMALL_NUMBERS: std::ops::Range<i32> = -128..128;

impl Integers {
    /// Widens a bitwidth that the command leaves open. One that it states must hold each number of the data.
    pub(super) fn fit(&mut self, needs: &Needs, warnings: &mut Vec<Report>) -> Result<(), Report> {
        let numbers = || needs.data.lists.iter().flat_map(List::numbers);
        if let Some(entry) = needs.goal.scope.entries.iter().find(|entry| entry.subject == Subject::Int) {
            let Some((number, row)) = numbers().find(|(it, _)| !self.atoms.contains(it)) else {
                return Ok(());
            };
            return Err(Report::new(row, format!("{number} is not among the integers of the command"))
                .label(entry.span, "they are set here")
                .note(format!("`{} Int` would hold it, and so would no scope on `Int`", bits_for(number.into()))));
        }
        let extremes = numbers().map(|(number, _)| number.into()).chain([needs.count(), needs.sum(), needs.length()]);
        let bitwidth = extremes.map(bits_for).max().unwrap_or(0).min(i32::BITS);
        if bitwidth <= self.bitwidth {
            return Ok(());
        }
        // A width that nobody chose should not make a literal or one addition wrap around.
        let literals = needs.usage.literals.iter().copied();
        let roomy = (bitwidth + u32::from(needs.usage.adds)).min(i32::BITS);
        let bitwidth = literals.clone().map(|literal| bits_for(literal.into())).fold(roomy, u32::max);
        self.bitwidth = bitwidth;
        if bitwidth <= WIDEST_WITH_ALL_ATOMS {
            self.atoms = (-(1 << (bitwidth - 1))..1 << (bitwidth - 1)).collect();
            return Ok(());
        }
        let indices = 0..=needs.length() as i32;
        self.atoms =
            numbers().map(|(it, _)| it).chain(literals).chain(SMALL_NUMBERS).chain(indices).collect::<BTreeSet<_>>();
        warnings.push(Report::new(needs.goal.span, format!("the data needs integers of {bitwidth} bits")).note(
            "arithmetic is that wide, but `Int` holds only -128 to 127 and the numbers in the data and the model",
        ));
        Ok(())
    }
}

/// What a command may compute from its data.
pub(super) struct Needs<'a> {
    pub program: &'a Program,
    pub goal: &'a Goal,
    pub data: &'a Data,
    pub sizes: &'a [Size],
    pub usage: &'a Usage,
}

impl Needs<'_> {
    /// The most given atoms or tuples that one `#` may meet.
    fn count(&self) -> i64 {
        let counts = self.usage.counted.iter().map(|counted| {
            let columns = || counted.ty.inhabited().flat_map(|columns| columns.iter().copied());
            if counted.arity() > 1 {
                let lists = self.data.lists.iter().filter(|list| list.arity + 1 >= counted.arity() && list.arity > 1);
                return lists.map(|list| list.rows.len()).max().unwrap_or(0);
            }
            let families: BTreeSet<_> = columns().map(|sig| self.program.family(sig)).collect();
            let is_any = families.contains(&SigId::UNIV);
            let named = self.data.atoms.all.iter().filter(|atom| is_any || families.contains(&atom.family)).count();
            let scope = families.iter().map(|sig| self.sizes[sig.index()].limit).fold(0, usize::saturating_add);
            if named == 0 { 0 } else { named.max(scope) }
        });
        counts.max().unwrap_or(0).min(i32::MAX as usize) as i64
    }

    /// The most that the numbers of one list add up to, if the command takes sums.
    fn sum(&self) -> i64 {
        let total = |list: &List| list.numbers().map(|(number, _)| i64::from(number).abs()).sum::<i64>();
        self.data.lists.iter().filter(|_| self.usage.takes_sums).map(total).max().unwrap_or(0)
    }

    fn length(&self) -> i64 {
        self.data.sequence_length as i64
    }
}
