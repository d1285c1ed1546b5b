//! Replies that are turned into JSON on a worker thread.
//!
//! tower-lsp makes a tree of values of every reply, on the thread that reads all messages. For the
//! tokens of a large file that takes seconds and gigabytes. So a handler gives tower-lsp a null, and
//! leaves the text here for the transport to send in its place.

use std::cell::Cell;

use serde::Serialize;
use tower_lsp::jsonrpc::{Error, Result};

tokio::task_local! {
    static LEFT: Cell<Option<Encoded>>;
}

pub(super) struct Encoded(pub(super) String);

impl Encoded {
    pub(super) fn of(result: &impl Serialize) -> Result<Encoded> {
        serde_json::to_string(result).map(Encoded).map_err(|_| Error::internal_error())
    }

    /// Gives what the handler is to return.
    pub(super) fn leave<T>(self) -> Option<T> {
        _ = LEFT.try_with(|left| left.set(Some(self)));
        None
    }

    /// Runs a handler, and gives also what it left.
    pub(super) async fn collect<T>(handler: impl Future<Output = T>) -> (T, Option<Encoded>) {
        LEFT.scope(Cell::default(), async { (handler.await, LEFT.with(Cell::take)) }).await
    }
}
