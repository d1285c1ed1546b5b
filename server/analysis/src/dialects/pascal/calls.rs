//! Calls of routines, and Turbo Pascal's casts.

use fixity_syntax::{Node, SyntaxKind, Token, ast};

use super::designators::{forget, may_alias, target};
use super::functions::INSPECTORS;
use super::names::{find, find_routine, may_be_redeclared, misused};
use super::statements::{as_char, converted};
use super::types::{
    CHAR, INTEGER, REAL, TEXT, can_alias, is_file, is_ordinal, is_pointer, is_string, member_type,
    name_of,
};
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::operands::with_article;
use crate::record::Access;
use crate::scope::{Parameter, Symbol, SymbolKind};
use crate::types::Type;
use crate::value::Operand;

const WIDTHS: &str =
    "only `write`, `writeln` and `Str` take a width after `:`, and then a number of decimals";

pub(super) fn call(checker: &mut Checker<'_>, call: ast::Call<'_>, usage: Usage) -> Operand {
    let found = call.name().and_then(|name| Some((name, find_routine(checker, name)?)));
    match found {
        Some((name, symbol)) if symbol.is_routine() => {
            invoke(checker, call.node(), name, &symbol, usage)
        }
        Some((_, symbol)) if symbol.kind == SymbolKind::Type && call.arguments().count() == 1 => {
            checker.arguments(call);
            symbol.ty().clone().into()
        }
        found => {
            found.inspect(|(name, symbol)| misused(checker, *name, symbol, "a routine"));
            unchecked(checker, call.node())
        }
    }
}

fn arguments_of(call: Node<'_>) -> impl Iterator<Item = Node<'_>> + Clone {
    ast::Call::cast(call).into_iter().flat_map(ast::Call::arguments)
}

/// A call of something unknown. A bare name among its arguments may be a routine or a `var` argument.
fn unchecked(checker: &mut Checker<'_>, call: Node<'_>) -> Operand {
    for argument in arguments_of(call) {
        match checker.variable(argument) {
            Some(symbol) if symbol.kind != SymbolKind::Constant => {
                _ = checker.evaluate(argument, Usage::Target)
            }
            _ => checker.statement(argument),
        }
    }
    checker.forget_everything();
    Operand::UNKNOWN
}

/// `call` is a `Call`, or a `Name` for a call with no arguments.
pub(super) fn invoke(
    checker: &mut Checker<'_>,
    call: Node<'_>,
    name: Token<'_>,
    routine: &Symbol,
    usage: Usage,
) -> Operand {
    let count = arguments_of(call).count();
    let is_function = routine.kind == SymbolKind::Function;
    let fits_its_place = is_function != (usage == Usage::Statement)
        || (is_function && checker.is_at_top_of_fragment());
    let Some(signature) = &routine.signature else { return unchecked(checker, call) };
    if !fits_its_place {
        misused(
            checker,
            name,
            routine,
            if is_function { "a procedure; use its result" } else { "a function" },
        );
        return unchecked(checker, call);
    }
    if signature.arity_error(name.text(), count).is_some() {
        if !may_be_redeclared(checker, routine) {
            checker.check_arity(call, routine, count, Code::Type);
        }
        return unchecked(checker, call);
    }

    let pairs = || {
        arguments_of(call)
            .enumerate()
            .filter_map(|(index, node)| Some((node, signature.parameter(index)?)))
    };
    if routine.builtin.is_some() {
        let operands: Vec<_> = pairs()
            .map(|(node, parameter)| {
                let operand = builtin_argument(checker, routine, parameter, node);
                // In `read(n, a[n])` the subscript already sees the new `n`.
                parameter.is_written.then(|| forget(checker, node));
                operand
            })
            .collect();
        builtin(checker, call, routine, operands)
    } else {
        pairs().for_each(|(node, parameter)| argument(checker, parameter, node));
        // A routine sees the variables of the scope it is declared in, and of those around that.
        match may_alias(checker) || pairs().any(|(_, parameter)| parameter.is_routine) {
            true => checker.forget_everything(),
            false => checker.forget_up_to(routine.depth),
        }
        pairs()
            .filter(|(_, parameter)| parameter.is_written)
            .for_each(|(node, _)| forget(checker, node));
        routine.ty().clone().into()
    }
}

fn argument(checker: &mut Checker<'_>, parameter: &Parameter, node: Node<'_>) {
    if !node.kind().is_expression() {
        checker.children(node);
        checker.complain(Code::Syntax, node.range(), WIDTHS);
    } else if parameter.is_routine {
        match ast::name(node) {
            Some(name) => {
                _ = find(checker, name, Access::Read)
                    .filter(|it| !it.is_routine())
                    .map(|it| misused(checker, name, &it, "a routine"))
            }
            None => checker.complain(
                Code::Type,
                node.range(),
                format!("`{}` needs the name of a routine", parameter.label),
            ),
        }
    } else if parameter.is_written
        && !(parameter.ty.is_unknown() && node.kind() == SyntaxKind::Literal)
    {
        let ty = target(checker, node);
        if !can_alias(&parameter.ty, &ty) {
            let message = format!(
                "`{}` needs a variable of exactly its type, and this is {}",
                parameter.label,
                with_article(&name_of(&ty))
            );
            checker.complain(Code::Type, node.range(), message);
        }
    } else {
        let operand = checker.expression(node);
        converted(checker, &parameter.ty, operand, node);
    }
}

fn builtin_argument(
    checker: &mut Checker<'_>,
    routine: &Symbol,
    parameter: &Parameter,
    node: Node<'_>,
) -> Operand {
    if !node.kind().is_expression() {
        let takes_widths = ["write", "writeln", "Str"].contains(&routine.spelling.as_str());
        if !takes_widths || node.expressions().count() > 3 {
            checker.complain(Code::Syntax, node.range(), WIDTHS);
        }
        let mut parts = node.expressions();
        let value = checker.operand(parts.next());
        for width in parts {
            let operand = checker.expression(width);
            converted(checker, &INTEGER.into(), operand, width);
        }
        value
    } else if INSPECTORS.contains(&routine.spelling.as_str()) && node.kind() == SyntaxKind::Name {
        checker.evaluate(node, Usage::Target)
    } else if parameter.is_written && !may_be_redeclared(checker, routine) {
        target(checker, node).into()
    } else {
        checker.evaluate(node, if parameter.is_written { Usage::Target } else { Usage::Value })
    }
}

fn builtin(
    checker: &mut Checker<'_>,
    call: Node<'_>,
    routine: &Symbol,
    mut operands: Vec<Operand>,
) -> Operand {
    let Some(builtin) = routine.builtin else { return Operand::UNKNOWN };
    let is_doubtful = routine.kind == SymbolKind::Procedure && may_be_redeclared(checker, routine);
    for (index, operand) in operands.iter_mut().enumerate() {
        let class = builtin.class_of(index);
        if class.admits(&operand.ty) == Some(false) {
            let leniently = if class.admits(&CHAR.into()) == Some(true) {
                as_char(checker, operand)
            } else {
                None
            };
            *operand =
                leniently.unwrap_or(if is_doubtful { Operand::UNKNOWN } else { operand.clone() });
        }
    }
    match builtin.name() {
        // On CP/M this is how a pointer becomes an address.
        "ord" if checker.is_program() && is_pointer(&operands[0].ty) => {
            return INTEGER.unknown_value();
        }
        "write" | "writeln" | "read" | "readln" => {
            check_transfer(checker, call, builtin.name(), &operands)
        }
        // Where the name may be someone else's, the call may well come back.
        "Exit" | "Halt" if is_doubtful => checker.forget_everything(),
        "Exit" | "Halt" => checker.jump(),
        _ => {}
    }
    checker.apply_builtin(call, routine, &operands)
}

/// A text file takes simple values. What a file of another type takes is not checked.
fn check_transfer(checker: &mut Checker<'_>, call: Node<'_>, name: &str, operands: &[Operand]) {
    let first = operands.first().map_or(&Type::Unknown, |it| it.ty.base());
    if first.is_unknown() || (is_file(first) && *first != TEXT) {
        return;
    }
    for (node, operand) in arguments_of(call).zip(operands).skip(usize::from(*first == TEXT)) {
        let ty = operand.ty.base();
        if !(ty.is_unknown()
            || is_ordinal(ty)
            || is_string(ty)
            || *ty == REAL
            || member_type(ty).is_some())
        {
            checker.complain(
                Code::Type,
                node.range(),
                format!("`{name}` cannot take {} as text", with_article(&name_of(ty))),
            );
        }
    }
}
