//! Changing the text of an input, or showing what would change.
//!
//! An `edit` gives the new text, or `None` if the old one is to stay. Errors are clauses.

use super::diff::Diff;
use super::inputs::Input;
use super::write_out;
use crate::files::{self, Decoded, RewriteError};

/// Gives the new text, if there is one. A file that is saved meanwhile is read and edited again.
/// Standard input goes to standard output, whether it changed or not.
pub(super) fn apply(
    input: &Input,
    mut edit: impl FnMut(&Decoded) -> Result<Option<Decoded>, String>,
) -> Result<Option<Decoded>, String> {
    const MOST_ATTEMPTS: usize = 3;
    if let Some(piped) = &input.piped {
        let outcome = input.read().and_then(|old| edit(&old));
        // An editor may put the output in the place of its text, even after a failure.
        let new = outcome.as_ref().ok().and_then(Option::as_ref);
        write_out(new.map_or(piped, |it| &it.bytes)).map_err(|it| files::describe(&it))?;
        return outcome;
    }
    // A named pipe can be read only once, and the caller may still want to.
    if !input.path.is_file() {
        return Err("it is not a regular file".into());
    }
    for _ in 0..MOST_ATTEMPTS {
        let old = input.read()?;
        let Some(new) = edit(&old)?.filter(|new| new.bytes != old.bytes) else { return Ok(None) };
        match files::rewrite(&input.path, &old.bytes, &new.bytes) {
            Ok(()) => return Ok(Some(new)),
            Err(RewriteError::Outdated) => {}
            Err(RewriteError::Failed(reason)) => return Err(reason),
        }
    }
    Err("it keeps changing".into())
}

/// What [`apply`] would change, if anything.
pub(super) fn preview(
    input: &Input,
    edit: impl FnOnce(&Decoded) -> Result<Option<Decoded>, String>,
) -> Result<Option<Diff>, String> {
    let old = input.read()?;
    let new = edit(&old)?.filter(|new| new.bytes != old.bytes);
    Ok(new.map(|new| Diff::new(&input.path, &old, &new)))
}
