//! Legato: C's expressions and statements, with strings, keyed arrays and a preprocessor.

mod declarations;
mod directives;
mod expressions;
mod lexer;
mod operators;
mod recovery;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::Identity;
use crate::OperatorTable;
use crate::grammar::{Grammar, never};

pub(super) static IDENTITY: Identity = Identity {
    id: "legato",
    name: "Legato",
    extensions: &["ls", "ms"],
    language_ids: &["legato"],
    encoding: crate::LegacyEncoding::WINDOWS,
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operators: LazyLock::new(|| OperatorTable::new(operators::LEVELS, &[])),
    lex: lexer::lex,
    ignores_case: false,
    line_based: false,
    has_sections: false,
    has_macros: true,
    longest_line: None,
    joins_lines: never,
    changes_code: |_| false,
    reserved: RESERVED,
    contextual: declarations::AGGREGATES,
    lists: &[&statements::FILE, &statements::BLOCK, &statements::CASE],
    operand: expressions::operand,
    suffix: expressions::suffix,
    worksheet_line: |p| {
        p.expression();
        p.eat(";");
    },
    at_routine: declarations::at_function,
    worksheet_type: declarations::named_type,
};

/// The words that start statements, then the names of types.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "if", "elseif", "else", "switch", "case", "default",
    "while", "do", "for", "break", "continue", "return", "exit",

    "void", "boolean", "char", "byte", "wchar", "short", "word", "int", "dword", "long", "qword",
    "float", "string", "wstring", "handle",
];

const TYPE_NAMES: &[&str] = RESERVED.split_at(13).1;
