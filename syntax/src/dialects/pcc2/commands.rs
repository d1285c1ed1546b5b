//! The one-line statements that start with a keyword.

use std::ops::RangeInclusive;

use super::declarations::dimensions;
use super::operands::bare_word;
use super::selection::selection;
use super::statements::{Place, arguments, optional_arguments};
use crate::SyntaxKind::{
    Arguments, Binding, CallStatement, Clause, Command, Declaration, Include, Jump, Name,
};
use crate::parser::Parser;

/// `word` is the keyword at hand, as the manual spells it.
pub(super) fn command<'t>(p: &mut Parser<'t>, word: &str, place: Place) {
    let (kind, rest): (_, fn(&mut Parser<'t>)) = match word {
        "Break" | "Continue" | "End" => (Jump, |_| {}),
        "Return" | "Abort" => (Jump, optional_expression),
        "Load" | "TryLoad" => (Include, Parser::expression),
        "Call" => (CallStatement, call),
        "CreateShipProperty" | "CreatePlanetProperty" => (Declaration, properties),
        "Stop" => (Command, |_| {}),
        "Print" => (Command, optional_arguments),
        "Eval" => (Command, arguments),
        "ReDim" => (Command, |p| p.separated(",", resizing)),
        "RunHook" | "UseKeymap" => (Command, hook_or_keymap),
        "CreateKeymap" => (Command, |p| p.separated(",", new_keymap)),
        "Bind" => (Command, bind),
        "Open" => (Command, open),
        "Input" => (Command, |p| counted_arguments(p, 2..=3)),
        "Get" => (Command, |p| counted_arguments(p, 3..=3)),
        "SetByte" | "SetWord" | "SetLong" => (Command, |p| counted_arguments(p, 3..=usize::MAX)),
        "SetStr" => (Command, |p| counted_arguments(p, 4..=4)),
        "SelectionExec" => (Command, selection),
        "Option" => {
            place.require_own_line(p, p.range());
            (Command, |p| p.separated(",", option))
        }
        _ => return misplaced(p, word),
    };
    p.node(kind, |p| {
        p.bump_keyword();
        rest(p);
    });
}

fn misplaced(p: &mut Parser<'_>, word: &str) {
    let opener = match word {
        "Else" => Some("If` or `Try"),
        "Case" => Some("Select"),
        "Next" => Some("For` or `ForEach"),
        "Loop" => Some("Do"),
        _ => word.strip_prefix("End"),
    };
    p.error(match opener {
        Some(opener) => format!("this `{word}` belongs to no `{opener}` block"),
        None if word == "Restart" => "`Restart` works only in auto tasks".into(),
        None => format!("`{word}` cannot start a statement; write `Do {word}`"),
    });
    p.skip_until(Parser::at_line_end);
}

fn optional_expression(p: &mut Parser<'_>) {
    if !p.at_line_end() {
        p.expression();
    }
}

/// The callee is a whole expression, so `Call f -1` subtracts.
fn call(p: &mut Parser<'_>) {
    p.expression();
    p.eat(",");
    optional_arguments(p);
}

fn properties(p: &mut Parser<'_>) {
    p.separated(",", |p| _ = p.name(Binding));
}

fn counted_arguments(p: &mut Parser<'_>, allowed: RangeInclusive<usize>) {
    p.node(Arguments, |p| {
        let mut count = 1;
        p.expression();
        while count < *allowed.end() && p.eat(",") {
            count += 1;
            p.expression();
        }
        if count < *allowed.start() {
            p.expected("`,` and another argument");
        }
    });
}

fn resizing(p: &mut Parser<'_>) {
    p.node(Clause, |p| {
        p.name(Name);
        if p.at("(") { dimensions(p) } else { p.expected("`(`") }
    });
}

/// Hooks and keymaps have namespaces of their own, in which keywords are names too.
pub(super) fn hook_or_keymap(p: &mut Parser<'_>) {
    if !(p.at("ByName") && p.nth_at(1, "(")) {
        return bare_word(p, "a name");
    }
    p.node(Clause, |p| {
        p.bump_keyword();
        p.bracketed(Arguments, ")", Parser::expression);
    });
}

/// A keymap, and those it inherits from.
fn new_keymap(p: &mut Parser<'_>) {
    hook_or_keymap(p);
    if p.at("(") {
        p.bracketed(Clause, ")", |p| {
            if !p.at(")") {
                p.separated(",", hook_or_keymap);
            }
        });
    }
}

fn bind(p: &mut Parser<'_>) {
    hook_or_keymap(p);
    p.separated(",", |p| {
        p.node(Clause, |p| {
            p.expression_tighter_than(":=");
            p.expect(":=");
            p.expression_tighter_than(":=");
        });
    });
}

/// The mode and the file number may come in either order.
fn open(p: &mut Parser<'_>) {
    let mode = |p: &mut Parser<'_>| {
        if p.expect("For") && !p.eat_any(&["Input", "Output", "Random", "Append"]) {
            p.expected("`Input`, `Output`, `Random` or `Append`");
        }
    };
    p.expression();
    if p.eat("As") {
        p.expression();
        mode(p);
    } else {
        mode(p);
        p.expect("As");
        p.expression();
    }
}

/// An unknown option is ignored, with whatever stands in its brackets.
fn option(p: &mut Parser<'_>) {
    p.node(Clause, |p| {
        let is_known = p.at_any(&["Encoding", "LocalSubs", "LocalTypes", "Optimize"]);
        bare_word(p, "the name of an option");
        match p.at("(") {
            true if is_known => p.bracketed(Arguments, ")", Parser::expression),
            true => balanced_tokens(p),
            false => {}
        }
    });
}

fn balanced_tokens(p: &mut Parser<'_>) {
    let mut depth = 0;
    while !p.at_line_end() {
        depth += i32::from(p.at("(")) - i32::from(p.at(")"));
        p.bump();
        if depth == 0 {
            return;
        }
    }
    p.expected("`)`");
}
