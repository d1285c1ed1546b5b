//! Variables and functions. Blocks open no scope: a name lasts throughout its function or file.
//!
//! Which branch of a conditional directive counts is never known, so a name may be declared several
//! times. It keeps only what all its declarations agree on.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::directives::has_conditionals;
use super::statements::is_unsettled;
use super::types::{self, array};
use crate::checker::Checker;
use crate::grouping::one_line;
use crate::scope::{Depth, FILE, Parameter, Signature, Storage, Symbol, SymbolKind};
use crate::types::Type;
use crate::value::Operand;

const MAX_AXES: usize = 3;

const RESULT: &str = "function result";
const NESTED_FUNCTIONS: &str = "nested functions";
const UNREAD_CODE: &str = "unread code";

/// The type that the function being checked returns.
pub(super) fn result_type(checker: &mut Checker<'_>) -> Type {
    checker.lookup(RESULT).found().map_or(Type::Unknown, |marker| marker.ty().clone())
}

pub(super) fn has_nested_functions(checker: &mut Checker<'_>) -> bool {
    checker.is_marked(NESTED_FUNCTIONS)
}

/// Whether declarations may be hiding in code that the parser passed over.
pub(super) fn some_are_unread(checker: &mut Checker<'_>) -> bool {
    checker.is_marked(UNREAD_CODE)
}

pub(super) fn note_unread_code(checker: &mut Checker<'_>) {
    checker.mark(UNREAD_CODE);
}

/// Notes a word of such code, which may declare that name in any way.
pub(super) fn distrust(checker: &mut Checker<'_>, name: &str) {
    note_unread_code(checker);
    checker.mark_name(name, UNREAD_CODE);
    let declared = checker.lookup(name).found().filter(|symbol| symbol.depth == FILE);
    if let Some(symbol) = declared.filter(|symbol| symbol.kind != SymbolKind::Macro) {
        checker.declare_unwritten(blurred(Symbol::clone(&symbol)));
    }
}

fn is_distrusted(checker: &mut Checker<'_>, name: &str) -> bool {
    some_are_unread(checker) && checker.is_name_marked(name, UNREAD_CODE)
}

pub(super) fn declare(checker: &mut Checker<'_>, node: Node<'_>) {
    if node.kind() == SyntaxKind::Command {
        let words = node.tokens().filter(|token| token.kind() == SyntaxKind::Word);
        words.for_each(|word| distrust(checker, word.text()));
    } else if let Some(heading) = node.child(SyntaxKind::Heading) {
        if node.kind() == SyntaxKind::Routine && checker.depth() > FILE {
            checker.mark(NESTED_FUNCTIONS);
        }
        function(checker, heading);
    } else {
        variables(checker, node);
    }
}

/// The variables of a `for` last only as long as the loop.
pub(super) fn is_loop_header(declaration: Node<'_>) -> bool {
    !declaration.has(";")
}

fn variables(checker: &mut Checker<'_>, declaration: Node<'_>) {
    let is_plain = !is_unsettled(declaration);
    let may_not_apply = is_loop_header(declaration) || has_conditionals(checker);
    let shared = declared_type(checker, declaration);
    for declarator in declaration.children_of(SyntaxKind::Declarator) {
        let Some(name) = ast::bindings(declarator).next() else { continue };
        let ty =
            if is_plain { with_axes(checker, shared.clone(), declarator) } else { Type::Unknown };
        let mut symbol = checker.symbol(name.text(), SymbolKind::Variable, ty);
        // Where the declaration does not apply, the name means the outer variable.
        if let Some(outer) = checker.lookup_from(checker.depth() - 1, name.text()).found()
            && outer.storage == Storage::Own
            && may_not_apply
        {
            symbol.operand = symbol.operand.either(&outer.operand);
            symbol.storage = Storage::AliasUpTo(outer.depth);
        }
        add(checker, symbol);
    }
}

fn function(checker: &mut Checker<'_>, heading: Node<'_>) {
    let Some(name) = ast::bindings(heading).next() else { return };
    let result = declared_type(checker, heading);
    let parameters = parameters(heading).map(|node| Parameter {
        ty: parameter_type(checker, node),
        is_optional: node.has("="),
        is_written: node.has("&"),
        ..Parameter::labelled(one_line(node))
    });
    let signature = Signature { parameters: parameters.collect(), is_variadic: false };
    let symbol = Symbol {
        signature: Some(signature),
        definition: Some(one_line(heading).into()),
        ..checker.symbol(name.text(), SymbolKind::Function, result)
    };
    add(checker, if is_unsettled(heading) { blurred(symbol) } else { symbol });
}

pub(super) fn declare_parameters(checker: &mut Checker<'_>, heading: Node<'_>) {
    let is_settled = !is_unsettled(heading)
        && !ast::bindings(heading).any(|name| is_distrusted(checker, name.text()));
    let result = if is_settled { declared_type(checker, heading) } else { Type::Unknown };
    checker.declare_unwritten(checker.symbol(RESULT, SymbolKind::Marker, result));
    for node in parameters(heading) {
        let Some(name) = ast::bindings(node).next() else { continue };
        let ty = if is_settled { parameter_type(checker, node) } else { Type::Unknown };
        let mut symbol = checker.symbol(name.text(), SymbolKind::Parameter, ty);
        if node.has("&") || !is_settled {
            symbol.storage = Storage::AliasUpTo(checker.depth() - 1);
        }
        add(checker, symbol);
    }
}

fn parameters(heading: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let list = heading.child(SyntaxKind::Parameters);
    list.into_iter().flat_map(|list| list.children_of(SyntaxKind::Parameter))
}

/// An array that is passed in has the caller's size, whatever the parameter says.
fn parameter_type(checker: &mut Checker<'_>, parameter: Node<'_>) -> Type {
    fn without_sizes(ty: &Type) -> Type {
        types::element(ty).map_or(ty.clone(), |element| array(without_sizes(element), None))
    }
    let element = declared_type(checker, parameter);
    without_sizes(&with_axes(checker, element, parameter))
}

/// Declares a symbol, or what it has in common with an earlier one of its name.
fn add(checker: &mut Checker<'_>, symbol: Symbol) {
    let symbol = match checker.lookup(&symbol.spelling).found() {
        // The macro may replace the name with any other.
        Some(earlier) if earlier.kind == SymbolKind::Macro => {
            Symbol { storage: Storage::AliasUpTo(Depth::MAX), ..blurred(symbol) }
        }
        Some(earlier) if earlier.depth == checker.depth() => merged(&earlier, symbol),
        _ => symbol,
    };
    let is_distrusted = is_distrusted(checker, &symbol.spelling);
    checker.declare_unwritten(if is_distrusted { blurred(symbol) } else { symbol });
}

fn merged(earlier: &Symbol, later: Symbol) -> Symbol {
    let storage = if earlier.storage == Storage::Own { later.storage } else { earlier.storage };
    let later = Symbol { storage, ..later };
    if earlier.is_routine() != later.is_routine() || earlier.ty() != later.ty() {
        return blurred(later);
    }
    let signatures = earlier.signature.as_ref().zip(later.signature.as_ref());
    Symbol { signature: signatures.and_then(|(a, b)| merged_signature(a, b)), ..later }
}

/// A default value may stand in the prototype or in the definition.
fn merged_signature(earlier: &Signature, later: &Signature) -> Option<Signature> {
    let pairs = earlier.parameters.iter().zip(&later.parameters);
    let parameters = pairs.map(|(a, b)| {
        let agree = a.ty == b.ty && a.is_written == b.is_written;
        agree.then(|| Parameter { is_optional: a.is_optional || b.is_optional, ..b.clone() })
    });
    let signature =
        Signature { parameters: parameters.collect::<Option<_>>()?, is_variadic: false };
    (earlier.parameters.len() == later.parameters.len()).then_some(signature)
}

/// The symbol with nothing known of it but its name.
fn blurred(symbol: Symbol) -> Symbol {
    Symbol { operand: Operand::UNKNOWN, signature: None, ..symbol }
}

/// The type that the `NamedType` in `owner` stands for.
pub(super) fn declared_type(checker: &mut Checker<'_>, owner: Node<'_>) -> Type {
    let Some(named) = owner.child(SyntaxKind::NamedType) else { return Type::Unknown };
    let mut words = named.tokens();
    let word = words.next().filter(|_| words.next().is_none());
    let basic = types::ALL.iter().find(|basic| word.is_some_and(|word| word.text() == basic.0));
    with_axes(checker, basic.map_or(Type::Unknown, |&basic| basic.into()), named)
}

/// An array of `element` with the `ArrayType` children of `owner` for its axes.
pub(super) fn with_axes(checker: &mut Checker<'_>, element: Type, owner: Node<'_>) -> Type {
    let axes: Vec<_> = owner.children_of(SyntaxKind::ArrayType).collect();
    if axes.len() > MAX_AXES {
        return Type::Unknown;
    }
    axes.into_iter().rfold(element, |element, axis| {
        let size = checker.operand(axis.expressions().next()).integer();
        array(element, size.filter(|&size| size > 0))
    })
}
