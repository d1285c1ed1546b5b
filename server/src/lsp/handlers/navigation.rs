//! Definitions and references, across every program that shares a file with this one.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixity_analysis::{Access, Analysis, Place, Reference};
use fixity_syntax::TextSize;
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert;
use crate::lsp::search::{MAX_SEARCHED_FILES, Relatives};

/// One name, as seen by this file and by each program that shares a file with it.
pub(super) struct Search<'a> {
    own: &'a mut Analysis,
    pub(super) relatives: Relatives,
    /// The cursor, and a mention in each file that it leads to. A program knows the name by any of them.
    anchors: Vec<(Arc<str>, TextSize)>,
}

impl<'a> Search<'a> {
    fn new(cx: &'a mut Context<'_>, position: Position) -> Search<'a> {
        Search::among(MAX_SEARCHED_FILES, cx, position)
    }

    /// Reads every file, however many there are.
    pub(super) fn whole(cx: &'a mut Context<'_>, position: Position) -> Search<'a> {
        Search::among(usize::MAX, cx, position)
    }

    fn among(most_files: usize, cx: &'a mut Context<'_>, position: Position) -> Search<'a> {
        let cursor = (cx.analysis.files()[0].id.clone(), cx.positions.offset(position));
        let relatives = cx.project.relatives_of(cx.analysis, most_files);
        let mut search = Search { own: cx.analysis, relatives, anchors: vec![cursor] };
        // A mention in a shared file leads on to every other program that includes it.
        loop {
            let known = search.anchors.len();
            for references in search.ask(Analysis::references) {
                // Importers see only the start of a module, so the first mention is the one to share.
                for in_file in references.chunk_by(|a, b| a.file.id == b.file.id) {
                    let anchor = (in_file[0].file.id.clone(), in_file[0].range.start());
                    if !search.anchors.contains(&anchor) {
                        search.anchors.push(anchor);
                    }
                }
            }
            if search.anchors.len() == known {
                return search;
            }
        }
    }

    /// The answer of each program that knows the name.
    pub(super) fn ask<T>(&mut self, question: impl Fn(&mut Analysis, Place<'_>) -> T) -> Vec<T> {
        let answer = |program: &mut Analysis| {
            let has_file = |program: &Analysis, id: &Arc<str>| {
                program.files().iter().any(|file| file.id == *id)
            };
            let mut places =
                self.anchors.iter().map(|(id, offset)| (id, Place { file: id, offset: *offset }));
            let (_, place) = places.find(|(id, place)| {
                has_file(program, id) && !program.references(*place).is_empty()
            })?;
            Some(question(program, place))
        };
        [&mut *self.own]
            .into_iter()
            .chain(&mut self.relatives.programs)
            .filter_map(answer)
            .collect()
    }
}

pub(super) fn here<'a>(cx: &Context<'_>, id: &'a str, position: Position) -> Place<'a> {
    Place { file: id, offset: cx.positions.offset(position) }
}

fn locations(cx: &Context<'_>, references: impl IntoIterator<Item = Reference>) -> Vec<Location> {
    let distinct: BTreeMap<_, _> =
        references.into_iter().map(|it| ((it.file.id.clone(), it.range.start()), it)).collect();
    distinct.values().filter_map(|it| convert::location(cx.project, &it.file, it.range)).collect()
}

pub(in crate::lsp) fn definition(
    mut cx: Context<'_>,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    let id = cx.analysis.files()[0].id.clone();
    let mut found = cx.analysis.definitions(here(&cx, &id, position));
    if found.is_empty() {
        // An included file uses names that its includer declares.
        found = Search::new(&mut cx, position).ask(Analysis::definitions).concat();
    }
    (!found.is_empty()).then(|| locations(&cx, found).into())
}

pub(in crate::lsp) fn references(
    mut cx: Context<'_>,
    position: Position,
    with_declarations: bool,
) -> Option<Vec<Location>> {
    let found = Search::new(&mut cx, position).ask(Analysis::references).concat();
    Some(locations(
        &cx,
        found.into_iter().filter(|it| with_declarations || it.access != Access::Declaration),
    ))
}
