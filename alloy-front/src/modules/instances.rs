//! Follows the opens from the root file, and makes one instance for each file and list of arguments.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library;
use super::namespaces::{Item, Namespaces, Opened};
use super::parsed::{DeclaredSig, ModuleInstance, Modules};
use super::reader::ModuleReader;
use crate::diagnostic::{Failure, Report, counted};
use crate::ids::{FunctionId, ModuleId, SigId};
use crate::limits;
use crate::source::{FileId, Files, Sources, Span};
use crate::syntax::ast::{Name, Open};
use crate::syntax::{self, Dialect};

/// Reads and parses the root file and all that it opens. The namespaces hold only sigs, preds and funs so far.
///
/// With a failure come the modules as far as they could be read, which is none if the root could not.
pub(crate) fn load(
    path: &Path,
    sources: &dyn Sources,
    dialect: Dialect,
    files: &mut Files,
) -> (Modules, Namespaces, Option<Failure>) {
    let mut loader = ModuleLoader {
        reader: ModuleReader::new(files, sources, dialect),
        dialect,
        modules: Modules::default(),
        namespaces: Namespaces::default(),
        known: FxHashMap::default(),
        size: 0,
        syntax_errors: Vec::new(),
        opening: Vec::new(),
        errors: Vec::new(),
    };
    match loader.reader.root(path) {
        Ok(root) => {
            loader.parse(root);
            loader.instantiate(root, None);
        }
        Err(error) => loader.errors.push(error),
    }
    // Other errors may follow from the paragraphs that did not parse.
    let is_syntactic = !loader.syntax_errors.is_empty();
    let mut errors = if is_syntactic { loader.syntax_errors } else { loader.errors };
    errors.truncate(limits::ERRORS);
    let failure = (!errors.is_empty()).then_some(Failure { errors, is_syntactic, unknown_names: Vec::new() });
    (loader.modules, loader.namespaces, failure)
}

struct ModuleLoader<'a> {
    reader: ModuleReader<'a>,
    dialect: Dialect,
    modules: Modules,
    namespaces: Namespaces,
    known: FxHashMap<(FileId, Vec<Item>), ModuleId>,
    /// The tokens of all instances so far.
    size: usize,
    syntax_errors: Vec<Report>,
    /// The files whose opens are being followed, outermost first.
    opening: Vec<FileId>,
    errors: Vec<Report>,
}

impl ModuleLoader<'_> {
    fn parse(&mut self, file: FileId) {
        self.modules.trees.entry(file).or_insert_with(|| {
            let (tree, errors) = syntax::parse(self.reader.files, file, self.dialect);
            self.syntax_errors.extend(errors);
            tree
        });
    }

    /// `opened` holds the arguments and the place of the `open`. The root module has neither: its parameters become sigs.
    fn instantiate(&mut self, file: FileId, opened: Option<(&[Item], Span)>) -> ModuleId {
        let (arguments, opened_at) = opened.unzip();
        let module = self.namespaces.add_module();
        let tree = &self.modules.trees[&file];
        let calls_itself_integer = tree.name.as_ref().is_some_and(|name| *name.text == *library::INTEGER);
        let is_integer_library = calls_itself_integer && self.reader.files.is_bundled(file);
        self.modules.instances.push(ModuleInstance { file, is_integer_library });
        self.size += tree.size;

        let mut opens = tree.opens.clone();
        if !calls_itself_integer {
            opens.push(Open::implied(library::INTEGER, tree.start));
        }
        self.declare_sigs(module, arguments, opened_at);
        self.declare_functions(module, arguments);
        self.opening.push(file);
        limits::with_stack(|| self.follow_opens(module, file, opens));
        self.opening.pop();
        module
    }

    fn declare_sigs(&mut self, module: ModuleId, arguments: Option<&[Item]>, opened_at: Option<Span>) {
        let Modules { trees, instances, sigs, exact_sigs, .. } = &mut self.modules;
        let tree = &trees[&instances[module.index()].file];
        let mut first_uses = FxHashMap::default();
        let mut new_sig = |name: &Name, paragraph| {
            let id = SigId::new(SigId::BUILTIN.len() + sigs.len());
            sigs.push(DeclaredSig { id, module, name: name.clone(), paragraph });
            Item::Sig(id)
        };
        let mut declare = |name: &Name, item, is_private| match first_uses.insert(name.text.clone(), name.span) {
            Some(earlier) => self.errors.push(Report::duplicate("sig", &name.text, name.span, earlier)),
            None => self.namespaces.declare(module, &name.text, item, is_private),
        };
        for (index, parameter) in tree.parameters.iter().enumerate() {
            let item = arguments.map_or_else(|| new_sig(&parameter.name, None), |arguments| arguments[index]);
            declare(&parameter.name, item, true);
            if parameter.is_exact
                && let Item::Sig(sig) = item
            {
                exact_sigs.push((sig, opened_at.unwrap_or(parameter.name.span)));
            }
        }
        for (index, sig) in tree.sigs.iter().enumerate() {
            for name in &sig.names {
                declare(name, new_sig(name, Some(index)), sig.qualifiers.is_private);
            }
        }
    }

    fn declare_functions(&mut self, module: ModuleId, arguments: Option<&[Item]>) {
        let Modules { trees, instances, functions, .. } = &mut self.modules;
        let tree = &trees[&instances[module.index()].file];
        for (index, name) in tree.function_parameters.iter().enumerate() {
            match arguments {
                Some(arguments) => {
                    self.namespaces.declare(module, &name.text, arguments[tree.parameters.len() + index], true)
                }
                None => {
                    self.errors.push(Report::new(name.span, "a module that takes preds or funs can only be opened"))
                }
            }
        }
        for (index, function) in tree.functions.iter().enumerate() {
            let item = Item::Function(FunctionId::new(functions.len()));
            self.namespaces.declare(module, &function.name.text, item, function.is_private);
            functions.push((module, index));
        }
    }

    /// An argument may be a sig of a module that a later line opens, so the opens are retried while any succeeds.
    fn follow_opens(&mut self, module: ModuleId, file: FileId, opens: Vec<Open>) {
        let errors_before = self.errors.len();
        if errors_before >= limits::ERRORS {
            return;
        }
        let mut pending = Vec::new();
        for (alias, open) in aliases(&opens).into_iter().zip(opens) {
            match self.target(module, file, &open) {
                Ok(target) => pending.push((target, alias, open)),
                Err(error) => self.errors.push(error),
            }
        }
        loop {
            let waiting = pending.len();
            let mut unresolved = Vec::new();
            pending.retain(|(target, alias, open)| match self.arguments(module, *target, open) {
                Ok(arguments) => {
                    let outcome = self.open(module, *target, open, alias, arguments);
                    self.errors.extend(outcome.err());
                    false
                }
                Err(error) => {
                    unresolved.push(error);
                    true
                }
            });
            if pending.len() == waiting {
                // After a failed open, a missing argument is most likely something of that module's.
                if self.errors.len() == errors_before {
                    self.errors.extend(unresolved);
                }
                return;
            }
        }
    }

    /// The file that an open means.
    fn target(&mut self, from: ModuleId, opener: FileId, open: &Open) -> Result<FileId, Report> {
        let own_name = self.modules.tree(from).name.as_ref().map_or("", |name| &name.text);
        let file = self.reader.find(opener, own_name, &open.path)?;
        self.parse(file);
        let path = &open.path.text;
        let tree = &self.modules.trees[&file];
        let parameters = tree.parameters.len() + tree.function_parameters.len();
        let fault = if self.opening.contains(&file) {
            format!("`{path}` opens itself, directly or through other modules")
        } else if self.opening.len() >= limits::IMPORT_DEPTH {
            format!("modules open each other deeper than the limit of {} levels", limits::IMPORT_DEPTH)
        } else if parameters != open.arguments.len() {
            format!("`{path}` takes {}, but is given {}", counted(parameters, "argument"), open.arguments.len())
        } else {
            return Ok(file);
        };
        Err(Report::new(open.path.span, fault))
    }

    fn arguments(&self, from: ModuleId, target: FileId, open: &Open) -> Result<Vec<Item>, Report> {
        let (sigs, functions) = open.arguments.split_at(self.modules.trees[&target].parameters.len());
        let sigs = sigs.iter().map(|name| match self.namespaces.sig(from, name)? {
            SigId::NONE => Err(Report::new(name.span, "`none` cannot be the argument of a module")),
            sig => Ok(Item::Sig(sig)),
        });
        sigs.chain(functions.iter().map(|name| self.namespaces.function(from, name).map(Item::Function))).collect()
    }

    fn open(
        &mut self,
        from: ModuleId,
        file: FileId,
        open: &Open,
        alias: &str,
        arguments: Vec<Item>,
    ) -> Result<(), Report> {
        let key = (file, arguments.clone());
        let module = match self.known.get(&key) {
            Some(known) => *known,
            None => {
                self.make_room(file, open.path.span)?;
                self.instantiate(file, Some((&arguments, open.path.span)))
            }
        };
        self.known.insert(key, module);
        if let Some(written) = &open.alias
            && let Some(other) = self.namespaces.aliased(from, alias)
            && other.module != module
        {
            return Err(Report::new(written.span, format!("the alias `{alias}` already names another module")));
        }
        let opened = Opened { alias: alias.into(), module, is_private: open.is_private, path: open.path.span };
        self.namespaces.open(from, opened);
        Ok(())
    }

    /// Fails if one more instance of `file` would pass a limit.
    fn make_room(&self, file: FileId, opened_at: Span) -> Result<(), Report> {
        let fault = if self.modules.instances.len() >= limits::MODULES {
            format!("the model has more instances of modules than the limit of {}", limits::MODULES)
        } else if self.size + self.modules.trees[&file].size > limits::TOKENS {
            limits::too_many_tokens()
        } else {
            return Ok(());
        };
        Err(Report::new(opened_at, fault).note("a module is copied for each list of arguments that it is opened with"))
    }
}

/// The alias of each open: the written one, else the last segment of its path if that is free, else one made up.
fn aliases(opens: &[Open]) -> Vec<Box<str>> {
    // `open m` takes the alias `m` as if it were written.
    let written = |open: &Open| {
        let is_bare = open.arguments.is_empty() && !open.path.text.contains('/');
        open.alias.as_ref().or(is_bare.then_some(&open.path)).map(|name| name.text.clone())
    };
    let mut taken: FxHashSet<Box<str>> = opens.iter().filter_map(written).collect();
    let alias = |(index, open): (usize, &Open)| {
        written(open).unwrap_or_else(|| {
            let segment = open.path.last_segment();
            // Instance files carry these aliases. Alloy counts from 1, and its first open is `util/integer`.
            if taken.insert(segment.into()) { segment.into() } else { format!("open${}", index + 2).into() }
        })
    };
    opens.iter().enumerate().map(alias).collect()
}
