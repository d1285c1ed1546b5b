//! The settings that hold in each folder. A survey reads each `fixity.toml` afresh, once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use fixity_analysis::Settings;
use fixity_syntax::Dialect;

use crate::config::{Config, FILE_NAME};
use crate::files::Version;

/// A `fixity.toml`, or the lack of one, under the editor's settings.
pub(super) struct Rules {
    file: Option<(PathBuf, Option<Version>)>,
    on_disk: Config,
    editor: Arc<Config>,
    pub(super) settings: Arc<Settings>,
}

impl Rules {
    fn new(file: Option<PathBuf>, editor: Arc<Config>) -> Rules {
        let file = file.map(|it| (it.clone(), Version::settled_at(&it)));
        let on_disk = file.as_ref().map(|(path, _)| Config::read(path)).unwrap_or_default();
        let mut settings = Settings::default();
        on_disk.apply_to(&mut settings);
        editor.apply_to(&mut settings);
        Rules { file, on_disk, editor, settings: settings.into() }
    }

    /// What the `dialects` globs say of a file.
    pub(super) fn dialect_of(&self, path: &Path) -> Option<Option<Dialect>> {
        self.editor.dialect_of(path).or_else(|| self.on_disk.dialect_of(path))
    }

    pub(super) fn are_surely(&self, other: &Rules) -> bool {
        Arc::ptr_eq(&self.editor, &other.editor)
            && self.file == other.file
            && self.file.as_ref().is_none_or(|(_, version)| version.is_some())
    }
}

pub(super) struct Configs {
    without_file: Arc<Rules>,
    by_folder: DashMap<PathBuf, Arc<Rules>>,
}

impl Configs {
    pub(super) fn new(editor: Arc<Config>) -> Configs {
        Configs { without_file: Rules::new(None, editor).into(), by_folder: DashMap::new() }
    }

    pub(super) fn of_file(&self, id: &str) -> Arc<Rules> {
        let folder = Path::new(id).parent().filter(|it| it.is_absolute());
        folder.map_or_else(|| self.without_file.clone(), |it| self.nearest(it))
    }

    /// As in [`Config::places_for`], where a folder really is comes before the link to it.
    pub(super) fn of_folder(&self, named: &Path, real: &Path) -> Arc<Rules> {
        let rules = self.nearest(real);
        if rules.file.is_some() { rules } else { self.nearest(named) }
    }

    fn nearest(&self, folder: &Path) -> Arc<Rules> {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let file = folder.join(FILE_NAME);
        let rules = match folder.parent() {
            _ if file.is_file() => Rules::new(Some(file), self.without_file.editor.clone()).into(),
            Some(parent) => self.nearest(parent),
            None => self.without_file.clone(),
        };
        self.by_folder.insert(folder.to_owned(), rules.clone());
        rules
    }
}
