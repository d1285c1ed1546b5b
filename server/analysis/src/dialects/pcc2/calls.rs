//! Calls. A routine sees its callers' locals, so calling one may change every variable.

use fixity_syntax::{Node, SyntaxKind, Token, ast};

use super::surroundings::Surrounding;
use super::text::CASE_SENSITIVE;
use super::types::{EMPTY, empty};
use super::{builtins, variables};
use crate::Code;
use crate::builtin::Builtin;
use crate::checker::{Checker, Usage};
use crate::record::Access;
use crate::scope::{Symbol, SymbolKind};
use crate::value::Operand;

pub(super) fn builtin_of(node: Node<'_>) -> Option<&'static Builtin> {
    let call = ast::Call::cast(node).filter(|_| node.kind() == SyntaxKind::Call)?;
    builtins::named(call.name()?.text())
}

/// A call or a subscript in an expression.
pub(super) fn function_call(
    checker: &mut Checker<'_>,
    call: ast::Call<'_>,
    usage: Usage,
) -> Operand {
    let builtin = call.name().and_then(|name| {
        let routine = checker.predeclared(name.text()).filter(|it| it.builtin.is_some())?;
        // As a statement, `Left(1)` may also be the call `Left (1)` of a program's own `Sub`.
        let is_hidden = usage == Usage::Statement && is_procedure(checker, name);
        (!is_hidden).then(|| checker.mention(name.range(), &routine, Access::Read))?;
        Some(routine)
    });
    match builtin {
        Some(routine) => builtin_call(checker, call, &routine),
        None => {
            routine_call(checker, call, usage);
            Operand::UNKNOWN
        }
    }
}

/// The arguments are evaluated before the callee.
pub(super) fn routine_call(checker: &mut Checker<'_>, call: ast::Call<'_>, usage: Usage) {
    checker.arguments(call);
    let callee = checker.operand(call.callee());
    if usage != Usage::Target {
        run(checker, &callee, call.node());
    }
}

/// No routine has a known type, so a callee that has one is data, such as an array.
fn run(checker: &mut Checker<'_>, callee: &Operand, at: Node<'_>) {
    checker.perhaps(Some(callee.ty.is_unknown()), at, Checker::forget_everything);
}

fn is_procedure(checker: &mut Checker<'_>, name: Token<'_>) -> bool {
    variables::declared(checker, name.text()).is_some_and(|it| it.kind == SymbolKind::Procedure)
}

/// The name at the start of a line like `Go - 1` or `Go(1) = 2`, which is a procedure call
/// if the name turns out to be a procedure.
pub(super) fn possible_procedure(statement: Node<'_>) -> Option<Token<'_>> {
    let mut tokens = statement.leaves().filter(|token| !token.kind().is_trivia());
    let (first, second) = (tokens.next()?, tokens.next()?);
    (first.kind() == SyntaxKind::Word && ["(", "+", "-", "#"].contains(&second.text()))
        .then_some(first)
}

/// Checks such a line as the expression that its tree shows, and then allows for the call.
pub(super) fn expression_or_call(
    checker: &mut Checker<'_>,
    statement: Node<'_>,
    name: Token<'_>,
    check: impl FnOnce(&mut Checker<'_>),
) {
    let callee = match variables::declared(checker, name.text()) {
        Some(symbol) => variables::read(checker, &symbol, name.range()),
        None if builtins::named(name.text()).is_some() => return check(checker),
        None => Operand::UNKNOWN,
    };
    check(checker);
    run(checker, &callee, statement);
}

fn builtin_call(checker: &mut Checker<'_>, call: ast::Call<'_>, routine: &Symbol) -> Operand {
    let (node, arguments) = (call.node(), call.arguments().collect::<Vec<_>>());
    let is_callable = checker.check_arity(node, routine, arguments.len(), Code::Syntax);
    let Some(builtin) = routine.builtin.filter(|_| is_callable) else {
        checker.arguments(call);
        return Operand::UNKNOWN;
    };
    if let Some(first) = builtins::first_argument_per_object(builtin) {
        return search(checker, node, arguments.split_at(first));
    }
    match (builtin.name(), arguments.as_slice()) {
        ("If", &[condition, yes, ref no @ ..]) => {
            conditional(checker, node, condition, yes, no.first().copied())
        }
        ("StrCase", &[inner]) => {
            let outer = checker.switches;
            checker.switches |= CASE_SENSITIVE;
            let operand = checker.expression(inner);
            checker.switches = outer;
            operand
        }
        ("Key", &[keymap, key]) => {
            keymap_argument(checker, keymap);
            checker.expression(key);
            Operand::UNKNOWN
        }
        ("ByName", _) => {
            checker.arguments(call);
            let message = "`ByName` stands only where the name of a keymap or a hook would";
            checker.complain(Code::Syntax, node.range(), message);
            Operand::UNKNOWN
        }
        ("IsEmpty" | "IsNum" | "IsString" | "Eval", _) => {
            let operands = checker.arguments(call);
            checker.apply_builtin(node, routine, &operands)
        }
        ("First" | "Rest", &[separator, text]) => {
            let text = checker.expression(text);
            let operands = [checker.expression(separator), text];
            apply_unless_empty(checker, node, routine, &operands)
        }
        _ => {
            let operands = checker.arguments(call);
            apply_unless_empty(checker, node, routine, &operands)
        }
    }
}

/// An EMPTY argument makes the result EMPTY before any type is checked, and an unknown one may.
fn apply_unless_empty(
    checker: &mut Checker<'_>,
    call: Node<'_>,
    routine: &Symbol,
    operands: &[Operand],
) -> Operand {
    let Some(doubtful) = operands.iter().position(|it| it.ty.is_unknown() || it.ty == EMPTY) else {
        return checker.apply_builtin(call, routine, operands);
    };
    // A function that folds from the left has already combined the arguments before it.
    if doubtful >= 2 && routine.signature.as_ref().is_some_and(|it| it.is_variadic) {
        checker.apply_builtin(call, routine, &operands[..doubtful]);
    }
    if operands.iter().any(|it| it.ty == EMPTY) { empty() } else { Operand::UNKNOWN }
}

fn conditional(
    checker: &mut Checker<'_>,
    call: Node<'_>,
    condition: Node<'_>,
    yes: Node<'_>,
    no: Option<Node<'_>>,
) -> Operand {
    if let Some(no) = no {
        return checker.conditional(call, &[condition, yes, no]);
    }
    let holds = checker.test(condition);
    let yes = checker.perhaps(holds, call, |checker| checker.expression(yes));
    holds.map_or(Operand::UNKNOWN, |holds| if holds { yes } else { empty() })
}

fn search(
    checker: &mut Checker<'_>,
    call: Node<'_>,
    (once, per_object): (&[Node<'_>], &[Node<'_>]),
) -> Operand {
    once.iter().for_each(|&argument| _ = checker.expression(argument));
    Surrounding::Object.enter(checker, call, |checker| {
        // The condition comes first, and only `Find` has a result after it.
        for (&argument, usage) in per_object.iter().zip([Usage::Condition, Usage::Value]) {
            checker.perhaps(None, call, |checker| checker.evaluate(argument, usage));
        }
    });
    Operand::UNKNOWN
}

fn keymap_argument(checker: &mut Checker<'_>, argument: Node<'_>) {
    let keymap = ast::unparenthesized(argument);
    let is_by_name = builtin_of(keymap).is_some_and(|it| it.name() == "ByName");
    match ast::Call::cast(keymap) {
        Some(call) if is_by_name => _ = checker.arguments(call),
        _ if keymap.kind() == SyntaxKind::Name => {}
        _ => checker.complain(
            Code::Syntax,
            argument.range(),
            "expected the name of a keymap, or `ByName(text)`",
        ),
    }
}
