//! The wire to one server. It costs as little as a client can: messages are written out before the
//! clock starts, no second thread is woken, and a reply is not parsed until its time has been taken.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// So that a hung server fails its section.
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

/// Marks our ids, so that they can be found without parsing.
const ID_PREFIX: &str = "bench-";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Awaited {
    Reply(u64),
    /// Those that are pushed for this version.
    Diagnostics(i64),
}

pub(crate) struct Message {
    pub(crate) arrived: Instant,
    pub(crate) body: Vec<u8>,
}

pub(crate) struct Connection {
    process: Child,
    input: UnixStream,
    output: BufReader<UnixStream>,
    outbox: Vec<u8>,
    inbox: HashMap<Awaited, Message>,
    last_id: u64,
    /// How many pieces of work the server has announced, and how many of them have ended.
    pub(crate) begun: usize,
    pub(crate) ended: usize,
}

/// Both editors talk to a server through socket pairs, which also allow a time limit.
fn socket_pair() -> (UnixStream, OwnedFd) {
    let (ours, theirs) = UnixStream::pair().expect("a socket pair");
    ours.set_read_timeout(Some(PATIENCE)).expect("it is not zero");
    ours.set_write_timeout(Some(PATIENCE)).expect("it is not zero");
    (ours, theirs.into())
}

fn framed(mut message: Value) -> Vec<u8> {
    message["jsonrpc"] = json!("2.0");
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

/// Servers write the id before the result or after it.
fn id_at_an_end(body: &[u8]) -> Option<u64> {
    let length = body.len().min(48);
    [&body[..length], &body[body.len() - length..]].into_iter().find_map(|end| {
        let end = String::from_utf8_lossy(end);
        end.split_once(ID_PREFIX)?.1.split_once('"')?.0.parse().ok()
    })
}

impl Connection {
    pub(crate) fn to(mut command: Command) -> Connection {
        let ((input, stdin), (output, stdout)) = (socket_pair(), socket_pair());
        let process = command.stdin(stdin).stdout(stdout).stderr(Stdio::null()).spawn();
        Connection {
            process: process.unwrap_or_else(|why| panic!("cannot start {command:?}: {why}")),
            input,
            output: BufReader::with_capacity(1 << 16, output),
            outbox: Vec::new(),
            inbox: HashMap::new(),
            last_id: 0,
            begun: 0,
            ended: 0,
        }
    }

    pub(crate) fn process_id(&self) -> u32 {
        self.process.id()
    }

    /// Like requests, it waits for `flush`.
    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.outbox.extend(framed(json!({ "method": method, "params": params })));
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Awaited {
        self.last_id += 1;
        let id = format!("{ID_PREFIX}{}", self.last_id);
        self.outbox.extend(framed(json!({ "id": id, "method": method, "params": params })));
        Awaited::Reply(self.last_id)
    }

    pub(crate) fn cancel(&mut self, request: Awaited) {
        if let Awaited::Reply(number) = request {
            self.notify("$/cancelRequest", json!({ "id": format!("{ID_PREFIX}{number}") }));
        }
    }

    /// Returns when the sending began.
    pub(crate) fn flush(&mut self) -> Instant {
        let start = Instant::now();
        self.input.write_all(&self.outbox).expect("the server reads");
        self.outbox.clear();
        start
    }

    pub(crate) fn wait_for(&mut self, awaited: Awaited) -> Message {
        loop {
            if let Some(message) = self.inbox.remove(&awaited) {
                return message;
            }
            let message = self.read().unwrap_or_else(|why| panic!("no answer came: {why}"));
            let reply = id_at_an_end(&message.body).map(Awaited::Reply);
            if let Some(kind) = reply.or_else(|| self.attend_to(&message.body)) {
                self.inbox.insert(kind, message);
            }
        }
    }

    fn read(&mut self) -> std::io::Result<Message> {
        let (mut line, mut length) = (String::new(), 0);
        while line != "\r\n" {
            line.clear();
            if self.output.read_line(&mut line)? == 0 {
                return Err(std::io::Error::other("the server has ended"));
            }
            if let Some(digits) = line.strip_prefix("Content-Length:") {
                length = digits.trim().parse().map_err(std::io::Error::other)?;
            }
        }
        let mut body = vec![0; length];
        self.output.read_exact(&mut body)?;
        Ok(Message { arrived: Instant::now(), body })
    }

    /// Deals with what the server sends by itself.
    fn attend_to(&mut self, body: &[u8]) -> Option<Awaited> {
        let message: Value = serde_json::from_slice(body).expect("the server writes JSON");
        let (method, params) = (message["method"].as_str(), &message["params"]);
        if let Some(id) = message.get("id") {
            assert!(method.is_some(), "a reply to nothing that was asked: {message}");
            let reply = framed(json!({ "id": id, "result": null }));
            self.input.write_all(&reply).expect("the server reads");
        }
        match (method?, params["value"]["kind"].as_str()) {
            ("$/progress", Some("begin")) => self.begun += 1,
            ("$/progress", Some("end")) => self.ended += 1,
            ("textDocument/publishDiagnostics", _) => {
                return params["version"].as_i64().map(Awaited::Diagnostics);
            }
            _ => {}
        }
        None
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::id_at_an_end;

    #[test]
    fn the_id_is_found_at_either_end_and_not_in_the_result() {
        let result = format!(r#""result":"{0}bench-9\"{0}""#, "x".repeat(100));
        let found = |members: String| id_at_an_end(format!("{{{members}}}").as_bytes());
        assert_eq!(found(format!(r#""jsonrpc":"2.0","id":"bench-12",{result}"#)), Some(12));
        assert_eq!(found(format!(r#"{result},"id":"bench-7","jsonrpc":"2.0""#)), Some(7));
        assert_eq!(found(format!(r#""id":3,{result}"#)), None);
    }
}
