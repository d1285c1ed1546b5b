use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Folder, server, unstarted_server};

#[test]
fn the_command_line_reads_the_nearest_file_above() {
    let settings = "reading = \"implementation\"\n[dialects]\n\"old/*.txt\" = \"pcc2\"\n\"*.inc\" = \"none\"\n[levels]\ndisputed = \"off\"\ntype = \"hint\"\n";
    let folder = Folder::with(&[
        ("fixity.toml", settings),
        ("old/a.txt", "Print 4 ^ 0.5"),
        ("b.txt", "("),
        ("old/c.inc", "("),
    ]);
    assert_eq!(folder.findings("."), ["1:7 hint type"]);
    assert!(
        folder.run(&["check", "--reading", "manual", "--format", "json", "."]).stdout.is_empty()
    );
    assert!(folder.run(&["eval", "--dialect", "pascal", "(-8) shr 1"]).stdout.contains("= 32764"));
}

#[test]
fn a_bad_entry_is_named_and_the_rest_applies() {
    let settings = "colour = 1\nreading = manual\n[hints]\ngrouping = \"some\"\n[levels]\ntypo = \"off\"\ntype = \"warning\"\n[dialects]\n\"[\" = \"pascal\"\n";
    let folder = Folder::with(&[("fixity.toml", settings), ("a.pas", "1 + true")]);
    assert_eq!(folder.findings("a.pas"), ["1:3 warning type"]);
    assert_snapshot!(folder.run(&["check", "a.pas"]).stderr.replace(folder.path("").to_str().unwrap(), ""), @r#"
    fixity: fixity.toml: line 2, `reading = manual`: string values must be quoted, expected literal string
    fixity: fixity.toml: there is no setting `colour`; expected `reading`, `dialects`, `exclude`, `levels`, `hints`, `format`, `runs`, `prelude` or `pascal`
    fixity: fixity.toml: `hints.grouping` cannot be "some"; choose one of "off", "surprising", "all"
    fixity: fixity.toml: there is no setting `levels.typo`; expected a diagnostic code
    fixity: fixity.toml: `dialects."["` is not a glob: unclosed character class; missing ']'
    "#);
}

#[test]
fn a_comment_silences_one_code_on_one_line() {
    let text = "1 div 0; { fixity: allow division-by-zero }\n1 div 0; { fixity: allow range }\n{ fixity: allow range, division-by-zero }\n1 div 0;\n1 div 0; 'fixity: allow division-by-zero'";
    assert_eq!(
        Folder::with(&[("a.pas", text)]).findings("a.pas"),
        ["2:1 warning division-by-zero", "5:1 warning division-by-zero"]
    );
}

#[test]
fn the_editors_settings_apply_at_once() {
    let mut client = unstarted_server();
    let capabilities =
        json!({ "workspace": { "configuration": true, "inlayHint": { "refreshSupport": true } } });
    client.initialize(json!({ "capabilities": capabilities, "initializationOptions": { "hints": { "grouping": "all" } } }));
    client.open("untitled:a", "pascal", "1 + 2 * 3");
    assert_eq!(client.hint_labels("untitled:a"), ["(", ")", "→ 7"]);

    client.settings = json!({ "hints": { "values": false, "grouping": "all" }, "colour": 1 });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.wait_for(|it| it["method"] == "workspace/inlayHint/refresh");
    assert_eq!(client.hint_labels("untitled:a"), ["(", ")"]);
    let message = client.wait_for(|it| it["method"] == "window/showMessage");
    assert!(message["params"]["message"].as_str().unwrap().contains("`colour`"));
}

#[test]
fn the_server_notices_a_new_settings_file_by_itself() {
    let folder = Folder::with(&[("deep/a.txt", "")]);
    let (mut client, uri) = (server(json!({})), folder.uri("deep/a.txt"));
    client.open(&uri, "plaintext", "1 + true");
    client.await_codes(&uri, &[]);
    folder.write("fixity.toml", "[dialects]\n\"*.txt\" = \"pascal\"");
    client.await_codes(&uri, &["type"]);
}

#[test]
fn later_settings_lie_over_the_first_and_can_be_taken_back() {
    let mut client = unstarted_server();
    let capabilities =
        json!({ "workspace": { "configuration": true, "inlayHint": { "refreshSupport": true } } });
    client.settings = json!({});
    client.initialize(json!({ "capabilities": capabilities, "initializationOptions": { "hints": { "grouping": "all" } } }));
    client.wait_for(|it| it["method"] == "workspace/configuration");
    client.open("untitled:a", "pascal", "1 + 2 * 3");
    for (settings, last) in [(json!({ "hints": { "dense": true } }), "= 7"), (json!(null), "→ 7")]
    {
        client.settings = settings;
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
        client.wait_for(|it| it["method"] == "workspace/inlayHint/refresh");
        assert_eq!(client.hint_labels("untitled:a"), ["(", ")", last]);
    }
}

#[test]
fn globs_are_read_as_people_write_them() {
    for glob in [r"legacy\*.txt", "/legacy/*.txt", "./legacy/*.txt", "legacy/", "/legacy", "É*"] {
        let settings = format!("[dialects]\n'{glob}' = 'pascal'");
        let folder = Folder::with(&[
            ("fixity.toml", &settings),
            ("legacy/été.txt", "1 + true"),
            ("other.txt", "("),
        ]);
        assert_eq!(folder.findings("."), ["1:3 error type"], "{glob}");
    }
}

#[test]
fn naming_a_file_that_is_not_ours_is_no_failure() {
    let folder =
        Folder::with(&[("fixity.toml", "[dialects]\n'*.inc' = 'none'"), ("a.inc", "<?php")]);
    let run = folder.run(&["check", "a.inc"]);
    assert_eq!(
        (run.status, &*run.stderr),
        (0, "fixity: leaving a.inc alone: its dialect is set to `none`\n")
    );
}

#[test]
fn a_flood_that_is_silenced_crowds_nothing_out() {
    let last = "x := 1 div 0";
    let floods = [
        ("[levels]\ntype = 'off'", "x := 1 + true;\n"),
        ("", "x := 1 div 0; { fixity: allow division-by-zero }\n"),
    ];
    for (settings, line) in floods {
        let folder = Folder::with(&[
            ("fixity.toml", settings),
            ("a.pas", &(line.repeat(9000) + last + ";\n" + &line.repeat(9000))),
        ]);
        assert_eq!(folder.findings("a.pas"), ["9001:6 warning division-by-zero"]);
    }
}

#[test]
fn a_prelude_declares_names_for_its_own_dialect() {
    let folder = Folder::with(&[
        (
            "fixity.toml",
            "prelude = ['host/names.ls', 'host/more.txt']\ndialects.'*.txt' = 'pascal'",
        ),
        ("host/names.ls", "int fuel;"),
        ("host/more.txt", "var speed: char;"),
        ("a.ls", "fuel = speed;"),
        ("a.pas", "program a; begin speed := 1; fuel := 1 end."),
    ]);
    assert_eq!(folder.findings("a.ls"), ["1:8 warning undeclared-name"]);
    assert_eq!(folder.findings("a.pas"), ["1:27 error type", "1:30 error undeclared-name"]);

    folder.write("fixity.toml", "prelude = ['lost.pas', 'host/more.txt']");
    let said = folder.run(&["check", "a.pas"]).stderr;
    assert!(said.contains("lost.pas`, but there is no such file"), "{said}");
    assert!(said.contains("more.txt`, but neither its extension"), "{said}");
    assert!(folder.findings("a.pas").is_empty(), "the lost file may declare them");
}
