//! PCC2 script. Variables are untyped and names are looked up at run time, so any call may change
//! any variable. Any unknown operand may be EMPTY, which spreads before types are checked.

mod arithmetic;
mod builtins;
mod calls;
mod declarations;
mod expressions;
mod literals;
mod logic;
mod operands;
mod options;
mod privacy;
mod statements;
mod surroundings;
#[cfg(test)]
mod tests;
mod text;
mod types;
mod variables;

use std::sync::{Arc, LazyLock};

use fixity_syntax::{Dialect, Element, Node, SyntaxKind, ast};

use self::types::{BOOLEAN, EMPTY, FILE_NUMBER, FLOAT, INTEGER, STRING};
use crate::checker::{Checker, Usage};
use crate::includes::Include;
use crate::operands::OperandTable;
use crate::scope::Symbol;
use crate::semantics::{Semantics, Tables, Typing, Visibility};
use crate::traps::{self, Trap};
use crate::types::Type;
use crate::value::{Operand, Value, show_float, spell_float};

pub(super) struct Pcc2;

static TABLES: Tables = Tables {
    operands: LazyLock::new(|| OperandTable::new(Dialect::Pcc2, operands::RULES)),
    predeclared: LazyLock::new(|| {
        let functions = builtins::ALL.iter().map(|it| Symbol::of_builtin(Dialect::Pcc2, it));
        Arc::new(functions.chain(variables::predefined()).chain(types::symbols()).collect())
    }),
    typing: Typing::Dynamic,
    files_are_queries: false,
    include_extension: "q",
};

impl Semantics for Pcc2 {
    fn tables(&self) -> &Tables {
        &TABLES
    }

    fn type_of(&self, value: &Value) -> Type {
        match value {
            Value::Nothing => EMPTY.into(),
            Value::Boolean(_) => BOOLEAN.into(),
            Value::Integer(_) => INTEGER.into(),
            Value::Float(_) => FLOAT.into(),
            Value::Text(_) => STRING.into(),
            _ => Type::Unknown,
        }
    }

    fn show(&self, ty: &Type, value: &Value) -> String {
        match value {
            Value::Nothing => "EMPTY".into(),
            Value::Integer(integer) if *ty == INTEGER => integer.to_string(),
            Value::Float(float) => show_float(*float),
            _ => self.source_text(ty, value),
        }
    }

    fn source_text(&self, ty: &Type, value: &Value) -> String {
        if *ty == FILE_NUMBER { literals::file_number(value) } else { literals::source(value) }
    }

    fn spell(&self, ty: &Type, value: &Value) -> String {
        match value {
            Value::Nothing => String::new(),
            Value::Boolean(boolean) => boolean.to_string(),
            Value::Integer(integer) if *ty == INTEGER => integer.to_string(),
            Value::Float(float) => spell_float(*float),
            Value::Text(text) => text.to_string(),
            _ => self.show(ty, value),
        }
    }

    fn traps(&self) -> &'static [Trap] {
        &[traps::ineffective_assignment, traps::chained_comparison, traps::mixed_connectives]
    }

    fn literal(&self, _: &mut Checker<'_>, literal: Node<'_>) -> Operand {
        let value = literals::value_of(literal);
        Operand { ty: value.as_ref().map_or(Type::Unknown, |it| self.type_of(it)), value }
    }

    fn expression(&self, checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
        expressions::evaluate(checker, node, usage)
    }

    fn truth(&self, _: &mut Checker<'_>, _: Node<'_>, operand: &Operand) -> Option<bool> {
        logic::is(operand, logic::Truth::True)
    }

    fn statement(&self, checker: &mut Checker<'_>, node: Node<'_>) {
        statements::check(checker, node);
    }

    fn loop_setup(&self, checker: &mut Checker<'_>, setup: Node<'_>) -> Option<bool> {
        statements::loop_setup(checker, setup)
    }

    fn choice(
        &self,
        checker: &mut Checker<'_>,
        subject: &Operand,
        choice: Node<'_>,
    ) -> Option<bool> {
        statements::choice(checker, subject, choice)
    }

    fn visibility(&self, element: Element<'_>) -> Option<Visibility> {
        declarations::visibility(element.node()?)
    }

    fn declare(&self, checker: &mut Checker<'_>, element: Element<'_>) {
        element.node().into_iter().for_each(|node| declarations::declare(checker, node));
    }

    fn declare_parameters(&self, checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
        declarations::declare_parameters(checker, routine);
    }

    fn include(&self, element: Element<'_>) -> Option<Include> {
        let load = element.node().filter(|node| node.kind() == SyntaxKind::Include)?;
        let name = load.expressions().next()?;
        let Value::Text(path) = literals::value_of(ast::unparenthesized(name))? else {
            return None;
        };
        let is_optional = load.has("TryLoad");
        Some(Include { path: path.to_string(), range: name.range(), is_optional })
    }
}
