//! Inlay hints, for a screen or for a whole file.

use fixity_analysis::{Hint, HintKind};
use fixity_syntax::{TextRange, TextSize};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{InlayHint, Range};

use crate::lsp::convert;
use crate::lsp::document::Document;
use crate::lsp::positions::Positions;
use crate::lsp::project::Project;

/// In bytes: many screens, and a few milliseconds of work.
const STRIDE: TextSize = TextSize::new(32 << 10);
/// Far more than anyone reads, and few enough for an editor to hold.
const MOST: usize = 100_000;

/// A long range is taken stride by stride, between other requests. It is given up once there is a
/// newer version, since Neovim asks for every version and cancels none.
pub(in crate::lsp) fn inlay_hints(
    project: &Project,
    document: &Document,
    range: Range,
) -> Result<Option<Vec<InlayHint>>> {
    let Some(source) = document.source() else { return Ok(None) };
    let positions = project.positions(source);
    let (range, mut hints) = (positions.span(range), Vec::new());
    if range.len() <= STRIDE {
        hints.extend(project.analyse(document, |it| it.hints(range)).into_iter().flatten());
    } else {
        let mut start = range.start();
        while start <= range.end() && hints.len() < MOST {
            if document.is_superseded() {
                return Err(Error::content_modified());
            }
            // Up to the start of a line, whose hints are left to the next stride.
            let next =
                source.whole_lines(TextRange::empty((start + STRIDE).min(range.end()))).end();
            let end = if next >= range.end() { range.end() } else { next - TextSize::new(1) };
            let found =
                project.analyse_patiently(document, |it| it.hints(TextRange::new(start, end)));
            hints.extend(found.ok_or_else(Error::request_cancelled)?);
            start = end + TextSize::new(1);
        }
    }
    Ok(Some(hints.into_iter().take(MOST).map(|it| inlay_hint(positions, it)).collect()))
}

fn inlay_hint(positions: Positions<'_>, hint: Hint) -> InlayHint {
    InlayHint {
        position: positions.position(hint.offset),
        tooltip: hint.tooltip.map(Into::into),
        label: hint.label.into(),
        kind: None,
        text_edits: (!hint.edits.is_empty()).then(|| convert::text_edits(positions, &hint.edits)),
        padding_left: matches!(hint.kind, HintKind::Value | HintKind::Run).then_some(true),
        padding_right: None,
        data: None,
    }
}
