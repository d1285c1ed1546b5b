//! Indenting as a person types.

use tower_lsp::lsp_types::{DocumentOnTypeFormattingParams, TextEdit};

use super::formatting::style_of;
use crate::lsp::document::Document;
use crate::lsp::positions::{Encoding, Positions};

/// Any key indents its own line. Enter also puts the line above in its place, if it starts with a
/// word such as `end`: a client that asks only on Enter has had no chance to.
pub(in crate::lsp) fn on_type(
    document: &Document,
    encoding: Encoding,
    params: &DocumentOnTypeFormattingParams,
) -> Option<Vec<TextEdit>> {
    const WIDEST_STEP: u8 = 16;
    let source = document.source()?;
    if fixity_analysis::is_outside_dialect(source) {
        return Some(Vec::new());
    }
    let positions = Positions { text: source.text(), encoding };
    let style = style_of(document, &params.options);
    let step = match style.uses_tabs {
        Some(true) => "\t".into(),
        _ => " ".repeat(style.indent_size.unwrap_or(0).min(WIDEST_STEP).into()),
    };
    let line = source.line_of(positions.offset(params.text_document_position.position));
    let closes_block = |above: &usize| {
        let start = source.margin(*above).end();
        let words = source.block_words(start);
        words.iter().skip(1).any(|word| word.start() == start)
            || source.root().token_at(start).is_some_and(|it| it.is("}") || it.is("begin"))
    };
    let above = line.checked_sub(1).filter(|_| params.ch == "\n").filter(closes_block);

    let (mut indented, mut edits) = (source.clone(), Vec::new());
    for line in above.into_iter().chain([line]) {
        let old = source.margin(line);
        if let Some(margin) =
            indented.indentation(line, &step).filter(|it| *it != source.slice(old))
        {
            indented.edit(indented.margin(line), &margin);
            edits.push(TextEdit::new(positions.range(old), margin));
        }
    }
    Some(edits)
}
