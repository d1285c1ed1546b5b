//! Writing the session to a worksheet file.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fixity_syntax::Language;

use super::sheet::Sheet;
use crate::files::{self, RewriteError, WORKSHEET_EXTENSION};

/// Gives the name that the file got. The error is a sentence.
pub(super) fn save(sheet: &Sheet, name: &str, may_replace: bool) -> Result<String, String> {
    let name = name.trim_matches(['"', '\'']);
    if name.is_empty() || name.ends_with(std::path::is_separator) {
        return Err("name the file, as in `save sums.expr`".into());
    }
    // With this extension it opens as a worksheet, and a slip cannot replace a program.
    let name = match files::language_by_extension(Path::new(name)) {
        Some(Language::Worksheet) => name.to_owned(),
        _ => format!("{name}.{WORKSHEET_EXTENSION}"),
    };
    let path = sheet.folder.join(with_home(&name));
    let text = sheet.text_for(path.parent().unwrap_or(&sheet.folder));
    let written = match create(&path, &text) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(files::describe(&error)),
        Err(_) if may_replace => replace(&path, &text),
        Err(_) => Err(format!("it exists; `save! {name}` replaces it")),
        Ok(()) => Ok(()),
    };
    written.map_err(|reason| format!("{name} was not saved: {reason}")).map(|()| name)
}

/// There is no shell here to expand `~`.
fn with_home(name: &str) -> PathBuf {
    match (Path::new(name).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).create_new(true).open(path)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written.inspect_err(|_| _ = fs::remove_file(path))
}

fn replace(path: &Path, text: &str) -> Result<(), String> {
    let old = files::read_bytes(path)?;
    files::rewrite(path, &old, text.as_bytes()).map_err(|error| match error {
        RewriteError::Outdated => "something else is writing to it".into(),
        RewriteError::Failed(reason) => reason,
    })
}
