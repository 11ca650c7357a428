//! From a typed program and the scopes of one command to a problem in relational logic.
//!
//! The [`builder`] collects bounds and constraints, [`relations`] knows what stands for each sig and field, and the
//! [`lowerer`] walks terms. Each step of [`lower`] borrows those of the three that it needs.

mod builder;
mod call_stack;
mod calls;
mod carry_over;
mod constraints;
mod fields;
mod formulas;
mod given;
mod lowered;
mod lowerer;
mod multiplicities;
mod number_notes;
mod numbering;
mod numbers;
mod operators;
mod options;
mod orders;
mod quantifiers;
mod relations;
mod sigs;
mod skolems;
mod snippet;
mod value;

pub use builder::Role;
pub use lowered::Lowered;
pub(crate) use lowered::Stage;
pub use options::LowerOptions;
pub use skolems::skolems;
pub(crate) use snippet::{OutsideNames, lower_snippet};
pub use snippet::{Snippet, SnippetTerm};

use std::sync::Arc;

use kodkod_core::Instance;

use crate::diagnostic::{Severity, publish_all};
use crate::scopes::Scopes;
use crate::source::Files;
use crate::types::{Goal, Program};
use builder::{Outcome, ProblemBuilder};
use lowerer::Lowerer;
use relations::Relations;
use value::TermValue;

/// Lowers one stage of a command. With `earlier`, its instances must extend that one.
pub(crate) fn lower(
    program: &Arc<Program>,
    files: &Files,
    goal: &Goal,
    scopes: &Arc<Scopes>,
    stage: Stage,
    earlier: Option<(&Lowered, &Instance)>,
) -> Outcome<Lowered> {
    let mut builder = ProblemBuilder::new(goal, scopes, &stage.options);
    let mut relations = Relations::new(program, scopes);
    sigs::declare(program, scopes, &mut relations, &mut builder)?;

    let mut lowerer = Lowerer::new(files, goal, relations, builder, stage.options.unrolls);
    fields::declare(&mut lowerer)?;
    given::tell_named_atoms_apart(scopes, &mut lowerer.builder)?;
    for (variable, atom) in given::named_in_constraints(program, scopes, &mut lowerer.builder)? {
        lowerer.variables.insert(variable, TermValue::Relation(atom));
    }
    given::require_lists(files, &lowerer.relations, &mut lowerer.builder)?;

    lowerer.builder.role = Role::Fact;
    constraints::require_facts(&mut lowerer)?;

    lowerer.builder.role = Role::Goal;
    constraints::require_goal(&mut lowerer, goal, stage.options.itemise)?;

    let Lowerer { relations, mut builder, orders, numbers, .. } = lowerer;
    let orders = orders.settle(files, &relations, &mut builder)?;
    if let Some((lowered, instance)) = earlier {
        carry_over::require(lowered, instance, &relations, &mut builder)?;
    }
    Ok(Lowered {
        problem: builder.problem,
        roles: builder.roles,
        origins: builder.origins.into_iter().map(|span| files.locate(span)).collect(),
        sigs: relations.sigs,
        fields: relations.fields,
        orders,
        warnings: publish_all(builder.warnings, Severity::Warning, files),
        numbers,
        scopes: Arc::clone(scopes),
        program: Arc::clone(program),
        stage,
    })
}
