//! Statements made of a verb and clauses, such as `open file f: name 'x', access output`.
//!
//! The vendor's clause words are an open list, so clauses are read by shape: words first, then
//! whatever expressions are plainly there.

use super::lines::{
    at_statement_end, comma, comma_separated, is_any, is_bare_word, is_plain_operand, rest_of_line,
};
use crate::SyntaxKind::{Binding, Clause, Command, Name, Word};
use crate::parser::Parser;

#[rustfmt::skip]
pub(super) const CLAUSE_VERBS: &[&str] = &[
    "ask", "set", "close", "add", "delete", "reset", "copy", "move", "rename", "lock", "unlock",
    "start", "clear", "randomize", "debug", "trace", "stats", "show", "list",
];

/// Clause words that take several values, with how many.
const MULTIPLE: &[(&str, usize)] = &[("at", 2), ("mid", 2), ("between", 2), ("area", 4)];

/// What a word that stands alone in a clause is.
#[derive(Clone, Copy, PartialEq)]
enum LoneWord {
    Keyword,
    Variable,
}

pub(super) fn with_clauses(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump_keyword();
        clauses(p);
    });
}

/// Its verb stays a plain word, which is how analysis knows it.
pub(super) fn unknown(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump();
        clauses(p);
    });
}

pub(super) fn open(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump_keyword();
        p.node(Clause, |p| {
            let has_object = is_plain_operand(p, p.nth(1));
            if has_object && p.eat_any(&["table", "structure"]) {
                p.name(Binding);
            } else {
                if has_object && p.at_name() {
                    p.bump_keyword();
                }
                p.eat("#");
                p.primary();
            }
        });
        clauses(p);
    });
}

pub(super) fn input(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.eat_any(&["line", "key"]);
        p.expect("input");
        clauses_to_colon(p, LoneWord::Variable);
        if p.eat(":") {
            comma_separated(p, Parser::primary);
        }
    });
}

pub(super) fn print(p: &mut Parser<'_>) {
    if is_any(p, p.nth(1), &["cluster", "array", "enum"]) && p.is_name(p.nth(2)) {
        return with_clauses(p);
    }
    p.node(Command, |p| {
        p.bump_keyword();
        let has_option = p.at_any(&["at", "using"]) && is_plain_operand(p, p.nth(1));
        if p.at("#") || has_option || has_colon(p) {
            clauses_to_colon(p, LoneWord::Keyword);
            p.eat(":");
        }
        // A separator at the end of the line only holds the cursor: the statement ends there.
        loop {
            if !at_statement_end(p) && !p.at_any(&[";", ","]) {
                p.expression();
            }
            if !p.eat_any(&[";", ","]) {
                break;
            }
        }
    });
}

/// `verb [words :] values`
pub(super) fn with_values(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump_keyword();
        if has_colon(p) {
            clauses_to_colon(p, LoneWord::Keyword);
            p.eat(":");
        }
        while !at_statement_end(p) {
            p.expression();
            if !(comma(p) || p.eat(";")) {
                break;
            }
        }
    });
}

pub(super) fn sort(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump_keyword();
        while p.eat_any(&["ascending", "descending", "nocase"]) {}
        if p.eat("by") { comma_separated(p, Parser::expression) } else { clauses(p) }
    });
}

pub(super) fn library_call(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        p.bump_keyword();
        if p.at_name() {
            p.leaf(Name)
        } else {
            p.common_operand()
        }
        if p.at("(") {
            p.arguments(")", |p| {
                p.expression();
                if p.eat("by") && p.at_name() {
                    p.bump_keyword();
                }
            });
        }
    });
}

/// Whether a colon outside brackets comes before the statement's end on this line.
fn has_colon(p: &Parser<'_>) -> bool {
    let mut depth = 0_i32;
    rest_of_line(p).take_while(|&token| !is_any(p, token, &["else", "elseif"])).any(|token| {
        depth +=
            i32::from(is_any(p, token, &["(", "["])) - i32::from(is_any(p, token, &[")", "]"]));
        depth == 0 && p.is(token, ":")
    })
}

pub(super) fn clauses(p: &mut Parser<'_>) {
    clauses_to_colon(p, LoneWord::Keyword);
    while p.eat(":") {
        clauses_to_colon(p, LoneWord::Keyword);
    }
}

fn clauses_to_colon(p: &mut Parser<'_>, lone: LoneWord) {
    while !at_statement_end(p) && !p.at(":") {
        if !comma(p) {
            p.node(Clause, |p| clause(p, lone));
        }
    }
}

/// Takes at least one token.
fn clause(p: &mut Parser<'_>, lone: LoneWord) {
    let mut values = 1;
    let mut is_first = true;
    while at_clause_word(p, is_first, lone) {
        values = MULTIPLE.iter().find(|(word, _)| p.at(word)).map_or(1, |&(_, count)| count);
        let takes_word = p.at("field") || (p.at("access") && is_bare_word(p, p.nth(1)));
        p.bump_keyword();
        if takes_word && p.kind() == Word && !at_statement_end(p) {
            return p.bump();
        }
        is_first = false;
    }
    if at_clause_end(p) {
        return;
    }
    if !at_value(p) {
        return p.bump_keyword();
    }
    p.eat("#");
    p.expression();
    while p.eat("to") || (values > 1 && comma(p)) {
        p.expression();
        values = values.saturating_sub(1);
    }
}

fn at_clause_end(p: &Parser<'_>) -> bool {
    at_statement_end(p) || p.at_any(&[",", ":"])
}

fn at_value(p: &Parser<'_>) -> bool {
    is_plain_operand(p, p.nth(0)) || p.at_any(&["(", "[", "-", "+", "->", "not", "if"])
}

fn at_clause_word(p: &Parser<'_>, is_first: bool, lone: LoneWord) -> bool {
    let (word, next) = (p.nth(0), p.nth(1));
    let is_glued = word.end == next.start && is_any(p, next, &["(", "[", "->", "."]);
    let leads = match lone {
        LoneWord::Keyword => is_first,
        LoneWord::Variable => is_first && (p.at("erase") || p.is(next, "(")),
    };
    is_bare_word(p, word)
        && !is_glued
        && (leads || is_plain_operand(p, next) || p.at_any(&["on", "off", "read"]))
}
