//! Prints Markdown tables. Started by `run.sh`, which puts the servers on `PATH`.

mod answer;
mod bursts;
mod connection;
mod edits;
mod memory;
mod options;
mod programs;
mod report;
mod requests;
mod sections;
mod session;
mod timing;
mod tokens;

use std::process::ExitCode;
use std::time::Instant;

/// A missed target is a result. Only a section that could not be measured is a failure.
fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for (name, section) in sections::ALL.into_iter().filter(|it| options::OPTIONS.wants(it.0)) {
        println!("\n## {name}");
        let start = Instant::now();
        if std::panic::catch_unwind(section).is_err() {
            report::failed(name);
            status = ExitCode::FAILURE;
        }
        eprintln!("\n({name} took {} s)", start.elapsed().as_secs());
    }
    report::print_targets();
    status
}
