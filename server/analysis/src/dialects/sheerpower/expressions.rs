//! Expressions: which part of the dialect takes which kind, and operations.

use fixity_syntax::{Node, Role, SyntaxKind, ast};

use super::names::{self, marker};
use super::operands::WRAPS;
use super::types::{self, INTEGER, REAL, is_number, is_string};
use super::{assignments, calls, members, numbers, slices};
use crate::checker::{Checker, Usage};
use crate::record::Access;
use crate::value::{Operand, Value};
use crate::{Code, Diagnostic};

pub(super) fn evaluate(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let mut operand = match (node.kind(), ast::Operation::cast(node)) {
        (_, Some(it)) => operation(checker, it),
        (SyntaxKind::Name, _) => name(checker, node, usage),
        (SyntaxKind::Call | SyntaxKind::Index, _) => calls::expression(checker, node, None),
        (SyntaxKind::Slice, _) => slices::slice(checker, node, usage),
        (SyntaxKind::Member, _) => members::member(checker, node, usage),
        (SyntaxKind::Opaque, _) if node.has("@") => macro_use(checker, node),
        _ => checker.common_expression(node, usage),
    };
    let is_source =
        matches!(node.kind(), SyntaxKind::Literal | SyntaxKind::Name | SyntaxKind::Call);
    let is_figure = operand.value.is_some() && is_number(&operand.ty);
    if is_figure && is_source && checker.is_marked(marker::OTHER_ARITHMETIC) {
        operand.value = None;
    }
    if operand.value.as_ref().is_some_and(exceeds_old_reals) {
        checker.note(node.range(), || "Older versions hold only 18 whole digits.".into());
    }
    operand
}

fn exceeds_old_reals(value: &Value) -> bool {
    const DIGITS: u32 = 18;
    match value {
        Value::Integer(whole) => whole.unsigned_abs() >= 10_u128.pow(DIGITS),
        Value::Decimal(it) => it.order_of_magnitude() >= DIGITS.into(),
        _ => false,
    }
}

fn name(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let access = if usage == Usage::Target { Access::Write } else { Access::Read };
    match names::of(checker, node, access) {
        Some(it) if it.builtin.is_some() => checker.apply_builtin(node, &it, &[]),
        Some(it) if it.is_routine() => Operand::UNKNOWN,
        Some(it) if usage == Usage::Target => it.ty().clone().into(),
        Some(it) => checker.read(&it, node.range()),
        None => Operand::UNKNOWN,
    }
}

/// A macro may stand for anything at all.
fn macro_use(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    if let Some(name) = node.token(SyntaxKind::Word)
        && let Some(symbol) = checker.lookup(&format!("macro {}", name.text())).found()
    {
        names::mention(checker, name.range(), &symbol, Access::Read);
    }
    checker.forget_everything();
    Operand::UNKNOWN
}

fn operation(checker: &mut Checker<'_>, operation: ast::Operation<'_>) -> Operand {
    let (left, _, right) = operation.parts();
    match checker.operator(operation).map(|it| it.role) {
        Some(Role::Assignment | Role::Increment) => assignments::update(checker, operation),
        Some(Role::Other) => calls::pipe(checker, left, right),
        _ if operation.node().kind() == SyntaxKind::Prefix => {
            let operand = checker.operand(right);
            apply(checker, operation, &mut [operand])
        }
        _ => {
            let mut operands = [checker.operand(left), checker.operand(right)];
            refuse_comparison_with_nan(checker, operation);
            apply(checker, operation, &mut operands)
        }
    }
}

fn refuse_comparison_with_nan(checker: &mut Checker<'_>, operation: ast::Operation<'_>) {
    let node = operation.node();
    if checker.role(node) == Some(Role::Comparison)
        && let Some(nan) = node.expressions().filter_map(ast::name).find(|it| it.is("_nan"))
    {
        checker.complain(
            Code::Type,
            nan.range(),
            "nothing compares with `_nan`; test with `isnan`",
        );
    }
}

/// Applies an operator to its evaluated operands.
pub(super) fn apply(
    checker: &mut Checker<'_>,
    operation: ast::Operation<'_>,
    operands: &mut [Operand],
) -> Operand {
    if operands.iter().any(|it| !it.ty.base().is_unknown() && !types::is_scalar(&it.ty)) {
        return Operand::UNKNOWN;
    }
    if operands.iter().any(|it| *it.ty.base() == INTEGER) {
        adopt_integer(operation, operands);
        checker.switches = if checker.is_marked(marker::WRAPPING) { WRAPS } else { 0 };
    }
    let result = match checker.is_program() && is_assumed_mismatch(checker, operation, operands) {
        true => apply_with_doubt(checker, operation, operands),
        false => checker.apply(operation, operands),
    };
    checker.switches = 0;
    result
}

/// Beside an integer, a literal of digits alone is an integer too.
fn adopt_integer(operation: ast::Operation<'_>, operands: &mut [Operand]) {
    let is_digits = |node: Node<'_>| {
        let unsigned = node.expressions().next().filter(|_| node.kind() == SyntaxKind::Prefix);
        unsigned
            .unwrap_or(node)
            .token(SyntaxKind::Number)
            .is_some_and(|it| it.text().bytes().all(|byte| byte.is_ascii_digit() || byte == b'_'))
    };
    for (node, operand) in operation.node().expressions().zip(operands) {
        let fits = operand.integer().is_some_and(|it| numbers::integer(it).is_ok());
        if fits && operand.ty == REAL && is_digits(node) {
            operand.ty = INTEGER.into();
        }
    }
}

/// Whether the operands are ones that the vendor neither allows nor forbids.
fn is_assumed_mismatch(
    checker: &Checker<'_>,
    operation: ast::Operation<'_>,
    operands: &[Operand],
) -> bool {
    match checker.operator(operation).map(|it| it.role) {
        Some(Role::Concatenation) => operands.iter().any(|it| is_number(&it.ty)),
        Some(role) if role.is_connective() || operation.node().kind() == SyntaxKind::Prefix => {
            operands.iter().any(|it| is_string(&it.ty))
        }
        _ => false,
    }
}

/// What an assumed rule forbids is only a warning.
fn apply_with_doubt(
    checker: &mut Checker<'_>,
    operation: ast::Operation<'_>,
    operands: &[Operand],
) -> Operand {
    let (result, found) = checker.tentatively(|checker| checker.apply(operation, operands));
    for it in found {
        checker.report(Diagnostic::new(Code::Doubtful, it.range, it.message));
    }
    result
}
