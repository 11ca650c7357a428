//! From modules to a typed program: every name resolved, every macro expanded.

mod commands;
mod expression;
mod fields;
mod functions;
mod lattice;
mod lints;
mod mentions;
mod meta;
mod orderings;
mod program;
mod schema;
mod sig_index;
mod sigs;
mod snippet;
mod symbols;
mod term;

pub(crate) use lattice::Type;
pub use orderings::Ordering;
pub(crate) use program::{FieldDecl, Function, Goal, Program, Target, reachable};
pub use schema::{Field, Sig};
pub(crate) use snippet::{AtomsNamed, Environment, Outside, SnippetChecker};
pub(crate) use symbols::symbols;
pub use symbols::{Symbol, SymbolKind};
pub(crate) use term::{Binder, Decl, Kind, Term};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Failure, Report};
use crate::ids::{ModuleId, SigId};
use crate::limits;
use crate::modules::{Item, Modules, Namespaces};
use crate::source::{Files, Span};
use crate::syntax::ast::Name;
use expression::{Context, Crowds, RunOn};
use mentions::Mention;

/// Checks a whole model, and returns it with its warnings.
pub(crate) fn check(
    modules: Modules,
    names: Namespaces,
    files: &Files,
) -> Result<(Program, Environment, Vec<Report>), Failure> {
    let mut checker = Checker::new(&modules, names, files);
    checker.check_all();
    checker.settle_errors();
    let Checker { mut program, errors, mut warnings, unknown_names, names, sig_types, field_types, meta_roots, .. } =
        checker;
    if !errors.is_empty() {
        return Err(Failure { errors, is_syntactic: false, unknown_names });
    }
    warnings.retain(|warning| warning.span().is_some_and(|span| !files.is_bundled(span.file)));
    warnings.sort_by_key(Report::span);
    program.orderings = orderings::find(&program, &modules);
    Ok((program, Environment { modules, names, sig_types, field_types, meta_roots }, warnings))
}

/// The state of checking. Each file of this folder adds the methods for one kind of paragraph.
struct Checker<'a> {
    modules: &'a Modules,
    files: &'a Files,
    names: Namespaces,
    program: Program,
    sig_types: Vec<Type>,
    field_types: Vec<Type>,
    /// `sig$` and `field$`, if the model has meta sigs.
    meta_roots: Vec<SigId>,
    context: Context<'a>,
    crowds: Crowds,
    /// For each variable, whether anything has mentioned it.
    is_used: Vec<bool>,
    /// The levels of nesting around the expression being checked.
    depth: usize,
    /// The work done on expressions that are checked more than once.
    expanded: usize,
    errors: Vec<Report>,
    warnings: Vec<Report>,
    unknown_names: Vec<Box<str>>,
    mentions: Vec<Mention>,
    run_ons: Vec<RunOn>,
    /// The binders whose bodies were copied for each meta atom.
    meta_binders: FxHashSet<Span>,
    outside: Outside<'a>,
    atoms_named: AtomsNamed<'a>,
    /// Whether the text is from outside the model, and so may hold printed values.
    reads_values: bool,
}

impl<'a> Checker<'a> {
    fn new(modules: &'a Modules, names: Namespaces, files: &'a Files) -> Self {
        Self {
            modules,
            files,
            names,
            program: Program::default(),
            sig_types: Vec::new(),
            field_types: Vec::new(),
            meta_roots: Vec::new(),
            context: Context::new(ModuleId::ROOT),
            crowds: Crowds::default(),
            is_used: Vec::new(),
            depth: 0,
            expanded: 0,
            errors: Vec::new(),
            warnings: modules.iter().flat_map(|(_, tree)| tree.warnings.clone()).collect(),
            unknown_names: Vec::new(),
            mentions: Vec::new(),
            run_ons: Vec::new(),
            meta_binders: FxHashSet::default(),
            outside: &|_| None,
            atoms_named: &|_| Vec::new(),
            reads_values: false,
        }
    }

    /// Each step may mention only what the steps before it declare.
    fn check_all(&mut self) {
        let parents_first = self.declare_sigs();
        if !self.errors.is_empty() {
            return;
        }
        self.declare_macros_and_assertions();
        self.check_fields(&parents_first, false);
        self.check_signatures();
        self.check_fields(&parents_first, true);
        self.reject_clashing_fields();
        if self.modules.iter().any(|(_, tree)| tree.mentions_meta) {
            self.declare_meta_sigs();
        }
        let errors_in_declarations = self.errors.len();
        self.check_bodies();
        self.check_sig_facts();
        self.check_facts();
        let assertions = self.check_assertions();
        self.check_commands(&assertions);
        self.errors[errors_in_declarations..].sort_by_key(Report::span);
        if self.errors.is_empty() {
            self.warnings.extend(lints::warnings(&self.program, &assertions, self.files, &self.meta_binders));
        }
    }

    /// Leaves the errors that are to be reported.
    fn settle_errors(&mut self) {
        self.errors.truncate(limits::ERRORS);
        self.merge_errors_of_run_ons();
    }

    /// Whether further errors would go unreported, so that no time should go into finding advice for them.
    fn has_enough_errors(&self) -> bool {
        self.errors.len() >= limits::ERRORS
    }

    fn declare_macros_and_assertions(&mut self) {
        for (module, tree) in self.modules.iter() {
            // Alloy ignores `private` on a macro.
            let macros = tree.macros.iter().enumerate().map(|(index, each)| (&each.name, Item::Macro(index)));
            self.declare_once(module, "macro", macros);
            let assertions = tree.assertions.iter().enumerate();
            let named = assertions.filter_map(|(index, each)| Some((each.name.as_ref()?, Item::Assertion(index))));
            self.declare_once(module, "assertion", named);
            for definition in &tree.macros {
                self.reject_duplicates("parameter", &definition.parameters);
            }
        }
    }

    fn declare_once<'n>(
        &mut self,
        module: ModuleId,
        kind: &str,
        items: impl Iterator<Item = (&'n Name, Item)> + Clone,
    ) {
        self.reject_duplicates(kind, items.clone().map(|(name, _)| name));
        for (name, item) in items {
            self.names.declare(module, &name.text, item, false);
        }
    }

    fn reject_duplicates<'n>(&mut self, kind: &str, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(earlier) = seen.insert(&name.text, name.span) {
                self.errors.push(Report::duplicate(kind, &name.text, name.span, earlier));
            }
        }
    }

    fn check_facts(&mut self) {
        for (module, tree) in self.modules.iter() {
            for fact in &tree.facts {
                self.context = Context::new(module);
                let fact = self.formula(fact);
                self.program.facts.push(fact);
            }
        }
    }
}
