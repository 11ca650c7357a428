//! `+` and `-` where they look like arithmetic, as in `n' = n + 1`. Sets of numbers, as in `n in 0 + 1`, are left alone.

use rustc_hash::FxHashSet;

use super::Subject;
use crate::diagnostic::Report;
use crate::ids::{FieldId, SigId, VariableId};
use crate::syntax::ast::SigMultiplicity;
use crate::syntax::{Constant, Multiplicity, Op, Quantifier};
use crate::types::{Decl, Kind, Program, Term};

/// What the place of a term calls for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Number,
    Set,
    Either,
}

pub(super) fn warnings(subject: &Subject) -> Vec<Report> {
    let mut lint = Lint::new(subject.program);
    let mut warnings = Vec::new();
    let root = |(term, result): &(_, Option<&Term>)| (*term, result.map_or(Role::Set, role_within));
    let mut pending: Vec<(&Term, Role)> = subject.roots.iter().map(root).collect();
    while let Some((term, mut role)) = pending.pop() {
        if subject.meta_binders.contains(&term.span) {
            continue;
        }
        match &term.kind {
            Kind::Operator(op @ (Op::Union | Op::Difference), operands)
                if lint.looks_like_arithmetic(term, operands, role) =>
            {
                warnings.push(warning(*op, term));
                // One warning will do for `a + b - c`.
                role = Role::Set;
            }
            Kind::Binder(binder) => lint.declare(&binder.decls),
            Kind::Let(variable, value, _) if !lint.is_single(value) => _ = lint.set_variables.insert(*variable),
            _ => {}
        }
        pending.extend(
            term.parts().into_iter().enumerate().map(|(index, part)| (part, lint.role_of_part(term, index, role))),
        );
    }
    warnings
}

fn warning(op: Op, term: &Term) -> Report {
    let (symbol, meaning, function) =
        if op == Op::Union { ("+", "union", "plus") } else { ("-", "difference", "minus") };
    Report::new(term.span, format!("`{symbol}` is the {meaning} of sets, even on numbers"))
        .note(format!("for arithmetic, write `{function}[a, b]`"))
}

struct Lint<'a> {
    program: &'a Program,
    /// The fields and variables that are declared to hold any number of values.
    set_fields: FxHashSet<FieldId>,
    set_variables: FxHashSet<VariableId>,
}

impl<'a> Lint<'a> {
    fn new(program: &'a Program) -> Self {
        let set_decls = program.field_decls.iter().filter(|decl| !allows_only_one(&decl.bound));
        let set_fields = set_decls.flat_map(|decl| decl.fields.iter().copied()).collect();
        let mut lint = Self { program, set_fields, set_variables: FxHashSet::default() };
        program.functions.iter().for_each(|function| lint.declare(&function.decls));
        lint
    }

    fn declare(&mut self, decls: &[Decl]) {
        let set_decls = decls.iter().filter(|decl| !allows_only_one(&decl.bound));
        self.set_variables.extend(set_decls.flat_map(|decl| &decl.variables));
    }

    fn looks_like_arithmetic(&self, term: &Term, operands: &[Term], role: Role) -> bool {
        if operands.iter().any(is_computed_number) {
            return true;
        }
        if role == Role::Set
            || !operands.iter().all(is_of_numbers)
            || spells_least_integer(term)
            || !self.is_single(term)
        {
            return false;
        }
        let literals = operands.iter().filter(|operand| literal(operand).is_some()).count();
        role == Role::Number || (literals > 0 && literals < operands.len())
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

    /// The role of one of the [parts](Term::parts) of a term that has `role`.
    fn role_of_part(&self, term: &Term, index: usize, role: Role) -> Role {
        match &term.kind {
            Kind::Operator(Op::Compare(_) | Op::Arithmetic(_), _) => Role::Number,
            Kind::Operator(Op::Equal, sides) if !is_of_numbers(&sides[index]) => Role::Either,
            Kind::Operator(Op::Equal, sides) => {
                let other = &sides[1 - index];
                let is_union = other.operands_of(Op::Union).is_some();
                if self.is_single(other) && !is_union { Role::Number } else { Role::Set }
            }
            Kind::Operator(Op::Join, _) => Role::Either,
            Kind::Operator(Op::Product(..) | Op::Override, _) if role == Role::Set => Role::Set,
            Kind::Operator(Op::Product(..) | Op::Override, _) => Role::Either,
            Kind::Operator(Op::Union | Op::Difference | Op::IfElse | Op::Prime, _) => role,
            Kind::Call(function, _) => {
                let parameter = self.program.function(*function).parameters[index];
                if self.set_variables.contains(&parameter) { Role::Set } else { Role::Number }
            }
            Kind::Let(..) if index == 0 => Role::Either,
            Kind::Let(..) => role,
            Kind::Binder(binder) if binder.quantifier == Quantifier::Sum && index >= binder.decls.len() => Role::Number,
            _ => Role::Set,
        }
    }
}

/// The role of a fun's body.
fn role_within(result: &Term) -> Role {
    if allows_only_one(result) { Role::Number } else { Role::Set }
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

fn literal(term: &Term) -> Option<i32> {
    if let Kind::Constant(Constant::Number(number)) = term.kind { Some(number) } else { None }
}

/// Whether it is like `0 - 8`, which is the least integer if the bitwidth is 4.
fn spells_least_integer(term: &Term) -> bool {
    let Some([zero, magnitude]) = term.operands_of(Op::Difference) else { return false };
    literal(zero) == Some(0) && literal(magnitude).is_some_and(|number| number > 1 && number.count_ones() == 1)
}
