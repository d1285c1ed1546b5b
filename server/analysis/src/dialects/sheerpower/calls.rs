//! A name with brackets after it: a built-in, a routine, an array or a table.

use std::sync::Arc;

use fixity_syntax::{Element, Node, SyntaxKind, TextRange, TextSize, Token, ast};

use super::types::{self, STRING, TABLE};
use super::{assignments, interpolation, names};
use crate::Code;
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::{FILE, Parameter, Symbol, SymbolKind};
use crate::types::Type;
use crate::value::Operand;

/// What a name stands for when it is called or subscripted.
pub(super) fn callee(checker: &mut Checker<'_>, name: &str) -> Arc<Symbol> {
    let (symbol, _) = names::find(checker, name);
    if types::element_of(symbol.ty()).is_some() || *symbol.ty() == TABLE {
        return symbol;
    }
    let builtin = || checker.predeclared(name).filter(|it| it.builtin.is_some());
    builtin().or_else(|| names::routine(checker, name)).unwrap_or(symbol)
}

/// A `Call` or an `Index`. `piped` is the first argument, if `|>` supplies it.
pub(super) fn expression(
    checker: &mut Checker<'_>,
    node: Node<'_>,
    piped: Option<Operand>,
) -> Operand {
    let Some(call) = ast::Call::cast(node) else { return Operand::UNKNOWN };
    let Some(name) = call.name().filter(|_| node.kind() == SyntaxKind::Call) else {
        let base = checker.operand(call.callee()).ty;
        checker.arguments(call);
        if call.callee().is_some_and(|it| it.has(".")) {
            checker.forget_everything();
        }
        return types::element_of(&base).cloned().unwrap_or_default().into();
    };
    let symbol = callee(checker, name.text());
    if symbol.builtin.is_some() {
        checker.mention(name.range(), &symbol, Access::Read);
        builtin(checker, call, &symbol, piped)
    } else if symbol.is_routine() {
        routine(checker, call, name, &symbol)
    } else {
        names::resolve(checker, name.text(), name.range(), Access::Read);
        element(checker, call, &symbol)
    }
}

pub(super) fn statement(checker: &mut Checker<'_>, node: Node<'_>) {
    let Some(call) = ast::Call::cast(node) else { return };
    match call.name().and_then(|name| Some((name, names::routine(checker, name.text())?))) {
        Some((name, symbol)) => _ = routine(checker, call, name, &symbol),
        None => routine_arguments(checker, call, None),
    }
}

/// `value |> function(more)`
pub(super) fn pipe(
    checker: &mut Checker<'_>,
    value: Option<Node<'_>>,
    function: Option<Node<'_>>,
) -> Operand {
    let value = checker.operand(value);
    match function {
        Some(call) if call.kind() == SyntaxKind::Call => expression(checker, call, Some(value)),
        // How `a |> f() + 1` groups is only assumed, so nothing is made of it.
        other => {
            let parts = other.into_iter().flat_map(Node::descendants);
            parts.for_each(|part| _ = names::of(checker, part, Access::Read));
            checker.forget_everything();
            Operand::UNKNOWN
        }
    }
}

/// The variables that a call's `returning` list stores into.
pub(super) fn targets(call: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let arguments = call.child(SyntaxKind::Arguments).into_iter().flat_map(with_directions);
    arguments.filter(|&(_, is_returned)| is_returned).filter_map(|(it, _)| it.expressions().next())
}

/// The nodes in a list, each with whether it stands under `returning`.
pub(super) fn with_directions(list: Node<'_>) -> impl Iterator<Item = (Node<'_>, bool)> {
    let mut is_returned = false;
    list.elements().filter_map(move |element| {
        if let Element::Token(token) = element
            && token.kind() == SyntaxKind::Keyword
        {
            is_returned = token.is("returning");
        }
        Some((element.node()?, is_returned))
    })
}

fn element(checker: &mut Checker<'_>, call: ast::Call<'_>, symbol: &Symbol) -> Operand {
    if let Some(element) = types::element_of(symbol.ty()) {
        checker.arguments(call);
        return element.clone().into();
    }
    let is_table = *symbol.ty() == TABLE;
    match call.arguments().collect::<Vec<_>>()[..] {
        [field] if field.kind() == SyntaxKind::Name && is_table => {}
        // It may be the field of a table that is opened elsewhere, so it gets no value.
        [word] if word.kind() == SyntaxKind::Name => _ = names::of(checker, word, Access::Read),
        _ => _ = checker.arguments(call),
    }
    if !is_table {
        checker.forget_everything();
    }
    if symbol.spelling.ends_with('$') { STRING.unknown_value() } else { Operand::UNKNOWN }
}

fn builtin(
    checker: &mut Checker<'_>,
    call: ast::Call<'_>,
    symbol: &Symbol,
    piped: Option<Operand>,
) -> Operand {
    if symbol.spelling == "f$"
        && piped.is_none()
        && let Some(text) = interpolation::template(call)
    {
        return interpolation::interpolate(checker, text);
    }
    let offset = usize::from(piped.is_some());
    let arguments: Vec<_> = piped.into_iter().chain(checker.arguments(call)).collect();
    // Most functions map over an array, and then give one.
    let may_map = arguments.iter().any(|it| types::element_of(&it.ty).is_some())
        || call.arguments().any(|it| it.kind() == SyntaxKind::Collection);
    let arguments: Vec<_> = arguments.into_iter().map(types::scalar).collect();
    let is_in_place = |(index, argument): (usize, Node<'_>)| {
        let parameter = symbol.signature.as_ref().and_then(|it| it.parameter(index + offset));
        let label =
            argument.token(SyntaxKind::Word).filter(|_| argument.kind() == SyntaxKind::Argument);
        parameter.is_some_and(|it| label.is_none_or(|label| label.is(&it.label)))
    };
    // The vendor has added options over the years, so an argument that is not known is no error.
    if !call.arguments().enumerate().all(is_in_place) {
        if symbol.builtin.is_some_and(|it| it.has_wild_effects) {
            checker.forget_everything();
        }
        return symbol.ty().clone().into();
    }
    let signature = symbol.signature.as_ref();
    if let Some(message) =
        signature.and_then(|it| it.arity_error(&symbol.spelling, arguments.len()))
    {
        let code = if checker.is_program() { Code::Doubtful } else { Code::Type };
        checker.complain(code, call.node().range(), message);
        return Operand::UNKNOWN;
    }
    // After a pipe, the written arguments are not at the places that messages would point to.
    let place = call.callee().filter(|_| offset > 0).unwrap_or(call.node());
    let result = checker.apply_builtin(place, symbol, &arguments);
    if may_map { Operand::UNKNOWN } else { result }
}

fn routine(
    checker: &mut Checker<'_>,
    call: ast::Call<'_>,
    name: Token<'_>,
    symbol: &Arc<Symbol>,
) -> Operand {
    let unsuffixed = TextRange::at(name.range().start(), TextSize::of(symbol.spelling.as_str()));
    names::mention(checker, unsuffixed, symbol, Access::Read);
    routine_arguments(checker, call, Some(symbol));
    types::of_declared(name.text(), symbol.ty().clone()).into()
}

/// A routine can reach any variable, even a caller's own, so the call forgets them all.
fn routine_arguments(checker: &mut Checker<'_>, call: ast::Call<'_>, routine: Option<&Symbol>) {
    let arguments = call.node().child(SyntaxKind::Arguments).into_iter().flat_map(with_directions);
    for (argument, is_returned) in arguments {
        if argument.kind() != SyntaxKind::Argument {
            checker.statement(argument);
            continue;
        }
        pin_shared_name(checker, argument, if is_returned { Access::Write } else { Access::Read });
        let ty = routine.and_then(|routine| parameter(checker, routine, argument));
        match argument.expressions().next() {
            Some(target) if is_returned => assignments::overwrite(checker, target),
            Some(value) => _ = assignments::evaluate_for(checker, &ty.unwrap_or_default(), value),
            None => {}
        }
    }
    checker.forget_everything();
}

/// The type of the parameter that an argument names. Notes the mention.
fn parameter(checker: &mut Checker<'_>, routine: &Symbol, argument: Node<'_>) -> Option<Type> {
    let written = argument.token(SyntaxKind::Word);
    let name = written.or_else(|| ast::name(argument.expressions().next()?))?;
    let Parameter { label, ty, .. } =
        routine.signature.as_ref()?.parameters.iter().find(|it| name.is(&it.label))?;
    let symbol = Symbol {
        depth: FILE,
        owner: names::owner(&routine.spelling),
        late_binding: written.is_none().then_some(SHARED_NAME),
        ..checker.symbol(label, SymbolKind::Parameter, ty.clone())
    };
    names::mention(checker, name.range(), &symbol.into(), Access::Read);
    Some(ty.clone())
}

const SHARED_NAME: &str = "a call gives this name alone, as both the parameter and the variable";

/// Comes before the argument is evaluated, since only the first mention of a place is kept.
fn pin_shared_name(checker: &mut Checker<'_>, argument: Node<'_>, access: Access) {
    let alone = argument.expressions().next().filter(|it| it.range() == argument.range());
    if let Some(name) = alone.and_then(ast::name) {
        let (variable, _) = names::find(checker, name.text());
        let pinned = Symbol { late_binding: Some(SHARED_NAME), ..Symbol::clone(&variable) };
        names::mention(checker, name.range(), &pinned.into(), access);
    }
}
