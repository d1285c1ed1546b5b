//! From the paths on a command line to files, each with its language and settings.

mod folders;
mod patterns;

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use fixity_syntax::{Dialect, Language};

use self::folders::Configs;
use super::{Status, dialects, refuse, unknown_dialect};
use crate::complain;
use crate::config::Config;
use crate::files::{self, Decoded, MAX_FILE_SIZE};

const STANDARD_INPUT: &str = "-";

#[derive(Args, Default)]
pub(super) struct Selection {
    /// The language of the files; in a folder, only files of this language are taken
    #[arg(long, value_parser = dialects(), ignore_case = true)]
    dialect: Option<Dialect>,
    /// Read standard input as if it were this file, which need not exist
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
    /// Leave out what the `exclude` setting matches even if it is named here
    #[arg(long)]
    force_exclude: bool,
    /// Files, folders to search for known extensions, or `-` for standard input
    /// [default: the current folder, less what git ignores]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) language: Language,
    pub(super) config: Arc<Config>,
    /// Where to search for modules.
    pub(super) workspace: Option<PathBuf>,
    /// What came on standard input, in place of the file's contents.
    pub(super) piped: Option<Vec<u8>>,
}

impl Input {
    pub(super) fn read(&self) -> Result<Decoded, String> {
        match &self.piped {
            Some(bytes) => Decoded::new(bytes.clone(), self.language),
            None => files::read(&self.path, self.language),
        }
    }
}

impl Selection {
    pub(super) fn is_standard_input(&self) -> bool {
        self.stdin_filename.is_some() || self.paths.iter().any(|it| it == STANDARD_INPUT)
    }

    /// The inputs, and a status that says whether any was refused, with "cannot `verb` …".
    ///
    /// For a command that `rewrites` its inputs, standard input that is not taken is copied to
    /// standard output: an editor may put that in the place of its text.
    pub(super) fn find(&self, verb: &str, rewrites: bool) -> (Vec<Input>, Status) {
        let mut finder = Finder::new(self, verb);
        if self.is_standard_input() {
            finder.add_standard_input(rewrites);
        } else if self.paths.is_empty() {
            finder.add_folder(None);
        } else {
            self.paths.iter().for_each(|path| finder.add_argument(path, cfg!(windows)));
        }
        let mut seen = HashSet::new();
        finder.inputs.retain(|it| std::path::absolute(&it.path).map_or(true, |it| seen.insert(it)));
        finder.warn_if_empty();
        (finder.inputs, finder.status)
    }
}

struct Finder<'a> {
    selection: &'a Selection,
    verb: &'a str,
    configs: Configs,
    inputs: Vec<Input>,
    /// The folders that were searched, in words.
    searched: Vec<String>,
    status: Status,
}

impl<'a> Finder<'a> {
    fn new(selection: &'a Selection, verb: &'a str) -> Self {
        let (configs, inputs, searched) = Default::default();
        Finder { selection, verb, configs, inputs, searched, status: Status::Clean }
    }

    fn add_argument(&mut self, path: &Path, expands_patterns: bool) {
        let expanded = expands_patterns.then(|| patterns::expand(path)).flatten();
        let paths = expanded.unwrap_or_else(|| vec![path.to_owned()]);
        if paths.is_empty() {
            self.refuse(path, "no file matches this pattern");
        }
        for path in paths {
            match path.is_dir() {
                true => self.add_folder(Some(&path)),
                false => self.add_named_file(&path),
            }
        }
    }

    /// With no folder named, it is the current one, less what git ignores.
    fn add_folder(&mut self, named: Option<&Path>) {
        let folder = named.unwrap_or(Path::new("."));
        self.searched
            .push(named.map_or("the current folder".into(), |it| it.display().to_string()));
        for found in folders::search(folder, named.is_none(), self.configs.clone()) {
            let path = match &found {
                Ok(path) if named.is_none() => path.strip_prefix(folder).unwrap_or(path),
                Ok(path) => path,
                Err((path, reason)) => {
                    self.refuse(path, reason);
                    continue;
                }
            };
            let only = self.selection.dialect.map(Language::Program);
            let is_wanted = |it: &Language| only.is_none_or(|only| *it == only);
            if let Some(language) = self.language_of(path).filter(is_wanted) {
                self.push(path, language, Some(folder), None);
            }
        }
    }

    fn add_named_file(&mut self, path: &Path) {
        if self.is_forced_out(path) {
            return;
        }
        match self.language_of_named(path) {
            Some(language) => self.push(path, language, None, None),
            None if path.is_file() && self.is_set_to_none(path) => note_left_alone(path),
            None => {
                // That it is missing or binary says more than that its extension is unknown.
                let reason = files::read(path, Language::Worksheet).err();
                self.refuse(path, &reason.unwrap_or_else(unknown_dialect));
            }
        }
    }

    fn add_standard_input(&mut self, rewrites: bool) {
        let Selection { paths, stdin_filename, .. } = self.selection;
        if let Some(other) = paths.iter().find(|it| *it != STANDARD_INPUT) {
            return self.refuse(other, "standard input cannot be combined with other paths");
        }
        let path = stdin_filename.as_deref().unwrap_or(Path::new(STANDARD_INPUT));
        let mut bytes = Vec::new();
        match self.language_of_named(path) {
            _ if self.is_forced_out(path) => {}
            Some(language) => {
                match io::stdin().take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes) {
                    Ok(..=MAX_FILE_SIZE) => return self.push(path, language, None, Some(bytes)),
                    Ok(_) => self.refuse(path, &files::too_large()),
                    Err(error) => self.refuse(path, &files::describe(&error)),
                }
            }
            None if self.is_set_to_none(path) => note_left_alone(path),
            None if stdin_filename.is_some() => self.refuse(path, &unknown_dialect()),
            None => {
                let reason = format!("{}, or --stdin-filename", unknown_dialect());
                self.refuse(Path::new("standard input"), &reason);
            }
        }
        if rewrites && let Err(error) = io::copy(&mut bytes.chain(io::stdin()), &mut io::stdout()) {
            self.refuse(path, &files::describe(&error));
        }
    }

    fn warn_if_empty(&self) {
        if self.inputs.is_empty() && !self.searched.is_empty() && self.status == Status::Clean {
            let or_git = if self.selection.paths.is_empty() { ", ignored by git" } else { "" };
            let dialect =
                self.selection.dialect.map_or(String::new(), |it| format!("{} ", it.id()));
            complain(&format!(
                "warning: found no {dialect}file to {} in {}; files that are hidden{or_git} or in `exclude` do not count",
                self.verb,
                self.searched.join(", ")
            ));
        }
    }

    fn is_forced_out(&self, path: &Path) -> bool {
        self.selection.force_exclude && self.configs.exclude(path)
    }

    fn is_set_to_none(&self, path: &Path) -> bool {
        self.configs.of(path).dialect_of(path) == Some(None)
    }

    fn language_of_named(&self, path: &Path) -> Option<Language> {
        match self.language_of(path) {
            Some(Language::Worksheet) => Some(Language::Worksheet),
            found => self.selection.dialect.map(Language::Program).or(found),
        }
    }

    fn language_of(&self, path: &Path) -> Option<Language> {
        match self.configs.of(path).dialect_of(path) {
            Some(dialect) => dialect.map(Language::Program),
            None => files::language_by_extension(path),
        }
    }

    fn push(
        &mut self,
        path: &Path,
        language: Language,
        folder: Option<&Path>,
        piped: Option<Vec<u8>>,
    ) {
        let config = self.configs.of(path);
        let workspace = config.folder().or(folder.map(Path::to_owned));
        self.inputs.push(Input { path: path.to_owned(), language, config, workspace, piped });
    }

    fn refuse(&mut self, path: &Path, reason: &str) {
        self.status = refuse(self.verb, path, reason);
    }
}

fn note_left_alone(path: &Path) {
    complain(&format!("leaving {} alone: its dialect is set to `none`", path.display()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_names_files_and_is_refused_if_it_matches_none() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("A.PAS"), "").unwrap();
        let selection = Selection::default();
        let mut finder = Finder::new(&selection, "check");
        for (pattern, status) in [("*.pas", Status::Clean), ("*.q", Status::CouldNotRun)] {
            finder.add_argument(&folder.path().join(pattern), true);
            let paths: Vec<_> = finder.inputs.iter().map(|it| it.path.clone()).collect();
            assert_eq!(paths, [folder.path().join("A.PAS")]);
            assert!(finder.status == status, "{pattern}");
        }
    }
}
