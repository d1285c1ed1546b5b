//! What Tab offers.

use fixity_syntax::Dialect;

use super::command::{COMMANDS, Command};
use super::entry::Entry;
use super::session::Session;

/// The words that could finish `typed`, which ends at the cursor, and where in it they start.
pub(super) fn complete(session: &Session, typed: &str) -> (usize, Vec<String>) {
    let command = session.command(typed).filter(|_| typed.contains([' ', ':']));
    let (length, mut words) = match command {
        Some((Command::Dialect, name)) => {
            (name.len(), Dialect::ALL.map(|it| it.id().to_owned()).to_vec())
        }
        Some((Command::Explain | Command::Compare, code)) => in_code(session, code),
        Some(_) => (0, Vec::new()),
        None => in_line(session, typed),
    };
    let start = typed.floor_char_boundary(typed.len().saturating_sub(length));
    let stem = typed[start..].to_ascii_lowercase();
    words.retain(|it| it.to_ascii_lowercase().starts_with(&stem));
    words.sort_by_key(|it| it.to_ascii_lowercase());
    words.dedup_by(|a, b| {
        a == b || (session.sheet.dialect.ignores_case() && a.eq_ignore_ascii_case(b))
    });
    (start, words)
}

fn in_line(session: &Session, typed: &str) -> (usize, Vec<String>) {
    let commands = COMMANDS.iter().map(|(name, _)| (*name).to_owned());
    let first = typed.trim_start();
    if !session.unfinished.is_empty() {
        return in_code(session, typed);
    }
    if let Some(word) = first.strip_prefix(':') {
        return (word.len(), commands.collect());
    }
    let (length, mut words) = in_code(session, typed);
    if length == first.len() {
        words.splice(..0, commands.chain(["let".into(), "program:".into()]));
    }
    (length, words)
}

/// What an editor would offer there, and the length of the word that it would replace.
fn in_code(session: &Session, code: &str) -> (usize, Vec<String>) {
    let entry = Entry::new(session.sheet.dialect, &format!("{}{code}", session.unfinished));
    let (sheet, range) = session.sheet.with(&entry);
    let found = sheet.analysis().completions(range.end());
    (found.range.len().into(), found.items.into_iter().map(|it| it.label).collect())
}
