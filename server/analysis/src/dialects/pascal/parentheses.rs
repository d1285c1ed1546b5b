//! Pascal's best-known mistake: `a > b and b > c`, which reads `a > (b and b) > c`.

use fixity_syntax::{Node, Operator, Role, SyntaxKind, TextRange, Token, ast};

use super::statements::as_char;
use super::types::{BOOLEAN, INTEGER};
use crate::checker::{Checker, respelling};
use crate::grouping::{edited_line, grouping, is_operation, shortened};
use crate::types::Type;
use crate::value::Operand;
use crate::{Code, Diagnostic, Edit, Fix};

/// Checks a comparison. It is the loosest operator, so it spans all that is not in parentheses.
pub(super) fn comparison(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    if !node.children().any(is_operation) {
        return compare(checker, node);
    }
    let condition = Condition::of(checker, node);
    let is_chain =
        condition.operators.iter().filter(|it| it.operator.role == Role::Comparison).count() > 1;
    let is_borrowed =
        condition.connectives().any(|it| it.operator.foreign.contains(&it.token.text()));
    if is_chain || is_borrowed {
        condition.operands.iter().for_each(|operand| _ = checker.expression(*operand));
        let diagnostic = match condition.repair(checker) {
            Some(fix) => condition.missing_parentheses(fix),
            None => condition.chain(checker),
        };
        checker.report(diagnostic);
        return BOOLEAN.unknown_value();
    }

    // With one comparison it parses, and only the types can show that parentheses were meant.
    let operand = compare(checker, node);
    if checker.has_failed_in(node)
        && let Some(fix) = condition.repair(checker)
        && checker.try_edits(node, &fix.edits).is_some()
        && checker.withdraw(Code::Type, node)
    {
        checker.report(Diagnostic { cause: Code::Type, ..condition.missing_parentheses(fix) });
        return BOOLEAN.unknown_value();
    }
    operand
}

fn compare(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let Some(operation) = ast::Operation::cast(node) else { return Operand::UNKNOWN };
    let (left, operator, right) = operation.parts();
    let mut operands = [checker.operand(left), checker.operand(right)];
    if let Some(member) =
        as_char(checker, &operands[0]).filter(|_| operator.is_some_and(|it| it.is("in")))
    {
        operands[0] = member;
    }
    checker.apply(operation, &operands)
}

/// An expression as the flat row of operators and operands that its author saw.
struct Condition<'a> {
    node: Node<'a>,
    operators: Vec<Written<'a>>,
    operands: Vec<Node<'a>>,
}

#[derive(Clone, Copy)]
struct Written<'a> {
    operation: ast::Operation<'a>,
    token: Token<'a>,
    operator: &'static Operator,
}

/// The stretch between two connectives.
#[derive(Clone, Copy)]
struct Part {
    range: TextRange,
    comparisons: usize,
}

impl<'a> Condition<'a> {
    fn of(checker: &Checker<'_>, node: Node<'a>) -> Self {
        let mut condition = Condition { node, operators: Vec::new(), operands: Vec::new() };
        condition.flatten(checker, node);
        condition
    }

    fn flatten(&mut self, checker: &Checker<'_>, node: Node<'a>) {
        let Some(operation) = ast::Operation::cast(node) else { return self.operands.push(node) };
        let (left, token, right) = operation.parts();
        left.into_iter().for_each(|left| self.flatten(checker, left));
        let written = token.zip(checker.operator(operation)).map(|(token, operator)| Written {
            operation,
            token,
            operator,
        });
        self.operators.extend(written);
        right.into_iter().for_each(|right| self.flatten(checker, right));
    }

    fn connectives(&self) -> impl Iterator<Item = &Written<'a>> {
        self.operators.iter().filter(|it| it.operator.role.is_connective())
    }

    fn parts(&self) -> Vec<Part> {
        let mut pieces: Vec<_> =
            self.operators.iter().map(|it| (it.token.range(), Some(it.operator.role))).collect();
        pieces.extend(self.operands.iter().map(|it| (it.range(), None)));
        pieces.sort_by_key(|(range, _)| range.start());
        let part = |pieces: &[(TextRange, Option<Role>)]| {
            let comparisons =
                pieces.iter().filter(|(_, role)| *role == Some(Role::Comparison)).count();
            Some(Part { range: pieces.first()?.0.cover(pieces.last()?.0), comparisons })
        };
        pieces.split(|(_, role)| role.is_some_and(Role::is_connective)).filter_map(part).collect()
    }

    /// Parentheses round each comparison. `None` if two comparisons have no connective between them.
    fn repair(&self, checker: &mut Checker<'_>) -> Option<Fix> {
        let parts = self.parts();
        let mut is_certain = true;
        let mut groups: Vec<TextRange> = Vec::new();
        // An integer beside `and` is an operand of a bitwise `and`, and belongs to a comparison.
        let mut waiting: Option<TextRange> = None;
        for (index, part) in parts.iter().enumerate() {
            if part.comparisons > 1 {
                return None;
            } else if part.comparisons == 1 {
                groups.push(waiting.take().map_or(part.range, |it| it.cover(part.range)));
                continue;
            }
            let ty = self.type_at(checker, part.range);
            let has_next = parts[index..].iter().any(|it| it.comparisons > 0);
            let is_integer = *ty.base() == INTEGER;
            is_certain &= *ty.base() == BOOLEAN || (is_integer && (groups.is_empty() || !has_next));
            let is_mask = self
                .operands
                .iter()
                .any(|it| it.range() == part.range && it.kind() == SyntaxKind::Literal);
            match groups.last_mut() {
                Some(last) if is_integer && waiting.is_none() && (is_mask || !has_next) => {
                    *last = last.cover(part.range)
                }
                _ if is_integer => waiting = waiting.or(Some(part.range)),
                _ => {}
            }
        }

        let mut edits = Vec::new();
        for group in groups {
            // In `not c in s` the `not` is meant for the comparison, unless it has a Boolean of its own.
            let negation = self.operators.iter().find(|it| {
                it.operator.role == Role::Not && it.token.range().start() == group.start()
            });
            let negated = negation
                .and_then(|it| it.operation.right())
                .map(|it| (it.range(), self.type_at(checker, it.range())));
            is_certain &=
                negated.as_ref().is_none_or(|(_, ty)| !ty.is_unknown() && *ty.base() != INTEGER);
            let start = negated
                .filter(|(_, ty)| *ty.base() != BOOLEAN)
                .map_or(group.start(), |(range, _)| range.start());
            let range = TextRange::new(start, group.end());
            edits.extend(
                (range != self.node.range())
                    .then(|| Edit::parenthesize(range))
                    .into_iter()
                    .flatten(),
            );
        }
        if edits.is_empty() {
            return None;
        }
        let borrowed =
            self.operators.iter().filter(|it| it.operator.foreign.contains(&it.token.text()));
        edits.extend(borrowed.map(|it| respelling(it.operation, it.token, it.operator)));
        Some(Fix { is_certain, ..Fix::guess("Add the missing parentheses", edits) })
    }

    fn type_at(&self, checker: &mut Checker<'_>, part: TextRange) -> Type {
        let whole = self.node.range();
        let cuts =
            [TextRange::new(whole.start(), part.start()), TextRange::new(part.end(), whole.end())];
        checker.try_edits(self.node, &cuts.map(|cut| Edit::replace(cut, ""))).unwrap_or_default()
    }

    fn missing_parentheses(&self, fix: Fix) -> Diagnostic {
        let spelling = |is_it: fn(Role) -> bool| {
            self.operators.iter().find(|it| is_it(it.operator.role)).map(|it| it.operator.spelling)
        };
        let tighter = spelling(Role::is_connective).unwrap_or("not");
        let looser = spelling(|role| role == Role::Comparison).unwrap_or_default();
        let (read, meant) = (
            shortened(&self.reading(self.node), 160),
            shortened(&edited_line(self.node, &fix.edits), 160),
        );
        let message = format!(
            "`{tighter}` binds tighter than `{looser}`, so this reads `{read}`; write `{meant}`"
        );
        Diagnostic::new(Code::MissingParentheses, self.node.range(), message).with_fixes([fix])
    }

    fn chain(&self, checker: &Checker<'_>) -> Diagnostic {
        let fix = crate::traps::unchained(checker, self.node)
            .filter(|_| self.connectives().next().is_none());
        let message = "comparisons do not chain; put each in parentheses and join them with `and`";
        Diagnostic::new(Code::Syntax, self.node.range(), message).with_fixes(fix)
    }

    /// The grouping, with none among the comparisons themselves, since Pascal gives them none.
    fn reading(&self, node: Node<'_>) -> String {
        let is_comparison = |it: &&Written<'_>| {
            it.operation.node().range() == node.range() && it.operator.role == Role::Comparison
        };
        match self.operators.iter().find(is_comparison) {
            Some(it) => {
                let side = |side: Option<Node<'_>>| {
                    side.map(|side| self.reading(side)).unwrap_or_default()
                };
                format!(
                    "{} {} {}",
                    side(it.operation.left()),
                    it.token.text(),
                    side(it.operation.right())
                )
            }
            None if is_operation(ast::unparenthesized(node)) => format!("({})", grouping(node)),
            None => grouping(node),
        }
    }
}
