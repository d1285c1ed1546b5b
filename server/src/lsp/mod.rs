//! The language server: the only code that knows the protocol.
//!
//! Invariants:
//! - A handler stores its edit, or takes its snapshot, before its first `.await`. The transport runs
//!   handlers that far one at a time, so edits apply in order and no answer mixes two versions.
//! - Analysis runs on worker threads, and stops when its answer is no longer wanted.
//! - Long work never holds a document while something quick waits for it.
//! - A client is sent only what it said it can take.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod arenas;
mod backend;
mod capabilities;
mod convert;
mod document;
mod encoded;
mod frames;
mod handlers;
mod index;
mod output;
mod pace;
mod parent;
mod positions;
mod project;
mod runs;
mod search;
mod transport;
mod turns;
mod uris;
mod workspace;

use std::process::ExitCode;

/// `reading` holds wherever no setting chooses one. `editor` is the id of a process to end with.
pub(crate) fn serve(
    reading: fixity_analysis::Reading,
    editor: Option<u32>,
) -> std::io::Result<ExitCode> {
    /// One for each kind of long work, and as many again for what is quick.
    const WORKERS: usize = 6;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    arenas::restart_with_one_if_capped();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(crate::STACK_SIZE)
        .build()?;
    let status = runtime.block_on(transport::run(backend::service(reading), editor));
    runtime.shutdown_background();
    Ok(status)
}
