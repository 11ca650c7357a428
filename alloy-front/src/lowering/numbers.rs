//! The operators on numbers, and warnings where the bitwidth is too small for them.

use kodkod_core::{Formula, IntExpr, Integers};

use super::lowerer::Lowerer;
use super::value::TermValue;
use crate::diagnostic::Report;
use crate::source::Span;
use crate::syntax::{Arithmetic, Comparison, Op};
use crate::types::Term;

pub(super) fn compare(comparison: Comparison, left: &IntExpr, right: &IntExpr) -> Formula {
    match comparison {
        Comparison::Less => left.less_than(right),
        Comparison::LessOrEqual => left.at_most(right),
        Comparison::Greater => left.greater_than(right),
        Comparison::GreaterOrEqual => left.at_least(right),
        Comparison::Equal => left.equals(right),
    }
}

pub(super) fn compute(arithmetic: Arithmetic, operand: impl Fn(usize) -> IntExpr) -> IntExpr {
    let binary = match arithmetic {
        Arithmetic::BitNot => return operand(0).bit_not(),
        Arithmetic::Negate => return operand(0).negate(),
        Arithmetic::Add => IntExpr::plus,
        Arithmetic::Subtract => IntExpr::minus,
        Arithmetic::Multiply => IntExpr::times,
        Arithmetic::Divide => IntExpr::divided_by,
        Arithmetic::Remainder => IntExpr::remainder,
        Arithmetic::ShiftLeft => IntExpr::shift_left,
        Arithmetic::ShiftRightSigned => IntExpr::shift_right_sign,
        Arithmetic::ShiftRightUnsigned => IntExpr::shift_right_zeros,
        Arithmetic::BitAnd => IntExpr::bit_and,
        Arithmetic::BitOr => IntExpr::bit_or,
        Arithmetic::BitXor => IntExpr::bit_xor,
    };
    binary(&operand(0), &operand(1))
}

impl Lowerer<'_> {
    /// The value of the first two operands if they spell `0 - 8`, Alloy's way to write the least integer of 4 bits.
    pub(super) fn least_integer(&self, op: Op, operands: &[Term]) -> Option<TermValue> {
        let (Op::Difference, [zero, magnitude, ..]) = (op, operands) else { return None };
        let atoms = &self.scopes.integers.atoms;
        if zero.literal()? != 0 || magnitude.literal()? != atoms.last()?.checked_add(1)? {
            return None;
        }
        let least = *atoms.first()?;
        Some(TermValue::Number(IntExpr::constant(least.into())))
    }

    pub(super) fn note_number(&mut self, value: &TermValue, span: Span) {
        let (TermValue::Singleton(number) | TermValue::Number(number)) = value else { return };
        let mut places = std::iter::once(span).chain(self.calls.sites());
        if let Some(place) = places.find(|place| !self.files.is_bundled(place.file)) {
            self.numbers.spans.entry(number.clone()).or_insert(place);
        }
    }

    /// The operands of an operator that takes numbers. Each set becomes its sum here, where its place is known.
    pub(super) fn as_numbers(&mut self, values: &[TermValue], operands: &[Term]) -> Vec<TermValue> {
        let numbers: Vec<TermValue> =
            values.iter().map(|value| TermValue::Singleton(value.clone().into_number())).collect();
        for (number, operand) in numbers.iter().zip(operands) {
            self.note_number(number, operand.span);
        }
        numbers
    }

    pub(super) fn warn_if_literal_wraps(&mut self, literal: i32, span: Span) {
        self.warn_if_too_large(literal.into(), span, || format!("{literal} does not fit"));
    }

    /// Only sets of the model's own atoms are judged: the type of a wider relation says little about its size.
    pub(super) fn warn_if_count_wraps(&mut self, counted: &Term, span: Span) {
        let size = |columns: &[_]| match columns {
            [sig] if self.program.sig(*sig).takes_scope() => Some(self.scopes.extent(*sig).limit),
            _ => None,
        };
        if let Some(most) = counted.ty.inhabited().map(|columns| size(columns)).sum::<Option<usize>>() {
            self.warn_if_too_large(most as i64, span, || {
                format!("the scope lets this count reach {most}, which does not fit")
            });
        }
    }

    pub(super) fn warn_of_counted_number(&mut self, span: Span) {
        if !self.files.is_bundled(span.file) {
            let warning = Report::new(span, "this counts the atoms of a single number, and so is 1");
            self.builder
                .warnings
                .push(warning.note("in comparisons and arithmetic, Alloy 6 takes the number itself instead"));
        }
    }

    fn warn_if_too_large(&mut self, number: i64, span: Span, fault: impl FnOnce() -> String) {
        if self.builder.problem.integers == Integers::Exact || self.files.is_bundled(span.file) {
            return;
        }
        let integers = &self.scopes.integers;
        if let Some(needed) = integers.bitwidth_needed(number) {
            let effect = if self.builder.problem.no_overflow { "is undefined" } else { "wraps around" };
            let warning = Report::new(span, format!("{} in {} bits, and so {effect}", fault(), integers.bitwidth));
            self.numbers.too_large.push(warning);
            self.numbers.bitwidth_needed = self.numbers.bitwidth_needed.max(needed);
        }
    }
}
