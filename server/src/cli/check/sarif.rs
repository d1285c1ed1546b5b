//! Diagnostics as a SARIF 2.1.0 log.

use std::path::Path;

use fixity_analysis::{Code, Diagnostic, Severity, printable};
use fixity_syntax::{Source, TextRange};
use serde_json::{Value, json};

use crate::cli::report::{json_line, position};
use crate::cli::{names, rule};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `is_complete` says whether every file could be checked.
pub(super) fn log(results: &[&Value], is_complete: bool) -> String {
    let is_used = |code: &Code| results.iter().any(|it| it["ruleId"] == code.name());
    let rules: Vec<_> = Code::ALL.iter().copied().filter(is_used).map(descriptor).collect();
    let driver = json!({ "name": "Fixity", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    json_line(&json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "invocations": [{ "executionSuccessful": is_complete }],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": results,
        }],
    }))
}

pub(super) fn result(path: &Path, source: &Source, diagnostic: &Diagnostic) -> Value {
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    };
    let uri = uri(&names::in_checkout(path));
    let place =
        |range| json!({ "artifactLocation": { "uri": uri }, "region": region(source, range) });
    let related = diagnostic.related.iter().enumerate().map(|(id, it)| {
        json!({ "id": id, "physicalLocation": place(it.range), "message": message(&it.message) })
    });
    json!({
        "ruleId": diagnostic.code.name(),
        "level": level,
        "message": message(&diagnostic.message),
        "locations": [{ "physicalLocation": place(diagnostic.range) }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

fn descriptor(code: Code) -> Value {
    let help = without_placeholders(&rule::explanation(code));
    json!({
        "id": code.name(),
        "shortDescription": message(&rule::summary(code)),
        "help": { "text": help, "markdown": help },
    })
}

fn region(source: &Source, range: TextRange) -> Value {
    let (line, column) = position(source, range.start());
    let (end_line, end_column) = position(source, range.end());
    json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column })
}

/// Plain text and never Markdown, since it quotes source code. Even there `[a](b)` is a link.
fn message(text: &str) -> Value {
    let mut text = without_placeholders(&printable(text));
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({ "text": text })
}

fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// A relative reference, or a `file:` URI for a whole path. Folders are separated by `/`.
fn uri(path: &[u8]) -> String {
    let (start, rest) = match path {
        [b'/', b'/', ..] => ("file:".into(), path),
        [b'/', ..] => ("file://".into(), path),
        [drive, b':', rest @ ..] if cfg!(windows) => {
            (format!("file:///{}:", char::from(*drive)), rest)
        }
        _ => (String::new(), path),
    };
    let encoded = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    start + &rest.iter().map(encoded).collect::<String>()
}
