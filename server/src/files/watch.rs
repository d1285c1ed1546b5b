//! Noticing that files have changed. Not every editor can watch them for us, so we look.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// What the file system shows of a file or a folder without opening it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version {
    modified: Option<SystemTime>,
    len: u64,
    /// Tells of a file that was swapped for another, or whose time was set back.
    inode: Option<(u64, SystemTime)>,
}

impl Version {
    pub(super) fn of(metadata: &Metadata) -> Version {
        Version { modified: metadata.modified().ok(), len: metadata.len(), inode: inode(metadata) }
    }

    /// The version of what is there, if any change from now on is sure to give another.
    pub(crate) fn settled_at(path: &Path) -> Option<Version> {
        current(path)?.settled()
    }

    /// A file may change again within one tick of the file system's clock, and look the same.
    pub(super) fn settled(self) -> Option<Version> {
        let changed = self.inode.map(|(_, changed)| changed).or(self.modified)?;
        let is_in_whole_seconds =
            changed.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|it| it.subsec_nanos() == 0);
        let tick = Duration::from_millis(if is_in_whole_seconds { 2100 } else { 100 });
        let distance = changed.elapsed().unwrap_or_else(|ahead| ahead.duration());
        (distance > tick).then_some(self)
    }
}

/// Its number, and when it last changed.
#[cfg(unix)]
fn inode(metadata: &Metadata) -> Option<(u64, SystemTime)> {
    use std::os::unix::fs::MetadataExt;
    let changed = Duration::from_secs(metadata.ctime().try_into().ok()?)
        .checked_add(Duration::from_nanos(metadata.ctime_nsec().try_into().ok()?))?;
    Some((metadata.ino(), SystemTime::UNIX_EPOCH.checked_add(changed)?))
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<(u64, SystemTime)> {
    None
}

/// Paths, each as it was when it was first added. A path need not exist.
#[derive(Default)]
pub(crate) struct Watch(HashMap<PathBuf, Option<Version>>);

fn current(path: &Path) -> Option<Version> {
    fs::metadata(path).ok().map(|metadata| Version::of(&metadata))
}

impl Watch {
    pub(crate) fn add(&mut self, path: &Path) {
        self.0.entry(path.to_owned()).or_insert_with(|| current(path));
    }

    pub(crate) fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, version)| current(path) != *version)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_is_not_trusted_within_a_tick_of_its_time() {
        let at = |time| Version { modified: Some(time), len: 0, inode: None };
        let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap();
        let next_second = SystemTime::UNIX_EPOCH + Duration::from_secs(since_1970.as_secs() + 1);
        assert!(at(next_second).settled().is_none());
        assert!(at(next_second - Duration::from_secs(60)).settled().is_some());
    }
}
