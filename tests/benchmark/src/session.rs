//! One server with one open document.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::answer::Answer;
use crate::connection::{Awaited, Connection, PATIENCE};
use crate::edits::{Toggle, position_of};
use crate::memory::Memory;
use crate::programs::Language;
use crate::requests::{DIAGNOSTICS, Focus, Request, TOKENS, range};
use crate::timing::milliseconds;
use crate::tokens::Tokens;

/// How the editor would like its diagnostics.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Delivery {
    Pulled,
    Pushed,
}

pub(crate) struct Session<'a> {
    connection: Connection,
    capabilities: Value,
    uri: String,
    pub(crate) language: &'a Language,
    pub(crate) text: &'a str,
    lines: usize,
    version: i64,
    is_toggled: bool,
    tokens: Tokens,
    pub(crate) focus: Focus,
    /// Before each edit.
    pub(crate) pause: Duration,
    scratch: Option<TempDir>,
}

/// A request that has not been waited for.
#[derive(Clone, Copy)]
pub(crate) struct Pending(Request, Awaited);

pub(crate) fn scratch_folder() -> TempDir {
    // Tools pass over a folder with the default name, which starts with a dot.
    tempfile::Builder::new().prefix("scratch").tempdir().expect("a scratch folder")
}

fn uri_of(path: &Path) -> String {
    let escaped = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let path: String = path.as_os_str().as_encoded_bytes().iter().map(escaped).collect();
    format!("file://{path}")
}

/// What both editors can do, as far as it changes a server's work.
fn client_capabilities(delivery: Delivery) -> Value {
    let mut capabilities: Value =
        serde_json::from_str(include_str!("../capabilities.json")).expect("it is JSON");
    if delivery == Delivery::Pulled {
        capabilities["textDocument"]["diagnostic"] = json!({});
    }
    capabilities
}

impl<'a> Session<'a> {
    /// In a folder that holds only this text.
    pub(crate) fn start(language: &'a Language, text: &'a str, delivery: Delivery) -> Session<'a> {
        let folder = scratch_folder();
        let path = folder.path().join(format!("bench.{}", language.extension));
        std::fs::write(&path, text).expect("a scratch file");
        let mut session = Session::start_in(folder.path(), &path, language, text, delivery);
        session.scratch = Some(folder);
        session
    }

    pub(crate) fn start_in(
        folder: &Path,
        file: &Path,
        language: &'a Language,
        text: &'a str,
        delivery: Delivery,
    ) -> Session<'a> {
        let mut command = language.server();
        command.current_dir(folder);
        let mut connection = Connection::to(command);
        let params = json!({
            "capabilities": client_capabilities(delivery),
            "rootUri": uri_of(folder),
            "workspaceFolders": [{ "uri": uri_of(folder), "name": "bench" }],
        });
        let request = connection.request("initialize", params);
        connection.flush();
        let reply: Value =
            serde_json::from_slice(&connection.wait_for(request).body).expect("JSON");
        connection.notify("initialized", json!({}));
        let mut capabilities = reply["result"]["capabilities"].clone();
        if delivery == Delivery::Pushed {
            capabilities["diagnosticProvider"].take();
        }
        let mut session = Session {
            connection,
            capabilities,
            uri: uri_of(file),
            language,
            text,
            lines: text.matches('\n').count(),
            version: 0,
            is_toggled: false,
            tokens: Tokens::default(),
            focus: Focus::default(),
            pause: Duration::ZERO,
            scratch: None,
        };
        // Start-up is not what is measured.
        session.settle(Duration::from_millis(100));
        session
    }

    /// Started, with a text that has no diagnostics open.
    pub(crate) fn opened(language: &'a Language, text: &'a str, delivery: Delivery) -> Session<'a> {
        let mut session = Session::start(language, text, delivery);
        session.open_clean();
        session
    }

    /// Waits so long, and then for any work that the server has announced. Returns whether it ever has.
    pub(crate) fn settle(&mut self, at_least: Duration) -> bool {
        let start = Instant::now();
        self.connection.flush();
        while start.elapsed() < at_least || self.connection.ended < self.connection.begun {
            assert!(start.elapsed() < PATIENCE, "the work in the background does not end");
            std::thread::sleep(Duration::from_millis(20));
            // Progress is read on the way to the reply.
            self.empty_round_trip();
        }
        self.connection.begun > 0
    }

    /// Returns the first diagnostics.
    pub(crate) fn open(&mut self) -> Answer {
        self.version += 1;
        let (uri, id, version) = (&self.uri, self.language.id, self.version);
        let item = json!({ "uri": uri, "languageId": id, "version": version, "text": self.text });
        self.connection.notify("textDocument/didOpen", json!({ "textDocument": item }));
        self.ask(DIAGNOSTICS)
    }

    /// Returns the time to the first diagnostics, of which there must be none.
    pub(crate) fn open_clean(&mut self) -> f64 {
        let answer = self.open();
        assert_eq!(answer.items().first(), None, "{}", self.language.name);
        answer.milliseconds
    }

    pub(crate) fn close(&mut self) {
        let params = json!({ "textDocument": { "uri": self.uri } });
        self.connection.notify("textDocument/didClose", params);
        self.connection.flush();
    }

    /// Makes the change, or undoes it if it is made. It is sent with the next request.
    pub(crate) fn edit(&mut self, toggle: &Toggle<'_>) {
        std::thread::sleep(self.pause);
        let state = usize::from(self.is_toggled);
        let (old, new) = (toggle.texts[state], toggle.texts[1 - state]);
        let (start, (lines, columns)) = (toggle.start, position_of(old, old.len()));
        let end =
            if lines == 0 { (start.0, start.1 + columns) } else { (start.0 + lines, columns) };
        self.version += 1;
        self.is_toggled = !self.is_toggled;
        let params = json!({
            "textDocument": { "uri": self.uri, "version": self.version },
            "contentChanges": [{ "range": range(start, end), "text": new }],
        });
        self.connection.notify("textDocument/didChange", params);
    }

    /// Checks that the diagnostics are those of the text as it now stands, if it began with none.
    pub(crate) fn check_diagnostics(&self, answer: &Answer, toggle: &Toggle<'_>) {
        let found = answer.items();
        let is_right =
            if self.is_toggled { !found.is_empty() || !toggle.is_fault } else { found.is_empty() };
        assert!(is_right, "{} reports {found:?}", self.language.name);
    }

    pub(crate) fn edit_to_diagnostics(&mut self, toggle: &Toggle<'_>) -> f64 {
        self.edit(toggle);
        let answer = self.ask(DIAGNOSTICS);
        self.check_diagnostics(&answer, toggle);
        answer.milliseconds
    }

    fn offers(&self, provider: &str) -> bool {
        self.capabilities.pointer(provider).is_some_and(|it| !it.is_null() && it != false)
    }

    pub(crate) fn answers(&self, request: Request) -> bool {
        request == DIAGNOSTICS || self.offers(request.provider)
    }

    /// It is sent by the next `send` or `ask`.
    pub(crate) fn post(&mut self, request: Request) -> Pending {
        if request == DIAGNOSTICS && !self.offers(request.provider) {
            return Pending(request, Awaited::Diagnostics(self.version));
        }
        let mut method = request.method.to_owned();
        let mut params = request.params(&self.uri, self.focus, self.lines);
        if let Some(id) = &self.tokens.result_id
            && request == TOKENS
            && self.offers("/semanticTokensProvider/full/delta")
        {
            method += "/delta";
            params["previousResultId"] = id.clone();
        }
        Pending(request, self.connection.request(&method, params))
    }

    pub(crate) fn cancel(&mut self, pending: Pending) {
        self.connection.cancel(pending.1);
    }

    pub(crate) fn send(&mut self) -> Instant {
        self.connection.flush()
    }

    /// The answers are unchecked, and timed from `start`.
    pub(crate) fn collect(&mut self, start: Instant, pending: &[Pending]) -> Vec<Answer> {
        let receive = |&Pending(request, awaited): &Pending| {
            let message = self.connection.wait_for(awaited);
            Answer {
                request,
                milliseconds: milliseconds(message.arrived - start),
                body: message.body,
            }
        };
        let answers: Vec<Answer> = pending.iter().map(receive).collect();
        for result in answers.iter().filter(|it| it.request == TOKENS).filter_map(Answer::result) {
            self.tokens.update(result);
        }
        answers
    }

    pub(crate) fn ask_together(&mut self, requests: &[Request]) -> Vec<Answer> {
        let pending: Vec<Pending> = requests.iter().map(|&it| self.post(it)).collect();
        let start = self.send();
        self.collect(start, &pending)
    }

    /// The answer is checked.
    pub(crate) fn ask(&mut self, request: Request) -> Answer {
        let answer = self.ask_together(&[request]).remove(0);
        answer.assert_sound();
        answer
    }

    /// Checks that the deltas so far add up to what the server gives in full.
    pub(crate) fn check_tokens(&mut self) {
        self.ask(TOKENS);
        let held = std::mem::take(&mut self.tokens);
        self.ask(TOKENS);
        assert!(held.numbers == self.tokens.numbers, "{}'s deltas are wrong", self.language.name);
    }

    /// Asks for a method that no server has.
    pub(crate) fn empty_round_trip(&mut self) -> f64 {
        let request = self.connection.request("$/nothing", json!({}));
        let start = self.send();
        milliseconds(self.connection.wait_for(request).arrived - start)
    }

    pub(crate) fn memory(&self) -> Memory {
        Memory::of(self.connection.process_id())
    }
}
