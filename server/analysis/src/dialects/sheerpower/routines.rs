//! Routines and modules: what callers see of them, and the names that are their own.

use fixity_syntax::{Node, SyntaxKind, Token, ast};

use super::calls::with_directions;
use super::declarations::{define, variable};
use super::names::{self, marker};
use super::{starts_with, types};
use crate::checker::Checker;
use crate::grouping::one_line;
use crate::scope::{Parameter, Signature, Symbol, SymbolKind};
use crate::types::Type;

/// Whether the routine's names, apart from those in its heading, are the ones around it.
pub(super) fn shares_scope(routine: ast::Routine<'_>) -> bool {
    routine.heading().is_some_and(|heading| starts_with(heading, &["routine"]))
}

pub(super) fn declare(checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
    let (Some(heading), Some(name)) = (routine.heading(), routine.name()) else { return };
    if heading.has("local") {
        checker.mark(marker::UNSEEN_USES);
    }
    let parameters: Vec<_> = parameters(checker, heading).into_iter().map(|(_, it)| it).collect();
    let returned: Vec<_> = parameters.iter().filter(|it| it.is_written).collect();
    let (kind, ty) = match returned[..] {
        _ if heading.has("module") => (SymbolKind::Module, Type::Unknown),
        [only] => {
            let suffix = heading.tokens().find_map(|it| types::of_suffix(it.text()));
            (SymbolKind::Function, suffix.unwrap_or_else(|| only.ty.clone()))
        }
        _ => (SymbolKind::Procedure, Type::Unknown),
    };
    let is_in_module = names::own_scope(checker).is_some();
    let symbol = Symbol {
        signature: Some(Signature { parameters, is_variadic: false }),
        definition: Some(one_line(heading).into()),
        late_binding: is_in_module.then_some("other code reaches it through its module"),
        ..checker.symbol(name.text(), kind, ty)
    };
    define(checker, name, symbol);
}

pub(super) fn declare_parameters(checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
    let Some(heading) = routine.heading() else { return };
    let owner = names::owner(routine.name().map_or("", Token::text));
    if !shares_scope(routine) {
        let scope = checker.symbol(marker::OWN_NAMES, SymbolKind::Marker, Type::Unknown);
        checker.declare_unwritten(Symbol { owner, ..scope });
    }
    if heading.has("local") {
        checker.mark(marker::CALLERS_NAMES);
    }
    if heading.has("module") {
        checker.mark(marker::UNSEEN_USES);
    }
    for (name, parameter) in parameters(checker, heading) {
        let symbol = variable(checker, name, parameter.ty);
        define(checker, name, Symbol { kind: SymbolKind::Parameter, owner, ..symbol });
    }
    for declarator in heading.children_of(SyntaxKind::Clause).flat_map(Node::children) {
        let Some(name) = ast::bindings(declarator).next() else { continue };
        let ty = match declarator.child(SyntaxKind::NamedType) {
            Some(word) => types::of_declared(name.text(), types::named(checker, word)),
            None => names::default_type(checker, name.text()),
        };
        define(checker, name, Symbol { owner, ..variable(checker, name, shaped(declarator, ty)) });
    }
}

/// A type word carries on through its list. Without one or a suffix, a parameter is dynamic.
fn parameters<'t>(checker: &mut Checker<'_>, heading: Node<'t>) -> Vec<(Token<'t>, Parameter)> {
    let (mut carried, mut was_returned) = (Type::Unknown, false);
    let mut parameters = Vec::new();
    for (node, is_written) in heading.children_of(SyntaxKind::Parameters).flat_map(with_directions)
    {
        let Some(name) = ast::bindings(node).next() else { continue };
        match node.child(SyntaxKind::NamedType) {
            Some(word) => carried = types::named(checker, word),
            None if is_written != was_returned => carried = Type::Unknown,
            None => {}
        }
        was_returned = is_written;
        let is_routine = node.has("function");
        let ty = match is_routine {
            true => Type::Unknown,
            false => shaped(node, types::of_declared(name.text(), carried.clone())),
        };
        let is_optional = node.has("=");
        let parameter = Parameter {
            ty,
            is_optional,
            is_written,
            is_routine,
            ..Parameter::labelled(name.text())
        };
        parameters.push((name, parameter));
    }
    parameters
}

fn shaped(declarator: Node<'_>, ty: Type) -> Type {
    if declarator.child(SyntaxKind::Arguments).is_some() { types::array_of(ty) } else { ty }
}
