//! What declares names or sets options, and the checking of declarations.

use fixity_syntax::{Dialect, Node, SyntaxKind, Token, ast};

use super::names::{self, ALIAS, marker};
use super::types::{self, TABLE};
use super::{
    TABLES, assignments, builtins, calls, commands, interpolation, members, routines, starts_with,
};
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::{FILE, Name, Storage, Symbol, SymbolKind};
use crate::semantics::Visibility;
use crate::types::{Origin, Shape, Type};
use crate::value::Operand;

pub(super) fn visibility(node: Node<'_>) -> Option<Visibility> {
    let is_for_file = match node.kind() {
        SyntaxKind::Declaration => starts_with(node, &["macro", "blueprint"]),
        _ => !markers(node).is_empty() || opened_table(node).is_some(),
    };
    let declares = matches!(node.kind(), SyntaxKind::Routine | SyntaxKind::Declaration)
        || assigned_array(node).is_some()
        || !hidden_builtins(node).is_empty();
    is_for_file.then_some(Visibility::File).or(declares.then_some(Visibility::Scope))
}

pub(super) fn declare(checker: &mut Checker<'_>, node: Node<'_>) {
    markers(node).iter().for_each(|marker| checker.mark(marker));
    if let Some(routine) = ast::Routine::cast(node) {
        return routines::declare(checker, routine);
    }
    if node.kind() == SyntaxKind::Declaration {
        return declaration(checker, node);
    }
    if let Some(name) = opened_table(node) {
        define(checker, name, variable(checker, name, TABLE.into()));
    }
    if let Some(name) = assigned_array(node) {
        let element = types::of_suffix(name.text()).unwrap_or_default();
        declare_by_use(checker, name, types::array_of(element));
    }
    for name in hidden_builtins(node) {
        let ty = names::default_type(checker, name.text());
        declare_by_use(checker, name, ty);
    }
}

/// Declares a variable that is stored into, unless the scope has the name already.
fn declare_by_use(checker: &mut Checker<'_>, name: Token<'_>, ty: Type) {
    if checker.lookup(name.text()).found().is_none_or(|it| it.depth < checker.depth()) {
        define(checker, name, variable(checker, name, ty));
    }
}

/// A variable whose value is followed if it is a number or a string.
pub(super) fn variable(checker: &Checker<'_>, name: Token<'_>, ty: Type) -> Symbol {
    let storage = if types::is_scalar(&ty) { Storage::Own } else { Storage::Untracked };
    Symbol { storage, ..checker.symbol(name.text(), SymbolKind::Variable, ty) }
}

/// Declares a name. If it has another meaning in the same scope, only what they share is kept.
pub(super) fn define(checker: &mut Checker<'_>, name: Token<'_>, mut symbol: Symbol) {
    if symbol.owner == 0 && !symbol.is_routine() {
        symbol.owner = names::own_scope(checker).map_or(0, |scope| scope.owner);
    }
    let Some(earlier) = checker.declare(name, symbol.clone()) else { return };
    if earlier.is_routine() {
        checker.declare(name, Symbol::clone(&earlier));
    } else if !symbol.is_routine() {
        let storage = match [earlier.storage, symbol.storage] {
            storages if storages.contains(&ALIAS) => ALIAS,
            [one, other] if one == other && earlier.ty() == symbol.ty() => one,
            _ => Storage::Untracked,
        };
        let operand = symbol.operand.clone().either(&earlier.operand);
        checker.declare(name, Symbol { storage, operand, ..symbol });
    }
}

/// Meets a declaration again, in order of execution.
pub(super) fn check(checker: &mut Checker<'_>, declaration: Node<'_>) {
    if starts_with(declaration, &["cluster", "enum"]) {
        return members::check(checker, declaration);
    }
    if let Some((name, key)) = filed_apart(declaration) {
        let symbol = checker.lookup(&key).found();
        symbol.inspect(|it| names::mention(checker, name.range(), it, Access::Declaration));
        return;
    }
    for part in declaration.children() {
        match part.child(SyntaxKind::Binding).zip(part.expressions().next()) {
            Some((binding, value)) => initial_value(checker, declaration, part, binding, value),
            None => checker.statement(part),
        }
    }
}

fn initial_value(
    checker: &mut Checker<'_>,
    declaration: Node<'_>,
    declarator: Node<'_>,
    binding: Node<'_>,
    value: Node<'_>,
) {
    declarator.children().filter(|it| *it != value).for_each(|part| checker.statement(part));
    let Some(name) = ast::name(binding) else { return };
    let ty = names::find(checker, name.text()).0.ty().clone();
    let value = assignments::evaluate_for(checker, &ty, value);
    // Whether a routine's second call sets the value again is not documented.
    match starts_with(declaration, &["declare"]) && checker.depth() == FILE {
        true => assignments::store(checker, binding, value, declarator.range()),
        false => assignments::forget(checker, binding),
    }
}

fn declaration(checker: &mut Checker<'_>, node: Node<'_>) {
    let name = ast::bindings(node).next();
    if starts_with(node, &["cluster", "enum"]) {
        members::declare(checker, node);
    } else if starts_with(node, &["type"]) {
        custom_type(checker, node);
    } else if let Some((name, key)) = filed_apart(node) {
        checker.mark(marker::UNSEEN_USES);
        let symbol = checker.symbol(&key, SymbolKind::Macro, Type::Unknown);
        checker.declare(name, Symbol { spelling: name.text().into(), ..symbol });
    } else if let Some(name) = name.filter(|_| starts_with(node, &["view"])) {
        let ty = types::of_suffix(name.text()).unwrap_or_default();
        define(checker, name, Symbol { storage: ALIAS, ..variable(checker, name, ty) });
    } else if let Some(name) = name {
        define(checker, name, checker.symbol(name.text(), SymbolKind::Label, Type::Unknown));
    } else if !starts_with(node, &["redim"]) {
        variables(checker, node);
    }
}

/// The name of a macro or a type, and the key that keeps it apart from variables.
fn filed_apart(declaration: Node<'_>) -> Option<(Token<'_>, String)> {
    let (holder, kind) = match starts_with(declaration, &["type"]) {
        true => (declaration.child(SyntaxKind::Declarator)?, "type"),
        false => {
            (Some(declaration).filter(|it| starts_with(*it, &["macro", "blueprint"]))?, "macro")
        }
    };
    ast::bindings(holder).next().map(|name| (name, format!("{kind} {}", name.text())))
}

fn custom_type(checker: &mut Checker<'_>, node: Node<'_>) {
    let Some((name, _)) = filed_apart(node) else { return };
    let written = node.descendants().find(|it| it.kind() == SyntaxKind::NamedType);
    let base = written.map(|it| types::named(checker, it).base().clone()).unwrap_or_default();
    let origin = Origin { depth: FILE, owner: name.text().into(), ordinal: 0 };
    let ty = Type::built(Shape::Derived { base, low: None, high: None }, Some(origin));
    define(checker, name, types::symbol(name.text(), ty));
}

fn variables(checker: &mut Checker<'_>, declaration: Node<'_>) {
    let mut type_word = None;
    for declarator in declaration.children_of(SyntaxKind::Declarator) {
        let Some(name) = ast::bindings(declarator).next() else { continue };
        let written = declarator.child(SyntaxKind::NamedType).map(|it| types::named(checker, it));
        // Only in `declare` is a type word known to carry on.
        let carried =
            type_word.map(|it| if declaration.has("declare") { it } else { Type::Unknown });
        type_word = written.or(carried);
        let value = declarator.expressions().next();
        let ty = match type_word.clone() {
            Some(written) => types::of_declared(name.text(), written),
            None => untyped(checker, name, value),
        };
        let symbol = if declarator.child(SyntaxKind::Arguments).is_some() {
            variable(checker, name, types::array_of(ty))
        } else if declaration.has("const") {
            let value =
                value.map_or(Operand::UNKNOWN, |it| assignments::evaluate_for(checker, &ty, it));
            checker.symbol(name.text(), SymbolKind::Constant, value)
        } else {
            variable(checker, name, ty)
        };
        define(checker, name, symbol);
    }
}

/// A bare name may well take the type of its first value.
fn untyped(checker: &mut Checker<'_>, name: Token<'_>, value: Option<Node<'_>>) -> Type {
    let given = value.map_or(types::REAL.into(), |it| checker.expression(it).ty);
    let bare = if types::is_number(&given) { types::REAL.into() } else { given };
    types::of_suffix(name.text()).unwrap_or(bare)
}

/// What a statement or a call says about the whole file.
fn markers(node: Node<'_>) -> &'static [&'static str] {
    use marker::{BARE_INTEGERS, OTHER_ARITHMETIC, UNSEEN_DECLARATIONS, UNSEEN_USES, WRAPPING};
    let sets = |option| starts_with(node, &["option"]) && node.has(option);
    match node.kind() {
        SyntaxKind::Command if sets("integer") => &[BARE_INTEGERS, OTHER_ARITHMETIC],
        SyntaxKind::Command if sets("degrees") => &[OTHER_ARITHMETIC],
        SyntaxKind::Command if sets("legacy") => &[WRAPPING],
        SyntaxKind::Command if commands::is_unread(node) => &[UNSEEN_DECLARATIONS, UNSEEN_USES],
        SyntaxKind::Command if starts_with(node, &["execute"]) => &[UNSEEN_USES],
        SyntaxKind::Call if ast::Call::cast(node).is_some_and(runs_text) => &[UNSEEN_USES],
        _ => &[],
    }
}

fn runs_text(call: ast::Call<'_>) -> bool {
    call.name().is_some_and(|name| {
        name.is("eval") || (name.is("f$") && interpolation::template(call).is_none())
    })
}

fn opened_table(node: Node<'_>) -> Option<Token<'_>> {
    let is_open = node.kind() == SyntaxKind::Command && starts_with(node, &["open"]);
    ast::bindings(is_open.then(|| node.child(SyntaxKind::Clause))??).next()
}

/// Assigning an array to a name makes that an array too.
fn assigned_array(node: Node<'_>) -> Option<Token<'_>> {
    let mut parts = (node.kind() == SyntaxKind::Assignment).then(|| node.expressions())?;
    let (name, value) = (ast::name(parts.next()?)?, parts.next()?);
    let function = ast::Call::cast(value).and_then(ast::Call::name);
    let is_array = value.kind() == SyntaxKind::Collection
        || function.is_some_and(|it| builtins::may_give_array(it.text()));
    is_array.then_some(name)
}

/// A variable such as `eps` hides the built-in of that name throughout its scope.
fn hidden_builtins(node: Node<'_>) -> Vec<Token<'_>> {
    let hides = |target| {
        let name = ast::name(target).filter(|it| !it.text().starts_with('_'))?;
        let key = Name::new(Dialect::Sheerpower, name.text());
        TABLES.predeclared.get(&key).filter(|(_, it)| !names::needs_arguments(it)).map(|_| name)
    };
    match node.kind() {
        SyntaxKind::Assignment => node.expressions().take(1).filter_map(hides).collect(),
        SyntaxKind::Command => commands::targets(node).filter_map(hides).collect(),
        SyntaxKind::CallStatement => calls::targets(node).filter_map(hides).collect(),
        _ => Vec::new(),
    }
}
