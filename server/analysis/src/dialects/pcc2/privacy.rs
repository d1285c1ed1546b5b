//! Which of a routine's variables no other code can see, so that renaming them is safe.

use fixity_syntax::{Node, SyntaxKind, ast};
use rustc_hash::FxHashSet;

use super::calls::{builtin_of, possible_procedure};
use super::types::initial_value;
use super::{builtins, declarations, statements};
use crate::checker::Checker;

const PRIVATE: &str = "is private";

/// This reads the whole routine, so it is done only when a rename may follow.
pub(super) fn mark_private_names(checker: &mut Checker<'_>, routine: ast::Routine<'_>) {
    if !checker.is_indexing() || routine.body().flat_map(Node::descendants).any(shares_names) {
        return;
    }
    let mut seen = FxHashSet::default();
    for part in routine.node().children().flat_map(top_level) {
        // Until its declaration has run, a name means some caller's variable.
        let is_certain = part.kind() == SyntaxKind::Heading || declarations::is_local(part);
        for clause in part.children().filter(|it| it.kind() != SyntaxKind::Binding) {
            let names = |kind| clause.descendants().filter(move |it| it.kind() == kind);
            let uses = names(SyntaxKind::Name).filter_map(ast::name);
            seen.extend(uses.map(|name| checker.name(name.text())));
            for name in names(SyntaxKind::Binding).filter_map(ast::name).map(|it| it.text()) {
                // Names with a dot, such as `System.Err`, mean something to the interpreter.
                if seen.insert(checker.name(name)) && is_certain && !name.contains('.') {
                    checker.mark_name(name, PRIVATE);
                }
            }
        }
    }
}

pub(super) fn is_private(checker: &mut Checker<'_>, name: &str) -> bool {
    checker.is_name_marked(name, PRIVATE)
}

/// The statements of a list, or else the node itself.
fn top_level(node: Node<'_>) -> Vec<Node<'_>> {
    match node.kind() {
        SyntaxKind::List | SyntaxKind::Run => node.children().flat_map(top_level).collect(),
        _ => vec![node],
    }
}

/// Whether the node lets other code see the routine's names, or brings in names that may hide them.
fn shares_names(node: Node<'_>) -> bool {
    use SyntaxKind::{
        Assignment, Call, CallStatement, Command, Declaration, Error, ExpressionStatement, Include,
        Loop, NamedType, Routine, With,
    };
    match node.kind() {
        CallStatement | Include | Routine | With | Error => true,
        Call => builtin_of(node).is_none_or(|it| {
            it.has_wild_effects || builtins::first_argument_per_object(it).is_some()
        }),
        ExpressionStatement | Assignment => possible_procedure(node).is_some(),
        Command => ["Eval", "RunHook", "On"].iter().any(|word| node.has(word)),
        Loop => statements::exposes_elements(node),
        Declaration => node.has("Struct") || !declarations::is_local(node),
        NamedType => node.tokens().next().and_then(initial_value).is_none(),
        _ => false,
    }
}
