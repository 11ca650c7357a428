//! Smaller terms of the same type.

use crate::tree::{Bound, Term, Variables};

/// A formula that always holds.
pub(super) fn truth() -> Term {
    Term::infix(Term::Number(0), "=", Term::Number(0))
}

pub(super) fn smaller_formulas(formula: &Term) -> Vec<Term> {
    let trivial = (formula.to_string() != truth().to_string()).then(truth);
    trivial.into_iter().chain(smaller_terms(formula)).collect()
}

/// `term` with one of its parts in the place of another, the largest steps first.
pub(super) fn smaller_terms(term: &Term) -> Vec<Term> {
    let mut smaller: Vec<Term> = parts_of_its_type(term).into_iter().cloned().collect();
    for (place, part) in parts(&mut term.clone()).into_iter().enumerate() {
        for replacement in smaller_terms(part) {
            let mut copy = term.clone();
            *parts(&mut copy).swap_remove(place) = replacement;
            smaller.push(copy);
        }
    }
    smaller
}

fn parts_of_its_type(term: &Term) -> Vec<&Term> {
    match term {
        Term::Prefix("#" | "~" | "some" | "no" | "one" | "lone", _) | Term::Binder("{}", ..) => Vec::new(),
        Term::Prefix(_, part) | Term::Next(part) | Term::Let(_, _, part) | Term::Binder(_, _, part) => vec![part],
        Term::Infix(_, "." | "->" | "=" | "!=" | "in" | "not in" | "<" | ">" | "=<" | ">=", _) => Vec::new(),
        Term::Infix(_, "<:", relation) | Term::Infix(relation, ":>", _) => vec![relation],
        Term::Infix(left, _, right) => vec![left, right],
        Term::If(parts) => vec![&parts[1], &parts[2]],
        Term::Call(name, operands) if matches!(&**name, "plus" | "minus" | "mul" | "div" | "rem") => {
            operands.iter().collect()
        }
        _ => Vec::new(),
    }
}

fn parts(term: &mut Term) -> Vec<&mut Term> {
    match term {
        Term::Name(_) | Term::Overloaded { .. } | Term::Number(_) => Vec::new(),
        Term::Prefix(_, part) | Term::Next(part) => vec![part],
        Term::Infix(left, _, right) | Term::Let(_, left, right) => vec![left, right],
        Term::Call(_, arguments) => arguments.iter_mut().collect(),
        Term::If(parts) => parts.iter_mut().collect(),
        Term::Binder(_, Variables { bound, .. }, part) | Term::Within(part, bound) => match &mut **bound {
            Bound::Set(_, set) | Bound::Sequence(set) => vec![part, set],
            Bound::Arrow(from, _, _, to) => vec![part, from, to],
        },
    }
}
