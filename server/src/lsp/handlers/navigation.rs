//! Definitions and references, across every program that shares a file with this one.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixity_analysis::{Access, Analysis, Place, Reference};
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert;
use crate::lsp::positions::Positions;
use crate::lsp::search::{Search, Whom};

pub(super) fn here<'a>(cx: &Context<'_>, id: &'a str, position: Position) -> Place<'a> {
    Place { file: id, offset: cx.positions.offset(position) }
}

/// All that the programs answer, in order and each once. `None` if the request was cancelled.
fn search(
    cx: Context<'_>,
    position: Position,
    whom: Whom,
    question: impl Fn(&mut Analysis, Place<'_>) -> Vec<Reference> + Sync,
) -> Option<Vec<Location>> {
    let (cursor, encoding) = (cx.positions.offset(position), cx.positions.encoding);
    // A reference holds on to its file's tree, and a range does not.
    let ranges = |in_file: &[Reference]| -> (Arc<str>, Vec<Range>) {
        let file = &in_file[0].file;
        let positions = Positions { text: file.source.text(), encoding };
        (file.id.clone(), in_file.iter().map(|it| positions.range(it.range)).collect())
    };
    cx.project.with_crew(|crew| {
        let answers = Search::around(cx.analysis, crew)?.ask(cursor, whom, |program, place| {
            Vec::from_iter(
                question(program, place).chunk_by(|a, b| a.file.id == b.file.id).map(ranges),
            )
        })?;
        let mut by_file = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (id, ranges) in answers.into_iter().flatten() {
            by_file.entry(id).or_default().extend(ranges.into_iter().map(|it| (it.start, it)));
        }
        let mut locations = Vec::new();
        for (id, ranges) in by_file {
            let Some((uri, _)) = cx.project.address(&id, crew.survey) else { continue };
            locations.extend(ranges.into_values().map(|it| Location::new(uri.clone(), it)));
        }
        Some(locations)
    })
}

pub(in crate::lsp) fn definition(
    cx: Context<'_>,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    let id = cx.analysis.files()[0].id.clone();
    let found = cx.analysis.definitions(here(&cx, &id, position));
    let locations = if found.is_empty() {
        // An included file uses names that its includer declares.
        search(cx, position, Whom::All, Analysis::definitions)?
    } else {
        let distinct: BTreeMap<_, _> =
            found.iter().map(|it| ((&it.file.id, it.range.start()), it)).collect();
        distinct
            .values()
            .filter_map(|it| convert::location(cx.project, &it.file, it.range))
            .collect()
    };
    (!locations.is_empty()).then(|| locations.into())
}

pub(in crate::lsp) fn references(
    cx: Context<'_>,
    position: Position,
    with_declarations: bool,
) -> Option<Vec<Location>> {
    search(cx, position, Whom::WithMoreMentions, |program, place| {
        let mut found = program.references(place);
        found.retain(|it| with_declarations || it.access != Access::Declaration);
        found
    })
}
