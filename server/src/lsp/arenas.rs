//! Making a cap on address space go as far as it can.
//!
//! glibc reserves 64 MiB for each thread that allocates, and keeps what one frees from the others.
//! Under `ulimit -v` that takes half a gigabyte. One shared arena is slower on several cores, so it is
//! used only there. Without `unsafe` it can be chosen only through the environment of a new process.

use std::env;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use rustix::process::{Resource, getrlimit};

const MOST_ARENAS: &str = "MALLOC_ARENA_MAX";

/// Replaces the process, so no input may have been read. Returns if there is no need or no way.
pub(super) fn restart_with_one_if_capped() {
    if getrlimit(Resource::As).current.is_none() || env::var_os(MOST_ARENAS).is_some() {
        return;
    }
    let mut arguments = env::args_os();
    let name = PathBuf::from(arguments.next().unwrap_or_default());
    // A program of another name may be a loader that started this one.
    if let Some(program) = env::current_exe().ok().filter(|it| it.file_name() == name.file_name()) {
        _ = Command::new(program).args(arguments).env(MOST_ARENAS, "1").exec();
    }
}
