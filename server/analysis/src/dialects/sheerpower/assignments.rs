//! Storing into variables.

use fixity_syntax::{Node, SyntaxKind, TextRange, ast};

use super::numbers::{self, as_truth, nearest};
use super::types::{self, BOOLEAN, INTEGER, REAL, is_scalar, is_string};
use super::{calls, expressions, names, starts_with};
use crate::checker::{Checker, Usage};
use crate::operands::{Outcome, Stop, out_of_range, with_article};
use crate::scope::{Symbol, SymbolKind};
use crate::types::Type;
use crate::value::{Operand, Value};
use crate::{Code, Diagnostic};

pub(super) fn assignment(checker: &mut Checker<'_>, node: Node<'_>) {
    node.children_of(SyntaxKind::Clause).for_each(|clause| checker.children(clause));
    let mut parts = node.expressions();
    let Some(target) = parts.next() else { return };
    let ty = checker.evaluate(target, Usage::Target).ty;
    match parts.next().map(|value| evaluate_for(checker, &ty, value)) {
        // The others pad the value to the length that the variable has.
        Some(value) if !starts_with(node, &["lset", "rset", "cset"]) => {
            store(checker, target, value, node.range());
        }
        _ => forget(checker, target),
    }
}

/// `target++` and `target += value`.
pub(super) fn update(checker: &mut Checker<'_>, operation: ast::Operation<'_>) -> Operand {
    let (Some(target), _, value) = operation.parts() else { return Operand::UNKNOWN };
    let ty = checker.evaluate(target, Usage::Target).ty;
    let variable = ast::name(target).map(|name| names::find(checker, name.text()).0);
    let old = variable.map_or(ty.clone().into(), |it| checker.read(&it, target.range()));
    let result = match operation.node().kind() {
        SyntaxKind::Postfix => expressions::apply(checker, operation, &mut [old]),
        _ => {
            refuse_call_in_subscript(checker, target);
            let mut operands = [old, checker.operand(value)];
            expressions::apply(checker, operation, &mut operands)
        }
    };
    let result = convert(checker, &ty, result, operation.node());
    store(checker, target, result.clone(), operation.node().range());
    result
}

fn refuse_call_in_subscript(checker: &mut Checker<'_>, target: Node<'_>) {
    let subscripts = target.child(SyntaxKind::Arguments).into_iter().flat_map(Node::descendants);
    let mut callees = subscripts.filter_map(ast::Call::cast).filter_map(ast::Call::name);
    if let Some(name) = callees.find(|it| calls::callee(checker, it.text()).is_routine()) {
        let message = "this subscript cannot call a function; put the result in a variable first";
        checker.complain(Code::Syntax, name.range(), message);
    }
}

/// A worksheet's `let`, where a suffix decides the type as it does in a program.
pub(super) fn worksheet_binding(checker: &mut Checker<'_>, node: Node<'_>) {
    let typed = ast::bindings(node).next().and_then(|it| Some((it, types::of_suffix(it.text())?)));
    let (Some((name, ty)), Some(value)) = (typed, node.expressions().next()) else {
        return checker.common_statement(node);
    };
    let value = evaluate_for(checker, &ty, value);
    let variable = checker.symbol(name.text(), SymbolKind::Variable, ty);
    let variable = Symbol { depth: checker.depth(), ..variable };
    checker.store(&variable, value, node.range());
    checker.declare(name, variable);
}

/// Evaluates an expression into the form in which a variable of type `ty` would keep it.
pub(super) fn evaluate_for(checker: &mut Checker<'_>, ty: &Type, value: Node<'_>) -> Operand {
    let operand = checker.expression(value);
    convert(checker, ty, operand, value)
}

/// `target` has been checked, and `value` converted to its type.
pub(super) fn store(checker: &mut Checker<'_>, target: Node<'_>, value: Operand, at: TextRange) {
    let Some(name) = ast::name(target) else { return forget(checker, target) };
    let (variable, _) = names::find(checker, name.text());
    let value = if variable.ty().is_unknown() { under_any_declaration(value) } else { value };
    checker.store(&variable, value, at);
}

/// Checks a target that gets a value nobody can know.
pub(super) fn overwrite(checker: &mut Checker<'_>, target: Node<'_>) {
    checker.evaluate(target, Usage::Target);
    forget(checker, target);
}

pub(super) fn forget(checker: &mut Checker<'_>, target: Node<'_>) {
    use SyntaxKind::{Call, Index, Member, Paren, Slice};
    let mut root = target;
    while let Some(base) =
        root.expressions().next().filter(|_| matches!(root.kind(), Call | Index | Paren | Slice))
    {
        root = base;
    }
    match ast::name(root) {
        // What `mid$(s$, 1) = t$` would change is not documented.
        Some(name) if root != target && calls::callee(checker, name.text()).builtin.is_some() => {
            checker.forget_everything();
        }
        Some(name) => {
            let (variable, _) = names::find(checker, name.text());
            checker.forget(&variable);
        }
        None if root.kind() == Member && root.has("->") => {}
        None => checker.forget_everything(),
    }
}

/// What a variable is sure to hold when its declaration may be out of sight: it could be an
/// integer, which would round.
fn under_any_declaration(value: Operand) -> Operand {
    match value.integer() {
        Some(whole) if numbers::integer(whole).is_ok() => REAL.with(whole),
        _ if value.text().is_some() => value,
        _ => Operand::UNKNOWN,
    }
}

fn convert(checker: &mut Checker<'_>, ty: &Type, operand: Operand, at: Node<'_>) -> Operand {
    if !is_scalar(ty) {
        return if ty.is_unknown() { operand } else { ty.clone().into() };
    }
    if is_scalar(&operand.ty) && is_string(ty) != is_string(&operand.ty) {
        let function = if is_string(ty) { "str$" } else { "val" };
        let [wanted, given] = [ty, &operand.ty].map(|it| with_article(&types::name(it)));
        let message = format!("{given} cannot be stored in {wanted}; convert it with `{function}`");
        checker.fail(Diagnostic::new(Code::Type, at.range(), message));
        return ty.clone().into();
    }
    let outcome = match operand.value.ok_or(Stop::Unknown).and_then(|it| converted(ty, it)) {
        // The compiler itself finds a literal that is not a truth value.
        Err(Stop::Fault(_, message))
            if *ty.base() == BOOLEAN && at.kind() == SyntaxKind::Literal =>
        {
            Err(Stop::Fault(Code::Type, message))
        }
        Err(Stop::Fault(..)) if checker.is_marked(names::marker::WRAPPING) => Err(Stop::Unknown),
        outcome => outcome,
    };
    checker.settle(ty.clone(), outcome, at.range())
}

fn converted(ty: &Type, value: Value) -> Outcome {
    match value {
        _ if *ty.base() == INTEGER => numbers::integer(nearest(&value)?),
        _ if *ty.base() == BOOLEAN => as_truth(&value).map_or_else(
            || out_of_range("a boolean holds only `true` or `false`, which are 1 and 0"),
            |truth| Ok(truth.into()),
        ),
        Value::Boolean(truth) => Ok(i128::from(truth).into()),
        value => Ok(value),
    }
}
