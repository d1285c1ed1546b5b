//! The types that values have. Variables have none.

use fixity_syntax::{Dialect, Token};

use crate::operands::Class;
use crate::scope::{Symbol, SymbolKind};
use crate::types::{Basic, Type};
use crate::value::{Operand, Value};

pub(super) const EMPTY: Basic = Basic("EMPTY");
pub(super) const BOOLEAN: Basic = Basic("boolean");
pub(super) const INTEGER: Basic = Basic("integer");
pub(super) const FLOAT: Basic = Basic("float");
pub(super) const STRING: Basic = Basic("string");
pub(super) const FILE_NUMBER: Basic = Basic("file number");
pub(super) const ARRAY: Basic = Basic("array");
pub(super) const HASH: Basic = Basic("hash");

/// A boolean counts as 0 or 1 wherever an integer is wanted.
pub(super) const INT: Class = Class::of("integer", &[INTEGER, BOOLEAN]);
pub(super) const NUM: Class = Class::of("number", &[INTEGER, BOOLEAN, FLOAT]);
pub(super) const STR: Class = Class::only(STRING);
pub(super) const ANY: Class = Class::ANY;

/// What `As` may name besides a structure, and the type of the initial value that it picks.
const DECLARABLE: &[(&str, Basic)] = &[
    ("Any", EMPTY),
    ("Integer", INTEGER),
    ("Long", INTEGER),
    ("Float", FLOAT),
    ("Single", FLOAT),
    ("Double", FLOAT),
    ("String", STRING),
    ("Hash", HASH),
];

pub(super) fn empty() -> Operand {
    EMPTY.with(Value::Nothing)
}

/// What `Dim x As name` starts with, unless the name is a structure's.
pub(super) fn initial_value(name: Token<'_>) -> Option<Operand> {
    let &(_, basic) = DECLARABLE.iter().find(|(spelling, _)| name.is(spelling))?;
    Some(match basic {
        EMPTY => empty(),
        INTEGER => INTEGER.with(0),
        FLOAT => FLOAT.with(0.0),
        STRING => STRING.with(""),
        _ => basic.unknown_value(),
    })
}

/// The types that a worksheet's `let` may name. They are filed under a name with a space, since
/// `String` is also a function and any of them may be a variable.
pub(super) fn symbols() -> impl Iterator<Item = Symbol> {
    DECLARABLE.iter().chain(&[("Boolean", BOOLEAN)]).map(|&(spelling, basic)| {
        let operand = if basic == EMPTY { Operand::UNKNOWN } else { basic.unknown_value() };
        let name = format!("type {spelling}");
        Symbol {
            spelling: spelling.into(),
            ..Symbol::new(Dialect::Pcc2, &name, SymbolKind::Type, operand)
        }
    })
}

/// The type of a sign or magnitude: a boolean turns into an integer.
pub(super) fn numeric_type(number: &Operand) -> Type {
    match number.ty {
        Type::Basic(INTEGER | BOOLEAN) => INTEGER.into(),
        Type::Basic(FLOAT) => FLOAT.into(),
        _ => Type::Unknown,
    }
}
