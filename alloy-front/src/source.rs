//! Source text: where it comes from, and places in it.

use std::fmt;
use std::io;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Supplies the text of a model and of the modules that it opens.
///
/// Any `Fn(&Path) -> io::Result<String>` will do.
pub trait Sources {
    /// The decoded text of the file at `path`.
    ///
    /// # Errors
    /// [`io::ErrorKind::NotFound`] makes the loader try the next place where a module may be.
    /// Any other error is reported to the user.
    fn read(&self, path: &Path) -> io::Result<String>;
}

impl<F: Fn(&Path) -> io::Result<String>> Sources for F {
    fn read(&self, path: &Path) -> io::Result<String> {
        self(path)
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// A stretch of text in a file. It keeps the file alive, so it can be shown without the model.
#[derive(Clone)]
pub struct Location {
    file: Arc<SourceFile>,
    range: Range<usize>,
}

impl Location {
    /// The whole of a text that is not part of a model, such as a file of data. Its lines should end with `\n`.
    #[doc(hidden)]
    pub fn of_text(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let file = SourceFile { path: path.into(), text: text.into(), is_bundled: false, line_starts: OnceLock::new() };
        Self { range: 0..file.text.len(), file: Arc::new(file) }
    }

    /// Other bytes of the same [`source`](Self::source), if they are whole characters of it.
    #[doc(hidden)]
    pub fn with_range(&self, range: Range<usize>) -> Option<Self> {
        self.file.text.get(range.clone()).map(|_| Self { file: Arc::clone(&self.file), range })
    }

    /// The path that the file was read from. Bundled modules are named like `util/ordering.als`.
    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// Whether it is in one of the `util` modules that are built in, and so in no file on disk.
    pub fn is_bundled(&self) -> bool {
        self.file.is_bundled
    }

    /// The text of the whole file, with every line ending as `\n`.
    pub fn source(&self) -> &str {
        &self.file.text
    }

    /// The bytes of [`source`](Self::source) that are meant.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The text that is meant.
    pub fn text(&self) -> &str {
        &self.file.text[self.range()]
    }

    /// The position of the first character.
    pub fn start(&self) -> Position {
        self.file.position(self.range.start)
    }

    /// The position just after the last character.
    pub fn end(&self) -> Position {
        self.file.position(self.range.end)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start();
        write!(f, "{}:{line}:{column}", self.path().display())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

struct SourceFile {
    path: PathBuf,
    text: String,
    is_bundled: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    fn position(&self, offset: usize) -> Position {
        let starts = self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        Position { line, column: self.text[starts[line - 1]..offset].chars().count() + 1 }
    }
}

/// A file's number in [`Files`], in the order of reading: the root comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

/// The compact form of a [`Location`] that trees carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// The offsets fit, because the loader refuses files above [`crate::limits::FILE_BYTES`].
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The least span that covers both, or `self` if they are in different files.
    pub(crate) fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Every file read for one model.
#[derive(Clone, Default)]
pub(crate) struct Files(Vec<Arc<SourceFile>>);

impl Files {
    pub(crate) fn add(&mut self, path: PathBuf, mut text: String, is_bundled: bool) -> FileId {
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        self.0.push(Arc::new(SourceFile { path, text, is_bundled, line_starts: OnceLock::new() }));
        FileId(self.0.len() as u32 - 1)
    }

    /// The span for a location, whose file is added if it is new.
    pub(crate) fn adopt(&mut self, location: &Location) -> Span {
        let place = self.0.iter().rposition(|file| Arc::ptr_eq(file, &location.file)).unwrap_or_else(|| {
            self.0.push(Arc::clone(&location.file));
            self.0.len() - 1
        });
        Span::new(FileId(place as u32), location.range())
    }

    /// The whole of each file, in the order of reading.
    pub(crate) fn all(&self) -> impl Iterator<Item = Location> {
        self.0.iter().map(|file| Location { file: Arc::clone(file), range: 0..file.text.len() })
    }

    fn get(&self, file: FileId) -> &Arc<SourceFile> {
        &self.0[file.0 as usize]
    }

    pub(crate) fn path(&self, file: FileId) -> &Path {
        &self.get(file).path
    }

    pub(crate) fn text(&self, file: FileId) -> &str {
        &self.get(file).text
    }

    pub(crate) fn is_bundled(&self, file: FileId) -> bool {
        self.get(file).is_bundled
    }

    pub(crate) fn snippet(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location { file: Arc::clone(self.get(span.file)), range: span.range() }
    }
}

/// The same path without `.`, and without `..` after a folder. The disk is not asked.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}
