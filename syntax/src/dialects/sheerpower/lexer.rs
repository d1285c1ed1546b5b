use super::RESERVED;
use super::verbatim::find_closing_line;
use crate::SyntaxKind::{
    Comment, Malformed, Newline, Number, Punctuation, String, Whitespace, Word,
};
use crate::lexer::{Cursor, Lexeme, is_blank, is_line_break};

const PUNCTUATION: &[&str] =
    &["(", ")", "[", "]", ",", ";", ":", "#", "@", ".", "->", "%++", "%--", "%>>"];

/// Words that may follow a whole expression.
pub(super) const LINKS: &[&str] = &["of", "by", "returning"];

pub(super) fn lex(cursor: &mut Cursor<'_>) -> Lexeme {
    let rest = cursor.rest();
    match cursor.peek().unwrap_or_default() {
        first if first.is_alphabetic() || first == '_' => word(cursor),
        '0'..='9' => number(cursor),
        '.' if cursor.sees(1, |c| c.is_ascii_digit()) => number(cursor),
        '\'' | '"' => cursor.string_with_doubled_quotes(),
        '!' if !is_not_equal(cursor) => line_comment(cursor),
        '/' if rest.starts_with("//") => line_comment(cursor),
        '/' if cursor.eat("/*") => match cursor.eat_through("*/") {
            true => Comment.into(),
            false => Lexeme::faulty(Comment, "this comment has no closing `*/`"),
        },
        '\\' if cursor.eat("\\") => Newline.into(),
        '&' if ends_line(&rest[1..]) => {
            cursor.eat_rest_of_line();
            cursor.eat_line_break();
            Whitespace.into()
        }
        // In `a++b`, the second plus is a sign.
        '+' if cursor.sees(2, |c| c.is_alphanumeric() || c == '(') && rest.starts_with("++") => {
            cursor.bump();
            Punctuation.into()
        }
        '%' if cursor.sees(1, |c| c.is_ascii_alphabetic()) => directive(cursor),
        _ => cursor.symbol(PUNCTUATION),
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn word(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.eat_while(is_word_part);
    let is_channel = cursor.sees(1, is_word_part);
    _ = cursor.eat("%") || cursor.eat("?") || (!is_channel && cursor.eat("#"));
    Word.into()
}

fn number(cursor: &mut Cursor<'_>) -> Lexeme {
    let radix = match cursor.rest().as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    };
    if radix != 10 && cursor.sees(2, |c| c.is_digit(radix)) {
        cursor.advance(2);
        digits(cursor, radix);
    } else {
        digits(cursor, 10);
        cursor.eat(".");
        digits(cursor, 10);
        cursor.eat_exponent();
    }
    if cursor.sees(0, |c| c == '%' || (matches!(c, 'i' | 'I') && !cursor.sees(1, is_word_part))) {
        cursor.bump();
    }
    Number.into()
}

fn digits(cursor: &mut Cursor<'_>, radix: u32) {
    let is_digit = |c: char| c.is_digit(radix);
    while cursor.eat_while(is_digit) && cursor.sees(1, is_digit) && cursor.eat("_") {}
}

fn line_comment(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.eat_rest_of_line();
    Comment.into()
}

/// Whether nothing but a comment is left on the line that `text` starts in.
fn ends_line(text: &str) -> bool {
    let text = text.trim_start_matches(is_blank);
    text.is_empty() || text.starts_with(['\r', '\n', '!']) || text.starts_with("//")
}

/// `!=` compares only between two operands. Before a ruler or prose, it starts a comment.
fn is_not_equal(cursor: &Cursor<'_>) -> bool {
    let ends_operand = |c: char| is_word_part(c) || "%?#)]'\"./".contains(c);
    let starts_operand = |c: char| is_word_part(c) || "(['\".+-@".contains(c);
    let Some(after) = cursor.rest().strip_prefix("!=") else { return false };
    let after = after.trim_start_matches(is_blank);
    cursor.behind().find(|&c| !is_blank(c)).is_some_and(ends_operand)
        && (after.starts_with(starts_operand) || after.starts_with('&'))
        && !["=", "--", "-="].iter().any(|ruler| after.starts_with(ruler))
        && !is_prose(after)
}

/// Two plain words in a row are never an expression.
fn is_prose(text: &str) -> bool {
    let is_plain = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && !RESERVED.iter().chain(LINKS).any(|it| it.eq_ignore_ascii_case(word))
    };
    let (first, rest) = split_word(text);
    is_plain(first) && is_plain(split_word(rest.trim_start_matches(is_blank)).0)
}

/// The word that `text` starts with, which may be empty, and what follows it.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word_part(c)).unwrap_or(text.len()))
}

fn directive(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.bump();
    cursor.eat_while(is_word_part);
    match cursor.token() {
        name if name.eq_ignore_ascii_case("%todo") => line_comment(cursor),
        name if name.eq_ignore_ascii_case("%text") => text_block(cursor),
        _ => Punctuation.into(),
    }
}

fn text_block(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.eat_while(|c| !is_line_break(c));
    let closer = find_closing_line(cursor.rest(), "%end", "text");
    cursor.advance(closer.as_ref().map_or(cursor.rest().len(), |closer| closer.end));
    match closer {
        Some(_) => String.into(),
        None => Lexeme::faulty(Malformed, "this `%text` has no `%end text`"),
    }
}
