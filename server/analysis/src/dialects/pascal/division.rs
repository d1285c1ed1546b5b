//! `/` where `div` was meant, and the other way round.

use fixity_syntax::{Node, Position, ast};

use super::types::INTEGER;
use crate::checker::{Checker, Usage, respelling};
use crate::types::Type;
use crate::value::Operand;
use crate::{Code, Fix};

/// Evaluates an operation, and offers the other division if that would mend its type error.
pub(super) fn arithmetic(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let operand = checker.common_expression(node, Usage::Value);
    let is_here = |range| {
        ast::Operation::cast(node)
            .and_then(ast::Operation::operator)
            .is_some_and(|it| it.range() == range)
    };
    if let Some(error) = checker.take_last(|it| it.code == Code::Type && is_here(it.range)) {
        let fix =
            exchange(checker, node, "/", "div").or_else(|| exchange(checker, node, "div", "/"));
        checker.report(error.with_fixes(fix.map(|(fix, _)| fix)));
    }
    operand
}

/// `div` for each `/`, if that makes the expression an integer.
pub(super) fn whole_division(checker: &mut Checker<'_>, node: Node<'_>) -> Option<Fix> {
    exchange(checker, node, "/", "div").filter(|(_, ty)| *ty.base() == INTEGER).map(|(fix, _)| fix)
}

/// Never certain: whether to cut or to round is the author's to say.
fn exchange(
    checker: &mut Checker<'_>,
    node: Node<'_>,
    old: &str,
    new: &str,
) -> Option<(Fix, Type)> {
    let operator = checker.dialect.operators().find(new, Position::Infix)?;
    let operations = node.descendants().filter_map(ast::Operation::cast);
    let edits = operations.filter_map(|it| {
        Some(respelling(it, it.operator().filter(|token| token.is(old))?, operator))
    });
    let fix = Fix::guess(format!("Replace `{old}` with `{new}`"), edits.collect());
    fix.edits.first()?;
    let ty = checker.try_edits(node, &fix.edits)?;
    Some((fix, ty))
}
