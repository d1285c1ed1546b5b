//! Reading source files as people really save them.

mod encoding;
mod includes;
mod watch;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use fixity_syntax::{Dialect, Language};
use walkdir::{DirEntry, WalkDir};

pub(crate) use self::encoding::Decoded;
pub(crate) use self::includes::{IncludeCache, id_of};
pub(crate) use self::watch::Watch;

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
    let is_visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible)
}

pub(crate) fn too_large() -> String {
    format!("it is larger than {} MiB, the most that Fixity reads", MAX_FILE_SIZE >> 20)
}

/// The error is a clause that says why not, such as "it is a PDF document, not source text".
pub(crate) fn read(path: &Path, language: Language) -> Result<Decoded, String> {
    Decoded::new(read_bytes(path)?, language)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let limited = File::open(path).map(|file| file.take(MAX_FILE_SIZE as u64 + 1));
    limited.and_then(|mut file| file.read_to_end(&mut bytes)).map_err(|error| describe(&error))?;
    if bytes.len() > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
}

pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
