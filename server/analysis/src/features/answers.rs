//! What one entry of a worksheet comes to, for a caller that builds the worksheet entry by entry.

use fixity_syntax::{Node, SyntaxKind, TextRange, ast};

use super::evaluate::summarize_part;
use crate::{Analysis, Diagnostic, Severity};

#[doc(hidden)]
pub struct Answer {
    /// `2 + (3 * 4) : integer = 14`, or `width : integer = 40` for a `let`. Else it is empty.
    pub text: String,
    /// Those of the whole worksheet, without hints.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// The last expression that a line in `entry` asks about or binds.
    #[doc(hidden)]
    pub fn expression_in(&self, entry: TextRange) -> Option<TextRange> {
        self.line_in(entry).and_then(ast::inner_expression).map(Node::range)
    }

    /// The answer of a check alone.
    #[doc(hidden)]
    pub fn answer(&mut self, entry: TextRange) -> Answer {
        let record = self.check(Some(entry));
        let mut diagnostics = self.without_echoes(record.diagnostics.clone());
        diagnostics.retain(|it| it.severity != Severity::Hint);
        let describe = |line: Node<'_>| {
            let binding = ast::Let::cast(line);
            let written_type = binding.and_then(ast::Let::written_type);
            let expression = ast::inner_expression(line).filter(|_| written_type.is_none());
            let mut result = summarize_part(self, &record, expression, Vec::new());
            if let Some(name) = binding.and_then(ast::Let::name) {
                result.grouping = Some(name.text().into());
                result.type_name = result.type_name.or(written_type.map(Node::text));
            }
            // A worksheet takes any name for one from elsewhere, so a misspelling would pass in silence.
            let is_unknown = |name: &Node<'_>| {
                let is_routine = record
                    .mentions
                    .iter()
                    .any(|it| it.range == name.range() && it.symbol.is_routine());
                name.kind() == SyntaxKind::Name
                    && !is_routine
                    && record.of(*name).is_some_and(|it| it.operand.value.is_none())
            };
            let unknown = expression.and_then(|it| it.descendants().find(is_unknown));
            match unknown.filter(|_| result.shown_value.is_none()) {
                Some(name) => format!("{result}  -- `{}` has no known value", name.text()),
                None => result.to_string(),
            }
        };
        Answer { text: self.line_in(entry).map(describe).unwrap_or_default(), diagnostics }
    }

    /// Like [`answer`](Self::answer), with a run where a worksheet makes one.
    #[doc(hidden)]
    pub fn answer_with_run(&mut self, entry: TextRange) -> Answer {
        let mut answer = self.answer(entry);
        let fails = |it: &Diagnostic| {
            it.severity == Severity::Error && entry.contains_inclusive(it.range.start())
        };
        if !answer.diagnostics.iter().any(fails) {
            match self.expression_in(entry).and_then(|it| self.run_question(it)) {
                Some(Ok(result)) => answer.text = format!("{} ▸ {result}", answer.text),
                Some(Err(failure)) => answer.diagnostics.push(*failure),
                None => {}
            }
        }
        answer
    }

    fn line_in(&self, entry: TextRange) -> Option<Node<'_>> {
        let items = ast::items(self.source().root());
        let last = items.filter(|it| entry.contains(it.range().start())).last();
        last.filter(|it| matches!(it.kind(), SyntaxKind::ExpressionStatement | SyntaxKind::Let))
    }
}
