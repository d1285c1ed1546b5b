//! Typed views of the node kinds whose shape all dialects share.

use crate::{Element, Node, SyntaxKind, Token};

macro_rules! view {
    ($(#[$doc:meta])* $name:ident: $($kind:ident)|+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'a>(Node<'a>);

        impl<'a> $name<'a> {
            pub fn cast(node: Node<'a>) -> Option<Self> {
                matches!(node.kind(), $(SyntaxKind::$kind)|+).then_some($name(node))
            }

            pub fn node(self) -> Node<'a> {
                self.0
            }
        }
    };
}

view! {
    /// An operator with an operand on one side or both.
    Operation: Prefix | Postfix | Binary
}

impl<'a> Operation<'a> {
    /// The left operand, the operator and the right operand.
    pub fn parts(self) -> (Option<Node<'a>>, Option<Token<'a>>, Option<Node<'a>>) {
        let (mut left, mut operator, mut right) = (None, None, None);
        for element in self.0.elements() {
            match element {
                Element::Token(token) if token.kind() == SyntaxKind::Operator => {
                    operator = Some(token)
                }
                Element::Node(node) if operator.is_none() && node.kind().is_expression() => {
                    left = Some(node)
                }
                Element::Node(node) if node.kind().is_expression() => right = Some(node),
                _ => {}
            }
        }
        (left, operator, right)
    }

    pub fn left(self) -> Option<Node<'a>> {
        self.parts().0
    }

    pub fn operator(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Operator)
    }

    pub fn right(self) -> Option<Node<'a>> {
        self.parts().2
    }
}

view! {
    /// Something followed by arguments or subscripts.
    Call: Call | CallStatement | Index | Slice
}

impl<'a> Call<'a> {
    pub fn callee(self) -> Option<Node<'a>> {
        self.0.expressions().next()
    }

    /// The callee, if it is a plain name.
    pub fn name(self) -> Option<Token<'a>> {
        name(self.callee()?)
    }

    /// Expressions, or `Argument`s and `Range`s that hold them.
    pub fn arguments(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let all = self.0.child(SyntaxKind::Arguments).into_iter().flat_map(Node::children);
        all.filter(|node| node.kind() != SyntaxKind::Error)
    }
}

view! {
    /// One way through an `If`, `Select`, `Switch` or `Try`.
    Arm: Arm
}

impl<'a> Arm<'a> {
    pub fn all_in(node: Node<'a>) -> impl Iterator<Item = Arm<'a>> + Clone {
        node.children().filter_map(Arm::cast)
    }

    pub fn condition(self) -> Option<Node<'a>> {
        self.0.child(SyntaxKind::Condition)
    }

    pub fn choices(self) -> Option<Node<'a>> {
        self.0.child(SyntaxKind::Choices)
    }

    pub fn body(self) -> impl Iterator<Item = Node<'a>> {
        self.0
            .children()
            .filter(|it| !matches!(it.kind(), SyntaxKind::Condition | SyntaxKind::Choices))
    }
}

view!(Routine: Routine);

impl<'a> Routine<'a> {
    pub fn heading(self) -> Option<Node<'a>> {
        self.0.child(SyntaxKind::Heading)
    }

    pub fn name(self) -> Option<Token<'a>> {
        bindings(self.heading()?).next()
    }

    pub fn body(self) -> impl Iterator<Item = Node<'a>> {
        self.0.children().filter(|child| child.kind() != SyntaxKind::Heading)
    }
}

/// The token of a `Name` or `Binding`.
pub fn name(node: Node<'_>) -> Option<Token<'_>> {
    matches!(node.kind(), SyntaxKind::Name | SyntaxKind::Binding).then(|| node.tokens().next())?
}

/// The names that the direct children of a node introduce.
pub fn bindings(node: Node<'_>) -> impl Iterator<Item = Token<'_>> + Clone {
    node.children_of(SyntaxKind::Binding).filter_map(name)
}

/// The expression inside any number of parentheses.
pub fn unparenthesized(mut node: Node<'_>) -> Node<'_> {
    while let Some(inner) = node.expressions().next().filter(|_| node.kind() == SyntaxKind::Paren) {
        node = inner;
    }
    node
}
