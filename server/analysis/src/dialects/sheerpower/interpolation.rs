//! `f$`, which works out the `[[expression]]` slots in a string.

use fixity_syntax::{Language, Node, Source, SyntaxKind, TextRange, TextSize, Token, ast};

use super::literals::{of_bytes, printed, unquoted};
use super::names;
use super::types::STRING;
use crate::checker::{Checker, Usage};
use crate::operands::{Outcome, Stop, out_of_range, text_value};
use crate::record::Access;
use crate::value::{MAX_TEXT, Operand};

/// The call's only argument, if that is a quoted string. Any other could hold any slots.
pub(super) fn template(call: ast::Call<'_>) -> Option<Node<'_>> {
    let only = call.arguments().next().filter(|_| call.arguments().nth(1).is_none())?;
    only.token(SyntaxKind::String).filter(|it| !it.text().starts_with('%')).map(|_| only)
}

pub(super) fn interpolate(checker: &mut Checker<'_>, literal: Node<'_>) -> Operand {
    checker.expression(literal);
    let Some(token) = literal.token(SyntaxKind::String) else { return Operand::UNKNOWN };
    mention_names(checker, token);
    let outcome = fill(checker, &unquoted(token.text()).unwrap_or_default(), literal.range());
    checker.settle(STRING.into(), outcome, literal.range())
}

fn fill(checker: &mut Checker<'_>, mut template: &str, at: TextRange) -> Outcome {
    let mut result = Some(String::new());
    while let Some((before, after)) = template.split_once("[[") {
        let Some(length) = slot_length(after) else {
            if after.contains("]]") {
                return unread(checker);
            }
            return out_of_range("a `[[` in this string has no `]]`");
        };
        let filling = slot(checker, &after[..length], at);
        result = result
            .zip(filling.ok())
            .filter(|(text, _)| text.len() <= MAX_TEXT)
            .map(|(text, filling)| text + &of_bytes(before.as_bytes()) + &filling);
        template = &after[length + 2..];
    }
    text_value(result.ok_or(Stop::Unknown)? + &of_bytes(template.as_bytes()))
}

/// How `[[e=]]` lays out the expression beside its value is not documented.
fn slot(checker: &mut Checker<'_>, slot: &str, at: TextRange) -> Outcome<String> {
    let labelled = slot.trim_end().strip_suffix('=');
    let Some(operand) = checker.evaluate_text(labelled.unwrap_or(slot), at, Usage::Value) else {
        return unread(checker);
    };
    printed(&operand.value.filter(|_| labelled.is_none()).ok_or(Stop::Unknown)?)
}

/// A slot that is not understood may call anything.
fn unread<T>(checker: &mut Checker<'_>) -> Outcome<T> {
    checker.forget_everything();
    Err(Stop::Unknown)
}

/// The length of the slot that `text` starts in. Its own brackets and strings do not end it.
fn slot_length(text: &str) -> Option<usize> {
    let (mut depth, mut quote) = (0_usize, None);
    for (at, c) in text.char_indices() {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&it| it != c),
            '\'' | '"' => quote = Some(c),
            '[' => depth += 1,
            ']' if depth > 0 => depth -= 1,
            ']' if text[at..].starts_with("]]") => return Some(at),
            _ => {}
        }
    }
    None
}

/// Slots are evaluated away from the tree, so the names in them are noted here.
fn mention_names(checker: &mut Checker<'_>, string: Token<'_>) {
    let (text, delimiter) = (string.text(), &string.text()[..1]);
    let mut start = 0;
    while let Some(open) = text[start..].find("[[") {
        start += open + 2;
        let Some(length) = text[start..].find("]]") else { return };
        // A blank in place of the doubling keeps every offset as it is.
        let slot = text[start..][..length].replace(&delimiter.repeat(2), &format!("{delimiter} "));
        let language = Language::Expressions(checker.dialect);
        let source = Source::parse(language, &slot);
        for name in source.root().descendants().filter_map(ast::name) {
            let range = name.range() + string.range().start() + TextSize::new(start as u32);
            names::resolve(checker, name.text(), range, Access::Read);
        }
        start += length;
    }
}
