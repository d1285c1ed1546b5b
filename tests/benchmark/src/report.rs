//! Markdown tables, and the closing one that sets figures against targets.

use std::sync::Mutex;

use crate::options::shrunk;
use crate::timing::rounded;

struct Verdict {
    measure: String,
    figure: String,
    target: String,
    is_met: bool,
}

static VERDICTS: Mutex<Vec<Verdict>> = Mutex::new(Vec::new());

pub(crate) fn heading(cells: &[impl AsRef<str>]) {
    println!();
    row(cells);
    row(&vec!["---"; cells.len()]);
}

pub(crate) fn row(cells: &[impl AsRef<str>]) {
    println!("| {} |", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "));
}

pub(crate) fn named_row(name: impl ToString, cells: impl IntoIterator<Item = impl ToString>) {
    let cells = cells.into_iter().map(|it| it.to_string());
    row(&[name.to_string()].into_iter().chain(cells).collect::<Vec<String>>());
}

fn judge(measure: &str, figure: String, target: String, is_met: bool) {
    let verdict = Verdict { measure: measure.into(), figure, target, is_met };
    VERDICTS.lock().expect("pushing does not panic").push(verdict);
}

/// The target is that `ours` take at most `most` times what `base` does.
pub(crate) fn at_most_times(measure: &str, ours: f64, base: f64, most: f64) {
    let figure =
        format!("{} times ({} and {})", rounded(ours / base), rounded(ours), rounded(base));
    judge(measure, figure, format!("at most {most} times"), ours <= most * base);
}

pub(crate) fn times_faster(measure: &str, ours: f64, theirs: f64, least: f64) {
    let ratio = theirs / ours;
    let figure =
        format!("{} times faster ({} and {})", rounded(ratio), rounded(ours), rounded(theirs));
    judge(measure, figure, format!("{least} times faster"), ratio >= least);
}

pub(crate) fn within_megabytes(measure: &str, peak: f64, most: f64) {
    judge(measure, format!("{} MB", rounded(peak)), format!("within {most} MB"), peak <= most);
}

pub(crate) fn failed(section: &str) {
    judge(&format!("The section `{section}`"), "failed".into(), "sound replies".into(), false);
}

pub(crate) fn print_targets() {
    let verdicts = VERDICTS.lock().expect("pushing does not panic");
    if verdicts.is_empty() {
        return;
    }
    println!("\n## targets");
    if shrunk(100) != 100 {
        println!("\nEvery size is shrunk, so these verdicts do not count.");
    }
    heading(&["Measure", "Figure", "Target", "Met"]);
    for it in verdicts.iter() {
        named_row(
            &it.measure,
            [it.figure.as_str(), &it.target, if it.is_met { "yes" } else { "no" }],
        );
    }
}
