//! One look at the workspace, which brings the index up to date with all that happened before it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use dashmap::DashMap;
use fixity_analysis::Analysis;

use super::configs::Configs;
use super::folders::Listing;
use super::programs::Lookup;
use super::texts::Seen;
use super::{Crew, Index, Key, Listed, Program};
use crate::config::Config;
use crate::files::{OpenFiles, OpenText};
use crate::lsp::document::Document;
use crate::lsp::positions::Encoding;

pub(in crate::lsp) struct Survey {
    pub(super) index: Arc<Index>,
    pub(super) documents: Vec<Arc<Document>>,
    by_id: HashMap<Arc<str>, Arc<Document>>,
    roots: Vec<PathBuf>,
    pub(super) configs: Configs,
    pub(super) encoding: Encoding,
    started: Instant,
    pub(super) stop: Arc<AtomicBool>,
    /// Held during the analysis of a large file.
    pub(super) large_file: Mutex<()>,
    /// The files that have been looked at.
    pub(super) texts: DashMap<Key, Seen>,
    /// Whether each lookup that was made again still holds, by its address, which it keeps taken.
    pub(super) lookups: DashMap<usize, (Arc<Lookup>, bool)>,
    /// For a file behind a link, the path by which it was reached.
    routes: DashMap<Arc<str>, PathBuf>,
}

#[derive(Default)]
pub(in crate::lsp) struct Findings {
    pub(in crate::lsp) programs: Vec<Arc<Program>>,
    /// The source files that could not be read, each with the reason.
    pub(in crate::lsp) unread: Vec<(Arc<str>, String)>,
    /// Likewise the folders.
    pub(in crate::lsp) unlisted: Vec<(PathBuf, String)>,
}

impl Survey {
    pub(in crate::lsp) fn new(
        index: Arc<Index>,
        mut documents: Vec<Arc<Document>>,
        roots: Vec<PathBuf>,
        editor: Arc<Config>,
        encoding: Encoding,
    ) -> Survey {
        // One in a language of ours comes before one that is held only as text.
        documents.sort_by_key(|it| (it.identity.is_only_text(), it.identity.id.clone()));
        Survey {
            index,
            by_id: documents.iter().rev().map(|it| (it.identity.id.clone(), it.clone())).collect(),
            documents,
            roots,
            configs: Configs::new(editor),
            encoding,
            started: Instant::now(),
            stop: Arc::default(),
            large_file: Mutex::default(),
            texts: DashMap::new(),
            lookups: DashMap::new(),
            routes: DashMap::new(),
        }
    }

    pub(in crate::lsp) fn open_text(&self, id: &str) -> Option<&OpenText> {
        Some(&self.by_id.get(id)?.content)
    }

    pub(in crate::lsp) fn route_to(&self, id: &str) -> Option<PathBuf> {
        self.routes.get(id).map(|it| it.clone())
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Drops what was not met, once it is as much as what was.
    fn forget_the_rest(&self, listing: &Listing, was_wanted: impl Fn(&Key) -> bool) {
        let index = &self.index;
        if index.texts.len() > 2 * self.texts.len() {
            let is_kept = |key: &Key| !was_wanted(key) || self.texts.contains_key(key);
            index.texts.retain(|key, _| is_kept(key));
            index.programs.retain(|key, _| is_kept(key));
        }
        if index.folders.len() > 2 * listing.folders.len() {
            index.folders.retain(|path, _| listing.folders.contains(path));
        }
        index.lookups.retain(|it| Arc::strong_count(it) > 1);
    }
}

impl Crew<'_> {
    /// Every other program in the language of `own`. `None` if the request was cancelled.
    pub(in crate::lsp) fn programs_around(self, own: &Analysis) -> Option<Findings> {
        let (id, language) = (&own.files()[0].id, own.source().language());
        let is_wanted = |it: &Listed| it.language == language && it.id != *id;
        let listing = self.survey.list(Some(own), is_wanted, |_| self.should_stop());
        let findings = self.look_at(&listing, false)?;
        self.survey.forget_the_rest(&listing, |key| key.1 == language && key.0 != *id);
        Some(findings)
    }

    /// Every program, with its symbols. `None` if the request was cancelled.
    pub(in crate::lsp) fn programs_with_symbols(self) -> Option<Vec<Arc<Program>>> {
        let listing = self.survey.list(None, |it| !it.is_doubtful, |_| self.should_stop());
        let findings = self.look_at(&listing, true)?;
        self.survey.forget_the_rest(&listing, |_| true);
        Some(findings.programs)
    }

    fn look_at(self, listing: &Listing, with_symbols: bool) -> Option<Findings> {
        let (survey, unlisted) = (self.survey, listing.unlisted.clone());
        let programs =
            self.map(&listing.files, |it, includes| survey.program(it, with_symbols, includes))?;
        let mut findings = Findings { unlisted, ..Findings::default() };
        for (file, program) in listing.files.iter().zip(programs) {
            match program {
                Ok(program) => findings.programs.push(program),
                Err(reason) => findings.unread.push((file.id.clone(), reason)),
            }
        }
        Some(findings)
    }
}

impl OpenFiles for Survey {
    fn find(&self, id: &str, is_on_disk: bool) -> Option<(Arc<str>, &OpenText)> {
        let document = match self.by_id.get(id) {
            None if !is_on_disk => {
                let wanted = id.to_lowercase();
                self.documents.iter().find(|it| it.identity.id.to_lowercase() == wanted)
            }
            exact => exact,
        };
        document.map(|it| (it.identity.id.clone(), &it.content))
    }

    fn note_route(&self, id: &Arc<str>, path: &Path) {
        if path.as_os_str() != &**id {
            self.routes.insert(id.clone(), path.to_owned());
        }
    }

    fn roots(&self) -> &[PathBuf] {
        &self.roots
    }

    fn as_of(&self) -> Option<Instant> {
        Some(self.started)
    }
}
