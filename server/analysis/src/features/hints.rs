//! Inlay hints: `= 13` after each largest expression whose value is known, and ghost parentheses.

use fixity_syntax::{Language, Node, Role, SyntaxKind, TextRange, TextSize, ast};

use super::cursor::outermost_expressions;
use super::diagnostics::broken_lines;
use super::values::Readings;
use crate::grouping::{one_line, shortened};
use crate::{Analysis, Edit, GroupingHints};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
    /// The expression that it is about.
    pub subject: TextRange,
    /// What accepting the hint writes into the text.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum HintKind {
    ClosingParenthesis,
    Value,
    OpeningParenthesis,
}

impl Analysis {
    /// The hints that stand in `range`, in source order.
    pub fn hints(&mut self, range: TextRange) -> Vec<Hint> {
        let readings = self.readings(range);
        let is_sure = self.grouping_is_sure(&readings.chosen);
        let mut hints = Vec::new();
        for expression in outermost_expressions(self.source(), range) {
            if self.settings.value_hints {
                self.value_hints(expression, &readings, &mut hints);
            }
            if self.settings.grouping_hints != GroupingHints::Off && is_sure(expression) {
                let groups = self.implicit_groups(expression, self.settings.grouping_hints);
                hints.extend(groups.into_iter().flat_map(parentheses));
            }
        }
        let (source, broken) = (self.source(), broken_lines(self.source()));
        hints.retain(|it| {
            range.contains_inclusive(it.offset)
                && (broken.is_empty() || !broken.contains(&source.line_of(it.subject.end())))
        });
        // What closes at one offset does so from the inside out.
        hints.sort_by_key(|it| {
            (it.offset, it.kind == HintKind::OpeningParenthesis, it.subject.len(), it.kind)
        });
        hints
    }

    fn value_hints(&self, node: Node<'_>, readings: &Readings, hints: &mut Vec<Hint>) {
        const WIDTH: usize = 48;
        if node.kind() == SyntaxKind::Literal {
            return;
        }
        let is_candidate = node.kind().is_expression() && !self.only_stores(node);
        let Some(value) = is_candidate.then(|| self.shown_value(node, readings, WIDTH)).flatten()
        else {
            return node.children().for_each(|child| self.value_hints(child, readings, hints));
        };
        let says_the_same =
            || shortened(&one_line(ast::unparenthesized(node)), WIDTH).eq_ignore_ascii_case(&value);
        if !self.is_literal(node) && !says_the_same() {
            let (subject, label) = (node.range(), format!("= {}", crate::printable(&value)));
            hints.push(Hint {
                offset: subject.end(),
                label,
                kind: HintKind::Value,
                subject,
                edits: Vec::new(),
            });
        }
    }

    /// An assignment has a value, but in a program it is the right side that people want to see.
    fn only_stores(&self, node: Node<'_>) -> bool {
        let is_program = matches!(self.source().language(), Language::Program(_));
        is_program
            && matches!(
                self.role(ast::unparenthesized(node)),
                Some(Role::Assignment | Role::Increment | Role::Sequence)
            )
    }

    /// A literal, perhaps with a sign or in parentheses, or a collection of such.
    pub(crate) fn is_literal(&self, node: Node<'_>) -> bool {
        match node.kind() {
            SyntaxKind::Literal => true,
            SyntaxKind::Paren | SyntaxKind::Collection | SyntaxKind::Range => {
                node.children().all(|it| self.is_literal(it))
            }
            SyntaxKind::Prefix => {
                self.role(node) == Some(Role::Additive)
                    && node.children().all(|it| it.kind() == SyntaxKind::Literal)
            }
            _ => false,
        }
    }

    pub(crate) fn role(&self, node: Node<'_>) -> Option<Role> {
        self.source().dialect().operators().role_of(node)
    }
}

fn parentheses(subject: TextRange) -> [Hint; 2] {
    let hint = |offset, label: &str, kind| Hint {
        offset,
        label: label.into(),
        kind,
        subject,
        edits: Edit::parenthesize(subject).into(),
    };
    [
        hint(subject.start(), "(", HintKind::OpeningParenthesis),
        hint(subject.end(), ")", HintKind::ClosingParenthesis),
    ]
}
