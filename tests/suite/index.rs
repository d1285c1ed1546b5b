//! The workspace's index: its progress, and that no answer from it is stale.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, at, document};
use crate::support::{Folder, unstarted_server};

const PROGRAM: &str = "{$I shared.inc}\nwrite(limit)";
const UNRELATED: &str = "{$I shared.inc}\nwrite(other)";
const UNIT: &str = "unit U; interface const limit = 3; implementation end.";
const IMPORTER: &str = "uses U; begin\nwrite(limit) end.";

struct Editor {
    client: Client,
    folder: Folder,
}

impl Editor {
    /// With `main.pas` open. A later file replaces one of the same name.
    fn starting(files: &[(&str, &str)], capabilities: Value) -> Editor {
        let usual = [("main.pas", PROGRAM), ("shared.inc", "const limit = 3; other = 4;")];
        let (folder, mut client) = (Folder::with(&[&usual, files].concat()), unstarted_server());
        client.initialize(json!({ "capabilities": capabilities, "rootUri": folder.uri("") }));
        let text = String::from_utf8(folder.read("main.pas")).unwrap();
        client.open(&folder.uri("main.pas"), "pascal", &text);
        Editor { client, folder }
    }

    fn indexed(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::starting(files, json!({ "window": { "workDoneProgress": true } }));
        editor.client.wait_for(|it| it["params"]["value"]["kind"] == "end");
        editor
    }

    /// The files with a reference to `limit`, which must be those that a rename edits.
    fn users(&mut self) -> String {
        let mut params = at(&self.folder.uri("main.pas"), 1, 7);
        params["context"] = json!({ "includeDeclaration": true });
        params["newName"] = json!("most");
        let found = self.client.request("textDocument/references", params.clone());
        let mut uris: Vec<_> =
            found.as_array().unwrap().iter().map(|it| it["uri"].as_str().unwrap()).collect();
        uris.dedup();
        let edit = self.client.request("textDocument/rename", params);
        let mut edited: Vec<_> = edit["changes"].as_object().unwrap().keys().collect();
        edited.sort();
        assert_eq!(uris, edited);
        uris.join(" ").replace(&self.folder.uri(""), "")
    }

    fn symbols(&mut self, query: &str) -> Vec<Value> {
        let found = self.client.request("workspace/symbol", json!({ "query": query }));
        found.as_array().unwrap().iter().map(|it| it["name"].clone()).collect()
    }
}

#[test]
fn progress_is_created_then_begun_then_ended() {
    let mut editor = Editor::starting(&[], json!({ "window": { "workDoneProgress": true } }));
    let is_progress = |it: &Value| !it["params"]["token"].is_null();
    let creation = editor.client.wait_for(is_progress);
    assert_eq!(creation["method"], "window/workDoneProgress/create");
    let mut kinds = Vec::new();
    while kinds.last() != Some(&json!("end")) {
        let progress = editor.client.wait_for(is_progress)["params"].take();
        assert_eq!(progress["token"], creation["params"]["token"]);
        kinds.push(progress["value"]["kind"].clone());
    }
    kinds.retain(|it| it != "report");
    assert_eq!(kinds, ["begin", "end"]);
}

#[test]
fn a_client_that_cannot_show_progress_gets_none() {
    let mut plain = Editor::starting(&[], json!({}));
    // Two later starts have both been indexed by the time that this looks.
    for _ in 0..2 {
        Editor::indexed(&[]);
    }
    assert_eq!(plain.users(), "main.pas shared.inc");
    assert!(plain.client.unread.iter().all(|it| it["params"]["token"].is_null()));
}

#[test]
fn files_that_change_come_and_go_count_at_once() {
    let mut editor = Editor::indexed(&[("a.pas", UNRELATED)]);
    for _ in 0..3 {
        assert_eq!(editor.users(), "main.pas shared.inc");
        editor.folder.write("a.pas", PROGRAM);
        editor.folder.write("new/b.pas", PROGRAM.replace("shared", "../shared"));
        assert_eq!(editor.users(), "a.pas main.pas new/b.pas shared.inc");
        editor.folder.write("a.pas", UNRELATED);
        fs::remove_file(editor.folder.path("new/b.pas")).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_change_counts_even_if_it_keeps_the_size_and_the_time() {
    let mut editor = Editor::indexed(&[("a.pas", UNRELATED)]);
    let path = editor.folder.path("a.pas");
    let time = path.metadata().unwrap().modified().unwrap();
    editor.folder.write("a.pas", PROGRAM);
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert_eq!(editor.users(), "a.pas main.pas shared.inc");
}

#[test]
fn an_open_document_wins_over_the_disk_until_it_is_closed() {
    let mut editor = Editor::indexed(&[
        ("a.pas", UNRELATED),
        ("b.pas", "{$I link.h} write(limit)"),
        ("link.h", ""),
    ]);
    let [program, link] = ["a.pas", "link.h"].map(|it| editor.folder.uri(it));
    editor.client.open(&program, "pascal", &format!("{PROGRAM}; var unsaved: char;"));
    editor.client.open(&link, "fixity-text", "{$I shared.inc}");
    assert_eq!(editor.users(), "a.pas b.pas main.pas shared.inc");
    assert_eq!(editor.symbols("unsaved"), ["unsaved"]);
    for uri in [program, link] {
        editor.client.notify("textDocument/didClose", document(&uri));
    }
    assert_eq!(editor.users(), "main.pas shared.inc");
    assert!(editor.symbols("unsaved").is_empty());
}

#[test]
fn changed_settings_count_at_once() {
    let mut editor = Editor::indexed(&[("a.txt", PROGRAM), ("b.pas", PROGRAM)]);
    assert_eq!(editor.users(), "b.pas main.pas shared.inc");
    editor.folder.write("fixity.toml", "[dialects]\n'*.txt' = 'pascal'");
    assert_eq!(editor.users(), "a.txt b.pas main.pas shared.inc");
    let settings = json!({ "settings": { "fixity": { "dialects": { "b.pas": "none" } } } });
    editor.client.notify("workspace/didChangeConfiguration", settings);
    assert_eq!(editor.users(), "a.txt main.pas shared.inc");
    editor.folder.write("fixity.toml", "[dialects]\n'*.old' = 'pascal'");
    assert_eq!(editor.users(), "main.pas shared.inc");
}

#[test]
fn an_include_that_now_leads_elsewhere_counts_at_once() {
    let mut editor =
        Editor::indexed(&[("a.pas", "{$I link} write(limit)"), ("link.pas", "{$I shared.inc}")]);
    assert_eq!(editor.users(), "a.pas main.pas shared.inc");
    editor.folder.write("LINK", "const limit = 9;");
    assert_eq!(editor.users(), "main.pas shared.inc");
}

#[test]
fn a_unit_that_is_now_found_elsewhere_counts_at_once() {
    let mut editor =
        Editor::indexed(&[("main.pas", IMPORTER), ("one/u.pas", UNIT), ("far/a.pas", IMPORTER)]);
    assert_eq!(editor.users(), "far/a.pas main.pas one/u.pas");
    fs::rename(editor.folder.path("one"), editor.folder.path("two")).unwrap();
    assert_eq!(editor.users(), "far/a.pas main.pas two/u.pas");
    editor.folder.write("three/u.pas", UNIT);
    editor.folder.write("fixity.toml", "[pascal]\nunit_path = ['three']");
    assert_eq!(editor.users(), "far/a.pas main.pas three/u.pas");
}

#[cfg(unix)]
#[test]
fn a_link_whose_target_appears_counts_at_once_and_a_circle_ends() {
    use std::os::unix::fs::symlink;
    let (mut editor, elsewhere) = (Editor::indexed(&[]), Folder::with(&[]));
    symlink(elsewhere.path("lib"), editor.folder.path("lib")).unwrap();
    symlink(editor.folder.path(""), editor.folder.path("circle")).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert_eq!(editor.users(), "main.pas shared.inc");
    elsewhere.write("lib/a.pas", "const linked = 1;");
    let found = editor.client.request("workspace/symbol", json!({ "query": "linked" }));
    assert_eq!(found[0]["location"]["uri"], editor.folder.uri("lib/a.pas"));
}

#[test]
fn a_program_that_only_joins_two_includes_is_not_passed_over() {
    let mut editor =
        Editor::indexed(&[("a.pas", "{$I shared.inc} {$I body.h}"), ("body.h", "write(limit)")]);
    assert_eq!(editor.users(), "body.h main.pas shared.inc");
}

#[test]
fn any_number_of_files_is_searched_before_the_index_is_complete() {
    let names: Vec<_> = (0..5100).map(|number| format!("a{number}.pas")).collect();
    let mut files: Vec<_> = names.iter().map(|it| (it.as_str(), "")).collect();
    files.push(("z/last.pas", "{$I ../shared.inc} const last = limit;"));
    let mut editor = Editor::starting(&files, json!({}));
    assert_eq!(editor.users(), "main.pas shared.inc z/last.pas");
    assert_eq!(editor.symbols("last"), ["last"]);
}
