//! Writes messages to standard output, on a thread of its own.

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::mpsc;
use std::thread;

use serde::Serialize;
use serde_json::json;
use tower_lsp::jsonrpc::{Id, Response};
use tower_lsp::lsp_types::Url;

use super::encoded::Encoded;

/// A queue with no bound, so that a client that writes without reading cannot deadlock with us.
#[derive(Clone)]
pub(super) struct Output(mpsc::Sender<Outgoing>);

enum Outgoing {
    Message(String),
    Result(Id, Encoded),
    /// The JSON of a URI as tower-lsp will rewrite it, and as the client spelled it.
    Spelling(String, String),
    End,
}

impl Output {
    /// The receiver disconnects when all has been written.
    pub(super) fn spawn() -> (Output, mpsc::Receiver<()>) {
        let ((sender, queue), (done, written)) = (mpsc::channel(), mpsc::channel());
        thread::spawn(move || {
            let mut spellings = HashMap::<String, String>::new();
            for outgoing in queue {
                let (before, json, after) = match outgoing {
                    Outgoing::Message(json) => (String::new(), json, ""),
                    Outgoing::Result(id, Encoded(json)) => {
                        (format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, json!(id)), json, "}")
                    }
                    Outgoing::Spelling(ours, theirs) => {
                        spellings.insert(ours, theirs);
                        continue;
                    }
                    Outgoing::End => break,
                };
                let respelled =
                    |json: String, (ours, theirs): (&String, &String)| match json.contains(ours) {
                        true => json.replace(ours, theirs),
                        false => json,
                    };
                let mut frame = spellings.iter().fold(json, respelled);
                // Ending in a line break keeps the header and the body in one write.
                frame.extend([after, "\n"]);
                let length = before.len() + frame.len();
                frame.insert_str(0, &format!("Content-Length: {length}\r\n\r\n{before}"));
                if io::stdout().write_all(frame.as_bytes()).is_err() {
                    break;
                }
            }
            drop(done);
        });
        (Output(sender), written)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        _ = serde_json::to_string(message).map(|json| self.0.send(Outgoing::Message(json)));
    }

    pub(super) fn answer(&self, answer: (Option<Response>, Option<Encoded>)) {
        match answer {
            (Some(response), Some(result)) if response.is_ok() => {
                _ = self.0.send(Outgoing::Result(response.id().clone(), result));
            }
            (response, _) => response.iter().for_each(|it| self.send(it)),
        }
    }

    pub(super) fn keep_spelling(&self, uri: &str) {
        if let Some(parsed) = Url::parse(uri).ok().filter(|it| it.as_str() != uri) {
            _ = self.0.send(Outgoing::Spelling(json!(parsed).to_string(), json!(uri).to_string()));
        }
    }

    pub(super) fn close(&self) {
        _ = self.0.send(Outgoing::End);
    }
}
