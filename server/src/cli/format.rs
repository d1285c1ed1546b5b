//! `fixity format`.

use std::io::{self, Write};

use clap::Args;
use fixity_analysis::Edit;
use fixity_syntax::{Source, Style};

use super::inputs::{Input, Selection};
use super::{Status, change, counted, diff, parallel, print, refuse};
use crate::complain;
use crate::config::style_for;
use crate::files::Decoded;

#[derive(Args)]
pub(super) struct Options {
    /// Only name the files that would change; exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Only print what would change, as a diff; exit with 1 if there is anything
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn run(options: &Options) -> Status {
    let rewrites = !options.check && !options.diff;
    let (inputs, mut status) = options.selection.find("format", rewrites);
    let outcomes = parallel::map(&inputs, |input| {
        let edit = |text: &Decoded| formatted(input, text);
        match options {
            Options { diff: true, .. } => change::preview(input, edit).map(|it| (it.is_some(), it)),
            Options { check: true, .. } => Ok((edit(&input.read()?)?.is_some(), None)),
            _ => Ok((change::apply(input, edit)?.is_some(), None)),
        }
    });

    let (mut changed, mut diffs) = (Vec::new(), Vec::new());
    for (input, outcome) in inputs.iter().zip(outcomes) {
        match outcome {
            Ok((has_changed, diff)) => {
                changed.extend(has_changed.then_some(&input.path));
                diffs.extend(diff);
            }
            Err(reason) => status = refuse("format", &input.path, &reason),
        }
    }
    let printed = match options.check && !options.diff {
        true => changed.iter().try_for_each(|path| {
            let name = fixity_analysis::printable(&path.display().to_string());
            print(&format!("Would format {name}\n"))
        }),
        false => diff::print_all(&diffs),
    };
    // Standard output may hold a diff or the text itself.
    if !(rewrites && options.selection.is_standard_input()) {
        let verb = if rewrites { "Formatted" } else { "Would format" };
        _ = writeln!(
            io::stderr(),
            "{verb} {} of {}.",
            changed.len(),
            counted(inputs.len(), "file")
        );
    }
    let found = Status::errors_if(!rewrites && !changed.is_empty());
    status.max(found).max(printed.err().unwrap_or(Status::Clean))
}

/// The new text, if it differs.
fn formatted(input: &Input, old: &Decoded) -> Result<Option<Decoded>, String> {
    // The faulty entry may have been meant to spare this file.
    if !input.config.problems.is_empty() {
        return Err("its settings have a fault; mend that first".into());
    }
    let source = Source::parse(input.language, &old.text);
    if fixity_analysis::is_outside_dialect(&source) {
        complain(&format!("leaving {} alone: it is in another language", input.path.display()));
        return Ok(None);
    }
    let style = style_for(Some(&input.path), Style::default(), input.config.indent());
    let blanks = source.format(style, 0..usize::MAX).map_err(|why| why.to_string())?;
    let edits: Vec<_> = blanks.into_iter().map(|(range, text)| Edit { range, text }).collect();
    if edits.is_empty() {
        return Ok(None);
    }
    // In a code page of two-byte characters, a space put before a second byte would split one.
    if let Some(unsure) = edits.iter().find(|it| it.range.is_empty() && !old.is_sure_of(it)) {
        let line = source.line_of(unsure.range.start()) + 1;
        return Err(format!(
            "its encoding is a guess, and a space in line {line} may split a character"
        ));
    }
    Decoded::new(old.patched(&edits), input.language).map(Some)
}
