//! The files of a workspace by name, for finding a module without a walk at each keystroke.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Version;

/// How long an index is trusted before its folders are looked at again.
const TRUSTED_FOR: Duration = Duration::from_secs(1);
/// In a larger folder, no file is known to be the only one of its name.
const MOST_ENTRIES: usize = 200_000;

#[derive(Default, PartialEq)]
pub(super) struct Index {
    /// By name in lower case.
    files: HashMap<String, Vec<PathBuf>>,
}

struct Kept {
    index: Arc<Index>,
    folders: Vec<(PathBuf, Option<Version>)>,
    checked: Instant,
}

impl Index {
    /// All documents and threads share it. It is the same value until a file comes or goes, and
    /// shows all that happened before `as_of`, or else before a moment ago.
    pub(super) fn of(root: &Path, as_of: Option<Instant>) -> Arc<Index> {
        static KEPT: LazyLock<Mutex<HashMap<PathBuf, Kept>>> = LazyLock::new(Mutex::default);
        let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let (now, mut old) = (Instant::now(), None);
        if let Some(kept) = all.get_mut(root) {
            if as_of.map_or(kept.checked.elapsed() < TRUSTED_FOR, |it| kept.checked > it) {
                return kept.index.clone();
            }
            let is_same = |(folder, version): &(PathBuf, Option<Version>)| {
                version.is_some() && Version::settled_at(folder) == *version
            };
            if kept.folders.iter().all(is_same) {
                kept.checked = now;
                return kept.index.clone();
            }
            old = Some(kept.index.clone());
        }
        let (index, folders) = Index::read(root);
        let index = old.filter(|it| **it == index).unwrap_or_else(|| index.into());
        all.insert(root.to_owned(), Kept { index: index.clone(), folders, checked: now });
        index
    }

    fn read(root: &Path) -> (Index, Vec<(PathBuf, Option<Version>)>) {
        let (mut index, mut folders) = (Index::default(), Vec::new());
        for (count, entry) in super::walk(root).flatten().enumerate() {
            if count == MOST_ENTRIES {
                return Default::default();
            } else if entry.file_type().is_dir() || entry.depth() == 0 {
                folders.push((entry.path().to_owned(), Version::settled_at(entry.path())));
            } else {
                let name = entry.file_name().to_string_lossy().to_lowercase();
                index.files.entry(name).or_default().push(entry.into_path());
            }
        }
        (index, folders)
    }

    pub(super) fn named(&self, name: &str) -> &[PathBuf] {
        self.files.get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }
}
