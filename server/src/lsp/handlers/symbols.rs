//! Finding a name anywhere in the workspace.

use tower_lsp::lsp_types::*;

use super::outline::{information, visit};
use crate::files::IncludeCache;
use crate::lsp::project::Project;
use crate::lsp::search::MAX_SEARCHED_FILES;

/// The best matches, best first.
pub(in crate::lsp) fn in_workspace(project: &Project, query: &str) -> Vec<SymbolInformation> {
    const MOST: usize = 1000;
    let query = query.to_lowercase();
    let mut found: [Vec<SymbolInformation>; 4] = Default::default();
    let mut includes = IncludeCache::default();
    let listing = project.list(|_| true, MAX_SEARCHED_FILES);
    for (id, &language) in listing.files.iter().take_while(|_| !project.is_cancelled()) {
        let Ok(mut analysis) = project.read_program(id, language, &mut includes) else {
            continue;
        };
        visit(&analysis.symbols(), None, &mut |symbol, container| {
            let Some(rank) = rank(&symbol.name.to_lowercase(), &query) else { return };
            if rank == EXACT || found[rank].len() < MOST {
                let has_later_kinds = project.abilities.later_workspace_symbol_kinds;
                found[rank].extend(information(
                    project,
                    &analysis.files()[0],
                    symbol,
                    container,
                    has_later_kinds,
                ));
            }
        });
    }
    let most = MOST.max(found[EXACT].len());
    found.into_iter().flatten().take(most).collect()
}

const EXACT: usize = 0;

/// How well a name matches, from [`EXACT`] to having only the query's letters in order.
fn rank(name: &str, query: &str) -> Option<usize> {
    let mut letters = name.chars();
    let has_letters = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
    [name == query, name.starts_with(query), name.contains(query), has_letters]
        .iter()
        .position(|holds| *holds)
}
