//! The kinds of block, and the words that close each.

use rowan::TextRange;

use super::declarations::{cannot_be_field, field_line};
use super::statements::line;
use crate::grammar::{ListRule, never};
use crate::parser::Parser;

const fn lines_until(closes: fn(&Parser<'_>) -> bool) -> ListRule {
    ListRule { item: line, closes, ends: never }
}

static FILE: ListRule = lines_until(never);
pub(super) static IF: ListRule = lines_until(|p| p.at("Else") || at_closer(p, "EndIf"));
pub(super) static TRY: ListRule = lines_until(|p| p.at("Else") || at_closer(p, "EndTry"));
pub(super) static CASE: ListRule = lines_until(|p| p.at("Case") || at_closer(p, "EndSelect"));
pub(super) static FOR: ListRule = lines_until(|p| p.at("Next"));
pub(super) static DO: ListRule = lines_until(|p| p.at("Loop"));
pub(super) static WITH: ListRule = lines_until(|p| at_closer(p, "EndWith"));
pub(super) static ON: ListRule = lines_until(|p| at_closer(p, "EndOn"));
// A routine also stops at the other kind's closer, so that mixing them up is one mistake.
pub(super) static SUB: ListRule =
    ListRule { ends: |p| at_closer(p, "EndFunction"), ..lines_until(|p| at_closer(p, "EndSub")) };
pub(super) static FUNCTION: ListRule =
    ListRule { ends: |p| at_closer(p, "EndSub"), ..lines_until(|p| at_closer(p, "EndFunction")) };
pub(super) static FIELDS: ListRule =
    ListRule { item: field_line, closes: |p| at_closer(p, "EndStruct"), ends: cannot_be_field };

pub(super) const LISTS: &[&ListRule] =
    &[&FILE, &IF, &TRY, &CASE, &FOR, &DO, &WITH, &ON, &SUB, &FUNCTION, &FIELDS];

/// Other BASICs write `End If`. That is an error here, but it still closes the block.
pub(super) fn at_closer(p: &Parser<'_>, closer: &str) -> bool {
    p.at(closer) || (p.at("End") && closer.strip_prefix("End").is_some_and(|it| p.nth_at(1, it)))
}

/// Takes the word that closes the block begun at `opener`, or complains that it is missing.
pub(super) fn take_closer(p: &mut Parser<'_>, opener: TextRange, closer: &str) -> bool {
    let found = at_closer(p, closer);
    if !found {
        p.unclosed(opener, closer);
    } else if !p.eat(closer) {
        p.error(format!("write `{closer}` as one word"));
        p.bump_keyword();
        p.bump_keyword();
    }
    found
}

/// The closing word, on a line of its own.
pub(super) fn close(p: &mut Parser<'_>, opener: TextRange, closer: &str) {
    if take_closer(p, opener, closer) {
        end_line(p);
    }
}

/// The end of the opening line, and the lines after it up to a closing word.
pub(super) fn body(p: &mut Parser<'_>, rule: &'static ListRule) {
    end_line(p);
    p.list(rule);
}

pub(super) fn end_line(p: &mut Parser<'_>) {
    p.expect_line_end("the end of the line");
}
