//! Variables, routines, structures and properties: what they declare, and what running them does.

use std::sync::Arc;

use fixity_syntax::{Node, SyntaxKind, Token, ast};
use rustc_hash::FxHashSet;

use super::surroundings::Surrounding;
use super::types::{ARRAY, empty, initial_value};
use super::{options, privacy, variables};
use crate::Code;
use crate::checker::{Checker, Usage};
use crate::grouping::one_line;
use crate::record::Access;
use crate::scope::{FILE, Parameter, Signature, Storage, Symbol, SymbolKind};
use crate::semantics::Visibility;
use crate::types::{Type, digest};
use crate::value::Operand;

const SEEN_EVERYWHERE: &str = "other scripts, and code in strings, can use this name";
const SEEN_BY_CALLEES: &str = "names are looked up at run time, and callees see a caller's locals";
const FOUND_ON_OBJECTS: &str = "members are looked up at run time, on whatever object is at hand";

pub(super) fn visibility(node: Node<'_>) -> Option<Visibility> {
    let is_local = match node.kind() {
        SyntaxKind::Routine => node.child(SyntaxKind::Heading)?.has("Local"),
        SyntaxKind::Declaration => is_local(node),
        SyntaxKind::Command if node.has("Option") => true,
        SyntaxKind::Include => false,
        _ => return None,
    };
    Some(if is_local { Visibility::Scope } else { Visibility::File })
}

/// Variables are local unless declared otherwise; structures and properties are not.
pub(super) fn is_local(declaration: Node<'_>) -> bool {
    declaration.has("Local")
        || (declaration.has("Dim") && !declaration.has("Static") && !declaration.has("Shared"))
}

pub(super) fn declare(checker: &mut Checker<'_>, node: Node<'_>) {
    if let Some(routine) = ast::Routine::cast(node) {
        return declare_routine(checker, routine);
    }
    options::declare(checker, node);
    for name in ast::bindings(node) {
        let kind = if node.has("Struct") { SymbolKind::Type } else { SymbolKind::Field };
        let symbol = checker.symbol(name.text(), kind, Type::Unknown);
        introduce(checker, name, Symbol { late_binding: Some(SEEN_EVERYWHERE), ..symbol });
    }
    for name in node.children_of(SyntaxKind::Declarator).flat_map(ast::bindings) {
        declare_variable(checker, name, SymbolKind::Variable, is_local(node));
    }
}

fn declare_routine(checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
    let Some((heading, name)) = routine.heading().zip(routine.name()) else { return };
    let kind = if heading.has("Function") { SymbolKind::Function } else { SymbolKind::Procedure };
    let symbol = Symbol {
        signature: Some(signature(routine)),
        definition: Some(one_line(heading).into()),
        late_binding: Some(SEEN_EVERYWHERE),
        ..checker.symbol(name.text(), kind, Type::Unknown)
    };
    introduce(checker, name, symbol);
}

fn parameters(routine: ast::Routine<'_>) -> impl Iterator<Item = Node<'_>> {
    let list = routine.heading().and_then(|heading| heading.child(SyntaxKind::Parameters));
    list.into_iter().flat_map(|list| list.children_of(SyntaxKind::Parameter))
}

fn signature(routine: ast::Routine<'_>) -> Signature {
    let (mut signature, mut is_optional) = (Signature::default(), false);
    for parameter in parameters(routine) {
        signature.is_variadic = parameter.has("(");
        is_optional |= parameter.has("Optional") || signature.is_variadic;
        let labelled = Parameter::labelled(one_line(parameter));
        signature.parameters.push(Parameter { is_optional, ..labelled });
    }
    signature
}

pub(super) fn declare_parameters(checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
    let is_function = routine.heading().is_some_and(|heading| heading.has("Function"));
    checker.mark(if is_function { Surrounding::Function } else { Surrounding::Sub }.marker());
    privacy::mark_private_names(checker, routine);
    for name in parameters(routine).flat_map(ast::bindings) {
        declare_variable(checker, name, SymbolKind::Parameter, true);
    }
}

fn declare_variable(checker: &mut Checker<'_>, name: Token<'_>, kind: SymbolKind, is_local: bool) {
    let late_binding = match is_local {
        true => (!privacy::is_private(checker, name.text())).then_some(SEEN_BY_CALLEES),
        false => Some(SEEN_EVERYWHERE),
    };
    introduce(checker, name, Symbol { late_binding, ..variables::variable(name.text(), kind) });
}

/// Declaring a name again is legal. A variable then keeps its value, so its first symbol stays.
fn introduce(checker: &mut Checker<'_>, name: Token<'_>, symbol: Symbol) {
    let is_followed = symbol.storage == Storage::Own;
    let Some(earlier) = checker.declare(name, symbol) else { return };
    checker.mark_name(name.text(), REPEATED);
    // A name that is anywhere something else than a variable is never followed.
    if is_followed {
        checker.declare_unwritten(Symbol::clone(&earlier));
    }
}

const REPEATED: &str = "is declared again";

/// Checks a `Declaration` where it runs.
pub(super) fn check(checker: &mut Checker<'_>, node: Node<'_>) {
    node.children_of(SyntaxKind::Binding).for_each(|binding| checker.statement(binding));
    if node.has("Struct") {
        return structure(checker, node);
    }
    for declarator in node.children_of(SyntaxKind::Declarator) {
        let initial = initializer(checker, declarator);
        let Some(name) = ast::bindings(declarator).next() else { continue };
        checker.resolve(name, Access::Declaration);
        // A variable that exists already keeps its value.
        let is_new = is_local(node)
            && !checker.is_name_marked(name.text(), REPEATED)
            && !Surrounding::Loop.is_open(checker);
        let operand = if is_new { initial } else { Operand::UNKNOWN };
        variables::write(checker, name.text(), operand, declarator.range());
    }
}

fn initializer(checker: &mut Checker<'_>, declarator: Node<'_>) -> Operand {
    if declarator.has("=") || declarator.has(":=") {
        return checker.operand(declarator.expressions().next());
    }
    let dimensions = declarator.child(SyntaxKind::Arguments).inspect(|&it| checker.children(it));
    let type_name = declarator.child(SyntaxKind::NamedType).and_then(|it| it.tokens().next());
    let element = type_name
        .map_or(empty(), |name| initial_value(name).unwrap_or_else(|| construct(checker, name)));
    if dimensions.is_some() { ARRAY.unknown_value() } else { element }
}

/// Making a structure runs the initializers of its fields.
fn construct(checker: &mut Checker<'_>, structure: Token<'_>) -> Operand {
    variables::name(checker, structure, Usage::Value);
    checker.forget_everything();
    Operand::UNKNOWN
}

fn structure(checker: &mut Checker<'_>, node: Node<'_>) {
    options::check_lifetime(checker, node, options::LOCAL_TYPES);
    let name = ast::bindings(node).next();
    if let Some(name) = name.filter(|&name| initial_value(name).is_some()) {
        let message = format!("`{}` is a built-in type; choose another name", name.text());
        checker.complain(Code::DuplicateName, name.range(), message);
    }
    let owner = digest(&name.map(|name| checker.name(name.text())));
    let mut seen = FxHashSet::default();
    for declarator in node.descendants().filter(|it| it.kind() == SyntaxKind::Declarator) {
        checker.detached(|checker| _ = initializer(checker, declarator));
        let Some(field) = ast::bindings(declarator).next() else { continue };
        let symbol = checker.symbol(field.text(), SymbolKind::Field, Type::Unknown);
        if !seen.insert(symbol.name.clone()) {
            let message = format!("this structure already has a field `{}`", field.text());
            checker.complain(Code::DuplicateName, field.range(), message);
        }
        let symbol = Symbol { depth: FILE, owner, late_binding: Some(FOUND_ON_OBJECTS), ..symbol };
        checker.mention(field.range(), &Arc::new(symbol), Access::Declaration);
    }
}
