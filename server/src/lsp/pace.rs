//! How long each kind of request may take, and so what it may hold while it works.

use std::time::Duration;

use tokio::sync::{Semaphore, SemaphorePermit};

use super::document::Document;
use super::handlers::Context;
use super::project::Project;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    /// It costs what an edit touched, and has the document's analysis at once.
    Quick,
    /// It is as quick once every name in the file has been found. This and the rest work on a fork.
    Names,
    /// Its reply grows with the file.
    WholeFile,
    /// It may read other files.
    Search,
}

impl Pace {
    /// One request of each long kind runs at a time, which bounds memory and leaves workers free.
    pub(super) async fn turn(self) -> Option<SemaphorePermit<'static>> {
        static WHOLE_FILE: Semaphore = Semaphore::const_new(1);
        static SEARCH: Semaphore = Semaphore::const_new(1);
        match self {
            Pace::Quick | Pace::Names => None,
            Pace::WholeFile => {
                // What was sent along with it gets the cores and the pipe first.
                tokio::time::sleep(Duration::from_millis(2)).await;
                WHOLE_FILE.acquire().await.ok()
            }
            Pace::Search => SEARCH.acquire().await.ok(),
        }
    }

    /// `None` if the document is not parsed.
    pub(super) fn ask<T>(
        self,
        project: &Project,
        document: &Document,
        handler: impl FnOnce(Context<'_>) -> T,
    ) -> Option<T> {
        let positions = project.positions(document.source()?);
        let ask = |analysis: &mut _| handler(Context { analysis, document, positions, project });
        match self {
            Pace::Quick => project.analyse(document, ask),
            _ => project.fork(document).as_mut().map(ask),
        }
    }
}
