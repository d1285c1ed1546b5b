//! Semantic tokens: all of them, those of a range, or what has changed since an earlier answer.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use fixity_analysis::{Colouring, Highlight, HighlightKind, SymbolKind};
use fixity_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::positions::Positions;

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

/// The latest answers for a whole document, oldest first, each with its id.
#[derive(Default)]
pub(in crate::lsp) struct SentTokens(VecDeque<(u64, Colouring)>);

impl SentTokens {
    pub(in crate::lsp) fn find(sent: &Mutex<SentTokens>, id: &str) -> Option<Colouring> {
        let (id, sent) = (id.parse::<u64>().ok()?, sent.lock().ok()?);
        sent.0.iter().find(|(known, _)| *known == id).map(|(_, it)| it.clone())
    }

    fn add(sent: &Mutex<SentTokens>, colouring: Colouring) -> Option<String> {
        /// A client that cancels a request goes on from the answer before it.
        const KEPT: usize = 4;
        /// Across documents, since a client may hold on to an id when it opens a file again.
        static LAST_ID: AtomicU64 = AtomicU64::new(0);
        let (id, sent) = (
            LAST_ID.fetch_add(1, Ordering::Relaxed),
            &mut sent.lock().unwrap_or_else(PoisonError::into_inner).0,
        );
        sent.drain(..sent.len().saturating_sub(KEPT - 1));
        sent.push_back((id, colouring));
        Some(id.to_string())
    }
}

pub(in crate::lsp) fn in_range(cx: Context<'_>, range: Range) -> Option<SemanticTokens> {
    let range = cx.positions.span(range);
    let (colouring, lines) =
        (cx.analysis.colouring(Some(range)), cx.analysis.source().whole_lines(range));
    let mut encoder = Encoder::new(cx.positions, lines);
    encoder.add(&colouring, range);
    Some(SemanticTokens { result_id: None, data: encoder.data })
}

/// Only what has changed, if there is an `earlier` answer.
pub(in crate::lsp) fn in_document(
    cx: Context<'_>,
    earlier: Option<Colouring>,
) -> Option<SemanticTokensFullDeltaResult> {
    /// In bytes of text, between two looks at whether the answer is still wanted.
    const STRIDE: usize = 1 << 18;
    let (colouring, whole) = (cx.analysis.colouring(None), cx.analysis.source().root().range());
    let mut encoder = Encoder::new(cx.positions, whole);
    let sent = &cx.document.shared.sent_tokens;
    if let Some(earlier) = earlier {
        let edits = Vec::from_iter(edit(&earlier, &colouring, encoder));
        return Some(
            SemanticTokensDelta { result_id: SentTokens::add(sent, colouring), edits }.into(),
        );
    }
    encoder.data.reserve_exact(colouring.pieces_before(whole.end()) as usize);
    while encoder.done < whole.end() {
        let start = encoder.done;
        encoder.add(&colouring, TextRange::at(start, TextSize::new(STRIDE as u32)));
        if cx.project.is_cancelled() {
            return None;
        }
        // A file in another language has no tokens at all.
        if encoder.done == start {
            break;
        }
    }
    Some(SemanticTokens { result_id: SentTokens::add(sent, colouring), data: encoder.data }.into())
}

/// Each token is placed from the one before it. So the one after the change is sent again, and the
/// one before it is encoded only to start from.
fn edit(old: &Colouring, new: &Colouring, mut encoder: Encoder<'_>) -> Option<SemanticTokensEdit> {
    const NUMBERS_IN_TOKEN: u32 = 5;
    let (changed, end) = (new.changed_since(old), encoder.lines.end());
    let everything = TextSize::new(u32::MAX);
    let [kept, up_to_change_end, total] =
        [changed.start(), changed.end(), everything].map(|it| new.pieces_before(it));
    let old_total = old.pieces_before(everything);
    if changed.is_empty() && changed.start() == end && total == old_total {
        return None;
    }
    let mut reaches = (0..32).map(|doublings| TextSize::new(64u32.saturating_mul(1 << doublings)));
    let start = reaches.clone().map(|it| changed.start().checked_sub(it).unwrap_or_default());
    let start = start.into_iter().find(|it| kept == 0 || new.pieces_before(*it) < kept)?;
    let stop = |reach| changed.end().checked_add(reach).unwrap_or(everything);
    let reach = reaches
        .find(|it| up_to_change_end == total || new.pieces_before(stop(*it)) > up_to_change_end)?;

    encoder.add(new, TextRange::new(start, stop(reach)));
    let data = encoder.data.split_off((kept - new.pieces_before(start)) as usize);
    let replaced = data.len() as u32 + old_total - total;
    Some(SemanticTokensEdit {
        start: kept * NUMBERS_IN_TOKEN,
        delete_count: replaced * NUMBERS_IN_TOKEN,
        data: Some(data),
    })
}

/// Follows the text from token to token, which is much quicker than looking each one up.
struct Encoder<'a> {
    positions: Positions<'a>,
    /// What a token has on other lines is left out.
    lines: TextRange,
    data: Vec<SemanticToken>,
    /// Where the last token ended, and where the last of `data` starts.
    done: TextSize,
    previous: Position,
}

impl<'a> Encoder<'a> {
    fn new(positions: Positions<'a>, lines: TextRange) -> Self {
        let (data, done, previous) = Default::default();
        Encoder { positions, lines, data, done, previous }
    }

    fn add(&mut self, colouring: &Colouring, range: TextRange) {
        let mut next = None;
        colouring.each_token(range, &mut |token, highlight| {
            let Range { start, end } = match (next, token.text()) {
                (Some(start @ Position { line, character }), text)
                    if !text.contains(['\r', '\n']) =>
                {
                    Range::new(
                        start,
                        Position::new(line, character + self.positions.encoding.width(text)),
                    )
                }
                (Some(start), "\n" | "\r\n") if highlight.is_none() => {
                    Range::new(start, Position::new(start.line + 1, 0))
                }
                _ => self.positions.range(token.range()),
            };
            (next, self.done) = (Some(end), token.range().end());
            match highlight {
                Some(it) if token.text().contains(['\r', '\n']) => {
                    self.push_lines(it, token.text())
                }
                Some(it) => self.push(it, start, end.character - start.character),
                None => {}
            }
        });
    }

    /// Not every client takes a token that spans lines.
    fn push_lines(&mut self, highlight: Highlight, text: &str) {
        let mut start = highlight.range.start();
        for piece in text.split(['\r', '\n']) {
            if !piece.is_empty() && self.lines.contains(start) {
                self.push(
                    highlight,
                    self.positions.position(start),
                    self.positions.encoding.width(piece),
                );
            }
            start += TextSize::of(piece) + TextSize::new(1);
        }
    }

    fn push(&mut self, highlight: Highlight, at: Position, length: u32) {
        let name = type_name(highlight.kind);
        let modifiers = [
            highlight.is_declaration,
            highlight.kind == HighlightKind::Name(SymbolKind::Constant),
            highlight.is_predeclared,
        ];
        let previous = std::mem::replace(&mut self.previous, at);
        self.data.push(SemanticToken {
            delta_line: at.line - previous.line,
            delta_start: at.character
                - if at.line == previous.line { previous.character } else { 0 },
            length,
            token_type: TYPES.iter().position(|it| *it == name).unwrap_or_default() as u32,
            token_modifiers_bitset: modifiers
                .iter()
                .rfold(0, |bits, &is_set| bits << 1 | u32::from(is_set)),
        });
    }
}
