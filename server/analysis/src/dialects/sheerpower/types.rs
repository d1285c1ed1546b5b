//! The four types of values, and how a name or a type word picks one.

use fixity_syntax::{Dialect, Node};

use super::names;
use crate::checker::Checker;
use crate::operands::Class;
use crate::record::Access;
use crate::scope::{Symbol, SymbolKind};
use crate::types::{Basic, Shape, Type};
use crate::value::Operand;

pub(super) const REAL: Basic = Basic("real");
pub(super) const INTEGER: Basic = Basic("integer");
pub(super) const STRING: Basic = Basic("string");
pub(super) const BOOLEAN: Basic = Basic("boolean");
pub(super) const TABLE: Basic = Basic("table");

pub(super) const NUMBER: Class = Class::of("number", &[REAL, INTEGER, BOOLEAN]);
pub(super) const TEXT: Class = Class::only(STRING);

/// The type words. A dynamic variable's type is known only at run time.
pub(super) fn symbols() -> impl Iterator<Item = Symbol> {
    let basics = [REAL, INTEGER, STRING, BOOLEAN].map(|basic| symbol(basic.0, basic.into()));
    basics.into_iter().chain([symbol("dynamic", Type::Unknown)])
}

/// Filed under a name with a space, since `real` is a function too and `money` may be a variable.
pub(super) fn symbol(spelling: &str, ty: Type) -> Symbol {
    let name = format!("type {spelling}");
    Symbol {
        spelling: spelling.into(),
        ..Symbol::new(Dialect::Sheerpower, &name, SymbolKind::Type, ty)
    }
}

/// The type that a `NamedType` names. It may come from an include, so an unknown one is no error.
pub(super) fn named(checker: &mut Checker<'_>, node: Node<'_>) -> Type {
    let found = checker.lookup(&format!("type {}", node.text())).found();
    found.map_or(Type::Unknown, |symbol| {
        names::mention(checker, node.range(), &symbol, Access::Read);
        symbol.ty().clone()
    })
}

pub(super) fn of_suffix(name: &str) -> Option<Type> {
    let basic = match name.as_bytes().last()? {
        b'$' => STRING,
        b'%' => INTEGER,
        b'?' => BOOLEAN,
        b'#' => REAL,
        _ => return None,
    };
    Some(basic.into())
}

/// The type of a name that is declared with a type word. Its suffix has the last word.
pub(super) fn of_declared(name: &str, written: Type) -> Type {
    of_suffix(name).filter(|suffix| suffix != written.base()).unwrap_or(written)
}

pub(super) fn array_of(element: Type) -> Type {
    Type::built(Shape::Array { index: Type::Unknown, element, packed: false }, None)
}

pub(super) fn element_of(ty: &Type) -> Option<&Type> {
    match ty.shape()? {
        Shape::Array { element, .. } => Some(element),
        _ => None,
    }
}

pub(super) fn is_number(ty: &Type) -> bool {
    NUMBER.admits(ty) == Some(true)
}

pub(super) fn is_string(ty: &Type) -> bool {
    *ty.base() == STRING
}

pub(super) fn is_scalar(ty: &Type) -> bool {
    is_number(ty) || is_string(ty)
}

/// Operators and functions map over arrays in ways that are not followed, so those are unknown.
pub(super) fn scalar(operand: Operand) -> Operand {
    if is_scalar(&operand.ty) { operand } else { Operand::UNKNOWN }
}

pub(super) fn name(ty: &Type) -> String {
    match (ty, element_of(ty)) {
        (Type::Basic(basic), _) => basic.0.into(),
        (_, Some(Type::Unknown)) => "array".into(),
        (_, Some(element)) => format!("array of {}", name(element)),
        _ => ty.declared_name().unwrap_or("unknown").into(),
    }
}
