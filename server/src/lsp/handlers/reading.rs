//! Help with reading code: hover, inlay hints, highlights, folding and selection.

use fixity_analysis::{self as analysis, Access, HintKind, Reference};
use tower_lsp::lsp_types::*;

use super::Context;
use super::navigation::here;
use crate::lsp::convert;

pub(in crate::lsp) fn hover(cx: Context<'_>, position: Position) -> Option<Hover> {
    let hover = cx
        .analysis
        .hover_among(cx.positions.offset(position), &|it| cx.project.programs_with(it))?;
    let contents =
        HoverContents::Markup(convert::markup(&hover.content, cx.project.abilities.markdown_hover));
    Some(Hover { contents, range: Some(cx.positions.range(hover.range)) })
}

pub(in crate::lsp) fn inlay_hints(cx: Context<'_>, range: Range) -> Option<Vec<InlayHint>> {
    let hints = cx.analysis.hints(cx.positions.span(range));
    let convert = |hint: analysis::Hint| InlayHint {
        position: cx.positions.position(hint.offset),
        tooltip: hint.tooltip.map(Into::into),
        label: hint.label.into(),
        kind: None,
        text_edits: (!hint.edits.is_empty())
            .then(|| convert::text_edits(cx.positions, &hint.edits)),
        padding_left: matches!(hint.kind, HintKind::Value | HintKind::Run).then_some(true),
        padding_right: None,
        data: None,
    };
    Some(hints.into_iter().map(convert).collect())
}

pub(in crate::lsp) fn highlights(
    cx: Context<'_>,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    let words = cx.analysis.source().block_words(cx.positions.offset(position));
    if !words.is_empty() {
        let highlight = |word| DocumentHighlight { range: cx.positions.range(word), kind: None };
        return Some(words.into_iter().map(highlight).collect());
    }
    let id = cx.analysis.files()[0].id.clone();
    let highlight = |it: Reference| DocumentHighlight {
        range: cx.positions.range(it.range),
        kind: Some(if it.access == Access::Read {
            DocumentHighlightKind::READ
        } else {
            DocumentHighlightKind::WRITE
        }),
    };
    let place = here(&cx, &id, position);
    Some(
        cx.analysis
            .references(place)
            .into_iter()
            .filter(|it| it.file.id == id)
            .map(highlight)
            .collect(),
    )
}

pub(in crate::lsp) fn folding_ranges(cx: Context<'_>) -> Option<Vec<FoldingRange>> {
    let folds = analysis::folds(cx.analysis.source())
        .into_iter()
        .take(cx.project.abilities.most_folds.unwrap_or(usize::MAX));
    let convert = |fold: analysis::Fold| FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    Some(folds.map(convert).collect())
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
