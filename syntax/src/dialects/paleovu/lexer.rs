use crate::SyntaxKind::{Malformed, Number, Word};
use crate::lexer::{Cursor, Lexeme, is_line_break};

pub(super) fn lex(cursor: &mut Cursor<'_>) -> Lexeme {
    let is_digit = |c: char| c.is_ascii_digit();
    match cursor.peek() {
        Some('[') => bracketed_variable(cursor),
        Some(c) if c.is_alphabetic() || c == '_' => {
            cursor.eat_while(|c| c.is_alphanumeric() || c == '_');
            Word.into()
        }
        Some(c) if is_digit(c) || (c == '.' && cursor.sees(1, is_digit)) => {
            cursor.eat_digits();
            cursor.eat(".");
            cursor.eat_digits();
            cursor.eat_exponent();
            Number.into()
        }
        _ => cursor.symbol(&["(", ")", ":"]),
    }
}

fn bracketed_variable(cursor: &mut Cursor<'_>) -> Lexeme {
    cursor.eat_while(|c| c != ']' && !is_line_break(c));
    let is_empty = cursor.token() == "[";
    match cursor.eat("]") {
        false => Lexeme::faulty(Malformed, "this variable name has no closing `]`"),
        true if is_empty => {
            Lexeme::faulty(Malformed, "expected a variable name between the brackets")
        }
        true => Word.into(),
    }
}
