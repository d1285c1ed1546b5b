//! `fixity check`.

mod github;
mod output;
mod sarif;

use std::io::{self, Write};

use clap::Args;
use fixity_analysis::{Analysis, File, Reading, Settings};
use fixity_syntax::Source;

use self::output::{Format, Report};
use super::inputs::{Input, Selection};
use super::{Status, change, counted, diff, parallel, print, refuse};
use crate::files::{self, Decoded, IncludeCache};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    compiler: super::CompilerOption,
    /// How to print what is found
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Apply the fixes that have only one possible meaning, then report what is left
    #[arg(long)]
    fix: bool,
    /// Only print what --fix would change, as a diff; exit with 1 if there is anything
    #[arg(long, conflicts_with_all = ["format", "deny_warnings"])]
    diff: bool,
    /// Exit with 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn run(options: &Options, reading: Option<Reading>) -> Status {
    let (inputs, status) = options.selection.find("check", options.fix && !options.diff);
    match options.diff {
        true => status.max(show_fixes(&inputs, options, reading)),
        false => report(&inputs, options, reading, status),
    }
}

/// `status` is how things have gone so far.
fn report(
    inputs: &[Input],
    options: &Options,
    reading: Option<Reading>,
    mut status: Status,
) -> Status {
    let outcomes = parallel::map(inputs, |input| Checker::new(input, options, reading).check());
    let mut reports = Vec::new();
    for (input, outcome) in inputs.iter().zip(outcomes) {
        match outcome {
            Ok(report) => {
                if let Some(reason) = &report.not_fixed {
                    status = refuse("fix", &input.path, reason);
                }
                reports.push(report);
            }
            Err(reason) => status = refuse("check", &input.path, &reason),
        }
    }
    let text = output::render(options.format, &reports, status == Status::Clean);
    if options.fix && options.selection.is_standard_input() {
        // Standard output has the fixed text.
        _ = anstream::stderr().write_all(text.as_bytes());
    } else if let Err(failure) = print(&text) {
        status = status.max(failure);
    }
    let fails = |it: &Report| it.errors > 0 || (options.deny_warnings && it.warnings > 0);
    status.max(Status::errors_if(reports.iter().any(fails)))
}

fn show_fixes(inputs: &[Input], options: &Options, reading: Option<Reading>) -> Status {
    let outcomes = parallel::map(inputs, |input| {
        change::preview(input, |text| Checker::new(input, options, reading).fixed(text))
    });
    let (mut diffs, mut status) = (Vec::new(), Status::Clean);
    for (input, outcome) in inputs.iter().zip(outcomes) {
        match outcome {
            Ok(diff) => diffs.extend(diff),
            Err(reason) => status = refuse("check", &input.path, &reason),
        }
    }
    let printed = diff::print_all(&diffs);
    _ = writeln!(io::stderr(), "Would fix {} of {}.", diffs.len(), counted(inputs.len(), "file"));
    status.max(Status::errors_if(!diffs.is_empty())).max(printed.err().unwrap_or(Status::Clean))
}

/// The work on one file.
struct Checker<'a> {
    input: &'a Input,
    options: &'a Options,
    settings: Settings,
    includes: IncludeCache,
}

impl<'a> Checker<'a> {
    fn new(input: &'a Input, options: &'a Options, reading: Option<Reading>) -> Self {
        let mut settings = Settings::default();
        input.config.apply_to(&mut settings);
        settings.reading = reading.unwrap_or(settings.reading);
        options.compiler.apply_to(&mut settings);
        Checker { input, options, settings, includes: IncludeCache::default() }
    }

    fn check(mut self) -> Result<Report, String> {
        let (input, mut report, mut fixed) = (self.input, Report::default(), None);
        if self.options.fix {
            match change::apply(input, |text| self.fixed(text)) {
                Ok(text) => fixed = text,
                Err(reason) => report.not_fixed = Some(reason),
            }
        }
        report.was_fixed = fixed.is_some();
        let mut analysis = self.analyse(&fixed.map_or_else(|| input.read(), Ok)?);
        analysis.perform_runs();
        for diagnostic in analysis.diagnostics() {
            report.add(self.options.format, &input.path, analysis.source(), &diagnostic);
        }
        Ok(report)
    }

    fn analyse(&mut self, decoded: &Decoded) -> Analysis {
        let Input { path, language, workspace, .. } = self.input;
        let file = File { id: files::id_of(path), source: Source::parse(*language, &decoded.text) };
        Analysis::new(file, self.settings.clone(), &mut self.includes.loader(workspace))
    }

    /// The text after every certain fix, if there is any.
    fn fixed(&mut self, original: &Decoded) -> Result<Option<Decoded>, String> {
        /// One fix can uncover another, but not without end.
        const MOST_ROUNDS: usize = 100;
        let mut fixed: Option<Decoded> = None;
        for _ in 0..MOST_ROUNDS {
            let current = fixed.as_ref().unwrap_or(original);
            let edits = self.analyse(current).certain_fixes_where(|it| current.is_sure_of(it));
            if edits.is_empty() {
                break;
            }
            fixed = Some(Decoded::new(current.patched(&edits), self.input.language)?);
        }
        Ok(fixed)
    }
}
