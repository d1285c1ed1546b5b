//! What the client can take, and what the server offers it.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::handlers::{commands, tokens};
use super::positions::Encoding;

/// Everything is off for a client that says nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) pulls_diagnostics: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) related_information: bool,
    pub(super) dims_code: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_tokens: bool,
    pub(super) gives_configuration: bool,
    pub(super) shows_progress: bool,
    pub(super) markdown_hover: bool,
    pub(super) markdown_completion: bool,
    pub(super) markdown_signature: bool,
    pub(super) parameter_offsets: bool,
    pub(super) action_literals: bool,
    pub(super) preferred_actions: bool,
    pub(super) versioned_edits: bool,
    pub(super) nested_symbols: bool,
    /// Whether it knows the kinds that came after the first version of the protocol.
    pub(super) later_symbol_kinds: bool,
    pub(super) later_workspace_symbol_kinds: bool,
    pub(super) later_completion_kinds: bool,
    pub(super) most_folds: Option<usize>,
    prepares_rename: bool,
}

impl Abilities {
    pub(super) fn of(all: &Value) -> Abilities {
        let at = |path: &str| all.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !matches!(at(path), Value::Null | Value::Bool(false));
        let prefers_markdown = |path: &str| at(path)[0] == "markdown";
        let lists =
            |path: &str, wanted: Value| at(path).as_array().is_some_and(|it| it.contains(&wanted));
        let offers_utf8 = lists("/general/positionEncodings", json!("utf-8"));
        let knows_members = |path: &str| lists(path, json!(SymbolKind::ENUM_MEMBER));
        let knows_completion =
            |kind| lists("/textDocument/completion/completionItemKind/valueSet", json!(kind));
        Abilities {
            encoding: if offers_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            pulls_diagnostics: has("/textDocument/diagnostic"),
            refreshes_diagnostics: has("/workspace/diagnostics/refreshSupport")
 // As lsp-types misspells it, for the clients that are built on that.
 || has("/workspace/diagnostic/refreshSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation")
                || has("/textDocument/diagnostic/relatedInformation"),
            dims_code: has("/textDocument/publishDiagnostics/tagSupport")
                || has("/textDocument/diagnostic/tagSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            gives_configuration: has("/workspace/configuration"),
            shows_progress: has("/window/workDoneProgress"),
            markdown_hover: prefers_markdown("/textDocument/hover/contentFormat"),
            markdown_completion: prefers_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            markdown_signature: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            later_symbol_kinds: knows_members("/textDocument/documentSymbol/symbolKind/valueSet"),
            later_workspace_symbol_kinds: knows_members("/workspace/symbol/symbolKind/valueSet"),
            later_completion_kinds: knows_completion(CompletionItemKind::ENUM_MEMBER)
                && knows_completion(CompletionItemKind::CONSTANT),
            most_folds: at("/textDocument/foldingRange/rangeLimit").as_u64().map(|it| it as usize),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
        }
    }

    pub(super) fn server_capabilities(self) -> ServerCapabilities {
        let characters = |all: &[&str]| Some(all.iter().map(ToString::to_string).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let diagnostics = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
        let action_kinds = vec![
            CodeActionKind::QUICKFIX,
            CodeActionKind::REFACTOR_REWRITE,
            CodeActionKind::SOURCE_FIX_ALL,
        ];
        let actions =
            CodeActionOptions { code_action_kinds: Some(action_kinds), ..Default::default() };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: tokens::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
            ..Default::default()
        };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(if self.encoding == Encoding::Utf8 {
                PositionEncodingKind::UTF8
            } else {
                PositionEncodingKind::UTF16
            }),
            text_document_sync: Some(sync.into()),
            diagnostic_provider: self
                .pulls_diagnostics
                .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            hover_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: self.action_literals.then(|| actions.into()),
            selection_range_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            completion_provider: Some(CompletionOptions {
                trigger_characters: characters(&[".", ">"]),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: characters(&["(", ","]),
                ..Default::default()
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
                first_trigger_character: "\n".into(),
                more_trigger_character: None,
            }),
            semantic_tokens_provider: Some(tokens.into()),
            folding_range_provider: Some(true.into()),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::NAMES.map(String::from).into(),
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}
