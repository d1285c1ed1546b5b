//! The language server: the only code that knows the protocol.
//!
//! Invariants:
//! - A handler stores its edit, or takes its snapshot, before its first `.await`. The transport runs
//!   handlers that far one at a time, so edits apply in order and no answer mixes two versions.
//! - Analysis runs on worker threads, and stops when its answer is no longer wanted.
//! - A client is sent only what it said it can take.

mod backend;
mod capabilities;
mod convert;
mod document;
mod frames;
mod handlers;
mod index;
mod parent;
mod positions;
mod project;
mod runs;
mod search;
mod transport;
mod uris;
mod workspace;

use std::process::ExitCode;

/// `reading` holds wherever no setting chooses one. `editor` is the id of a process to end with.
pub(crate) fn serve(
    reading: fixity_analysis::Reading,
    editor: Option<u32>,
) -> std::io::Result<ExitCode> {
    let workers = std::thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, 4));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(workers)
        .thread_stack_size(crate::STACK_SIZE)
        .build()?;
    let status = runtime.block_on(transport::run(backend::service(reading), editor));
    runtime.shutdown_background();
    Ok(status)
}
