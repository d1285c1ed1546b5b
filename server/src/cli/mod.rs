//! The command line.

mod change;
mod check;
mod diff;
mod eval;
mod format;
mod inputs;
mod names;
mod parallel;
mod report;
mod rule;
mod run;

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use fixity_analysis::{
    Code, Explanation, PascalCompiler, Reading, Settings, compare, explain_with,
};
use fixity_syntax::Dialect;

use crate::complain;
use crate::config::{self, Config};
use crate::files::MAX_FILE_SIZE;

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
    command: Option<Command>,

    /// Run the language server, as `fixity lsp` does
    #[arg(long, global = true)]
    stdio: bool,

    /// The server ends when this process does
    #[arg(long = "clientProcessId", global = true, hide = true)]
    client_process_id: Option<String>,

    /// Whom to believe where the vendor's manual and the real language disagree [default: manual]
    #[arg(long, global = true, value_parser = one_of(config::READINGS.to_vec()))]
    reading: Option<Reading>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and warnings in files and folders
    Check(check::Options),
    /// Set the indentation, and the spaces around operators and commas
    Format(format::Options),
    /// Run a program on standard input and output, with no access to files, clock or network
    Run(run::Options),
    /// Print the grouping, type and value of an expression, or of each line of standard input
    Eval(eval::Options),
    /// Draw an expression as a tree, with the type and value of each step
    Explain {
        #[command(flatten)]
        language: DialectOption,
        #[command(flatten)]
        compiler: CompilerOption,
        #[arg(allow_hyphen_values = true, value_name = "EXPR")]
        expression: String,
    },
    /// Show what each of the five dialects makes of one expression
    Compare {
        #[arg(allow_hyphen_values = true, value_name = "EXPR")]
        expression: String,
    },
    /// Explain a diagnostic code, or list them all
    Rule {
        /// As a report shows it, such as `missing-parentheses`
        #[arg(value_parser = codes(), ignore_case = true, hide_possible_values = true)]
        code: Option<Code>,
    },
    /// Run the language server on standard input and output
    Lsp,
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
struct DialectOption {
    /// The language of the expression
    #[arg(long, value_parser = dialects(), ignore_case = true)]
    dialect: Dialect,
}

#[derive(Args, Clone, Copy, Default)]
struct CompilerOption {
    /// Whose arithmetic Pascal follows [default: auto]
    #[arg(long, value_parser = one_of(config::COMPILERS.to_vec()), ignore_case = true)]
    compiler: Option<PascalCompiler>,
}

impl CompilerOption {
    fn apply_to(self, settings: &mut Settings) {
        settings.pascal_compiler = self.compiler.unwrap_or(settings.pascal_compiler);
    }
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

/// What the command line comes to.
pub(crate) enum Outcome {
    Done(Status),
    /// The language server is wanted. `editor` is the id of a process to end with.
    Serve {
        reading: Reading,
        editor: Option<u32>,
    },
}

pub(crate) fn run() -> Outcome {
    let Cli { command, reading, stdio, client_process_id } = Cli::parse();
    let status = match command {
        None if !stdio && io::stdin().is_terminal() => {
            show(&Cli::command().render_help().ansi().to_string(), false)
        }
        None | Some(Command::Lsp) => {
            let editor = client_process_id.and_then(|id| id.parse().ok());
            return Outcome::Serve { reading: reading.unwrap_or_default(), editor };
        }
        Some(Command::Check(options)) => check::run(&options, reading),
        Some(Command::Format(options)) => format::run(&options),
        Some(Command::Run(options)) => run::run(&options, reading),
        Some(Command::Eval(options)) => {
            eval::run(&options, &settings_here(reading, options.compiler))
        }
        Some(Command::Explain { language, compiler, expression }) => show_explanation(
            explain_with(language.dialect, &settings_here(reading, compiler), &expression),
        ),
        Some(Command::Compare { expression }) => show_explanation(compare(
            settings_here(reading, CompilerOption::default()).reading,
            &expression,
        )),
        Some(Command::Rule { code }) => show(&rule::text(code), false),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "fixity", &mut script);
            show(&String::from_utf8_lossy(&script), false)
        }
    };
    Outcome::Done(status)
}

/// Says what cannot be done with a file. The reason is a clause.
fn refuse(verb: &str, path: &Path, reason: &str) -> Status {
    complain(&format!("cannot {verb} {}: {reason}", path.display()));
    Status::CouldNotRun
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn unknown_dialect() -> String {
    format!(
        "its dialect is unknown; give --dialect with one of {}",
        Dialect::ALL.map(Dialect::id).join(", ")
    )
}

/// The next line of standard input, without its line end.
fn read_input_line() -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    match io::stdin().lock().take(MAX_FILE_SIZE as u64 + 1).read_until(b'\n', &mut bytes)? {
        0 => return Ok(None),
        length if length > MAX_FILE_SIZE => {
            return Err(io::Error::other(crate::files::too_large()));
        }
        _ => while bytes.pop_if(|last| matches!(last, b'\r' | b'\n')).is_some() {},
    }
    Ok(Some(bytes))
}

fn show_explanation(explanation: Explanation) -> Status {
    show(&explanation.text, explanation.has_errors)
}

fn show(text: &str, has_errors: bool) -> Status {
    Status::errors_if(has_errors).max(print(text).err().unwrap_or(Status::Clean))
}

/// The flags, or else what `fixity.toml` says for the current folder.
fn settings_here(reading: Option<Reading>, compiler: CompilerOption) -> Settings {
    let mut settings = Settings::default();
    if let Some(path) = Config::path_for(Path::new(config::FILE_NAME)) {
        read_config(&path).apply_to(&mut settings);
    }
    settings.reading = reading.unwrap_or(settings.reading);
    compiler.apply_to(&mut settings);
    settings
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    one_of(Dialect::ALL.map(|dialect| (dialect.id(), dialect)).to_vec())
}

fn codes() -> impl TypedValueParser<Value = Code> {
    one_of(Code::ALL.iter().map(|&code| (code.name(), code)).collect())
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

fn read_config(path: &Path) -> Config {
    let config = Config::read(path);
    config.problems.iter().for_each(|problem| complain(problem));
    config
}

/// Prints to standard output. A reader that has gone away, like `head`, is no failure.
fn print(text: &str) -> Result<(), Status> {
    let mut stdout = anstream::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(failure_to_print)
}

/// Like [`print`], for a file's own bytes: what looks like a colour code is not taken out.
fn print_bytes(bytes: &[u8]) -> Result<(), Status> {
    write_out(bytes).map_err(failure_to_print)
}

fn write_out(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

fn failure_to_print(error: io::Error) -> Status {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return Status::Clean;
    }
    complain(&format!("cannot write the output: {}", crate::files::describe(&error)));
    Status::CouldNotRun
}
