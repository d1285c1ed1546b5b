//! One expression drawn as a tree, step by step.

use std::fmt::Write;

use fixity_syntax::{Dialect, Node, SyntaxKind, TextRange, ast, with_deep_stack};

use super::cursor::{expressions_around, operands_of};
use super::evaluate::{Evaluation, analyse, expression_of, remark, summarize};
use crate::check::Record;
use crate::grouping::{grouping, one_line, shortened};
use crate::lower::Semantics;
use crate::{Analysis, Code, Diagnostic, Reading, Settings, Severity, printable};

/// Lines of text that are safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    pub text: String,
    pub has_errors: bool,
}

pub fn explain(dialect: Dialect, reading: Reading, expression: &str) -> Explanation {
    explain_with(dialect, &Settings { reading, ..Settings::default() }, expression)
}

/// Like [`explain`], with the reading and the Pascal compiler of these settings.
pub fn explain_with(dialect: Dialect, settings: &Settings, expression: &str) -> Explanation {
    let (analysis, record) = analyse(dialect, settings, expression);
    let Evaluation { diagnostics, error, .. } = summarize(&analysis, &record);
    let text = match expression_of(analysis.source()) {
        Some(expression) => analysis.draw(expression, &record, &diagnostics),
        None if diagnostics.is_empty() => "There is no expression to explain.\n".into(),
        None => diagnostics.iter().map(|it| printable(&remark(it)) + "\n").collect(),
    };
    Explanation { text, has_errors: error.is_some() }
}

impl Analysis {
    /// The expression that `range` selects, or the whole one at a cursor, on one line.
    pub fn expression_at(&self, range: TextRange) -> Option<String> {
        self.selected(range).map(one_line)
    }

    /// Like [`explain`], for an expression in its place, where its names mean something.
    pub fn explain_at(&mut self, range: TextRange) -> Option<Explanation> {
        let record = self.check(Some(range));
        let expression = self.selected(range)?;
        let mut diagnostics = self.without_echoes(record.diagnostics.clone());
        diagnostics.retain(|it| expression.range().contains_range(it.range));
        let has_errors = diagnostics.iter().any(|it| it.severity == Severity::Error);
        Some(Explanation { text: self.draw(expression, &record, &diagnostics), has_errors })
    }

    pub(super) fn selected(&self, range: TextRange) -> Option<Node<'_>> {
        let path = expressions_around(self.source(), range);
        if range.is_empty() { path.first() } else { path.last() }.copied()
    }

    fn draw(&self, expression: Node<'_>, record: &Record, diagnostics: &[Diagnostic]) -> String {
        let mut rows = Vec::new();
        with_deep_stack(|| {
            add_rows(
                self.semantics(),
                ast::unparenthesized(expression),
                String::new(),
                "",
                record,
                &mut rows,
            )
        });
        let culprit = |diagnostic: &Diagnostic| {
            rows.iter().rposition(|(node, _)| node.range().contains_range(diagnostic.range))
        };
        let is_fatal = |it: &&Diagnostic| {
            it.severity == Severity::Error || matches!(it.code, Code::Range | Code::DivisionByZero)
        };
        let failing: Vec<_> = diagnostics.iter().filter(is_fatal).filter_map(culprit).collect();
        let order_of =
            |row: usize| record.of(rows[row].0).filter(|it| it.is_reachable).map(|it| it.order);
        let mut steps: Vec<_> = (0..rows.len()).filter_map(order_of).collect();
        steps.sort_unstable();

        let width = rows.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0).min(60);
        let heading =
            if self.is_regrouped(expression) { one_line(expression) } else { grouping(expression) };
        let mut text = format!("{}\n\nstep\n", printable(&heading));
        for (row, (node, label)) in rows.iter().enumerate() {
            let step = order_of(row).map_or(String::new(), |order| {
                steps.partition_point(|&it| it <= order).to_string()
            });
            let result = match record.of(*node) {
                _ if failing.contains(&row) => "fails here".into(),
                Some(finding) if !finding.is_reachable => "skipped".into(),
                Some(finding) => {
                    let certain =
                        self.value_in(record, *node).map(|it| format!(" = {}", shortened(&it, 60)));
                    let ran =
                        || Some(format!(" ▸ {}", self.histories_of(*node).first()?.1.within(60)));
                    let value = certain.or_else(ran).unwrap_or_default();
                    format!("{}{value}", self.semantics().type_name(&finding.operand.ty))
                }
                None => String::new(),
            };
            _ = writeln!(
                text,
                "{}",
                printable(format!("{step:>4}  {label:width$}  {result}").trim_end())
            );
        }
        if !diagnostics.is_empty() {
            text.push('\n');
        }
        diagnostics.iter().fold(text, |text, it| text + &printable(&remark(it)) + "\n")
    }
}

/// `branch` is what joins the row to its parent; `stem` is what the rows above it leave standing.
fn add_rows<'a>(
    semantics: &dyn Semantics,
    node: Node<'a>,
    stem: String,
    branch: &str,
    record: &Record,
    rows: &mut Vec<(Node<'a>, String)>,
) {
    rows.push((node, format!("{stem}{branch}{}", shortened(&one_line(node), 40))));
    let mut operands = operands_of(node);
    if node.kind() == SyntaxKind::Call
        && operands.first().is_some_and(|callee| record.of(*callee).is_none())
    {
        operands.remove(0);
    }
    // A term that is regrouped is never worked out by itself, so its factors stand in its place.
    while semantics.regroups(node)
        && let Some(&term) = operands.first().filter(|it| it.kind() == SyntaxKind::Binary)
    {
        operands.splice(..1, operands_of(term));
    }
    let stem = stem
        + match branch {
            "" => "",
            "└─ " => "   ",
            _ => "│  ",
        };
    for (index, operand) in operands.iter().enumerate() {
        let branch = if index + 1 == operands.len() { "└─ " } else { "├─ " };
        add_rows(semantics, ast::unparenthesized(*operand), stem.clone(), branch, record, rows);
    }
}
