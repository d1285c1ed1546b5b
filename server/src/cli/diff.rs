//! A change to a file, as a unified diff.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use fixity_analysis::printable;
use similar::{Algorithm, ChangeTag};

use super::{Status, names, print, print_bytes};
use crate::files::Decoded;

const CONTEXT_LINES: usize = 3;

pub(super) struct Diff {
    name: Vec<u8>,
    form: Form,
}

enum Form {
    /// For a terminal: decoded, in colour, and with nothing in it that the terminal would obey.
    Shown(String),
    /// For `patch -p1` and `git apply`: the file's own bytes, whatever its encoding and line ends.
    Patch(Vec<u8>),
}

impl Diff {
    /// In the form that suits standard output.
    pub(super) fn new(path: &Path, old: &Decoded, new: &Decoded) -> Diff {
        // No program applies a diff through a link.
        let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
        let name = names::portable(target.as_deref().unwrap_or(path), Path::new("."));
        let form = match io::stdout().is_terminal() {
            true => Form::Shown(shown(&name, &old.text, &new.text)),
            false => Form::Patch(unified(&name, &old.bytes, &new.bytes)),
        };
        Diff { name, form }
    }
}

/// A file that was reached twice is printed once, since its diff would not apply again.
pub(super) fn print_all(diffs: &[Diff]) -> Result<(), Status> {
    let mut printed = HashSet::new();
    diffs.iter().filter(|diff| printed.insert(&diff.name)).try_for_each(|diff| match &diff.form {
        Form::Shown(text) => print(text),
        Form::Patch(bytes) => print_bytes(bytes),
    })
}

fn shown(name: &[u8], old: &str, new: &str) -> String {
    let with_lf = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n").into_bytes();
    let coloured = |(index, line): (usize, &str)| {
        let style = match line.chars().next() {
            _ if index < 2 => Style::new().bold(),
            Some('-') => AnsiColor::Red.on_default(),
            Some('+') => AnsiColor::Green.on_default(),
            Some('@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        format!("{style}{}{style:#}\n", printable(line))
    };
    let diff = unified(name, &with_lf(old), &with_lf(new));
    String::from_utf8_lossy(&diff).lines().enumerate().map(coloured).collect()
}

fn unified(name: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    // To the programs that apply a diff, only LF ends a line.
    let [old, new] =
        [old, new].map(|it| it.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let mut diff = [header("---", "a", name), header("+++", "b", name)].concat();
    let steps = similar::capture_diff_slices(Algorithm::Myers, &old, &new);
    for hunk in similar::group_diff_ops(steps, CONTEXT_LINES) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let before = span(first.old_range().start..last.old_range().end);
        let after = span(first.new_range().start..last.new_range().end);
        diff.extend(format!("@@ -{before} +{after} @@\n").bytes());
        for change in hunk.iter().flat_map(|step| step.iter_changes(&old, &new)) {
            let line: &[u8] = change.value();
            diff.push(match change.tag() {
                ChangeTag::Equal => b' ',
                ChangeTag::Delete => b'-',
                ChangeTag::Insert => b'+',
            });
            diff.extend(line);
            if !line.ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}

/// An empty span is named by the line before it.
fn span(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}

/// An odd name is quoted as in C, and a tab ends one that has a space.
fn header(marker: &str, side: &str, name: &[u8]) -> Vec<u8> {
    let name = name.strip_prefix(b"/").unwrap_or(name);
    let is_plain = |it: &&str| printable(it) == *it && !it.contains(['"', '\\', '\t']);
    let escaped = |&byte: &u8| match byte {
        b' '..=b'~' if !matches!(byte, b'"' | b'\\') => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let name = match str::from_utf8(name).ok().filter(is_plain) {
        Some(name) if name.contains(' ') => format!("{side}/{name}\t"),
        Some(name) => format!("{side}/{name}"),
        None => format!("\"{side}/{}\"", name.iter().map(escaped).collect::<String>()),
    };
    format!("{marker} {name}\n").into_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_colours_of_ours_and_no_controls_from_the_file() {
        let diff =
            shown(b"\x1b.q", "% \x1b[2J\u{202e}\r\na != b\r\n", "% \x1b[2J\u{202e}\r\na <> b\r\n");
        assert!(diff.contains("\x1b[31m-a != b"));
        assert_eq!(
            anstream::adapter::strip_str(&diff).to_string(),
            "--- \"a/\\033.q\"\n+++ \"b/\\033.q\"\n@@ -1,2 +1,2 @@\n % ␛[2J\u{fffd}\n-a != b\n+a <> b\n"
        );
    }
}
