//! Picks one meaning of an overloaded name, or says why it cannot.

use super::draft::{Draft, Meaning, Shape};
use super::resolver::Resolver;
use super::view::View;
use crate::diagnostic::Report;
use crate::ids::SigId;
use crate::modules::Item;
use crate::source::Span;
use crate::types::findings::Mention;
use crate::types::lattice::{Lattice, Type};
use crate::types::program::Program;
use crate::types::term::Term;

/// The most meanings that one message lists.
const MEANINGS_SHOWN: usize = 8;

/// A meaning that has been resolved on trial, with the findings that count only if it is chosen.
struct TriedMeaning {
    meaning: Meaning,
    warnings: Vec<Report>,
    mentions: Vec<Mention>,
}

impl Resolver<'_> {
    pub(super) fn choose(&mut self, name: &str, meanings: &[Meaning], wanted: &Type, span: Span) -> Term {
        let lattice = &self.view.program.lattice;
        let fitting = shortlist(lattice, meanings, |meaning| meaning, wanted);
        match fitting[..] {
            [] => return self.report_no_meaning(name, meanings, wanted, span),
            [only] => return self.adopt(only, wanted),
            _ => {}
        }
        // Resolving a meaning narrows the overloaded names inside it, or shows that it cannot work.
        let trials: Vec<TriedMeaning> = fitting.iter().map(|meaning| self.try_meaning(meaning, wanted)).collect();
        let mut left = shortlist(lattice, &trials, |trial| &trial.meaning, wanted);
        prefer(&mut left, |trial| !trial.meaning.loses_ties);
        match left[..] {
            [] => self.resolve(&fitting[0].draft, wanted),
            [only] => {
                self.findings.warnings.extend(only.warnings.iter().cloned());
                self.findings.mentions.extend(&only.mentions);
                self.adopt(&only.meaning, wanted)
            }
            [first, ..] if are_equally_empty(&left) => {
                self.findings
                    .warnings
                    .push(Report::new(span, format!("this is always empty, whichever `{name}` is meant")));
                Term::empty_relation(first.meaning.draft.ty.products()[0].len(), span)
            }
            _ => {
                let error = Report::new(span, format!("`{name}` is ambiguous here"))
                    .note(format!("choose one with `Sig <: {name}`, `this/{name}` or `alias/{name}`"));
                self.findings.errors.push(list_meanings(self.view, error, left.iter().map(|trial| &trial.meaning)));
                Term::invalid(span)
            }
        }
    }

    fn adopt(&mut self, meaning: &Meaning, wanted: &Type) -> Term {
        self.findings.mentions.extend(meaning.mention);
        self.resolve(&meaning.draft, wanted)
    }

    /// Resolves a meaning without reporting anything but a limit that it passes.
    fn try_meaning(&mut self, meaning: &Meaning, wanted: &Type) -> TriedMeaning {
        let earlier_errors = self.findings.errors.len();
        let earlier_warnings = self.findings.warnings.len();
        let earlier_mentions = self.findings.mentions.len();
        self.budget.spend(1);
        let was_repeated = std::mem::replace(&mut self.is_repeated, true);
        let term = self.resolve(&meaning.draft, wanted);
        self.is_repeated = was_repeated;
        if !self.budget.is_exhausted() {
            self.findings.errors.truncate(earlier_errors);
        }
        TriedMeaning {
            meaning: Meaning { draft: Draft::done(term), ..meaning.clone() },
            warnings: self.findings.warnings.split_off(earlier_warnings),
            mentions: self.findings.mentions.split_off(earlier_mentions),
        }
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
                    Item::Function(function) if likely.is_empty() => self.view.advice_on_function(function),
                    _ if self.view.files.snippet(span).contains('@') => None,
                    _ => self.view.advice_on_field(name),
                };
                self.findings.errors.push(list_meanings(self.view, error, meanings.iter()).notes(advice));
            }
        }
        Term::invalid(span)
    }
}

/// The candidates that overlap what is wanted, else those of a wanted arity; and of these the least far-fetched.
fn shortlist<'c, T>(lattice: &Lattice, candidates: &'c [T], meaning: fn(&T) -> &Meaning, wanted: &Type) -> Vec<&'c T> {
    let mut fitting: Vec<&T> =
        candidates.iter().filter(|each| lattice.is_wanted(&meaning(each).draft.ty, wanted)).collect();
    if fitting.is_empty() {
        fitting.extend(candidates.iter().filter(|each| meaning(each).draft.ty.shares_arity(wanted)));
    }
    prefer(&mut fitting, |each| !meaning(each).is_far_fetched);
    fitting
}

/// Keeps only the preferred candidates, if there are any.
fn prefer<T>(candidates: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if candidates.iter().any(&is_preferred) {
        candidates.retain(is_preferred);
    }
}

/// Whether all have one and the same type without tuples, so that the choice cannot matter.
fn are_equally_empty(trials: &[&TriedMeaning]) -> bool {
    let first = &trials[0].meaning.draft.ty;
    !first.is_formula() && !first.has_tuples() && trials.iter().all(|trial| trial.meaning.draft.ty == *first)
}

fn list_meanings<'m>(view: View, error: Report, meanings: impl Iterator<Item = &'m Meaning>) -> Report {
    meanings.take(MEANINGS_SHOWN).fold(error, |error, Meaning { draft, item, .. }| {
        let (description, declared_at) = describe_item(view.program, *item);
        let fault = match &draft.shape {
            Shape::Misfit(fault) => Some(Report::clone(fault)),
            Shape::Call(function, arguments) if draft.ty.is_invalid() => {
                view.call_fault(*function, arguments, draft.span)
            }
            _ => None,
        };
        let text = match fault {
            Some(fault) => format!("with {description}, {}", fault.message()),
            None if draft.ty.is_invalid() => format!("{description} does not apply"),
            None => format!("with {description} it is {}", view.program.show(&draft.ty)),
        };
        match declared_at {
            Some(span) if !view.files.is_bundled(span.file) => error.label(span, text),
            Some(span) => error.note(format!("{text} (from {})", view.files.path(span.file).display())),
            None => error.note(text),
        }
    })
}

/// An item as messages name it, and where it is declared.
fn describe_item(program: &Program, item: Item) -> (String, Option<Span>) {
    match item {
        Item::Sig(id) if id != SigId::NONE => {
            let sig = program.sig(id);
            (format!("the sig `{}`", sig.name), Some(sig.span))
        }
        Item::Field(id) => {
            let field = program.field(id);
            (format!("the field `{} <: {}`", program.sig(field.owner).name, field.name), Some(field.span))
        }
        Item::Function(id) => {
            let function = program.function(id);
            let keyword = if function.result.is_some() { "fun" } else { "pred" };
            (format!("the {keyword} `{}`", function.name), Some(function.span))
        }
        _ => ("`none`".to_owned(), None),
    }
}
