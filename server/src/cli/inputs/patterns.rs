//! Wildcards in paths, which the shells of Windows leave to the program.

use std::fs;
use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf};

use crate::files;

/// The paths that match, in a stable order, or `None` if `path` is no pattern.
///
/// `*` and `?` work within a name, and `**` stands for any number of folders. Brackets are plain,
/// as they are to Windows. Letter case is ignored, and no wildcard matches a leading dot.
pub(super) fn expand(path: &Path) -> Option<Vec<PathBuf>> {
    let pattern = PathBuf::from(path.to_str()?.replace('\\', MAIN_SEPARATOR_STR));
    pattern.components().find_map(wildcard_name)?;
    let mut found = vec![PathBuf::new()];
    let mut parts = pattern.components();
    while let Some(part) = parts.next() {
        let step = |folder: &PathBuf| match wildcard_name(part) {
            // A folder is searched to any depth as it is.
            Some("**") if parts.clone().next().is_none() => entries(folder, "*"),
            Some("**") => folders_from(folder),
            Some(name) => entries(folder, name),
            None => vec![folder.join(part)],
        };
        found = found.iter().flat_map(step).collect();
    }
    found.retain(|it| it.exists());
    found.sort();
    found.dedup();
    Some(found)
}

/// The `?` of a prefix such as `\\?\C:` is no wildcard.
fn wildcard_name(part: Component<'_>) -> Option<&str> {
    let Component::Normal(name) = part else { return None };
    name.to_str().filter(|it| it.contains(['*', '?']))
}

fn entries(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let listing = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let names = listing.map(|entry| entry.file_name());
    names.filter(|it| matches(pattern, &it.to_string_lossy())).map(|it| folder.join(it)).collect()
}

/// The folder itself, and all below it.
fn folders_from(folder: &Path) -> Vec<PathBuf> {
    let start = Path::new(".").join(folder);
    let folders = files::walk(&start).flatten().filter(|it| it.file_type().is_dir());
    folders.filter_map(|it| Some(folder.join(it.path().strip_prefix(&start).ok()?))).collect()
}

fn matches(pattern: &str, name: &str) -> bool {
    if name.starts_with('.') && !pattern.starts_with('.') {
        return false;
    }
    let name: Vec<char> = name.to_lowercase().chars().collect();
    // The lengths of the starts of the name that match the pattern so far, in order.
    let mut lengths = vec![0];
    for wanted in pattern.to_lowercase().chars() {
        let fits = |&&at: &&usize| name.get(at).is_some_and(|&it| wanted == '?' || wanted == it);
        lengths = match (wanted, lengths.first()) {
            ('*', Some(&shortest)) => (shortest..=name.len()).collect(),
            _ => lengths.iter().filter(fits).map(|at| at + 1).collect(),
        };
    }
    lengths.contains(&name.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_find_what_a_windows_user_means() {
        let root = tempfile::tempdir().unwrap();
        let files = "A.PAS b.pas b.pas.bak .h.pas [é].q src/t.q src/x/u.q src/x/y/v.q src/.git/w.q";
        for file in files.split(' ').map(|it| root.path().join(it)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "").unwrap();
        }
        let cases = [
            ("*.pas", "A.PAS b.pas"),
            (".*.pas", ".h.pas"),
            ("[?].q", "[é].q"),
            ("*a*a*", "A.PAS b.pas.bak"),
            (r"src\*\*.q", "src/x/u.q"),
            (r"s*/x\u.q", "src/x/u.q"),
            (r"src\**\*.q", "src/t.q src/x/u.q src/x/y/v.q"),
            (r"src\**", "src/t.q src/x"),
            (r"*\missing.q", ""),
            (r"missing\*.q", ""),
        ];
        for (pattern, names) in cases {
            let wanted = names.split_whitespace().map(|it| root.path().join(it)).collect();
            assert_eq!(expand(&root.path().join(pattern)), Some(wanted), "{pattern}");
        }
        assert_eq!(expand(&root.path().join("[é].q")), None);
    }

    #[test]
    fn a_relative_pattern_gives_relative_paths() {
        assert_eq!(expand(Path::new("cargo.t*")), Some(vec!["Cargo.toml".into()]));
        assert_eq!(expand(Path::new(r"src\**\main.rs")), Some(vec!["src/main.rs".into()]));
    }
}
