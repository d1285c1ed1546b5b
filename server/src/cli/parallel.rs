//! Doing the same work for many files, on all cores.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget};
use rayon::prelude::*;

/// How long work may take before a terminal shows its progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The outcomes are in the order of `items`, however the work was shared out.
pub(super) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let progress =
        ProgressBar::with_draw_target(Some(items.len() as u64), ProgressDrawTarget::hidden());
    let do_one = |item| {
        let outcome = work(item);
        if progress.is_hidden() && progress.elapsed() > PATIENCE {
            progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        progress.inc(1);
        outcome
    };
    let pool = (items.len() > 1)
        .then(|| rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE).build().ok());
    let outcomes = match pool.flatten() {
        Some(pool) => pool.install(|| items.par_iter().map(do_one).collect()),
        None => items.iter().map(do_one).collect(),
    };
    progress.finish_and_clear();
    outcomes
}
