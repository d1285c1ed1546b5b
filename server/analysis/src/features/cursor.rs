//! Finding the code that a position or range is about.

use fixity_syntax::{Node, Source, SyntaxKind, TextRange, TextSize, Token};

use crate::check::{Finding, Record};

/// The token under the cursor, or the one it has just passed.
pub(crate) fn token_near(source: &Source, offset: TextSize) -> Option<Token<'_>> {
    let before = offset.checked_sub(1.into()).and_then(|it| source.root().token_at(it));
    [source.root().token_at(offset), before]
        .into_iter()
        .flatten()
        .find(|token| !token.kind().is_trivia())
}

/// The expressions around `range`, outermost first.
pub(crate) fn expressions_around(source: &Source, range: TextRange) -> Vec<Node<'_>> {
    let range =
        token_near(source, range.start()).filter(|_| range.is_empty()).map_or(range, Token::range);
    source.root().path_to(range).into_iter().filter(|node| node.kind().is_expression()).collect()
}

/// The expressions that touch `range` and are not part of a larger one.
pub(crate) fn outermost_expressions(
    source: &Source,
    range: TextRange,
    is_left_out: impl Fn(Node<'_>) -> bool,
) -> impl Iterator<Item = Node<'_>> {
    let mut stack = vec![source.root()];
    std::iter::from_fn(move || {
        loop {
            let node = stack.pop()?;
            if node.kind().is_expression() {
                return Some(node);
            }
            stack.extend(
                node.children()
                    .rev()
                    .filter(|it| it.range().intersect(range).is_some() && !is_left_out(*it)),
            );
        }
    })
}

/// The expressions directly within an expression, looking through its argument lists and ranges.
pub(crate) fn operands_of(expression: Node<'_>) -> Vec<Node<'_>> {
    let mut operands = Vec::new();
    for child in expression.children().filter(|it| it.kind() != SyntaxKind::Error) {
        if child.kind().is_expression() {
            operands.push(child)
        } else {
            operands.extend(operands_of(child))
        }
    }
    operands
}

impl Record {
    pub(crate) fn of(&self, expression: Node<'_>) -> Option<&Finding> {
        self.expressions.get(&expression.range())
    }
}
