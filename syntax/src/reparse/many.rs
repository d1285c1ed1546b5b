//! Many edits at once, for trying out a rename or a layout.

use rowan::{GreenNode, TextRange, TextSize};

use crate::runs::Green;
use crate::{Element, Node, Source, SyntaxKind, with_deep_stack};

/// In bytes. A tree takes twenty times the room of its text, so a large one is not held twice: it is
/// parsed again a stretch at a time, and shares with the old one all that came out the same.
const STRETCH: u32 = 1 << 20;

impl Source {
    /// The text after `edits`, which are in source order and do not overlap.
    #[doc(hidden)]
    pub fn with_edits(&self, edits: &[(TextRange, impl AsRef<str>)]) -> Source {
        let whole = self.root().range();
        match whole.len() <= STRETCH.into() {
            true => Source::parse(self.language, &self.text_with(edits, whole)),
            false => self.edited_in_stretches(edits, STRETCH),
        }
    }

    fn edited_in_stretches(&self, edits: &[(TextRange, impl AsRef<str>)], stretch: u32) -> Source {
        let (mut edited, number) = (self.clone(), |it: TextRange| u32::from(it.start()) / stretch);
        for edits in edits.chunk_by(|a, b| number(a.0) == number(b.0)).rev() {
            let (before, range) = (edited.clone(), edits[0].0.cover(edits[edits.len() - 1].0));
            edited.edit(range, &self.text_with(edits, range));
            edited.green = with_deep_stack(|| sharing(edited.root(), before.root()));
        }
        edited
    }

    /// What the edits make of a range that holds them all.
    fn text_with(&self, edits: &[(TextRange, impl AsRef<str>)], range: TextRange) -> String {
        let (old, mut new, mut copied) = (self.slice(range), String::new(), 0);
        let inside = |offset: TextSize| usize::from(offset - range.start());
        for (replaced, text) in edits {
            new.push_str(old.get(copied..inside(replaced.start())).unwrap_or_default());
            new.push_str(text.as_ref());
            copied = inside(replaced.end());
        }
        new + old.get(copied..).unwrap_or_default()
    }
}

/// Equal to `new`, with the nodes of `old` wherever one is equal to its counterpart.
fn sharing(new: Node<'_>, old: Node<'_>) -> GreenNode {
    if std::ptr::eq(new.green, old.green) || new.green.to_owned() == old.green.to_owned() {
        return old.green.to_owned();
    }
    let mut counterparts = Vec::new();
    collect_children(old, &mut counterparts);
    rebuilt(new, &mut counterparts.into_iter())
}

fn rebuilt<'a>(new: Node<'_>, counterparts: &mut impl Iterator<Item = Node<'a>>) -> GreenNode {
    let child = |element| -> Green {
        match element {
            Element::Token(token) => token.green.to_owned().into(),
            Element::Node(run) if run.kind() == SyntaxKind::Run => {
                rebuilt(run, counterparts).into()
            }
            Element::Node(node) => {
                counterparts.next().map_or(node.green.to_owned(), |it| sharing(node, it)).into()
            }
        }
    };
    GreenNode::new(new.green.kind(), new.elements().map(child).collect::<Vec<_>>())
}

/// Through runs, which need not split two trees at the same places.
fn collect_children<'a>(node: Node<'a>, children: &mut Vec<Node<'a>>) {
    for child in node.children() {
        match child.kind() {
            SyntaxKind::Run => collect_children(child, children),
            _ => children.push(child),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::{Dialect, Language};

    #[test]
    fn stretches_give_the_tree_of_a_fresh_parse_and_share_what_is_unchanged() {
        let text = "procedure p; begin x := 1; y := 2 end;\n".repeat(200);
        let old = Source::parse(Language::Program(Dialect::Pascal), &text);
        let old_nodes: HashSet<_> = old.root().descendants().map(Node::key).collect();
        for (new_text, keeps_shape) in [("other", true), ("begin", false), ("z; w", false)] {
            let places = text.match_indices('x').map(|(at, _)| TextSize::new(at as u32));
            let edits: Vec<_> = places.map(|at| (TextRange::at(at, 1.into()), new_text)).collect();
            let (edited, fresh) = (old.edited_in_stretches(&edits, 1000), old.with_edits(&edits));
            assert_eq!(fresh.text().to_string(), text.replace('x', new_text));
            assert_eq!(format!("{:?}", edited.root()), format!("{:?}", fresh.root()));
            assert_eq!(edited.errors(), fresh.errors());

            let unchanged = edited.root().descendants().filter(|it| it.text() == "y := 2");
            let shared = unchanged.filter(|it| old_nodes.contains(&it.key()));
            assert!(!keeps_shape || shared.count() == 200);
        }
    }
}
