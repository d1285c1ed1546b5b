//! The rules of `docs/architecture.md` on which folder may know which.

use std::fs;
use std::path::{Path, PathBuf};

/// Each folder, and the others that it may name.
const MAY_USE: &[(&str, &[&str])] = &[
    ("model", &[]),
    ("lower", &["model"]),
    ("check", &["model"]),
    ("run", &["model"]),
    ("mentions", &["model"]),
    ("cache", &["model", "lower", "check", "mentions"]),
    ("dialects", &["model", "lower"]),
    ("features", &["model", "lower", "check", "run", "mentions", "cache", "dialects"]),
];

/// Each file of a folder with its code: no comments, and no tests.
fn code_in(folder: &str) -> Vec<(PathBuf, String)> {
    let mut open = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)];
    let mut files = Vec::new();
    while let Some(path) = open.pop() {
        if path.file_stem().unwrap() == "tests" {
            continue;
        }
        if path.is_dir() {
            open.extend(fs::read_dir(path).unwrap().map(|it| it.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|it| *it != "mod tests {");
        let code: Vec<_> = lines.filter(|it| !it.trim_start().starts_with("//")).collect();
        files.push((path, code.join("\n")));
    }
    assert!(!files.is_empty(), "{folder}");
    files
}

fn assert_none_holds(folders: &[&str], forbidden: &[&str]) {
    for (path, code) in folders.iter().flat_map(|it| code_in(it)) {
        for text in forbidden {
            assert!(!code.contains(text), "{} holds `{text}`", path.display());
        }
    }
}

#[test]
fn folders_depend_one_way() {
    for (folder, allowed) in MAY_USE {
        let others = MAY_USE.iter().filter(|(it, _)| it != folder && !allowed.contains(it));
        others.for_each(|(other, _)| assert_none_holds(&[folder], &[&format!("crate::{other}::")]));
    }
}

#[test]
fn checking_and_running_never_read_the_tree() {
    assert_none_holds(&["check", "run"], &["Node<", "Token<", "SyntaxKind", "ast::"]);
}

#[test]
fn shared_code_names_no_dialect() {
    let names = ["Pascal", "Pcc2", "Sheerpower", "Legato", "Paleovu"];
    let paths = names.map(|it| [format!("Dialect::{it}"), format!("ast::{}", it.to_lowercase())]);
    let paths: Vec<_> = paths.iter().flatten().map(String::as_str).collect();
    assert_none_holds(&["model", "lower", "check", "run", "mentions", "cache", "features"], &paths);
}

#[test]
fn keywords_are_left_to_the_typed_views() {
    assert_none_holds(&["lower", "dialects", "features"], &[".has(\""]);
}
