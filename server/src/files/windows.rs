//! The rules of Windows paths. They work on text alone, so they are tested on every system.

/// A path as people write it: without `\\?\` before a drive or a share, and with a capital drive.
pub(super) fn plain(path: &str) -> String {
    let unmarked = path.strip_prefix(r"\\?\").or(path.strip_prefix(r"\\.\")).unwrap_or(path);
    match (drive_of(unmarked), unmarked.strip_prefix(r"UNC\")) {
        (Some(drive), _) => drive.to_ascii_uppercase() + &unmarked[drive.len()..],
        (None, Some(share)) if unmarked != path => format!(r"\\{share}"),
        _ => path.to_owned(),
    }
}

/// Such as `C:\`.
fn drive_of(path: &str) -> Option<&str> {
    path.get(..3).filter(|it| it.as_bytes()[0].is_ascii_alphabetic() && it.ends_with(r":\"))
}

/// The drive or the share that a plain path starts with, with a closing separator.
fn root_of(path: &str) -> Option<String> {
    let share = || {
        let mut parts = path.strip_prefix(r"\\")?.split('\\');
        Some(format!(r"\\{}\{}\", parts.next()?, parts.next()?))
    };
    drive_of(path).map(String::from).or_else(share)
}

/// Whether an absolute path names the console, a port or a pipe. Windows has by then turned the
/// names that it reserves, such as `CON`, into `\\.\CON`.
pub(super) fn is_device(path: &str) -> bool {
    let path = plain(path);
    path.starts_with(r"\\.\") || (path.starts_with(r"\\?\") && !path.starts_with(r"\\?\Volume{"))
}

/// Each root that has been met, in order, with where it leads.
///
/// Windows resolves a mapped drive to its share, and a substituted one to its folder. A file is
/// named here under the first root that holds it. So it stays on the drive that the person uses,
/// and has one name, which no later root changes.
pub(super) struct Roots(Vec<(String, String)>);

impl Roots {
    pub(super) const fn new() -> Roots {
        Roots(Vec::new())
    }

    /// Notes the root of a path. `resolve` follows links and drives, as `canonicalize` does.
    pub(super) fn meet(&mut self, path: &str, resolve: impl Fn(&str) -> Option<String>) {
        let is_new = |root: &String| self.0.iter().all(|(known, _)| known != root);
        let Some(root) = root_of(&plain(path)).filter(is_new) else { return };
        if let Some(target) = resolve(&root) {
            self.0.push((root, plain(&target).trim_end_matches('\\').to_owned()));
        }
    }

    /// The names that a resolved path may go by, best first.
    pub(super) fn names_for(&self, resolved: &str) -> Vec<String> {
        let resolved = plain(resolved);
        let under = |(root, target): &(String, String)| match resolved.strip_prefix(target)? {
            "" => Some(root.clone()),
            rest => Some(format!("{root}{}", rest.strip_prefix('\\')?)),
        };
        self.0.iter().filter_map(under).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_path_has_no_mark_and_a_capital_drive() {
        for (path, expected) in [
            (r"\\?\C:\Work\a.ls", r"C:\Work\a.ls"),
            (r"c:\Work", r"C:\Work"),
            (r"\\.\c:\", r"C:\"),
            (r"\\?\UNC\server\share\a.ls", r"\\server\share\a.ls"),
            (r"\\?\Volume{1}\a.ls", r"\\?\Volume{1}\a.ls"),
            (r"UNC\a.ls", r"UNC\a.ls"),
            (r"é:\", r"é:\"),
        ] {
            assert_eq!(plain(path), expected);
        }
    }

    #[test]
    fn devices_are_told_from_files() {
        for path in [r"\\.\CON", r"\\.\pipe\a", r"\\?\pipe\a", r"\\.\C:"] {
            assert!(is_device(path), "{path}");
        }
        for path in [r"C:\console", r"\\.\C:\a", r"\\?\UNC\server\share", r"\\?\Volume{1}\a"] {
            assert!(!is_device(path), "{path}");
        }
    }

    fn having_met(paths: &[&str]) -> Roots {
        let resolve = |root: &str| match root {
            r"M:\" | r"\\server\share\" => Some(r"\\?\UNC\server\share\".into()),
            r"S:\" => Some(r"\\?\C:\Work".into()),
            r"C:\" => Some(r"\\?\C:\".into()),
            _ => None,
        };
        let mut roots = Roots::new();
        paths.iter().for_each(|path| roots.meet(path, resolve));
        roots
    }

    #[test]
    fn a_file_stays_on_its_mapped_or_substituted_drive() {
        let roots = having_met(&[r"m:\a.ls", r"S:\a.ls", r"X:\gone.ls", r"M:\b.ls"]);
        assert_eq!(roots.names_for(r"\\?\UNC\server\share\lib\b.ls"), [r"M:\lib\b.ls"]);
        assert_eq!(roots.names_for(r"\\?\C:\Work\b.ls"), [r"S:\b.ls"]);
        assert_eq!(roots.names_for(r"\\?\C:\Work"), [r"S:\"]);
        assert!(roots.names_for(r"\\?\C:\Workshop\b.ls").is_empty());
    }

    #[test]
    fn the_first_root_to_be_met_names_a_file() {
        let best = |met: &[&str], resolved| having_met(met).names_for(resolved).remove(0);
        assert_eq!(best(&[r"S:\a", r"C:\a"], r"\\?\C:\Work\a"), r"S:\a");
        assert_eq!(best(&[r"C:\a", r"S:\a"], r"\\?\C:\Work\a"), r"C:\Work\a");
        let shared = r"\\server\share\a";
        assert_eq!(best(&[shared, r"M:\a"], r"\\?\UNC\server\share\a"), shared);
    }
}
