//! `SelectionExec`, whose operand is a set of ships and planets with a grammar of its own.

use crate::SyntaxKind::{Clause, Number};
use crate::parser::Parser;

const LAYERS: &[&str] = &["Current", "A", "B", "C", "D", "E", "F", "G", "H"];
const UNITS: &[&str] = &["S", "Ships", "P", "Planets"];
const JOINERS: &[&str] = &["Or", "Xor", "+", "-", "And", "*"];

pub(super) fn selection(p: &mut Parser<'_>) {
    if p.at_any(LAYERS) && (p.nth_at(1, ":=") || p.nth_at(1, "=")) {
        p.bump_keyword();
        p.bump();
    }
    p.node(Clause, set);
}

/// Sets are not evaluated, so the tree need not show how they group.
fn set(p: &mut Parser<'_>) {
    factor(p);
    while p.eat_any(JOINERS) {
        factor(p);
    }
}

fn factor(p: &mut Parser<'_>) {
    while p.eat_any(&["Not", "-"]) {}
    let has_units = p.eat_any(UNITS);
    match p.kind() {
        _ if p.at("(") => p.bracketed(Clause, ")", set),
        _ if has_units || p.eat_any(LAYERS) => {}
        Number => p.bump(),
        _ => p.expected("`Current`, a layer from `A` to `H`, `Ships` or `Planets`"),
    }
}
