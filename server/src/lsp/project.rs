//! What a request works on: the documents as they were when it arrived, and the files around them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fixity_analysis::{Analysis, File};
use fixity_syntax::Source;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::capabilities::Abilities;
use super::document::{Cache, Document, Includes};
use super::index::Index;
use super::positions::Positions;
use super::uris;
use crate::config::Config;
use crate::files::{self, OpenFiles, OpenText};

pub(super) struct Snapshot {
    pub(super) open: Vec<Arc<Document>>,
    pub(super) folders: Vec<PathBuf>,
    pub(super) folder_uris: Vec<Url>,
    pub(super) editor: Arc<Config>,
    pub(super) abilities: Abilities,
    pub(super) index: Arc<Index>,
}

/// A snapshot on a worker thread.
pub(super) struct Project {
    pub(super) abilities: Abilities,
    snapshot: Snapshot,
    cancelled: Arc<AtomicBool>,
    /// Set on cancelling too, and while something more urgent needs the document.
    interrupted: Arc<AtomicBool>,
    /// For a file behind a link, the path by which it was reached.
    routes: RefCell<HashMap<Arc<str>, PathBuf>>,
}

impl Snapshot {
    /// Starts `work` at once on a worker thread. It is told to stop when `cancelled` is set.
    pub(super) fn spawn<T: Send + 'static>(
        self,
        cancelled: Arc<AtomicBool>,
        work: impl FnOnce(&Project) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        self.spawn_with([cancelled, Arc::default()], work)
    }

    fn spawn_with<T: Send + 'static>(
        self,
        [cancelled, interrupted]: [Arc<AtomicBool>; 2],
        work: impl FnOnce(&Project) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        let project = Project {
            abilities: self.abilities,
            snapshot: self,
            cancelled,
            interrupted,
            routes: RefCell::default(),
        };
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
        struct CancelOnDrop([Arc<AtomicBool>; 2]);
        impl Drop for CancelOnDrop {
            fn drop(&mut self) {
                self.0.iter().for_each(|it| it.store(true, Ordering::SeqCst));
            }
        }
        let guard = CancelOnDrop(Default::default());
        self.spawn_with(guard.0.clone(), work).await
    }
}

impl Project {
    /// Asks the document's analysis, brought up to this version. `None` if it is not parsed.
    pub(super) fn analyse<T>(
        &self,
        document: &Document,
        ask: impl FnOnce(&mut Analysis) -> T,
    ) -> Option<T> {
        document.shared.turns.urgently(|| self.analyse_until(&self.cancelled, document, ask))
    }

    /// An analysis for long work, which holds nothing up.
    pub(super) fn fork(&self, document: &Document) -> Option<Analysis> {
        let mut fork = self.analyse_patiently(document, Analysis::fork)?;
        fork.stop_when(self.cancelled.clone());
        Some(fork)
    }

    /// Like [`analyse`](Self::analyse), but it stops for any request that uses that, and asks again
    /// afterwards. What had been worked out by then is kept.
    pub(super) fn analyse_patiently<T>(
        &self,
        document: &Document,
        ask: impl Fn(&mut Analysis) -> T,
    ) -> Option<T> {
        let (turns, stop) = (&document.shared.turns, &self.interrupted);
        loop {
            stop.store(false, Ordering::SeqCst);
            if self.cancelled.load(Ordering::SeqCst) {
                return None;
            }
            if let Some(answer) = turns.patiently(stop, || self.analyse_until(stop, document, &ask))
            {
                return answer;
            }
        }
    }

    fn analyse_until<T>(
        &self,
        stop: &Arc<AtomicBool>,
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
        let settings = document.choices.settings.clone();
        let mut analysis = match kept.take() {
            Some(mut analysis) => {
                analysis.update(file, settings, &mut includes.loader(self));
                analysis
            }
            None => Analysis::new(file, settings, &mut includes.loader(self)),
        };
        document.includes.get_or_init(|| Includes {
            ids: analysis.files()[1..].iter().map(|it| it.id.clone()).collect(),
            are_all_found: analysis.has_all_includes(),
        });
        document.runs.get().inspect(|runs| analysis.show_runs(runs));
        analysis.stop_when(stop.clone());
        let answer = ask(&mut analysis);
        *kept = Some(analysis);
        Some(answer)
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.snapshot.open.iter()
    }

    pub(super) fn folders(&self) -> &[PathBuf] {
        &self.snapshot.folders
    }

    pub(super) fn editor_config(&self) -> &Arc<Config> {
        &self.snapshot.editor
    }

    pub(super) fn index(&self) -> &Arc<Index> {
        &self.snapshot.index
    }

    pub(super) fn positions<'a>(&self, source: &'a Source) -> Positions<'a> {
        Positions { text: source.text(), encoding: self.abilities.encoding }
    }

    /// The URI in the client's own spelling, and the version if it has the file open.
    pub(super) fn address_of(&self, file: &File) -> Option<(Url, Option<i32>)> {
        match self.open_document(&file.id) {
            Some(document) => Some((document.identity.uri.clone(), Some(document.version))),
            None => {
                let open = self.documents().map(|it| &it.identity.uri);
                let known = open.chain(&self.snapshot.folder_uris);
                Some((uris::uri_of(&self.as_the_client_knows(&file.id), known)?, None))
            }
        }
    }

    /// An id has its links resolved, but the client knows the workspace by the path that it opened.
    fn as_the_client_knows(&self, id: &Arc<str>) -> PathBuf {
        let through = |folder: &Path, path: &Path| {
            let inside =
                path.strip_prefix(folder).or_else(|_| path.strip_prefix(&*files::id_of(folder)));
            let inside =
                inside.ok().filter(|it| !it.components().any(|part| part.as_os_str() == ".."));
            Some(folder.join(inside?))
        };
        let (real, route) = (Path::new(&**id), self.routes.borrow().get(id).cloned());
        let within_workspace =
            |path: &Path| self.folders().iter().find_map(|folder| through(folder, path));
        let beside_document = || {
            let folders = self.documents().filter_map(|it| it.identity.path.as_deref()?.parent());
            folders.flat_map(Path::ancestors).find_map(|folder| through(folder, real))
        };
        within_workspace(real)
            .or_else(|| within_workspace(&route?))
            .or_else(beside_document)
            .unwrap_or(real.to_owned())
    }

    /// One in a language of ours comes before one that is held only as text.
    fn open_document(&self, id: &str) -> Option<&Arc<Document>> {
        self.documents()
            .filter(|it| *it.identity.id == *id)
            .min_by_key(|it| it.identity.is_only_text())
    }

    pub(super) fn open_text(&self, id: &str) -> Option<&OpenText> {
        Some(&self.open_document(id)?.content)
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

impl OpenFiles for Project {
    fn find(&self, id: &str, is_on_disk: bool) -> Option<(Arc<str>, &OpenText)> {
        let in_another_case = || {
            let wanted = (!is_on_disk).then(|| id.to_lowercase())?;
            self.documents().find(|it| it.identity.id.to_lowercase() == wanted)
        };
        let document = self.open_document(id).or_else(in_another_case)?;
        Some((document.identity.id.clone(), &document.content))
    }

    fn roots(&self) -> &[PathBuf] {
        self.folders()
    }

    fn note_route(&self, id: &Arc<str>, path: &Path) {
        if path != Path::new(&**id) {
            self.routes.borrow_mut().insert(id.clone(), path.to_owned());
        }
    }
}
