//! A digest of what a stretch of code declares, so that an edit elsewhere need not rebuild a scope.

use std::sync::Arc;

use fixity_syntax::{Element, Node, NodeKey, SyntaxKind, TextSize, ast};
use rustc_hash::FxHashMap;

use super::bindings::{self, Binding};
use super::imports::Interfaces;
use super::includes::include_of;
use super::modules::Import;
use super::{Semantics, Visibility, stores};
use crate::model::{Name, digest};

/// Whether results for a node are worth keeping between edits.
pub(crate) fn is_unit(node: Node<'_>) -> bool {
    const LARGE: u32 = 1024;
    match node.kind() {
        SyntaxKind::Routine | SyntaxKind::Run => true,
        SyntaxKind::List => false,
        kind => !kind.is_expression() && node.range().len() > LARGE.into(),
    }
}

/// A hash of a sequence that is the same however the sequence is split into runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Digest {
    sum: u64,
    scale: u64,
}

impl Digest {
    const EMPTY: Digest = Digest { sum: 0, scale: 1 };

    pub(crate) fn of(element: Element<'_>) -> Digest {
        fn flatten(element: Element<'_>, bytes: &mut Vec<u8>) {
            bytes.push(element.kind() as u8);
            match element {
                Element::Node(node) => node.elements().for_each(|child| flatten(child, bytes)),
                Element::Token(token) => bytes.extend(token.text().as_bytes()),
            }
            // No text holds this byte.
            bytes.push(0xff);
        }
        let mut bytes = Vec::with_capacity(256);
        flatten(element, &mut bytes);
        Digest::of_hash(digest(&bytes))
    }

    fn of_hash(sum: u64) -> Digest {
        Digest { sum, scale: 0x9e37_79b9_7f4a_7c15 }
    }

    fn append(&mut self, next: Digest) {
        self.sum = self.sum.wrapping_mul(next.scale).wrapping_add(next.sum);
        self.scale = self.scale.wrapping_mul(next.scale);
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Digest::EMPTY
    }
}

/// What shows which variant of its dialect a text is in. The dialect gives the bits their meanings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signs {
    pub(crate) shown: u128,
    /// Those of names that the text declares itself, and that so show nothing.
    pub(crate) declared: u128,
}

impl std::ops::BitOrAssign for Signs {
    fn bitor_assign(&mut self, other: Signs) {
        (self.shown, self.declared) = (self.shown | other.shown, self.declared | other.declared);
    }
}

/// What the children of a node declare.
#[derive(Clone)]
pub(crate) struct Outline {
    /// All that bears on the scope they are in.
    pub(crate) declared: Digest,
    /// The part of it that reaches the file's scope from within a routine.
    pub(crate) hoisted: Digest,
    /// Each path, with whether it is optional.
    pub(crate) includes: Vec<(String, bool)>,
    pub(crate) imports: Vec<Import>,
    /// How far from the node's start the last thing that declares anything ends.
    pub(crate) reach: TextSize,
    pub(crate) signs: Signs,
    /// Sorted. Empty unless names are bound late.
    pub(crate) bindings: Arc<[Binding]>,
    /// Sorted. Empty unless a store makes a variable.
    pub(crate) stores: Arc<[Name]>,
}

#[derive(Clone, Default)]
pub(crate) struct Outlines {
    pub(crate) kept: FxHashMap<NodeKey, Outline>,
    /// With a digest of all that they rest on, besides the files other than the main one.
    pub(crate) interfaces: Option<(u64, Interfaces)>,
}

impl Outlines {
    pub(crate) fn of(&mut self, node: Node<'_>, semantics: &dyn Semantics) -> Outline {
        let key = is_unit(node).then(|| node.key());
        if let Some(kept) = key.as_ref().and_then(|key| self.kept.get(key)) {
            return kept.clone();
        }
        let mut outline = Outline {
            declared: Digest::EMPTY,
            hoisted: Digest::EMPTY,
            includes: Vec::new(),
            imports: Vec::new(),
            reach: node.range().start(),
            signs: Signs::default(),
            bindings: Arc::default(),
            stores: Arc::default(),
        };
        let (mut found, mut stored) = (Vec::new(), Vec::new());
        self.add_children(node, semantics, &mut outline, &mut found, &mut stored);
        if !stored.is_empty() {
            outline.stores = stores::sorted(stored);
        }
        if !found.is_empty() {
            outline.bindings = bindings::sorted(found);
        }
        // Of nodes that are no units, only whole files are outlined.
        if key.is_none() {
            let rivals = bindings::rivals(&outline.bindings);
            rivals.iter().for_each(|it| outline.declared.append(Digest::of_hash(digest(it))));
            outline
                .stores
                .iter()
                .for_each(|it| outline.declared.append(Digest::of_hash(digest(it))));
        }
        outline.reach -= node.range().start();
        self.kept.extend(key.map(|key| (key, outline.clone())));
        outline
    }

    fn add_children(
        &mut self,
        node: Node<'_>,
        semantics: &dyn Semantics,
        outline: &mut Outline,
        found: &mut Vec<Binding>,
        stored: &mut Vec<Name>,
    ) {
        semantics.note_stores(node, stored);
        semantics.note_bindings(node, found);
        let signs_of = semantics.signs();
        for element in node.elements() {
            signs_of.into_iter().for_each(|signs_of| outline.signs |= signs_of(element));
            if !may_hold_declarations(element) {
                continue;
            }
            if let Some(visibility) = visibility(element, semantics) {
                let digest = Digest::of(declaring_part(element));
                outline.reach = outline.reach.max(element.range().end());
                outline.declared.append(digest);
                if visibility == Visibility::File {
                    outline.hoisted.append(digest);
                }
                outline
                    .includes
                    .extend(include_of(element, semantics).map(|it| (it.path, it.is_optional)));
            }
            match element {
                Element::Node(child) if is_unit(child) => {
                    let inner = self.of(child, semantics);
                    outline.declared.append(if keeps_its_names(child, semantics) {
                        inner.hoisted
                    } else {
                        inner.declared
                    });
                    if !inner.declared.is_empty() {
                        outline.reach = outline.reach.max(child.range().start() + inner.reach);
                    }
                    found.extend(&*inner.bindings);
                    stored.extend_from_slice(&inner.stores);
                    outline.hoisted.append(inner.hoisted);
                    outline.signs |= inner.signs;
                    outline.includes.extend(inner.includes);
                    outline.imports.extend(inner.imports);
                }
                Element::Node(child)
                    if child.kind() == SyntaxKind::Include
                        && let Some(import) = semantics.import(child) =>
                {
                    outline.imports.push(import)
                }
                Element::Node(child) => self.add_children(child, semantics, outline, found, stored),
                Element::Token(_) => {}
            }
        }
    }
}

#[inline]
pub(crate) fn may_hold_declarations(element: Element<'_>) -> bool {
    match element {
        Element::Node(node) => {
            !matches!(node.kind(), SyntaxKind::Name | SyntaxKind::Literal | SyntaxKind::Binding)
        }
        Element::Token(token) => token.kind() == SyntaxKind::Directive,
    }
}

/// An include declares whatever its file does.
pub(crate) fn visibility(element: Element<'_>, semantics: &dyn Semantics) -> Option<Visibility> {
    match (element, element.kind()) {
        (_, SyntaxKind::Include | SyntaxKind::Directive) => semantics
            .visibility(element)
            .or_else(|| include_of(element, semantics).map(|_| Visibility::Scope)),
        (Element::Node(_), kind)
            if matches!(kind, SyntaxKind::Call | SyntaxKind::Opaque) || !kind.is_expression() =>
        {
            semantics.visibility(element)
        }
        _ => None,
    }
}

/// Whether a node is a routine with a scope of its own for what its body declares.
pub(crate) fn keeps_its_names(node: Node<'_>, semantics: &dyn Semantics) -> bool {
    ast::Routine::cast(node).is_some_and(|routine| !semantics.shares_scope(routine))
}

fn declaring_part(element: Element<'_>) -> Element<'_> {
    let heading = element.node().and_then(ast::Routine::cast).and_then(ast::Routine::heading);
    heading.map_or(element, Element::Node)
}
