//! The name that analysis knows a file by.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::windows::Roots;

/// One name for a file, however it was reached, and whether or not it exists yet.
pub(crate) fn id_of(path: &Path) -> Arc<str> {
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    let resolve = |existing: &Path| {
        let (real, rest) = (fs::canonicalize(existing).ok()?, path.strip_prefix(existing).ok()?);
        let real = if cfg!(windows) { on_its_drive(existing, real) } else { real };
        Some(if rest.as_os_str().is_empty() { real } else { real.join(rest) })
    };
    path.ancestors().find_map(resolve).as_ref().unwrap_or(&path).to_string_lossy().into()
}

/// Undoes what resolving `named` to `real` does to its drive.
fn on_its_drive(named: &Path, real: PathBuf) -> PathBuf {
    static ROOTS: Mutex<Roots> = Mutex::new(Roots::new());
    let resolve = |path: &str| Some(fs::canonicalize(path).ok()?.to_string_lossy().into_owned());
    let resolved = real.to_string_lossy().into_owned();
    let names = {
        let mut roots = ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
        roots.meet(&named.to_string_lossy(), resolve);
        roots.meet(&resolved, resolve);
        roots.names_for(&resolved)
    };
    // A drive may have been mapped anew, and a name such as `a.` means another file without `\\?\`.
    let leads_there = |name: &String| resolve(name).is_some_and(|it| it == resolved);
    names.into_iter().find(leads_there).map_or(real, PathBuf::from)
}
