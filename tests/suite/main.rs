//! Tests of the built binary, as its users meet it.

#![allow(clippy::unwrap_used)]

mod choosing_files;
mod client;
mod command_line;
mod compilers;
mod conformance;
mod differential;
mod differential_runs;
mod docs;
mod features;
mod files;
mod fixing;
mod formats;
mod formatting;
mod index;
mod interface;
mod keystrokes;
mod limits;
mod live;
mod pcc2_runs;
mod protocol;
mod rename;
mod running;
mod schema;
mod settings;
mod slips;
mod support;
mod units;
mod windows;
mod workspace;
