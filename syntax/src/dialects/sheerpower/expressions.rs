//! Operands and what may follow them.

use super::lines::{is_any, next_line};
use super::verbatim::macro_use;
use crate::Position;
use crate::SyntaxKind::{
    Argument, Arguments, Call, Collection, Conditional, Index, Member, Name, Opaque, Range, Slice,
    Word,
};
use crate::parser::{Checkpoint, Parser};

pub(super) fn operand(p: &mut Parser<'_>) {
    if p.at_name() {
        let start = p.checkpoint();
        // Only a routine has named arguments, and its name has an underscore.
        let may_be_routine = p.text().contains('_');
        p.leaf(Name);
        call(p, start, may_be_routine);
    } else if p.at("if") {
        p.node(Conditional, conditional);
    } else if p.at("[") {
        p.bracketed(Collection, "]", |p| p.separated(",", repeated_item));
    } else if p.at("->") {
        p.node(Member, member_name);
    } else if p.at("@") {
        macro_use(p);
    } else {
        p.common_operand();
    }
}

pub(super) fn suffix(p: &mut Parser<'_>, start: Checkpoint) -> bool {
    if p.at("[") {
        let mut is_slice = false;
        p.arguments("]", |p| is_slice |= subscript(p));
        p.wrap(start, if is_slice { Slice } else { Index });
    } else if p.at("->") || p.at(".") {
        let may_be_routine = p.at(".");
        member_name(p);
        p.wrap(start, Member);
        call(p, start, may_be_routine);
    } else {
        return false;
    }
    true
}

/// An item of an array: `e`, `count of e` or `count of (e, e)`.
pub(super) fn repeated_item(p: &mut Parser<'_>) {
    let start = p.checkpoint();
    p.expression();
    if p.eat("of") {
        let repeated = p.checkpoint();
        if p.at("(") {
            p.bracketed(Collection, ")", |p| p.separated(",", repeated_item));
            p.expression_after(repeated);
        } else {
            p.expression();
        }
        p.wrap(start, Argument);
    }
}

/// The bounds of an array, in either kind of brackets.
pub(super) fn bounds(p: &mut Parser<'_>) {
    let closer = if p.at("[") { "]" } else { ")" };
    p.arguments(closer, ranged_argument);
}

fn call(p: &mut Parser<'_>, start: Checkpoint, may_be_routine: bool) {
    if p.at("(") {
        p.bracketed(Arguments, ")", |p| {
            if !p.at(")") {
                p.separated(",", |p| argument(p, may_be_routine));
            }
            if p.at(":") {
                p.error("a slice takes square brackets, as in `s$[2:4]`");
            }
        });
        p.wrap(start, Call);
    }
}

fn argument(p: &mut Parser<'_>, may_be_routine: bool) {
    p.join_lines();
    let next = p.nth(1);
    // `reduce` takes a bare operator, and a table's field may have a reserved name.
    let is_bare = || {
        p.grammar().operators.find(p.text(), Position::Infix).is_some()
            || (p.kind() == Word && !p.at_name())
    };
    let is_named = p.kind() == Word && (p.is(next, ":") || (may_be_routine && p.is(next, "=")));
    if is_any(p, next, &[",", ")"]) && is_bare() {
        p.leaf(Opaque);
    } else if is_named || p.at("#") {
        p.node(Argument, |p| {
            if is_named {
                p.bump();
            }
            p.bump();
            p.expression();
        });
    } else {
        ranged_argument(p);
    }
}

fn ranged_argument(p: &mut Parser<'_>) {
    let start = p.checkpoint();
    position(p);
    if p.at_any(&["to", "step"]) {
        while p.eat_any(&["to", "step"]) {
            position(p);
        }
        p.wrap(start, Range);
    }
}

/// Returns whether it is the `first:last:step` of a slice.
fn subscript(p: &mut Parser<'_>) -> bool {
    let start = p.checkpoint();
    if !p.at(":") {
        position(p);
    }
    let is_slice = p.at(":");
    while p.eat(":") {
        if !p.at_any(&[":", "]", ","]) {
            position(p);
        }
    }
    if is_slice {
        p.wrap(start, Range);
    }
    is_slice
}

/// An expression that may start with `*`, the last position.
fn position(p: &mut Parser<'_>) {
    if p.at("*") {
        let start = p.checkpoint();
        p.leaf(Opaque);
        p.expression_after(start);
    } else {
        p.expression();
    }
}

fn member_name(p: &mut Parser<'_>) {
    p.bump();
    if p.kind() == Word { p.bump() } else { p.expected("a member's name") }
}

fn conditional(p: &mut Parser<'_>) {
    p.bump_keyword();
    loop {
        p.expression();
        if !p.expect("then") {
            return;
        }
        p.expression();
        if p.in_brackets() && is_any(p, next_line(p)[0], &["elseif", "else"]) {
            p.skip_line_breaks();
        }
        if !p.eat("elseif") {
            break;
        }
    }
    if p.expect("else") {
        p.expression();
    }
}
