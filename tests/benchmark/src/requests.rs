//! The requests that the benchmark makes: what offers each, and what it asks about.

use std::fmt;

use serde_json::{Value, json};

/// A line and a column.
pub(crate) type Position = (usize, usize);

const SCREEN: About = About::Lines(50);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum About {
    Document,
    /// A name at the focus.
    Name,
    /// The cursor, as a position.
    Cursor,
    /// The cursor, as an empty range.
    Selection,
    /// So many, round the cursor.
    Lines(usize),
    /// The whole document, as a range.
    AllLines,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub(crate) method: &'static str,
    /// The server's capability, as a JSON pointer.
    pub(crate) provider: &'static str,
    pub(crate) about: About,
}

/// Where in the document the user is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Focus {
    pub(crate) cursor: Position,
    pub(crate) name: Position,
}

const fn request(method: &'static str, provider: &'static str, about: About) -> Request {
    Request { method, provider, about }
}

/// A server that cannot be asked for them pushes them.
pub(crate) const DIAGNOSTICS: Request =
    request("textDocument/diagnostic", "/diagnosticProvider", About::Document);
pub(crate) const HINTS: Request = request("textDocument/inlayHint", "/inlayHintProvider", SCREEN);
pub(crate) const HIGHLIGHTS: Request =
    request("textDocument/documentHighlight", "/documentHighlightProvider", About::Name);
/// It is sent as a request for a delta whenever that is possible.
pub(crate) const TOKENS: Request =
    request("textDocument/semanticTokens/full", "/semanticTokensProvider/full", About::Document);
pub(crate) const OUTLINE: Request =
    request("textDocument/documentSymbol", "/documentSymbolProvider", About::Document);
pub(crate) const FOLDS: Request =
    request("textDocument/foldingRange", "/foldingRangeProvider", About::Document);
pub(crate) const HOVER: Request = request("textDocument/hover", "/hoverProvider", About::Cursor);
pub(crate) const REFERENCES: Request =
    request("textDocument/references", "/referencesProvider", About::Name);
const ACTIONS: Request =
    request("textDocument/codeAction", "/codeActionProvider", About::Selection);
const INDENTATION: Request =
    request("textDocument/onTypeFormatting", "/documentOnTypeFormattingProvider", About::Cursor);
const FORMAT: Request =
    request("textDocument/formatting", "/documentFormattingProvider", About::Document);
const FORMAT_SCREEN: Request =
    request("textDocument/rangeFormatting", "/documentRangeFormattingProvider", SCREEN);

pub(crate) const ALL: [Request; 21] = [
    DIAGNOSTICS,
    HOVER,
    HINTS,
    Request { about: About::AllLines, ..HINTS },
    HIGHLIGHTS,
    request("textDocument/semanticTokens/range", "/semanticTokensProvider/range", SCREEN),
    TOKENS,
    OUTLINE,
    FOLDS,
    ACTIONS,
    request("textDocument/completion", "/completionProvider", About::Cursor),
    request("textDocument/signatureHelp", "/signatureHelpProvider", About::Cursor),
    request("textDocument/selectionRange", "/selectionRangeProvider", About::Cursor),
    request("textDocument/definition", "/definitionProvider", About::Name),
    REFERENCES,
    request("textDocument/prepareRename", "/renameProvider/prepareProvider", About::Name),
    request("textDocument/rename", "/renameProvider", About::Name),
    request("workspace/symbol", "/workspaceSymbolProvider", About::Document),
    INDENTATION,
    FORMAT_SCREEN,
    FORMAT,
];

fn position((line, character): Position) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(start: Position, end: Position) -> Value {
    json!({ "start": position(start), "end": position(end) })
}

impl Request {
    /// Sound text has nothing to report, fix or lay out.
    pub(crate) fn may_be_empty(self) -> bool {
        [DIAGNOSTICS, ACTIONS, INDENTATION, FORMAT, FORMAT_SCREEN].contains(&self)
    }

    pub(crate) fn params(self, uri: &str, focus: Focus, lines: usize) -> Value {
        let mut params = match self.method.trim_start_matches("textDocument/") {
            "references" => json!({ "context": { "includeDeclaration": false } }),
            "codeAction" => json!({ "context": { "diagnostics": [], "triggerKind": 2 } }),
            "rename" => json!({ "newName": "renamed" }),
            "selectionRange" => json!({ "positions": [position(focus.cursor)] }),
            "workspace/symbol" => json!({ "query": "f1" }),
            "onTypeFormatting" | "formatting" | "rangeFormatting" => {
                json!({ "ch": "\n", "options": { "tabSize": 2, "insertSpaces": true } })
            }
            _ => json!({}),
        };
        params["textDocument"] = json!({ "uri": uri });
        match self.about {
            About::Document => {}
            About::Name => params["position"] = position(focus.name),
            About::Cursor => params["position"] = position(focus.cursor),
            About::Selection => params["range"] = range(focus.cursor, focus.cursor),
            About::Lines(count) => {
                let top = focus.cursor.0.saturating_sub(count / 2);
                params["range"] = range((top, 0), (lines.min(top + count), 0));
            }
            About::AllLines => params["range"] = range((0, 0), (lines, 0)),
        }
        params
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.method.trim_start_matches("textDocument/");
        match self.about {
            About::Lines(count) => write!(f, "{name}, {count} lines"),
            About::AllLines => write!(f, "{name}, all lines"),
            _ => f.write_str(name),
        }
    }
}
