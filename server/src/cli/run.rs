//! `fixity run`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::{Decoder, UTF_8};
use fixity_analysis::{Analysis, Console, Ending, File, Interruption, Limits, Reading, Settings};
use fixity_syntax::{Dialect, Language, Source};

use super::report::{excerpt, interruption};
use super::{Status, dialects, read_config, read_input_line};
use crate::complain;
use crate::config::Config;
use crate::files::{self, IncludeCache};

const MIB: usize = 1 << 20;

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    compiler: super::CompilerOption,
    /// The language of the program, if its extension does not say
    #[arg(long, value_parser = dialects(), ignore_case = true)]
    dialect: Option<Dialect>,
    /// Stop after so many steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    max_steps: u64,
    /// Stop when calls nest deeper
    #[arg(long, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// Stop when the program needs more memory
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory / MIB)]
    max_memory: usize,
    /// Stop when the program prints more
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().output / MIB as u64)]
    max_output: u64,
    /// The program
    file: PathBuf,
}

pub(super) fn run(options: &Options, reading: Option<Reading>) -> Status {
    let mut analysis = match load(options, reading) {
        Ok(analysis) => analysis,
        Err(reason) => {
            complain(&format!("cannot run {}: {reason}", options.file.display()));
            return Status::CouldNotRun;
        }
    };
    let mut limits = Limits::default();
    (limits.steps, limits.depth) = (options.max_steps, options.max_depth);
    limits.memory = options.max_memory.saturating_mul(MIB);
    limits.output = options.max_output.saturating_mul(MIB as u64);

    let mut terminal = Terminal::new();
    let ending = analysis.run(&mut terminal, limits);
    let flushed = terminal.flush();
    if terminal.has_lost_reader {
        return Status::Clean;
    }
    let main = analysis.files()[0].id.clone();
    let name_of = |file: &File| {
        if file.id == main { options.file.display().to_string() } else { file.id.to_string() }
    };
    let stopped =
        |title: &str, stop: &Interruption, advice| interruption(title, stop, advice, &name_of);
    let (status, report) = match ending {
        Ending::Finished => (
            Status::Clean,
            flushed.err().map_or(String::new(), |it| {
                format!("fixity: cannot write the output: {}\n", files::describe(&it))
            }),
        ),
        Ending::Rejected(errors) => {
            let show =
                |(file, error): &(File, _)| excerpt(Some(&name_of(file)), &file.source, error);
            (Status::ErrorsFound, errors.iter().map(show).collect())
        }
        Ending::Failed(stop) => (Status::ErrorsFound, stopped("failed", &stop, None)),
        Ending::LimitReached(stop) => (
            Status::CouldNotRun,
            stopped("stopped", &stop, Some("`fixity run --help` shows how to raise a limit")),
        ),
        Ending::Unknowable(stop) => (Status::CouldNotRun, stopped("stopped", &stop, None)),
        _ => (Status::CouldNotRun, String::new()),
    };
    let line_break = if terminal.is_within_line && !report.is_empty() { "\n" } else { "" };
    _ = write!(anstream::stderr(), "{line_break}{report}");
    if status == Status::Clean && !report.is_empty() { Status::CouldNotRun } else { status }
}

fn load(options: &Options, reading: Option<Reading>) -> Result<Analysis, String> {
    let path: &Path = &options.file;
    let config = Config::path_for(path).map(|it| read_config(&it)).unwrap_or_default();
    let chosen = options.dialect.or(config.dialect_of(path).flatten()).map(Language::Program);
    let language = chosen.or_else(|| files::language_by_extension(path));
    let text = files::read(path, language.unwrap_or(Language::Worksheet))?.text;
    let language = language.ok_or_else(super::unknown_dialect)?;

    let mut settings = Settings::default();
    // Programs are written for the real language: by the manual, every Pascal string equals `''`.
    settings.reading = Reading::Implementation;
    config.apply_to(&mut settings);
    settings.reading = reading.unwrap_or(settings.reading);
    options.compiler.apply_to(&mut settings);
    let file = File { id: files::id_of(path), source: Source::parse(language, &text) };
    Ok(Analysis::new(file, settings, &mut IncludeCache::default().loader(&config.folder())))
}

struct Terminal {
    output: BufWriter<io::Stdout>,
    /// Whether a person is watching, who should see each piece as it is printed.
    is_interactive: bool,
    /// For a Windows console, which refuses bytes that are not UTF-8.
    mender: Option<Decoder>,
    is_within_line: bool,
    has_read: bool,
    /// A reader that has gone away, like `head`, is no failure.
    has_lost_reader: bool,
}

impl Terminal {
    fn new() -> Terminal {
        let (output, is_interactive) = (BufWriter::new(io::stdout()), io::stdout().is_terminal());
        let is_console = cfg!(windows) && is_interactive;
        let mender = is_console.then(|| UTF_8.new_decoder_without_bom_handling());
        let (is_within_line, has_read, has_lost_reader) = Default::default();
        Terminal { output, is_interactive, mender, is_within_line, has_read, has_lost_reader }
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.output.flush();
        self.note(flushed)
    }

    fn note(&mut self, written: io::Result<()>) -> io::Result<()> {
        self.has_lost_reader |=
            written.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::BrokenPipe);
        written
    }
}

impl Console for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.is_within_line = bytes.last().map_or(self.is_within_line, |last| *last != b'\n');
        let text = self.mender.as_mut().map(|decoder| mended(decoder, bytes));
        let written = self.output.write_all(text.as_ref().map_or(bytes, String::as_bytes));
        self.note(written)?;
        if self.is_interactive { self.flush() } else { Ok(()) }
    }

    fn read_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        // A prompt must be seen before its answer is awaited.
        self.flush()?;
        self.is_within_line = false;
        let mut line = read_input_line()?;
        // PowerShell and Notepad may put a byte-order mark before the input.
        if !std::mem::replace(&mut self.has_read, true) {
            line = line.map(|it| it.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&it).to_vec());
        }
        Ok(line)
    }
}

/// The bytes as other terminals show them. A character may come in several pieces.
fn mended(decoder: &mut Decoder, bytes: &[u8]) -> String {
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    _ = decoder.decode_to_string(bytes, &mut text, false);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_gets_whole_characters_and_a_stand_in_for_other_bytes() {
        let mut decoder = UTF_8.new_decoder_without_bom_handling();
        let pieces = [&b"a\xc3"[..], b"\xa9", b"\xff!"].map(|it| mended(&mut decoder, it));
        assert_eq!(pieces, ["a", "é", "\u{fffd}!"]);
    }
}
