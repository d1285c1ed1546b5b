//! Legal code that does not mean what it looks like. A dialect lists the traps that it has; they
//! know operators by role, and take their spellings from its table.

mod evaluation;
mod regrouping;
#[cfg(test)]
mod tests;

use fixity_syntax::{Node, Operator, Position, Role, SyntaxKind, ast};

pub(crate) use self::evaluation::*;
pub(crate) use self::regrouping::*;
use crate::Diagnostic;
use crate::checker::{Checker, Usage};
use crate::types::Type;

/// Of a dialect's traps, the first that springs is reported.
pub(crate) type Trap = fn(&mut Checker<'_>, &Site<'_>) -> Option<Diagnostic>;

/// An operation or a call that has just been evaluated without failing.
pub(crate) struct Site<'a> {
    pub(crate) node: Node<'a>,
    /// Absent for a call.
    pub(crate) operation: Option<Operation<'a>>,
    /// The types of the operands, as far as they are known.
    pub(crate) types: [Type; 2],
    pub(crate) usage: Usage,
    /// Whether evaluating it may have changed a variable.
    pub(crate) has_effects: bool,
}

/// An operation with its parts looked up. One in parentheses is not an `Operation`.
#[derive(Clone, Copy)]
pub(crate) struct Operation<'a> {
    pub(crate) syntax: ast::Operation<'a>,
    pub(crate) operator: &'static Operator,
    pub(crate) left: Option<Node<'a>>,
    pub(crate) right: Option<Node<'a>>,
}

impl<'a> Operation<'a> {
    pub(crate) fn of(checker: &Checker<'_>, node: Node<'a>) -> Option<Self> {
        let syntax = ast::Operation::cast(node)?;
        let (left, token, right) = syntax.parts();
        Some(Operation { syntax, operator: checker.dialect.operators().of(token?)?, left, right })
    }

    fn node(self) -> Node<'a> {
        self.syntax.node()
    }

    fn is_infix(self, role: Role) -> bool {
        self.operator.role == role && self.operator.position == Position::Infix
    }

    /// The operand that is an infix operation with this role, left first.
    fn infix_operand(self, checker: &Checker<'_>, role: Role) -> Option<Self> {
        let operands = [self.left, self.right]
            .into_iter()
            .flatten()
            .filter(|it| it.kind() == SyntaxKind::Binary);
        operands.filter_map(|it| Operation::of(checker, it)).find(|it| it.is_infix(role))
    }

    /// Itself, its left operand if that is an operation, and so on.
    fn leftward(self, checker: &Checker<'_>) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |it| Operation::of(checker, it.left?))
    }
}

impl<'a> Site<'a> {
    fn infix(&self, role: Role) -> Option<Operation<'a>> {
        self.operation.filter(|it| it.is_infix(role))
    }
}

/// The dialect's operator for a role.
fn operator_for(checker: &Checker<'_>, role: Role) -> Option<&'static Operator> {
    checker.dialect.operators().operators().iter().find(|it| it.role == role)
}
