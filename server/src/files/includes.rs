//! Finding and reading included files.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use fixity_analysis::{File, LoadError, Loader};
use fixity_syntax::{Language, Source};

use super::watch::{Version, Watch, version_of};

/// One name for a file, however it was reached.
pub(crate) fn id_of(path: &Path) -> Arc<str> {
    let resolved = fs::canonicalize(path).or_else(|_| std::path::absolute(path));
    resolved.as_deref().unwrap_or(path).to_string_lossy().into()
}

/// Keeps the tree of each file until the file changes, so that analysis can tell that it has not.
#[derive(Default)]
pub(crate) struct IncludeCache {
    parsed: HashMap<(Arc<str>, Language), (Version, Source)>,
    watch: Watch,
}

impl IncludeCache {
    /// `open` gives the editor's text of a file, by id. That wins over the disk.
    pub(crate) fn loader<'a>(
        &'a mut self,
        open: &'a dyn Fn(&str) -> Option<Source>,
    ) -> impl Loader + 'a {
        DiskLoader { cache: self, open }
    }

    /// Whether a file that was looked for has changed on disk since this last said so.
    pub(crate) fn take_change(&mut self) -> bool {
        let has_changed = self.watch.has_changed();
        if has_changed {
            self.watch = Watch::default();
        }
        has_changed
    }
}

struct DiskLoader<'a> {
    cache: &'a mut IncludeCache,
    open: &'a dyn Fn(&str) -> Option<Source>,
}

impl Loader for DiskLoader<'_> {
    fn load(&mut self, beside: &str, path: &str, language: Language) -> Result<File, LoadError> {
        let folder =
            Path::new(beside).parent().filter(|it| it.is_absolute()).ok_or(LoadError::NotFound)?;
        let path = find_ignoring_case(folder, Path::new(&path.replace('\\', "/")));
        let id = id_of(&path);
        if let Some(source) = (self.open)(&id) {
            // The editor may take the file for another language, as it does `.inc`.
            let fits = source.language() == language;
            return Ok(File {
                id,
                source: if fits {
                    source
                } else {
                    Source::parse(language, &source.text().to_string())
                },
            });
        }

        // A missing file may appear in any letter case, which only its folder would show.
        self.cache.watch.add(if path.exists() { &path } else { path.parent().unwrap_or(&path) });
        let metadata = fs::metadata(&path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => LoadError::NotFound,
            _ => LoadError::Unreadable(super::describe(&error)),
        })?;
        if !metadata.is_file() {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        let (key, version) = ((id.clone(), language), version_of(&metadata));
        if let Some((_, source)) = self.cache.parsed.get(&key).filter(|(kept, _)| *kept == version)
        {
            return Ok(File { id, source: source.clone() });
        }
        let source = Source::parse(
            language,
            &super::read(&path, language).map_err(LoadError::Unreadable)?.text,
        );
        self.cache.parsed.insert(key, (version, source.clone()));
        Ok(File { id, source })
    }
}

/// Follows `path` as DOS and Windows would. An exact match wins over one in another letter case.
fn find_ignoring_case(folder: &Path, path: &Path) -> PathBuf {
    path.components().fold(folder.to_owned(), |found, component| {
        let exact = found.join(component);
        if exact.exists() || !matches!(component, Component::Normal(_)) {
            return exact;
        }
        let wanted = component.as_os_str().to_string_lossy().to_lowercase();
        let entries = fs::read_dir(&found).into_iter().flatten().flatten();
        let matches =
            entries.filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == wanted);
        matches.map(|entry| entry.path()).min().unwrap_or(exact)
    })
}
