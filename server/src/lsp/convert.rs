//! The conversions that several handlers share.

use std::collections::HashMap;

use fixity_analysis::{Edit, File, Markup};
use fixity_syntax::TextRange;
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::{
    DocumentChanges, Location, MarkupContent, MarkupKind, OneOf,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use super::positions::Positions;
use super::project::Project;

/// A URI, and the version if the client has the file open.
pub(super) type Address = (Url, Option<i32>);

/// A request that was understood and cannot be met, with a reason for the person who made it.
pub(super) fn refusal(reason: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into(), data: None }
}

pub(super) fn markup(markup: &Markup, as_markdown: bool) -> MarkupContent {
    match as_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markup.to_markdown() },
        false => MarkupContent { kind: MarkupKind::PlainText, value: markup.to_plain_text() },
    }
}

pub(super) fn text_edits(positions: Positions<'_>, edits: &[Edit]) -> Vec<TextEdit> {
    edits.iter().map(|edit| TextEdit::new(positions.range(edit.range), edit.text.clone())).collect()
}

pub(super) fn location(project: &Project, file: &File, range: TextRange) -> Option<Location> {
    Some(Location::new(project.address_of(file)?.0, project.positions(&file.source).range(range)))
}

pub(super) fn workspace_edit<'a>(
    project: &Project,
    files: impl IntoIterator<Item = (&'a File, &'a [Edit])>,
) -> WorkspaceEdit {
    let convert = |(file, edits): (&File, &[Edit])| {
        Some((project.address_of(file)?, text_edits(project.positions(&file.source), edits)))
    };
    addressed_edit(project, files.into_iter().filter_map(convert).collect())
}

pub(super) fn addressed_edit(
    project: &Project,
    files: Vec<(Address, Vec<TextEdit>)>,
) -> WorkspaceEdit {
    let files = files.into_iter();
    if !project.abilities.versioned_edits {
        return WorkspaceEdit::new(
            files.map(|((uri, _), edits)| (uri, edits)).collect::<HashMap<_, _>>(),
        );
    }
    let changes = files.map(|((uri, version), edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(changes.collect())),
        ..WorkspaceEdit::default()
    }
}
