//! Which statement a line is, and the lines that start with no keyword.

use rowan::TextRange;

use super::blocks::end_line;
use super::operands::ends_in_chain;
use super::words::statement_word;
use super::{commands, control, declarations};
use crate::SyntaxKind::{
    Arguments, Assignment, CallStatement, EndOfFile, ExpressionStatement, Malformed, Name, Newline,
    Number, String, Word,
};
use crate::parser::Parser;

/// Where a statement stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    OwnLine,
    /// After `Then`, `Do` or `Try` on the same line.
    Tail,
}

impl Place {
    /// Complains if a statement that needs a line of its own lacks one.
    pub(super) fn require_own_line(self, p: &mut Parser<'_>, opener: TextRange) {
        if self == Place::Tail {
            p.error_at(opener, "this cannot be part of a one-line statement; start a new line");
        }
    }
}

pub(super) fn line(p: &mut Parser<'_>) {
    statement(p, Place::OwnLine);
}

/// Parses a statement and whatever is left on its last line.
pub(super) fn statement(p: &mut Parser<'_>, place: Place) {
    let Some(word) = statement_word(p.text()) else {
        call_or_expression(p);
        return end_line(p);
    };
    match word {
        "If" => control::branches(p, place),
        "Select" => control::select(p, place),
        "For" => control::counted_loop(p, place),
        "ForEach" => control::iteration(p, place),
        "Do" => control::conditional_loop(p, place),
        "With" => control::with(p, place),
        "Try" => control::protected(p, place),
        "On" => control::hook(p, place),
        "Sub" | "Function" | "Struct" | "Dim" | "Local" | "Static" | "Shared" => {
            declarations::declaration(p, place);
        }
        _ => {
            commands::command(p, word, place);
            end_line(p);
        }
    }
}

/// After a name, the second token tells a procedure call from an expression.
fn call_or_expression(p: &mut Parser<'_>) {
    if !p.at_name() {
        return expression_statement(p);
    }
    let second = p.nth(1);
    let is_among = |spellings: &[&str]| spellings.iter().any(|it| p.is(second, it));
    let starts_argument = matches!(second.kind, Number | String | Malformed | Word)
        && !is_among(&["And", "Or", "Xor", "Mod"]);
    let is_alone = matches!(second.kind, Newline | EndOfFile);
    let (may_assign, is_ambiguous) =
        (is_among(&["=", "(", ".", "->"]), is_among(&["(", "+", "-", "#"]));
    if starts_argument || is_alone || is_among(&["!"]) {
        procedure_call(p);
    } else if !(may_assign && p.attempt(assignment)) {
        if is_ambiguous { either_reading(p) } else { expression_statement(p) }
    }
}

/// `Go -1` may call or subtract, and only the name's value at run time decides. The tree holds the
/// reading that the spacing suggests, unless only the other one parses.
fn either_reading(p: &mut Parser<'_>) {
    let (second, third) = (p.nth(1), p.nth(2));
    let is_spaced_like_call =
        p.nth(0).end < second.start && (p.is(second, "(") || second.end == third.start);
    let mut readings: [fn(&mut Parser<'_>); 2] = [expression_statement, procedure_call];
    if is_spaced_like_call {
        readings.reverse();
    }
    let fills_line = |reading: &fn(&mut Parser<'_>)| {
        p.attempt(|p| {
            reading(p);
            p.at_line_end()
        })
    };
    if !readings.iter().any(fills_line) {
        readings[0](p);
    }
}

/// `=` assigns only if it is the root of the line: `a = 1 Or 2` compares.
fn assignment(p: &mut Parser<'_>) -> bool {
    let start = p.checkpoint();
    p.primary();
    if !(ends_in_chain(p) && p.eat("=")) {
        return false;
    }
    p.expression_tighter_than("=");
    p.wrap(start, Assignment);
    p.at_line_end()
}

fn expression_statement(p: &mut Parser<'_>) {
    p.node(ExpressionStatement, Parser::expression);
}

fn procedure_call(p: &mut Parser<'_>) {
    p.node(CallStatement, |p| {
        p.leaf(Name);
        optional_arguments(p);
    });
}

/// Arguments without brackets, up to the end of the line.
pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(Arguments, |p| p.separated(",", Parser::expression));
}

pub(super) fn optional_arguments(p: &mut Parser<'_>) {
    if !p.at_line_end() {
        arguments(p);
    }
}
