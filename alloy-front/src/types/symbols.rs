//! The index of a model's names: where each is declared and where it is used.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::TypeChecker;
use super::findings::Mention;
use super::lattice::Type;
use super::mentions::{Locator, module_parameters};
use super::paragraphs;
use super::program::Program;
use crate::ids::ModuleId;
use crate::modules::{Item, Modules, Namespaces};
use crate::source::{Files, Location, Span};
use crate::syntax::ast::{self, Name, Parents};

/// What a [`Symbol`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A file that is opened.
    Module,
    /// A sig, an enum or a member of one.
    Sig,
    /// A field.
    Field,
    /// A pred or a fun.
    Function,
    /// A macro.
    Macro,
    /// A named fact.
    Fact,
    /// A named assertion.
    Assertion,
    /// A command of the root module. The commands come in the order of their indices.
    Command,
    /// A parameter of a module.
    ModuleParameter,
    /// A quantified variable, a `let` name, or a parameter of a pred, fun or macro.
    Variable,
}

/// One declaration in the text. A module that is opened with different arguments has its symbols once.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name, without qualifiers.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// The name in its declaration. For a command, its whole text; for a module without a name, its start.
    pub location: Location,
    /// The paragraph that declares it.
    pub paragraph: Location,
    /// Its declaration in one line, such as `sig File extends Entry` or `n: Node`. Types are the inferred ones.
    pub summary: String,
    /// Where it is mentioned, without any qualifiers. The body of a macro counts only if the macro is used.
    pub uses: Vec<Location>,
    /// The ways in which the root module can name it, such as `first` and `ord/first`.
    pub spellings: Vec<String>,
}

/// Checks as much of a model as its errors allow, and lists its symbols.
pub(crate) fn symbols(modules: &Modules, names: Namespaces, files: &Files) -> Vec<Symbol> {
    let TypeChecker { names, program, findings, .. } = paragraphs::check_all(modules, names, files);
    let locator = Locator { modules, files, program: &program };
    let mut index = Index { modules, files, symbols: BTreeMap::new() };
    for (module, tree) in modules.iter() {
        index.add_paragraphs(module, tree);
    }
    index.add_typed_names(&program);
    index.add_uses(&names, locator, findings.mentions);
    index.add_spellings(&names, locator);
    index.symbols.into_values().collect()
}

/// Where a mention of a module leads.
fn heading(tree: &ast::File) -> Span {
    tree.name.as_ref().map_or(tree.start, |name| name.span)
}

struct Index<'a> {
    modules: &'a Modules,
    files: &'a Files,
    /// By the place of the declaration.
    symbols: BTreeMap<Span, Symbol>,
}

impl Index<'_> {
    /// The first entry for a place stays.
    fn add(&mut self, span: Span, name: &str, kind: SymbolKind, summary: String) {
        let files = self.files;
        let paragraphs = &self.modules.tree_of_file(span.file).paragraphs;
        let later = paragraphs.partition_point(|paragraph| paragraph.range().start <= span.range().start);
        let paragraph = later.checked_sub(1).map_or(span, |index| paragraphs[index].to(span));
        self.symbols.entry(span).or_insert_with(|| Symbol {
            name: name.to_owned(),
            kind,
            location: files.locate(span),
            paragraph: files.locate(paragraph),
            summary,
            uses: Vec::new(),
            spellings: Vec::new(),
        });
    }

    /// The text from the start of `from` to the start of `to`, on one line.
    fn text_between(&self, from: Span, to: Span) -> String {
        let text = &self.files.text(from.file)[from.range().start..to.range().start];
        let words: Vec<&str> = text.split_whitespace().collect();
        words.join(" ").trim_end_matches([' ', '=']).to_owned()
    }

    fn add_paragraphs(&mut self, module: ModuleId, tree: &ast::File) {
        if module != ModuleId::ROOT {
            let name = self.files.path(tree.start.file).file_stem().unwrap_or_default().to_string_lossy();
            let full_name = tree.name.as_ref().map_or(&*name, |name| &name.text);
            self.add(heading(tree), &name, SymbolKind::Module, format!("module {full_name}"));
        }
        for name in module_parameters(tree) {
            self.add(name.span, &name.text, SymbolKind::ModuleParameter, format!("module parameter {}", name.text));
        }
        for sig in &tree.sigs {
            for name in &sig.names {
                self.add(name.span, &name.text, SymbolKind::Sig, sig_summary(sig, name));
            }
        }
        for ast::Function { name, result, body, parameters, .. } in &tree.functions {
            let keyword = if result.is_some() { "fun" } else { "pred" };
            let start = parameters.first().map_or(name.span, |first| first.names[0].span.to(name.span));
            let summary = format!("{keyword} {}", self.text_between(start, body.span));
            self.add(name.span, &name.text, SymbolKind::Function, summary);
        }
        for ast::Macro { name, parameters, body } in &tree.macros {
            let summary = format!("let {}", self.text_between(name.span, body.span));
            self.add(name.span, &name.text, SymbolKind::Macro, summary);
            for name in parameters {
                self.add(name.span, &name.text, SymbolKind::Variable, name.text.to_string());
            }
        }
        for name in &tree.fact_names {
            self.add(name.span, &name.text, SymbolKind::Fact, format!("fact {}", name.text));
        }
        for name in tree.assertions.iter().filter_map(|assertion| assertion.name.as_ref()) {
            self.add(name.span, &name.text, SymbolKind::Assertion, format!("assert {}", name.text));
        }
        if module != ModuleId::ROOT {
            return;
        }
        for (index, chain) in tree.commands.iter().enumerate() {
            let (Some(first), Some(last)) = (chain.first(), chain.last()) else { continue };
            let name = last.kind.command_name(last.label.as_ref().map(|label| &*label.text), index);
            self.add(first.span.to(last.span), &name, SymbolKind::Command, format!("{} {name}", last.kind.keyword()));
        }
    }

    fn add_typed_names(&mut self, program: &Program) {
        let typed = |name: &str, ty: &Type| {
            if ty.is_relation() { format!("{name}: {}", program.products(ty)) } else { name.to_owned() }
        };
        for field in program.fields.iter().filter(|field| !field.is_meta) {
            let qualifier = if field.is_var { "var " } else { "" };
            let summary = format!("{qualifier}{}", typed(&field.name, &program.field_types[field.id.index()]));
            self.add(field.span, &field.name, SymbolKind::Field, summary);
        }
        for variable in program.variables.iter().filter(|variable| &*variable.name != "this") {
            self.add(variable.span, &variable.name, SymbolKind::Variable, typed(&variable.name, &variable.ty));
        }
    }

    fn add_uses(&mut self, names: &Namespaces, locator: Locator, in_expressions: Vec<Mention>) {
        let mut mentions = BTreeSet::from_iter(in_expressions);
        for (module, tree) in self.modules.iter() {
            mentions.extend(locator.mentions_in_headings(names, module, tree));
            for open in names.opens(module) {
                if tree.opens.iter().any(|each| each.is_written && each.path.span == open.path) {
                    mentions.insert(Mention { span: open.path, declaration: heading(self.modules.tree(open.module)) });
                }
            }
        }
        for Mention { span, declaration } in mentions {
            // `this` means its sig, and an enum implies mentions of itself.
            let is_written = span != declaration && self.files.snippet(span) != "this";
            if is_written && let Some(symbol) = self.symbols.get_mut(&declaration) {
                symbol.uses.push(self.files.locate(span));
            }
        }
    }

    fn add_spellings(&mut self, names: &Namespaces, locator: Locator) {
        let prefixes = names.prefixes();
        let mut spellings = BTreeSet::new();
        // Each name is looked up once, however many items share it.
        let mut meanings: FxHashMap<String, FxHashSet<(ModuleId, Item)>> = FxHashMap::default();
        for (module, name, item) in names.entries() {
            let qualified = format!("{}{name}", prefixes[module.index()]);
            let Some(declaration) = locator.declaration(module, item) else { continue };
            for text in [name.to_owned(), qualified] {
                let look_up = |text: &String| names.lookup(ModuleId::ROOT, text, |_| true).into_iter().collect();
                if meanings.entry(text.clone()).or_insert_with_key(look_up).contains(&(module, item)) {
                    spellings.insert((declaration, text));
                }
            }
        }
        for open in names.opens(ModuleId::ROOT) {
            spellings.insert((heading(self.modules.tree(open.module)), open.alias.to_string()));
        }
        for (declaration, text) in spellings {
            // Made-up aliases such as `open$3` are not for people to write.
            if !text.contains('$')
                && let Some(symbol) = self.symbols.get_mut(&declaration)
            {
                symbol.spellings.push(text);
            }
        }
    }
}

fn sig_summary(sig: &ast::Sig, name: &Name) -> String {
    let ast::Qualifiers { multiplicity, is_abstract, is_private, is_var, is_enum } = sig.qualifiers;
    if is_enum {
        return format!("enum {}", name.text);
    }
    let flags = [(is_private, "private "), (is_var, "var "), (is_abstract, "abstract ")];
    let flags: String = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, word)| *word).collect();
    let multiplicity = match multiplicity {
        Some(ast::SigMultiplicity::One) => "one ",
        Some(ast::SigMultiplicity::Lone) => "lone ",
        Some(ast::SigMultiplicity::Some) => "some ",
        None => "",
    };
    let union = |names: &[Name]| names.iter().map(|name| &*name.text).collect::<Vec<_>>().join(" + ");
    let parents = match &sig.parents {
        Parents::None => String::new(),
        Parents::Extends(parent) => format!(" extends {}", parent.text),
        Parents::In(parents) => format!(" in {}", union(parents)),
        Parents::Equals(parents) => format!(" = {}", union(parents)),
    };
    format!("{flags}{multiplicity}sig {}{parents}", name.text)
}
