//! A process's resident memory, in megabytes, as Linux reports it.

use std::fs;

pub(crate) struct Memory {
    folder: String,
}

impl Memory {
    /// clangd's launcher runs it as a child.
    pub(crate) fn of(launcher: u32) -> Memory {
        let children = fs::read_to_string(format!("/proc/{launcher}/task/{launcher}/children"));
        let child = children.ok().and_then(|it| it.split_whitespace().next()?.parse().ok());
        Memory { folder: format!("/proc/{}", child.unwrap_or(launcher)) }
    }

    pub(crate) fn present(&self) -> f64 {
        self.read("VmRSS:")
    }

    pub(crate) fn peak(&self) -> f64 {
        self.read("VmHWM:")
    }

    fn read(&self, measure: &str) -> f64 {
        let status = fs::read_to_string(format!("{}/status", self.folder)).expect("this is Linux");
        let kilobytes = status.lines().find_map(|line| {
            line.strip_prefix(measure)?.split_whitespace().next()?.parse::<f64>().ok()
        });
        kilobytes.expect("the process is alive") / 1024.0
    }
}
