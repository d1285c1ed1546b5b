//! The outline of a document, and finding a name anywhere in the workspace.

#![expect(deprecated, reason = "lsp-types makes the `deprecated` fields compulsory")]

use fixity_analysis::{self as analysis, Declared, File};
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert;
use crate::lsp::project::Project;

pub(in crate::lsp) fn in_document(cx: Context<'_>) -> Option<DocumentSymbolResponse> {
    let outline = cx.analysis.symbols();
    if cx.project.abilities.nested_symbols {
        return Some(outline.iter().map(|it| nested(&cx, it)).collect::<Vec<_>>().into());
    }
    let mut flat = Vec::new();
    flatten(cx.project, &cx.analysis.files()[0], &outline, None, &|_| true, &mut flat);
    Some(flat.into())
}

pub(in crate::lsp) fn in_workspace(project: &Project, query: &str) -> Vec<SymbolInformation> {
    const MOST: usize = 1000;
    // The query's letters must occur in order; the client does the ranking.
    let matches = |name: &str| {
        let mut letters = name.chars();
        query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
    };
    let mut found = Vec::new();
    for mut analysis in project.all_files(|_| true) {
        let outline = analysis.symbols();
        flatten(project, &analysis.files()[0], &outline, None, &matches, &mut found);
        if found.len() >= MOST {
            break;
        }
    }
    found.truncate(MOST);
    found
}

fn nested(cx: &Context<'_>, symbol: &Declared) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(analysis::printable(&symbol.detail)),
        kind: kind(cx.project, symbol.kind),
        tags: None,
        deprecated: None,
        range: cx.positions.range(symbol.range),
        selection_range: cx.positions.range(symbol.name_range),
        children: Some(symbol.children.iter().map(|it| nested(cx, it)).collect()),
    }
}

fn flatten(
    project: &Project,
    file: &File,
    outline: &[Declared],
    container: Option<&str>,
    is_wanted: &dyn Fn(&str) -> bool,
    flat: &mut Vec<SymbolInformation>,
) {
    for symbol in outline {
        flat.extend(
            is_wanted(&symbol.name)
                .then(|| convert::location(project, file, symbol.range))
                .flatten()
                .map(|location| {
                    let (name, kind, container_name) = (
                        symbol.name.clone(),
                        kind(project, symbol.kind),
                        container.map(String::from),
                    );
                    SymbolInformation {
                        name,
                        kind,
                        tags: None,
                        deprecated: None,
                        location,
                        container_name,
                    }
                }),
        );
        flatten(project, file, &symbol.children, Some(&symbol.name), is_wanted, flat);
    }
}

fn kind(project: &Project, kind: analysis::SymbolKind) -> SymbolKind {
    use analysis::SymbolKind::*;
    match kind {
        Function | Procedure => SymbolKind::FUNCTION,
        EnumMember if project.abilities.later_symbol_kinds => SymbolKind::ENUM_MEMBER,
        Constant | EnumMember | Macro => SymbolKind::CONSTANT,
        Type => SymbolKind::CLASS,
        Field => SymbolKind::FIELD,
        Module => SymbolKind::MODULE,
        _ => SymbolKind::VARIABLE,
    }
}
