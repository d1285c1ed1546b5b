//! Reading source files as people really save them.

mod encoding;
mod id;
mod includes;
mod index;
mod rewrite;
mod watch;
mod windows;

use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use fixity_syntax::{Dialect, Language};
use walkdir::{DirEntry, WalkDir};

pub(crate) use self::encoding::Decoded;
pub(crate) use self::id::id_of;
pub(crate) use self::includes::{IncludeCache, OpenFiles, OpenText};
pub(crate) use self::rewrite::{RewriteError, rewrite};
pub(crate) use self::watch::{Version, Watch};

/// The densest text of this size is still checked within 1 GiB of memory.
pub(crate) const MAX_FILE_SIZE: usize = 12 << 20;
pub(crate) const WORKSHEET_EXTENSION: &str = "expr";

pub(crate) fn language_by_extension(path: &Path) -> Option<Language> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let dialect = Dialect::ALL.into_iter().find(|it| it.extensions().contains(&extension.as_str()));
    dialect
        .map(Language::Program)
        .or((extension == WORKSHEET_EXTENSION).then_some(Language::Worksheet))
}

/// Everything below a folder, in a stable order, without hidden entries or links to folders.
pub(crate) fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible)
}

/// What a folder itself holds, in no order, without hidden entries and with links followed.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let all = WalkDir::new(folder).follow_links(true).min_depth(1).max_depth(1).into_iter();
    all.filter(|it| it.as_ref().map_or(true, is_visible))
}

fn is_visible(entry: &DirEntry) -> bool {
    entry.depth() == 0 || !is_hidden(entry.file_name(), || entry.metadata().ok())
}

/// By its name, or on Windows by its attribute, as `$RECYCLE.BIN` is, which holds deleted programs.
pub(crate) fn is_hidden(name: &OsStr, metadata: impl FnOnce() -> Option<Metadata>) -> bool {
    name.as_encoded_bytes().starts_with(b".")
        || (cfg!(windows) && metadata().is_some_and(|it| is_marked_hidden(&it)))
}

#[cfg(windows)]
fn is_marked_hidden(metadata: &Metadata) -> bool {
    use std::os::windows::fs::MetadataExt;
    const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
    metadata.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0
}

#[cfg(not(windows))]
fn is_marked_hidden(_: &Metadata) -> bool {
    false
}

/// False only if a file of any size is sure to hold none of the words, in any letter case.
pub(crate) fn may_mention(path: &Path, words: &[String]) -> bool {
    const CHUNK: u64 = 1 << 20;
    // Leaving out all but ASCII makes every encoding look alike.
    let folded = |bytes: &[u8]| -> String {
        let ascii = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        ascii.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
    };
    let words: Vec<_> = words.iter().map(|word| folded(word.as_bytes())).collect();
    let overlap = words.iter().map(String::len).max().unwrap_or(0);
    let Ok(file) = File::open(path) else { return true };
    let (mut bytes, mut text) = (Vec::new(), String::new());
    loop {
        bytes.clear();
        match (&file).take(CHUNK).read_to_end(&mut bytes) {
            Ok(0) => return false,
            Ok(_) => text = text.split_off(text.len().saturating_sub(overlap)) + &folded(&bytes),
            Err(_) => return true,
        }
        if words.iter().any(|word| text.contains(word)) {
            return true;
        }
    }
}

pub(crate) fn too_large() -> String {
    format!("it is larger than {} MiB, the most that Fixity reads", MAX_FILE_SIZE >> 20)
}

/// The error is a clause that says why not, such as "it is a PDF document, not source text".
pub(crate) fn read(path: &Path, language: Language) -> Result<Decoded, String> {
    Decoded::new(read_bytes(path)?, language)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let bytes = if cfg!(windows) { once_unlocked(read) } else { read() };
    let bytes = bytes.map_err(|error| describe(&error))?;
    if bytes.len() > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
}

const ERROR_LOCK_VIOLATION: i32 = 33;

/// On Windows a lock keeps readers out, and [`rewrite`] may hold one on a file that another thread
/// includes. Another program's lock may never end, so the wait does.
fn once_unlocked<T>(mut read: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in [1, 4, 15, 60, 250, 1000].map(Duration::from_millis) {
        match read() {
            Err(it) if it.raw_os_error() == Some(ERROR_LOCK_VIOLATION) => std::thread::sleep(pause),
            outcome => return outcome,
        }
    }
    read()
}

/// The error as a clause. Windows words its own as sentences, and has several for a missing file.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some(_) if error.kind() == io::ErrorKind::NotFound => "no such file or directory".into(),
        Some((words, _)) => words.trim_end_matches('.').to_lowercase(),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locked_file_is_read_again_and_no_other_is() {
        let after_failing_with = |codes: &[i32]| {
            let mut errors = codes.iter().copied().map(io::Error::from_raw_os_error);
            once_unlocked(|| errors.next().map_or(Ok(()), Err)).map_err(|it| it.raw_os_error())
        };
        assert_eq!(after_failing_with(&[ERROR_LOCK_VIOLATION; 2]), Ok(()));
        assert_eq!(after_failing_with(&[ERROR_LOCK_VIOLATION, 5]), Err(Some(5)));
    }
}
