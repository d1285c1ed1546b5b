//! A small LSP client.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only so that a hung server fails the test; nothing is measured against it.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    pub(crate) process: Child,
    /// Taking it closes the server's input.
    pub(crate) input: Option<ChildStdin>,
    /// What has arrived and was not yet asked for.
    pub(crate) unread: VecDeque<Value>,
    /// The answer to `workspace/configuration`.
    pub(crate) settings: Value,
    incoming: Receiver<Value>,
    next_id: i64,
}

impl Client {
    pub(crate) fn spawn(command: &mut Command) -> Client {
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("the server starts");
        let mut output = BufReader::new(process.stdout.take().expect("it is piped"));
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        Client {
            input: process.stdin.take(),
            process,
            unread: VecDeque::new(),
            settings: Value::Null,
            incoming,
            next_id: 0,
        }
    }

    /// Returns the server's capabilities.
    pub(crate) fn initialize(&mut self, params: Value) -> Value {
        let mut result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().expect("the input is open").write_all(bytes).expect("the server reads");
    }

    pub(crate) fn frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.frame(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    /// Sends a request without waiting, and returns its id.
    pub(crate) fn send(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.frame(
            json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params })
                .to_string()
                .as_bytes(),
        );
        self.next_id
    }

    /// The whole response, with its result or its error.
    pub(crate) fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method} failed: {response}");
        response["result"].take()
    }

    /// The first message that is wanted. The server's own requests are answered on the way.
    pub(crate) fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(message) =
            self.unread.iter().position(&is_wanted).and_then(|index| self.unread.remove(index))
        {
            return message;
        }
        loop {
            let message = self
                .incoming
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|why| panic!("{why}, after {:?}", self.unread.back()));
            if let (Some(id), Some(method)) = (message.get("id"), message.get("method")) {
                let result = if method == "workspace/configuration" {
                    json!([self.settings])
                } else {
                    Value::Null
                };
                self.frame(
                    json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string().as_bytes(),
                );
            }
            if is_wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    pub(crate) fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": language, "version": 0, "text": text } }));
    }

    pub(crate) fn change(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let changes = [json!({ "range": range, "text": text })];
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Strict, so that anything else on the server's standard output fails the test.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut length = 0;
    loop {
        let mut line = String::new();
        output.read_line(&mut line).ok()?;
        match line.strip_suffix("\r\n")?.split_once(": ") {
            Some(("Content-Length", digits)) => length = digits.parse().ok()?,
            Some(_) => {}
            None => break,
        }
    }
    let mut body = vec![0; length];
    Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub(crate) fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": position(start.0, start.1), "end": position(end.0, end.1) })
}

pub(crate) fn document(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

pub(crate) fn at(uri: &str, line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": position(line, character) })
}

pub(crate) fn within(uri: &str, range: Value) -> Value {
    json!({ "textDocument": { "uri": uri }, "range": range })
}
