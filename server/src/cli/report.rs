//! Diagnostics for a terminal and for programs.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use fixity_analysis::{Diagnostic, File, Interruption, Severity, printable};
use fixity_syntax::{Source, TextRange, TextSize};
use serde::Serialize;

/// Lines and columns count from 1, and columns count characters.
#[derive(Serialize)]
pub(super) struct JsonDiagnostic<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<&'a str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    severity: String,
    code: &'static str,
    message: &'a str,
}

impl<'a> JsonDiagnostic<'a> {
    pub(super) fn new(path: Option<&'a str>, source: &Source, diagnostic: &'a Diagnostic) -> Self {
        let (line, column) = position(source, diagnostic.range.start());
        let (end_line, end_column) = position(source, diagnostic.range.end());
        let (severity, code) = (diagnostic.severity.to_string(), diagnostic.code.name());
        JsonDiagnostic {
            path,
            line,
            column,
            end_line,
            end_column,
            severity,
            code,
            message: &diagnostic.message,
        }
    }
}

/// The line and the column in characters, both from 1.
pub(super) fn position(source: &Source, offset: TextSize) -> (usize, usize) {
    let (text, line) = (source.text(), source.line_of(offset));
    (line + 1, text.byte_to_char(offset.into()) - text.line_to_char(line) + 1)
}

pub(super) fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).unwrap_or_default();
    // JSON lets some characters through that a terminal would obey.
    let escape = |c: char| match printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
        true => c.to_string(),
        false => format!("\\u{:04x}", u32::from(c)),
    };
    (if printable(&json) == json { json } else { json.chars().map(escape).collect() }) + "\n"
}

/// The message over the first line of the code that it is about.
pub(super) fn excerpt(path: Option<&str>, source: &Source, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::NOTE,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
    let notes = diagnostic.related.iter().map(|it| {
        let (line, _) = position(source, it.range.start());
        Level::NOTE.message(format!("line {line}: {}", printable(&it.message)))
    });
    let group = with_code(Group::with_title(title), path, source, diagnostic.range);
    Renderer::styled().render(&[group.elements(notes)]) + "\n\n"
}

/// Where a run ended and why, then the calls that led there.
pub(super) fn interruption(
    title: &str,
    stop: &Interruption,
    advice: Option<&str>,
    name_of: &dyn Fn(&File) -> String,
) -> String {
    const MOST_CALLS: usize = 20;
    let mut group =
        Group::with_title(Level::ERROR.with_name(title).primary_title(printable(&stop.message)));
    if let Some((file, range)) = stop.trace.first() {
        group = with_code(group, Some(&name_of(file)), &file.source, *range);
    }
    let calls = stop.trace.get(1..).unwrap_or_default();
    let describe = |same: &[(File, TextRange)]| {
        let (file, range) = &same[0];
        let ((line, column), text) =
            (position(&file.source, range.start()), file.source.slice(*range));
        let call: String = text.lines().next().unwrap_or_default().chars().take(60).collect();
        let times = if same.len() > 1 { format!(", {} times", same.len()) } else { String::new() };
        printable(&format!("called as `{call}` at {}:{line}:{column}{times}", name_of(file)))
    };
    let runs = calls.chunk_by(|a, b| a.0.id == b.0.id && a.1 == b.1);
    let left_out = runs.clone().count().saturating_sub(MOST_CALLS);
    let notes = runs
        .take(MOST_CALLS)
        .map(describe)
        .chain((left_out > 0).then(|| format!("and {left_out} more calls")));
    let messages =
        notes.map(|it| Level::NOTE.message(it)).chain(advice.map(|it| Level::HELP.message(it)));
    Renderer::styled().render(&[group.elements(messages)]) + "\n"
}

/// Adds the first line of the code in `range`, with that code marked.
fn with_code<'a>(
    mut group: Group<'a>,
    path: Option<&str>,
    source: &Source,
    range: TextRange,
) -> Group<'a> {
    /// How many characters of a very long line are shown in and around the range.
    const REACH: usize = 120;
    let (text, (line, column)) = (source.text(), position(source, range.start()));
    let (line_start, next_line) = (text.line_to_char(line - 1), text.line_to_char(line));
    let start = line_start + column - 1;
    let end = text.byte_to_char(range.end().into()).min(next_line).min(start + REACH);
    let part = |from: usize, to: usize| {
        printable(text.slice(from..to).to_string().trim_end_matches(['\r', '\n']))
    };
    let before = part(start.saturating_sub(REACH).max(line_start), start);
    let (marked, after) = (part(start, end), part(end, next_line.min(end + REACH)));

    let mut snippet = Snippet::source(format!("{before}{marked}{after}"))
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
    match path.map(printable) {
        // The renderer would count the column from the start of the cut line.
        Some(path) if column > REACH => {
            group = group.element(Origin::path(path).line(line).char_column(column))
        }
        path => snippet = snippet.path(path),
    }
    group.element(snippet)
}
