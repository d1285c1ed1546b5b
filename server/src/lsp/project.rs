//! What a request works on: the documents as they were when it arrived, and the files around them.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fixity_analysis::{Analysis, File, Settings};
use fixity_syntax::{Language, Source};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::capabilities::Abilities;
use super::document::{Cache, Document};
use super::positions::Positions;
use crate::files::{self, IncludeCache};

/// How many files a search of the workspace reads.
pub(super) const MAX_SEARCHED_FILES: usize = 5000;

pub(super) struct Snapshot {
    pub(super) open: Vec<Arc<Document>>,
    pub(super) folders: Vec<PathBuf>,
    pub(super) abilities: Abilities,
}

/// A snapshot on a worker thread.
pub(super) struct Project {
    pub(super) abilities: Abilities,
    snapshot: Snapshot,
    cancelled: Arc<AtomicBool>,
}

impl Snapshot {
    /// Starts `work` at once on a worker thread. It is told to stop when `cancelled` is set.
    pub(super) fn spawn<T: Send + 'static>(
        self,
        cancelled: Arc<AtomicBool>,
        work: impl FnOnce(&Project) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        let project = Project { abilities: self.abilities, snapshot: self, cancelled };
        let (sender, answer) = tokio::sync::oneshot::channel();
        tokio::task::spawn_blocking(move || {
            _ = sender.send(if project.is_cancelled() {
                Err(Error::request_cancelled())
            } else {
                work(&project)
            });
            // With the answer on its way, there is time to free old versions.
            let idle =
                project.snapshot.open.iter().filter_map(|document| document.cache.try_lock().ok());
            idle.for_each(|mut cache| cache.analysis.iter_mut().for_each(Analysis::tidy));
        });
        async { answer.await.unwrap_or_else(|_panic| Err(Error::internal_error())) }
    }

    /// Like [`spawn`](Self::spawn), for work that stops when the client cancels its request.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Project) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        /// tower-lsp cancels a request by dropping its future.
        struct CancelOnDrop(Arc<AtomicBool>);
        impl Drop for CancelOnDrop {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }
        let guard = CancelOnDrop(Arc::default());
        self.spawn(guard.0.clone(), work).await
    }
}

impl Project {
    /// Asks the document's analysis, brought up to this version. `None` if it is not parsed.
    pub(super) fn analyse<T>(
        &self,
        document: &Document,
        ask: impl FnOnce(&mut Analysis) -> T,
    ) -> Option<T> {
        let file = File { id: document.identity.id.clone(), source: document.source()?.clone() };
        let mut cache = document.cache.lock().unwrap_or_else(|poisoned| {
            document.cache.clear_poison();
            poisoned.into_inner()
        });
        // It stays out of the cache meanwhile, so that a panic leaves nothing half updated behind.
        let Cache { analysis: kept, includes } = &mut *cache;
        let (open, settings) = (|id: &str| self.open_source(id), document.choices.settings.clone());
        let mut analysis = match kept.take() {
            Some(mut analysis) => {
                analysis.update(file, settings, &mut includes.loader(&open));
                analysis
            }
            None => Analysis::new(file, settings, &mut includes.loader(&open)),
        };
        document
            .includes
            .get_or_init(|| analysis.files()[1..].iter().map(|it| it.id.clone()).collect());
        analysis.stop_when(self.cancelled.clone());
        let answer = ask(&mut analysis);
        *kept = Some(analysis);
        Some(answer)
    }

    /// Every source file in the workspace's folders and beside the open documents, and those too.
    pub(super) fn all_files(
        &self,
        is_wanted: impl Fn(Language) -> bool,
    ) -> impl Iterator<Item = Analysis> {
        let Snapshot { open, folders, .. } = &self.snapshot;
        let beside = open
            .iter()
            .filter_map(|it| std::fs::read_dir(it.identity.path.as_deref()?.parent()?).ok());
        let below = folders
            .iter()
            .flat_map(|folder| files::walk(folder).flatten().map(|entry| entry.into_path()));
        let paths = beside
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .chain(below)
            .take_while(|_| !self.is_cancelled());
        let on_disk = paths.filter_map(|path| Some((files::language_by_extension(&path)?, path)));
        let on_disk = on_disk
            .filter(|(language, path)| is_wanted(*language) && path.is_file())
            .take(MAX_SEARCHED_FILES);

        let mut found: std::collections::BTreeMap<_, _> =
            on_disk.map(|(language, path)| (files::id_of(&path), language)).collect();
        let opened =
            open.iter().filter_map(|it| Some((it.identity.id.clone(), it.source()?.language())));
        found.extend(opened.filter(|(_, language)| is_wanted(*language)));

        let mut includes = IncludeCache::default();
        found.into_iter().take_while(|_| !self.is_cancelled()).filter_map(move |(id, language)| {
            let read = || {
                Some(Source::parse(language, &files::read(Path::new(&*id), language).ok()?.text))
            };
            let source = self.open_source(&id).or_else(read)?;
            Some(Analysis::new(
                File { id, source },
                Settings::default(),
                &mut includes.loader(&|id| self.open_source(id)),
            ))
        })
    }

    pub(super) fn positions<'a>(&self, source: &'a Source) -> Positions<'a> {
        Positions { text: source.text(), encoding: self.abilities.encoding }
    }

    /// The client's own spelling and version, if it has the file open.
    pub(super) fn address_of(&self, file: &File) -> Option<(Url, Option<i32>)> {
        match self.open_document(&file.id) {
            Some(document) => Some((document.identity.uri.clone(), Some(document.version))),
            None => Some((Url::from_file_path(&*file.id).ok()?, None)),
        }
    }

    fn open_document(&self, id: &str) -> Option<&Arc<Document>> {
        self.snapshot.open.iter().find(|it| *it.identity.id == *id)
    }

    fn open_source(&self, id: &str) -> Option<Source> {
        self.open_document(id)?.source().cloned()
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}
