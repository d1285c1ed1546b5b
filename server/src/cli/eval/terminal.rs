//! The calculator's keys, screen and history.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs};

use fixity_analysis::Settings;
use fixity_syntax::Dialect;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::completion::complete;
use super::session::Session;
use super::sheet::Sheet;
use crate::cli::{Status, print};
use crate::complain;

const HISTORY_LENGTH: usize = 1000;
const GREETING: &str = "Type an expression, `help` or `quit`.\n";

pub(super) fn run(dialect: Dialect, settings: &Settings) -> Status {
    converse(dialect, settings).unwrap_or_else(|error| {
        complain(&format!("cannot use the terminal: {error}"));
        Status::CouldNotRun
    })
}

fn converse(dialect: Dialect, settings: &Settings) -> rustyline::Result<Status> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let folder = env::current_dir().unwrap_or_default();
    let session = Session::new(Sheet::new(dialect, settings.clone(), folder, interrupted.clone()));
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_LENGTH)?
        .build();
    let mut editor: Editor<Session, FileHistory> = Editor::with_config(config)?;
    let mut prompt = session.prompt();
    editor.set_helper(Some(session));
    let history = history_file();
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }

    let mut printed = print(GREETING);
    // The lines of a routine are recalled together, so that a slip in one is easy to mend.
    let mut typed: Vec<String> = Vec::new();
    while printed.is_ok() {
        let input = editor.readline(&prompt);
        let columns = editor.dimensions().map(|(columns, _)| usize::from(columns));
        let Some(session) = editor.helper_mut() else { break };
        session.width = columns.unwrap_or(session.width);
        let reply = match input {
            Ok(text) => {
                let reply = session.enter(&text);
                typed.push(text);
                reply
            }
            Err(ReadlineError::Interrupted) => {
                session.unfinished.clear();
                String::new()
            }
            Err(ReadlineError::Eof) if session.unfinished.is_empty() => break,
            Err(ReadlineError::Eof) => session.give_up(),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                "error: that was not UTF-8, so the line is dropped\n".into()
            }
            Err(error) => return Err(error),
        };
        interrupted.store(false, Ordering::Relaxed);
        printed = print(&reply);
        prompt = session.prompt();
        if session.has_quit {
            break;
        }
        if session.unfinished.is_empty() {
            _ = editor.add_history_entry(std::mem::take(&mut typed).join("\n").trim_end());
            history.iter().for_each(|path| keep_history(&mut editor, path));
        }
    }
    Ok(printed.err().unwrap_or(Status::Clean))
}

/// After every entry, so that a closed window loses none. The calculator works as well without.
fn keep_history(editor: &mut Editor<Session, FileHistory>, path: &Path) {
    _ = path.parent().map(fs::create_dir_all);
    _ = editor.append_history(path);
}

fn history_file() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    let usual = || match env::consts::OS {
        "windows" => named("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Application Support")),
        _ => Some(env::home_dir()?.join(".local/state")),
    };
    Some(named("XDG_STATE_HOME").or_else(usual)?.join("fixity").join("history"))
}

impl Completer for Session {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(complete(self, line.get(..cursor).unwrap_or(line)))
    }
}

impl Hinter for Session {
    type Hint = String;
}

impl Highlighter for Session {}
impl Validator for Session {}
impl Helper for Session {}
