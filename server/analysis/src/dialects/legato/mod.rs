//! Legato. Its arithmetic is C's, but it evaluates every operand, strictly from left to right.
//!
//! Much of the language is undocumented. In a program, breaking a rule that is only assumed draws a
//! `Doubtful` warning and never an error.

mod arithmetic;
mod assignments;
mod builtins;
mod calls;
mod declarations;
mod directives;
mod expressions;
mod literals;
mod macros;
mod operands;
mod statements;
mod strings;
#[cfg(test)]
mod tests;
mod types;

use std::sync::{Arc, LazyLock};

use fixity_syntax::{Dialect, Element, Node, SyntaxKind, Token, ast};

use crate::checker::{Checker, Usage};
use crate::includes::Include;
use crate::operands::OperandTable;
use crate::semantics::{Semantics, Tables, Typing, Visibility};
use crate::traps::{self, Trap};
use crate::types::Type;
use crate::value::{Operand, Value};

pub(super) struct Legato;

static TABLES: Tables = Tables {
    operands: LazyLock::new(|| OperandTable::new(Dialect::Legato, operands::RULES)),
    predeclared: LazyLock::new(|| Arc::new(builtins::predeclared())),
    typing: Typing::Static,
    files_are_queries: false,
    include_extension: "ls",
};

impl Semantics for Legato {
    fn tables(&self) -> &Tables {
        &TABLES
    }

    fn type_name(&self, ty: &Type) -> String {
        types::name(ty)
    }

    fn show(&self, ty: &Type, value: &Value) -> String {
        literals::show(ty, value)
    }

    fn source_text(&self, ty: &Type, value: &Value) -> String {
        literals::source_text(ty, value)
    }

    fn spell(&self, _: &Type, value: &Value) -> String {
        literals::spell(value)
    }

    fn traps(&self) -> &'static [Trap] {
        &[
            traps::comparison_in_bitwise,
            traps::sum_in_shift,
            traps::chained_comparison,
            traps::unguarded_division,
            traps::order_of_evaluation,
        ]
    }

    fn literal(&self, checker: &mut Checker<'_>, literal: Node<'_>) -> Operand {
        literals::read(checker, literal)
    }

    fn expression(&self, checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
        macros::evaluate(checker, node, usage)
    }

    fn truth(
        &self,
        checker: &mut Checker<'_>,
        condition: Node<'_>,
        operand: &Operand,
    ) -> Option<bool> {
        traps::assignment_as_condition(checker, condition)
            .into_iter()
            .for_each(|it| checker.report(it));
        arithmetic::truth(operand)
    }

    fn statement(&self, checker: &mut Checker<'_>, node: Node<'_>) {
        statements::check(checker, node);
    }

    fn choice(
        &self,
        checker: &mut Checker<'_>,
        subject: &Operand,
        label: Node<'_>,
    ) -> Option<bool> {
        statements::matches(subject, &checker.expression(label))
    }

    fn enter(&self, checker: &mut Checker<'_>, scope: Node<'_>) {
        assignments::clear_variables(checker, scope);
    }

    fn directive(&self, checker: &mut Checker<'_>, directive: Token<'_>) {
        directives::check(checker, directive);
    }

    fn visibility(&self, element: Element<'_>) -> Option<Visibility> {
        match element.kind() {
            SyntaxKind::Routine | SyntaxKind::Declaration => Some(Visibility::Scope),
            SyntaxKind::Directive | SyntaxKind::Command => Some(Visibility::File),
            _ => None,
        }
    }

    fn declare(&self, checker: &mut Checker<'_>, element: Element<'_>) {
        match element {
            Element::Node(node) => declarations::declare(checker, node),
            Element::Token(directive) => directives::declare(checker, directive),
        }
    }

    fn declare_parameters(&self, checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
        if let Some(heading) = routine.heading() {
            declarations::declare_parameters(checker, heading);
        }
    }

    fn worksheet_type(&self, checker: &mut Checker<'_>, _: &str, ty: Node<'_>) -> Type {
        let element = checker.named_type(ty);
        declarations::with_axes(checker, element, ty)
    }

    fn include(&self, element: Element<'_>) -> Option<Include> {
        directives::include(element.token()?)
    }
}
