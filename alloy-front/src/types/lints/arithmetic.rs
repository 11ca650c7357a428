//! `+` and `-` where they look like arithmetic, as in `n' = n + 1`. Sets of numbers, as in `n in 0 + 1`, are left alone.

use rustc_hash::FxHashSet;

use super::subject::{LintSubject, Root};
use crate::diagnostic::Report;
use crate::ids::{FieldId, SigId, VariableId};
use crate::syntax::ast::SigMultiplicity;
use crate::syntax::{Constant, Multiplicity, Op, Quantifier};
use crate::types::program::Program;
use crate::types::term::{Decl, Kind, Term};

/// What the place of a term calls for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Number,
    Set,
    Either,
}

pub(super) fn warnings<'a>(subject: &LintSubject<'a>) -> Vec<Report> {
    let mut lint = ArithmeticLint::new(subject.program);
    let mut warnings = Vec::new();
    let root = |root: &Root<'a>| (root.term, root.result.map_or(Expected::Set, expected_of_body));
    let mut pending: Vec<(&Term, Expected)> = subject.roots.iter().map(root).collect();
    while let Some((term, mut expected)) = pending.pop() {
        if subject.meta_binders.contains(&term.span) {
            continue;
        }
        match &term.kind {
            Kind::Operator(op @ (Op::Union | Op::Difference), operands)
                if lint.looks_like_arithmetic(term, operands, expected) =>
            {
                warnings.push(warning(*op, term));
                // One warning will do for `a + b - c`.
                expected = Expected::Set;
            }
            Kind::Binder(binder) => lint.declare(&binder.decls),
            Kind::Let(variable, value, _) if !lint.is_single(value) => _ = lint.set_variables.insert(*variable),
            _ => {}
        }
        for (index, part) in term.parts().into_iter().enumerate() {
            pending.push((part, lint.expected_of_part(term, index, expected)));
        }
    }
    warnings
}

fn warning(op: Op, term: &Term) -> Report {
    let (message, advice) = match op {
        Op::Union => ("`+` is the union of sets, even on numbers", "for arithmetic, write `plus[a, b]`"),
        _ => ("`-` is the difference of sets, even on numbers", "for arithmetic, write `minus[a, b]`"),
    };
    Report::new(term.span, message).note(advice)
}

struct ArithmeticLint<'a> {
    program: &'a Program,
    /// The fields and variables that are declared to hold any number of values.
    set_fields: FxHashSet<FieldId>,
    set_variables: FxHashSet<VariableId>,
}

impl<'a> ArithmeticLint<'a> {
    fn new(program: &'a Program) -> Self {
        let set_decls = program.field_decls.iter().filter(|decl| !allows_only_one(&decl.bound));
        let set_fields = set_decls.flat_map(|decl| decl.fields.iter().copied()).collect();
        let mut lint = Self { program, set_fields, set_variables: FxHashSet::default() };
        for function in &program.functions {
            lint.declare(&function.decls);
        }
        lint
    }

    fn declare(&mut self, decls: &[Decl]) {
        let set_decls = decls.iter().filter(|decl| !allows_only_one(&decl.bound));
        self.set_variables.extend(set_decls.flat_map(|decl| &decl.variables));
    }

    fn looks_like_arithmetic(&self, term: &Term, operands: &[Term], expected: Expected) -> bool {
        if operands.iter().any(is_computed_number) {
            return true;
        }
        if expected == Expected::Set
            || !operands.iter().all(is_of_numbers)
            || spells_least_integer(term)
            || !self.is_single(term)
        {
            return false;
        }
        let literals = operands.iter().filter(|operand| operand.literal().is_some()).count();
        expected == Expected::Number || (literals > 0 && literals < operands.len())
    }

    /// Whether its author probably takes it for one value. That includes what `+` and `-` make of numbers.
    fn is_single(&self, term: &Term) -> bool {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            let is_single = match &term.kind {
                Kind::Operator(Op::Union | Op::Difference, _) if !is_of_numbers(term) => false,
                Kind::Operator(Op::Union | Op::Difference | Op::Join | Op::Prime, operands) => {
                    pending.extend(operands);
                    true
                }
                Kind::Operator(Op::Arithmetic(_), _) | Kind::Constant(Constant::Number(_)) => true,
                Kind::Sig(SigId::NONE) => false,
                Kind::Sig(sig) => {
                    matches!(self.program.sig(*sig).multiplicity, Some(SigMultiplicity::One | SigMultiplicity::Lone))
                }
                Kind::Field(field) => !self.set_fields.contains(field),
                Kind::Variable(variable) => !self.set_variables.contains(variable),
                Kind::Call(function, _) => {
                    self.program.function(*function).result.as_ref().is_some_and(allows_only_one)
                }
                _ => is_computed_number(term),
            };
            if !is_single {
                return false;
            }
        }
        true
    }

    /// What is expected of one of the [parts](Term::parts) of a term, given what is `expected` of the whole.
    fn expected_of_part(&self, term: &Term, index: usize, expected: Expected) -> Expected {
        match &term.kind {
            Kind::Operator(Op::Compare(_) | Op::Arithmetic(_), _) => Expected::Number,
            Kind::Operator(Op::Equal, sides) if !is_of_numbers(&sides[index]) => Expected::Either,
            Kind::Operator(Op::Equal, sides) => {
                let other = &sides[1 - index];
                let is_union = other.operands_of(Op::Union).is_some();
                if self.is_single(other) && !is_union { Expected::Number } else { Expected::Set }
            }
            Kind::Operator(Op::Join, _) => Expected::Either,
            Kind::Operator(Op::Product(..) | Op::Override, _) if expected == Expected::Set => Expected::Set,
            Kind::Operator(Op::Product(..) | Op::Override, _) => Expected::Either,
            Kind::Operator(Op::Union | Op::Difference | Op::IfElse | Op::Prime, _) => expected,
            Kind::Call(function, _) => {
                let parameter = self.program.function(*function).parameters[index];
                if self.set_variables.contains(&parameter) { Expected::Set } else { Expected::Number }
            }
            Kind::Let(..) if index == 0 => Expected::Either,
            Kind::Let(..) => expected,
            Kind::Binder(binder) if binder.quantifier == Quantifier::Sum && index >= binder.decls.len() => {
                Expected::Number
            }
            _ => Expected::Set,
        }
    }
}

/// What a fun with this declared result calls for.
fn expected_of_body(result: &Term) -> Expected {
    if allows_only_one(result) { Expected::Number } else { Expected::Set }
}

/// Whether a bound has `one`, `lone` or `seq` in it.
fn allows_only_one(bound: &Term) -> bool {
    let is_one = |multiplicity| matches!(multiplicity, Multiplicity::One | Multiplicity::Lone);
    bound.subterms().any(|term| match term.kind {
        Kind::Operator(Op::Bound(multiplicity), _) => is_one(multiplicity),
        Kind::Operator(Op::Product(left, right), _) => is_one(left) || is_one(right),
        Kind::Operator(Op::Sequence, _) => true,
        _ => false,
    })
}

fn is_of_numbers(term: &Term) -> bool {
    term.ty.products().iter().all(|product| matches!(product[..], [SigId::INT | SigId::SEQ_INT]))
}

/// Whether it is plainly a number rather than a set that holds numbers.
fn is_computed_number(term: &Term) -> bool {
    match &term.kind {
        Kind::Operator(op, _) => matches!(op, Op::Count | Op::Sum),
        Kind::Binder(binder) => binder.quantifier == Quantifier::Sum,
        _ => false,
    }
}

/// Whether it is like `0 - 8`, which is the least integer if the bitwidth is 4.
fn spells_least_integer(term: &Term) -> bool {
    let Some([zero, magnitude]) = term.operands_of(Op::Difference) else { return false };
    zero.literal() == Some(0) && magnitude.literal().is_some_and(|number| number > 1 && number.count_ones() == 1)
}
