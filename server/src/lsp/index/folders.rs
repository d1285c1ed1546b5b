//! Which source files there are. A folder is listed again only if it or its settings have changed.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use fixity_analysis::{Analysis, File, Settings};
use fixity_syntax::{Dialect, Language, Source};

use super::Survey;
use super::configs::Rules;
use crate::files::{self, OpenFiles, Version};

#[derive(Clone)]
pub(super) struct Listed {
    pub(super) id: Arc<str>,
    pub(super) language: Language,
    /// Its extension is ours only for a module, as `.pp` is, so it may well be another language's.
    pub(super) is_doubtful: bool,
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) files: Vec<Listed>,
    /// The folders that could not be listed, each with the reason.
    pub(super) unlisted: Vec<(PathBuf, String)>,
    pub(super) folders: HashSet<PathBuf>,
}

/// The path that a folder was reached by, and where it really is.
#[derive(Clone, PartialEq)]
struct Place {
    named: PathBuf,
    real: PathBuf,
}

impl Place {
    fn of(named: &Path) -> Place {
        Place { named: named.to_owned(), real: PathBuf::from(&*files::id_of(named)) }
    }
}

pub(super) struct Folder {
    /// None if the listing could change without it, as it does when a link's target comes or goes.
    version: Option<Version>,
    real: PathBuf,
    rules: Arc<Rules>,
    /// Each with the path that it was reached by, if that is not its id.
    files: Vec<(Listed, Option<PathBuf>)>,
    /// Each with whether it is a link.
    folders: Vec<(Place, bool)>,
    unlisted: Vec<(PathBuf, String)>,
}

impl Survey {
    /// The open documents, then the files beside them, beside those of `program` and on its unit
    /// path, then those in the workspace. `should_stop` is told how many folders have been seen.
    pub(super) fn list(
        &self,
        program: Option<&Analysis>,
        is_wanted: impl Fn(&Listed) -> bool,
        should_stop: impl Fn(usize) -> bool,
    ) -> Listing {
        let (mut listing, mut settled, mut beside) =
            (Listing::default(), HashSet::new(), BTreeSet::new());
        for document in self.documents.iter().filter(|it| !it.identity.is_only_text()) {
            let (id, path) = (&document.identity.id, document.identity.path.as_deref());
            // The document may not have heard yet of a change to `fixity.toml`.
            let by_glob = path.and_then(|it| self.configs.of_file(id).dialect_of(it)?);
            let language = by_glob.map(Language::Program).or(document.choices.language);
            let listed =
                language.map(|language| Listed { id: id.clone(), language, is_doubtful: false });
            beside.extend(path.and_then(Path::parent).filter(|_| listed.is_some()));
            if settled.insert(id.clone()) {
                listing.files.extend(listed.filter(&is_wanted));
            }
        }
        let others = program.map_or(&[][..], Analysis::files);
        let rules = others.first().map(|it| self.configs.of_file(&it.id));
        beside.extend(rules.iter().flat_map(|it| &it.settings.unit_path).map(Path::new));
        beside.extend(others.iter().filter_map(|it| Path::new(&*it.id).parent()));
        let beside = beside.into_iter().filter(|it| it.is_absolute() && it.is_dir());

        let mut pending: Vec<_> = beside.map(|it| (Place::of(it), false)).collect();
        pending.extend(self.roots().iter().rev().map(|it| (Place::of(it), true)));
        // Links to one folder are followed once, so that circles end.
        let mut followed: HashSet<_> =
            pending.iter().filter(|(_, is_deep)| *is_deep).map(|(it, _)| it.real.clone()).collect();
        while let Some((place, is_deep)) = pending.pop() {
            if should_stop(listing.folders.len()) {
                break;
            }
            if !listing.folders.insert(place.named.clone()) && !is_deep {
                continue;
            }
            let folder = self.folder(place);
            for (file, route) in &folder.files {
                if is_wanted(file) && settled.insert(file.id.clone()) {
                    route.iter().for_each(|it| self.note_route(&file.id, it));
                    listing.files.push(file.clone());
                }
            }
            listing.unlisted.extend(folder.unlisted.iter().cloned());
            for (inner, is_link) in folder.folders.iter().rev().filter(|_| is_deep) {
                if !is_link || followed.insert(inner.real.clone()) {
                    pending.push((inner.clone(), true));
                }
            }
        }
        listing
    }

    fn folder(&self, place: Place) -> Arc<Folder> {
        let version = Version::settled_at(&place.named);
        let rules = self.configs.of_folder(&place.named, &place.real);
        let kept = self.index.folders.get(&place.named).map(|it| it.clone());
        let holds = |it: &Arc<Folder>| {
            version.is_some()
                && it.version == version
                && it.real == place.real
                && it.rules.are_surely(&rules)
        };
        if let Some(kept) = kept.filter(holds) {
            return kept;
        }
        #[cfg(test)]
        self.index.work.note_listing();
        let folder = Arc::new(Folder::read(&place, version, rules));
        self.index.folders.insert(place.named, folder.clone());
        folder
    }
}

impl Folder {
    fn read(place: &Place, version: Option<Version>, rules: Arc<Rules>) -> Folder {
        let (files, folders, unlisted) = Default::default();
        let mut folder =
            Folder { version, real: place.real.clone(), rules, files, folders, unlisted };
        for entry in files::entries(&place.named) {
            folder.version.take_if(|_| entry.as_ref().map_or(true, |it| it.path_is_symlink()));
            match entry {
                Ok(entry) => folder.add(entry),
                Err(error) => {
                    // A link that leads nowhere, or round in a circle, hides nothing.
                    let is_ours = |it: &&Path| folder.rules.dialect_of(&it.join("*")) != Some(None);
                    let hidden = error.path().filter(|it| it.is_dir()).filter(is_ours);
                    let why = error.io_error().map(files::describe);
                    folder.unlisted.extend(hidden.map(Path::to_owned).zip(why));
                }
            }
        }
        folder.files.sort_by(|(a, _), (b, _)| a.id.cmp(&b.id));
        folder.folders.sort_by(|(a, _), (b, _)| a.named.cmp(&b.named));
        folder
    }

    fn add(&mut self, entry: walkdir::DirEntry) {
        let (named, is_link) = (entry.path(), entry.path_is_symlink());
        // Windows has names that only it can resolve.
        let real = || match is_link || cfg!(windows) {
            true => PathBuf::from(&*files::id_of(named)),
            false => self.real.join(entry.file_name()),
        };
        if entry.file_type().is_dir() {
            self.folders.push((Place { named: named.to_owned(), real: real() }, is_link));
        } else if entry.file_type().is_file() {
            let (language, is_doubtful) = match self.rules.dialect_of(named) {
                Some(dialect) => (dialect.map(Language::Program), false),
                None => match files::language_by_extension(named) {
                    None => (language_of_module(named), true),
                    language => (language, false),
                },
            };
            let Some(language) = language else { return };
            let id: Arc<str> = real().to_string_lossy().into();
            let route = (named != Path::new(&*id)).then(|| named.to_owned());
            self.files.push((Listed { id, language, is_doubtful }, route));
        }
    }
}

fn language_of_module(path: &Path) -> Option<Language> {
    static EXTENSIONS: LazyLock<Vec<(String, Language)>> = LazyLock::new(|| {
        let of_language = |language| {
            let empty = File { id: "".into(), source: Source::parse(language, "") };
            let all = Analysis::new(empty, Settings::default(), &mut ()).module_extensions();
            all.into_iter().map(move |it| (it, language))
        };
        Dialect::ALL.into_iter().map(Language::Program).flat_map(of_language).collect()
    });
    let extension = path.extension()?;
    EXTENSIONS.iter().find(|(it, _)| extension.eq_ignore_ascii_case(it)).map(|(_, it)| *it)
}
