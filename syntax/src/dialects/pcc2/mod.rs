//! PCC2 script: one statement a line, and blocks that close with a word.

mod blocks;
mod commands;
mod control;
mod declarations;
mod encoding;
mod lexer;
mod operands;
mod operators;
mod selection;
mod statements;
#[cfg(test)]
mod tests;
mod words;

use std::sync::LazyLock;

use super::Identity;
use crate::grammar::{Grammar, never};
use crate::{OperatorTable, worksheet};

pub(super) static IDENTITY: Identity = Identity {
    id: "pcc2",
    name: "PCC2",
    extensions: &["q"],
    language_ids: &["pcc2"],
    encoding: encoding::ENCODING,
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operators: LazyLock::new(|| OperatorTable::new(operators::LEVELS, operators::OTHERS)),
    lex: lexer::lex,
    ignores_case: true,
    line_based: true,
    has_sections: false,
    has_macros: false,
    longest_line: None,
    joins_lines: never,
    changes_code: |_| false,
    reserved: words::RESERVED,
    contextual: words::CONTEXTUAL,
    lists: blocks::LISTS,
    operand: operands::operand,
    suffix: operands::suffix,
    worksheet_line: |p| p.expression(),
    at_routine: |p| p.at_any(&["Function", "Sub"]) && p.is_name(p.nth(1)),
    worksheet_type: worksheet::type_word,
};
