//! The patterns of `dialects` and `exclude`, read as `.gitignore` and Windows users write them.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

#[derive(Clone)]
pub(super) struct Glob(GlobSet);

impl Glob {
    /// The error is a clause that says what is wrong with the pattern.
    pub(super) fn new(pattern: &str) -> Result<Glob, String> {
        Glob::build(pattern, false)
    }

    /// Like [`Glob::new`], but a name with a wildcard may be a folder's too, as in `vendor/*`.
    pub(super) fn with_folders(pattern: &str) -> Result<Glob, String> {
        Glob::build(pattern, true)
    }

    fn build(pattern: &str, wildcards_match_folders: bool) -> Result<Glob, String> {
        let pattern = with_slashes(&pattern.to_lowercase());
        let name = pattern.trim_end_matches('/');
        if name.split('/').any(|part| part == "..") {
            return Err("it cannot reach above its folder with `..`".into());
        }
        let anchored = match name.contains('/') {
            true => name.trim_start_matches("./").trim_start_matches('/').to_owned(),
            false if name == "." => "**".into(),
            false => format!("**/{name}"),
        };
        let is_folder = pattern.ends_with('/');
        let may_be_folder = wildcards_match_folders
            || !name.rsplit('/').next().unwrap_or(name).contains(['*', '?']);
        let below = (is_folder || may_be_folder).then(|| format!("{anchored}/**"));

        let mut set = GlobSetBuilder::new();
        for pattern in below.into_iter().chain((!is_folder).then_some(anchored)) {
            let glob =
                GlobBuilder::new(&pattern).literal_separator(true).backslash_escape(true).build();
            set.add(glob.map_err(|error| error.kind().to_string())?);
        }
        set.build().map(Glob).map_err(|error| error.kind().to_string())
    }

    /// `path` is relative to the folder that the pattern starts from.
    pub(super) fn matches(&self, path: &Path) -> bool {
        // globset folds only ASCII.
        self.0.is_match(path.to_string_lossy().to_lowercase().trim_start_matches('/'))
    }

    pub(super) fn matches_all_in(&self, folder: &Path) -> bool {
        // What matches the empty name after the last separator matches any name there.
        self.matches(&folder.join(""))
    }
}

/// A backslash separates folders, unless it takes the meaning from a bracket.
fn with_slashes(pattern: &str) -> String {
    let separates = |at: usize| !pattern[at + 1..].starts_with(['[', ']', '{', '}']);
    pattern.char_indices().map(|(at, c)| if c == '\\' && separates(at) { '/' } else { c }).collect()
}
