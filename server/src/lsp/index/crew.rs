//! Sharing a survey's work among threads, while the thread of the request listens for a cancel.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use super::Survey;
use crate::files::IncludeCache;

/// Each thread holds one analysis at a time.
const MOST_THREADS: usize = 4;
const LISTENING_INTERVAL: Duration = Duration::from_millis(2);

#[derive(Clone, Copy)]
pub(in crate::lsp) struct Crew<'a> {
    pub(in crate::lsp) survey: &'a Survey,
    pub(in crate::lsp) is_cancelled: &'a dyn Fn() -> bool,
}

impl Crew<'_> {
    /// The outcomes are in the order of `items`. `None` if the request was cancelled.
    pub(in crate::lsp) fn map<T: Sync, R: Send>(
        self,
        items: &[T],
        work: impl Fn(&T, &mut IncludeCache) -> R + Sync,
    ) -> Option<Vec<R>> {
        let (survey, next) = (self.survey, AtomicUsize::new(0));
        let take_share = || {
            let (mut includes, mut outcomes) = (IncludeCache::default(), Vec::new());
            while !survey.is_stopped() {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(index) else { break };
                outcomes.push((index, work(item, &mut includes)));
            }
            outcomes
        };
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let mut outcomes = thread::scope(|scope| {
            let (at_work, all_done) = mpsc::channel::<()>();
            let spawn = |_| {
                let at_work = at_work.clone();
                let builder = thread::Builder::new().stack_size(crate::STACK_SIZE);
                let work = || {
                    let _until_done = at_work;
                    take_share()
                };
                builder.spawn_scoped(scope, work).ok()
            };
            let count = cores.min(MOST_THREADS).min(items.len());
            let threads: Vec<_> = (0..count).filter_map(spawn).collect();
            drop(at_work);
            while !self.should_stop()
                && all_done.recv_timeout(LISTENING_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
            }
            // There is something left only if the system gave no thread.
            let mut outcomes = take_share();
            for thread in threads {
                outcomes.extend(thread.join().unwrap_or_else(|it| panic::resume_unwind(it)));
            }
            outcomes
        });
        outcomes.sort_by_key(|(index, _)| *index);
        (!self.should_stop()).then(|| outcomes.into_iter().map(|(_, it)| it).collect())
    }

    /// Passes a cancel on to the threads and their analyses.
    pub(in crate::lsp) fn should_stop(self) -> bool {
        if (self.is_cancelled)() {
            self.survey.stop.store(true, Ordering::Relaxed);
        }
        self.survey.is_stopped()
    }
}
