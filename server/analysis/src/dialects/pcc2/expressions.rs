//! The operators that do more than combine two values: they assign, or skip their right side.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::logic::{self, Truth};
use super::{calls, variables};
use crate::checker::{Checker, Usage};
use crate::value::Operand;

pub(super) fn evaluate(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    if let Some(name) = ast::name(node) {
        return variables::name(checker, name, usage);
    }
    if let Some(call) = ast::Call::cast(node) {
        return calls::function_call(checker, call, usage);
    }
    let binary = ast::Operation::cast(node).filter(|_| node.kind() == SyntaxKind::Binary);
    match binary.and_then(|it| Some((it, checker.operator(it)?.spelling))) {
        Some((operation, ":=")) => {
            let value = assignment(checker, node);
            checker.apply(operation, &[Operand::UNKNOWN, value])
        }
        Some((_, "=")) if usage == Usage::Statement => {
            assignment(checker, node);
            checker.note(node.range(), || "At the root of a statement, `=` assigns.".into());
            Operand::UNKNOWN
        }
        Some((operation, ";")) => sequence(checker, operation, usage),
        Some((operation, word @ ("And" | "Or" | "Xor"))) => {
            connective(checker, operation, word, usage)
        }
        _ => checker.common_expression(node, usage),
    }
}

/// The value is evaluated before the target.
pub(super) fn assignment(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let (target, value) = match ast::Operation::cast(node) {
        Some(operation) => (operation.left(), operation.right()),
        None => (node.expressions().next(), node.expressions().nth(1)),
    };
    let operand = checker.operand(value);
    if let Some(target) = target {
        variables::assign(checker, target, operand.clone(), node.range());
    }
    operand
}

/// What `And`, `Or` and `;` ask of their operands: only truth, if only theirs is wanted.
fn handed_down(usage: Usage) -> Usage {
    match usage {
        Usage::Condition | Usage::Statement => Usage::Condition,
        Usage::Value | Usage::Target => Usage::Value,
    }
}

fn side(checker: &mut Checker<'_>, node: Option<Node<'_>>, usage: Usage) -> Operand {
    node.map_or(Operand::UNKNOWN, |node| checker.evaluate(node, usage))
}

fn sequence(checker: &mut Checker<'_>, operation: ast::Operation<'_>, usage: Usage) -> Operand {
    let left = side(checker, operation.left(), Usage::Condition);
    let right = side(checker, operation.right(), handed_down(usage));
    checker.apply(operation, &[left, right])
}

fn connective(
    checker: &mut Checker<'_>,
    operation: ast::Operation<'_>,
    word: &str,
    usage: Usage,
) -> Operand {
    let usage = if word == "Xor" { Usage::Value } else { handed_down(usage) };
    let left = side(checker, operation.left(), usage);
    let is_not = |truth| logic::is(&left, truth).map(|is| !is);
    let goes_on = match word {
        // EMPTY is as good as false where only truth matters.
        "And" if usage == Usage::Condition => logic::is(&left, Truth::True),
        "And" => is_not(Truth::False),
        "Or" => is_not(Truth::True),
        _ => is_not(Truth::Empty),
    };
    let right = checker.perhaps(goes_on, operation.node(), |it| side(it, operation.right(), usage));
    // A left side that stops evaluation decides the result alone.
    let stops_at_empty = goes_on == Some(false) && logic::is(&left, Truth::Empty) == Some(true);
    let right = if stops_at_empty { left.clone() } else { right };
    checker.apply(operation, &[left, right])
}
