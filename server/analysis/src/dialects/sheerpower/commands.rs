//! Statements made of a verb and clauses: what they read, and what they store into.

use fixity_syntax::{Element, Node, SyntaxKind};

use super::{assignments, control, starts_with};
use crate::Code;
use crate::checker::Checker;

/// These run other code, or let a person at the console do so.
const WILD_VERBS: &[&str] = &["execute", "call", "gosub", "yield", "break", "halt"];

/// The options of `input` that only read their values.
#[rustfmt::skip]
const INPUT_SETTINGS: &[&str] = &[
    "#", "prompt", "default", "timeout", "length", "valid", "attributes", "id", "menu",
    "dialogbox", "screen", "at", "area",
];

pub(super) fn check(checker: &mut Checker<'_>, command: Node<'_>) {
    if let Some(condition) = command.child(SyntaxKind::Condition) {
        return control::exit_unless(checker, condition);
    }
    for (part, is_stored) in parts(command) {
        if is_stored { assignments::overwrite(checker, part) } else { checker.statement(part) }
    }
    let unknown_verb =
        command.token(SyntaxKind::Word).filter(|it| it.range().start() == command.range().start());
    if let Some(verb) = unknown_verb {
        let message = format!(
            "`{}` is no statement that Fixity knows, and a routine's name needs an underscore",
            verb.text()
        );
        checker.complain(Code::Doubtful, verb.range(), message);
    }
    let is_module = command.child(SyntaxKind::Routine).is_some();
    // `exit add` arrives at `end add`, and what is not understood may hold a label.
    if starts_with(command, &["end"]) || is_unread(command) || unknown_verb.is_some() {
        checker.label();
    } else if starts_with(command, WILD_VERBS) || is_module || hides_target(command) {
        checker.forget_everything();
    }
}

/// Whether it is a template, a macro or the like, whose text is kept but not read as code.
pub(super) fn is_unread(command: Node<'_>) -> bool {
    let is_silent = starts_with(command, &["%compile", "%expand", "%defined", "%end"]);
    let is_macro = command.elements().next().is_some_and(|it| it.kind() == SyntaxKind::Opaque);
    is_macro || (command.token(SyntaxKind::Raw).is_some() && !is_silent)
}

/// Whether an `ask` has an answer that was taken for a clause word, and may be a variable.
fn hides_target(command: Node<'_>) -> bool {
    let answers = command.elements().rev().take_while(|it| it.token().is_none_or(|it| !it.is(":")));
    starts_with(command, &["ask"])
        && answers.filter_map(Element::node).any(|it| it.expressions().next().is_none())
}

pub(super) fn targets(command: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    parts(command).filter(|&(_, is_stored)| is_stored).map(|(part, _)| part)
}

/// The expressions and names in a command, each with whether it is stored into.
fn parts(command: Node<'_>) -> impl Iterator<Item = (Node<'_>, bool)> {
    let is_input = starts_with(command, &["input", "line", "key"]);
    let answers = is_input || starts_with(command, &["ask"]);
    let fills_first = starts_with(command, &["open", "fill"]);
    let colon = command.tokens().filter(|_| answers).find(|it| it.is(":")).map(|it| it.range());

    command.children().enumerate().flat_map(move |(index, child)| {
        let is_option = child.elements().next().is_some_and(|it| it.token().is_some());
        let is_clause = child.kind() == SyntaxKind::Clause;
        let is_stored = match colon {
            Some(colon) if colon.start() < child.range().start() => true,
            _ if is_input && is_clause && is_option => !starts_with(child, INPUT_SETTINGS),
            Some(_) => false,
            None => answers || (fills_first && index == 0 && !child.has("#")),
        };
        let inner = child.children().filter(move |_| is_clause);
        let parts = inner.chain((!is_clause).then_some(child));
        parts.map(move |part| (part, is_stored && part.kind().is_expression()))
    })
}
