//! Which numbers of a problem may leave the bitwidth or the atoms, found without grounding a quantifier.
//!
//! Each range holds in every instance that the problem has with exact integers. So if all lie within the bitwidth, each
//! such instance is one with wrapping integers too, and "no instance" does not rest on wrap-around.

mod estimator;
mod premises;
mod shape;

use kodkod_circuit::{Arithmetic, Interval, with_stack};
use rustc_hash::FxHashSet;

use self::estimator::{Estimator, NumberRange};
use crate::logic::{IntExpr, Op, Term, depth_of};
use crate::model::Problem;

/// A number that may lie outside the bitwidth, or have no atom.
#[derive(Clone, Debug)]
pub struct Excess {
    /// The term.
    pub number: IntExpr,
    /// Its values with exact integers.
    pub range: Interval,
    /// Whether it reads a set that may hold any integer, so that its range grows with the atoms.
    pub is_open: bool,
    /// The position of the first constraint that has it.
    pub constraint: usize,
    /// Whether it has a say in which instance is the best.
    pub is_optimised: bool,
}

/// The numbers that wrap-around may change, operands first.
pub fn numbers_that_may_wrap(problem: &Problem) -> Vec<Excess> {
    let fitting = Interval::of_bitwidth(problem.bitwidth);
    // A shift by any other count drops some of its bits.
    let plain_counts = Interval::new(0, (problem.bitwidth.next_power_of_two() - 1).into());
    find(problem, None, |estimator, term| {
        let range = match term.op() {
            Op::Literal(_) | Op::Count | Op::SumOfAtoms | Op::SumOver(_) | Op::Arithmetic(_) => estimator.range(term),
            _ => return None,
        };
        let shifts_by_bitwidth = match (term.op(), term.args()) {
            (Op::Arithmetic(op), [number, count]) if op.is_shift() => {
                let reads_unsigned = *op == Arithmetic::ShiftRightZeros && estimator.range(number).values.low < 0;
                reads_unsigned || !plain_counts.contains(estimator.range(count).values)
            }
            _ => false,
        };
        (shifts_by_bitwidth || !fitting.contains(range.values)).then_some((term, range))
    })
}

/// The exact numbers that are used as sets and may have no atom.
pub fn numbers_that_may_lack_atoms(problem: &Problem) -> Vec<Excess> {
    let stretches = problem.bounds.universe().int_intervals();
    let stretches: Vec<_> = stretches.map(|(low, high)| Interval::new(low.into(), high.into())).collect();
    find(problem, None, |estimator, term| {
        let (Op::AtomOf, [number]) = (term.op(), term.args()) else { return None };
        let range = estimator.range(number);
        (!stretches.iter().any(|stretch| stretch.contains(range.values))).then_some((number, range))
    })
}

/// The numbers that should have atoms: those used as sets, and those compared with a number that the solver picks.
///
/// Where the solver may pick any integer, this takes it to pick a `usual` one.
pub fn atoms_wanted(problem: &Problem, usual: Interval) -> Interval {
    let wanted = find(problem, Some(usual), |estimator, term| match (term.op(), term.args()) {
        (Op::AtomOf, [number]) => Some((number, estimator.range(number))),
        (Op::Less | Op::SameNumber, [a, b]) => match (estimator.range(a), estimator.range(b)) {
            (open, closed) if open.is_open && !closed.is_open => Some((b, closed)),
            (closed, open) if open.is_open && !closed.is_open => Some((a, closed)),
            _ => None,
        },
        _ => None,
    });
    wanted.iter().fold(Interval::point(0), |all, excess| all.hull(excess.range))
}

/// What `pick` picks among the terms that have numbers in them.
fn find(
    problem: &Problem,
    open_values: Option<Interval>,
    pick: impl for<'t> Fn(&mut Estimator, &'t Term) -> Option<(&'t Term, NumberRange)>,
) -> Vec<Excess> {
    if !problem.terms().any(|constraint| constraint.traits().counts) {
        return Vec::new();
    }
    with_stack(depth_of(problem.terms()), || {
        let mut estimator = Estimator::new(problem, open_values);
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for (constraint, formula) in problem.terms().enumerate() {
            visit(formula, false, &mut seen, &mut |term, is_optimised| {
                if let Some((number, range)) = pick(&mut estimator, term) {
                    let number = IntExpr(number.clone());
                    found.push(Excess {
                        number,
                        range: range.values,
                        is_open: range.is_open,
                        constraint,
                        is_optimised,
                    });
                }
            });
        }
        found
    })
}

fn visit<'t>(
    term: &'t Term,
    is_optimised: bool,
    seen: &mut FxHashSet<(&'t Term, bool)>,
    note: &mut impl FnMut(&Term, bool),
) {
    if !term.traits().counts || !seen.insert((term, is_optimised)) {
        return;
    }
    for operand in term.args() {
        visit(operand, is_optimised || *term.op() == Op::Improve, seen, note);
    }
    note(term, is_optimised);
}
