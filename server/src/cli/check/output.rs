//! What `fixity check` found, in each of its formats.

use std::path::Path;

use clap::ValueEnum;
use fixity_analysis::{Diagnostic, Severity, printable};
use fixity_syntax::Source;
use serde_json::Value;

use super::{github, sarif};
use crate::cli::counted;
use crate::cli::report::{JsonDiagnostic, excerpt, json_line, position};

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    /// Each message over its line of code
    Text,
    /// One line each
    Concise,
    /// One object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// A SARIF 2.1.0 log
    Sarif,
}

/// The findings in one file, kept as output so that its tree can be dropped.
#[derive(Default)]
pub(super) struct Report {
    pub(super) errors: usize,
    pub(super) warnings: usize,
    pub(super) was_fixed: bool,
    /// Why the fixes could not be written.
    pub(super) not_fixed: Option<String>,
    text: String,
    sarif_results: Vec<Value>,
}

impl Report {
    pub(super) fn add(&mut self, format: Format, path: &Path, source: &Source, it: &Diagnostic) {
        self.errors += usize::from(it.severity == Severity::Error);
        self.warnings += usize::from(it.severity == Severity::Warning);
        let name = path.to_string_lossy();
        match format {
            Format::Text => self.text += &excerpt(Some(&name), source, it),
            Format::Concise => self.text += &concise(&name, source, it),
            Format::Json => self.text += &json_line(&JsonDiagnostic::new(Some(&name), source, it)),
            Format::Github => self.text += &github::annotation(path, source, it),
            Format::Sarif => self.sarif_results.push(sarif::result(path, source, it)),
        }
    }
}

/// The whole output. `is_complete` says whether every file could be checked.
pub(super) fn render(format: Format, reports: &[Report], is_complete: bool) -> String {
    let text: String = reports.iter().map(|report| report.text.as_str()).collect();
    match format {
        Format::Text | Format::Concise => text + &summary(reports),
        Format::Json | Format::Github => text,
        Format::Sarif => {
            let results: Vec<_> = reports.iter().flat_map(|it| &it.sarif_results).collect();
            sarif::log(&results, is_complete)
        }
    }
}

/// As compilers write it, so that editors can jump to the place.
fn concise(name: &str, source: &Source, diagnostic: &Diagnostic) -> String {
    let (line, column) = position(source, diagnostic.range.start());
    let Diagnostic { severity, message, code, .. } = diagnostic;
    printable(&format!("{name}:{line}:{column}: {severity}: {message} [{code}]")) + "\n"
}

fn summary(reports: &[Report]) -> String {
    let errors = counted(reports.iter().map(|report| report.errors).sum(), "error");
    let warnings = counted(reports.iter().map(|report| report.warnings).sum(), "warning");
    let fixed = match reports.iter().filter(|report| report.was_fixed).count() {
        0 => String::new(),
        fixed => format!(", fixed {fixed}"),
    };
    format!("Checked {}{fixed}: {errors}, {warnings}.\n", counted(reports.len(), "file"))
}
