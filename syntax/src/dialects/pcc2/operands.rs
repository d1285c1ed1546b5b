//! What operators apply to: literals, file numbers, and names with their calls and members.

use super::words::CONSTANTS;
use crate::Position;
use crate::SyntaxKind::{Call, Literal, Member, Name, Prefix, Word};
use crate::parser::{Checkpoint, Parser};

pub(super) fn operand(p: &mut Parser<'_>) {
    if p.at_any(CONSTANTS) {
        p.node(Literal, Parser::bump_keyword);
    } else if p.at("#") {
        p.node(Prefix, |p| {
            p.eat_operator(Position::Prefix);
            p.primary();
        });
    } else {
        p.common_operand();
    }
}

/// Calls and subscripts look alike, so both are `Call`s.
pub(super) fn suffix(p: &mut Parser<'_>, start: Checkpoint) -> bool {
    if !p.at_any(&["(", ".", "->"]) || !ends_in_chain(p) {
        return false;
    }
    if p.at("(") {
        p.arguments(")", Parser::expression);
        p.wrap(start, Call);
    } else {
        p.bump();
        bare_word(p, "the name of a member");
        p.wrap(start, Member);
    }
    true
}

/// Whether what was just parsed is a name with any number of suffixes. Nothing else takes one.
pub(super) fn ends_in_chain(p: &Parser<'_>) -> bool {
    matches!(p.last_kind(), Some(Name | Call | Member))
}

/// A name that is not a variable's or routine's, and so gets no node.
pub(super) fn bare_word(p: &mut Parser<'_>, what: &str) {
    if p.at_name() { p.bump_as(Word) } else { p.expected(what) }
}
