//! Routes each method of the protocol to its handler.

use std::sync::Arc;
use std::time::Duration;

use fixity_analysis::Reading;
use serde::Serialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::capabilities::Abilities;
use super::document::Document;
use super::encoded::Encoded;
use super::handlers::commands::Command;
use super::handlers::tokens::SentTokens;
use super::handlers::{
    Context, actions, diagnostics, formatting, hints, indentation, navigation, outline, reading,
    rename, symbols, tokens, typing,
};
use super::pace::Pace::{self, Names, Quick, Search, WholeFile};
use super::project::Project;
use super::workspace::Workspace;

const DISK_CHECK_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct Backend(Arc<Workspace>);

pub(super) fn service(reading: Reading) -> (LspService<Backend>, ClientSocket) {
    let service = LspService::build(|client| Backend(Arc::new(Workspace::new(client, reading))));
    #[cfg(debug_assertions)]
    let service = service.custom_method("fixity/panic", Backend::panic);
    service.finish()
}

impl Backend {
    /// Runs `work` on a worker thread. The answer is null for a document that is not open.
    async fn work_on<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        pace: Pace,
        work: impl FnOnce(&Project, &Document) -> Result<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.0.document(&document.uri) else { return Ok(None) };
        let snapshot = self.0.snapshot();
        let turn = pace.turn().await;
        let work = move |project: &Project| {
            let _turn = turn;
            work(project, &document).map(Some)
        };
        snapshot.run(work).await
    }

    /// Like [`work_on`](Self::work_on), where what `work` gives is the reply.
    async fn reply<T: Serialize, R>(
        &self,
        document: &TextDocumentIdentifier,
        pace: Pace,
        work: impl FnOnce(&Project, &Document) -> Option<T> + Send + 'static,
    ) -> Result<Option<R>> {
        let encode = |project: &Project, document: &Document| Encoded::of(&work(project, document));
        Ok(self.work_on(document, pace, encode).await?.and_then(Encoded::leave))
    }

    async fn ask<T: Serialize, R>(
        &self,
        document: &TextDocumentIdentifier,
        pace: Pace,
        handler: impl FnOnce(Context<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<R>> {
        self.reply(document, pace, move |project, document| pace.ask(project, document, handler)?)
            .await
    }

    async fn ask_at<T: Serialize + 'static>(
        &self,
        at: TextDocumentPositionParams,
        pace: Pace,
        handler: fn(Context<'_>, Position) -> Option<T>,
    ) -> Result<Option<T>> {
        self.ask(&at.text_document, pace, move |cx| handler(cx, at.position)).await
    }

    /// For a search that may be refused.
    async fn try_ask<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        handler: impl FnOnce(Context<'_>) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let ask = |project: &Project, document: &Document| {
            Search.ask(project, document, handler).unwrap_or(Ok(None))
        };
        Ok(self.work_on(document, Search, ask).await?.flatten())
    }

    async fn format(
        &self,
        document: &TextDocumentIdentifier,
        range: Option<Range>,
        options: FormattingOptions,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.reply(document, WholeFile, move |project, document| {
            formatting::format(project, document, range, &options)
        })
        .await
    }

    /// The reply may never come, so nothing waits for it.
    fn fetch_settings(&self) {
        let workspace = self.0.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("fixity".into()) };
            if let Ok(mut reply) = workspace.client.configuration(vec![item]).await {
                workspace.set_editor_settings(&reply.pop().unwrap_or_default());
                workspace.apply_settings().await;
            }
        });
    }

    /// Lets the tests show that a panic costs one answer and no more. Absent from release builds.
    #[cfg(debug_assertions)]
    async fn panic(&self, document: TextDocumentIdentifier) -> Result<Option<()>> {
        assert!(self.0.document(&document.uri).is_some(), "a panic on the protocol task, as asked");
        self.ask::<(), _>(&document, Quick, |_| panic!("a panic in analysis, as asked")).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has moved all of them to `experimental`.
        let abilities = *self
            .0
            .abilities
            .get_or_init(|| Abilities::of(&params.capabilities.experimental.unwrap_or_default()));
        let folders = params
            .workspace_folders
            .map(|all| all.into_iter().map(|it| it.uri).collect::<Vec<_>>());
        self.0.change_folders(
            folders.unwrap_or(params.root_uri.into_iter().collect()).into_iter(),
            &[],
        );
        self.0.set_initial_settings(&params.initialization_options.unwrap_or_default());
        let server_info = Some(ServerInfo {
            name: "fixity".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities: abilities.server_capabilities(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.0.abilities().gives_configuration {
            self.fetch_settings();
        }
        let workspace = self.0.clone();
        tokio::spawn(async move {
            loop {
                workspace.notice_disk().await;
                tokio::time::sleep(DISK_CHECK_INTERVAL).await;
            }
        });
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.shut_down();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document).await;
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params).await;
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri).await;
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.0.notice_disk().await;
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.0.notice_disk().await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<_> = params.event.removed.into_iter().map(|it| it.uri).collect();
        self.0.change_folders(params.event.added.into_iter().map(|it| it.uri), &removed);
        self.0.apply_settings().await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let section = params.settings.get("fixity");
        if section.is_none_or(Value::is_null) && self.0.abilities().gives_configuration {
            return self.fetch_settings();
        }
        // Settings that are all for other tools say nothing of ours.
        let is_for_others = params.settings.as_object().is_some_and(|all| !all.is_empty());
        if section.is_some() || !is_for_others {
            self.0.set_editor_settings(section.unwrap_or(&Value::Null));
            self.0.apply_settings().await;
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let items = match self.0.document(&params.text_document.uri) {
            Some(document) => diagnostics::compute(&self.0, document).await?,
            None => Vec::new(),
        };
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: None, items };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.ask_at(params.text_document_position_params, Quick, reading::hover).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let work = move |project: &Project, document: &Document| {
            Encoded::of(&hints::inlay_hints(project, document, params.range)?)
        };
        Ok(self.work_on(&params.text_document, Quick, work).await?.and_then(Encoded::leave))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.reply(&params.text_document, WholeFile, reading::folding_ranges).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(&params.text_document, Quick, move |cx| {
            reading::selection_ranges(cx, &params.positions)
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.ask(&params.text_document.clone(), Quick, move |cx| actions::code_actions(cx, &params))
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.ask_at(params.text_document_position_params, Names, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_declarations) =
            (params.text_document_position, params.context.include_declaration);
        self.ask(&at.text_document, Search, move |cx| {
            navigation::references(cx, at.position, with_declarations)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask_at(params.text_document_position_params, Names, reading::highlights).await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.try_ask(&at.text_document, move |cx| rename::prepare(cx, at.position)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, new_name) = (params.text_document_position, params.new_name);
        let renamed = self
            .try_ask(&at.text_document, move |cx| rename::rename(cx, at.position, &new_name))
            .await?;
        let (edit, caveat) = renamed.unzip();
        if let Some(caveat) = caveat.flatten() {
            self.0.client.show_message(MessageType::INFO, caveat).await;
        }
        Ok(edit)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document, WholeFile, outline::in_document).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (snapshot, _turn) = (self.0.snapshot(), Search.turn().await);
        let search =
            move |project: &Project| Encoded::of(&symbols::in_workspace(project, &params.query));
        Ok(snapshot.run(search).await?.leave())
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.ask_at(params.text_document_position, Quick, typing::completions).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.ask_at(params.text_document_position_params, Quick, typing::signature_help).await
    }

    /// Needs only the tree, so it never waits for analysis.
    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let document = self.0.document(&params.text_document_position.text_document.uri);
        Ok(document.and_then(|it| indentation::on_type(&it, self.0.abilities().encoding, &params)))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document, None, params.options).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document, Some(params.range), params.options).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.ask(&params.text_document, WholeFile, |cx| tokens::in_document(cx, None)).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let find = |it: Arc<Document>| {
            SentTokens::find(&it.shared.sent_tokens, &params.previous_result_id)
        };
        let earlier = self.0.document(&params.text_document.uri).and_then(find);
        let pace = if earlier.is_some() { Names } else { WholeFile };
        self.ask(&params.text_document, pace, |cx| tokens::in_document(cx, earlier)).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(&params.text_document, Quick, move |cx| tokens::in_range(cx, params.range)).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let command = Command::parse(&params)?;
        let document = command.uri.as_ref().and_then(|uri| self.0.document(uri));
        let reading = document
            .as_ref()
            .map_or_else(|| self.0.editor_settings().reading, |it| it.choices.settings.reading);
        self.0
            .snapshot()
            .run(move |project| {
                Ok(Some(command.run(project, document.as_deref(), reading)?.into()))
            })
            .await
    }
}
