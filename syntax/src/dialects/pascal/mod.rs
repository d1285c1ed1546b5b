//! One grammar for the family: ALICE, ISO 7185, Turbo Pascal, Free Pascal and Delphi. It is analysis
//! that tells which of them a file is in. The later ones' words are keywords only where no name could stand.

mod comments;
pub(crate) mod conditionals;
mod declarations;
mod expressions;
mod lexer;
mod members;
mod operators;
mod routines;
mod statements;
#[cfg(test)]
mod tests;
mod types;
mod units;
mod words;

use std::sync::LazyLock;

use super::Identity;
use crate::OperatorTable;
use crate::grammar::{Grammar, never};

pub(super) static IDENTITY: Identity = Identity {
    id: "pascal",
    name: "ALICE Pascal",
    extensions: &["pas", "inc", "p"],
    language_ids: &["alice-pascal", "pascal"],
    encoding: crate::LegacyEncoding::always(crate::CodePage::Dos437),
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operators: LazyLock::new(|| OperatorTable::new(operators::LEVELS, &[])),
    lex: lexer::lex,
    ignores_case: true,
    line_based: false,
    has_sections: true,
    has_macros: false,
    // Turbo Pascal 4 to 7.
    longest_line: Some(126),
    joins_lines: never,
    changes_code: conditionals::changes_code,
    // `nil` is missing: it is a predeclared constant to everything but a declaration.
    reserved: &[
        "and",
        "array",
        "begin",
        "case",
        "const",
        "div",
        "do",
        "downto",
        "else",
        "end",
        "file",
        "for",
        "function",
        "goto",
        "if",
        "in",
        "label",
        "mod",
        "not",
        "of",
        "or",
        "packed",
        "procedure",
        "program",
        "record",
        "repeat",
        "set",
        "then",
        "to",
        "type",
        "until",
        "var",
        "while",
        "with",
    ],
    // ALICE reserves these, but ISO programs use them as names.
    contextual: &[
        "absolute",
        "external",
        "forward",
        "inline",
        "otherwise",
        "overlay",
        "shl",
        "shr",
        "string",
        "xor",
    ],
    lists: &[
        &declarations::FILE,
        &declarations::DECLARATIONS,
        &statements::STATEMENTS,
        &statements::REPEATED,
        &statements::PROTECTED,
        &units::INTERFACE,
        &units::IMPLEMENTATION,
        &statements::INITIALIZATION,
    ],
    operand: expressions::operand,
    suffix: expressions::suffix,
    worksheet_line: |p| p.expression(),
    at_routine: |p| p.at_any(&["function", "procedure"]),
    worksheet_type: types::type_denoter,
};
