//! The worksheet behind the calculator. Every answer comes from analysing its text as a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fixity_analysis::{Analysis, Answer, Diagnostic, File, Reading, Settings, Severity};
use fixity_syntax::{Dialect, Language, Source, TextRange, TextSize};

use super::entry::{Entry, Kind, heading};
use crate::config::{self, Config};
use crate::files::{self, IncludeCache};

/// A change is made to a clone, which replaces the sheet only if all went well.
#[derive(Clone)]
pub(super) struct Sheet {
    pub(super) dialect: Dialect,
    /// Where a relative path starts.
    pub(super) folder: PathBuf,
    settings: Settings,
    interrupted: Arc<AtomicBool>,
    rows: Vec<Row>,
}

#[derive(Clone)]
struct Row {
    entry: Entry,
    /// It fails in this dialect, and waits for one in which it does not.
    is_set_aside: bool,
}

impl Sheet {
    pub(super) fn new(
        dialect: Dialect,
        settings: Settings,
        folder: PathBuf,
        interrupted: Arc<AtomicBool>,
    ) -> Sheet {
        Sheet { dialect, folder, settings, interrupted, rows: Vec::new() }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub(super) fn reading(&self) -> Reading {
        self.settings.reading
    }

    pub(super) fn clear(&mut self) {
        self.rows.clear();
    }

    pub(super) fn set_aside(&self) -> impl Iterator<Item = &Entry> {
        self.rows.iter().filter(|it| it.is_set_aside).map(|it| &it.entry)
    }

    /// The entries in force, each with its row and its place in the text.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, &Entry, TextRange)> {
        let mut start = TextSize::of(&heading(self.dialect));
        self.rows.iter().enumerate().filter(|(_, it)| !it.is_set_aside).map(move |(row, it)| {
            let range = TextRange::at(start, TextSize::of(&it.entry.text));
            start = range.end() + TextSize::of('\n');
            (row, &it.entry, range)
        })
    }

    pub(super) fn entry_at(&self, offset: TextSize) -> Option<(usize, &Entry, TextRange)> {
        self.entries().find(|(_, _, range)| range.contains_inclusive(offset))
    }

    pub(super) fn text(&self) -> String {
        self.text_for(&self.folder)
    }

    /// The text for a file in `folder`, from which each `program:` must still find its file.
    pub(super) fn text_for(&self, folder: &Path) -> String {
        let line = |(_, entry, _): (_, &Entry, _)| match &entry.kind {
            Kind::Program(path) if folder != self.folder => {
                format!("program: {}\n", self.folder.join(path).display())
            }
            _ => format!("{}\n", entry.text),
        };
        heading(self.dialect) + &self.entries().map(line).collect::<String>()
    }

    /// Programs are read afresh each time, so that an edit to one shows in the next answer.
    pub(super) fn analysis(&self) -> Analysis {
        let id = files::id_of(&self.folder.join("calculator.expr"));
        let file = File { id, source: Source::parse(Language::Worksheet, &self.text()) };
        let config = Config::path_for(&self.folder.join(config::FILE_NAME));
        let workspace = config.and_then(|it| Some(it.parent()?.to_owned()));
        let mut includes = IncludeCache::default();
        let mut analysis =
            Analysis::new(file, self.settings.clone(), &mut includes.loader(&workspace));
        analysis.stop_when(self.interrupted.clone());
        analysis
    }

    pub(super) fn errors(&self) -> Vec<Diagnostic> {
        let Answer { mut diagnostics, .. } = self.analysis().answer(TextRange::default());
        diagnostics.retain(|it| it.severity == Severity::Error);
        diagnostics
    }

    /// The sheet with `entry` at its end, and the entry's place.
    pub(super) fn with(&self, entry: &Entry) -> (Sheet, TextRange) {
        self.with_at(self.rows.len(), entry)
    }

    fn with_at(&self, row: usize, entry: &Entry) -> (Sheet, TextRange) {
        let mut sheet = self.clone();
        sheet.rows.insert(row, Row { entry: entry.clone(), is_set_aside: false });
        let range = sheet.entries().find(|it| it.0 == row).map(|it| it.2);
        (sheet, range.unwrap_or_default())
    }

    /// Like [`with`](Self::with), if `entry` declares a routine again. It takes the old one's
    /// place, unless it needs something that is declared further down.
    pub(super) fn with_replacement(&self, entry: &Entry) -> Option<(Sheet, TextRange)> {
        let Kind::Routine { name, has_body: true } = &entry.kind else { return None };
        let (row, ..) = self.entries().find(|(_, old, _)| {
            matches!(old.kind, Kind::Routine { has_body: true, .. })
                && old.is_named(name, self.dialect)
        })?;
        let mut without = self.clone();
        without.rows.remove(row);
        let in_place = without.with_at(row, entry);
        Some(if in_place.0.errors().is_empty() { in_place } else { without.with(entry) })
    }

    /// The same entries under another heading, less those that fail there.
    pub(super) fn in_dialect(&self, dialect: Dialect) -> Sheet {
        let mut sheet = Sheet { dialect, ..self.clone() };
        sheet.rows.iter_mut().for_each(|it| it.is_set_aside = !it.entry.reads_in(dialect));
        // One at a time, since what fails may be all that is wrong with the lines below it.
        while !sheet.is_interrupted()
            && let Some(first) = sheet.errors().iter().map(|it| it.range.start()).min()
            && let Some((row, ..)) = sheet.entry_at(first)
        {
            sheet.rows[row].is_set_aside = true;
        }
        sheet
    }
}
