//! Formatting a document, or some of its lines.

use fixity_syntax::Style;
use tower_lsp::lsp_types::{FormattingOptions, Range, TextEdit};

use crate::config::style_for;
use crate::lsp::document::Document;
use crate::lsp::project::Project;

/// What does not parse is left alone in silence: its error is on the screen, and a message on every
/// save would be a nuisance.
pub(in crate::lsp) fn format(
    project: &Project,
    document: &Document,
    range: Option<Range>,
    options: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    let source = document.source().filter(|it| !fixity_analysis::is_outside_dialect(it))?;
    let lines = range.map_or(0..usize::MAX, |Range { start, end }| {
        let stops_short = end.character == 0 && end.line > start.line;
        start.line as usize..end.line as usize + usize::from(!stops_short)
    });
    let blanks = source.format(style_of(document, options), lines).unwrap_or_default();
    let positions = project.positions(source);
    Some(blanks.into_iter().map(|(old, new)| TextEdit::new(positions.range(old), new)).collect())
}

pub(super) fn style_of(document: &Document, options: &FormattingOptions) -> Style {
    let size = Some(u8::try_from(options.tab_size).unwrap_or(u8::MAX)).filter(|it| *it > 0);
    let mut style = Style::default();
    (style.uses_tabs, style.indent_size, style.tab_width) =
        (Some(!options.insert_spaces), size, size);
    style.keeps_trailing_blanks = options.trim_trailing_whitespace == Some(false);
    style_for(document.identity.path.as_deref(), style, document.choices.indent)
}
