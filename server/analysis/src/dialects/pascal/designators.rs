//! Operands that are not literals: names, parts of variables, and sets.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::calls;
use super::names::{ALIASING, find, find_routine, is_partial, may_be_redeclared, misused};
use super::statements::converted;
use super::types::{CHAR, INTEGER, POINTER, STRING, TEXT, is_ordinal, name_of, same_base, set_of};
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::operands::{Stop, out_of_range, with_article};
use crate::record::Access;
use crate::scope::{PREDECLARED, SymbolKind};
use crate::types::{Shape, Type};
use crate::value::{ByteSet, Operand};

pub(super) fn name(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let Some(name) = ast::name(node) else { return Operand::UNKNOWN };
    let access = if usage == Usage::Target { Access::Write } else { Access::Read };
    let found = if usage == Usage::Statement {
        find_routine(checker, name)
    } else {
        find(checker, name, access)
    };
    let Some(symbol) = found else {
        if usage != Usage::Target {
            // It may be a routine.
            checker.forget_everything();
        }
        return Operand::UNKNOWN;
    };
    match symbol.kind {
        _ if usage == Usage::Target => symbol.ty().clone().into(),
        SymbolKind::Function | SymbolKind::Procedure => {
            calls::invoke(checker, node, name, &symbol, usage)
        }
        SymbolKind::Type | SymbolKind::Label => {
            misused(checker, name, &symbol, "a value");
            Operand::UNKNOWN
        }
        _ => {
            if usage == Usage::Statement && !checker.is_at_top_of_fragment() {
                misused(checker, name, &symbol, "a procedure");
            }
            checker.read(&symbol, node.range())
        }
    }
}

/// Evaluates what an `Index`, `Member` or `Dereference` is applied to.
fn base_type(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Type {
    let Some(base) = node.expressions().next() else { return Type::Unknown };
    let ty = checker.evaluate(base, if usage == Usage::Target { usage } else { Usage::Value }).ty;
    let is_doubtful =
        checker.variable(base).is_some_and(|symbol| may_be_redeclared(checker, &symbol));
    if is_doubtful || ty.base().is_unknown() { Type::Unknown } else { ty }
}

fn lacks(checker: &mut Checker<'_>, node: Node<'_>, ty: &Type, what: &str) -> Type {
    checker.complain(
        Code::Type,
        node.range(),
        format!("{} has no {what}", with_article(&name_of(ty))),
    );
    Type::Unknown
}

pub(super) fn element(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Type {
    let mut ty = base_type(checker, node, usage);
    for subscript in ast::Call::cast(node).into_iter().flat_map(ast::Call::arguments) {
        let (index, element) = match ty.shape() {
            Some(Shape::Array { index, element, packed }) => {
                // Index 0 of a string is its length.
                (
                    if *packed && *element == CHAR { index.base() } else { index }.clone(),
                    element.clone(),
                )
            }
            Some(Shape::Text { .. }) => (INTEGER.into(), CHAR.into()),
            _ if ty == STRING => (INTEGER.into(), CHAR.into()),
            _ if ty.is_unknown() => (Type::Unknown, Type::Unknown),
            _ => (Type::Unknown, lacks(checker, subscript, &ty, "elements")),
        };
        if subscript.kind().is_expression() {
            let operand = checker.expression(subscript);
            converted(checker, &index, operand, subscript);
        } else {
            checker.children(subscript);
        }
        ty = element;
    }
    ty
}

pub(super) fn field(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Type {
    let record = base_type(checker, node, usage);
    let Some(name) = node.token(SyntaxKind::Word).filter(|_| !record.is_unknown()) else {
        return Type::Unknown;
    };
    let access = if usage == Usage::Target { Access::Write } else { Access::Read };
    checker.field(&record, name, access).unwrap_or_else(|| {
        let message = format!("{} has no field `{}`", with_article(&name_of(&record)), name.text());
        checker.report(
            crate::Diagnostic::new(Code::Type, name.range(), message).presuming_all_is_read(),
        );
        Type::Unknown
    })
}

pub(super) fn referent(checker: &mut Checker<'_>, node: Node<'_>) -> Type {
    let ty = base_type(checker, node, Usage::Value);
    match ty.as_built().map(|it| (&it.shape, &it.origin)) {
        Some((Shape::Pointer(target), origin)) => {
            let symbol = checker
                .lookup_from(origin.as_ref().map_or(checker.depth(), |it| it.depth), target)
                .found();
            symbol
                .filter(|it| it.kind == SymbolKind::Type)
                .map(|it| it.ty().clone())
                .unwrap_or_default()
        }
        Some((Shape::File(element), _)) => element.clone(),
        _ if ty == TEXT => CHAR.into(),
        _ if ty.is_unknown() || ty == POINTER => Type::Unknown,
        _ => lacks(checker, node, &ty, "`^`: that takes a pointer or a file"),
    }
}

/// Checks something that is stored into, and gives its type.
pub(super) fn target(checker: &mut Checker<'_>, node: Node<'_>) -> Type {
    let ty = checker.evaluate(node, Usage::Target).ty;
    if !matches!(
        node.kind(),
        SyntaxKind::Name | SyntaxKind::Index | SyntaxKind::Member | SyntaxKind::Dereference
    ) {
        checker.complain(
            Code::Type,
            node.range(),
            "only a variable can stand here, since it is stored into",
        );
        return Type::Unknown;
    }
    match ast::name(node).zip(checker.variable(node)) {
        Some((name, symbol))
            if !matches!(
                symbol.kind,
                SymbolKind::Variable | SymbolKind::Parameter | SymbolKind::Field
            ) =>
        {
            misused(checker, name, &symbol, "a variable");
            Type::Unknown
        }
        _ => ty,
    }
}

/// Forgets whatever a store into `node` may change.
pub(super) fn forget(checker: &mut Checker<'_>, node: Node<'_>) {
    let inward = |it: &Node<'_>| matches!(it.kind(), SyntaxKind::Index | SyntaxKind::Member);
    let root =
        std::iter::successors(Some(node), |it| it.expressions().next().filter(|_| inward(it)))
            .last()
            .unwrap_or(node);
    match checker.variable(root) {
        Some(symbol)
            if symbol.kind != SymbolKind::Field
                && !(symbol.depth == PREDECLARED && is_partial(checker)) =>
        {
            checker.forget(&symbol);
        }
        // The heap and the fields of records hold no variable whose value is followed.
        symbol
            if (symbol.is_some() || root.kind() == SyntaxKind::Dereference)
                && !may_alias(checker) => {}
        _ => checker.forget_everything(),
    }
}

pub(super) fn may_alias(checker: &mut Checker<'_>) -> bool {
    checker.is_marked(ALIASING) || is_partial(checker)
}

pub(super) fn set(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let mut member_type = Type::Unknown;
    let mut members = Ok(ByteSet::default());
    for item in node.children() {
        let ends = if item.kind() == SyntaxKind::Range {
            item.expressions().collect()
        } else {
            vec![item]
        };
        let mut ordinals = Vec::new();
        for end in ends.into_iter().filter(|it| it.kind().is_expression()) {
            let operand = checker.expression(end);
            let given = || with_article(&name_of(&operand.ty));
            if operand.ty.base().is_unknown() {
            } else if !is_ordinal(&operand.ty) {
                checker.complain(
                    Code::Type,
                    end.range(),
                    format!("a set holds ordinal values, and this is {}", given()),
                );
            } else if !same_base(&member_type, &operand.ty) {
                checker.complain(
                    Code::Type,
                    end.range(),
                    format!("this is {}, in a set of {}", given(), name_of(&member_type)),
                );
            } else {
                member_type = operand.ty.base().clone();
            }
            ordinals.push(operand.integer());
        }
        let stray = ordinals.iter().flatten().find(|it| !(0..=255).contains(*it));
        match (&mut members, stray, ordinals.first().zip(ordinals.last())) {
            (_, Some(stray), _) => {
                members = out_of_range(format!(
                    "the members of a set lie in 0..255, and {stray} does not"
                ))
            }
            (Ok(members), _, Some((Some(low), Some(high)))) => {
                (*low..=*high).for_each(|it| members.insert(it as u8))
            }
            (Ok(_), ..) => members = Err(Stop::Unknown),
            (Err(_), ..) => {}
        }
    }
    checker.settle(set_of(&member_type), members.map(Into::into), node.range())
}
