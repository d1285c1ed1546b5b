//! Help with writing code: completion and signatures.

use fixity_analysis::{Completion, Markup, SymbolKind, printable};
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert;

fn documentation(help: Option<&Markup>, as_markdown: bool) -> Option<Documentation> {
    let content = convert::markup(help?, as_markdown);
    Some(if as_markdown {
        Documentation::MarkupContent(content)
    } else {
        Documentation::String(content.value)
    })
}

pub(in crate::lsp) fn completions(
    cx: Context<'_>,
    position: Position,
) -> Option<CompletionResponse> {
    let abilities = cx.project.abilities;
    let completions = cx.analysis.completions(cx.positions.offset(position));
    let range = cx.positions.range(completions.range);
    let item = |(place, completion): (usize, Completion)| CompletionItem {
        sort_text: Some(format!("{place:07}")),
        kind: Some(match completion.kind {
            None => CompletionItemKind::KEYWORD,
            Some(SymbolKind::Function | SymbolKind::Procedure) => CompletionItemKind::FUNCTION,
            Some(SymbolKind::Constant | SymbolKind::Macro | SymbolKind::EnumMember)
                if !abilities.later_completion_kinds =>
            {
                CompletionItemKind::VALUE
            }
            Some(SymbolKind::Constant | SymbolKind::Macro) => CompletionItemKind::CONSTANT,
            Some(SymbolKind::EnumMember) => CompletionItemKind::ENUM_MEMBER,
            Some(SymbolKind::Type) => CompletionItemKind::CLASS,
            Some(SymbolKind::Field) => CompletionItemKind::FIELD,
            Some(SymbolKind::Module) => CompletionItemKind::MODULE,
            Some(_) => CompletionItemKind::VARIABLE,
        }),
        detail: completion.detail.as_deref().map(printable),
        documentation: documentation(completion.help.as_ref(), abilities.markdown_completion),
        text_edit: Some(TextEdit::new(range, completion.label.clone()).into()),
        label: completion.label,
        ..CompletionItem::default()
    };
    Some(completions.items.into_iter().enumerate().map(item).collect::<Vec<_>>().into())
}

pub(in crate::lsp) fn signature_help(cx: Context<'_>, position: Position) -> Option<SignatureHelp> {
    let abilities = cx.project.abilities;
    let help = cx.analysis.signature_help_among(cx.positions.offset(position), &|it| {
        cx.project.programs_with(it, None)
    })?;
    let parameter = |range: &std::ops::Range<usize>| {
        let label = match abilities.parameter_offsets {
            true => ParameterLabel::LabelOffsets(
                [range.start, range.end].map(|at| abilities.encoding.width(&help.label[..at])),
            ),
            false => ParameterLabel::Simple(help.label[range.clone()].into()),
        };
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        parameters: Some(help.parameters.iter().map(parameter).collect()),
        documentation: documentation(help.help.as_ref(), abilities.markdown_signature),
        active_parameter: None,
        label: help.label.clone(),
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: help.active.map(|it| it as u32),
    })
}
