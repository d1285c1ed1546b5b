//! The `fixity` binary: the only crate that does I/O.

mod cli;
mod config;
mod files;
mod lsp;

use std::io::Write;
use std::process::ExitCode;

/// Room for a walk over the deepest tree that the parser builds.
const STACK_SIZE: usize = if cfg!(debug_assertions) { 32 << 20 } else { 16 << 20 };

fn main() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(run);
    thread.ok().and_then(|thread| thread.join().ok()).unwrap_or(cli::Status::CouldNotRun.into())
}

fn run() -> ExitCode {
    match cli::run() {
        cli::Outcome::Done(status) => status.into(),
        cli::Outcome::Serve { reading, editor } => {
            lsp::serve(reading, editor).unwrap_or_else(|error| {
                complain(&format!("cannot start: {error}"));
                cli::Status::CouldNotRun.into()
            })
        }
    }
}

/// Standard output belongs to the answers, or to the protocol.
fn complain(message: &str) {
    _ = writeln!(std::io::stderr(), "fixity: {}", fixity_analysis::printable(message));
}
