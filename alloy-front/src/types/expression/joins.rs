//! Joins and calls, which look alike: `a.p[b]` passes `a` and `b` if `p` still lacks arguments, and joins otherwise.

use super::draft::{Draft, Meaning, Shape};
use super::drafter::Drafter;
use crate::ids::SigId;
use crate::source::Span;
use crate::syntax::Op;
use crate::types::lattice::Type;
use crate::types::term::Kind;

impl Drafter<'_, '_> {
    pub(super) fn join(&mut self, left: &Draft, right: &Draft, span: Span) -> Draft {
        match &right.shape {
            Shape::Macro(partial) => self.pass_to_macro(partial, left, span),
            Shape::Let(bindings, body) if bindings.is_macro && (body.awaits_arguments() || is_choice(body)) => {
                let body = self.join(left, body, span);
                Draft::within(bindings.clone(), body, span)
            }
            _ if left.ty.is_invalid() => left.clone(),
            Shape::Overloaded(used) => self.join(left, &self.view().overloads_after(&left.ty, used), span),
            Shape::Choice(name, meanings) => {
                let joined =
                    |meaning: &Meaning| Meaning { draft: self.join(left, &meaning.draft, span), ..meaning.clone() };
                let meanings = meanings.iter().map(joined).collect();
                Draft::choice(&self.program.lattice, name, meanings, span)
            }
            Shape::Call(function, arguments) if arguments.len() < self.program.function(*function).parameters.len() => {
                self.view().call(*function, arguments.iter().chain([left]).cloned().collect(), span)
            }
            Shape::Operator(op @ (Op::Closure | Op::ReflexiveClosure), steps) => {
                let paths = match &steps[0].shape {
                    Shape::Overloaded(used) => {
                        self.view().operator(*op, vec![self.view().overloads_beyond(&left.ty, used)], right.span)
                    }
                    _ => right.clone(),
                };
                self.view().operator(Op::Join, vec![left.clone(), paths], span)
            }
            // `Int[e]` is a cast from older versions of the language.
            Shape::Done(term) if matches!(term.kind, Kind::Sig(SigId::INT)) && is_only_a_number(&left.ty) => {
                left.clone()
            }
            _ => self.view().operator(Op::Join, vec![left.clone(), right.clone()], span),
        }
    }
}

fn is_only_a_number(ty: &Type) -> bool {
    ty.has_numbers() && ty.products().iter().all(|product| product.len() == 1)
}

fn is_choice(draft: &Draft) -> bool {
    matches!(draft.shape, Shape::Choice(..) | Shape::Overloaded(_))
}
