//! The command line.

mod check;
mod eval;
mod report;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use fixity_analysis::{Reading, Settings};
use fixity_syntax::Dialect;

use crate::config::{self, Config};

/// Shows how expressions group, what type they have and what they come to, in ALICE Pascal,
/// PCC2 script, Sheerpower, Legato and PaleoVu.
#[derive(Parser)]
#[command(
    name = "fixity",
    version,
    after_help = "Exit status: 0 no errors, 1 errors found, 2 could not run."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Whom to believe where the vendor's manual and the real language disagree [default: manual]
    #[arg(long, global = true, value_parser = one_of(config::READINGS.to_vec()))]
    reading: Option<Reading>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and warnings in files and folders
    Check(check::Options),
    /// Print the grouping, type and value of an expression, or of each line of standard input
    Eval(eval::Options),
}

#[derive(Args)]
struct DialectOption {
    /// The language of the expression
    #[arg(long, value_parser = dialects(), ignore_case = true)]
    dialect: Dialect,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    /// One object a line
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean,
    ErrorsFound,
    CouldNotRun,
}

impl Status {
    fn errors_if(found: bool) -> Status {
        if found { Status::ErrorsFound } else { Status::Clean }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

pub(crate) fn run() -> ExitCode {
    let Cli { command, reading } = Cli::parse();
    let status = match command {
        Command::Check(options) => check::run(&options, reading),
        Command::Eval(options) => eval::run(&options, reading_here(reading)),
    };
    status.into()
}

/// The flag, or else what `fixity.toml` says for the current folder.
fn reading_here(flag: Option<Reading>) -> Reading {
    let mut settings = Settings::default();
    if let Some(path) = Config::path_for(Path::new(config::FILE_NAME)) {
        let config = Config::read(&path);
        config.problems.iter().for_each(|problem| complain(problem));
        config.apply_to(&mut settings);
    }
    flag.unwrap_or(settings.reading)
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    one_of(Dialect::ALL.map(|dialect| (dialect.id(), dialect)).to_vec())
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: Vec<(&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(move |given| {
        choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&given))
            .map(|&(_, it)| it)
            .ok_or("no such choice")
    })
}

fn complain(message: &str) {
    _ = writeln!(io::stderr(), "fixity: {}", report::harmless(message));
}

/// Prints to standard output. A reader that has gone away, like `head`, is no failure.
fn print(text: &str) -> Result<(), Status> {
    let mut stdout = anstream::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Status::Clean;
        }
        complain(&format!("cannot write the output: {}", crate::files::describe(&error)));
        Status::CouldNotRun
    })
}
