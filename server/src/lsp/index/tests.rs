//! How much work the index spares. That its answers are never stale is tested through the protocol.

use std::cell::Cell;
use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fixity_analysis::Analysis;
use fixity_syntax::{Dialect, Language, TextSize};

use super::{Crew, Index, Survey, background};
use crate::config::Config;
use crate::files::{self, IncludeCache, Version};
use crate::lsp::positions::Encoding;
use crate::lsp::search::{self, Search, Whom};

#[derive(Default)]
pub(super) struct Work([AtomicUsize; 3]);

impl Work {
    pub(super) fn note_listing(&self) {
        self.0[0].fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn note_read(&self) {
        self.0[1].fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn note_analysis(&self) {
        self.0[2].fetch_add(1, Ordering::Relaxed);
    }

    /// The folders listed, the files read for their words and the programs analysed since the last time.
    fn take(&self) -> [usize; 3] {
        self.0.each_ref().map(|it| it.swap(0, Ordering::Relaxed))
    }
}

const PROGRAMS: usize = 40;
const MAIN: &str = "{$I shared.h} write(limit)";

/// `main.pas`, and many programs that share its include, of which two use its constant.
struct Workspace {
    folder: tempfile::TempDir,
    index: Arc<Index>,
    editor: Arc<Config>,
}

impl Workspace {
    fn new() -> Workspace {
        let folder = tempfile::tempdir().unwrap();
        let workspace = Workspace { folder, index: Arc::default(), editor: Arc::default() };
        for number in 0..PROGRAMS {
            let name = if number < 2 { "LIMIT" } else { "other" };
            fs::write(workspace.path(&format!("p{number}.pas")), MAIN.replace("limit", name))
                .unwrap();
        }
        workspace.write("shared.h", "const limit = 3; { the limit } other = 4;");
        workspace.write("main.pas", MAIN);
        workspace
    }

    fn indexed() -> Workspace {
        let workspace = Workspace::new();
        background::fill(&workspace.survey(), &HashSet::new(), |_, _| {});
        workspace.references(&|| false);
        workspace.index.work.take();
        workspace
    }

    fn path(&self, name: &str) -> PathBuf {
        PathBuf::from(&*files::id_of(&self.folder.path().join(name)))
    }

    /// Returns once the file system's clock has moved on, since a newer file is always read again.
    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
        while [name, ""].iter().any(|it| Version::settled_at(&self.path(it)).is_none()) {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
    }

    fn survey(&self) -> Survey {
        let roots = vec![self.path("")];
        Survey::new(self.index.clone(), Vec::new(), roots, self.editor.clone(), Encoding::Utf8)
    }

    /// Of `main.pas`, with the offset of its `limit`. It counts as no work.
    fn own(&self) -> (Analysis, TextSize) {
        let apart =
            Survey::new(Arc::default(), Vec::new(), Vec::new(), Arc::default(), Encoding::Utf8);
        let (id, language) =
            (files::id_of(&self.path("main.pas")), Language::Program(Dialect::Pascal));
        let own = apart.analyse(&id, language, &mut IncludeCache::default(), |it| it).unwrap();
        let cursor = own.source().text().to_string().find("limit").unwrap();
        (own, TextSize::new(cursor as u32))
    }

    /// How many places mention `limit`.
    fn references(&self, is_cancelled: &dyn Fn() -> bool) -> Option<usize> {
        let ((mut own, cursor), survey) = (self.own(), self.survey());
        let mut search = Search::around(&mut own, Crew { survey: &survey, is_cancelled })?;
        let found = search.ask(cursor, Whom::WithMoreMentions, |program, place| {
            Vec::from_iter(program.references(place).into_iter().map(|it| (it.file.id, it.range)))
        })?;
        Some(found.into_iter().flatten().collect::<HashSet<_>>().len())
    }
}

#[test]
fn references_analyse_only_the_programs_that_hold_the_name() {
    let workspace = Workspace::indexed();
    assert_eq!(workspace.references(&|| false), Some(4));
    assert_eq!(workspace.index.work.take(), [0, 0, 2]);
}

#[test]
fn the_importers_of_a_unit_are_spared_too() {
    let workspace = Workspace::new();
    let unit = "unit U; interface const limit = 3; implementation function f(limit: char): char; begin f := limit end; end.";
    (0..PROGRAMS).for_each(|it| {
        fs::write(workspace.path(&format!("p{it}.pas")), "uses U; begin end.").unwrap()
    });
    workspace.write("u.pas", unit);
    workspace.write("main.pas", "uses U; begin write(limit) end.");
    workspace.references(&|| false);
    workspace.index.work.take();
    assert_eq!(workspace.references(&|| false), Some(2));
    assert_eq!(workspace.index.work.take(), [0, 0, 1]);
}

#[test]
fn a_changed_or_new_file_is_the_only_one_read_again() {
    let workspace = Workspace::indexed();
    workspace.write("p9.pas", MAIN);
    assert_eq!(workspace.references(&|| false), Some(5));
    assert_eq!(workspace.index.work.take(), [0, 1, 1 + 3]);
    workspace.write("new.pas", "write(1)");
    assert_eq!(workspace.references(&|| false), Some(5));
    assert_eq!(workspace.index.work.take(), [1, 1, 1 + 3]);
}

#[test]
fn a_file_saved_unchanged_costs_its_includers_nothing() {
    let workspace = Workspace::indexed();
    workspace.write("shared.h", &fs::read_to_string(workspace.path("shared.h")).unwrap());
    assert_eq!(workspace.references(&|| false), Some(4));
    assert_eq!(workspace.index.work.take(), [0, 1, 2]);
}

#[test]
fn symbols_come_from_the_index_alone() {
    let workspace = Workspace::indexed();
    workspace.write("p0.pas", "procedure outer; var inner: char; begin end;");
    for work in [[0, 1, 1], [0, 0, 0]] {
        let survey = workspace.survey();
        let programs =
            Crew { survey: &survey, is_cancelled: &|| false }.programs_with_symbols().unwrap();
        let symbols = programs.iter().flat_map(|it| it.symbols()).map(|it| (it.name, it.container));
        assert_eq!(Vec::from_iter(symbols), [("outer", None), ("inner", Some("outer"))]);
        assert_eq!(workspace.index.work.take(), work);
    }
}

#[test]
fn hover_loads_only_the_relatives_that_hold_the_name() {
    let workspace = Workspace::indexed();
    let ((own, cursor), survey) = (workspace.own(), workspace.survey());
    let crew = Crew { survey: &survey, is_cancelled: &|| false };
    assert_eq!(search::neighbours(&own, Some(cursor), crew).len(), 2);
    assert_eq!(workspace.index.work.take(), [0, 0, 2]);
}

#[test]
fn a_cancelled_request_stops_and_the_next_goes_on_from_there() {
    let workspace = Workspace::new();
    assert_eq!(workspace.references(&|| true), None);
    assert_eq!(workspace.index.work.take(), [0, 0, 0]);

    let survey = workspace.survey();
    let stop_after = Cell::new(10);
    background::fill(&survey, &HashSet::new(), |_, _| {
        survey.stop.store(stop_after.replace(stop_after.get() - 1) == 0, Ordering::Relaxed);
    });
    assert_eq!(workspace.index.work.take()[2], 11);
    // The eleventh was stopped in its check, so its symbols do not count.
    let survey = workspace.survey();
    Crew { survey: &survey, is_cancelled: &|| false }.programs_with_symbols().unwrap();
    assert_eq!(workspace.index.work.take()[2], PROGRAMS + 1 - 10);
}

#[test]
fn files_that_are_gone_are_forgotten() {
    let workspace = Workspace::indexed();
    (1..PROGRAMS).for_each(|it| fs::remove_file(workspace.path(&format!("p{it}.pas"))).unwrap());
    assert_eq!(workspace.references(&|| false), Some(3));
    assert_eq!(workspace.index.programs.len(), 2);
}
