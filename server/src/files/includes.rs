//! Finding and reading included files and modules.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use fixity_analysis::{File, LoadError, Loader};
use fixity_syntax::{Language, Rope, Source};

use super::index::Index;
use super::watch::{Version, Watch};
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

    /// A time before which no change to those folders may be missed. Typing can do without.
    fn as_of(&self) -> Option<Instant> {
        None
    }

    /// The id of a path, for whoever knows it without asking the file system.
    fn id_of(&self, path: &Path) -> Arc<str> {
        id_of(path)
    }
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
    /// With no version for the text of an editor, or of a file that has only just changed.
    parsed: HashMap<(Arc<str>, Language), (Option<Version>, Source)>,
    /// The files on disk that could not be read, each with the reason.
    unread: BTreeMap<Arc<str>, String>,
    watch: Watch,
    /// The workspace's folders that were searched, as they were then.
    searched: HashMap<PathBuf, Arc<Index>>,
    /// Each folder's entries by name in lower case, so that a missing file costs no new listing.
    listings: HashMap<PathBuf, (Option<Version>, HashMap<String, PathBuf>)>,
}

impl IncludeCache {
    pub(crate) fn loader<'a>(&'a mut self, open: &'a dyn OpenFiles) -> impl Loader + 'a {
        DiskLoader { cache: self, open }
    }

    /// The id of the file that the loader would read for `path`, without reading it.
    pub(crate) fn locate(
        &mut self,
        open: &dyn OpenFiles,
        folder: &Path,
        path: &str,
    ) -> Result<Arc<str>, LoadError> {
        let path = self.path_from(folder, path)?;
        Ok(DiskLoader { cache: self, open }.find(&path)?.0)
    }

    /// The ids of the files that the loader would read in a search, without reading them.
    pub(crate) fn locate_all(
        &mut self,
        open: &dyn OpenFiles,
        names: &[String],
    ) -> BTreeSet<Arc<str>> {
        let mut loader = DiskLoader { cache: self, open };
        loader.paths_named(names).iter().filter_map(|it| Some(loader.find(it).ok()?.0)).collect()
    }

    pub(crate) fn take_unread(&mut self) -> BTreeMap<Arc<str>, String> {
        std::mem::take(&mut self.unread)
    }

    /// Bounds a cache that serves one program after another. The next is likely to need `latest`.
    pub(crate) fn trim(&mut self, latest: &[File]) {
        const MOST_BYTES: usize = 1 << 20;
        if self.parsed.values().map(|(_, it)| it.text().len_bytes()).sum::<usize>() > MOST_BYTES {
            self.parsed.retain(|(id, _), _| latest.iter().any(|it| it.id == *id));
        }
    }

    /// Whether a file that was looked for has changed on disk since this last said so.
    pub(crate) fn take_change(&mut self) -> bool {
        let has_changed = self.watch.has_changed()
            || self
                .searched
                .iter()
                .any(|(root, index)| !Arc::ptr_eq(index, &Index::of(root, None)));
        if has_changed {
            (self.watch, self.searched) = Default::default();
        }
        has_changed
    }

    fn path_from(&mut self, folder: &Path, written: &str) -> Result<PathBuf, LoadError> {
        if !folder.is_absolute() {
            return Err(LoadError::NotFound);
        }
        let path = PathBuf::from(written.replace('\\', "/"));
        // On Windows even a look at a device opens it.
        let is_device = |it: PathBuf| windows::is_device(&it.to_string_lossy());
        if cfg!(windows) && std::path::absolute(folder.join(&path)).is_ok_and(is_device) {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        Ok(self.find_ignoring_case(folder, &path))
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
        let version = Version::of(&fs::metadata(folder).ok()?).settled();
        if version.is_none() || self.listings.get(folder).is_none_or(|(kept, _)| *kept != version) {
            let mut paths: Vec<_> =
                fs::read_dir(folder).ok()?.flatten().map(|it| it.path()).collect();
            paths.sort();
            let entry = |it: PathBuf| Some((it.file_name()?.to_string_lossy().to_lowercase(), it));
            let entries = paths.into_iter().rev().filter_map(entry).collect();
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
        let folder = Path::new(beside).parent().ok_or(LoadError::NotFound)?;
        let path = self.cache.path_from(folder, path)?;
        self.read(&path, language)
    }

    fn search(&mut self, names: &[String], language: Language) -> Vec<File> {
        let files =
            self.paths_named(names).into_iter().filter_map(|it| self.read(&it, language).ok());
        files.map(|it| (it.id.clone(), it)).collect::<BTreeMap<_, _>>().into_values().collect()
    }
}

enum Content<'a> {
    Open(&'a OpenText),
    OnDisk(Version),
}

impl<'a> DiskLoader<'a> {
    fn paths_named(&mut self, names: &[String]) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for root in self.open.roots() {
            let index = Index::of(root, self.open.as_of());
            paths.extend(names.iter().flat_map(|it| index.named(it)).cloned());
            self.cache.searched.entry(root.clone()).or_insert(index);
        }
        paths
    }

    fn find(&mut self, path: &Path) -> Result<(Arc<str>, Content<'a>), LoadError> {
        let (id, metadata) = (self.open.id_of(path), fs::metadata(path));
        self.open.note_route(&id, path);
        if let Some((id, open)) = self.open.find(&id, metadata.is_ok()) {
            return Ok((id, Content::Open(open)));
        }

        // A missing file may appear in any letter case, which only its folder would show.
        self.cache.watch.add(if metadata.is_ok() { path } else { path.parent().unwrap_or(path) });
        let metadata = metadata.map_err(|error| match error.kind() {
            ErrorKind::NotFound => LoadError::NotFound,
            // No file there has a name with `*` or `?`.
            ErrorKind::InvalidFilename if cfg!(windows) => LoadError::NotFound,
            _ => LoadError::Unreadable(super::describe(&error)),
        })?;
        if !metadata.is_file() {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        Ok((id, Content::OnDisk(Version::of(&metadata))))
    }

    fn read(&mut self, path: &Path, language: Language) -> Result<File, LoadError> {
        let (id, content) = self.find(path)?;
        let key = (id.clone(), language);
        let (version, source) = match (content, self.cache.parsed.get(&key)) {
            (Content::Open(OpenText::Unparsed(text)), Some((_, kept))) if kept.text() == text => {
                (None, kept.clone())
            }
            (Content::Open(open), _) => {
                (None, open.parsed_as(language).map_err(LoadError::Unreadable)?)
            }
            (Content::OnDisk(version), Some((Some(known), kept))) if version == *known => {
                (Some(version), kept.clone())
            }
            (Content::OnDisk(version), kept) => {
                let version = version.settled();
                let decoded = super::read(path, language).map_err(|reason| {
                    self.cache.unread.insert(id.clone(), reason.clone());
                    LoadError::Unreadable(reason)
                })?;
                let same = kept.map(|(_, it)| it).filter(|it| *it.text() == decoded.text).cloned();
                (version, same.unwrap_or_else(|| Source::parse(language, &decoded.text)))
            }
        };
        self.cache.parsed.insert(key, (version, source.clone()));
        Ok(File { id, source })
    }
}
