//! The syntax trees of a model, and where each declaration lies in them.

use rustc_hash::FxHashMap;

use crate::ids::{FunctionId, ModuleId, SigId};
use crate::source::{FileId, Span};
use crate::syntax::ast;

/// The parsed files of a model, and their instances.
#[derive(Default)]
pub(crate) struct Modules {
    pub(super) trees: FxHashMap<FileId, ast::File>,
    /// Indexed by [`ModuleId`].
    pub(super) instances: Vec<ModuleInstance>,
    /// In the order of their ids, which follow those of the built-in sigs.
    pub sigs: Vec<DeclaredSig>,
    /// By id: the module of each pred and fun, and its place in that module's file.
    pub(super) functions: Vec<(ModuleId, usize)>,
    /// The sigs passed for an `exactly` parameter, and where.
    pub exact_sigs: Vec<(SigId, Span)>,
}

/// A file, as opened with one list of arguments.
pub(super) struct ModuleInstance {
    pub(super) file: FileId,
    pub(super) is_integer_library: bool,
}

pub(crate) struct DeclaredSig {
    pub id: SigId,
    pub module: ModuleId,
    pub name: ast::Name,
    /// Its place among the sigs of its file. A parameter of the root module has none.
    pub(super) paragraph: Option<usize>,
}

impl Modules {
    pub(crate) fn iter(&self) -> impl Iterator<Item = (ModuleId, &ast::File)> {
        (0..self.instances.len()).map(ModuleId::new).map(|module| (module, self.tree(module)))
    }

    pub(crate) fn tree(&self, module: ModuleId) -> &ast::File {
        self.tree_of_file(self.instances[module.index()].file)
    }

    pub(crate) fn tree_of_file(&self, file: FileId) -> &ast::File {
        &self.trees[&file]
    }

    /// The preds and funs, in the order of their ids.
    pub(crate) fn functions(&self) -> impl Iterator<Item = (ModuleId, &ast::Function)> {
        (0..self.functions.len()).map(|index| self.function(FunctionId::new(index)))
    }

    pub(crate) fn function(&self, id: FunctionId) -> (ModuleId, &ast::Function) {
        let (module, index) = self.functions[id.index()];
        (module, &self.tree(module).functions[index])
    }

    /// Whether it is the bundled `util/integer`, whose names lose ties.
    pub(crate) fn is_integer_library(&self, module: ModuleId) -> bool {
        self.instances[module.index()].is_integer_library
    }

    pub(crate) fn paragraph(&self, sig: &DeclaredSig) -> Option<&ast::Sig> {
        sig.paragraph.map(|index| &self.tree(sig.module).sigs[index])
    }

    /// The declaration of a sig that is neither built in nor meta.
    pub(crate) fn declared(&self, sig: SigId) -> Option<&DeclaredSig> {
        self.sigs.get(sig.index().checked_sub(SigId::BUILTIN.len())?)
    }
}
