//! What differs on Windows. `tests/windows/run.sh` runs these under Wine.

#![cfg(windows)]

use std::os::windows::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::Command;

use serde_json::json;

use crate::client::{Client, at, document};
use crate::support::{Folder, codes, file_uri, fixity, run, server};

const MAIN: &str = "program p; {$I LIB\\DEFS} begin\nwrite(1 div zero) end.";

fn project() -> Folder {
    Folder::with(&[("Work/main.pas", MAIN), ("Work/Lib/Defs.pas", "const zero = 0;")])
}

fn home_of_zero(client: &mut Client, uri: &str) -> String {
    client.request("textDocument/definition", at(uri, 1, 13))[0]["uri"].as_str().unwrap().into()
}

/// The folder `Work` as several clients write it.
fn spellings(folder: &Folder) -> [String; 4] {
    let uri = folder.uri("Work");
    let plain = format!("file:///{}", folder.path("Work").display()).replace('\\', "/");
    [plain.to_lowercase(), plain, uri.replace("Work", "WORK"), uri]
}

#[test]
fn a_file_beside_a_document_is_spelled_like_it() {
    let folder = project();
    for work in spellings(&folder) {
        let (mut client, uri) = (server(json!({})), format!("{work}/main.pas"));
        client.open(&uri, "pascal", MAIN);
        assert_eq!(home_of_zero(&mut client, &uri), format!("{work}/Lib/Defs.pas"));
    }
}

#[test]
fn a_document_is_found_under_every_spelling() {
    let folder = project();
    let (mut client, opened) = (server(json!({})), folder.uri("Work/main.pas"));
    for uri in spellings(&folder).map(|work| work + "/MAIN.PAS") {
        client.open(&opened, "pascal", MAIN);
        client.await_codes(&opened, &["division-by-zero"]);
        assert_eq!(codes(&client.pulled(&uri)), ["division-by-zero"], "{uri}");
        client.notify("textDocument/didClose", document(&uri));
        client.await_codes(&opened, &[]);
    }
}

#[test]
fn an_open_include_wins_over_the_disk_in_any_letter_case() {
    let folder = project();
    let [main, include] = ["Work/main.pas", "work/lib/defs.PAS"].map(|it| folder.uri(it));
    let mut client = server(json!({}));
    client.open(&include, "pascal", "const zero = 1;");
    client.open(&main, "pascal", MAIN);
    assert_eq!(client.pulled(&main), json!([]));
    assert_eq!(home_of_zero(&mut client, &main), include);
}

#[test]
fn a_folder_leaves_the_workspace_under_any_spelling() {
    let (folder, mut client) = (project(), server(json!({})));
    let [added, removed] =
        ["Work", "WORK"].map(|it| json!([{ "uri": folder.uri(it), "name": it }]));
    for (added, removed, count) in [(added, json!([]), 1), (json!([]), removed, 0)] {
        let event = json!({ "event": { "added": added, "removed": removed } });
        client.notify("workspace/didChangeWorkspaceFolders", event);
        let found = client.request("workspace/symbol", json!({ "query": "zero" }));
        assert_eq!(found.as_array().unwrap().len(), count);
    }
}

const FAILING: [(&str, &str); 2] = [
    ("a.pas", "program p; {$I lib/b.inc} begin write(f(0)) end."),
    ("lib/b.inc", "function f(n: integer): integer; begin f := 1 div n end;"),
];

#[test]
fn a_message_names_a_file_as_people_write_it() {
    let folder = Folder::with(&FAILING);
    let report = folder.run(&["run", "a.pas"]).stderr;
    assert!(report.contains(&format!("--> {}:1:", folder.path("lib/b.inc").display())), "{report}");
}

#[test]
#[ignore = "needs FIXITY_SECOND_DRIVE=S, after `subst S: C:\\` for the drive of TEMP"]
fn a_second_drive_is_kept_and_leads_to_the_same_files() {
    let drive = std::env::var("FIXITY_SECOND_DRIVE").unwrap();
    let on_second = |folder: &Folder, name: &str| {
        PathBuf::from(drive.clone() + &folder.path(name).to_str().unwrap()[1..])
    };
    let folder = Folder::with(&FAILING);
    let [program, include] = ["a.pas", "lib/b.inc"].map(|it| on_second(&folder, it));
    assert_eq!(program.canonicalize().unwrap(), folder.path("a.pas").canonicalize().unwrap());
    let report = fixity(&["run", program.to_str().unwrap()], "").stderr;
    assert!(report.contains(&format!("--> {}:1:", include.display())), "{report}");

    let (folder, mut client) = (project(), server(json!({})));
    let [main, include] =
        ["Work/main.pas", "Work/Lib/Defs.pas"].map(|it| file_uri(&on_second(&folder, it)));
    client.open(&main, "pascal", MAIN);
    assert_eq!(home_of_zero(&mut client, &main), include);
    client.open(&folder.uri("Work/Lib/Defs.pas"), "pascal", "const zero = 1;");
    assert_eq!(client.pulled(&main), json!([]));
}

#[test]
fn a_unit_path_and_a_prelude_are_found() {
    let folder = Folder::with(&[
        ("app/fixity.toml", "prelude = ['..\\host.ls']\r\n[pascal]\r\nunit_path = ['..\\lib']\r\n"),
        ("app/a.pas", "program a; uses u; begin write(1 div zero) end."),
        ("lib/u.pas", "unit u; interface const zero = 0; implementation end."),
        ("app/a.ls", "int x = 1 / ZERO;"),
        ("host.ls", "#define ZERO 0\n"),
    ]);
    assert_eq!(folder.findings(r"app\a.pas"), ["1:32 warning division-by-zero"]);
    assert_eq!(folder.findings(r"app\a.ls"), ["1:9 warning division-by-zero"]);
}

#[test]
fn an_include_is_never_a_device_or_a_pattern() {
    for (name, reason) in
        [("con", "not a regular file"), ("NUL", "not a regular file"), ("a?", "not found")]
    {
        let folder = Folder::with(&[("ab.pas", &format!("{{$I {name}}}"))]);
        let found = folder.run(&["check", "--format", "json", "ab.pas"]).json();
        assert_eq!(found[0]["code"], "missing-include");
        assert!(found[0]["message"].as_str().unwrap().contains(reason), "{found:?}");
    }
}

#[test]
fn a_folder_that_is_marked_hidden_is_not_searched() {
    let folder = Folder::with(&[("$RECYCLE.BIN/old.pas", "("), ("a.pas", "")]);
    assert_eq!(folder.findings(".").len(), 1);
    let mut attrib = Command::new("attrib");
    assert_eq!(run(attrib.args(["+h", "$RECYCLE.BIN"]).current_dir(folder.path("")), "").status, 0);
    assert_eq!(folder.findings("."), [""; 0]);
}

#[test]
fn a_file_that_another_program_holds_is_reported_on_and_not_written() {
    const FILE_SHARE_READ: u32 = 1;
    let folder = Folder::with(&[("a.pas", "x := a != b")]);
    let mut options = std::fs::File::options();
    let _held = options.read(true).share_mode(FILE_SHARE_READ).open(folder.path("a.pas")).unwrap();
    let run = folder.run(&["check", "--fix", "a.pas"]);
    assert!(run.stderr.starts_with("fixity: cannot fix a.pas: "), "{}", run.stderr);
    assert!(run.status == 2 && run.stdout.contains("has no `!=`"));
    assert_eq!(folder.read("a.pas"), b"x := a != b");
}

#[test]
fn a_pattern_is_expanded_since_no_shell_does_it() {
    let folder =
        Folder::with(&[("examples/a.pas", "("), ("examples/B.PAS", "("), ("examples/c.q", "(")]);
    assert_eq!(folder.findings(r"examples\*.pas").len(), 2);
}
