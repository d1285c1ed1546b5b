//! The output of `check` for other programs. `tests/formats.sh` hands it to some of them.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{FIXITY, Folder, run};

/// Checks the folder `src` from within, as a job whose checkout is the folder above.
fn in_a_job(folder: &Folder, format: &str) -> String {
    let mut fixity = Command::new(FIXITY);
    fixity.args(["check", "--format", format, "."]).current_dir(folder.path("src"));
    run(fixity.env("GITHUB_WORKSPACE", folder.path("")), "").stdout
}

#[test]
fn warnings_fail_only_if_denied_and_hints_never() {
    let folder = Folder::with(&[("warning.pas", "x := 1 div 0"), ("hint.pas", "x := 100000")]);
    assert_eq!(folder.run(&["check", "warning.pas"]).status, 0);
    assert_eq!(folder.run(&["check", "--deny-warnings", "warning.pas"]).status, 1);
    assert_eq!(folder.run(&["check", "--deny-warnings", "hint.pas"]).status, 0);
}

#[test]
fn an_annotation_escapes_what_github_would_read() {
    let folder = Folder::with(&[("src/a,b%.pas", "{$I a%0A\x1b.inc}")]);
    let output = in_a_job(&folder, "github");
    let (place, message) = output.strip_prefix("::warning ").unwrap().split_once("::").unwrap();
    assert!(
        place.starts_with(
            "title=Fixity (missing-include),file=src/a%2Cb%25.pas,line=1,endLine=1,col="
        )
    );
    assert!(
        message.starts_with("src/a,b%25.pas:1:") && message.contains("%250A␛.inc"),
        "{message}"
    );
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_start_a_line() {
    let folder = Folder::with(&[("src/a\n::error::b.pas", "1 + true")]);
    let output = in_a_job(&folder, "github");
    assert!(output.lines().count() == 1 && output.contains("file=src/a%0A%3A%3Aerror%3A%3Ab.pas,"));
    assert!(in_a_job(&folder, "concise").starts_with("./a␊::error::b.pas:1:3: error: "));
}

#[test]
fn sarif_has_places_rules_and_no_markup_from_the_source() {
    let folder = Folder::with(&[("src/é #1.pas", "{😀} 1 + true;\n(*$I {0}[a](b).inc*)")]);
    let log: Value = serde_json::from_str(&in_a_job(&folder, "sarif")).unwrap();
    let (results, rules) = (&log["runs"][0]["results"], &log["runs"][0]["tool"]["driver"]["rules"]);
    assert_eq!(
        results[0]["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "src/%C3%A9%20%231.pas" },
            "region": { "startLine": 1, "startColumn": 7, "endLine": 1, "endColumn": 8 },
        })
    );
    let message = results[1]["message"]["text"].as_str().unwrap();
    assert!(message.contains(r"{{0}}\[a\](b).inc"), "{message}");
    assert!(rules[0]["id"] == "type" && rules[1]["id"] == "missing-include" && rules[2].is_null());
}

#[test]
fn sarif_says_when_a_file_could_not_be_checked() {
    let folder = Folder::with(&[("a.pas", "")]);
    for (name, is_complete) in [("a.pas", true), ("gone.pas", false)] {
        let log = folder.run(&["check", "--format", "sarif", name]).json().remove(0);
        assert_eq!(log["runs"][0]["invocations"][0]["executionSuccessful"], is_complete);
        assert_eq!(log["runs"][0]["results"], json!([]));
    }
}

#[test]
fn a_diff_has_the_files_own_bytes_and_changes_nothing() {
    let text = "{ \x1b[31m }\r\nx := a != b";
    let folder = Folder::with(&[("src/a b.pas", text), ("unfixable.pas", "1 + true")]);
    let run = folder.run(&["check", "--diff", "--fix", "."]);
    assert_eq!(
        run.stdout,
        "--- a/src/a b.pas\t\n+++ b/src/a b.pas\t\n@@ -1,2 +1,2 @@\n { \x1b[31m }\r\n\
         -x := a != b\n\\ No newline at end of file\n+x := a <> b\n\\ No newline at end of file\n"
    );
    assert_eq!((run.status, &*run.stderr), (1, "Would fix 1 of 2 files.\n"));
    assert_eq!(folder.read("src/a b.pas"), text.as_bytes());
    assert_eq!(folder.run(&["check", "--diff", "unfixable.pas"]).status, 0);
}
