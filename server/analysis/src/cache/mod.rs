//! What is kept between edits, so that an edit costs what it touches. Only this folder decides what
//! may be reused: lowering and checking are given their inputs and keep nothing.

mod kept;
mod mentions;
mod routines;
mod session;
mod two_cores;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fixity_syntax::{Element, Language, Node, NodeKey, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use self::kept::Kept;
use self::routines::{Reliance, Routines};
use self::session::Session;
use crate::check::{Effects, Flow, Leaving, Pass, Passed, Record, Units};
use crate::lower::includes::Files;
use crate::lower::outline::{Outlines, is_unit};
use crate::lower::{self, Detail, Job, Semantics};
use crate::mentions::{Mentions, UnitMentions};
use crate::model::*;

/// Bounds memory on a file that is all mistakes: past this, a unit with more is checked each time.
const MAX_KEPT_DIAGNOSTICS: usize = 100_000;

#[derive(Default)]
pub(crate) struct Cache {
    pub(crate) outlines: Outlines,
    /// One for each reading, since hover shows both where they differ.
    results: [Results; 2],
    /// How many units the files had when those of older versions were last dropped.
    live_units: usize,
}

#[derive(Default)]
struct Results {
    /// With the digest of the declarations that it was built from.
    file_scope: Option<(u64, Environment)>,
    checked: FxHashMap<NodeKey, Kept<Checked>>,
    kept_diagnostics: usize,
    effects: FxHashMap<NodeKey, Kept<Effects>>,
    mentions: FxHashMap<NodeKey, Kept<Arc<UnitMentions>>>,
    routines: Routines,
    /// The bodies that features and loops last asked for. Keeping all would double the memory in use.
    recent: Vec<Recent>,
    /// How many units have been worked on and not recalled. Tests count work with it.
    work: usize,
    /// Lets a test cancel a check in the middle, once `work` has reached this.
    #[cfg(test)]
    cancel_after: Option<usize>,
}

/// What checking a unit did. It does the same again after a like flow.
struct Checked {
    /// Where the unit was. All positions in here move by as much as it has.
    range: TextRange,
    entry: Flow,
    exit: Flow,
    leaving: Vec<Leaving>,
    /// What it took from the routines that it calls, sorted.
    relied: Box<[Reliance]>,
    diagnostics: Vec<Diagnostic>,
    /// Lets a feature keep something for as long as this result lasts.
    life: Arc<()>,
}

struct Recent {
    tree: NodeKey,
    /// Only the latest version of the whole file is worth keeping.
    is_file: bool,
    start: TextSize,
    stamp: (u64, u32),
    detail: Detail,
    body: Arc<Body>,
}

/// What one check is run on.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) files: &'a Files,
    pub(crate) semantics: &'static dyn Semantics,
    pub(crate) reading: Reading,
    pub(crate) focus: Option<TextRange>,
    /// Picks routines within the focus of which nothing need be recorded.
    pub(crate) spares: Option<&'a (dyn Fn(&Passed) -> bool + Sync)>,
    pub(crate) cancelled: &'a AtomicBool,
}

impl Request<'_> {
    fn pass(self) -> Pass {
        let is_program = matches!(self.files.main().language(), Language::Program(_));
        let is_query = self.semantics.tables().files_are_queries || !is_program;
        Pass::new(self.semantics, self.reading, self.focus, is_query)
    }
}

impl Cache {
    pub(crate) fn with_outlines(outlines: Outlines) -> Cache {
        Cache { live_units: outlines.kept.len(), outlines, results: Default::default() }
    }

    /// For when an included file has changed, which no result vouches for.
    pub(crate) fn forget_results(&mut self) {
        (self.results, self.outlines.interfaces) = Default::default();
    }

    pub(crate) fn check(&mut self, request: Request<'_>) -> Record {
        let Request { files, reading, .. } = request;
        let (environment, diagnostics) = self.file_scope(request);
        let mut pass = request.pass();
        pass.record.diagnostics = diagnostics;
        let results = &mut self.results[reading as usize];
        let mut session = Session::new(request, &mut self.outlines, results, environment.clone());
        session.review_routines();
        session.check_routines_on_two_cores();
        session.check(&lower::main_unit(files, environment), &mut pass);
        pass.record
    }

    /// With a focus, units that do not touch it may be left out.
    pub(crate) fn mentions(&mut self, request: Request<'_>) -> Mentions {
        let (environment, _) = self.file_scope(request);
        let results = &mut self.results[request.reading as usize];
        Session::new(request, &mut self.outlines, results, environment).mentions(request.focus)
    }

    fn file_scope(&mut self, request: Request<'_>) -> (Environment, Vec<Diagnostic>) {
        let Request { files, semantics, reading, .. } = request;
        let declared = digest(&self.outlines.of(files.main().root(), semantics).declared);
        let kept = &mut self.results[reading as usize].file_scope;
        if let Some((_, environment)) = kept.as_ref().filter(|(it, _)| *it == declared) {
            return (environment.clone(), Vec::new());
        }
        let job = Job {
            files,
            semantics,
            reading,
            outlines: &mut self.outlines,
            detail: Detail::None,
            is_only_setup: false,
        };
        let (environment, duplicates) = lower::file_scope(job);
        // A duplicate has a position, which a kept scope could not report again.
        *kept = duplicates.is_empty().then(|| (declared, environment.clone()));
        (environment, duplicates)
    }

    /// Frees what was kept for older versions, once that is about as much as the files hold.
    pub(crate) fn tidy(&mut self, files: &Files) {
        const SLACK: usize = 64;
        if self.outlines.kept.len() <= 2 * self.live_units + SLACK {
            return;
        }
        let mut live = FxHashSet::default();
        files.all.iter().for_each(|file| collect_units(file.source.root(), &mut live));
        self.outlines.kept.retain(|key, _| live.contains(key));
        for results in &mut self.results {
            results.checked.retain(|key, _| live.contains(key));
            results.effects.retain(|key, _| live.contains(key));
            results.mentions.retain(|key, _| live.contains(key));
            results.recent.retain(|it| live.contains(&it.tree));
            results.routines.names.retain(|key, _| live.contains(key));
            results.count_diagnostics();
        }
        self.live_units = live.len();
    }

    #[cfg(test)]
    pub(crate) fn units_checked(&self, reading: Reading) -> usize {
        self.results[reading as usize].work
    }

    #[cfg(test)]
    pub(crate) fn cancel_after(&mut self, work: Option<usize>) {
        self.results.iter_mut().for_each(|it| it.cancel_after = work);
    }

    #[cfg(test)]
    pub(crate) fn units_kept(&self) -> usize {
        let kept = |it: &Results| {
            it.checked.len() + it.effects.len() + it.mentions.len() + it.recent.len()
        };
        self.outlines.kept.len() + self.results.iter().map(kept).sum::<usize>()
    }
}

impl Results {
    /// Takes in those of another cache for the same version.
    fn absorb(&mut self, other: Results) {
        self.checked.extend(other.checked);
        self.effects.extend(other.effects);
        self.routines.absorb(other.routines);
        self.work += other.work;
        self.count_diagnostics();
    }

    fn drop_those_that_rely_on(&mut self, broken: &FxHashSet<Reliance>) {
        if !broken.is_empty() {
            self.checked.retain(|_, kept| match &kept.value.relied {
                few if few.len() < broken.len() => !few.iter().any(|it| broken.contains(it)),
                many => broken.iter().all(|it| many.binary_search(it).is_err()),
            });
            self.count_diagnostics();
        }
    }

    fn count_diagnostics(&mut self) {
        self.kept_diagnostics = self.checked.values().map(|it| it.value.diagnostics.len()).sum();
    }
}

fn collect_units(node: Node<'_>, units: &mut FxHashSet<NodeKey>) {
    for child in node.elements().filter_map(Element::node).filter(|it| !it.kind().is_expression()) {
        units.extend(is_unit(child).then(|| child.key()));
        collect_units(child, units);
    }
}
