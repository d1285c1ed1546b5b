//! Noticing that files have changed. Not every editor can watch them for us, so we look.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub(super) type Version = (Option<SystemTime>, u64);

pub(super) fn version_of(metadata: &Metadata) -> Version {
    (metadata.modified().ok(), metadata.len())
}

/// Paths, each as it was when it was first added. A path need not exist.
#[derive(Default)]
pub(crate) struct Watch(HashMap<PathBuf, Option<Version>>);

fn current(path: &Path) -> Option<Version> {
    fs::metadata(path).ok().map(|metadata| version_of(&metadata))
}

impl Watch {
    pub(crate) fn add(&mut self, path: &Path) {
        self.0.entry(path.to_owned()).or_insert_with(|| current(path));
    }

    pub(crate) fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, version)| current(path) != *version)
    }
}
