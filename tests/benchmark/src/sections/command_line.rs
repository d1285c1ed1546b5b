//! `fixity check`, from start to exit.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::options::fixity;
use crate::programs::DIALECTS;
use crate::report::{heading, row};
use crate::session::scratch_folder;
use crate::timing::{Times, milliseconds, rounded, rounds};

/// The time and the peak in megabytes. There must be no error to find.
pub(super) fn check(path: &Path) -> (f64, f64) {
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M"]).arg(fixity().get_program()).arg("check").arg(path);
    let start = Instant::now();
    let output = command.output().expect("GNU time is installed");
    let time = milliseconds(start.elapsed());
    assert!(output.status.success(), "{:.1000}", String::from_utf8_lossy(&output.stdout));
    let complaints = String::from_utf8_lossy(&output.stderr);
    let kilobytes = complaints.lines().last().and_then(|it| it.parse::<f64>().ok());
    (time, kilobytes.expect("the peak comes last") / 1024.0)
}

pub(crate) fn at_two_sizes() {
    heading(&["Dialect", "10,000 lines", "100,000 lines", "Ratio", "Peak memory, MB", "Ratio"]);
    let folder = scratch_folder();
    for language in &DIALECTS {
        let [(small, small_peak), (large, large_peak)] = [10_000, 100_000].map(|lines| {
            let file = folder.path().join("bench").with_extension(language.extension);
            std::fs::write(&file, language.in_routines(lines)).expect("it is writable");
            let (times, peaks): (Vec<f64>, Vec<f64>) = rounds(11).map(|_| check(&file)).unzip();
            (times.into_iter().collect::<Times>(), peaks.into_iter().fold(0.0, f64::max))
        });
        row(&[
            language.name.into(),
            small.to_string(),
            large.to_string(),
            rounded(large.median() / small.median()),
            format!("{} and {}", rounded(small_peak), rounded(large_peak)),
            rounded(large_peak / small_peak),
        ]);
    }
}
