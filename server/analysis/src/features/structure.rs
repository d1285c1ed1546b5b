//! What needs the tree alone, such as selections that grow along the grouping.

use fixity_syntax::{Source, SyntaxKind, TextRange, TextSize};

use super::cursor::token_near;

/// The ranges around `offset`, from the token outward.
pub fn selection_ranges(source: &Source, offset: TextSize) -> Vec<TextRange> {
    let innermost =
        token_near(source, offset).map_or(TextRange::empty(offset), |token| token.range());
    let path = source
        .root()
        .path_to(innermost)
        .into_iter()
        .rev()
        .filter(|node| node.kind() != SyntaxKind::Run);
    let mut ranges: Vec<_> = [innermost].into_iter().chain(path.map(|node| node.range())).collect();
    ranges.dedup();
    ranges
}

/// Whether the file is in a neighbouring language, so that its tree says little of its layout.
pub fn is_outside_dialect(source: &Source) -> bool {
    crate::dialects::semantics(source.dialect()).outside_dialect(source).is_some()
}
