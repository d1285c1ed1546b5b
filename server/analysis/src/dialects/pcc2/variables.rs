//! Reading and assigning names. Only declared variables are followed: any other name may be a
//! property of the game, which need not hold what was last assigned to it.

use std::sync::Arc;

use fixity_syntax::{Dialect, Node, SyntaxKind, TextRange, Token, ast};

use super::calls::builtin_of;
use super::surroundings::Surrounding;
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::record::Access;
use crate::scope::{Storage, Symbol, SymbolKind};
use crate::types::Type;
use crate::value::Operand;

const LAST_ERROR: &str = "System.Err";

pub(super) fn predefined() -> impl Iterator<Item = Symbol> {
    let names = ('A'..='Y').map(String::from).chain([LAST_ERROR.into()]);
    names.map(|name| Symbol {
        late_binding: Some("PCC2 defines this variable for all scripts"),
        ..variable(&name, SymbolKind::Variable)
    })
}

pub(super) fn variable(name: &str, kind: SymbolKind) -> Symbol {
    // Any failure in a `Try` writes `System.Err`, and `Global.x` is a second name for `x`.
    let is_followed = !name.eq_ignore_ascii_case(LAST_ERROR) && without_global(name).is_none();
    let storage = if is_followed { Storage::Own } else { Storage::Untracked };
    Symbol { storage, ..Symbol::new(Dialect::Pcc2, name, kind, Type::Unknown) }
}

/// `Global.x` is the shared variable `x`.
fn without_global(name: &str) -> Option<&str> {
    let (prefix, rest) = name.split_once('.')?;
    prefix.eq_ignore_ascii_case("Global").then_some(rest)
}

/// Without a `(`, a built-in function's name is an ordinary one.
pub(super) fn declared(checker: &mut Checker<'_>, name: &str) -> Option<Arc<Symbol>> {
    checker.lookup(name).found().filter(|symbol| symbol.builtin.is_none())
}

pub(super) fn name(checker: &mut Checker<'_>, name: Token<'_>, usage: Usage) -> Operand {
    let Some(symbol) = declared(checker, name.text()) else { return Operand::UNKNOWN };
    let is_target = usage == Usage::Target;
    checker.mention(name.range(), &symbol, if is_target { Access::Write } else { Access::Read });
    if is_target { Operand::UNKNOWN } else { read(checker, &symbol, name.range()) }
}

pub(super) fn read(checker: &mut Checker<'_>, symbol: &Symbol, at: TextRange) -> Operand {
    if Surrounding::Object.is_open(checker) { Operand::UNKNOWN } else { checker.read(symbol, at) }
}

pub(super) fn write(checker: &mut Checker<'_>, name: &str, operand: Operand, at: TextRange) {
    if let Some(shared) = without_global(name).and_then(|name| declared(checker, name)) {
        checker.forget(&shared);
    }
    match declared(checker, name) {
        Some(symbol) if Surrounding::Object.is_open(checker) => checker.forget(&symbol),
        Some(symbol) => checker.store(&symbol, operand, at),
        None => checker.note_effect(),
    }
}

/// Stores an evaluated operand into a target. `at` is the whole assignment.
pub(super) fn assign(checker: &mut Checker<'_>, target: Node<'_>, operand: Operand, at: TextRange) {
    let place = ast::unparenthesized(target);
    if !is_assignable(place) {
        checker.expression(target);
        let message = "only a variable, a property or an element can be assigned to";
        return checker.complain(Code::Syntax, target.range(), message);
    }
    checker.evaluate(target, Usage::Target);
    match (place.kind(), place.token(SyntaxKind::Word)) {
        (SyntaxKind::Name, Some(name)) => write(checker, name.text(), operand, at),
        // A caller's `With` may have brought this very member into scope.
        (_, Some(member)) => write(checker, member.text(), Operand::UNKNOWN, at),
        (_, None) => checker.note_effect(),
    }
}

fn is_assignable(place: Node<'_>) -> bool {
    match place.kind() {
        SyntaxKind::Name | SyntaxKind::Member => true,
        SyntaxKind::Call => builtin_of(place).is_none(),
        _ => false,
    }
}
