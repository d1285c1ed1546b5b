//! What statements do to variables, and where each may stand.

use fixity_syntax::{Dialect, Node, Position, SyntaxKind, TextRange, ast};

use super::logic::{self, Truth};
use super::surroundings::Surrounding;
use super::types::{EMPTY, NUM, numeric_type};
use super::{calls, declarations, expressions, options, variables};
use crate::checker::{Checker, Usage};
use crate::operands::with_article;
use crate::value::Operand;
use crate::{Code, Diagnostic};

pub(super) fn check(checker: &mut Checker<'_>, node: Node<'_>) {
    match node.kind() {
        SyntaxKind::ExpressionStatement | SyntaxKind::Assignment if checker.is_program() => {
            expression_statement(checker, node);
        }
        SyntaxKind::CallStatement => {
            let call = ast::Call::cast(node);
            call.into_iter().for_each(|call| calls::routine_call(checker, call, Usage::Statement));
        }
        SyntaxKind::Command => command(checker, node),
        SyntaxKind::Declaration => declarations::check(checker, node),
        SyntaxKind::Heading => {
            options::check_lifetime(checker, node, options::LOCAL_SUBS);
            checker.common_statement(node);
        }
        SyntaxKind::Jump => {
            if let Some(message) = misplaced_jump(checker, node) {
                checker.complain(Code::Syntax, node.range(), message);
            }
            checker.common_statement(node);
        }
        SyntaxKind::Loop => Surrounding::Loop.enter(checker, node, |it| repetition(it, node)),
        SyntaxKind::With => {
            checker.operand(node.expressions().next());
            Surrounding::Object.enter(checker, node, |checker| {
                let body = node.children().filter(|part| !part.kind().is_expression());
                body.for_each(|part| checker.statement(part));
            });
        }
        _ => checker.common_statement(node),
    }
}

fn expression_statement(checker: &mut Checker<'_>, node: Node<'_>) {
    let procedure = calls::possible_procedure(node);
    let check = |checker: &mut Checker<'_>| match node.expressions().next() {
        _ if node.kind() == SyntaxKind::Assignment => _ = expressions::assignment(checker, node),
        // `Go - 1 = 2` cannot assign, so it compiles as the call with a comparison.
        Some(root) if procedure.is_some() && root.has("=") => _ = checker.expression(root),
        _ => checker.common_statement(node),
    };
    match procedure {
        Some(name) => calls::expression_or_call(checker, node, name, check),
        None => check(checker),
    }
}

fn command(checker: &mut Checker<'_>, node: Node<'_>) {
    let Some(keyword) = node.token(SyntaxKind::Keyword) else { return };
    match keyword.text().to_ascii_lowercase().as_str() {
        // While a process is stopped, others run.
        "eval" | "runhook" | "stop" => {
            checker.children(node);
            checker.forget_everything();
        }
        "input" | "get" => fill_argument(checker, node, 1),
        "setbyte" | "setword" | "setlong" | "setstr" => fill_argument(checker, node, 0),
        "on" => hook(checker, node),
        "option" => options::check(checker, node),
        "selectionexec" => selection(checker, node),
        _ => checker.children(node),
    }
}

/// A command that stores something unknown into one of its arguments.
fn fill_argument(checker: &mut Checker<'_>, command: Node<'_>, target: usize) {
    let arguments = command.child(SyntaxKind::Arguments).into_iter().flat_map(Node::expressions);
    let others = arguments.clone().enumerate().filter(|&(index, _)| index != target);
    others.for_each(|(_, argument)| _ = checker.expression(argument));
    if let Some(target) = arguments.clone().nth(target) {
        variables::assign(checker, target, Operand::UNKNOWN, command.range());
    }
}

/// A computed name is evaluated now, and the body whenever the hook is run.
fn hook(checker: &mut Checker<'_>, node: Node<'_>) {
    let is_name = |part: &Node<'_>| part.kind() == SyntaxKind::Clause;
    node.children().filter(is_name).for_each(|name| checker.statement(name));
    checker.detached(|checker| {
        Surrounding::Hook.enter(checker, node, |checker| {
            node.children().filter(|part| !is_name(part)).for_each(|part| checker.statement(part));
        });
    });
}

fn selection(checker: &mut Checker<'_>, node: Node<'_>) {
    let mut numbers = node.leaves().filter(|token| token.kind() == SyntaxKind::Number);
    if let Some(number) = numbers.find(|it| !matches!(it.text().parse(), Ok(0 | 1))) {
        let message = "a selection's only numbers are `0` for nothing and `1` for everything";
        checker.complain(Code::Syntax, number.range(), message);
    }
}

fn misplaced_jump(checker: &mut Checker<'_>, jump: Node<'_>) -> Option<&'static str> {
    if jump.has("Break") || jump.has("Continue") {
        return (!Surrounding::Loop.is_open(checker)).then_some("this stands outside any loop");
    }
    let has_value = jump.expressions().next().is_some();
    match jump.has("Return").then(|| Surrounding::body(checker))? {
        Some(Surrounding::Hook) => Some("a hook cannot `Return`"),
        Some(Surrounding::Function) if has_value => None,
        Some(Surrounding::Function) => Some("`Return` in a `Function` needs a value"),
        _ => has_value.then_some("only a `Function` can return a value"),
    }
}

/// A `ForEach` without `As` brings each element's properties into scope.
pub(super) fn exposes_elements(node: Node<'_>) -> bool {
    let variable = node.child(SyntaxKind::LoopSetup).and_then(|it| it.child(SyntaxKind::Clause));
    node.has("ForEach") && variable.is_none()
}

fn repetition(checker: &mut Checker<'_>, node: Node<'_>) {
    match exposes_elements(node) {
        true => Surrounding::Object.enter(checker, node, |it| it.common_statement(node)),
        false => checker.common_statement(node),
    }
}

pub(super) fn loop_setup(checker: &mut Checker<'_>, setup: Node<'_>) -> Option<bool> {
    let Some(counting) = setup.child(SyntaxKind::Assignment) else {
        checker.operand(setup.expressions().next());
        let variable = setup.child(SyntaxKind::Clause)?.expressions().next()?;
        variables::assign(checker, variable, Operand::UNKNOWN, setup.range());
        return None;
    };
    // The interpreter evaluates the limit first.
    let limit = bound(checker, setup.expressions().next());
    let start = bound(checker, counting.expressions().nth(1));
    let counter = counting.expressions().next().filter(|it| it.kind() == SyntaxKind::Name)?;
    variables::assign(checker, counter, numeric_type(&start).into(), counting.range());
    if start.ty == EMPTY || limit.ty == EMPTY {
        return Some(false);
    }
    Some(start.float()? <= limit.float()?)
}

fn bound(checker: &mut Checker<'_>, node: Option<Node<'_>>) -> Operand {
    let operand = checker.operand(node);
    match node.filter(|_| operand.ty != EMPTY && NUM.admits(&operand.ty) == Some(false)) {
        Some(node) => {
            let given = with_article(&checker.type_name(&operand.ty));
            let message = format!("`For` counts with numbers, not with {given}");
            checker.fail(Diagnostic::new(Code::Type, node.range(), message));
            Operand::UNKNOWN
        }
        None => operand,
    }
}

/// A value, or `Is` with a comparison. It is skipped if an earlier one of its `Case` matches.
pub(super) fn choice(checker: &mut Checker<'_>, subject: &Operand, node: Node<'_>) -> Option<bool> {
    let (comparison, value) = match node.kind() {
        SyntaxKind::Clause => (node.tokens().nth(1)?.text(), node.expressions().next()?),
        _ => ("=", node),
    };
    let operator = Dialect::Pcc2.operators().find(comparison, Position::Infix)?;
    let value = checker.perhaps(None, node, |checker| checker.expression(value));
    // The comparison is no expression of the tree, and must not be taken for the value's own.
    let unwritten = TextRange::empty(node.range().start());
    let result =
        checker.apply_operator(operator, node.range(), unwritten, &[subject.clone(), value]);
    logic::is(&result, Truth::True)
}
