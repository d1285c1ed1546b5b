//! Legato's tokens. A character constant is a `Number`, since it is used as one.

use super::directives;
use crate::SyntaxKind::{Comment, Malformed, Number, String, Word};
use crate::lexer::{Cursor, Lexeme, is_blank, is_line_break, unclosed_string};
use crate::lookalikes::Lookalike;

pub(super) fn lex(cursor: &mut Cursor<'_>) -> Lexeme {
    if cursor.peek() == Some('#') && cursor.behind().all(is_blank) {
        directives::directive(cursor)
    } else {
        code(cursor)
    }
}

/// Any token but a directive.
pub(super) fn code(cursor: &mut Cursor<'_>) -> Lexeme {
    let is_digit = |c: char| c.is_ascii_digit();
    match cursor.peek() {
        Some('/') if cursor.eat("//") => {
            cursor.eat_rest_of_line();
            Comment.into()
        }
        Some('/') if cursor.eat("/*") => match cursor.eat_through("*/") {
            true => Comment.into(),
            false => Lexeme::faulty(Comment, "this comment has no `*/`"),
        },
        Some('"' | '\'') => quoted(cursor),
        Some(c) if is_digit(c) || (c == '.' && cursor.sees(1, is_digit)) => number(cursor),
        Some('$') if cursor.sees(1, is_digit) => {
            cursor.eat_while(is_name_part);
            Lexeme::faulty(Malformed, "a name cannot start with `$` and a digit")
        }
        Some(c) if is_name_part(c) => word(cursor),
        _ => cursor.symbol(&["(", ")", "[", "]", "{", "}", ";", ":", "."]),
    }
}

pub(super) fn is_name_part(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || matches!(c, '_' | '$' | '@')
    } else {
        !is_blank(c) && Lookalike::of(c).is_none()
    }
}

/// A name, or the prefix of a wide or raw literal with that literal.
fn word(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.eat_while(is_name_part);
    match (cursor.token(), cursor.peek()) {
        ("L", Some('"' | '\'')) => quoted(cursor),
        ("R" | "LR", Some('"')) => raw_string(cursor),
        _ => Word.into(),
    }
}

fn number(cursor: &mut Cursor<'_>) -> Lexeme {
    let is_hex =
        cursor.sees(2, |c| c.is_ascii_hexdigit()) && (cursor.eat("0x") || cursor.eat("0X"));
    let is_float = if is_hex {
        cursor.eat_while(|c| c.is_ascii_hexdigit());
        false
    } else {
        cursor.eat_digits();
        let has_point = cursor.eat(".");
        cursor.eat_digits();
        cursor.eat_exponent() || has_point
    };
    let digits = cursor.token().len();
    cursor.eat_while(is_name_part);
    let suffixes: &[&str] =
        if is_float { &["", "f", "l"] } else { &["", "u", "l", "ul", "lu", "ll", "ull", "llu"] };
    if suffixes.iter().any(|suffix| suffix.eq_ignore_ascii_case(&cursor.token()[digits..])) {
        Number.into()
    } else {
        Lexeme::faulty(Malformed, "this is not a number, and a name cannot start with a digit")
    }
}

fn quoted(cursor: &mut Cursor<'_>) -> Lexeme {
    let quote = cursor.bump();
    let is_string = quote == Some('"');
    while cursor.sees(0, |c| !is_line_break(c)) {
        match cursor.bump() {
            closer if closer == quote => return if is_string { String } else { Number }.into(),
            Some('\\') if cursor.sees(0, |c| !is_line_break(c)) => _ = cursor.bump(),
            _ => {}
        }
    }
    match is_string {
        true => unclosed_string(),
        false => Lexeme::faulty(Malformed, "this character constant is not closed on its line"),
    }
}

/// `R"tag(…)tag"`, which may span lines, or else `R"…"`.
fn raw_string(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.bump();
    let body = cursor.rest();
    let after_tag = body.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let first_quote = body.find(|c| c == '"' || is_line_break(c));
    let after_quote = first_quote.and_then(|at| body[at..].strip_prefix('"'));
    // In `pattern = R"(a|b)c";` the parenthesis is only text.
    let ends_statement = after_quote.is_some_and(|it| it.trim_start_matches(')').starts_with(';'));
    if after_tag.starts_with('(') && !ends_statement {
        let tag = &body[..body.len() - after_tag.len()];
        return match cursor.eat_through(&format!("){tag}\"")) {
            true => String.into(),
            false => Lexeme::faulty(Malformed, "this raw string is never closed"),
        };
    }
    cursor.eat_while(|c| c != '"' && !is_line_break(c));
    if cursor.eat("\"") { String.into() } else { unclosed_string() }
}
