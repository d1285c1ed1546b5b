//! Sheerpower: a line-oriented BASIC that reserves almost nothing.
//!
//! Two generations of the language are in use, and the grammar accepts the union of both.

mod blocks;
mod commands;
mod declarations;
mod expressions;
mod lexer;
mod lines;
mod operators;
mod statements;
#[cfg(test)]
mod tests;
mod verbatim;

use std::sync::LazyLock;

use super::Identity;
use crate::grammar::Grammar;
use crate::{OperatorTable, worksheet};

pub(super) static IDENTITY: Identity = Identity {
    id: "sheerpower",
    name: "Sheerpower",
    extensions: &["spsrc", "spinc"],
    language_ids: &["sheerpower", "sheerpower-basic"],
    encoding: crate::LegacyEncoding::WINDOWS,
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operators: LazyLock::new(|| OperatorTable::new(operators::LEVELS, operators::STATEMENTS)),
    lex: lexer::lex,
    ignores_case: true,
    line_based: true,
    has_sections: false,
    has_macros: false,
    longest_line: None,
    joins_lines: lines::expression_continues,
    changes_code: |_| false,
    reserved: RESERVED,
    contextual: CONTEXTUAL,
    lists: blocks::LISTS,
    operand: expressions::operand,
    suffix: expressions::suffix,
    worksheet_line: statements::worksheet_line,
    at_routine: declarations::at_routine,
    worksheet_type: worksheet::type_word,
};

const RESERVED: &[&str] =
    &["not", "and", "or", "xor", "imp", "eqv", "if", "then", "else", "elseif", "to", "step"];

#[rustfmt::skip]
const CONTEXTUAL: &[&str] = &[
    "abort", "access", "add", "all", "area", "array", "ascending", "ask", "assert", "at",
    "attributes", "balanced", "between", "blueprint", "boolean", "break", "by", "call", "cancel",
    "case", "cause", "chart", "clear", "close", "cluster", "collect", "const", "continue", "copy",
    "cset", "debug", "declare", "default", "delay", "delete", "descending", "dialogbox", "dim",
    "dispatch", "do", "dump", "dynamic", "each", "elapsed", "end", "endif", "enum", "eof", "erase", "error",
    "exception", "exclude", "execute", "exit", "extends", "extract", "field", "file", "fill",
    "for", "format", "freezable", "freeze", "from", "function", "gosub", "goto", "guard", "halt",
    "handler", "id", "in", "include", "input", "integer", "into", "is", "iterate", "key", "kill",
    "length", "let", "library", "line", "list", "local", "lock", "loop", "lset", "macro", "match",
    "maximize", "media", "menu", "message", "mid", "minimize", "module", "move", "name", "named",
    "next", "nocase", "nodump", "notrim", "of", "off", "on", "once", "open", "option", "output",
    "partial", "pass", "permafreeze", "piece", "position", "prefix", "prepends", "print",
    "private", "program", "prompt", "randomize", "real", "recursive", "redim", "reextract",
    "rename", "repeat", "reset", "resume", "retry", "return", "returning", "routine", "rset",
    "scoped", "screen", "select", "set", "show", "sort", "sorted", "start", "static", "stats",
    "stop", "string", "structure", "system", "table", "timeout", "timer", "trace", "type",
    "unfreeze", "unlock", "unoptimized", "until", "use", "using", "valid", "view", "when", "while",
    "window", "with", "yield",
];
