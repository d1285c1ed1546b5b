//! Storing into variables. A target's subscripts are evaluated first, and the store comes last.

use fixity_syntax::{Node, Position, SyntaxKind, ast};

use super::expressions::{apply, doubt};
use super::types::initial_value;
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::record::Access;
use crate::scope::{Storage, SymbolKind};
use crate::value::Operand;

pub(super) fn assign(checker: &mut Checker<'_>, operation: ast::Operation<'_>) -> Operand {
    let (Some(target), Some(operator), source) = operation.parts() else {
        checker.children(operation.node());
        return Operand::UNKNOWN;
    };
    let place = place(checker, target);
    let reads_target = operator.text() != "=";
    let before = if reads_target { contents(checker, target, &place) } else { place.clone() };
    let value = checker.operand(source);
    // If the right side changes the target, nothing says which of its values `+=` starts from.
    let old = if reads_target { before.either(&contents(checker, target, &place)) } else { before };
    let new = apply(checker, operation, &[old, value]);
    store(checker, target, &new, operation.node());
    new
}

/// The change lands at once, so the rest of the expression sees it even after `i++`.
pub(super) fn increment(checker: &mut Checker<'_>, operation: ast::Operation<'_>) -> Operand {
    let Some(target) = operation.left().or(operation.right()) else { return Operand::UNKNOWN };
    let place = place(checker, target);
    let old = contents(checker, target, &place);
    let new = apply(checker, operation, std::slice::from_ref(&old));
    store(checker, target, &new, operation.node());
    if operation.node().kind() == SyntaxKind::Postfix && !new.ty.is_unknown() { old } else { new }
}

/// Variables are zero or empty as their file or function starts, wherever they are declared. Only
/// those declared near the start are looked for, so that an edit far below stays cheap.
pub(super) fn clear_variables(checker: &mut Checker<'_>, scope: Node<'_>) {
    const MAX_STATEMENTS: usize = 64;
    let body = match ast::Routine::cast(scope) {
        Some(_) => scope.child(SyntaxKind::Block).and_then(|block| block.child(SyntaxKind::List)),
        None => Some(scope),
    };
    let statements = body.into_iter().flat_map(items).take(MAX_STATEMENTS);
    for declarator in statements.flat_map(|it| it.children_of(SyntaxKind::Declarator)) {
        // A value after `=` may be stored on entry too, for all that the manual says.
        if let Some(name) = ast::bindings(declarator).next().filter(|_| !declarator.has("="))
            && let Some(variable) = checker.lookup(name.text()).found()
            && variable.storage == Storage::Own
        {
            let ty = variable.ty().clone();
            let zero = Operand { value: initial_value(&ty), ty };
            checker.store(&variable, zero, declarator.range());
        }
    }
}

/// The items of a `List`, whatever runs it is split into.
fn items(list: Node<'_>) -> Box<dyn Iterator<Item = Node<'_>> + '_> {
    Box::new(list.children().flat_map(|child| match child.kind() {
        SyntaxKind::Run => items(child),
        _ => Box::new(std::iter::once(child)),
    }))
}

/// Checks a `Declarator`. Its variable exists already, so only a value after `=` changes anything.
pub(super) fn initialize(checker: &mut Checker<'_>, declarator: Node<'_>) {
    let name = ast::bindings(declarator).next();
    let variable = name.and_then(|name| checker.resolve(name, Access::Declaration).found());
    declarator.children_of(SyntaxKind::ArrayType).for_each(|axis| checker.children(axis));
    let Some(source) = declarator.expressions().next() else { return };
    let value = checker.expression(source);
    let equals = checker.dialect.operators().find("=", Position::Infix);
    if let Some((variable, equals)) = variable.zip(equals) {
        let operands = [variable.ty().clone().into(), value];
        let new = checker.apply_operator(equals, source.range(), declarator.range(), &operands);
        checker.store(&variable, new, declarator.range());
    }
}

/// Evaluates a target for its type, and checks that it can be stored into.
fn place(checker: &mut Checker<'_>, target: Node<'_>) -> Operand {
    use SyntaxKind::{Cast, Conditional, Index, Member, Name};
    let ty = checker.evaluate(target, Usage::Target).ty;
    let is_constant = checker.variable(target).is_some_and(|symbol| {
        symbol.kind == SymbolKind::Constant || symbol.operand.value.is_some()
    });
    let message = "only a variable or an element can be changed";
    match ast::unparenthesized(target).kind() {
        Name | Index | Member if !is_constant => return ty.into(),
        Conditional | Cast => doubt(checker, target.range(), message.into()),
        _ => checker.complain(Code::Type, target.range(), message),
    }
    Operand::UNKNOWN
}

/// What the target holds at this point.
fn contents(checker: &mut Checker<'_>, target: Node<'_>, place: &Operand) -> Operand {
    match checker.variable(target) {
        Some(symbol) if !place.ty.is_unknown() && symbol.ty() == &place.ty => {
            checker.read(&symbol, target.range())
        }
        _ => place.clone(),
    }
}

fn store(checker: &mut Checker<'_>, target: Node<'_>, value: &Operand, assignment: Node<'_>) {
    match checker.variable(target) {
        Some(symbol) => checker.store(&symbol, value.clone(), assignment.range()),
        None => checker.forget_target(target),
    }
}
