//! One open file: its inputs, and what is kept from one edit to the next.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fixity_syntax::{Source, TextRange, with_deep_stack};

use crate::cache::{Cache, Request};
use crate::check::{Passed, Record};
use crate::features::kept_hints::KeptHints;
use crate::lower::Semantics;
use crate::lower::includes::{File, Files, Loader};
use crate::lower::outline::Outlines;
use crate::mentions::Mentions;
use crate::{Reading, Runs, Settings, dialects};

/// Answers questions about a file. Each feature adds its methods in a file of its own.
pub struct Analysis {
    pub(crate) files: Files,
    pub(crate) settings: Settings,
    /// Every mention of a name in this version, once a feature has asked.
    pub(crate) index: Option<Arc<Mentions>>,
    pub(crate) cache: Cache,
    pub(crate) kept_hints: KeptHints,
    /// They may be of another version, and then count for nothing.
    pub(crate) runs: Option<Runs>,
    pub(crate) cancelled: Arc<AtomicBool>,
}

impl Analysis {
    pub fn new(file: File, settings: Settings, loader: &mut dyn Loader) -> Analysis {
        let mut outlines = Outlines::default();
        let semantics = dialects::semantics(file.source.dialect());
        let files =
            with_deep_stack(|| Files::gather(file, semantics, &settings, &mut outlines, loader));
        Analysis { cache: Cache::with_outlines(outlines), ..Analysis::of(files, settings) }
    }

    pub(crate) fn of(files: Files, settings: Settings) -> Analysis {
        Analysis {
            files,
            settings,
            index: None,
            cache: Cache::default(),
            kept_hints: KeptHints::default(),
            runs: None,
            cancelled: Arc::default(),
        }
    }

    /// Moves on to another version of the file, keeping what was found about its unedited parts.
    pub fn update(&mut self, file: File, settings: Settings, loader: &mut dyn Loader) {
        let kind = |source: &Source| (source.language(), source.dialect());
        if kind(&file.source) != kind(self.source()) || file.id != self.files.all[0].id {
            *self = Analysis {
                cancelled: self.cancelled.clone(),
                ..Analysis::new(file, settings, loader)
            };
            return;
        }
        self.tidy();
        let files = with_deep_stack(|| {
            let usual = dialects::semantics(file.source.dialect());
            Files::gather(file, usual, &settings, &mut self.cache.outlines, loader)
        });
        if !files.include_the_same(&self.files) {
            self.cache.forget_results();
            self.index = None;
        }
        let is_same_tree = files.main().root() == self.files.main().root();
        self.index.take_if(|_| !is_same_tree || settings.reading != self.settings.reading);
        if settings != self.settings {
            self.kept_hints = KeptHints::default();
        }
        (self.files, self.settings) = (files, settings);
    }

    /// Once the flag is set, work stops early and answers are worthless. Nothing false is cached.
    pub fn stop_when(&mut self, cancelled: Arc<AtomicBool>) {
        self.cancelled = cancelled;
    }

    /// The file itself, then all that it includes, then the files of the modules that it imports.
    pub fn files(&self) -> &[File] {
        &self.files.all
    }

    /// The first of [`files`](Self::files), which are analysed in full. Of a module, only the interface is.
    pub fn own_files(&self) -> &[File] {
        &self.files.all[..self.files.files_of(0).count()]
    }

    /// Whether every include and module was read.
    pub fn has_all_includes(&self) -> bool {
        self.files.are_all_read()
    }

    pub fn source(&self) -> &Source {
        self.files.main()
    }

    /// Asks a question about another version of the file, with the same includes.
    pub(crate) fn supposing<T>(
        &mut self,
        source: Source,
        ask: impl FnOnce(&mut Analysis) -> T,
    ) -> T {
        let actual = std::mem::replace(&mut self.files.all[0].source, source);
        let index = self.index.take();
        let answer = ask(self);
        (self.files.all[0].source, self.index) = (actual, index);
        answer
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn semantics(&self) -> &'static dyn Semantics {
        self.files.semantics
    }

    pub(crate) fn check(&mut self, focus: Option<TextRange>) -> Record {
        self.check_under(self.settings.reading, focus)
    }

    pub(crate) fn check_under(&mut self, reading: Reading, focus: Option<TextRange>) -> Record {
        let (cache, request) = self.request(focus);
        with_deep_stack(|| cache.check(Request { reading, ..request }))
    }

    /// Records nothing of the routines that `spares` picks.
    pub(crate) fn check_sparing(
        &mut self,
        focus: TextRange,
        spares: &(dyn Fn(&Passed) -> bool + Sync),
    ) -> Record {
        let (cache, request) = self.request(Some(focus));
        with_deep_stack(|| cache.check(Request { spares: Some(spares), ..request }))
    }

    fn request(&mut self, focus: Option<TextRange>) -> (&mut Cache, Request<'_>) {
        let Analysis { files, settings, cache, cancelled, .. } = self;
        let (semantics, reading) = (files.semantics, settings.reading);
        (cache, Request { files, semantics, reading, focus, spares: None, cancelled })
    }

    /// With a range, units that do not touch it may be left out.
    pub(crate) fn mentions_in(&mut self, range: Option<TextRange>) -> Arc<Mentions> {
        if let Some(known) = &self.index {
            return known.clone();
        }
        let (cache, request) = self.request(range);
        let mentions = Arc::new(with_deep_stack(|| cache.mentions(request)));
        self.index = (range.is_none() && !self.is_cancelled()).then(|| mentions.clone());
        mentions
    }

    /// A copy of this version that knows where every name is written, and keeps nothing else. It
    /// answers for colours, outline and references at full speed while this one moves on.
    #[doc(hidden)]
    pub fn fork(&mut self) -> Analysis {
        self.mentions_in(None);
        Analysis {
            index: self.index.clone(),
            cancelled: self.cancelled.clone(),
            ..Analysis::of(self.files.clone(), self.settings.clone())
        }
    }

    /// Frees what was kept for older versions, once that is about as much as the files hold.
    /// [`update`](Self::update) does this too; calling it in an idle moment saves it the time.
    pub fn tidy(&mut self) {
        with_deep_stack(|| self.cache.tidy(&self.files));
    }
}
