//! Statements, and how conditional directives cut across them.

use fixity_syntax::{Element, Node, SyntaxKind, ast};

use super::declarations::{is_loop_header, result_type};
use super::types::{VOID, mismatch};
use super::{assignments, directives};
use crate::Code;
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::SymbolKind;
use crate::value::Operand;

pub(super) fn check(checker: &mut Checker<'_>, node: Node<'_>) {
    match node.kind() {
        kind if is_statement(kind) && checker.is_program() && is_unsettled(node) => {
            skim(checker, node);
            lose_track(checker);
        }
        SyntaxKind::Block => block(checker, node),
        SyntaxKind::Declaration => declaration(checker, node),
        SyntaxKind::Declarator => assignments::initialize(checker, node),
        SyntaxKind::NamedType => named_type(checker, node),
        SyntaxKind::Loop => {
            checker.common_statement(node);
            let setup = node.child(SyntaxKind::LoopSetup);
            if let Some(header) = setup.and_then(|it| it.child(SyntaxKind::Declaration)) {
                forget_declared(checker, header);
            }
        }
        SyntaxKind::Switch => {
            // What stands before the first label never runs.
            if let Some(preamble) = node.child(SyntaxKind::List) {
                checker.perhaps(Some(false), node, |checker| checker.statement(preamble));
            }
            checker.common_statement(node);
        }
        SyntaxKind::Jump if node.has("return") => {
            node.expressions().for_each(|value| check_result(checker, value));
            checker.jump();
        }
        _ => checker.common_statement(node),
    }
}

/// Whether a `case` label matches the subject of its `switch`.
pub(super) fn matches(subject: &Operand, label: &Operand) -> Option<bool> {
    let strings = subject.text().zip(label.text()).map(|(a, b)| a == b);
    let natural = |operand: &Operand| operand.integer().filter(|&integer| integer >= 0);
    strings.or_else(|| Some(natural(subject)? == natural(label)?))
}

/// Passes code that may do anything: change any variable, jump away, or be jumped into.
pub(super) fn lose_track(checker: &mut Checker<'_>) {
    checker.jump();
    checker.label();
}

fn is_statement(kind: SyntaxKind) -> bool {
    use SyntaxKind::{Block, Declaration, ExpressionStatement, If, Jump, Label, Loop, Switch};
    matches!(kind, ExpressionStatement | Declaration | Block | If | Switch | Loop | Jump | Label)
}

fn stands_alone(kind: SyntaxKind) -> bool {
    is_statement(kind) || matches!(kind, SyntaxKind::List | SyntaxKind::Routine)
}

/// Whether a directive or skipped text cuts through the node, outside any statement within it.
/// What runs may then be other than what the tree says.
pub(super) fn is_unsettled(node: Node<'_>) -> bool {
    node.elements().any(|element| match (element, element.kind()) {
        (_, SyntaxKind::Directive | SyntaxKind::Error) => true,
        (Element::Node(child), kind) => !stands_alone(kind) && is_unsettled(child),
        (Element::Token(_), _) => false,
    })
}

/// Notes the names in code that is not evaluated, and checks each statement in it by itself.
pub(super) fn skim(checker: &mut Checker<'_>, node: Node<'_>) {
    if let Some(name) = ast::name(node) {
        let is_binding = node.kind() == SyntaxKind::Binding;
        checker.resolve(name, if is_binding { Access::Declaration } else { Access::Read });
    }
    for element in node.elements() {
        match (element, element.kind()) {
            (Element::Token(token), SyntaxKind::Directive) => directives::check(checker, token),
            (Element::Token(_), _) | (_, SyntaxKind::Parameters) => {}
            (Element::Node(child), kind) if stands_alone(kind) => {
                lose_track(checker);
                checker.statement(child);
            }
            (Element::Node(child), _) => skim(checker, child),
        }
    }
}

/// With a conditional in it, a block may have been opened by another statement than it seems.
fn block(checker: &mut Checker<'_>, node: Node<'_>) {
    fn holds_conditional(node: Node<'_>) -> bool {
        node.elements().any(|element| match element {
            Element::Token(token) => directives::is_conditional(token),
            Element::Node(child) => {
                matches!(child.kind(), SyntaxKind::List | SyntaxKind::Run)
                    && holds_conditional(child)
            }
        })
    }
    checker.children(node);
    if directives::has_conditionals(checker) && holds_conditional(node) {
        lose_track(checker);
    }
}

fn declaration(checker: &mut Checker<'_>, node: Node<'_>) {
    if let Some(prototype) = node.child(SyntaxKind::Heading) {
        return skim(checker, prototype);
    }
    if is_loop_header(node) {
        forget_declared(checker, node);
    }
    checker.children(node);
}

/// The variables of a `for` share their symbols with any others of the same names.
fn forget_declared(checker: &mut Checker<'_>, declaration: Node<'_>) {
    for name in declaration.children_of(SyntaxKind::Declarator).flat_map(ast::bindings) {
        if let Some(symbol) = checker.lookup(name.text()).found() {
            checker.forget(&symbol);
        }
    }
}

/// A type that is not built in may be a macro.
fn named_type(checker: &mut Checker<'_>, node: Node<'_>) {
    for word in node.tokens().filter(|token| token.kind() == SyntaxKind::Word) {
        let symbol = checker.lookup(word.text()).found();
        if let Some(symbol) = symbol.filter(|symbol| symbol.kind == SymbolKind::Macro) {
            checker.mention(word.range(), &symbol, Access::Read);
        }
    }
    checker.children(node);
}

fn check_result(checker: &mut Checker<'_>, value: Node<'_>) {
    let (given, wanted) = (checker.expression(value).ty, result_type(checker));
    match mismatch(&given, &wanted) {
        Some(_) if given == wanted => {}
        Some(_) if wanted == VOID => {
            checker.complain(Code::Type, value.range(), "a `void` function returns no value");
        }
        Some(message) => checker.complain(Code::Doubtful, value.range(), message),
        None => {}
    }
}
