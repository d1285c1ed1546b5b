//! Shares the tokens and one-token nodes that a text repeats, which is most of them.

use std::hash::BuildHasher;

use rowan::{GreenNode, GreenToken};
use rustc_hash::FxBuildHasher;

/// Each slot remembers only the last token that hashed to it, so the size stays fixed.
pub(super) struct Leaves(Vec<Option<Leaf>>);

pub(super) struct Leaf {
    pub(super) token: GreenToken,
    node: Option<GreenNode>,
}

impl Leaves {
    pub(super) fn for_text_of(len: usize) -> Leaves {
        let slots = (len / 16).clamp(32, 8192).next_power_of_two();
        Leaves(std::iter::repeat_with(|| None).take(slots).collect())
    }

    #[inline]
    pub(super) fn get(&mut self, kind: rowan::SyntaxKind, text: &str) -> &mut Leaf {
        let hash = match *text.as_bytes() {
            [byte] => FxBuildHasher.hash_one((kind.0, byte)),
            _ => FxBuildHasher.hash_one((kind.0, text)),
        };
        let index = hash as usize & (self.0.len() - 1);
        let slot = &mut self.0[index];
        let is_it =
            |leaf: &Leaf| leaf.token.kind() == kind && leaf.token.text().bytes().eq(text.bytes());
        slot.take_if(|leaf| !is_it(leaf));
        slot.get_or_insert_with(|| Leaf { token: GreenToken::new(kind, text), node: None })
    }
}

impl Leaf {
    /// A node of this token alone.
    pub(super) fn node(&mut self, kind: rowan::SyntaxKind) -> GreenNode {
        self.node.take_if(|node| node.kind() != kind);
        self.node.get_or_insert_with(|| GreenNode::new(kind, [self.token.clone().into()])).clone()
    }
}
