//! Carries messages between standard input and output and tower-lsp's service.
//!
//! tower-lsp's own loop ends the process on a bad frame, lets edits overtake each other, deadlocks
//! under a flood and never answers a handler that panics. This one drives the same service.

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    InitializeParams,
};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

use super::backend::Backend;
use super::encoded::Encoded;
use super::output::Output;
use super::{frames, parent};
use crate::complain;

/// How long work that is under way may take to finish once the client has gone.
const LAST_WORDS: Duration = Duration::from_secs(2);

pub(super) async fn run(
    (mut service, socket): (LspService<Backend>, ClientSocket),
    editor: Option<u32>,
) -> ExitCode {
    let (sender, mut input) = tokio::sync::mpsc::channel(16);
    // Weak, so that the end of the input still closes the channel.
    let exit = sender.downgrade();
    let end_with = |process_id| {
        let exit = exit.clone();
        parent::watch(process_id, move || {
            let message = json!({ "jsonrpc": "2.0", "method": "exit" });
            _ = exit.upgrade().map(|it| it.blocking_send(Ok(message)));
        });
    };
    editor.into_iter().for_each(end_with);
    spawn_reader(sender);
    let (output, written) = Output::spawn();
    let (mut to_client, mut from_client) = socket.split();
    let forwarder = tokio::spawn({
        let output = output.clone();
        async move {
            while let Some(request) = to_client.next().await {
                output.send(&request);
            }
        }
    });

    let mut pending = JoinSet::new();
    let mut was_shut_down = false;
    while let Some(frame) = input.recv().await {
        while pending.try_join_next().is_some() {}
        match frame.map_or_else(
            |problem| faulty(Id::Null, ErrorCode::ParseError, problem),
            |it| classify(it, &output),
        ) {
            Incoming::Faulty(reply) => output.send(&reply),
            Incoming::Response(response) => _ = from_client.send(response).await,
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                let params = request.params().filter(|_| request.method() == "initialize");
                let process_id = params.and_then(|it| it["processId"].as_u64()?.try_into().ok());
                process_id.into_iter().for_each(end_with);
                let (id, is_shutdown) = (request.id().cloned(), request.method() == "shutdown");
                let mut answer = Box::pin(Encoded::collect(answer(id, service.call(request))));
                match futures::poll!(&mut answer) {
                    std::task::Poll::Ready(answer) => {
                        was_shut_down |=
                            is_shutdown && answer.0.as_ref().is_some_and(Response::is_ok);
                        output.answer(answer);
                    }
                    std::task::Poll::Pending => {
                        let output = output.clone();
                        pending.spawn(async move { output.answer(answer.await) });
                    }
                }
            }
        }
    }

    _ = tokio::time::timeout(LAST_WORDS, pending.join_all()).await;
    tokio::task::yield_now().await;
    forwarder.abort();
    output.close();
    _ = written.recv_timeout(LAST_WORDS);
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Every request is answered, even one whose handler panics or that tower-lsp passes over.
async fn answer<E>(
    id: Option<Id>,
    handler: impl Future<Output = Result<Option<Response>, E>>,
) -> Option<Response> {
    match AssertUnwindSafe(handler).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
        Err(_) => Some(Response::from_error(id?, Error::internal_error())),
    }
}

enum Incoming {
    Request(Request),
    Response(Response),
    /// With the reply that it gets.
    Faulty(Response),
}

fn faulty(id: Id, code: ErrorCode, message: String) -> Incoming {
    complain(&message);
    Incoming::Faulty(Response::from_error(id, Error { code, message: message.into(), data: None }))
}

fn classify(mut message: Value, output: &Output) -> Incoming {
    let id = message.get("id").map(Id::deserialize);
    let invalid = |why: &str| {
        faulty(
            id.as_ref().and_then(|it| it.as_ref().ok()).cloned().unwrap_or(Id::Null),
            ErrorCode::InvalidRequest,
            why.into(),
        )
    };
    let Some(method) = message.get("method").and_then(Value::as_str).map(str::to_owned) else {
        let response = Response::deserialize(&message).ok().filter(|_| message.is_object());
        return response.map(Incoming::Response).unwrap_or_else(|| {
            invalid("the message is not a request, a notification or a response")
        });
    };
    if message["jsonrpc"] != "2.0" || matches!(id, Some(Err(_))) {
        return invalid(
            "a message needs \"jsonrpc\": \"2.0\", and an id that is an integer or a string",
        );
    }

    let mut params = message["params"].take();
    mend(&method, &mut params);
    if let Some(uri) =
        params["textDocument"]["uri"].as_str().filter(|_| method == "textDocument/didOpen")
    {
        output.keep_spelling(uri);
    }
    let mut request = Request::build(method);
    if let Some(Ok(id)) = id {
        request = request.id(id);
    }
    Incoming::Request(if params.is_null() { request } else { request.params(params) }.finish())
}

/// Makes up for where tower-lsp is stricter than the specification, or silent.
fn mend(method: &str, params: &mut Value) {
    clamp_positions(params);
    let problem = match method {
        "shutdown" => return *params = Value::Null,
        "initialized" => return *params = json!({}),
        "initialize" => return mend_initialize(params),
        "textDocument/didOpen" => DidOpenTextDocumentParams::deserialize(&*params).err(),
        "textDocument/didChange" => DidChangeTextDocumentParams::deserialize(&*params).err(),
        "textDocument/didClose" => DidCloseTextDocumentParams::deserialize(&*params).err(),
        _ => None,
    };
    problem.inspect(|problem| complain(&format!("ignoring {method}: {problem}")));
}

/// One value from a later protocol would make lsp-types reject the whole request. So the capabilities
/// travel as plain JSON, and any other field that it cannot read is left out.
fn mend_initialize(params: &mut Value) {
    let Some(fields) = params.as_object_mut() else { return };
    let capabilities = fields.remove("capabilities");
    fields.retain(|key, value| {
        InitializeParams::deserialize(json!({ "capabilities": {}, key: value })).is_ok()
    });
    fields.insert("capabilities".into(), json!({ "experimental": capabilities }));
}

/// A position that is out of range must not cost the edit that it belongs to.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, field)| match field.as_f64() {
            Some(number) if key == "line" || key == "character" => *field = (number as u32).into(),
            _ => clamp_positions(field),
        }),
        _ => {}
    }
}

fn spawn_reader(sender: tokio::sync::mpsc::Sender<Result<Value, String>>) {
    thread::spawn(move || {
        let mut stdin = io::BufReader::with_capacity(64 << 10, io::stdin().lock());
        while frames::read(&mut stdin).is_some_and(|frame| sender.blocking_send(frame).is_ok()) {}
    });
}
