//! Filling the index before anyone asks, on one thread that gives way to typing.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::Survey;
use super::programs::LARGE;
use crate::files::{self, IncludeCache};
use crate::lsp::workspace::Workspace;

/// Lets the first documents get their diagnostics.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
/// How long after an edit the work goes on.
const PAUSE_FOR_TYPING: Duration = Duration::from_millis(200);
const REPORT_INTERVAL: Duration = Duration::from_millis(200);
/// What lies beyond these is left for the request that needs it.
const MOST_FOLDERS: usize = 20_000;
const MOST_FILES: usize = 50_000;

#[derive(Default)]
pub(in crate::lsp) struct Background {
    /// The folders of the latest pass, and the flag that stops it.
    latest: Mutex<(Vec<PathBuf>, Arc<AtomicBool>)>,
    passes: AtomicUsize,
    was_edited: AtomicBool,
}

impl Background {
    /// Starts a pass over the workspace's folders, unless they are those of the last one.
    pub(in crate::lsp) fn cover(&self, folders: Vec<PathBuf>, workspace: &Arc<Workspace>) {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.0 != folders {
            latest.1.store(true, Ordering::Relaxed);
            *latest = (folders, Arc::default());
            tokio::spawn(pass(workspace.clone(), latest.1.clone()));
        }
    }

    pub(in crate::lsp) fn give_way(&self) {
        self.was_edited.store(true, Ordering::Relaxed);
    }

    fn wait_for_quiet(&self) {
        while self.was_edited.swap(false, Ordering::Relaxed) {
            thread::sleep(PAUSE_FOR_TYPING);
        }
    }
}

async fn pass(workspace: Arc<Workspace>, stop: Arc<AtomicBool>) {
    tokio::time::sleep(FIRST_PAUSE).await;
    let (snapshot, home) = (workspace.snapshot(), std::env::home_dir());
    let folders: Vec<_> =
        snapshot.folders.into_iter().filter(|it| !holds_home(it, home.as_deref())).collect();
    if folders.is_empty() || stop.load(Ordering::Relaxed) || !workspace.is_serving() {
        return;
    }
    // They are about to change, and are being analysed as it is.
    let open = snapshot.open.into_iter().map(|it| it.identity.id.clone()).collect();
    let abilities = snapshot.abilities;
    let mut survey =
        Survey::new(snapshot.index, Vec::new(), folders, snapshot.editor, abilities.encoding);
    survey.stop = stop;

    let (progress, reports) = watch::channel((0, 0));
    let number = workspace.background.passes.fetch_add(1, Ordering::Relaxed);
    let client = workspace.client.clone();
    let work = move || {
        fill(&survey, &open, |done, all| {
            progress.send_replace((done, all));
            workspace.background.wait_for_quiet();
        });
    };
    let is_started = thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(work).is_ok();
    if is_started && abilities.shows_progress {
        show(client, ProgressToken::String(format!("fixity/index/{number}")), reports).await;
    }
}

/// An editor that is started there is not working on all that lies below.
fn holds_home(folder: &Path, home: Option<&Path>) -> bool {
    home.is_some_and(|it| Path::new(&*files::id_of(it)).starts_with(&*files::id_of(folder)))
}

/// `before_file` is told how many files are done, and of how many.
pub(super) fn fill(
    survey: &Survey,
    skipped: &HashSet<Arc<str>>,
    before_file: impl Fn(usize, usize),
) {
    let should_stop = |folders| folders >= MOST_FOLDERS || survey.is_stopped();
    let mut files = survey.list(None, |it| !skipped.contains(&it.id), should_stop).files;
    files.truncate(MOST_FILES);
    let mut includes = IncludeCache::default();
    for (done, file) in files.iter().enumerate().take_while(|_| !survey.is_stopped()) {
        before_file(done, files.len());
        if Path::new(&*file.id).metadata().is_ok_and(|it| it.len() <= LARGE as u64) {
            _ = survey.program(file, !file.is_doubtful, &mut includes);
        }
    }
}

/// Ends when the sender of `reports` is dropped.
async fn show(client: Client, token: ProgressToken, mut reports: watch::Receiver<(usize, usize)>) {
    let creation = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(creation).await.is_err() {
        return;
    }
    let send = |it| {
        let value = ProgressParamsValue::WorkDone(it);
        client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
    };
    let (title, percentage) = ("Indexing".into(), Some(0));
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        percentage,
        ..Default::default()
    }))
    .await;
    while reports.changed().await.is_ok() {
        let (done, all) = *reports.borrow_and_update();
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message: Some(format!("{done}/{all} files")),
            percentage: Some((100 * done / all.max(1)) as u32),
            cancellable: None,
        }))
        .await;
        tokio::time::sleep(REPORT_INTERVAL).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_home_folder_and_those_above_it_are_left_alone() {
        let home = Some(Path::new("/people/ann"));
        let folders = ["/", "/people/ann", "/people/ann/work", "/people/anne"];
        assert_eq!(folders.map(|it| holds_home(Path::new(it), home)), [true, true, false, false]);
    }
}
