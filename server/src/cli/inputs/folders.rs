//! Searching folders, and the settings that hold in each.

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::{DirEntry, WalkBuilder};

use crate::cli::read_config;
use crate::complain;
use crate::config::Config;
use crate::files;

/// Reads each `fixity.toml` once, so that its faults are told once. Clones share what was read.
#[derive(Clone, Default)]
pub(super) struct Configs(Arc<Mutex<Known>>);

#[derive(Default)]
struct Known {
    by_folder: HashMap<Option<PathBuf>, Arc<Config>>,
    by_own_path: HashMap<Option<PathBuf>, Arc<Config>>,
}

impl Configs {
    pub(super) fn of(&self, path: &Path) -> Arc<Config> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Known { by_folder, by_own_path } = &mut *known;
        let read =
            |own: &Option<PathBuf>| own.as_deref().map(read_config).unwrap_or_default().into();
        let find = || by_own_path.entry(Config::path_for(path)).or_insert_with_key(read).clone();
        by_folder.entry(path.parent().map(Path::to_owned)).or_insert_with(find).clone()
    }

    /// Whether a search would leave out the file, or a folder that its path names.
    pub(super) fn exclude(&self, file: &Path) -> bool {
        let mut folders = file.ancestors().skip(1).filter(|it| it.file_name().is_some());
        self.of(file).excludes_file(file) || folders.any(|it| self.of(it).excludes_folder(it))
    }
}

/// A place that could not be searched, and why not.
pub(super) type Failure = (PathBuf, String);

/// The files below a folder in a stable order, less hidden entries, links to folders and what
/// `exclude` names.
pub(super) fn search(
    folder: &Path,
    heeds_git: bool,
    configs: Configs,
) -> impl Iterator<Item = Result<PathBuf, Failure>> {
    let is_wanted = move |entry: &DirEntry| {
        let path = entry.path();
        match entry.file_type() {
            _ if files::is_hidden(entry.file_name(), || entry.metadata().ok()) => false,
            Some(kind) if kind.is_dir() => !configs.of(path).excludes_folder(path),
            _ => !configs.of(path).excludes_file(path),
        }
    };
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(heeds_git).hidden(false).ignore(false);
    walk.sort_by_file_name(Ord::cmp).filter_entry(is_wanted);
    walk.build().filter_map(|entry| match entry {
        Ok(entry) => {
            entry.error().into_iter().for_each(warn_of_ignore_file);
            entry.path().is_file().then(|| Ok(entry.into_path()))
        }
        Err(error) if error.depth().is_some() => Some(Err(failure(&error, folder))),
        Err(error) => {
            warn_of_ignore_file(&error);
            None
        }
    })
}

/// The search goes on, as git's would. Like git, it says nothing of a bad pattern.
fn warn_of_ignore_file(error: &ignore::Error) {
    if error.is_io() {
        complain(&format!("warning: {error}; the rest of that file does not count"));
    }
}

fn failure(error: &ignore::Error, folder: &Path) -> Failure {
    let path = match error {
        ignore::Error::WithPath { path, .. } => path,
        _ => folder,
    };
    // The outer error repeats the path.
    let cause =
        error.io_error().map(|it| it.source().and_then(|it| it.downcast_ref()).unwrap_or(it));
    (path.to_owned(), cause.map_or(error.to_string(), files::describe))
}
