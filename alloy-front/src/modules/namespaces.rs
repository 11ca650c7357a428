//! What each module declares, and which of it another module can name.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::library::advice_to_open;
use crate::diagnostic::Report;
use crate::ids::{FieldId, FunctionId, ModuleId, SigId};
use crate::source::Span;
use crate::syntax::ast::Name;

/// Something with a name. Macros and assertions are known by their place in their module's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Sig(SigId),
    Field(FieldId),
    Function(FunctionId),
    Macro(usize),
    Assertion(usize),
}

/// Items, each with the module that declares it.
pub(crate) type Items = SmallVec<[(ModuleId, Item); 2]>;

#[derive(Clone, Default)]
pub(crate) struct Namespaces {
    modules: Vec<Namespace>,
    /// The modules that declare each name, so that a lookup need not ask all that are open.
    declarers: FxHashMap<Box<str>, SmallVec<[ModuleId; 2]>>,
    macro_names: FxHashSet<Box<str>>,
}

#[derive(Clone, Default)]
struct Namespace {
    entries: FxHashMap<Box<str>, SmallVec<[NamespaceEntry; 1]>>,
    opens: Vec<Opened>,
    /// The place among the opens of the first with each alias.
    aliases: FxHashMap<Box<str>, usize>,
    /// The module itself, those that it opens, and those that they open visibly.
    nameable: IndexSet<ModuleId, FxBuildHasher>,
}

#[derive(Clone)]
struct NamespaceEntry {
    item: Item,
    is_private: bool,
}

#[derive(Clone)]
pub(crate) struct Opened {
    pub alias: Box<str>,
    pub module: ModuleId,
    pub is_private: bool,
    pub path: Span,
}

impl Namespaces {
    pub(super) fn add_module(&mut self) -> ModuleId {
        let module = ModuleId::new(self.modules.len());
        self.modules.push(Namespace { nameable: IndexSet::from_iter([module]), ..Namespace::default() });
        module
    }

    pub(crate) fn declare(&mut self, module: ModuleId, name: &str, item: Item, is_private: bool) {
        let entries = self.modules[module.index()].entries.entry(name.into()).or_default();
        if entries.is_empty() {
            self.declarers.entry(name.into()).or_default().push(module);
        }
        entries.push(NamespaceEntry { item, is_private });
        if matches!(item, Item::Macro(_)) {
            self.macro_names.insert(name.into());
        }
    }

    /// Whether any module has a macro of this name, whatever its qualifiers.
    pub(crate) fn may_be_macro(&self, name: &str) -> bool {
        self.macro_names.contains(name.rsplit('/').next().unwrap_or(name))
    }

    /// The opened module must be complete, so that all it leads to is known.
    pub(super) fn open(&mut self, module: ModuleId, opened: Opened) {
        let mut nameable = std::mem::take(&mut self.modules[module.index()].nameable);
        let mut pending = vec![opened.module];
        while let Some(next) = pending.pop() {
            if nameable.insert(next) {
                let visible = self.opens(next).iter().filter(|open| !open.is_private);
                pending.extend(visible.map(|open| open.module));
            }
        }
        let namespace = &mut self.modules[module.index()];
        namespace.nameable = nameable;
        namespace.aliases.entry(opened.alias.clone()).or_insert(namespace.opens.len());
        namespace.opens.push(opened);
    }

    pub(crate) fn opens(&self, module: ModuleId) -> &[Opened] {
        &self.modules[module.index()].opens
    }

    pub(super) fn aliased(&self, module: ModuleId, alias: &str) -> Option<&Opened> {
        let namespace = &self.modules[module.index()];
        namespace.aliases.get(alias).map(|place| &namespace.opens[*place])
    }

    /// The `wanted` items that `name` can mean when it is written in `from`.
    pub(crate) fn lookup(&self, from: ModuleId, name: &str, wanted: impl Fn(Item) -> bool) -> Items {
        let search = |modules: &[ModuleId], name: &str| self.declared_in(modules, from, name, &wanted);
        let Some((qualifier, name)) = name.rsplit_once('/') else {
            return search(&self.nameable_with(from, name), name);
        };
        let Some(module) = self.follow(from, qualifier) else { return Items::new() };
        let own = search(&[module], name);
        if own.is_empty() { search(&self.nameable_with(module, name), name) } else { own }
    }

    /// The `wanted` items that `modules` declare as `name`, as far as `from` can see them.
    fn declared_in(&self, modules: &[ModuleId], from: ModuleId, name: &str, wanted: impl Fn(Item) -> bool) -> Items {
        let mut found = Items::new();
        for &module in modules {
            let Some(entries) = self.modules[module.index()].entries.get(name) else { continue };
            for &NamespaceEntry { item, is_private } in entries {
                let is_foreign = module != from;
                // A parameter of `from` may stand for something that is visible anyway.
                let may_be_parameter = is_foreign && matches!(item, Item::Sig(_) | Item::Function(_));
                let mut own = found.iter().take_while(|(owner, _)| *owner == from);
                let is_repeat = may_be_parameter && own.any(|(_, own)| *own == item);
                let is_hidden = is_foreign && is_private;
                if !is_hidden && !is_repeat && wanted(item) {
                    found.push((module, item));
                }
            }
        }
        found
    }

    /// In order, the modules that `from` can name, or at least those of them that declare `name`.
    fn nameable_with(&self, from: ModuleId, name: &str) -> SmallVec<[ModuleId; 4]> {
        let nameable = &self.modules[from.index()].nameable;
        let declarers = self.declarers.get(name).map_or(&[][..], |modules| modules);
        if nameable.len() <= declarers.len() {
            return nameable.iter().copied().collect();
        }
        let mut modules: SmallVec<_> = declarers.iter().copied().filter(|module| nameable.contains(module)).collect();
        modules.sort_unstable_by_key(|module| nameable.get_index_of(module));
        modules
    }

    /// The module at the end of a path of aliases.
    pub(crate) fn follow(&self, from: ModuleId, path: &str) -> Option<ModuleId> {
        path.split('/').filter(|alias| *alias != "this").try_fold(from, |module, alias| {
            self.aliased(module, alias).filter(|open| module == from || !open.is_private).map(|open| open.module)
        })
    }

    /// The one sig that `name` means.
    pub(crate) fn sig(&self, from: ModuleId, name: &Name) -> Result<SigId, Report> {
        if let Some(builtin) = SigId::builtin(&name.text) {
            return Ok(builtin);
        }
        let pick = |item| if let Item::Sig(sig) = item { Some(sig) } else { None };
        self.unique(from, name, "sig", pick).map(|(_, sig)| sig)
    }

    /// The one pred or fun that `name` means.
    pub(crate) fn function(&self, from: ModuleId, name: &Name) -> Result<FunctionId, Report> {
        let pick = |item| if let Item::Function(function) = item { Some(function) } else { None };
        self.unique(from, name, "pred or fun", pick).map(|(_, function)| function)
    }

    /// The one assertion that `name` means: its module, and its place there.
    pub(crate) fn assertion(&self, from: ModuleId, name: &Name) -> Result<(ModuleId, usize), Report> {
        self.unique(from, name, "assertion", |item| if let Item::Assertion(index) = item { Some(index) } else { None })
    }

    fn unique<T>(
        &self,
        from: ModuleId,
        name: &Name,
        kind: &str,
        pick: fn(Item) -> Option<T>,
    ) -> Result<(ModuleId, T), Report> {
        let wanted = |item| pick(item).is_some();
        let plain = name.text.strip_prefix("this/").unwrap_or(&name.text);
        let mut found =
            self.lookup(from, &name.text, wanted).into_iter().filter_map(|(module, item)| Some((module, pick(item)?)));
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            (None, _) => {
                let error = Report::new(name.span, format!("there is no {kind} named `{plain}`"));
                let is_undeclared = self.lookup(from, plain, |_| true).is_empty();
                let advice = if is_undeclared { advice_to_open(plain) } else { None };
                Err(error.suggest(plain, self.visible_names(from, wanted)).notes(advice))
            }
            _ => Err(Report::new(name.span, format!("more than one {kind} is named `{plain}`"))),
        }
    }

    /// The unqualified names of the `wanted` items, to suggest one.
    pub(crate) fn visible_names(&self, from: ModuleId, wanted: impl Fn(Item) -> bool) -> Vec<&str> {
        let mut names = Vec::new();
        for &module in &self.modules[from.index()].nameable {
            for (name, entries) in &self.modules[module.index()].entries {
                if entries.iter().any(|entry| wanted(entry.item) && (module == from || !entry.is_private)) {
                    names.push(&**name);
                }
            }
        }
        names
    }

    /// Every item under each of its names, with the module that has the name.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (ModuleId, &str, Item)> {
        self.modules.iter().enumerate().flat_map(|(index, namespace)| {
            let entries =
                namespace.entries.iter().flat_map(|(name, entries)| entries.iter().map(move |entry| (name, entry)));
            entries.map(move |(name, entry)| (ModuleId::new(index), &**name, entry.item))
        })
    }

    /// Whether a module other than `from` declares `name` but keeps it private.
    pub(crate) fn is_private_elsewhere(&self, from: ModuleId, name: &str) -> bool {
        let others = self.modules[from.index()].nameable.iter().filter(|module| **module != from);
        let entries = others.filter_map(|module| self.modules[module.index()].entries.get(name));
        entries.flatten().any(|entry| entry.is_private)
    }

    /// For each module, what goes before the names of its sigs: its shortest path of aliases, such as `graph/rel/`.
    pub(crate) fn prefixes(&self) -> Vec<String> {
        let mut prefixes = vec![None; self.modules.len()];
        let mut pending = VecDeque::from([(ModuleId::ROOT, String::new())]);
        while let Some((module, prefix)) = pending.pop_front() {
            if prefixes[module.index()].is_none() {
                let opens = self.modules[module.index()].opens.iter();
                pending.extend(opens.map(|open| (open.module, format!("{prefix}{}/", open.alias))));
                prefixes[module.index()] = Some(prefix);
            }
        }
        prefixes.into_iter().map(Option::unwrap_or_default).collect()
    }
}
