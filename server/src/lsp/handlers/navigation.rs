//! Definitions, references and rename, across every program that shares a file with this one.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixity_analysis::{Access, Analysis, Edit, File, Place, Reference};
use fixity_syntax::TextSize;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::Context;
use crate::lsp::convert::{self, refusal};

/// One name, as seen by this file and by each program in the workspace that has includes.
struct Search<'a> {
    own: &'a mut Analysis,
    others: Vec<Analysis>,
    /// The cursor, and a mention in each file that it leads to. A program knows the name by any of them.
    anchors: Vec<(Arc<str>, TextSize)>,
}

impl<'a> Search<'a> {
    fn new(cx: &'a mut Context<'_>, position: Position) -> Search<'a> {
        let (id, language) = (cx.analysis.files()[0].id.clone(), cx.analysis.source().language());
        let others = cx
            .project
            .all_files(|it| it == language)
            .filter(|it| it.files().len() > 1 && it.files()[0].id != id)
            .collect();
        let mut search =
            Search { own: cx.analysis, others, anchors: vec![(id, cx.positions.offset(position))] };
        // A mention in a shared file leads on to every other program that includes it.
        loop {
            let known = search.anchors.len();
            for reference in search.ask(Analysis::references).concat() {
                if search.anchors.iter().all(|(id, _)| *id != reference.file.id) {
                    search.anchors.push((reference.file.id, reference.range.start()));
                }
            }
            if search.anchors.len() == known {
                return search;
            }
        }
    }

    /// The answer of each program that knows the name.
    fn ask<T>(&mut self, question: impl Fn(&mut Analysis, Place<'_>) -> T) -> Vec<T> {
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
        [&mut *self.own].into_iter().chain(&mut self.others).filter_map(answer).collect()
    }
}

fn here<'a>(cx: &Context<'_>, id: &'a str, position: Position) -> Place<'a> {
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

pub(in crate::lsp) fn highlights(
    cx: Context<'_>,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    let id = cx.analysis.files()[0].id.clone();
    let highlight = |it: Reference| DocumentHighlight {
        range: cx.positions.range(it.range),
        kind: Some(if it.access == Access::Read {
            DocumentHighlightKind::READ
        } else {
            DocumentHighlightKind::WRITE
        }),
    };
    let place = here(&cx, &id, position);
    Some(
        cx.analysis
            .references(place)
            .into_iter()
            .filter(|it| it.file.id == id)
            .map(highlight)
            .collect(),
    )
}

pub(in crate::lsp) fn prepare_rename(
    mut cx: Context<'_>,
    position: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let id = cx.analysis.files()[0].id.clone();
    let place = here(&cx, &id, position);
    let range = cx.analysis.prepare_rename(place).or_else(|reason| {
        let ranges = Search::new(&mut cx, position).ask(|program, _| program.prepare_rename(place));
        ranges.into_iter().find_map(std::result::Result::ok).ok_or(reason)
    });
    Ok(Some(PrepareRenameResponse::Range(cx.positions.range(range.map_err(refusal)?))))
}

/// The edit, and what the person should know about it.
pub(in crate::lsp) fn rename(
    mut cx: Context<'_>,
    position: Position,
    new_name: &str,
) -> Result<Option<(WorkspaceEdit, Option<String>)>> {
    let renames =
        Search::new(&mut cx, position).ask(|program, place| program.rename(place, new_name));
    if renames.is_empty() {
        return prepare_rename(cx, position).map(|_| None);
    }
    let mut files: BTreeMap<Arc<str>, (File, Vec<Edit>)> = BTreeMap::new();
    let mut caveat = None;
    for rename in renames {
        let rename = rename.map_err(refusal)?;
        // The last word goes to an includer, which knows more than the file alone.
        caveat = rename.caveat;
        for (file, edits) in rename.edits {
            let (_, all) = files.entry(file.id.clone()).or_insert((file, Vec::new()));
            all.extend(edits);
            all.sort_by_key(|edit| edit.range.start());
            all.dedup();
        }
    }
    Ok(Some((
        convert::workspace_edit(cx.project, files.values().map(|(file, edits)| (file, &edits[..]))),
        caveat,
    )))
}
