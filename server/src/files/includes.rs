//! Finding and reading included files and modules.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use fixity_analysis::{File, LoadError, Loader};
use fixity_syntax::{Language, Rope, Source};

use super::index::Index;
use super::watch::{Version, Watch, version_of};
use super::{MAX_FILE_SIZE, id_of, windows};

/// A file as an editor holds it.
#[derive(Clone)]
pub(crate) enum OpenText {
    Parsed(Source),
    /// Too large, or in no language of ours. The text is kept, since either may change.
    Unparsed(Rope),
}

impl OpenText {
    pub(crate) fn text(&self) -> &Rope {
        match self {
            OpenText::Parsed(source) => source.text(),
            OpenText::Unparsed(text) => text,
        }
    }

    /// The editor may take the file for another language, as it does `.inc`.
    pub(crate) fn parsed_as(&self, language: Language) -> Result<Source, String> {
        match self {
            OpenText::Parsed(source) if source.language() == language => Ok(source.clone()),
            _ if self.text().len_bytes() > MAX_FILE_SIZE => Err(super::too_large()),
            _ => Ok(Source::parse(language, &self.text().to_string())),
        }
    }
}

/// The files whose text comes from an editor, and wins over the disk.
pub(crate) trait OpenFiles {
    /// With the id that the file is open under. One that is not on disk is found in any letter case.
    fn find(&self, _id: &str, _is_on_disk: bool) -> Option<(Arc<str>, &OpenText)> {
        None
    }

    /// Told of the path by which an include reached a file.
    fn note_route(&self, _id: &Arc<str>, _path: &Path) {}

    /// The folders of the workspace.
    fn roots(&self) -> &[PathBuf];
}

/// The command line has no open files, and at most one folder for a workspace.
impl OpenFiles for Option<PathBuf> {
    fn roots(&self) -> &[PathBuf] {
        self.as_slice()
    }
}

/// Keeps the tree of each file until the file changes, so that analysis can tell that it has not.
#[derive(Default)]
pub(crate) struct IncludeCache {
    /// With no version for the text of an editor.
    parsed: HashMap<(Arc<str>, Language), (Option<Version>, Source)>,
    /// The files on disk that could not be read, each with the reason.
    unread: BTreeMap<Arc<str>, String>,
    watch: Watch,
    /// The workspace's folders that were searched, as they were then.
    searched: HashMap<PathBuf, Arc<Index>>,
    /// Each folder's entries by name in lower case, so that a missing file costs no new listing.
    listings: HashMap<PathBuf, (Version, HashMap<String, PathBuf>)>,
}

impl IncludeCache {
    pub(crate) fn loader<'a>(&'a mut self, open: &'a dyn OpenFiles) -> impl Loader + 'a {
        DiskLoader { cache: self, open }
    }

    pub(crate) fn into_unread(self) -> BTreeMap<Arc<str>, String> {
        self.unread
    }

    /// Whether a file that was looked for has changed on disk since this last said so.
    pub(crate) fn take_change(&mut self) -> bool {
        let has_changed = self.watch.has_changed()
            || self.searched.iter().any(|(root, index)| !Arc::ptr_eq(index, &Index::of(root)));
        if has_changed {
            (self.watch, self.searched) = Default::default();
        }
        has_changed
    }

    /// Follows `path` as DOS and Windows would. An exact match wins over one in another letter case.
    fn find_ignoring_case(&mut self, folder: &Path, path: &Path) -> PathBuf {
        path.components().fold(folder.to_owned(), |found, component| {
            let exact = found.join(component);
            if exact.exists() || !matches!(component, Component::Normal(_)) {
                return exact;
            }
            let wanted = component.as_os_str().to_string_lossy().to_lowercase();
            self.listing(&found).and_then(|it| it.get(&wanted)).cloned().unwrap_or(exact)
        })
    }

    fn listing(&mut self, folder: &Path) -> Option<&HashMap<String, PathBuf>> {
        /// A folder may change again within one tick of the file system's clock.
        const TICK: Duration = Duration::from_secs(2);
        let version = version_of(&fs::metadata(folder).ok()?);
        let is_settled = version.0.is_some_and(|it| it.elapsed().is_ok_and(|age| age > TICK));
        if self.listings.get(folder).is_none_or(|(kept, _)| *kept != version) {
            let mut paths: Vec<_> =
                fs::read_dir(folder).ok()?.flatten().map(|it| it.path()).collect();
            paths.sort();
            let entry = |it: PathBuf| Some((it.file_name()?.to_string_lossy().to_lowercase(), it));
            let entries = paths.into_iter().rev().filter_map(entry).collect();
            let version = if is_settled { version } else { (None, u64::MAX) };
            self.listings.insert(folder.to_owned(), (version, entries));
        }
        self.listings.get(folder).map(|(_, entries)| entries)
    }
}

struct DiskLoader<'a> {
    cache: &'a mut IncludeCache,
    open: &'a dyn OpenFiles,
}

impl Loader for DiskLoader<'_> {
    fn load(&mut self, beside: &str, path: &str, language: Language) -> Result<File, LoadError> {
        let folder =
            Path::new(beside).parent().filter(|it| it.is_absolute()).ok_or(LoadError::NotFound)?;
        let path = PathBuf::from(path.replace('\\', "/"));
        // On Windows even a look at a device opens it.
        let is_device = |it: PathBuf| windows::is_device(&it.to_string_lossy());
        if cfg!(windows) && std::path::absolute(folder.join(&path)).is_ok_and(is_device) {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        let path = self.cache.find_ignoring_case(folder, &path);
        self.read(path, language)
    }

    fn search(&mut self, names: &[String], language: Language) -> Vec<File> {
        let mut found = BTreeMap::new();
        for root in self.open.roots() {
            let index = Index::of(root);
            let paths = names.iter().flat_map(|it| index.named(it));
            let files = paths.filter_map(|it| self.read(it.clone(), language).ok());
            found.extend(files.map(|it| (it.id.clone(), it)));
            self.cache.searched.entry(root.clone()).or_insert(index);
        }
        found.into_values().collect()
    }
}

impl DiskLoader<'_> {
    fn read(&mut self, path: PathBuf, language: Language) -> Result<File, LoadError> {
        let id = id_of(&path);
        self.open.note_route(&id, &path);
        if let Some((id, open)) = self.open.find(&id, path.exists()) {
            let key = (id.clone(), language);
            let source = match (open, self.cache.parsed.get(&key)) {
                (OpenText::Unparsed(text), Some((_, kept))) if kept.text() == text => kept.clone(),
                _ => open.parsed_as(language).map_err(LoadError::Unreadable)?,
            };
            self.cache.parsed.insert(key, (None, source.clone()));
            return Ok(File { id, source });
        }

        // A missing file may appear in any letter case, which only its folder would show.
        self.cache.watch.add(if path.exists() { &path } else { path.parent().unwrap_or(&path) });
        let metadata = fs::metadata(&path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => LoadError::NotFound,
            // No file there has a name with `*` or `?`.
            ErrorKind::InvalidFilename if cfg!(windows) => LoadError::NotFound,
            _ => LoadError::Unreadable(super::describe(&error)),
        })?;
        if !metadata.is_file() {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        let (key, version) = ((id.clone(), language), Some(version_of(&metadata)));
        if let Some((_, source)) = self.cache.parsed.get(&key).filter(|(kept, _)| *kept == version)
        {
            return Ok(File { id, source: source.clone() });
        }
        let decoded = super::read(&path, language).map_err(|reason| {
            self.cache.unread.insert(id.clone(), reason.clone());
            LoadError::Unreadable(reason)
        })?;
        let source = Source::parse(language, &decoded.text);
        self.cache.parsed.insert(key, (version, source.clone()));
        Ok(File { id, source })
    }
}
