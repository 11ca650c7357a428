//! Names that Unicode can spell in several ways.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::types::{Goal, Kind, Program, Target, Term};

/// The one form of all that print alike: `é` as one character, not as `e` and an accent.
pub(super) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { Cow::Borrowed(name) } else { Cow::Owned(name.nfc().collect()) }
}

/// Chooses one spelling for strings that print alike: that of the model, or else the first.
pub(super) struct Strings<'a> {
    literals: FxHashSet<&'a str>,
    by_composed_form: FxHashMap<Cow<'a, str>, &'a str>,
}

impl<'a> Strings<'a> {
    pub(super) fn new(program: &'a Program, goal: &'a Goal) -> Self {
        let mut roots: Vec<&Term> = program.standing_terms().collect();
        for function in &program.functions {
            roots.extend(function.decls.iter().map(|decl| &decl.bound).chain([&function.body]));
        }
        if let Target::Formula(formula) = &goal.target {
            roots.push(formula);
        }
        let mut strings = Self { literals: FxHashSet::default(), by_composed_form: FxHashMap::default() };
        for term in roots.into_iter().flat_map(Term::subterms) {
            if let Kind::String(text) = &term.kind {
                strings.literals.insert(text);
                strings.by_composed_form.entry(composed(text)).or_insert(text);
            }
        }
        strings
    }

    pub(super) fn spelling(&mut self, text: &'a str) -> &'a str {
        if self.literals.contains(text) { text } else { self.by_composed_form.entry(composed(text)).or_insert(text) }
    }
}
