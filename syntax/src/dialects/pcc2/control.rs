//! Branches, loops and the other statements that hold statements. Most have two forms: a block,
//! or a single statement on the same line.

use rowan::TextRange;

use super::blocks::{CASE, DO, FOR, IF, ON, TRY, WITH, body, close, end_line, take_closer};
use super::commands::hook_or_keymap;
use super::declarations::declarable_name;
use super::statements::{Place, statement};
use crate::SyntaxKind::{
    Arm, Assignment, Choices, Clause, Command, Condition, If, Loop, LoopSetup, Name, Select, Try,
    With,
};
use crate::grammar::ListRule;
use crate::parser::Parser;

const COMPARISONS: &[&str] = &["=", "<>", "<", ">", "<=", ">="];

pub(super) fn branches(p: &mut Parser<'_>, place: Place) {
    p.node(If, |p| arms(p, place, &IF, "EndIf"));
}

pub(super) fn protected(p: &mut Parser<'_>, place: Place) {
    p.node(Try, |p| arms(p, place, &TRY, "EndTry"));
}

/// The arms of an `If` or a `Try`. Only the block form has more than one.
fn arms(p: &mut Parser<'_>, place: Place, rule: &'static ListRule, closer: &str) {
    let (opener, has_conditions) = (p.range(), p.at("If"));
    let mut is_block = false;
    p.node(Arm, |p| {
        p.bump_keyword();
        if has_conditions {
            guard(p);
        }
        is_block = tail_or_block(p, place, opener, rule);
    });
    if !is_block {
        return;
    }
    let mut has_default = false;
    while p.at("Else") {
        let is_default = !(has_conditions && p.nth_at(1, "If"));
        if is_default && std::mem::replace(&mut has_default, true) {
            p.error("this block already has an `Else`");
        }
        p.node(Arm, |p| {
            p.bump_keyword();
            if !is_default {
                p.bump_keyword();
                guard(p);
            }
            body(p, rule);
        });
    }
    close(p, opener, closer);
}

fn guard(p: &mut Parser<'_>) {
    p.node(Condition, Parser::expression);
    end_header(p, "Then");
}

pub(super) fn select(p: &mut Parser<'_>, place: Place) {
    let opener = p.range();
    place.require_own_line(p, opener);
    p.node(Select, |p| {
        p.bump_keyword();
        p.expect("Case");
        p.expression();
        end_line(p);
        p.skip_line_breaks();
        if !(p.at_end() || (CASE.closes)(p)) {
            p.expected("a line with `Case`");
            p.list(&CASE);
        }
        let mut has_default = false;
        while p.at("Case") {
            if has_default {
                p.error("nothing can follow `Case Else`, which matches everything");
            }
            p.node(Arm, |p| {
                p.bump_keyword();
                if p.eat("Else") {
                    has_default = true;
                } else {
                    p.node(Choices, |p| p.separated(",", choice));
                }
                body(p, &CASE);
            });
        }
        close(p, opener, "EndSelect");
    });
}

fn choice(p: &mut Parser<'_>) {
    if !p.at("Is") {
        return p.expression();
    }
    p.node(Clause, |p| {
        p.bump_keyword();
        if !p.eat_any(COMPARISONS) {
            p.expected("a comparison operator");
        }
        p.expression();
    });
}

pub(super) fn counted_loop(p: &mut Parser<'_>, place: Place) {
    let header = |p: &mut Parser<'_>| {
        p.node(Assignment, |p| {
            p.name(Name);
            if !p.eat_any(&[":=", "="]) {
                p.expected("`:=`");
            }
            p.expression();
        });
        p.expect("To");
        p.expression();
    };
    p.node(Loop, |p| headed(p, place, |p| p.node(LoopSetup, header), &FOR, "Next"));
}

pub(super) fn iteration(p: &mut Parser<'_>, place: Place) {
    let header = |p: &mut Parser<'_>| {
        p.expression();
        if p.at("As") {
            p.node(Clause, |p| {
                p.bump_keyword();
                declarable_name(p, Name);
            });
        }
    };
    p.node(Loop, |p| headed(p, place, |p| p.node(LoopSetup, header), &FOR, "Next"));
}

pub(super) fn conditional_loop(p: &mut Parser<'_>, place: Place) {
    let opener = p.range();
    place.require_own_line(p, opener);
    p.node(Loop, |p| {
        p.bump_keyword();
        loop_condition(p);
        body(p, &DO);
        if take_closer(p, opener, "Loop") {
            loop_condition(p);
            end_line(p);
        }
    });
}

fn loop_condition(p: &mut Parser<'_>) {
    if p.at_any(&["While", "Until"]) {
        p.node(Condition, |p| {
            p.bump_keyword();
            p.expression();
        });
    }
}

pub(super) fn with(p: &mut Parser<'_>, place: Place) {
    p.node(With, |p| headed(p, place, Parser::expression, &WITH, "EndWith"));
}

pub(super) fn hook(p: &mut Parser<'_>, place: Place) {
    p.node(Command, |p| headed(p, place, hook_or_keymap, &ON, "EndOn"));
}

/// The keyword at hand, `header`, `Do`, and a body in either form.
fn headed<'t>(
    p: &mut Parser<'t>,
    place: Place,
    header: impl FnOnce(&mut Parser<'t>),
    rule: &'static ListRule,
    closer: &str,
) {
    let opener = p.range();
    p.bump_keyword();
    header(p);
    end_header(p, "Do");
    if tail_or_block(p, place, opener, rule) {
        close(p, opener, closer);
    }
}

/// Takes `Then` or `Do`, which a block may leave out.
fn end_header(p: &mut Parser<'_>, word: &str) {
    if !p.at_line_end() && !p.at(word) {
        p.expected(&format!("`{word}`"));
        p.skip_until(|p| p.at_line_end() || p.at(word));
    }
    p.eat(word);
}

/// Parses the statement on the rest of the line or, if there is none, a block. Returns whether it
/// was a block, which is yet to be closed.
fn tail_or_block(
    p: &mut Parser<'_>,
    place: Place,
    opener: TextRange,
    rule: &'static ListRule,
) -> bool {
    let is_block = p.at_line_end();
    if is_block {
        place.require_own_line(p, opener);
        p.list(rule);
    } else {
        statement(p, Place::Tail);
    }
    is_block
}
