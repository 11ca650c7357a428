//! The open documents, which hide the files on disk, and the folders around them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use alloy_star::{Analysis, Loader, Location, Symbol, SymbolKind};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, InitializeParams, TextDocumentPositionParams, Uri,
};

use super::client::Scratch;
use super::{positions, uris};
use crate::input::folders::models_in;

pub(super) struct Workspace {
    documents: BTreeMap<PathBuf, Document>,
    folders: Vec<PathBuf>,
    pub(super) scratch: Arc<Scratch>,
}

struct Document {
    /// As the editor spells it.
    uri: Uri,
    version: i32,
    /// With lines that end in `\n`, as those of a [`Location`] do.
    text: String,
}

impl Document {
    fn new(uri: Uri, version: i32, text: &str) -> Self {
        // The loader would drop a byte-order mark, which the editor counts as a column.
        let text = text.strip_prefix('\u{feff}').map_or_else(|| text.to_owned(), |rest| format!(" {rest}"));
        Self { uri, version, text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }
}

impl Workspace {
    pub(super) fn new(params: &InitializeParams) -> Self {
        #[expect(deprecated, reason = "some editors still send only this")]
        let root = params.root_uri.iter();
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(root);
        let folders: BTreeSet<PathBuf> = folders.map(uris::path).collect();
        Self { documents: BTreeMap::new(), folders: folders.into_iter().collect(), scratch: Arc::default() }
    }

    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let document = params.text_document;
        self.documents.insert(uris::path(&document.uri), Document::new(document.uri, document.version, &document.text));
    }

    /// Each change holds the whole text, as the server's capabilities ask.
    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.uri;
        let version = params.text_document.version;
        if let Some(change) = params.content_changes.last() {
            self.documents.insert(uris::path(&uri), Document::new(uri, version, &change.text));
        }
    }

    pub(super) fn close(&mut self, params: &DidCloseTextDocumentParams) {
        self.documents.remove(&uris::path(&params.text_document.uri));
    }

    pub(super) fn change_folders(&mut self, params: &DidChangeWorkspaceFoldersParams) {
        self.folders.retain(|path| params.event.removed.iter().all(|folder| uris::path(&folder.uri) != *path));
        self.folders.extend(params.event.added.iter().map(|folder| uris::path(&folder.uri)));
    }

    /// The open documents that the user wrote.
    pub(super) fn open_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.documents.keys().filter(|path| !self.scratch.holds(path))
    }

    pub(super) fn text(&self, path: &Path) -> Option<&str> {
        self.documents.get(path).map(|document| document.text.as_str())
    }

    /// `None` for a file that is not open.
    pub(super) fn version(&self, path: &Path) -> Option<i32> {
        self.documents.get(path).map(|document| document.version)
    }

    pub(super) fn loader(&self) -> Loader {
        self.documents.iter().fold(Loader::new(), |loader, (path, document)| loader.file(path, document.text.as_str()))
    }

    /// The symbols that a document itself declares, in the order written.
    pub(super) fn symbols_of(&self, uri: &Uri) -> Vec<Symbol> {
        let path = uris::path(uri);
        let mut symbols = self.loader().analyse(&path).symbols;
        symbols.retain(|symbol| is_in(&symbol.location, &path));
        symbols
    }

    /// The name under the cursor, and what it means.
    pub(super) fn symbol_at(&self, cursor: &TextDocumentPositionParams) -> Option<(Location, Symbol)> {
        let path = uris::path(&cursor.text_document.uri);
        let is_touched = |place: &&Location| is_in(place, &path) && positions::touches(place, cursor.position);
        let symbols = self.loader().analyse(&path).symbols;
        for symbol in symbols.into_iter().filter(|symbol| symbol.kind != SymbolKind::Command) {
            let touched = symbol.uses.iter().chain([&symbol.location]).find(is_touched).cloned();
            if let Some(place) = touched {
                return Some((place, symbol));
            }
        }
        None
    }

    /// Every model that reaches `symbol`, among the open documents and the files in the folders that have its name in them.
    pub(super) fn models_with(&self, symbol: &Symbol) -> Vec<(PathBuf, Analysis)> {
        // A file in another encoding may hold the name too.
        let mentions_it =
            |path: &PathBuf| std::fs::read_to_string(path).map_or(true, |text| text.contains(&symbol.name));
        let mut paths: BTreeSet<PathBuf> = models_in(&self.folders).into_iter().filter(mentions_it).collect();
        paths.extend(self.open_paths().cloned());
        let loader = self.loader();
        let mut models = Vec::new();
        for path in paths {
            let analysis = loader.analyse(&path);
            if counterpart(&analysis, symbol).is_some() {
                models.push((path, analysis));
            }
        }
        models
    }

    /// The URI of a location's file. A bundled module is written out, so that the editor can open it.
    fn uri(&self, location: &Location) -> Option<Uri> {
        if location.is_bundled() {
            return uris::uri(&self.scratch.put(location.path(), location.source())?);
        }
        self.uri_of_path(location.path())
    }

    pub(super) fn uri_of_path(&self, path: &Path) -> Option<Uri> {
        self.documents.get(path).map(|document| document.uri.clone()).or_else(|| uris::uri(path))
    }

    pub(super) fn locate(&self, location: &Location) -> Option<lsp_types::Location> {
        Some(lsp_types::Location::new(self.uri(location)?, positions::range(location)))
    }
}

pub(super) fn is_in(location: &Location, path: &Path) -> bool {
    !location.is_bundled() && location.path() == path
}

/// The same declaration, as another analysis sees it.
fn counterpart<'a>(analysis: &'a Analysis, symbol: &Symbol) -> Option<&'a Symbol> {
    let place = |symbol: &Symbol| (symbol.location.is_bundled(), symbol.location.range());
    analysis
        .symbols
        .iter()
        .find(|other| place(other) == place(symbol) && other.location.path() == symbol.location.path())
}

/// The uses of `symbol` in all of `models`, once each and in order.
pub(super) fn all_uses(models: &[(PathBuf, Analysis)], symbol: &Symbol) -> Vec<Location> {
    let uses = models.iter().filter_map(|(_, analysis)| counterpart(analysis, symbol)).flat_map(|symbol| &symbol.uses);
    let distinct: BTreeMap<_, _> = uses.map(|place| ((place.path(), place.range().start), place)).collect();
    distinct.into_values().cloned().collect()
}
