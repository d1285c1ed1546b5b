//! Which files make up each program.
//!
//! An analysis depends only on its text, its settings and what its loader answers. So an entry holds
//! for as long as the same questions get the same answers, and asking them needs no parsing.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

use fixity_analysis::{Analysis, File, LoadError, Loader, Settings};
use fixity_syntax::{Language, Source};

use super::symbols::Symbols;
use super::texts::Digest;
use super::{Listed, Survey};
use crate::files::{self, IncludeCache};

/// The size of a file whose analysis takes so much memory that threads take turns with such files.
pub(super) const LARGE: usize = 1 << 20;

pub(in crate::lsp) struct Program {
    pub(in crate::lsp) language: Language,
    /// The ids of [`Analysis::files`].
    pub(in crate::lsp) files: Box<[Arc<str>]>,
    /// How many of those are its [`Analysis::own_files`].
    pub(in crate::lsp) own_files: usize,
    /// See [`Analysis::unseen_modules`].
    pub(in crate::lsp) unseen_modules: Box<[String]>,
    /// The files that it asked for and that could not be read, each with the reason.
    pub(in crate::lsp) unread: Box<[(Arc<str>, String)]>,
    /// Unlike the rest, they take a whole check, so they are left out until they are wanted.
    pub(super) symbols: Option<Symbols>,
    digest: Digest,
    settings: Arc<Settings>,
    lookups: Box<[Arc<Lookup>]>,
}

/// A question to the loader, with its answer.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Lookup {
    question: Question,
    language: Language,
    /// The files that were found, or why one could not be read.
    answer: Result<Vec<(Arc<str>, Digest)>, String>,
}

#[derive(PartialEq, Eq, Hash)]
enum Question {
    Load { folder: PathBuf, path: String },
    Search { names: Vec<String> },
}

impl Survey {
    /// The entry of a file as it is now. The error says why the file cannot be read.
    pub(super) fn program(
        &self,
        file: &Listed,
        with_symbols: bool,
        includes: &mut IncludeCache,
    ) -> Result<Arc<Program>, String> {
        let (key, digest) =
            ((file.id.clone(), file.language), self.text(&file.id, file.language)?.digest);
        let settings = self.configs.of_file(&file.id).settings.clone();
        let kept = self.index.programs.get(&key).map(|it| it.clone()).filter(|it| {
            (it.digest == digest && it.settings == settings)
                && (!with_symbols || it.symbols.is_some())
                && it.lookups.iter().all(|it| self.still_holds(it, includes))
        });
        if let Some(kept) = kept {
            return Ok(kept);
        }

        let program = self.with_main_file(&file.id, file.language, |main| {
            let digest = Digest::of(main.source.text());
            let mut recorder = Recorder { survey: self, includes, lookups: Vec::new() };
            let mut analysis = self.analysis(main, &mut recorder);
            let lookups = recorder.lookups;
            includes.trim(analysis.files());
            // A cancelled check gives only some of the symbols.
            let symbols = with_symbols.then(|| Symbols::of(&mut analysis, self.encoding));
            let symbols = symbols.filter(|_| !self.is_stopped());
            // Programs that share a file share its id too, which saves most of their size.
            let found = lookups.iter().flat_map(|it| it.answer.iter().flatten()).map(|(id, _)| id);
            let found: HashSet<_> = found.collect();
            let shared_id = |it: &File| found.get(&it.id).map_or(&it.id, |id| id).clone();
            Arc::new(Program {
                language: file.language,
                files: analysis.files().iter().map(shared_id).collect(),
                own_files: analysis.own_files().len(),
                unseen_modules: analysis.unseen_modules().into(),
                unread: includes.take_unread().into_iter().collect(),
                symbols,
                digest,
                settings,
                lookups: lookups.into(),
            })
        })?;
        self.index.programs.insert(key, program.clone());
        Ok(program)
    }

    /// Asks a fresh analysis of a file, which stops when the survey does.
    pub(in crate::lsp) fn analyse<T>(
        &self,
        id: &Arc<str>,
        language: Language,
        includes: &mut IncludeCache,
        ask: impl FnOnce(Analysis) -> T,
    ) -> Result<T, String> {
        self.with_main_file(id, language, |main| {
            let analysis = self.analysis(main, &mut includes.loader(self));
            includes.trim(analysis.files());
            ask(analysis)
        })
    }

    /// An open document's analysis hears of a changed `fixity.toml`, or of a module that came or went
    /// in a far folder, up to a second late. This tells it now.
    pub(in crate::lsp) fn catch_up(&self, own: &mut Analysis) {
        let main = own.files()[0].clone();
        let document = self.documents.iter().find(|it| it.identity.id == main.id);
        let Some((document, folder)) =
            document.and_then(|it| Some((it, it.identity.path.as_ref()?.parent()?)))
        else {
            return;
        };
        let rules = self.configs.of_folder(folder, Path::new(&*files::id_of(folder)));
        let (mut settings, mut includes) =
            (Settings::clone(&rules.settings), IncludeCache::default());
        settings.reading = document.choices.settings.reading;
        let is_alone = own.files().len() == 1 && own.has_all_includes();
        let mut has_same_files = || {
            let fresh = Analysis::new(main.clone(), settings.clone(), &mut includes.loader(self));
            fresh.files().iter().map(|it| &it.id).eq(own.files().iter().map(|it| &it.id))
        };
        if settings != document.choices.settings || !(is_alone || has_same_files()) {
            own.update(main, settings, &mut includes.loader(self));
        }
    }

    fn analysis(&self, main: File, loader: &mut dyn Loader) -> Analysis {
        #[cfg(test)]
        self.index.work.note_analysis();
        let settings = Settings::clone(&self.configs.of_file(&main.id).settings);
        let mut analysis = Analysis::new(main, settings, loader);
        analysis.stop_when(self.stop.clone());
        analysis
    }

    fn with_main_file<T>(
        &self,
        id: &Arc<str>,
        language: Language,
        work: impl FnOnce(File) -> T,
    ) -> Result<T, String> {
        let turn = |size: usize| {
            (size > LARGE).then(|| self.large_file.lock().unwrap_or_else(PoisonError::into_inner))
        };
        let (_turn, source) = match self.open_text(id) {
            Some(open) => (turn(open.text().len_bytes()), open.parsed_as(language)?),
            None => {
                let text = files::read(Path::new(&**id), language)?.text;
                (turn(text.len()), Source::parse(language, &text))
            }
        };
        Ok(work(File { id: id.clone(), source }))
    }

    fn still_holds(&self, lookup: &Arc<Lookup>, includes: &mut IncludeCache) -> bool {
        let address = Arc::as_ptr(lookup).addr();
        if let Some(seen) = self.lookups.get(&address) {
            return seen.1;
        }
        let with_digest = |id: Arc<str>| self.text(&id, lookup.language).map(|it| (id, it.digest));
        let answer = match &lookup.question {
            Question::Load { folder, path } => match includes.locate(self, folder, path) {
                Ok(id) => with_digest(id).map(|it| vec![it]),
                Err(error) => failure(&error),
            },
            Question::Search { names } => {
                Ok(includes.locate_all(self, names).into_iter().flat_map(with_digest).collect())
            }
        };
        let holds = answer == lookup.answer;
        self.lookups.insert(address, (lookup.clone(), holds));
        holds
    }
}

fn failure<T>(error: &LoadError) -> Result<Vec<T>, String> {
    match error {
        LoadError::NotFound => Ok(Vec::new()),
        LoadError::Unreadable(reason) => Err(reason.clone()),
    }
}

/// A loader that notes what it was asked and what it answered.
struct Recorder<'a> {
    survey: &'a Survey,
    includes: &'a mut IncludeCache,
    lookups: Vec<Arc<Lookup>>,
}

impl Recorder<'_> {
    fn note(&mut self, question: Question, language: Language, found: Result<&[File], &LoadError>) {
        let brief = |it: &File| (it.id.clone(), Digest::of(it.source.text()));
        let answer = found.map_or_else(failure, |all| Ok(all.iter().map(brief).collect()));
        let (lookup, all) = (Lookup { question, language, answer }, &self.survey.index.lookups);
        let known = all.get(&lookup).map(|it| it.clone());
        self.lookups.push(known.unwrap_or_else(|| {
            let lookup = Arc::new(lookup);
            all.insert(lookup.clone());
            lookup
        }));
    }
}

impl Loader for Recorder<'_> {
    fn load(&mut self, beside: &str, path: &str, language: Language) -> Result<File, LoadError> {
        let found = self.includes.loader(self.survey).load(beside, path, language);
        let folder = Path::new(beside).parent().map(Path::to_owned).unwrap_or_default();
        let question = Question::Load { folder, path: path.into() };
        self.note(question, language, found.as_ref().map(std::slice::from_ref));
        found
    }

    fn search(&mut self, names: &[String], language: Language) -> Vec<File> {
        let found = self.includes.loader(self.survey).search(names, language);
        self.note(Question::Search { names: names.into() }, language, Ok(&found));
        found
    }
}
