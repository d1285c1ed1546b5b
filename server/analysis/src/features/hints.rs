//! Inline values: `= 13` after each largest expression whose value is known.

use fixity_syntax::{Node, Role, Source, SyntaxKind, TextRange, TextSize, ast};

use super::diagnostics::broken_lines;
use crate::grouping::{one_line, shortened};
use crate::record::{Focus, Record};
use crate::{Analysis, Code, Edit, Severity};

const LONGEST_VALUE: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
    pub tooltip: String,
    /// What accepting the hint writes into the text.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HintKind {
    Value,
    Parenthesis,
}

impl Analysis {
    /// The hints that stand in `range`, in source order.
    pub fn hints(&mut self, range: TextRange) -> Vec<Hint> {
        let mut hints = Vec::new();
        if self.settings.value_hints && self.semantics().outside_dialect(self.source()).is_none() {
            let readings = self.readings(range);
            outermost_expressions(self.source(), range)
                .for_each(|it| self.value_hints(it, &readings, &mut hints));
        }
        let (source, broken) = (self.source(), broken_lines(self.source()));
        hints.retain(|it| {
            range.contains_inclusive(it.offset) && !broken.contains(&source.line_of(it.offset))
        });
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    /// What the range holds under the reading in force, and under the other if the two may differ.
    pub(crate) fn readings(&mut self, range: TextRange) -> Readings {
        let focus = Some(Focus::Range(range));
        let chosen = self.check(focus);
        let is_disputed = chosen.diagnostics.iter().any(|it| it.code == Code::Disputed);
        let other = is_disputed.then(|| self.check_under(self.settings.reading.other(), focus));
        Readings { chosen, other }
    }

    /// An expression's value, as `13`, or as `-4 (manual) or 32764 (implementation)`.
    pub(crate) fn shown_value(&self, expression: Node<'_>, readings: &Readings) -> Option<String> {
        let show = |record: &Record| {
            let operand = &record.of(expression)?.operand;
            Some(self.semantics().show(&operand.ty, operand.value.as_ref()?))
        };
        let chosen = show(&readings.chosen);
        let Some(other_record) = readings.other.as_ref().filter(|other| show(other) != chosen)
        else {
            return chosen.map(|value| shortened(&value, LONGEST_VALUE));
        };
        let labelled = |record: &Record, reading: crate::Reading| {
            let fails = |it: &crate::Diagnostic| {
                it.severity == Severity::Error && expression.range().contains_range(it.range)
            };
            let missing = if record.diagnostics.iter().any(fails) { "an error" } else { "unknown" };
            format!(
                "{} ({})",
                shortened(show(record).as_deref().unwrap_or(missing), LONGEST_VALUE),
                reading.name()
            )
        };
        let reading = self.settings.reading;
        Some(format!(
            "{} or {}",
            labelled(&readings.chosen, reading),
            labelled(other_record, reading.other())
        ))
    }

    fn value_hints(&self, node: Node<'_>, readings: &Readings, hints: &mut Vec<Hint>) {
        let is_candidate = node.kind().is_expression() && !self.only_stores(node);
        let Some(value) = is_candidate.then(|| self.shown_value(node, readings)).flatten() else {
            return node.children().for_each(|child| self.value_hints(child, readings, hints));
        };
        let written = one_line(ast::unparenthesized(node));
        if !self.is_literal(node)
            && !written.replace(' ', "").eq_ignore_ascii_case(&value.replace(' ', ""))
        {
            let tooltip = format!("{} = {value}", shortened(&written, 80));
            let (offset, label) = (node.range().end(), format!("= {value}"));
            hints.push(Hint { offset, label, kind: HintKind::Value, tooltip, edits: Vec::new() });
        }
    }

    /// An assignment has a value, but in a program it is the right side that people want to see.
    fn only_stores(&self, node: Node<'_>) -> bool {
        let is_program = matches!(self.source().language(), fixity_syntax::Language::Program(_));
        is_program
            && matches!(
                self.role(ast::unparenthesized(node)),
                Some(Role::Assignment | Role::Increment | Role::Sequence)
            )
    }

    /// A literal, perhaps with a sign or in parentheses, or a collection of such.
    fn is_literal(&self, node: Node<'_>) -> bool {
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

pub(crate) struct Readings {
    pub(crate) chosen: Record,
    other: Option<Record>,
}

/// The expressions that touch `range` and are not part of a larger one.
pub(crate) fn outermost_expressions(
    source: &Source,
    range: TextRange,
) -> impl Iterator<Item = Node<'_>> {
    let mut stack = vec![source.root()];
    std::iter::from_fn(move || {
        loop {
            let node = stack.pop()?;
            if node.kind().is_expression() {
                return Some(node);
            }
            stack.extend(
                node.children().rev().filter(|child| child.range().intersect(range).is_some()),
            );
        }
    })
}
