//! The open documents and the settings, and telling the client when its answers have gone stale.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use dashmap::DashMap;
use fixity_analysis::{Reading, Settings};
use fixity_syntax::{Dialect, Language};
use futures::FutureExt;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, MessageType, TextDocumentItem, Url};

use super::capabilities::Abilities;
use super::document::{Choices, Document, Identity};
use super::handlers::diagnostics;
use super::index::{Background, Index};
use super::project::Snapshot;
use super::runs;
use super::uris::{self, path_of};
use crate::complain;
use crate::config::Config;
use crate::files::{self, Watch};

const WORKSHEET_LANGUAGE_ID: &str = "fixity-worksheet";

pub(super) struct Workspace {
    pub(super) client: Client,
    pub(super) abilities: OnceLock<Abilities>,
    /// By decoded path, since clients escape the same URI in different ways.
    documents: DashMap<PathBuf, Arc<Document>>,
    default_reading: Reading,
    state: Mutex<State>,
    index: Arc<Index>,
    pub(super) background: Background,
}

#[derive(Default)]
struct State {
    /// As the client spelled them.
    folders: Vec<Url>,
    /// The editor's `initializationOptions`, and what it has said since, which wins.
    initial_settings: Value,
    latest_settings: Value,
    /// Both of those together.
    editor: Arc<Config>,
    /// The `fixity.toml` that governs each folder with an open document.
    on_disk: HashMap<PathBuf, Config>,
    /// Every place where one is, or could appear.
    watch: Watch,
    reported: HashSet<String>,
    is_shut_down: bool,
}

fn key(uri: &Url) -> PathBuf {
    path_of(uri).unwrap_or_else(|| uri.as_str().into())
}

/// The editor's settings, which come with or without a `fixity` key around them.
fn our_section(settings: &Value) -> Value {
    let mut settings = settings.get("fixity").unwrap_or(settings).clone();
    if let Some(table) = settings.as_object_mut() {
        // These two are for the VS Code extension.
        table.retain(|key, _| key != "server" && key != "trace");
    }
    settings
}

/// Null and an empty table say nothing. What is set goes last, since the last glob wins.
fn overlay(base: &mut Value, later: &Value) {
    match (base, later) {
        (_, Value::Null) => {}
        (_, Value::Array(items)) if items.is_empty() => {}
        (Value::Object(table), Value::Object(entries)) => {
            for (key, value) in entries {
                let mut entry = table.shift_remove(key).unwrap_or_default();
                overlay(&mut entry, value);
                table.insert(key.clone(), entry);
            }
        }
        (base, _) => *base = later.clone(),
    }
}

impl State {
    fn folder_paths(&self) -> Vec<PathBuf> {
        self.folders.iter().filter_map(path_of).collect()
    }

    fn read_editor_settings(&mut self) {
        let mut settings = self.initial_settings.clone();
        overlay(&mut settings, &self.latest_settings);
        let mut config = Config::from_json(&settings, &self.folder_paths());
        config.problems.iter_mut().for_each(|it| *it = format!("editor settings: {it}"));
        self.editor = config.into();
    }
}

impl Workspace {
    pub(super) fn new(client: Client, default_reading: Reading) -> Workspace {
        Workspace {
            client,
            abilities: OnceLock::new(),
            documents: DashMap::new(),
            default_reading,
            state: Mutex::default(),
            index: Arc::default(),
            background: Background::default(),
        }
    }

    pub(super) fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// The exact letter case wins, since even Windows has folders in which it counts.
    pub(super) fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        let exact = self.documents.get(&key(uri)).map(|it| it.clone());
        let is_same = |it: &Arc<Document>| uris::are_same(&it.identity.uri, uri);
        exact.or_else(|| self.open_documents().into_iter().find(is_same))
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        let (open, state) = (self.open_documents(), self.state());
        Snapshot {
            open,
            folders: state.folder_paths(),
            folder_uris: state.folders.clone(),
            editor: state.editor.clone(),
            abilities: self.abilities(),
            index: self.index.clone(),
        }
    }

    pub(super) async fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let mut stale = self.changed_on_disk();
        let identity = Identity::new(item.uri, item.language_id);
        let choices = self.choices_for(&identity);
        let document = self.store(Document::new(identity, item.version, &item.text, choices));
        stale.extend(self.includers_of(&document, true));
        self.announce(Some(document), stale).await;
    }

    pub(super) async fn change(self: &Arc<Self>, params: DidChangeTextDocumentParams) {
        let Some(old) = self.document(&params.text_document.uri) else {
            return complain(&format!(
                "ignoring a change to {}, which is not open",
                params.text_document.uri
            ));
        };
        let document = self.store(old.edited(
            params.text_document.version,
            &params.content_changes,
            self.abilities().encoding,
        ));
        let stale = self.includers_of(&document, false);
        self.announce(Some(document), stale).await;
    }

    pub(super) async fn close(self: &Arc<Self>, uri: Url) {
        let Some(document) = self.document(&uri) else { return };
        self.documents.remove(&key(&document.identity.uri));
        document.supersede();
        let stale = self.includers_of(&document, false);
        if !self.abilities().pulls_diagnostics && !document.identity.is_only_text() {
            self.client.publish_diagnostics(document.identity.uri.clone(), Vec::new(), None).await;
        }
        self.announce(None, stale).await;
    }

    pub(super) fn change_folders(&self, added: impl Iterator<Item = Url>, removed: &[Url]) {
        let mut state = self.state();
        state.folders.retain(|folder| !removed.iter().any(|uri| uris::are_same(uri, folder)));
        state.folders.extend(added);
        state.read_editor_settings();
    }

    pub(super) fn set_initial_settings(&self, settings: &Value) {
        let mut state = self.state();
        state.initial_settings = our_section(settings);
        state.read_editor_settings();
    }

    /// These replace all that the editor has said since it started.
    pub(super) fn set_editor_settings(&self, settings: &Value) {
        let mut state = self.state();
        state.latest_settings = our_section(settings);
        state.read_editor_settings();
    }

    /// The settings for what is in no folder.
    pub(super) fn editor_settings(&self) -> Settings {
        self.settings_from([&*self.state().editor].into_iter())
    }

    fn settings_from<'c>(&self, configs: impl Iterator<Item = &'c Config>) -> Settings {
        let mut settings = Settings::default();
        settings.reading = self.default_reading;
        configs.for_each(|config| config.apply_to(&mut settings));
        settings
    }

    pub(super) async fn apply_settings(self: &Arc<Self>) {
        self.announce(None, self.choose_again()).await;
    }

    pub(super) async fn notice_disk(self: &Arc<Self>) {
        let folders = self.state().folder_paths();
        self.background.cover(folders, self);
        self.announce(None, self.changed_on_disk()).await;
    }

    pub(super) fn shut_down(&self) {
        self.state().is_shut_down = true;
    }

    pub(super) fn is_serving(&self) -> bool {
        !self.state().is_shut_down
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn open_documents(&self) -> Vec<Arc<Document>> {
        self.documents.iter().map(|it| it.clone()).collect()
    }

    fn store(&self, document: Document) -> Arc<Document> {
        self.background.give_way();
        let document = Arc::new(document);
        self.documents
            .insert(key(&document.identity.uri), document.clone())
            .inspect(|old| old.supersede());
        document
    }

    /// One whose analysis is still under way may turn out to be an includer too, and a document
    /// that `is_new` may be the include that was missing.
    fn includers_of(&self, included: &Document, is_new: bool) -> Vec<Arc<Document>> {
        let is_pushed = !self.abilities().pulls_diagnostics;
        let depends = |it: &Arc<Document>| {
            let is_other = it.identity.id != included.identity.id && it.source().is_some();
            is_other
                && it.includes.get().map_or(is_pushed, |includes| {
                    includes.ids.contains(&included.identity.id)
                        || (is_new && !includes.are_all_found)
                })
        };
        self.open_documents()
            .into_iter()
            .filter(depends)
            .map(|it| self.store(it.successor()))
            .collect()
    }

    /// The documents whose `fixity.toml` or included files are no longer as they were read.
    fn changed_on_disk(&self) -> Vec<Arc<Document>> {
        let settings_changed = self.state().watch.has_changed();
        let mut stale = Vec::new();
        if settings_changed {
            let mut state = self.state();
            (state.on_disk, state.watch) = Default::default();
            drop(state);
            stale = self.choose_again();
        }
        // A document that is being analysed right now is reading its includes afresh.
        let is_behind = |it: &Arc<Document>| {
            it.cache.try_lock().is_ok_and(|mut cache| cache.includes.take_change())
        };
        stale.extend(
            self.open_documents()
                .into_iter()
                .filter(is_behind)
                .map(|it| self.store(it.successor())),
        );
        stale
    }

    fn choose_again(&self) -> Vec<Arc<Document>> {
        let choose = |document: Arc<Document>| {
            let choices = self.choices_for(&document.identity);
            (choices != *document.choices).then(|| self.store(document.with_choices(choices)))
        };
        self.open_documents().into_iter().filter_map(choose).collect()
    }

    /// The editor's settings win over `fixity.toml`; a glob wins over the editor's language, and
    /// that over the extension.
    fn choices_for(&self, identity: &Identity) -> Choices {
        if identity.is_only_text() {
            return Choices { language: None, settings: Settings::default(), indent: None };
        }
        let state = &mut *self.state();
        let path = identity.path.as_deref();
        let on_disk = path.zip(path.and_then(Path::parent)).map(|(path, folder)| {
            &*state.on_disk.entry(folder.to_owned()).or_insert_with(|| {
                Config::places_for(path).iter().for_each(|place| state.watch.add(place));
                Config::path_for(path).map(|it| Config::read(&it)).unwrap_or_default()
            })
        });
        let configs = || on_disk.into_iter().chain([&*state.editor]);
        let settings = self.settings_from(configs());

        let id = identity.language_id.as_str();
        let by_id = Dialect::ALL
            .into_iter()
            .find(|it| it.language_ids().contains(&id))
            .map(Language::Program);
        let language = match configs().rev().find_map(|config| config.dialect_of(path?)) {
            Some(dialect) => dialect.map(Language::Program),
            None if id == WORKSHEET_LANGUAGE_ID => Some(Language::Worksheet),
            None => by_id.or_else(|| files::language_by_extension(Path::new(identity.uri.path()))),
        };
        Choices { language, settings, indent: configs().rev().find_map(Config::indent) }
    }

    /// Sends what follows from an edit of one document, and from `stale` ones having changed unseen.
    async fn announce(self: &Arc<Self>, edited: Option<Arc<Document>>, stale: Vec<Arc<Document>>) {
        if !self.is_serving() {
            return;
        }
        let abilities = self.abilities();
        if !stale.is_empty() {
            self.ask_to_refresh(true);
        }
        let documents: Vec<_> = edited.into_iter().chain(stale).collect();
        documents.iter().filter(|it| it.source().is_some()).for_each(|it| runs::schedule(self, it));
        let documents = documents
            .into_iter()
            .filter(|it| !abilities.pulls_diagnostics && !it.identity.is_only_text());
        let pushes: Vec<_> =
            documents.map(|document| diagnostics::push(self, document).boxed()).collect();
        futures::future::join_all(pushes.into_iter().chain([self.report_problems().boxed()])).await;
    }

    /// Tells the client that its hints and diagnostics are stale, and perhaps its colours.
    pub(super) fn ask_to_refresh(&self, with_tokens: bool) {
        // A client's reply to a refresh is of no interest, and must hold nothing up.
        let (abilities, [hints, tokens, client]) =
            (self.abilities(), [(); 3].map(|()| self.client.clone()));
        abilities
            .refreshes_hints
            .then(|| tokio::spawn(async move { hints.inlay_hint_refresh().await }));
        (with_tokens && abilities.refreshes_tokens)
            .then(|| tokio::spawn(async move { tokens.semantic_tokens_refresh().await }));
        (abilities.pulls_diagnostics && abilities.refreshes_diagnostics)
            .then(|| tokio::spawn(async move { client.workspace_diagnostic_refresh().await }));
    }

    /// Each is shown once for as long as it lasts.
    async fn report_problems(&self) {
        let new: Vec<_> = {
            let state = &mut *self.state();
            let problems = state
                .on_disk
                .values()
                .chain([&*state.editor])
                .flat_map(|config| config.problems.iter().cloned());
            let known = std::mem::replace(&mut state.reported, problems.collect());
            state.reported.difference(&known).cloned().collect()
        };
        for problem in new {
            complain(&problem);
            self.client.show_message(MessageType::WARNING, format!("Fixity: {problem}")).await;
        }
    }
}
