//! The lines of a worksheet that call a routine, and that a check could not answer.

use fixity_syntax::{Language, Node, SyntaxKind, TextRange, ast};

use super::End;
use super::comments::{Request, Verb};
use crate::check::Record;
use crate::grouping::edited_line;
use crate::{Analysis, Code, Diagnostic, Edit, Severity};

impl Analysis {
    /// Runs the line whose expression has this range, and no other. `None` if it needs no run.
    pub(crate) fn run_question(
        &mut self,
        range: TextRange,
    ) -> Option<Result<String, Box<Diagnostic>>> {
        let mut plan = self.plan_runs()?;
        plan.questions.retain(|it| it.range == range);
        plan.questions.first()?;
        let runs = plan.perform(&self.cancelled);
        let run = runs
            .all
            .iter()
            .find(|run| run.request.as_ref().is_some_and(|it| it.verb == Verb::Question))?;
        Some(match &run.end {
            End::Finished => Ok(self.result_in_full(run)?),
            End::Failed { message, .. } => Err(Box::new(
                Diagnostic::new(Code::FailedRun, range, message).at_level(Severity::Error),
            )),
            End::Stopped { message, .. } => Ok(format!("stops: {message}")),
            End::NotStarted(_) => Ok(self.in_words(&run.end)),
        })
    }

    pub(super) fn open_questions(&mut self) -> Vec<Request> {
        let source = self.source().clone();
        if source.language() != Language::Worksheet || !ast::has_declarations(&source) {
            return Vec::new();
        }
        let record = self.check(Some(source.root().range()));
        let lines =
            ast::items(source.root()).filter(|it| it.kind() == SyntaxKind::ExpressionStatement);
        lines.filter_map(|line| self.question(ast::inner_expression(line)?, &record)).collect()
    }

    /// A run knows nothing of the worksheet's variables, so their values are written in their place.
    fn question(&self, expression: Node<'_>, record: &Record) -> Option<Request> {
        let mentions = || {
            record
                .mentions
                .iter()
                .filter(|it| it.file == 0 && expression.range().contains_range(it.range))
        };
        record.of(expression).filter(|it| it.operand.value.is_none())?;
        mentions().find(|it| it.symbol.is_routine() && it.symbol.builtin.is_none())?;
        let mut edits = Vec::new();
        for name in expression.descendants().filter(|it| it.kind() == SyntaxKind::Name) {
            if !mentions().any(|it| it.range == name.range() && it.symbol.is_routine()) {
                let operand = &record.of(name)?.operand;
                let text = self.semantics().source_text(&operand.ty, operand.value.as_ref()?);
                edits.push(Edit::replace(name.range(), format!("({text})")));
            }
        }
        Some(Request {
            verb: Verb::Question,
            text: edited_line(expression, &edits),
            range: expression.range(),
        })
    }
}
