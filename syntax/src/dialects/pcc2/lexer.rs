use crate::SyntaxKind::{Comment, Number, String, Word};
use crate::lexer::{Cursor, Lexeme, is_line_break, unclosed_string};

const LONGEST_NAME: usize = 255;

pub(super) fn lex(cursor: &mut Cursor<'_>) -> Lexeme {
    let is_digit = |c: char| c.is_ascii_digit();
    match cursor.peek() {
        Some('%') => {
            cursor.eat_rest_of_line();
            Comment.into()
        }
        Some(quote @ ('"' | '\'')) => string(cursor, quote),
        Some(c) if c.is_ascii_alphabetic() || c == '_' || c == '$' => word(cursor),
        Some(c) if is_digit(c) || (c == '.' && cursor.sees(1, is_digit)) => {
            cursor.eat_digits();
            cursor.eat(".");
            cursor.eat_digits();
            Number.into()
        }
        _ => cursor.symbol(&["(", ")", ",", ".", "->", ":"]),
    }
}

/// Dots are part of a name, except for a final one.
fn word(cursor: &mut Cursor<'_>) -> Lexeme {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '$' | '.');
    let run = cursor.rest().split(|c| !is_part(c)).next().unwrap_or_default();
    let word = run.strip_suffix('.').unwrap_or(run);
    cursor.advance(word.len());
    match word.len() {
        ..=LONGEST_NAME => Word.into(),
        _ => Lexeme::faulty(Word, "a name may have at most 255 characters"),
    }
}

/// Only double quotes know escapes.
fn string(cursor: &mut Cursor<'_>, quote: char) -> Lexeme {
    let goes_on = |cursor: &Cursor<'_>| cursor.sees(0, |c| !is_line_break(c));
    cursor.bump();
    while goes_on(cursor) {
        match cursor.bump() {
            Some(c) if c == quote => return String.into(),
            Some('\\') if quote == '"' && goes_on(cursor) => _ = cursor.bump(),
            _ => {}
        }
    }
    unclosed_string()
}
