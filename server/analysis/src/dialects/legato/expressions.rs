//! Expressions as they are written, once it is known that no macro regroups them.

use fixity_syntax::{Node, Role, SyntaxKind, TextRange, ast};

use super::types::{self, CHAR, WCHAR, WSTRING, convert, is_number, is_string};
use super::{TABLES, assignments, calls, declarations, macros, operands};
use crate::checker::{Checker, Usage};
use crate::operands::{Match, with_article};
use crate::record::Access;
use crate::scope::{Lookup, SymbolKind};
use crate::types::Type;
use crate::value::Operand;
use crate::{Code, Diagnostic, Severity};

/// Some pages of the manual allow a key only 64 characters, but one allows this many.
const LONGEST_KEY: usize = 79;

pub(super) fn evaluate(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    match node.kind() {
        SyntaxKind::Name => name(checker, node, usage),
        SyntaxKind::Call => calls::call(checker, node),
        SyntaxKind::Index => subscript(checker, node, usage),
        SyntaxKind::Conditional => conditional(checker, node),
        SyntaxKind::Cast => cast(checker, node),
        _ => match ast::Operation::cast(node) {
            Some(it) => operation(checker, it),
            None => checker.common_expression(node, usage),
        },
    }
}

fn name(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let Some(name) = ast::name(node) else { return Operand::UNKNOWN };
    match checker.lookup(name.text()) {
        Lookup::Found(symbol) if symbol.kind == SymbolKind::Macro => {
            checker.mention(name.range(), &symbol, Access::Read);
            return macros::stand_for(checker, &symbol, node, usage);
        }
        // A name in capitals may be any of the host's constants.
        Lookup::Missing
            if checker.is_program()
                && name.text().contains(char::is_lowercase)
                && !declarations::some_are_unread(checker) =>
        {
            let message = format!("`{}` is not declared", name.text());
            let undeclared = Diagnostic::new(Code::UndeclaredName, name.range(), message);
            checker.report(undeclared.at_level(Severity::Warning));
        }
        _ => {}
    }
    checker.common_expression(node, usage)
}

fn operation(checker: &mut Checker<'_>, operation: ast::Operation<'_>) -> Operand {
    match checker.operator(operation).map(|operator| operator.role) {
        Some(Role::Assignment) => assignments::assign(checker, operation),
        Some(Role::Increment) => assignments::increment(checker, operation),
        _ if operation.node().kind() == SyntaxKind::Binary => {
            let operands = [checker.operand(operation.left()), checker.operand(operation.right())];
            apply(checker, operation, &operands)
        }
        _ => {
            let operand = checker.operand(operation.right());
            calls::check_prefixed_call(checker, operation);
            apply(checker, operation, &[operand])
        }
    }
}

/// Like [`Checker::apply`], but in a program a type error that is only assumed is a warning.
pub(super) fn apply(
    checker: &mut Checker<'_>,
    operation: ast::Operation<'_>,
    operands: &[Operand],
) -> Operand {
    let is_doubtful = checker.is_program()
        && checker.operator(operation).is_some_and(|operator| {
            !operands::is_documented(operator)
                && matches!(TABLES.operands.find(operator, operands), Match::None)
        });
    if !is_doubtful {
        return checker.apply(operation, operands);
    }
    let (result, errors) = checker.tentatively(|checker| checker.apply(operation, operands));
    errors.into_iter().for_each(|error| doubt(checker, error.range, error.message));
    result
}

/// Reports a type error that rests on an assumed rule.
pub(super) fn doubt(checker: &mut Checker<'_>, range: TextRange, message: String) {
    let code = if checker.is_program() { Code::Doubtful } else { Code::Type };
    checker.complain(code, range, message);
}

/// Only the chosen arm runs, but both have a say in the type.
fn conditional(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let mut parts = node.expressions();
    let holds = parts.next().and_then(|condition| checker.test(condition));
    let arms = [holds, holds.map(|holds| !holds)]
        .map(|runs| checker.perhaps(runs, node, |checker| checker.operand(parts.next())));
    let ty = match &arms {
        [yes, no] if yes.ty == no.ty => yes.ty.clone(),
        _ if arms.iter().all(|arm| is_number(&arm.ty)) => types::common(&arms),
        _ if arms.iter().all(|arm| is_string(&arm.ty)) => types::joined(&arms),
        _ => return Operand::UNKNOWN,
    };
    let [yes, no] = arms.map(|arm| Operand { value: convert(&arm, &ty).ok(), ty: ty.clone() });
    match holds {
        Some(true) => yes,
        Some(false) => no,
        None => yes.either(&no),
    }
}

fn cast(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let ty = declarations::declared_type(checker, node);
    let operand = checker.operand(node.expressions().next());
    Operand { value: convert(&operand, &ty).ok(), ty }
}

/// An element of an array, or a character of a string. The values of elements are not followed.
fn subscript(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let Some(parts) = ast::Call::cast(node) else { return Operand::UNKNOWN };
    let usage = if usage == Usage::Target { usage } else { Usage::Value };
    let base = parts.callee().map_or(Operand::UNKNOWN, |base| checker.evaluate(base, usage));
    let index = checker.operand(parts.arguments().next());
    if let Some(element) = types::element(&base.ty) {
        if let Some((message, at)) = bad_subscript(&base.ty, &index).zip(parts.arguments().next()) {
            checker.fail(Diagnostic::new(Code::Range, at.range(), message));
        }
        element.clone().into()
    } else if is_string(&base.ty) {
        let ty = if base.ty == WSTRING { WCHAR } else { CHAR };
        character_at(&base, &index).map_or(ty.unknown_value(), |code| ty.with(i32::from(code)))
    } else {
        if !base.ty.is_unknown() {
            let found = with_article(&types::name(&base.ty));
            doubt(checker, node.range(), format!("{found} cannot take a subscript"));
        }
        Operand::UNKNOWN
    }
}

fn character_at(string: &Operand, index: &Operand) -> Option<u8> {
    let bytes = string.text().filter(|text| text.is_ascii())?.as_bytes();
    bytes.get(usize::try_from(index.integer()?).ok()?).copied()
}

fn bad_subscript(array: &Type, index: &Operand) -> Option<String> {
    match (index.text(), index.integer(), types::size(array)) {
        (Some(key), ..) if key.trim_matches(' ') != key => {
            Some("a key may not begin or end with a space".into())
        }
        (Some(key), ..) if key.contains(|c: char| c.is_ascii_control()) => {
            Some("a key may not hold a control character".into())
        }
        (Some(key), ..) if key.chars().count() > LONGEST_KEY => {
            Some(format!("a key may have {LONGEST_KEY} characters at most"))
        }
        (_, Some(index), Some(size)) if !(0..size).contains(&index) => {
            Some(format!("this axis runs from 0 to {}, so it has no element {index}", size - 1))
        }
        (_, Some(index @ ..0), _) => Some(format!("an array has no element {index}")),
        _ => None,
    }
}
