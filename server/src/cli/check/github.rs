//! Diagnostics as the workflow commands of GitHub Actions.

use std::path::Path;

use fixity_analysis::{Diagnostic, Severity, printable};
use fixity_syntax::Source;

use crate::cli::names;
use crate::cli::report::position;

pub(super) fn annotation(path: &Path, source: &Source, diagnostic: &Diagnostic) -> String {
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "notice",
    };
    let name = String::from_utf8_lossy(&names::in_checkout(path)).into_owned();
    let (line, column) = position(source, diagnostic.range.start());
    let (end_line, end_column) = position(source, diagnostic.range.end());
    // GitHub takes columns only within one line.
    let columns = match line == end_line {
        true => format!(",col={column},endColumn={end_column}"),
        false => String::new(),
    };
    // The log shows only the message, so that names the place too.
    let message = escaped(&format!("{name}:{line}:{column}: {}", diagnostic.message));
    let file = escaped(&name).replace(':', "%3A").replace(',', "%2C");
    format!(
        "::{command} title=Fixity ({}),file={file},line={line},endLine={end_line}{columns}::{message}\n",
        diagnostic.code
    )
}

/// Text that cannot end its command, and so cannot start another.
fn escaped(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}
