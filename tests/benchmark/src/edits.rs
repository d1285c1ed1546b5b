//! The edits that are timed, and where in a text they are made.

use crate::programs::Language;
use crate::requests::{Focus, Position};

/// Text at a place, and what it is changed to and back from.
pub(crate) struct Toggle<'a> {
    pub(crate) start: Position,
    pub(crate) texts: [&'a str; 2],
    /// Whether the change must bring a diagnostic.
    pub(crate) is_fault: bool,
}

/// A letter that is typed before the first name of an assignment's value, and taken back.
pub(crate) struct Key {
    pub(crate) toggle: Toggle<'static>,
    /// Its name is a variable that is assigned to nearby.
    pub(crate) focus: Focus,
}

/// The column counts bytes, so the line must be ASCII.
pub(crate) fn position_of(text: &str, offset: usize) -> Position {
    let before = &text[..offset];
    (before.matches('\n').count(), offset - before.rfind('\n').map_or(0, |it| it + 1))
}

/// Where the first divisor `77` past the middle stands.
pub(crate) fn middle(text: &str) -> usize {
    let divisors =
        text[text.len() / 2..].match_indices(" 77").map(|(at, _)| text.len() / 2 + at + 1);
    divisors
        .into_iter()
        .find(|&at| text[..at].ends_with("/ ") || text[..at].ends_with("div "))
        .expect("every routine has one")
}

impl Toggle<'static> {
    pub(crate) fn fault(language: &Language, text: &str) -> Toggle<'static> {
        let start = position_of(text, middle(text));
        Toggle { start, texts: ["77", language.fault], is_fault: true }
    }
}

impl Key {
    /// In a generated program: the same statement in every language.
    pub(crate) fn in_the_middle(text: &str) -> Key {
        let (line, _) = position_of(text, middle(text));
        let on = |line: usize| Key::all_from(text, line).next().expect("it is an assignment");
        // clangd drops a faulty statement, and would highlight nothing in it.
        let name = on(line - 1).focus.name;
        let Key { toggle, focus } = on(line);
        Key { toggle, focus: Focus { name, ..focus } }
    }

    pub(crate) fn all_from(text: &str, first_line: usize) -> impl Iterator<Item = Key> {
        text.lines().enumerate().skip(first_line).filter_map(|(number, line)| Key::on(number, line))
    }

    fn on(number: usize, line: &str) -> Option<Key> {
        let (target, value) = line.split_once('=').filter(|_| line.is_ascii())?;
        let (name, value) = (target.trim_end_matches(':').trim(), value.trim_start());
        let starts_name = |text: &str| text.starts_with(char::is_alphabetic);
        let is_one_word = name.chars().all(|it| it.is_alphanumeric() || it == '_');
        let start = (number, line.len() - value.len());
        (starts_name(name) && is_one_word && starts_name(value)).then(|| Key {
            // `l` begins `limit`, so there is something to complete.
            toggle: Toggle { start, texts: ["", "l"], is_fault: true },
            focus: Focus {
                cursor: (number, start.1 + 1),
                name: (number, line.len() - line.trim_start().len()),
            },
        })
    }
}
