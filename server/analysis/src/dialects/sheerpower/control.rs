//! Conditions, cases, loops and exceptions.

use std::cmp::Ordering;

use fixity_syntax::{Node, SyntaxKind, ast};

use super::numbers::{as_truth, order};
use super::types::{self, REAL, is_number, is_string};
use super::{assignments, commands, starts_with};
use crate::checker::{Checker, Usage};
use crate::value::Operand;
use crate::{Code, Diagnostic};

pub(super) fn truth(checker: &mut Checker<'_>, node: Node<'_>, operand: &Operand) -> Option<bool> {
    let truth = operand.value.as_ref().map(as_truth);
    if is_string(&operand.ty) {
        let message = "a string is not a condition; compare it with something";
        checker.fail(Diagnostic::new(Code::Type, node.range(), message));
    } else if truth == Some(None) {
        let message =
            "a condition must be 1 or 0, and any other number raises an exception; add `<> 0`";
        checker.fail(Diagnostic::new(Code::Range, node.range(), message));
    }
    truth.flatten()
}

/// `while`, `guard`, `include` and the like, which leave unless their test passes.
pub(super) fn exit_unless(checker: &mut Checker<'_>, condition: Node<'_>) {
    let stays = checker.condition(condition).map(|holds| holds != condition.has("exclude"));
    checker.perhaps(stays.map(|stays| !stays), condition, Checker::jump);
}

pub(super) fn choice(checker: &mut Checker<'_>, subject: &Operand, node: Node<'_>) -> Option<bool> {
    let mut compare = |bound: Node<'_>| {
        let bound = checker.expression(bound);
        order(subject.value.as_ref()?, bound.value.as_ref()?)
    };
    if node.kind().is_expression() {
        return compare(node).map(Ordering::is_eq);
    }
    let orders: Vec<_> = node.expressions().map(compare).collect();
    match (node.kind(), &orders[..]) {
        (SyntaxKind::Range, &[low, high]) => Some(low?.is_ge() && high?.is_le()),
        (SyntaxKind::Clause, &[order]) => {
            let relation = node.token(SyntaxKind::Punctuation)?.text().replace("!=", "<>");
            Some(relation.contains(match order? {
                Ordering::Less => '<',
                Ordering::Equal => '=',
                Ordering::Greater => '>',
            }))
        }
        _ => None,
    }
}

/// Says whether the body runs at all.
pub(super) fn loop_setup(checker: &mut Checker<'_>, setup: Node<'_>) -> Option<bool> {
    let Some(start) = setup.child(SyntaxKind::Assignment) else {
        checker.children(setup);
        return None;
    };
    let mut parts = start.expressions();
    let counter = parts.next()?;
    let ty = checker.evaluate(counter, Usage::Target).ty;
    let first = parts.next().map(|it| assignments::evaluate_for(checker, &ty, it));
    // Whether the limit can see the counter's first value is not documented.
    assignments::forget(checker, counter);
    let bounds: Vec<_> = setup.expressions().map(|it| bound(checker, it)).collect();

    let (last, step) = match (&bounds[..], setup.has("to")) {
        ([last], true) => (last, &REAL.with(1)),
        ([last, step], true) => (last, step),
        _ => return None,
    };
    let direction = order(step.value.as_ref()?, &0.into()).filter(|it| it.is_ne())?;
    Some(order(first?.value.as_ref()?, last.value.as_ref()?)? != direction)
}

fn bound(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let bound = types::scalar(checker.expression(node));
    if !bound.ty.is_unknown() && !is_number(&bound.ty) {
        let message = "`for` counts with numbers, but this is a string; convert it with `val`";
        checker.fail(Diagnostic::new(Code::Type, node.range(), message));
    }
    bound
}

/// A handler that can go back into the protected code may have changed anything by then.
pub(super) fn protected(checker: &mut Checker<'_>, node: Node<'_>) {
    let goes_back = |it: Node<'_>| match it.kind() {
        SyntaxKind::Jump => starts_with(it, &["retry", "resume", "continue"]) || it.has("handler"),
        SyntaxKind::Command => commands::is_unread(it),
        kind => kind == SyntaxKind::Include,
    };
    let named = node.expressions().next();
    named.into_iter().for_each(|handler| checker.statement(handler));
    let in_line = ast::Arm::all_in(node).filter(|arm| arm.node().has("use"));
    if named.is_some() || in_line.flat_map(|arm| arm.node().descendants()).any(goes_back) {
        checker.without_values(|checker| checker.common_statement(node));
    } else {
        checker.common_statement(node);
    }
}
