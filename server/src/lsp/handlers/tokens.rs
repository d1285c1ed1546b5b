//! Semantic tokens.

use fixity_analysis::{HighlightKind, SymbolKind};
use tower_lsp::lsp_types::*;

use super::Context;

const TYPES: [&str; 13] = [
    "keyword",
    "operator",
    "number",
    "string",
    "comment",
    "macro",
    "variable",
    "parameter",
    "property",
    "enumMember",
    "type",
    "function",
    "namespace",
];
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    }
}

fn type_name(kind: HighlightKind) -> &'static str {
    match kind {
        HighlightKind::Keyword => "keyword",
        HighlightKind::Operator => "operator",
        HighlightKind::Number => "number",
        HighlightKind::String => "string",
        HighlightKind::Comment => "comment",
        HighlightKind::Directive | HighlightKind::Name(SymbolKind::Macro) => "macro",
        HighlightKind::Name(SymbolKind::Parameter) => "parameter",
        HighlightKind::Name(SymbolKind::Field) => "property",
        HighlightKind::Name(SymbolKind::EnumMember) => "enumMember",
        HighlightKind::Name(SymbolKind::Type) => "type",
        HighlightKind::Name(SymbolKind::Function | SymbolKind::Procedure) => "function",
        HighlightKind::Name(SymbolKind::Module) => "namespace",
        _ => "variable",
    }
}

/// For the whole document if there is no range.
pub(in crate::lsp) fn semantic_tokens(cx: Context<'_>, range: Option<Range>) -> SemanticTokens {
    let source = cx.analysis.source().clone();
    let range = range.map_or(source.root().range(), |range| cx.positions.span(range));
    let lines = source.whole_lines(range);
    let mut data = Vec::new();
    let mut previous = Position::default();
    for highlight in cx.analysis.highlights(range) {
        let token_type =
            TYPES.iter().position(|it| *it == type_name(highlight.kind)).unwrap_or_default() as u32;
        let modifiers = [
            highlight.is_declaration,
            highlight.kind == HighlightKind::Name(SymbolKind::Constant),
            highlight.is_predeclared,
        ];
        let token_modifiers_bitset =
            modifiers.iter().rfold(0, |bits, &is_set| bits << 1 | u32::from(is_set));

        // Not every client takes a token that spans lines.
        let wanted = lines.intersect(highlight.range).unwrap_or(highlight.range);
        let Range { start, end } = cx.positions.range(wanted);
        for line in start.line..=end.line {
            let line_end = || {
                cx.positions.position(cx.positions.offset(Position::new(line, u32::MAX))).character
            };
            let from = if line == start.line { start.character } else { 0 };
            let length =
                if line == end.line { end.character } else { line_end() }.saturating_sub(from);
            if length > 0 {
                let delta_start =
                    if line == previous.line { from - previous.character } else { from };
                data.push(SemanticToken {
                    delta_line: line - previous.line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                previous = Position::new(line, from);
            }
        }
    }
    SemanticTokens { result_id: None, data }
}
