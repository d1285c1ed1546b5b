//! What a dialect gives the shared lexer and parser.
//!
//! Reparsing relies on four rules, which the property tests enforce:
//! - A lexer sees only the token it returns and the rest of the lines that token starts and ends on,
//!   unless it says how far it read with `Lexeme::having_seen`.
//! - A parser decision sees at most [`LOOKAHEAD`] tokens, and the rest of the last one's line.
//! - No decision depends on the text of a number, a string or a comment.
//! - A list item knows nothing of the items before it, nor of the directives before its first token.

use std::sync::LazyLock;

use crate::OperatorTable;
use crate::lexer::{Cursor, Lexeme};
use crate::parser::{Checkpoint, Parser};

pub(crate) const LOOKAHEAD: usize = 5;

pub(crate) struct Grammar {
    pub(crate) operators: LazyLock<OperatorTable>,
    /// Reads one token. Blanks, line breaks and the end of the file never reach it.
    pub(crate) lex: fn(&mut Cursor<'_>) -> Lexeme,
    pub(crate) ignores_case: bool,
    /// Whether a line break ends a statement.
    pub(crate) line_based: bool,
    /// Whether declarations stand in sections before a body, level with its heading.
    pub(crate) has_sections: bool,
    /// Whether a name may stand for text that is pasted in, so that the blanks around it count.
    pub(crate) has_macros: bool,
    /// In characters, where some compiler refuses longer lines.
    pub(crate) longest_line: Option<usize>,
    /// Whether, in the middle of an expression, the line break at hand is only layout.
    pub(crate) joins_lines: fn(&Parser<'_>) -> bool,
    /// Whether a `Directive` may bring code in or take it out, so that nothing is surely missing there.
    pub(crate) changes_code: fn(&str) -> bool,
    /// Words that are never names.
    pub(crate) reserved: &'static [&'static str],
    /// Words that mean something in some places and are names in others.
    pub(crate) contextual: &'static [&'static str],
    /// Every kind of list. The first is the file itself.
    pub(crate) lists: &'static [&'static ListRule],
    /// Parses a literal, a name or anything else an expression may start with.
    pub(crate) operand: fn(&mut Parser<'_>),
    /// Parses one call, subscript or the like onto the operand at the checkpoint, if one follows.
    pub(crate) suffix: fn(&mut Parser<'_>, Checkpoint) -> bool,
    /// Parses one line of a worksheet.
    pub(crate) worksheet_line: fn(&mut Parser<'_>),
    /// Whether a line of a worksheet starts a routine, which no expression could.
    pub(crate) at_routine: fn(&Parser<'_>) -> bool,
    /// Parses the type in a worksheet's `let NAME: TYPE`.
    pub(crate) worksheet_type: fn(&mut Parser<'_>),
}

/// How to parse one kind of list. Declare it `static`: rules are told apart by address.
pub(crate) struct ListRule {
    /// Parses one item. If it takes no token, the list skips one.
    pub(crate) item: fn(&mut Parser<'_>),
    /// Whether the token at hand closes this list, and so every list still open inside it.
    pub(crate) closes: fn(&Parser<'_>) -> bool,
    /// Whether the token at hand ends this list only when no other is open inside it.
    pub(crate) ends: fn(&Parser<'_>) -> bool,
}

pub(crate) fn never(_: &Parser<'_>) -> bool {
    false
}

impl Grammar {
    #[inline]
    pub(crate) fn same_word(&self, a: &str, b: &str) -> bool {
        if self.ignores_case { a.eq_ignore_ascii_case(b) } else { a == b }
    }

    pub(crate) fn is_reserved(&self, word: &str) -> bool {
        self.reserved.iter().any(|reserved| self.same_word(reserved, word))
    }
}
