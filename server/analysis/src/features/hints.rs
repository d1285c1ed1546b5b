//! Inlay hints: values, and ghost parentheses.

use fixity_syntax::{Node, Role, SyntaxKind, TextRange, TextSize, with_deep_stack};

use super::cursor::outermost_expressions;
use super::echoes::broken_lines;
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
    /// The subject and its value, with more room than the label has.
    pub tooltip: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum HintKind {
    ClosingParenthesis,
    Value,
    OpeningParenthesis,
    /// What a run did on the line.
    Run,
}

impl Analysis {
    /// The hints that stand in `range`, in source order.
    pub fn hints(&mut self, range: TextRange) -> Vec<Hint> {
        with_deep_stack(|| {
            // The hints of a line share its room, and some stand far from their subject.
            let lines = self.source().whole_lines(range);
            let mut hints = self.checked_hints(lines);
            let (source, broken) = (self.source(), broken_lines(self.source()));
            hints.retain(|it| {
                range.contains_inclusive(it.offset)
                    && (broken.is_empty() || !broken.contains(&source.line_of(it.subject.end())))
            });
            hints.extend(
                self.run_hints(lines, &hints)
                    .into_iter()
                    .filter(|it| range.contains_inclusive(it.offset)),
            );
            put_in_order(&mut hints);
            hints
        })
    }

    /// Those that need no run, on whole lines.
    fn checked_hints(&mut self, lines: TextRange) -> Vec<Hint> {
        let (mut kept, source) = (std::mem::take(&mut self.kept_hints), self.source().clone());
        let readings = self.readings_sparing(lines, &|routine| kept.has(&source, routine));
        let routines = |wanted| {
            let all = readings.chosen.routines.iter();
            all.filter_map(move |(routine, is_spared)| (*is_spared == wanted).then_some(routine))
        };
        let mut spared: Vec<_> = routines(true).collect();
        spared.sort_by_key(|it| it.range.start());
        spared.dedup_by_key(|it| it.range);
        let is_spared = |node: Node<'_>| {
            node.kind() == SyntaxKind::Routine
                && spared.binary_search_by_key(&node.range().start(), |it| it.range.start()).is_ok()
        };

        let is_sure = self.grouping_is_sure(&readings.chosen);
        let (mut hints, mut values) = (Vec::new(), Vec::new());
        for expression in outermost_expressions(&source, lines, is_spared) {
            if self.settings.value_hints {
                values.extend(self.values_to_show(expression, &readings));
            }
            if self.settings.grouping_hints != GroupingHints::Off && is_sure(expression) {
                let groups = self.implicit_groups(expression, self.settings.grouping_hints);
                hints.extend(groups.into_iter().flat_map(parentheses));
            }
        }
        hints.extend(self.value_hints(values, &hints, &readings));
        hints.extend(spared.iter().flat_map(|it| kept.of(it)));
        put_in_order(&mut hints);
        if !self.is_cancelled() {
            kept.keep(&source, routines(false), &hints);
        }
        self.kept_hints = kept;
        hints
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

/// What closes at one offset does so from the inside out, before any remark on a part.
fn put_in_order(hints: &mut [Hint]) {
    let is_remark = |it: &Hint| {
        it.kind == HintKind::Run
            || (it.kind == HintKind::Value && !it.label.starts_with(['→', '=']))
    };
    hints.sort_by_key(|it| {
        let width = if is_remark(it) { TextSize::new(u32::MAX) } else { it.subject.len() };
        (it.offset, it.kind == HintKind::OpeningParenthesis, width, it.kind)
    });
}

fn parentheses(subject: TextRange) -> [Hint; 2] {
    let hint = |offset, label: &str, kind| Hint {
        offset,
        label: label.into(),
        kind,
        subject,
        edits: Edit::parenthesize(subject).into(),
        tooltip: None,
    };
    [
        hint(subject.start(), "(", HintKind::OpeningParenthesis),
        hint(subject.end(), ")", HintKind::ClosingParenthesis),
    ]
}
