//! Help with reading code: hover, highlights, folding and selection.

use std::sync::PoisonError;

use fixity_analysis::{self as analysis, Access};
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert;
use crate::lsp::document::Document;
use crate::lsp::project::Project;

pub(in crate::lsp) fn hover(cx: Context<'_>, position: Position) -> Option<Hover> {
    let offset = cx.positions.offset(position);
    let hover =
        cx.analysis.hover_among(offset, &|it| cx.project.programs_with(it, Some(offset)))?;
    let contents =
        HoverContents::Markup(convert::markup(&hover.content, cx.project.abilities.markdown_hover));
    Some(Hover { contents, range: Some(cx.positions.range(hover.range)) })
}

pub(in crate::lsp) fn highlights(
    cx: Context<'_>,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    /// Far more than a screen holds.
    const MOST_EACH_WAY: usize = 500;
    let offset = cx.positions.offset(position);
    let words = cx.analysis.source().block_words(offset);
    if !words.is_empty() {
        let highlight = |word| DocumentHighlight { range: cx.positions.range(word), kind: None };
        return Some(words.into_iter().map(highlight).collect());
    }
    let mut found = cx.analysis.occurrences(offset);
    let before = found.partition_point(|(range, _)| range.start() < offset);
    found.drain(..before.saturating_sub(MOST_EACH_WAY));
    let highlight = |(range, access)| DocumentHighlight {
        range: cx.positions.range(range),
        kind: Some(match access {
            Access::Read => DocumentHighlightKind::READ,
            _ => DocumentHighlightKind::WRITE,
        }),
    };
    Some(found.into_iter().take(before.min(MOST_EACH_WAY) + MOST_EACH_WAY).map(highlight).collect())
}

pub(in crate::lsp) fn folding_ranges(
    project: &Project,
    document: &Document,
) -> Option<Vec<FoldingRange>> {
    let kept = &mut document.shared.folds.lock().unwrap_or_else(PoisonError::into_inner);
    let folds = kept.of(document.source()?).into_iter();
    let convert = |fold: analysis::Fold| FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    Some(folds.take(project.abilities.most_folds.unwrap_or(usize::MAX)).map(convert).collect())
}

pub(in crate::lsp) fn selection_ranges(
    cx: Context<'_>,
    positions: &[Position],
) -> Option<Vec<SelectionRange>> {
    /// Each range nests in the JSON of the one inside it, and clients limit how far that may go.
    const MOST_STEPS: usize = 50;
    let chain = |position: &Position| {
        let ranges =
            analysis::selection_ranges(cx.analysis.source(), cx.positions.offset(*position));
        let link = |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: cx.positions.range(range), parent: parent.map(Box::new) })
        };
        ranges.into_iter().take(MOST_STEPS).rfold(None, link)
    };
    positions.iter().map(chain).collect()
}
