//! `Option`: its arguments, and the declarations that it permits.

use fixity_syntax::{Node, SyntaxKind, Token};

use super::literals;
use crate::Code;
use crate::checker::Checker;
use crate::value::Value;

pub(super) const LOCAL_SUBS: &str = "LocalSubs";
pub(super) const LOCAL_TYPES: &str = "LocalTypes";

/// In lower case and without hyphens.
#[rustfmt::skip]
const ENCODINGS: &[&str] = &[
    "utf8", "latin1", "iso88591", "ansi", "latin2", "iso88592", "koi8r", "pcc1",
    "cp1250", "cp1251", "cp1252", "windows1250", "windows1251", "windows1252",
    "cp437", "cp850", "cp852", "cp866", "ibm437", "ibm850", "ibm852", "ibm866",
];

/// Each option's name, and its argument if it has one.
fn options(command: Node<'_>) -> impl Iterator<Item = (Token<'_>, Option<Node<'_>>)> {
    command.children_of(SyntaxKind::Clause).filter_map(|clause| {
        let argument = clause.child(SyntaxKind::Arguments).and_then(|it| it.expressions().next());
        Some((clause.tokens().next()?, argument))
    })
}

fn marker(option: &str) -> String {
    format!("option {}", option.to_ascii_lowercase())
}

/// An option counts for its whole routine or file, which errs on the side of silence.
pub(super) fn declare(checker: &mut Checker<'_>, command: Node<'_>) {
    for (name, argument) in options(command) {
        if argument.and_then(signed_integer) != Some(0) {
            checker.mark(&marker(name.text()));
        }
    }
}

/// A routine's heading or a structure may name a lifetime only under an option.
pub(super) fn check_lifetime(checker: &mut Checker<'_>, declaration: Node<'_>, option: &str) {
    let is_lifetime =
        |token: &Token<'_>| ["Local", "Static", "Shared"].iter().any(|it| token.is(it));
    if let Some(word) = declaration.tokens().next().filter(is_lifetime)
        && !checker.is_marked(&marker(option))
    {
        let message = format!("`{}` works here only after `Option {option}`", word.text());
        checker.complain(Code::Syntax, word.range(), message);
    }
}

pub(super) fn check(checker: &mut Checker<'_>, command: Node<'_>) {
    for (name, argument) in options(command) {
        let is_within = |least, most| {
            argument.is_none_or(|it| signed_integer(it).is_some_and(|n| least <= n && n <= most))
        };
        let wanted = match name {
            _ if name.is("Encoding") && !argument.is_some_and(is_encoding) => {
                "a string that names a known encoding, such as \"utf-8\", \"latin1\" or \"cp437\""
            }
            _ if (name.is(LOCAL_SUBS) || name.is(LOCAL_TYPES)) && !is_within(0, 1) => "0 or 1",
            _ if name.is("Optimize") && !is_within(-1, 3) => "a level from -1 to 3",
            _ => continue,
        };
        let range = argument.map_or(name.range(), Node::range);
        checker.complain(Code::Syntax, range, format!("`{}` takes {wanted}", name.text()));
    }
}

fn is_encoding(argument: Node<'_>) -> bool {
    let Some(Value::Text(name)) = literals::value_of(argument) else { return false };
    ENCODINGS.contains(&name.replace('-', "").to_ascii_lowercase().as_str())
}

fn signed_integer(argument: Node<'_>) -> Option<i128> {
    let is_signed =
        argument.kind() == SyntaxKind::Prefix && (argument.has("-") || argument.has("+"));
    let literal = if is_signed { argument.expressions().next()? } else { argument };
    let magnitude = match literals::value_of(literal)? {
        Value::Integer(integer) => integer,
        Value::Boolean(boolean) => boolean.into(),
        _ => return None,
    };
    Some(if argument.has("-") { -magnitude } else { magnitude })
}
