//! PaleoVu. Mixing a Boolean with anything else is never an error: the answer is forced.

mod operands;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use fixity_syntax::{Dialect, Node};

use self::operands::{BOOLEAN, FLOAT, LONG, RULES, VARIABLE, float, long};
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::operands::{OperandTable, with_article};
use crate::scope::{FILE, Storage, Symbol, SymbolKind};
use crate::semantics::{Semantics, Tables, Typing};
use crate::traps::{self, Trap};
use crate::types::Type;
use crate::value::{Operand, Value, show_float, spell_float};

pub(super) struct Paleovu;

static TABLES: Tables = Tables {
    operands: LazyLock::new(|| OperandTable::new(Dialect::Paleovu, RULES)),
    predeclared: LazyLock::new(|| {
        let types = [LONG, FLOAT, VARIABLE, BOOLEAN].into_iter();
        // A space keeps the type names, which only worksheets use, from hiding variables.
        let symbol = |basic: crate::types::Basic| Symbol {
            spelling: basic.0.into(),
            ..Symbol::new(
                Dialect::Paleovu,
                &format!("type {}", basic.0),
                SymbolKind::Type,
                basic.unknown_value(),
            )
        };
        Arc::new(types.map(symbol).collect())
    }),
    typing: Typing::Static,
    files_are_queries: true,
    include_extension: "",
};

impl Semantics for Paleovu {
    fn tables(&self) -> &Tables {
        &TABLES
    }

    fn show(&self, ty: &Type, value: &Value) -> String {
        if let Value::Float(float) = value { show_float(*float) } else { self.spell(ty, value) }
    }

    fn spell(&self, _: &Type, value: &Value) -> String {
        match value {
            Value::Boolean(boolean) => boolean.to_string(),
            Value::Integer(integer) => integer.to_string(),
            Value::Float(float) => spell_float(*float),
            _ => String::new(),
        }
    }

    fn traps(&self) -> &'static [Trap] {
        &[traps::forced_result]
    }

    fn literal(&self, checker: &mut Checker<'_>, literal: Node<'_>) -> Operand {
        let text = literal.text();
        let (ty, outcome) = match text.bytes().all(|byte| byte.is_ascii_digit()) {
            true => (LONG, long(text.parse().unwrap_or(i128::MAX))),
            false => (FLOAT, float(text.parse().unwrap_or(f64::INFINITY))),
        };
        checker.settle(ty.into(), outcome, literal.range())
    }

    fn expression(&self, checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
        let Usage::Statement = usage else { return checker.common_expression(node, usage) };
        let query = checker.common_expression(node, Usage::Value);
        if !query.ty.is_unknown() && query.ty != BOOLEAN && !checker.has_failed_in(node) {
            let found = with_article(&self.type_name(&query.ty));
            let message = format!(
                "a query should be true or false for each site, but this is {found}; compare it with something"
            );
            checker.complain(Code::NotACondition, node.range(), message);
        }
        query
    }

    fn has_implicit_variables(&self) -> bool {
        true
    }

    /// The names on offer depend on the data, so every name is a Variable.
    fn implicit(&self, checker: &mut Checker<'_>, name: &str) -> Option<Symbol> {
        let symbol = checker.symbol(name, SymbolKind::Variable, VARIABLE.unknown_value());
        let late_binding = Some("the names of variables come from PaleoVu's data");
        Some(Symbol { depth: FILE, storage: Storage::Untracked, late_binding, ..symbol })
    }
}
