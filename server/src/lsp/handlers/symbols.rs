//! Finding a name anywhere in the workspace.

#![expect(deprecated, reason = "lsp-types makes the `deprecated` fields compulsory")]

use std::sync::Arc;

use tower_lsp::lsp_types::*;

use super::outline::kind;
use crate::lsp::index::{Crew, Symbol};
use crate::lsp::project::Project;

const MOST: usize = 1000;
const EXACT: usize = 0;

/// The best matches, best first.
pub(in crate::lsp) fn in_workspace(project: &Project, query: &str) -> Vec<SymbolInformation> {
    project.with_crew(|crew| matches(project, &query.to_lowercase(), crew)).unwrap_or_default()
}

fn matches(project: &Project, query: &str, crew: Crew<'_>) -> Option<Vec<SymbolInformation>> {
    let mut programs = crew.programs_with_symbols()?;
    programs.sort_by(|a, b| a.files[0].cmp(&b.files[0]));
    let mut found: [Vec<(&Arc<str>, Symbol<'_>)>; 4] = Default::default();
    for program in programs.iter().take_while(|_| !crew.should_stop()) {
        for symbol in program.symbols() {
            let rank =
                rank(symbol.name, query).filter(|it| *it == EXACT || found[*it].len() < MOST);
            if let Some(rank) = rank {
                found[rank].push((&program.files[0], symbol));
            }
        }
    }
    let information = |(id, symbol): (_, Symbol<'_>)| {
        Some(SymbolInformation {
            name: symbol.name.into(),
            kind: kind(symbol.kind, project.abilities.later_workspace_symbol_kinds),
            tags: None,
            deprecated: None,
            location: Location::new(project.address(id, crew.survey)?.0, symbol.range),
            container_name: symbol.container.map(String::from),
        })
    };
    let most = MOST.max(found[EXACT].len());
    Some(found.into_iter().flatten().filter_map(information).take(most).collect())
}

/// How well a name matches a query in lower case, from [`EXACT`] to having only its letters in order.
fn rank(name: &str, query: &str) -> Option<usize> {
    // Most names fail here, before anything is allocated.
    let (mut bytes, mut wanted) = (name.bytes(), query.bytes());
    if name.is_ascii() && !wanted.all(|wanted| bytes.any(|it| it.to_ascii_lowercase() == wanted)) {
        return None;
    }
    let name = name.to_lowercase();
    let mut letters = name.chars();
    let has_letters = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
    [name == query, name.starts_with(query), name.contains(query), has_letters]
        .iter()
        .position(|holds| *holds)
}
