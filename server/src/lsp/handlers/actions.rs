//! Quick fixes, "fix all" and refactorings.

use fixity_analysis::Edit;
use tower_lsp::lsp_types::*;

use super::{Context, diagnostics};
use crate::lsp::convert;

pub(in crate::lsp) fn code_actions(
    cx: Context<'_>,
    params: &CodeActionParams,
) -> Option<CodeActionResponse> {
    let Context { analysis, positions, project, .. } = cx;
    project.abilities.action_literals.then_some(())?;
    let only = params.context.only.as_ref();
    // Kinds form a hierarchy: asking for `source` is asking for `source.fixAll`.
    let covers = |asked: &CodeActionKind, kind: &CodeActionKind| {
        kind.as_str().strip_prefix(asked.as_str()).is_some_and(|rest| {
            rest.is_empty() || rest.starts_with('.') || asked.as_str().is_empty()
        })
    };
    let wants =
        |kind: &CodeActionKind| only.is_none_or(|asked| asked.iter().any(|it| covers(it, kind)));
    let (range, file) = (positions.span(params.range), analysis.files()[0].clone());
    let action = |title: &str, kind, edits: &[Edit]| CodeAction {
        title: title.into(),
        kind: Some(kind),
        edit: Some(convert::workspace_edit(project, [(&file, edits)])),
        ..CodeAction::default()
    };

    let mut actions = Vec::new();
    if wants(&CodeActionKind::QUICKFIX) {
        for diagnostic in
            analysis.diagnostics().iter().filter(|it| it.range.intersect(range).is_some())
        {
            actions.extend(diagnostic.fixes.iter().map(|fix| CodeAction {
                diagnostics: Some(vec![diagnostics::convert(project, &file, diagnostic)]),
                is_preferred: project.abilities.preferred_actions.then_some(fix.is_certain),
                ..action(&fix.title, CodeActionKind::QUICKFIX, &fix.edits)
            }));
        }
    }
    // Unasked, it is offered only beside a quick fix, or it would follow the cursor everywhere.
    if wants(&CodeActionKind::SOURCE_FIX_ALL) && (only.is_some() || !actions.is_empty()) {
        let edits = analysis.certain_fixes();
        actions.extend((!edits.is_empty()).then(|| {
            action("Apply every fix that has one meaning", CodeActionKind::SOURCE_FIX_ALL, &edits)
        }));
    }
    if wants(&CodeActionKind::REFACTOR_REWRITE) {
        actions.extend(
            analysis
                .refactorings(range)
                .iter()
                .map(|it| action(&it.title, CodeActionKind::REFACTOR_REWRITE, &it.edits)),
        );
    }
    Some(actions.into_iter().map(Into::into).collect())
}
