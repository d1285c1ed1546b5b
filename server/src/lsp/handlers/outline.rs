//! The outline of a document.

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
    let has_later_kinds = cx.project.abilities.later_symbol_kinds;
    visit(&outline, None, &mut |symbol, container| {
        flat.extend(information(
            cx.project,
            &cx.analysis.files()[0],
            symbol,
            container,
            has_later_kinds,
        ));
    });
    Some(flat.into())
}

fn nested(cx: &Context<'_>, symbol: &Declared) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(analysis::printable(&symbol.detail)),
        kind: kind(symbol.kind, cx.project.abilities.later_symbol_kinds),
        tags: None,
        deprecated: None,
        range: cx.positions.range(symbol.range),
        selection_range: cx.positions.range(symbol.name_range),
        children: Some(symbol.children.iter().map(|it| nested(cx, it)).collect()),
    }
}

/// Gives each symbol with the name of the one that holds it.
pub(super) fn visit(
    outline: &[Declared],
    container: Option<&str>,
    each: &mut dyn FnMut(&Declared, Option<&str>),
) {
    for symbol in outline {
        each(symbol, container);
        visit(&symbol.children, Some(&symbol.name), each);
    }
}

pub(super) fn information(
    project: &Project,
    file: &File,
    symbol: &Declared,
    container: Option<&str>,
    has_later_kinds: bool,
) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        name: symbol.name.clone(),
        kind: kind(symbol.kind, has_later_kinds),
        tags: None,
        deprecated: None,
        location: convert::location(project, file, symbol.range)?,
        container_name: container.map(String::from),
    })
}

pub(super) fn kind(kind: analysis::SymbolKind, has_later_kinds: bool) -> SymbolKind {
    use analysis::SymbolKind::*;
    match kind {
        Function | Procedure => SymbolKind::FUNCTION,
        EnumMember if has_later_kinds => SymbolKind::ENUM_MEMBER,
        Constant | EnumMember | Macro => SymbolKind::CONSTANT,
        Type => SymbolKind::CLASS,
        Field => SymbolKind::FIELD,
        Module => SymbolKind::MODULE,
        _ => SymbolKind::VARIABLE,
    }
}
