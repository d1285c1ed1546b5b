//! Clients of many kinds, and folders that change or lie behind links.

use serde_json::{Value, json};

use crate::client::{Client, at, document, position};
use crate::support::{Folder, server, unstarted_server};

fn server_in(root: &str, capabilities: Value) -> Client {
    let mut client = unstarted_server();
    client.initialize(json!({ "capabilities": capabilities, "rootUri": root }));
    client
}

#[test]
fn values_from_a_later_protocol_do_not_stop_the_start() {
    let mut client = unstarted_server();
    let offered = client.initialize(json!({
        "trace": "compact",
        "capabilities": {
            "general": { "positionEncodings": ["utf-8"] },
            "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "shrug" } },
            "textDocument": { "hover": { "contentFormat": ["asciidoc", "markdown"] } },
        },
    }));
    assert_eq!(offered["positionEncoding"], "utf-8");
}

#[test]
fn workspace_symbols_have_only_kinds_that_the_client_listed_for_them() {
    let folder = Folder::with(&[("a.pas", "type t = (red);")]);
    let (later, first) = (
        json!({ "symbolKind": { "valueSet": [14, 22] } }),
        json!({ "symbolKind": { "valueSet": [14] } }),
    );
    for (workspace, document, kind) in [(&later, &first, 22), (&first, &later, 14)] {
        let capabilities = json!({ "workspace": { "symbol": workspace }, "textDocument": { "documentSymbol": document } });
        let found = server_in(&folder.uri(""), capabilities)
            .request("workspace/symbol", json!({ "query": "red" }));
        assert_eq!(found[0]["kind"], kind);
    }
}

#[test]
fn an_exact_match_comes_first_among_any_number_of_symbols() {
    let many: String = (0..1500).map(|number| format!("var summed{number}: char;\n")).collect();
    let folder = Folder::with(&[("a.pas", &many), ("z.pas", "var Sum: char;")]);
    let found = server_in(&folder.uri(""), json!({}))
        .request("workspace/symbol", json!({ "query": "sum" }));
    assert_eq!((&found[0]["name"], found.as_array().unwrap().len()), (&json!("Sum"), 1000));
}

#[test]
fn the_server_ends_with_the_process_that_started_it() {
    let mut editor = unstarted_server();
    let mut client = unstarted_server();
    client.initialize(json!({ "capabilities": {}, "processId": editor.process.id() }));
    editor.process.kill().unwrap();
    let patience = (0..1200).map(|_| std::thread::sleep(std::time::Duration::from_millis(100)));
    let status = patience.filter_map(|()| client.process.try_wait().unwrap()).next();
    assert_eq!(status.unwrap().code(), Some(1));
}

#[test]
fn globs_start_from_the_folders_as_they_are_now() {
    let folder = Folder::with(&[("one/a", ""), ("two/old/a.txt", "")]);
    let mut client = unstarted_server();
    let options = json!({ "dialects": { "old/*.txt": "pascal" } });
    client.initialize(json!({ "capabilities": {}, "rootUri": folder.uri("one"), "initializationOptions": options }));
    let uri = folder.uri("two/old/a.txt");
    client.open(&uri, "plaintext", "1 + true");
    client.await_codes(&uri, &[]);
    let [removed, added] =
        ["one", "two"].map(|name| json!([{ "uri": folder.uri(name), "name": name }]));
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": added, "removed": removed } }),
    );
    client.await_codes(&uri, &["type"]);
}

#[cfg(unix)]
#[test]
fn a_linked_folder_keeps_its_name_and_its_settings() {
    use std::os::unix::fs::symlink;
    let program = "{$I a.inc} {$I lib/b.inc}\nx := a div b";
    let folder =
        Folder::with(&[("real/deep/a.inc", "const a = 1;"), ("elsewhere/b.inc", "const b = 0;")]);
    symlink(folder.path("real/deep"), folder.path("link")).unwrap();
    symlink(folder.path("elsewhere"), folder.path("real/deep/lib")).unwrap();
    let (mut client, uri) =
        (server_in(&folder.uri("link"), json!({})), folder.uri("link/main.pas"));
    client.open(&uri, "pascal", program);
    client.await_codes(&uri, &["division-by-zero"]);
    for (column, file) in [(5, "link/a.inc"), (11, "link/lib/b.inc")] {
        assert_eq!(
            client.request("textDocument/definition", at(&uri, 1, column))[0]["uri"],
            folder.uri(file)
        );
    }
    folder.write("real/fixity.toml", "[levels]\ndivision-by-zero = \"off\"");
    client.await_codes(&uri, &[]);
}

#[test]
fn a_file_that_is_not_open_is_spelled_like_its_folder() {
    let folder = Folder::with(&[("c++/lib/a.pas", "const k = 1;")]);
    for root in ["c++", "c%2B%2B"].map(|it| folder.uri(it)) {
        let found =
            server_in(&root, json!({})).request("workspace/symbol", json!({ "query": "k" }));
        assert_eq!(found[0]["location"]["uri"], root + "/lib/a.pas");
    }
}

#[test]
fn an_include_that_was_never_saved_counts_once_it_is_open() {
    let folder = Folder::with(&[]);
    let (mut client, uri, include) =
        (server(json!({})), folder.uri("main.pas"), folder.uri("DEFS.PAS"));
    client.open(&uri, "pascal", "{$I defs} x := 1 div zero");
    client.await_codes(&uri, &["missing-include"]);
    client.open(&include, "pascal", "const zero = 0;");
    client.await_codes(&uri, &["division-by-zero"]);
    client.notify("textDocument/didClose", document(&include));
    client.await_codes(&uri, &["missing-include"]);
}

#[test]
fn enter_indents_the_new_line_and_puts_a_closer_in_its_place() {
    let mut client = server(json!({}));
    client.open("untitled:a", "pcc2", "Do\n   Do\n      x\n      Loop\n      ");
    let options = json!({ "tabSize": 3, "insertSpaces": true });
    let params = json!({ "textDocument": { "uri": "untitled:a" }, "position": position(4, 6), "ch": "\n", "options": options });
    let edits = client.request("textDocument/onTypeFormatting", params);
    let brief = |it: &Value| {
        (it["range"]["start"]["line"].as_u64().unwrap(), it["newText"].as_str().unwrap().len())
    };
    assert_eq!(edits.as_array().unwrap().iter().map(brief).collect::<Vec<_>>(), [(3, 3), (4, 3)]);
}

#[test]
fn an_unclosed_block_links_to_the_other_suspect_and_its_words_match() {
    let mut client =
        server(json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } }));
    client.open(
        "untitled:a",
        "pascal",
        "begin\n  repeat\n  until a;\n  if a then begin\n    b\nend.",
    );
    let found = client.pushed("untitled:a", 0);
    assert_eq!(found[0]["range"]["start"], position(3, 12));
    assert_eq!(found[0]["relatedInformation"][0]["location"]["range"]["start"], position(0, 0));
    let words = client.request("textDocument/documentHighlight", at("untitled:a", 1, 3));
    assert_eq!(words[1]["range"]["start"], position(2, 2));
}

#[test]
fn dead_code_is_tagged_for_a_client_that_can_dim_it() {
    for (support, tags) in [(json!({ "valueSet": [1, 2] }), json!([1])), (json!(null), json!(null))]
    {
        let mut client =
            server(json!({ "textDocument": { "publishDiagnostics": { "tagSupport": support } } }));
        client.open("untitled:a", "pascal", "procedure p(idle: char); begin end;");
        let found = client.pushed("untitled:a", 0);
        assert_eq!((&found[0]["code"], &found[0]["tags"]), (&json!("unused"), &tags));
    }
}
