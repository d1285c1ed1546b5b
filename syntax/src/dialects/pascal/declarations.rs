//! The file, its sections and its routines.
//!
//! A program and a fragment have one grammar: a flat list of whatever either may hold. So an edit in
//! the main block reparses no routine, and it is analysis that holds a program to its order.

use super::statements::{STATEMENT_WORDS, block, label, statement, terminator};
use super::types::{TYPE_WORDS, constant, names, type_denoter, type_name, typed_names};
use crate::SyntaxKind::{
    self, Argument, Assignment, Binding, Clause, Declaration, Declarator, ExpressionStatement,
    Heading, Parameter, Parameters, Routine,
};
use crate::grammar::{ListRule, never};
use crate::parser::Parser;

pub(super) static FILE: ListRule = ListRule { item: file_item, closes: never, ends: never };
pub(super) static DECLARATIONS: ListRule =
    ListRule { item: declaration, closes: never, ends: |p| p.at("begin") || p.at("end") };

pub(super) fn at_declaration(p: &Parser<'_>) -> bool {
    p.kind() == SyntaxKind::Word && (p.at_any(&["label", "const", "type", "var"]) || at_routine(p))
}

fn at_routine(p: &Parser<'_>) -> bool {
    let word = usize::from(p.at("overlay"));
    p.nth_at(word, "procedure") || p.nth_at(word, "function")
}

fn file_item(p: &mut Parser<'_>) {
    if p.at("program") {
        p.node(Declaration, program_heading);
    } else if at_declaration(p) {
        declaration(p);
    } else if p.at("begin") {
        block(p);
        if p.at(".") { p.node(Clause, program_end) } else { terminator(p) }
    } else if p.at("end") {
        p.error("this `end` has no `begin`");
        p.leaf(SyntaxKind::Error);
        if p.at(".") { p.node(Clause, program_end) } else { _ = p.eat(";") }
    } else if let Some(declarator) = continued_section(p) {
        p.node(Declaration, |p| {
            p.node(Declarator, declarator);
            semicolon(p);
        });
    } else if p.at_any(STATEMENT_WORDS) || p.at_any(&["inline", ";"]) || p.nth_at(1, ":") {
        statement(p);
        terminator(p);
    } else {
        assignment_or_expression(p);
    }
}

/// An include file may go on with a section that its includer began. `a = 1` stays a comparison.
fn continued_section(p: &Parser<'_>) -> Option<fn(&mut Parser<'_>)> {
    let any_at = |n: usize, words: &[&str]| words.iter().any(|it| p.nth_at(n, it));
    match p.nth(1).text {
        _ if !p.at_name() => None,
        "," => Some(variable),
        ":" if any_at(2, STATEMENT_WORDS) || (p.is_name(p.nth(2)) && any_at(3, &[":=", "("])) => {
            None
        }
        ":" if p.nth_at(3, "=") => Some(constant_definition),
        ":" => Some(variable),
        "=" if any_at(2, TYPE_WORDS)
            || p.nth_at(2, "^")
            || p.nth_at(2, "string")
            || p.nth_at(3, "..") =>
        {
            Some(type_definition)
        }
        "=" if (p.nth_at(2, "(") && p.nth_at(4, ","))
            || (p.nth_at(2, "-") && p.nth_at(4, "..")) =>
        {
            Some(type_definition)
        }
        _ => None,
    }
}

/// A bare expression needs no `;` at the end of its line.
fn assignment_or_expression(p: &mut Parser<'_>) {
    let start = p.checkpoint();
    p.expression();
    let assigns = p.eat(":=");
    if assigns {
        p.expression();
    }
    p.wrap(start, if assigns { Assignment } else { ExpressionStatement });
    if assigns || p.at(";") || !p.on_new_line() {
        terminator(p);
    }
}

/// The name and the parameters mean nothing, and ALICE may leave the name out.
fn program_heading(p: &mut Parser<'_>) {
    p.bump_keyword();
    if p.at_name() {
        p.bump();
    }
    if p.at("(") {
        p.bracketed(Clause, ")", |p| {
            p.separated(",", |p| if p.at_name() { p.bump() } else { p.expected("a name") })
        });
    }
    semicolon(p);
}

fn program_end(p: &mut Parser<'_>) {
    p.bump();
    p.bump_bytes(p.rest().len(), SyntaxKind::Raw);
}

fn declaration(p: &mut Parser<'_>) {
    let section = |p: &mut Parser<'_>, after_name: &[&str], declarator: fn(&mut Parser<'_>)| {
        p.node(Declaration, |p| {
            p.bump_keyword();
            // An include may hold all of the section.
            if p.at_name() || !p.after_directive() {
                declarators(p, after_name, declarator);
            }
        });
    };
    match () {
        _ if at_routine(p) => p.node(Routine, routine),
        _ if p.at("label") => section(p, &[], |p| p.separated(",", |p| label(p, Binding))),
        _ if p.at("const") => section(p, &["=", ":"], constant_definition),
        _ if p.at("type") => section(p, &["="], type_definition),
        _ if p.at("var") => section(p, &[",", ":"], variable),
        _ => {
            p.expected("a declaration or `begin`");
            p.skip_until(at_anchor);
        }
    }
}

/// One or more. At the top of a fragment a statement may follow, so there the token after a name
/// must be one of `after_name`.
fn declarators(p: &mut Parser<'_>, after_name: &[&str], declarator: fn(&mut Parser<'_>)) {
    let may_end_early = !p.inside(&DECLARATIONS);
    loop {
        let start = p.range();
        p.node(Declarator, declarator);
        semicolon(p);
        let fits = |p: &Parser<'_>| !may_end_early || after_name.iter().any(|it| p.nth_at(1, it));
        if p.range() == start || after_name.is_empty() || !p.at_name() || at_routine(p) || !fits(p)
        {
            return;
        }
    }
}

fn at_anchor(p: &Parser<'_>) -> bool {
    at_declaration(p) || p.at_any(&["begin", "end"])
}

fn semicolon(p: &mut Parser<'_>) {
    if !p.expect(";") {
        let starts_line = |p: &Parser<'_>| p.on_new_line() && p.at_name();
        p.skip_until(|p| p.at_any(&[";", "begin"]) || at_declaration(p) || starts_line(p));
        p.eat(";");
    }
}

fn constant_definition(p: &mut Parser<'_>) {
    p.name(Binding);
    let is_typed = p.eat(":");
    if is_typed {
        type_denoter(p);
    }
    if p.expect("=") {
        if is_typed { initial_value(p) } else { constant(p) }
    }
}

/// `(a, b)` for an array and `(f: a; g: b)` for a record.
fn initial_value(p: &mut Parser<'_>) {
    if !p.at("(") {
        return constant(p);
    }
    let field = |p: &mut Parser<'_>| {
        p.bump();
        p.bump();
        initial_value(p);
    };
    p.bracketed(Clause, ")", |p| {
        while !p.at(")") {
            if p.at_name() && p.nth_at(1, ":") {
                p.node(Argument, field)
            } else {
                initial_value(p)
            }
            if !p.eat_any(&[",", ";"]) {
                break;
            }
        }
    });
}

fn type_definition(p: &mut Parser<'_>) {
    if p.name(Binding) && p.expect("=") {
        type_denoter(p);
    }
}

fn variable(p: &mut Parser<'_>) {
    typed_names(p);
    if p.at("absolute") {
        p.node(Clause, |p| {
            p.bump_keyword();
            p.separated(":", Parser::expression);
        });
    }
}

fn routine(p: &mut Parser<'_>) {
    let opener = p.range();
    let mut has_body = true;
    p.node(Heading, |p| {
        p.eat("overlay");
        signature(p);
        semicolon(p);
        if p.at_any(&["forward", "external", "extern"]) {
            has_body = false;
            p.bump_keyword();
            while !p.at(";") && !p.at_end() && !at_anchor(p) {
                p.bump();
            }
        }
    });
    if has_body {
        p.list(&DECLARATIONS);
        if p.at("begin") {
            block(p);
        } else {
            p.unclosed(opener, "begin");
            p.eat("end");
        }
    }
    p.expect(";");
}

fn signature(p: &mut Parser<'_>) {
    let is_function = p.at("function");
    p.bump_keyword();
    p.name(Binding);
    let has_parameters = p.at("(");
    if has_parameters {
        p.bracketed(Parameters, ")", |p| p.separated(";", |p| p.node(Parameter, parameter)));
    }
    // The body of a forward function repeats only the name.
    if is_function && (has_parameters || p.at(":")) && p.expect(":") {
        type_name(p);
    }
}

fn parameter(p: &mut Parser<'_>) {
    if p.at_any(&["procedure", "function"]) {
        signature(p);
    } else if p.eat("var") {
        names(p);
        if p.eat(":") {
            type_denoter(p);
        }
    } else {
        typed_names(p);
    }
}
