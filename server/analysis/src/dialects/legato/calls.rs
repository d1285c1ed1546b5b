//! Calls: what they give, and what they may change.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::builtins::is_pure;
use super::declarations::has_nested_functions;
use super::types::mismatch;
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::{Depth, FILE, Signature, Symbol};
use crate::value::Operand;
use crate::{Code, Diagnostic, Edit, Fix};

pub(super) fn call(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let Some(call) = ast::Call::cast(node) else { return Operand::UNKNOWN };
    let callee = match call.name() {
        Some(name) => checker.resolve(name, Access::Read).found().filter(|it| it.is_routine()),
        None => {
            checker.operand(call.callee());
            None
        }
    };
    let arguments = checker.arguments(call);
    check_negative_literals(checker, call);
    match callee {
        Some(callee) if callee.builtin.is_some_and(|it| !it.has_wild_effects) => {
            builtin(checker, call, &callee, &arguments)
        }
        _ => {
            let own = callee.as_ref().filter(|it| it.builtin.is_none());
            let signature = own.and_then(|it| it.signature.as_ref());
            if let Some(signature) = signature {
                check_arguments(checker, call, signature, &arguments);
            }
            forget_arguments(checker, call, signature);
            // Any of the script's functions may run, and one nested here sees the locals too.
            let depth = if has_nested_functions(checker) { Depth::MAX } else { FILE };
            checker.forget_up_to(depth);
            callee.map_or(Operand::UNKNOWN, |it| it.ty().clone().into())
        }
    }
}

/// Arguments that do not fit the signature may belong to an overload, of which nothing is known.
fn builtin(
    checker: &mut Checker<'_>,
    call: ast::Call<'_>,
    function: &Symbol,
    arguments: &[Operand],
) -> Operand {
    if !function.builtin.is_some_and(is_pure) {
        forget_arguments(checker, call, None);
    }
    match function.signature.as_ref().and_then(|it| it.arity_error("", arguments.len())) {
        None => checker.apply_builtin(call.node(), function, arguments),
        Some(_) => function.ty().clone().into(),
    }
}

fn check_arguments(
    checker: &mut Checker<'_>,
    call: ast::Call<'_>,
    signature: &Signature,
    arguments: &[Operand],
) {
    let Some(name) = call.name() else { return };
    if let Some(message) = signature.arity_error(name.text(), arguments.len()) {
        return checker.complain(Code::Doubtful, name.range(), message);
    }
    for ((node, argument), parameter) in call.arguments().zip(arguments).zip(&signature.parameters)
    {
        if let Some(message) = mismatch(&argument.ty, &parameter.ty) {
            checker.complain(Code::Doubtful, node.range(), message);
        }
    }
}

/// Forgets the variables that the callee may store into: without a signature, all that it is given.
fn forget_arguments(checker: &mut Checker<'_>, call: ast::Call<'_>, signature: Option<&Signature>) {
    for (index, argument) in call.arguments().enumerate() {
        let is_written =
            signature.and_then(|it| it.parameter(index)).is_none_or(|it| it.is_written);
        let is_place = ast::unparenthesized(argument).kind() == SyntaxKind::Index
            || checker.variable(argument).is_some();
        if is_written && is_place {
            checker.forget_target(argument);
        }
    }
}

/// The manual admits this fault in the 1.x parser.
fn check_negative_literals(checker: &mut Checker<'_>, call: ast::Call<'_>) {
    for argument in call.arguments().skip(1) {
        let is_negative_literal = argument.kind() == SyntaxKind::Prefix
            && argument.has("-")
            && argument.child(SyntaxKind::Literal).is_some();
        if is_negative_literal && checker.is_program() {
            let message = "Legato 1.x misreads a negative literal after the first argument; \
                put it in parentheses";
            let fix = Fix::certain("Add parentheses", Edit::parenthesize(argument.range()).into());
            let hint = Diagnostic::new(Code::Portability, argument.range(), message);
            checker.report(hint.with_fixes([fix]));
        }
    }
}

/// The manual admits this one too.
pub(super) fn check_prefixed_call(checker: &mut Checker<'_>, prefix: ast::Operation<'_>) {
    if let (_, Some(operator), Some(operand)) = prefix.parts()
        && operand.kind() == SyntaxKind::Call
        && checker.is_program()
    {
        let message = format!(
            "in Legato 1.x, `{}` does not work directly on a call; store the result first",
            operator.text()
        );
        checker.complain(Code::Portability, operator.range(), message);
    }
}
