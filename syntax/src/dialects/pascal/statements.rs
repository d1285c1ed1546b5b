//! Statements, and how to get past a broken one.

use super::declarations::at_declaration;
use super::expressions::{expression, value_or_range};
use crate::SyntaxKind::{
    self, Arm, Assignment, Block, Choices, Command, Condition, ExpressionStatement, If, Jump,
    Label, Loop, LoopSetup, Name, Number, Select, With,
};
use crate::grammar::{ListRule, never};
use crate::parser::Parser;

pub(super) static STATEMENTS: ListRule = ListRule { item, closes: at_block_end, ends: never };
pub(super) static REPEATED: ListRule =
    ListRule { item, closes: |p| p.at("until") || at_block_end(p), ends: never };

pub(super) const STATEMENT_WORDS: &[&str] =
    &["begin", "if", "case", "while", "repeat", "for", "with", "goto"];

/// A declaration or the final `.` can only mean that an `end` is missing.
fn at_block_end(p: &Parser<'_>) -> bool {
    p.at("end") || (p.at(".") && p.nth(1).kind == SyntaxKind::EndOfFile) || at_declaration(p)
}

fn at_list_end(p: &Parser<'_>) -> bool {
    p.at_end() || at_block_end(p) || (p.at("until") && p.inside(&REPEATED))
}

fn item(p: &mut Parser<'_>) {
    if p.at("else") {
        p.error("this `else` has no `if`; is there a `;` before it?");
        p.leaf(SyntaxKind::Error);
    }
    statement(p);
    terminator(p);
}

pub(super) fn terminator(p: &mut Parser<'_>) {
    if !p.eat(";") && !at_list_end(p) {
        p.expected(if p.previous_kind().is_some() { "`;`" } else { "a statement" });
        skip_to(p, ";");
    }
}

/// Skips to `word` and takes it, unless the statement plainly ends first.
fn skip_to(p: &mut Parser<'_>, word: &str) -> bool {
    let starts_line = |p: &Parser<'_>| {
        p.on_new_line() && p.at_name() && [":=", "(", ";"].iter().any(|it| p.nth_at(1, it))
    };
    p.skip_until(|p| {
        p.at(word) || p.at(";") || at_list_end(p) || p.at_any(STATEMENT_WORDS) || starts_line(p)
    });
    p.eat(word)
}

fn expect_keyword(p: &mut Parser<'_>, word: &str) -> bool {
    p.expect(word) || skip_to(p, word)
}

/// A statement may be empty.
pub(super) fn statement(p: &mut Parser<'_>) {
    while (p.kind() == Number || p.at_name()) && p.nth_at(1, ":") {
        p.node(Label, |p| {
            p.leaf(Name);
            p.bump();
        });
    }
    match () {
        _ if p.at("inline") && p.nth_at(1, "(") => p.node(Command, machine_code),
        _ if p.at_name() => assignment_or_call(p),
        _ if p.at("begin") => block(p),
        _ if p.at("if") => p.node(If, if_statement),
        _ if p.at("case") => p.node(Select, case_statement),
        _ if p.at("while") => p.node(Loop, |p| headed_by(p, |p| p.node(Condition, expression))),
        _ if p.at("for") => p.node(Loop, |p| headed_by(p, |p| p.node(LoopSetup, counter))),
        _ if p.at("with") => p.node(With, |p| headed_by(p, |p| p.separated(",", Parser::primary))),
        _ if p.at("repeat") => p.node(Loop, repeat_statement),
        _ if p.at("goto") => p.node(Jump, |p| {
            p.bump_keyword();
            label(p, Name);
        }),
        _ => {}
    }
}

pub(super) fn label(p: &mut Parser<'_>, kind: SyntaxKind) {
    if p.kind() == Number || p.at_name() { p.leaf(kind) } else { p.expected("a label") }
}

pub(super) fn block(p: &mut Parser<'_>) {
    p.node(Block, |p| {
        let opener = p.range();
        p.bump_keyword();
        p.list(&STATEMENTS);
        if !p.eat("end") {
            p.unclosed(opener, "end");
        }
    });
}

fn assignment_or_call(p: &mut Parser<'_>) {
    let start = p.checkpoint();
    p.primary();
    if p.at("=") {
        p.error("`=` compares; write `:=` to assign");
    } else if !matches!(p.last_kind(), Some(Name | SyntaxKind::Call)) && !p.at(":=") {
        p.expected("`:=`");
    }
    let assigns = p.eat_any(&[":=", "="]);
    if assigns {
        expression(p);
    }
    p.wrap(start, if assigns { Assignment } else { ExpressionStatement });
}

fn machine_code(p: &mut Parser<'_>) {
    p.bump_keyword();
    let mut open = 0;
    while !(p.at(";") || at_list_end(p) || (p.at(")") && open == 1)) {
        open += i32::from(p.at("(")) - i32::from(p.at(")"));
        p.bump();
    }
    p.expect(")");
}

/// An `else if` is one more arm, so that a long chain does not nest.
fn if_statement(p: &mut Parser<'_>) {
    while p.eat("if") {
        p.node(Arm, |p| {
            p.node(Condition, expression);
            if expect_keyword(p, "then") || p.at("begin") {
                statement(p);
            }
        });
        if !p.eat("else") {
            return;
        }
    }
    p.node(Arm, statement);
}

fn case_statement(p: &mut Parser<'_>) {
    let opener = p.range();
    p.bump_keyword();
    expression(p);
    if !expect_keyword(p, "of") {
        return;
    }
    while !at_list_end(p) {
        let start = p.range();
        if p.at("else") || (p.at("otherwise") && !p.nth_at(1, ":") && !p.nth_at(1, ",")) {
            p.node(Arm, |p| {
                p.bump_keyword();
                p.list(&STATEMENTS);
            });
        } else if !p.eat(";") {
            p.node(Arm, case_arm);
        }
        if p.range() == start {
            p.leaf(SyntaxKind::Error);
        }
    }
    if !p.eat("end") {
        p.unclosed(opener, "end");
    }
}

fn case_arm(p: &mut Parser<'_>) {
    p.node(Choices, |p| p.separated(",", value_or_range));
    expect_keyword(p, ":");
    statement(p);
    if !p.at_any(&["else", "otherwise"]) {
        terminator(p);
    }
}

/// A keyword, what `head` takes, `do` and a statement.
fn headed_by(p: &mut Parser<'_>, head: impl FnOnce(&mut Parser<'_>)) {
    p.bump_keyword();
    head(p);
    if expect_keyword(p, "do") || p.at("begin") {
        statement(p);
    }
}

fn counter(p: &mut Parser<'_>) {
    p.node(Assignment, |p| {
        if p.name(Name) && p.expect(":=") {
            expression(p);
        }
    });
    if p.eat_any(&["to", "downto"]) { expression(p) } else { p.expected("`to` or `downto`") }
}

fn repeat_statement(p: &mut Parser<'_>) {
    let opener = p.range();
    p.bump_keyword();
    p.list(&REPEATED);
    if !p.at("until") {
        return p.unclosed(opener, "until");
    }
    p.node(Condition, |p| {
        p.bump_keyword();
        expression(p);
    });
}
