//! Rename, which reaches every use of a name or refuses.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use fixity_analysis::{Analysis, Edit, File, Place};
use fixity_syntax::{Language, Rope, TextSize};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::Context;
use super::navigation::here;
use crate::files;
use crate::lsp::convert::{self, refusal};
use crate::lsp::index::{Crew, Program};
use crate::lsp::positions::Positions;
use crate::lsp::project::Project;
use crate::lsp::search::{Search, Whom};

/// One program's part in a rename. It holds no tree, since there may be thousands.
struct Part {
    own_files: Vec<Arc<str>>,
    /// Or the reason to refuse.
    changes: std::result::Result<Vec<Change>, String>,
    caveat: Option<String>,
    exported_by: Option<String>,
}

struct Change {
    id: Arc<str>,
    language: Language,
    text: Rope,
    edits: Vec<Edit>,
}

impl Part {
    fn of(program: &mut Analysis, place: Place<'_>, new_name: &str) -> Part {
        let change = |(File { id, source }, edits)| Change {
            id,
            language: source.language(),
            text: source.text().clone(),
            edits,
        };
        let (changes, caveat, exported_by) = match program.rename(place, new_name) {
            Ok(it) => (Ok(it.edits.into_iter().map(change).collect()), it.caveat, it.exported_by),
            Err(reason) => (Err(reason), None, None),
        };
        let own_files = program.own_files().iter().map(|it| it.id.clone()).collect();
        Part { own_files, changes, caveat, exported_by }
    }
}

pub(in crate::lsp) fn prepare(
    cx: Context<'_>,
    position: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let id = cx.analysis.files()[0].id.clone();
    let place = here(&cx, &id, position);
    let range = cx.analysis.prepare_rename(place).or_else(|reason| {
        let ranges = cx.project.with_crew(|crew| {
            Search::around(cx.analysis, crew)?
                .ask(place.offset, Whom::All, |it, _| it.prepare_rename(place))
        });
        let ranges = ranges.ok_or_else(Error::request_cancelled)?;
        ranges.into_iter().find_map(std::result::Result::ok).ok_or_else(|| refusal(reason))
    });
    Ok(Some(PrepareRenameResponse::Range(cx.positions.range(range?))))
}

/// The edit, and what the person should know about it.
pub(in crate::lsp) fn rename(
    cx: Context<'_>,
    position: Position,
    new_name: &str,
) -> Result<Option<(WorkspaceEdit, Option<String>)>> {
    let cursor = cx.positions.offset(position);
    match cx
        .project
        .with_crew(|crew| rename_all(cx.project, crew, cx.analysis, cursor, new_name))?
    {
        None => prepare(cx, position).map(|_| None),
        renamed => Ok(renamed),
    }
}

/// `None` if no program knows a name at the cursor.
fn rename_all(
    project: &Project,
    crew: Crew<'_>,
    own: &mut Analysis,
    cursor: TextSize,
    new_name: &str,
) -> Result<Option<(WorkspaceEdit, Option<String>)>> {
    let mut search = Search::around(own, crew).ok_or_else(Error::request_cancelled)?;
    let parts = search.ask(cursor, Whom::All, |program, place| Part::of(program, place, new_name));
    let unread = search.unread();
    let parts = parts.filter(|_| !crew.should_stop()).ok_or_else(Error::request_cancelled)?;
    if let Some((path, reason)) = unread {
        return Err(refusal(format!(
            "{} may use the name, and was not read: {reason}. If it does not, give it the dialect `none`",
            path.display()
        )));
    }
    if parts.is_empty() {
        return Ok(None);
    }
    let asked: HashSet<_> = parts.iter().flat_map(|it| &it.own_files).cloned().collect();
    let included: HashSet<_> = parts.iter().flat_map(|it| &it.own_files[1..]).cloned().collect();
    let (mut files, mut caveats) = (BTreeMap::new(), Vec::new());
    for part in parts {
        let (changes, main) = (part.changes.map_err(refusal)?, &part.own_files[0]);
        if let Some((module, change)) = part.exported_by.as_ref().zip(changes.first()) {
            let unasked = search.programs().filter(|it| !asked.contains(&it.files[0]));
            if let Some(id) = unseen_user(project, module, change, unasked) {
                return Err(refusal(format!(
                    "{id} may use the name, but which `{module}` it means is not known"
                )));
            }
        }
        // An includer knows more of a file than the file alone does.
        if !included.contains(main) {
            let name = Path::new(&**main).file_name().unwrap_or_default().display();
            caveats.extend(part.caveat.map(|caveat| format!("In {name}, {caveat}")));
        }
        changes.into_iter().try_for_each(|it| merge(&mut files, it))?;
    }
    let mut edits = Vec::new();
    for (id, change) in &files {
        if crew.should_stop() {
            return Err(Error::request_cancelled());
        } else if !asked.contains(id) {
            return Err(refusal(format!("{id} declares the name, but was not searched")));
        }
        let refuse = |reason: &str| refusal(format!("{id} {reason}"));
        let address = project.address(id, crew.survey);
        let address =
            address.ok_or_else(|| refuse("has a name that the editor cannot be given"))?;
        check_editable(project, change).map_err(|reason| refuse(&reason))?;
        let positions = Positions { text: &change.text, encoding: project.abilities.encoding };
        edits.push((address, convert::text_edits(positions, &change.edits)));
    }
    let caveat = (!caveats.is_empty()).then(|| caveats.join(" "));
    Ok(Some((convert::addressed_edit(project, edits), caveat)))
}

fn merge(files: &mut BTreeMap<Arc<str>, Change>, change: Change) -> Result<()> {
    match files.get_mut(&change.id) {
        None => _ = files.insert(change.id.clone(), change),
        Some(known) if known.text != change.text => {
            return Err(refusal(format!("{} changed meanwhile; rename again", change.id)));
        }
        Some(known) => {
            known.edits.extend(change.edits);
            known.edits.sort_by_key(|edit| edit.range.start());
            known.edits.dedup();
        }
    }
    Ok(())
}

/// A program that holds the name which `change` replaces, and may import the module unseen.
fn unseen_user<'p>(
    project: &Project,
    module: &str,
    change: &Change,
    programs: impl Iterator<Item = &'p Program>,
) -> Option<&'p Arc<str>> {
    let old_name =
        change.text.get_byte_slice(std::ops::Range::<usize>::from(change.edits.first()?.range))?;
    let (words, module) = ([old_name.to_string().to_lowercase()], module.to_lowercase());
    let holds_it = |id: &&Arc<str>| match project.open_text(id) {
        Some(open) => open.text().to_string().to_lowercase().contains(&words[0]),
        None => files::may_mention(Path::new(&***id), &words),
    };
    programs.filter(|it| it.unseen_modules.contains(&module)).map(|it| &it.files[0]).find(holds_it)
}

/// The editor applies positions to its own reading of a file, which must be sure to equal ours.
fn check_editable(project: &Project, file: &Change) -> std::result::Result<(), String> {
    let text = file.text.to_string();
    let has_lone_return = text.replace("\r\n", "").contains('\r');
    let path = Path::new(&*file.id);
    if project.open_text(&file.id).is_some() {
        // Editors may save a file after a rename, and would then write these stand-ins over letters.
        if text.contains(char::REPLACEMENT_CHARACTER)
            && files::read(path, file.language).is_ok_and(|it| !it.is_plainly_unicode())
        {
            return Err(
                "is open in the wrong encoding; reopen it in its own, then rename again".into()
            );
        }
        // An editor that takes CR for a line end sends no other kind.
        return match has_lone_return && text.contains('\n') {
            true => {
                Err("has stray carriage returns, so its lines cannot be counted; remove them first"
                    .into())
            }
            false => Ok(()),
        };
    }
    let on_disk = files::read(path, file.language).map_err(|why| format!("was not read: {why}"))?;
    if on_disk.text != text {
        Err("changed meanwhile; rename again".into())
    } else if path.metadata().is_ok_and(|it| it.permissions().readonly()) {
        Err("uses the name, and is read-only".into())
    } else if has_lone_return {
        Err("ends lines with CR alone, which editors count in different ways; open it, then rename again".into())
    } else if !on_disk.is_plainly_unicode() {
        Err("is not UTF-8, so the editor could garble it; open it in its own encoding, then rename again".into())
    } else {
        Ok(())
    }
}
