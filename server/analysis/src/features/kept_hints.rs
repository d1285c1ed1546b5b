//! The hints of each routine, kept for as long as the result of its check. Neovim asks for those of
//! the whole file after every key.

use std::sync::Weak;

use fixity_syntax::{Source, TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::check::Passed;
use crate::{Edit, Hint};

/// By the address of the result, which its weak pointer keeps from being used again.
#[derive(Default)]
pub(crate) struct KeptHints(FxHashMap<usize, Kept>);

struct Kept {
    result: Weak<()>,
    /// Where the routine was, and how far it was indented.
    start: TextSize,
    margin: TextSize,
    hints: Box<[Hint]>,
}

impl KeptHints {
    pub(crate) fn has(&self, source: &Source, routine: &Passed) -> bool {
        let kept = self.0.get(&routine.result.as_ptr().addr());
        kept.is_some_and(|it| margin_of(source, routine.range) == Some(it.margin))
    }

    pub(super) fn of(&self, routine: &Passed) -> impl Iterator<Item = Hint> {
        let kept = self.0.get(&routine.result.as_ptr().addr());
        kept.into_iter()
            .flat_map(|it| it.hints.iter().map(|hint| moved(hint, it.start, routine.range.start())))
    }

    /// `hints` are in order, and include all of those in the routines.
    pub(super) fn keep<'r>(
        &mut self,
        source: &Source,
        routines: impl Iterator<Item = &'r Passed>,
        hints: &[Hint],
    ) {
        let before = self.0.len();
        for Passed { range, result } in routines {
            let Some(margin) = margin_of(source, *range) else { continue };
            let from = &hints[hints.partition_point(|it| it.offset < range.start())..];
            let hints = from[..from.partition_point(|it| it.offset <= range.end())].into();
            let kept = Kept { result: result.clone(), start: range.start(), margin, hints };
            self.0.insert(result.as_ptr().addr(), kept);
        }
        if self.0.len() > before {
            self.0.retain(|_, it| it.result.strong_count() > 0);
        }
    }
}

/// `None` unless the routine has its lines to itself, since the hints of a line share its room.
fn margin_of(source: &Source, routine: TextRange) -> Option<TextSize> {
    let margin = source.margin(source.line_of(routine.start()));
    let next = source.text().get_byte(routine.end().into());
    (margin.end() == routine.start() && matches!(next, None | Some(b'\r' | b'\n')))
        .then_some(margin.len())
}

fn moved(hint: &Hint, from: TextSize, to: TextSize) -> Hint {
    let edit = |it: &Edit| Edit { range: it.range + to - from, text: it.text.clone() };
    Hint {
        offset: hint.offset + to - from,
        subject: hint.subject + to - from,
        edits: hint.edits.iter().map(edit).collect(),
        label: hint.label.clone(),
        tooltip: hint.tooltip.clone(),
        kind: hint.kind,
    }
}
