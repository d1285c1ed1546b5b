//! PaleoVu: a file is one query a line, and a query is one expression.

mod lexer;
mod operators;

use std::sync::LazyLock;

use super::Identity;
use crate::grammar::{Grammar, never};
use crate::{OperatorTable, worksheet};

pub(super) static IDENTITY: Identity = Identity {
    id: "paleovu",
    name: "PaleoVu",
    extensions: &["pvq"],
    language_ids: &["paleovu"],
    encoding: crate::LegacyEncoding::WINDOWS,
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operators: LazyLock::new(|| OperatorTable::new(operators::LEVELS, &[])),
    lex: lexer::lex,
    ignores_case: true,
    line_based: true,
    has_sections: false,
    has_macros: false,
    longest_line: None,
    joins_lines: never,
    changes_code: |_| false,
    reserved: &["NOT", "AND", "OR"],
    contextual: &[],
    lists: &[&worksheet::EXPRESSIONS],
    operand: |p| p.common_operand(),
    suffix: |_, _| false,
    worksheet_line: |p| p.expression(),
    at_routine: never,
    worksheet_type: worksheet::type_word,
};

#[cfg(test)]
mod tests;
