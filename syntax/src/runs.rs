//! Long lists are stored as shallow trees of `Run`s, so that an edit copies only a few children.

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange};

use crate::{Element, Node, SyntaxKind};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// A fresh run has this many children at most, and splits when edits have doubled that.
const WIDTH: usize = 64;

pub(crate) fn list(rule: u8, mut children: Vec<Green>) -> GreenNode {
    while children.len() > 2 * WIDTH {
        children = into_runs(children);
    }
    GreenNode::new(SyntaxKind::List.to_raw(rule), children)
}

/// The list with `replacement` in place of the items and trivia in `range`.
pub(crate) fn splice(old: Node<'_>, range: TextRange, replacement: Vec<Green>) -> GreenNode {
    list(rule_of(old), spliced_children(old, range, &mut Some(replacement)))
}

pub(crate) fn rule_of(list: Node<'_>) -> u8 {
    SyntaxKind::from_raw(list.green.kind()).1
}

fn spliced_children(
    node: Node<'_>,
    range: TextRange,
    replacement: &mut Option<Vec<Green>>,
) -> Vec<Green> {
    let mut children = Vec::with_capacity(2 * WIDTH);
    for child in node.elements() {
        let overlaps = child.range().intersect(range).is_some_and(|common| !common.is_empty());
        match child {
            Element::Node(node) if !overlaps => children.push(node.green.to_owned().into()),
            Element::Token(token) if !overlaps => children.push(token.green.to_owned().into()),
            Element::Node(run) if run.kind() == SyntaxKind::Run => {
                children.extend(into_runs(spliced_children(run, range, replacement)));
            }
            _ => children.extend(replacement.take().into_iter().flatten()),
        }
    }
    children
}

fn into_runs(children: Vec<Green>) -> Vec<Green> {
    let width = if children.len() <= 2 * WIDTH { 2 * WIDTH } else { WIDTH };
    let count = children.len().div_ceil(width);
    let mut children = children.into_iter();
    let run = |_| GreenNode::new(SyntaxKind::Run.to_raw(0), children.by_ref().take(width)).into();
    (0..count).map(run).collect()
}
