//! The second pass: from a draft and the part of its type that is wanted, to a term.

use super::draft::{Bindings, Draft, Meaning, Shape};
use crate::diagnostic::Report;
use crate::limits;
use crate::modules::Item;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::mentions::Mention;
use crate::types::{Checker, Kind, Term, Type};

/// The most meanings that one message lists.
const MEANINGS_SHOWN: usize = 8;

/// What trying a meaning brought to light, which counts only if the meaning is chosen.
struct Findings {
    warnings: Vec<Report>,
    mentions: Vec<Mention>,
}

impl Checker<'_> {
    /// Resolves a whole expression, which must be of the `wanted` sort, described as `expected`.
    pub(super) fn resolve_expecting(&mut self, draft: &Draft, wanted: &Type, expected: &str) -> Term {
        if draft.ty.is_invalid() || self.is_wanted(&draft.ty, wanted) || (wanted.is_relation() && *wanted == draft.ty) {
            return self.resolve(draft, wanted);
        }
        self.errors.push(self.expected(expected, &draft.ty, draft.span));
        Term::invalid(draft.span)
    }

    pub(super) fn is_wanted(&self, ty: &Type, wanted: &Type) -> bool {
        (ty.is_formula() && wanted.is_formula()) || self.program.lattice.overlap(ty, wanted)
    }

    pub(super) fn resolve(&mut self, draft: &Draft, wanted: &Type) -> Term {
        if let Shape::Done(term) = &draft.shape {
            return term.clone();
        }
        if !self.descend(draft.span, self.context.is_repeated) {
            return Term::invalid(draft.span);
        }
        let term = limits::with_stack(|| self.resolve_shape(draft, wanted));
        self.depth -= 1;
        term
    }

    fn resolve_shape(&mut self, draft: &Draft, wanted: &Type) -> Term {
        let error = match &draft.shape {
            Shape::Done(term) => return term.clone(),
            Shape::Operator(op, operands) => return self.resolve_operator(draft, *op, operands, wanted),
            Shape::Call(function, arguments) => return self.resolve_call(draft, *function, arguments),
            Shape::Let(bindings, body) => return self.resolve_let(bindings, body, wanted, draft.span),
            Shape::Choice(name, meanings) => return self.choose(name, meanings, wanted, draft.span),
            Shape::Crowd(used) => return self.resolve(&self.crowd_within(wanted, used), wanted),
            Shape::Readings(readings) => return self.resolve_readings(readings, wanted),
            Shape::Macro(partial) => self.macro_fault(partial, draft.span),
            Shape::Misfit(error) => Report::clone(error),
        };
        self.errors.push(error);
        Term::invalid(draft.span)
    }

    fn resolve_operator(&mut self, draft: &Draft, op: Op, operands: &[Draft], wanted: &Type) -> Term {
        if draft.ty.is_invalid() {
            // Only what needs no context can be resolved, for the errors in it.
            for operand in operands.iter().filter(|operand| !operand.ty.is_relation()) {
                self.resolve(operand, &Type::formula());
            }
            return Term::invalid(draft.span);
        }
        let types: Vec<&Type> = operands.iter().map(|operand| &operand.ty).collect();
        let relevant = self.program.lattice.relevant(op, &types, wanted);
        let terms: Vec<Term> =
            operands.iter().zip(&relevant).map(|(operand, wanted)| self.resolve(operand, wanted)).collect();
        let resolved: Vec<&Type> = terms.iter().map(|term| &term.ty).collect();
        if resolved.iter().any(|ty| ty.is_invalid()) {
            return Term::invalid(draft.span);
        }
        match if resolved == types { Ok(draft.ty.clone()) } else { self.operator_type(op, &resolved) } {
            Ok(ty) => {
                self.warn_about_operator(op, &terms, &ty, draft.span);
                Term::new(Kind::Operator(op, terms), ty, draft.span)
            }
            Err(misfit) => {
                let operands: Vec<_> = terms.iter().map(|term| (&term.ty, term.span)).collect();
                self.errors.push(self.explain(op, &misfit, &operands, draft.span));
                Term::invalid(draft.span)
            }
        }
    }

    fn resolve_let(&mut self, bindings: &Bindings, body: &Draft, wanted: &Type, span: Span) -> Term {
        let resolve = |checker: &mut Self| checker.resolve(body, wanted);
        let body = if bindings.is_macro { self.within_macro(span, resolve) } else { resolve(self) };
        bindings.values.iter().rfold(body, |body, (variable, value)| {
            let ty = body.ty.clone();
            Term::new(Kind::Let(*variable, value.clone(), body), ty, span)
        })
    }

    /// Picks one meaning of an overloaded name.
    fn choose(&mut self, name: &str, meanings: &[Meaning], wanted: &Type, span: Span) -> Term {
        let fitting = self.shortlist(meanings.iter().map(|meaning| (meaning, ())).collect(), wanted);
        match fitting[..] {
            [] => return self.report_no_meaning(name, meanings, wanted, span),
            [(only, ())] => return self.adopt(only, wanted),
            _ => {}
        }
        // Resolving a meaning narrows the overloaded names inside it, or shows that it cannot work.
        let tried: Vec<_> = fitting.iter().map(|(meaning, ())| self.try_meaning(meaning, wanted)).collect();
        let mut left = self.shortlist(tried.iter().map(|(meaning, findings)| (meaning, findings)).collect(), wanted);
        if left.iter().any(|(meaning, _)| !meaning.loses_ties) {
            left.retain(|(meaning, _)| !meaning.loses_ties);
        }
        let is_like_first = |ty: &Type| !ty.is_formula() && !ty.has_tuples() && *ty == left[0].0.draft.ty;
        match left[..] {
            [] => self.resolve(&fitting[0].0.draft, wanted),
            [(only, findings)] => {
                self.warnings.extend(findings.warnings.iter().cloned());
                self.mentions.extend(&findings.mentions);
                self.adopt(only, wanted)
            }
            [(first, _), ..] if left.iter().all(|(meaning, _)| is_like_first(&meaning.draft.ty)) => {
                self.warnings.push(Report::new(span, format!("this is always empty, whichever `{name}` is meant")));
                self.empty_relation(first.draft.ty.products()[0].len(), span)
            }
            _ => {
                let error = Report::new(span, format!("`{name}` is ambiguous here"))
                    .note(format!("choose one with `Sig <: {name}`, `this/{name}` or `alias/{name}`"));
                self.errors.push(self.list_meanings(error, left.iter().map(|(meaning, _)| *meaning)));
                Term::invalid(span)
            }
        }
    }

    fn adopt(&mut self, meaning: &Meaning, wanted: &Type) -> Term {
        self.mentions.extend(meaning.mention);
        self.resolve(&meaning.draft, wanted)
    }

    /// The meanings that overlap what is wanted, else those of a wanted arity; and of these the least far-fetched.
    fn shortlist<'m, T>(&self, mut meanings: Vec<(&'m Meaning, T)>, wanted: &Type) -> Vec<(&'m Meaning, T)> {
        let overlaps = |meaning: &Meaning| self.is_wanted(&meaning.draft.ty, wanted);
        if meanings.iter().any(|(meaning, _)| overlaps(meaning)) {
            meanings.retain(|(meaning, _)| overlaps(meaning));
        } else {
            meanings.retain(|(meaning, _)| meaning.draft.ty.shares_arity(wanted));
        }
        if meanings.iter().any(|(meaning, _)| !meaning.is_far_fetched) {
            meanings.retain(|(meaning, _)| !meaning.is_far_fetched);
        }
        meanings
    }

    /// Resolves a meaning without reporting anything.
    fn try_meaning(&mut self, meaning: &Meaning, wanted: &Type) -> (Meaning, Findings) {
        let (errors, warnings, mentions) = (self.errors.len(), self.warnings.len(), self.mentions.len());
        self.expanded = self.expanded.saturating_add(1);
        let was_repeated = std::mem::replace(&mut self.context.is_repeated, true);
        let term = self.resolve(&meaning.draft, wanted);
        self.context.is_repeated = was_repeated;
        if !self.has_given_up() {
            self.errors.truncate(errors);
        }
        let findings =
            Findings { warnings: self.warnings.split_off(warnings), mentions: self.mentions.split_off(mentions) };
        (Meaning { draft: Draft::done(term), ..meaning.clone() }, findings)
    }

    fn report_no_meaning(&mut self, name: &str, meanings: &[Meaning], wanted: &Type, span: Span) -> Term {
        let likely: Vec<&Meaning> = meanings.iter().filter(|each| !each.loses_ties && !each.is_far_fetched).collect();
        let is_reported = |meaning: &Meaning| matches!(&meaning.draft.shape, Shape::Done(term) if term.ty.is_invalid());
        match likely[..] {
            [only] if only.draft.ty.is_invalid() => return self.resolve(&only.draft, wanted),
            _ if meanings.iter().any(is_reported) => {}
            _ => {
                let error = Report::new(span, format!("no meaning of `{name}` fits here"));
                let advice = match meanings[0].item {
                    Item::Function(function) if likely.is_empty() => self.advice_on_function(function),
                    _ if self.files.snippet(span).contains('@') => None,
                    _ => self.advice_on_field(name),
                };
                self.errors.push(self.list_meanings(error, meanings.iter()).notes(advice));
            }
        }
        Term::invalid(span)
    }

    fn list_meanings<'m>(&self, error: Report, meanings: impl Iterator<Item = &'m Meaning>) -> Report {
        meanings.take(MEANINGS_SHOWN).fold(error, |error, Meaning { draft, item, .. }| {
            let (description, declared_at) = self.describe_item(*item);
            let fault = match &draft.shape {
                Shape::Misfit(fault) => Some(Report::clone(fault)),
                Shape::Call(function, arguments) if draft.ty.is_invalid() => {
                    self.call_fault(*function, arguments, draft.span)
                }
                _ => None,
            };
            let text = match fault {
                Some(fault) => format!("with {description}, {}", fault.message()),
                None if draft.ty.is_invalid() => format!("{description} does not apply"),
                None => format!("with {description} it is {}", self.program.show(&draft.ty)),
            };
            match declared_at {
                Some(span) if !self.files.is_bundled(span.file) => error.label(span, text),
                Some(span) => error.note(format!("{text} (from {})", self.files.path(span.file).display())),
                None => error.note(text),
            }
        })
    }
}
